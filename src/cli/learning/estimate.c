#include "cli/figures.h"
#include "cli/learning/commands.h"
#include "plot/estimate-figures.h"

static char *models, *table_name, *participant, *other, *figure_paths[3];
static gboolean saved, applies;

static const GOptionEntry options[] = {
    PLB_STRING_ENTRY("model", models, N_("Of mlr, svr and xgboost (default: all)"), N_("NAME,…")),
    PLB_STRING_ENTRY("table", table_name,
                     N_("What to print: ranking (default), predictions or correlations"),
                     N_("NAME")),
    {"saved", 0, 0, G_OPTION_ARG_NONE, &saved, N_("Train nothing, and use the project’s models")},
    {"from", 0, 0, G_OPTION_ARG_FILENAME, &other,
     N_("Train nothing, and copy the models of another project"), N_("PROJECT")},
    {"apply", 0, 0, G_OPTION_ARG_NONE, &applies,
     N_("Train nothing, and print the estimates of the visits without a plate")},
    PLB_STRING_ENTRY("participant", participant, N_("With --apply: only this person’s"), N_("ID")),
    {"ranking", 0, 0, G_OPTION_ARG_FILENAME, &figure_paths[0],
     N_("Draw the ranking to a .pdf, .svg or .png file"), N_("FILE")},
    {"scatter", 0, 0, G_OPTION_ARG_FILENAME, &figure_paths[1],
     N_("Draw the best model’s estimates against the plate"), N_("FILE")},
    {"radar", 0, 0, G_OPTION_ARG_FILENAME, &figure_paths[2],
     N_("Draw the features’ correlations at the best position"), N_("FILE")},
    {NULL},
};

static const char *const table_names[] = {"ranking", "predictions", "correlations", NULL};

static gboolean is_loading(void) {
  return !other && (saved || applies);
}

static PlbEstimator *load(const PlbContent *content, GError **error) {
  PlbEstimator *estimator = plb_estimator_load(content, error);
  if (!estimator && !*error)
    plb_fail_at(error, content->path, 0, _("this project has no model that stands in for a plate"));
  return estimator;
}

static PlbEstimator *make(PlbCall *call, PlbProject *project, GError **error) {
  PlbEstimatorOptions chosen = {models, call->position, call->rater, call->seed};
  PlbEstimator *estimator = other ? plb_estimator_borrow(other, error)
                                  : plb_estimator_train(plb_project_content(project), &chosen,
                                                        call->job, call->warnings, error);
  g_autoptr(GError) unsaved = NULL;
  if (estimator && !plb_estimator_save(estimator, project, &unsaved))
    plb_warn(call->failures, _("The models were not saved in the project. %s"), unsaved->message);
  return estimator;
}

/* The best row of the ranking at the position that was asked for, or -1. */
static int best_rank(const PlbCall *call, const PlbEstimator *estimator) {
  return call->position ? plb_table_match_row(estimator->ranking, PLB_RANK_POSITION, call->position)
                        : 0;
}

static gboolean draw(const PlbEstimator *estimator, guint rank, GError **error) {
  for (guint i = 0; i < G_N_ELEMENTS(figure_paths); i++) {
    if (!figure_paths[i])
      continue;
    PlbFigure *figure = i == 0   ? plb_figure_positions(estimator)
                        : i == 1 ? plb_figure_estimated(estimator, rank)
                                 : plb_figure_radar(estimator, rank);
    if (!figure)
      return plb_fail(error, PLB_ERROR_DATA,
                      _("Another project’s models come without its people."));
    if (!plb_call_save_figure(figure, estimator->simulated, figure_paths[i], error))
      return FALSE;
  }
  return TRUE;
}

static gboolean apply(PlbCall *call, const PlbEstimator *estimator, const PlbContent *content,
                      GError **error) {
  const char *person = participant ? plb_participant_find(content, participant, error) : NULL;
  if (participant && !person)
    return FALSE;
  PlbTrialFilter filter = {person, call->position, call->rater};
  PlbTable *estimates =
      plb_estimator_apply(estimator, content, &filter, call->job, call->warnings, error);
  if (estimates && plb_table_n_rows(estimates) == 0)
    plb_warn(call->warnings,
             _("No task lacks a plate and has a sensor worn where a model was trained."));
  return estimates && plb_call_write(call, estimates, error);
}

static gboolean check_options(GError **error) {
  if (table_name && !g_strv_contains(table_names, table_name))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--table is ranking, predictions or correlations, not “%s”"), table_name);
  if (applies ? table_name != NULL : participant != NULL)
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--apply goes with --participant, and not with --table"));
  if (models && (other || is_loading()))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--model goes with none of --saved, --from and --apply"));
  return TRUE;
}

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project =
      check_options(error)
          ? plb_project_open(call->arguments[0],
                             is_loading() ? PLB_OPEN_READ : PLB_OPEN_PREFER_WRITE, error)
          : NULL;
  if (!project)
    return FALSE;
  const PlbContent *content = plb_project_content(project);
  g_autoptr(PlbEstimator) estimator =
      is_loading() ? load(content, error) : make(call, project, error);
  if (!estimator)
    return FALSE;
  int rank = best_rank(call, estimator);
  if (rank < 0)
    return plb_fail_at(error, content->path, 0, _("there is no model for the position “%s”"),
                       call->position);
  g_ptr_array_add(call->warnings, plb_estimator_describe(estimator, rank));
  if (!applies && plb_estimator_is_stale(estimator, content))
    plb_warn(call->warnings,
             _("This result is out of date: the study has changed since it was computed."));
  const PlbTable *tables[] = {estimator->ranking, estimator->predictions, estimator->correlations};
  guint chosen = 0;
  while (table_name && chosen + 1 < G_N_ELEMENTS(tables) &&
         !g_str_equal(table_name, table_names[chosen]))
    chosen++;
  return (applies ? apply(call, estimator, content, error)
                  : plb_call_write(call, plb_table_ref(tables[chosen]), error)) &&
         draw(estimator, rank, error);
}

const PlbCommand plb_command_estimate = {
    "estimate", "PROJECT", N_("Estimate the plate’s mean velocity from a worn sensor"),
    1,          1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS | PLB_USES_FIGURES,
    options,    run};
