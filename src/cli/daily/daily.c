#include "cli/daily/commands.h"
#include "cli/detection/commands.h"
#include "cli/shards.h"
#include "plot/daily-figures.h"

static char *table_name, *participant, *task, *postures, *figure_path;
static PlbShardOptions sharding;
static gboolean with_participants;

static const GOptionEntry options[] = {
    {"table", 0, 0, G_OPTION_ARG_STRING, &table_name,
     N_("What to print: people (default), days, stands, trials, windows or lab-home"), N_("NAME")},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Look only at this person’s recordings"), N_("ID")},
    {"with-participants", 0, 0, G_OPTION_ARG_NONE, &with_participants,
     N_("Add the columns of the participants’ table")},
    {"task", 0, 0, G_OPTION_ARG_STRING, &task,
     N_("The laboratory’s standing task (default: the protocol’s first)"), N_("NAME")},
    PLB_POSTURES_OPTION(&postures),
    {"figure", 0, 0, G_OPTION_ARG_FILENAME, &figure_path,
     N_("With --participant: draw the week to a .pdf, .svg or .png file"), N_("FILE")},
    PLB_SHARD_ENTRIES(sharding),
    {NULL},
};

static const char *const table_names[] = {"people",  "days",     "stands", "trials",
                                          "windows", "lab-home", NULL};

static PlbTable *choose_table(const PlbCohort *cohort, const char *name) {
  const PlbTable *kept[] = {cohort->days, cohort->stands, cohort->trials, cohort->windows};
  for (guint i = 0; i < G_N_ELEMENTS(kept); i++)
    if (g_str_equal(name, table_names[i + 1]))
      return plb_table_ref(kept[i]);
  return g_str_equal(name, "people") ? plb_cohort_people(cohort) : plb_cohort_compare(cohort);
}

static gboolean draw_week(const PlbCohort *cohort, GError **error) {
  PlbFigure *figure = plb_table_n_rows(cohort->days) > 0
                          ? plb_figure_week(cohort, plb_table_text(cohort->days, 0, 0))
                          : NULL;
  return figure
             ? plb_call_save_figure(figure, cohort->content->simulated, figure_path, error)
             : plb_fail(error, PLB_ERROR_DATA, _("%s has no recording of daily life"), participant);
}

static gboolean run(PlbCall *call, GError **error) {
  PlbCohortOptions chosen = {call->position, call->rater, participant, task};
  const char *name = table_name ? table_name : table_names[0];
  if (!plb_postures_parse(postures, &chosen.postures, error) ||
      !plb_shard_parse(sharding.shard, sharding.merge, &chosen.shard, error))
    return FALSE;
  if (!g_strv_contains(table_names, name))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--table is people, days, stands, trials, windows or lab-home, not “%s”"),
                    name);
  if (figure_path && !participant)
    return plb_fail(error, PLB_ERROR_USAGE, _("--figure needs --participant"));
  if (with_participants && g_str_equal(name, "lab-home"))
    return plb_fail(error, PLB_ERROR_USAGE, _("the table lab-home has no participants"));
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbCohort) cohort =
      content ? plb_cohort_run(content, &chosen, call->job, call->warnings, call->failures, error)
              : NULL;
  if (!cohort)
    return FALSE;
  plb_warn(call->warnings, _("Recordings analysed now: %u; kept from earlier: %u."),
           cohort->n_analysed, cohort->n_kept);
  if (chosen.shard.index)
    return TRUE;
  plb_call_note_study(call, content);
  if (cohort->task)
    plb_warn(call->warnings, _("The laboratory’s task is “%s”."), cohort->task);
  g_autoptr(PlbTable) table = choose_table(cohort, name);
  return plb_call_write(call,
                        with_participants ? plb_features_with_participants(content, table)
                                          : plb_table_ref(table),
                        error) &&
         (!figure_path || draw_week(cohort, error));
}

const PlbCommand plb_command_daily = {
    "daily", "PROJECT", N_("Measure activity, balance and gait in days of daily life"),
    1,       1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS | PLB_USES_FIGURES,
    options, run};
