#include "study/tables.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "study/estimate/estimate.h"
#include "study/learning/correlate.h"
#include "study/learning/run.h"
#include "study/quality.h"
#include "study/summary.h"

typedef struct {
  const char *name;
  const PlbContent *content;
  const PlbTrialFilter *filter;
  const PlbTable *trials; /* if the table needs them */
  PlbJob *job;
  GPtrArray *warnings;
} Order;

typedef struct {
  const char *name;  /* also the suggested file's */
  const char *title; /* untranslated */
  gboolean needs_trials;
  PlbTable *(*build)(const Order *order, GError **error);
} StudyTable;

static PlbTable *features(const Order *order, GError **error) {
  return plb_features_table(order->content, order->trials, PLB_SIGNALS_ALL);
}

static PlbTable *all_trials(const Order *order, GError **error) {
  return plb_table_ref(order->trials);
}

static PlbTable *tasks(const Order *order, GError **error) {
  return plb_summary_tasks(order->content, order->trials);
}

static PlbTable *warnings(const Order *order, GError **error) {
  return plb_quality_check(order->content, NULL, NULL, order->job, error);
}

static PlbTable *participants(const Order *order, GError **error) {
  return plb_table_ref(order->content->participants);
}

static PlbTable *cohort(const Order *order, GError **error) {
  return plb_summary_cohort(order->content);
}

static PlbTable *correlations(const Order *order, GError **error) {
  g_autoptr(PlbComparison) comparison = plb_correlate(order->content, order->trials, error);
  return comparison ? plb_table_ref(comparison->correlations) : NULL;
}

static PlbTable *classified(const Order *order, GError **error) {
  g_autoptr(GError) unreadable = NULL;
  g_autoptr(PlbRun) run = plb_run_load_latest(order->content, &unreadable);
  if (run && g_hash_table_contains(run->tables, order->name))
    return plb_table_ref(g_hash_table_lookup(run->tables, order->name));
  plb_fail(error, PLB_ERROR_DATA, "%s",
           unreadable ? unreadable->message : _("No model has been trained yet."));
  return NULL;
}

static PlbTable *estimates(const Order *order, GError **error) {
  return plb_estimates(order->content, order->filter, order->job, order->warnings, error);
}

static const StudyTable tables[] = {
    {"features", N_("Measures by Participant"), TRUE, features},
    {"trials", N_("Measures by Trial"), TRUE, all_trials},
    {"tasks", N_("Medians by Task"), TRUE, tasks},
    {"warnings", N_("Warnings"), FALSE, warnings},
    {"participants", N_("Participants"), FALSE, participants},
    {"cohort", N_("Cohort Summary"), FALSE, cohort},
    {"correlations", N_("Correlations"), TRUE, correlations},
    {"estimates", N_("Estimates Without a Plate"), FALSE, estimates},
    {"scores", N_("Model Scores"), FALSE, classified},
    {"folds", N_("Model Scores by Fold"), FALSE, classified},
    {"predictions", N_("Predictions"), FALSE, classified},
    {"importance", N_("Feature Importance"), FALSE, classified},
    {"shap", N_("SHAP Values"), FALSE, classified},
    {NULL},
};

PlbTable *plb_study_tables_list(void) {
  PlbTable *list =
      plb_table_new((PlbColumn[]){{"table", PLB_COLUMN_TEXT}, {"title", PLB_COLUMN_TEXT}}, 2);
  for (const StudyTable *table = tables; table->name; table++)
    plb_table_append(list, PLB_TEXT(table->name), PLB_TEXT(_(table->title)));
  /* The first set is the table "features". */
  for (const PlbFeatureSet *set = plb_feature_sets() + 1; set->name; set++)
    if (plb_table_find_row(list, 0, set->name) < 0)
      plb_table_append(list, PLB_TEXT(set->name), PLB_TEXT(_(set->title)));
  return list;
}

PlbTable *plb_study_table_build(const char *name, const PlbContent *content,
                                const PlbTrialFilter *filter, PlbJob *job, GPtrArray *warnings,
                                GError **error) {
  for (const StudyTable *table = tables; table->name; table++) {
    if (!g_str_equal(table->name, name))
      continue;
    g_autoptr(PlbTable) trials =
        table->needs_trials ? plb_trials_measure(content, filter, job, warnings, error) : NULL;
    return trials || !table->needs_trials
               ? table->build(&(Order){name, content, filter, trials, job, warnings}, error)
               : NULL;
  }
  const PlbFeatureSet *set = plb_feature_set_find(name, NULL);
  if (!set) {
    g_autoptr(PlbTable) list = plb_study_tables_list();
    g_autoptr(GPtrArray) names = plb_table_distinct(list, 0);
    g_autofree char *all = plb_text_join(names, ", ");
    plb_fail(error, PLB_ERROR_USAGE, _("there is no table “%s”; the tables are: %s"), name, all);
    return NULL;
  }
  g_autoptr(PlbTable) rows = set->measure(content, filter, job, warnings, error);
  if (rows && plb_table_n_rows(rows) > 0)
    return set->summarise(content, rows, PLB_SIGNALS_ALL);
  if (rows)
    plb_fail(error, PLB_ERROR_DATA, "%s", _(set->empty));
  return NULL;
}
