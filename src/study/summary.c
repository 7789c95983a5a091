#include "study/summary.h"

#include "project/rating.h"
#include "stats/describe.h"

enum { MAX_COUNTED_VALUES = 5 };

static void add_counts(PlbTable *summary, const PlbTable *table, int column) {
  g_autoptr(GPtrArray) values = plb_table_distinct(table, column);
  if (values->len == 0 || values->len > MAX_COUNTED_VALUES)
    return;
  g_autoptr(GString) counts = g_string_new(NULL);
  guint total = 0;
  for (guint v = 0; v < values->len; v++) {
    guint count = 0;
    for (guint row = 0; row < plb_table_n_rows(table); row++)
      count += g_str_equal(plb_table_text(table, row, column), values->pdata[v]);
    g_string_append_printf(counts, "%s%s: %u", v ? ", " : "", (char *)values->pdata[v], count);
    total += count;
  }
  guint row =
      plb_table_append(summary, PLB_TEXT(plb_table_column(table, column)->name), PLB_NUMBER(total));
  plb_table_set(summary, row, plb_table_find(summary, "counts"), PLB_TEXT(counts->str));
}

PlbTable *plb_summary_cohort(const PlbContent *content) {
  static const PlbColumn columns[] = {
      {"variable", PLB_COLUMN_TEXT}, {"n"}, {"mean"}, {"sd"}, {"min"}, {"max"},
      {"counts", PLB_COLUMN_TEXT}};
  PlbTable *summary = plb_table_new(columns, G_N_ELEMENTS(columns));
  const PlbTable *people = content->participants;
  for (int c = 1; c < (int)plb_table_n_columns(people); c++) {
    if (plb_table_column(people, c)->type == PLB_COLUMN_TEXT) {
      add_counts(summary, people, c);
      continue;
    }
    g_autofree double *values = plb_table_dup_numbers(people, c);
    PlbSummary of = plb_stats_summary(values, plb_table_n_rows(people));
    plb_table_append(summary, PLB_TEXT(plb_table_column(people, c)->name), PLB_NUMBER(of.n),
                     PLB_NUMBER(of.mean), PLB_NUMBER(of.sd), PLB_NUMBER(of.min),
                     PLB_NUMBER(of.max));
  }
  return summary;
}

static void add_task(PlbTable *summary, const PlbTable *trials, const PlbTable *features,
                     PlbSensorKind kind, const char *task) {
  guint n_trials = 0;
  guint n_aborted = 0;
  for (guint row = 0; row < plb_table_n_rows(trials); row++) {
    if (g_str_equal(plb_table_text(trials, row, PLB_TRIAL_TASK), task) &&
        plb_trial_kind(trials, row) == kind) {
      n_trials++;
      n_aborted += plb_table_number(trials, row, PLB_TRIAL_ABORTED) != 0;
    }
  }
  if (n_trials == 0)
    return;
  guint row = plb_table_append(summary, PLB_TEXT(task), PLB_TEXT(plb_signal_of(kind)->name),
                               PLB_NUMBER(0), PLB_NUMBER(n_trials), PLB_NUMBER(n_aborted));
  guint n_people = plb_table_n_rows(features);
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++) {
    const char *measure = plb_sway_info(m)->name;
    g_autofree char *name = plb_feature_name(kind, task, measure);
    g_autofree double *values = plb_table_dup_numbers(features, plb_table_find(features, name));
    if (m == PLB_SWAY_DIST)
      plb_table_set(summary, row, plb_table_find(summary, "participants"),
                    PLB_NUMBER(plb_stats_summary(values, n_people).n));
    plb_table_set(summary, row, plb_table_find(summary, measure),
                  PLB_NUMBER(plb_stats_median(values, n_people)));
  }
}

PlbTable *plb_summary_tasks(const PlbContent *content, const PlbTable *trials) {
  static const PlbColumn columns[] = {{"task", PLB_COLUMN_TEXT},
                                      {"signal", PLB_COLUMN_TEXT},
                                      {"participants"},
                                      {"trials"},
                                      {"aborted"}};
  PlbTable *summary = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++)
    plb_table_add_column(summary, (PlbColumn){plb_sway_info(m)->name});
  g_autoptr(PlbTable) features = plb_features_table(content, trials, PLB_SIGNALS_ALL);
  g_autoptr(GPtrArray) tasks = plb_trials_tasks(trials, plb_content_protocol(content));
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++)
    for (guint t = 0; t < tasks->len; t++)
      add_task(summary, trials, features, kind, tasks->pdata[t]);
  return summary;
}

guint plb_summary_tasks_done(const PlbContent *content, const GPtrArray *recordings,
                             const char *rater) {
  g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
  const PlbProtocol *protocol = plb_content_protocol(content);
  for (guint r = 0; r < recordings->len; r++) {
    g_autoptr(GPtrArray) labels = plb_labels_counted(content, recordings->pdata[r], rater);
    for (guint i = 0; i < labels->len; i++) {
      const PlbLabelKind *kind = plb_protocol_kind(protocol, ((PlbLabel *)labels->pdata[i])->kind);
      if (kind && kind->lane == PLB_LANE_TASK)
        g_hash_table_add(done, (gpointer)kind);
    }
  }
  return g_hash_table_size(done);
}
