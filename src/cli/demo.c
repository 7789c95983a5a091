#include "study/demo.h"
#include "cli/command.h"

enum { MAX_PEOPLE = 10000, UNSET = G_MININT };

static int n_people = PLB_DEMO_PEOPLE;
static int n_unlabelled = PLB_DEMO_UNLABELLED;
static int n_at_home = UNSET;

static const GOptionEntry options[] = {
    {"people", 0, 0, G_OPTION_ARG_INT, &n_people, N_("Number of simulated people (default: 59)"),
     "N"},
    {"unlabelled", 0, 0, G_OPTION_ARG_INT, &n_unlabelled,
     N_("How many of them get no labels (default: 3)"), "N"},
    {"at-home", 0, 0, G_OPTION_ARG_INT, &n_at_home,
     N_("How many of them also wear a sensor for two days (default: 3 of 59 or more, else none)"),
     "N"},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (!plb_check_between("--people", n_people, 1, MAX_PEOPLE, error) ||
      !plb_check_between("--unlabelled", n_unlabelled, 0, MAX_PEOPLE, error) ||
      (n_at_home != UNSET && !plb_check_between("--at-home", n_at_home, 0, MAX_PEOPLE, error)))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_create(call->arguments[0], TRUE, error);
  if (!project)
    return FALSE;
  PlbDemoOptions demo = {call->seed, n_people, n_unlabelled,
                         n_at_home >= 0                ? n_at_home
                         : n_people >= PLB_DEMO_PEOPLE ? PLB_DEMO_AT_HOME
                                                       : 0};
  PlbEdit *edit = plb_demo_generate(plb_project_content(project), demo, call->job, error);
  return edit && plb_project_apply(project, edit, error);
}

const PlbCommand plb_command_demo = {
    "demo", "PROJECT", N_("Write the simulated demo study"), 1, 1, 0, options, run};
