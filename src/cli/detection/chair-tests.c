#include "study/detection/chair-tests.h"
#include "cli/detection/commands.h"
#include "project/participants.h"

static gboolean by_attempt, saves;

static const GOptionEntry options[] = {
    {"attempts", 0, 0, G_OPTION_ARG_NONE, &by_attempt, N_("Print a row for each attempt instead")},
    {"save", 0, 0, G_OPTION_ARG_NONE, &saves,
     N_("Add the scores to the participants’ table, where they can be targets")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project =
      plb_project_open(call->arguments[0], saves ? PLB_OPEN_WRITE : PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbTable) tests =
      content ? plb_chair_tests_measure(content, &(PlbTrialFilter){.rater = call->rater}, call->job,
                                        call->warnings, error)
              : NULL;
  if (!tests)
    return FALSE;
  g_autoptr(PlbTable) scores = plb_clinical_scores(content, tests, call->warnings);
  if (plb_table_n_columns(scores) == 1 && plb_table_n_rows(tests) == 0)
    plb_warn(call->warnings,
             _("No timed test is labelled, and none of Fried’s items has been entered."));
  plb_call_note_study(call, content);
  if (saves) {
    g_autoptr(PlbTable) merged = plb_participants_merge(content->participants, scores);
    PlbEdit *edit = plb_edit_new();
    plb_edit_set_participants(edit, merged);
    if (!plb_project_apply(project, edit, error))
      return FALSE;
  }
  return plb_call_write(call, plb_table_ref(by_attempt ? tests : scores), error);
}

const PlbCommand plb_command_chair_tests = {
    "chair-tests",
    "PROJECT",
    N_("Score 5×STS, the 30 s chair stand, TUG, SPPB and Fried’s criteria"),
    1,
    1,
    PLB_USES_TABLE_OUTPUT | PLB_USES_RATER,
    options,
    run};
