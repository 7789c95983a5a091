#include "study/learning/correlate.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "project/position-words.h"
#include "study/learning/run.h"

static double duration_s(const PlbTable *trials, guint row) {
  return plb_span_length_s(plb_trial_span(trials, row));
}

gboolean plb_trials_start_pair(const PlbTable *trials, guint row) {
  if (row + 1 >= plb_table_n_rows(trials) || plb_trial_kind(trials, row) != PLB_SENSOR_PLATE ||
      plb_trial_kind(trials, row + 1) != PLB_SENSOR_IMU)
    return FALSE;
  for (int c = PLB_TRIAL_PARTICIPANT; c <= PLB_TRIAL_TASK; c++)
    if (!g_str_equal(plb_table_text(trials, row, c), plb_table_text(trials, row + 1, c)))
      return FALSE;
  return plb_table_number(trials, row, PLB_TRIAL_REPEAT) ==
         plb_table_number(trials, row + 1, PLB_TRIAL_REPEAT);
}

gboolean plb_trials_are_unequal_pair(const PlbTable *trials, guint row) {
  return plb_trials_start_pair(trials, row) &&
         fabs(duration_s(trials, row) - duration_s(trials, row + 1)) >
             PLB_MAX_DURATION_DIFFERENCE_S + 1e-9;
}

PlbTable *plb_trials_without_unequal_pairs(const PlbTable *trials, GPtrArray *left_out) {
  PlbTable *kept = plb_table_new_like(trials);
  for (guint row = 0; row < plb_table_n_rows(trials); row++) {
    if (!plb_trials_are_unequal_pair(trials, row)) {
      plb_table_copy_row(kept, trials, row);
      continue;
    }
    plb_warn(left_out,
             _("%s, “%s”, repeat %.0f is left out: it lasts %.1f s in %s, but %.1f s in %s"),
             plb_table_text(trials, row, PLB_TRIAL_PARTICIPANT),
             plb_table_text(trials, row, PLB_TRIAL_TASK),
             plb_table_number(trials, row, PLB_TRIAL_REPEAT), duration_s(trials, row),
             plb_table_text(trials, row, PLB_TRIAL_FILE), duration_s(trials, row + 1),
             plb_table_text(trials, row + 1, PLB_TRIAL_FILE));
    row++;
  }
  return kept;
}

/* Only the people who have both values. NULL if a sensor lacks the task. */
static PlbTable *points_of(const PlbComparison *comparison, const char *task, const char *measure) {
  g_autoptr(PlbTable) all = plb_features_new(comparison->means[0]);
  for (int side = 0; side < 2; side++) {
    const PlbTable *means = comparison->means[side];
    g_autofree char *name = plb_feature_name(comparison->kinds[side], task, measure);
    int column = plb_table_find(means, name);
    if (column < 0)
      return NULL;
    gboolean is_twin = side == 0 && comparison->kinds[0] == comparison->kinds[1];
    g_autofree char *heading = g_strconcat(is_twin ? "reference_" : "", name, NULL);
    plb_table_add_column(
        all, (PlbColumn){heading, PLB_COLUMN_NUMBER, plb_table_column(means, column)->unit});
    for (guint row = 0; row < plb_table_n_rows(all); row++)
      plb_table_set(all, row, 1 + side, plb_table_get(means, row, column));
  }
  PlbTable *points = plb_table_new_like(all);
  for (guint row = 0; row < plb_table_n_rows(all); row++)
    if (!isnan(plb_table_number(all, row, 1) + plb_table_number(all, row, 2)))
      plb_table_copy_row(points, all, row);
  return points;
}

static void correlate_task(const PlbComparison *comparison, const char *task) {
  for (int m = 0; m < PLB_N_THESIS_MEASURES; m++) {
    const char *measure = plb_sway_info(m)->name;
    g_autoptr(PlbTable) points = points_of(comparison, task, measure);
    if (!points)
      return;
    guint n = plb_table_n_rows(points);
    g_autofree double *x = plb_table_dup_numbers(points, 1);
    g_autofree double *y = plb_table_dup_numbers(points, 2);
    PlbCorrelation result = (comparison->by_rank ? plb_stats_spearman : plb_stats_pearson)(x, y, n);
    PlbLine robust = plb_stats_ransac(x, y, isnan(result.r) ? 0 : n, 0, (PlbRandom){1});
    plb_table_append(comparison->correlations, PLB_TEXT(task), PLB_TEXT(measure),
                     PLB_NUMBER(result.n), PLB_NUMBER(result.r), PLB_NUMBER(result.p),
                     PLB_NUMBER(result.slope), PLB_NUMBER(result.intercept), PLB_NUMBER(result.low),
                     PLB_NUMBER(result.high), PLB_NUMBER(NAN), PLB_NUMBER(robust.slope),
                     PLB_NUMBER(robust.intercept));
  }
}

static char *title_of(PlbSensorKind kind, const char *position) {
  const char *title = _(plb_sensor_kind_info(kind)->title);
  return position ? g_strdup_printf("%s, %s", title, plb_position_word(position)) : g_strdup(title);
}

/* `others` are the trials of the second worn sensor, or NULL. */
static PlbComparison *correlate(const PlbContent *content, const PlbTable *trials,
                                const PlbTable *others, const PlbCorrelateOptions *options,
                                GError **error) {
  static const PlbColumn columns[] = {{"task", PLB_COLUMN_TEXT},
                                      {"feature", PLB_COLUMN_TEXT},
                                      {"n"},
                                      {"r"},
                                      {"p"},
                                      {"slope"},
                                      {"intercept"},
                                      {"low"},
                                      {"high"},
                                      {"p_adjusted"},
                                      {"ransac_slope"},
                                      {"ransac_intercept"}};
  g_autoptr(PlbComparison) comparison = g_new(PlbComparison, 1);
  *comparison =
      (PlbComparison){plb_table_new(columns, G_N_ELEMENTS(columns)),
                      g_ptr_array_new_with_free_func(g_free), options->by_rank, options->correction,
                      .kinds = {others ? PLB_SENSOR_IMU : PLB_SENSOR_PLATE, PLB_SENSOR_IMU}};
  g_autoptr(PlbTable) kept = others
                                 ? plb_table_ref(trials)
                                 : plb_trials_without_unequal_pairs(trials, comparison->left_out);
  for (int side = 0; side < 2; side++) {
    PlbSensorKind kind = comparison->kinds[side];
    g_autoptr(PlbTable) means =
        plb_features_table(content, others && side == 0 ? others : kept, 1U << kind);
    comparison->titles[side] = title_of(kind, side ? options->position : options->against);
    comparison->means[side] = plb_table_where(means, content->participants, options->where, error);
    if (!comparison->means[side])
      return NULL;
  }
  g_autoptr(GPtrArray) tasks = plb_trials_tasks(kept, plb_content_protocol(content));
  for (guint t = 0; t < tasks->len; t++)
    correlate_task(comparison, tasks->pdata[t]);
  plb_table_adjust_p(comparison->correlations, options->correction);
  if (plb_table_n_rows(comparison->correlations) > 0)
    return g_steal_pointer(&comparison);
  if (comparison->left_out->len > 0)
    plb_fail(error, PLB_ERROR_DATA, _("No pair of trials is left to compare. %s"),
             (char *)comparison->left_out->pdata[0]);
  else
    plb_fail(error, PLB_ERROR_DATA, "%s",
             others ? _("No task is labelled on both of these worn sensors.")
                    : _("No task is labelled on both a force plate and a worn sensor."));
  return NULL;
}

PlbComparison *plb_correlate(const PlbContent *content, const PlbTable *trials, GError **error) {
  return correlate(content, trials, NULL, &(PlbCorrelateOptions){0}, error);
}

/* A sensor without a position counts as worn at any. */
static gboolean share_a_sensor(const PlbTable *trials, const PlbTable *others) {
  for (guint row = 0; row < plb_table_n_rows(trials); row++)
    if (plb_trial_kind(trials, row) == PLB_SENSOR_IMU &&
        plb_table_find_row(others, PLB_TRIAL_RECORDING,
                           plb_table_text(trials, row, PLB_TRIAL_RECORDING)) >= 0)
      return TRUE;
  return FALSE;
}

PlbComparison *plb_correlate_study(PlbStudySource *source, const PlbCorrelateOptions *options,
                                   PlbJob *job, GPtrArray *warnings, GError **error) {
  const PlbFeatureSet *sway = plb_feature_sets();
  g_autoptr(PlbTable) trials =
      plb_study_source_rows(source, sway, options->position, job, warnings, error);
  g_autoptr(PlbTable) others =
      trials && options->against
          ? plb_study_source_rows(source, sway, options->against, job, NULL, error)
          : NULL;
  if (!trials || (options->against && !others))
    return NULL;
  if (others && share_a_sensor(trials, others)) {
    plb_fail(error, PLB_ERROR_DATA,
             _("A sensor would be compared with itself. Choose two different positions, and give "
               "every worn sensor its own."));
    return NULL;
  }
  PlbComparison *comparison =
      correlate(plb_study_source_content(source), trials, others, options, error);
  if (comparison && warnings)
    plb_text_append_all(warnings, comparison->left_out);
  return comparison;
}

void plb_comparison_free(PlbComparison *comparison) {
  plb_table_unref(comparison->correlations);
  g_ptr_array_unref(comparison->left_out);
  for (int side = 0; side < 2; side++) {
    g_clear_pointer(&comparison->means[side], plb_table_unref);
    g_free(comparison->titles[side]);
  }
  g_free(comparison);
}

PlbTable *plb_comparison_points(const PlbComparison *comparison, guint row) {
  return points_of(comparison, plb_table_text(comparison->correlations, row, PLB_CORRELATION_TASK),
                   plb_table_text(comparison->correlations, row, PLB_CORRELATION_FEATURE));
}

PlbTable *plb_comparison_pooled(const PlbComparison *comparison, guint row, PlbLine *robust) {
  const PlbTable *all = comparison->correlations;
  const PlbMeasureInfo *measure = plb_sway_info(row % PLB_N_THESIS_MEASURES);
  g_autofree char *reference = g_strconcat("reference_", measure->name, NULL);
  const PlbColumn columns[] = {
      {"participant", PLB_COLUMN_TEXT},
      {reference, PLB_COLUMN_NUMBER, measure->unit[comparison->kinds[0]]},
      {measure->name, PLB_COLUMN_NUMBER, measure->unit[comparison->kinds[1]]},
      {"task", PLB_COLUMN_TEXT}};
  PlbTable *pooled = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (row %= PLB_N_THESIS_MEASURES; row < plb_table_n_rows(all); row += PLB_N_THESIS_MEASURES) {
    g_autoptr(PlbTable) points = plb_comparison_points(comparison, row);
    for (guint i = 0; i < plb_table_n_rows(points); i++)
      plb_table_append(pooled, plb_table_get(points, i, 0), plb_table_get(points, i, 1),
                       plb_table_get(points, i, 2), plb_table_get(all, row, PLB_CORRELATION_TASK));
  }
  g_autofree double *x = plb_table_dup_numbers(pooled, 1);
  g_autofree double *y = plb_table_dup_numbers(pooled, 2);
  *robust = plb_stats_ransac(x, y, plb_table_n_rows(pooled), 0, (PlbRandom){1});
  return pooled;
}

int plb_comparison_strongest(const PlbComparison *comparison) {
  int strongest = -1;
  double most = -INFINITY;
  for (guint row = 0; row < plb_table_n_rows(comparison->correlations); row++) {
    double r = plb_table_number(comparison->correlations, row, PLB_CORRELATION_R);
    strongest = r > most ? (int)row : strongest;
    most = fmax(most, r);
  }
  return strongest;
}

char *plb_comparison_describe(const PlbComparison *comparison, guint row) {
  const PlbTable *table = comparison->correlations;
  double n = plb_table_number(table, row, PLB_CORRELATION_N);
  double r = plb_table_number(table, row, PLB_CORRELATION_R);
  if (isnan(r))
    return g_strdup_printf(_("n = %.0f; a correlation needs three people whose values differ"), n);
  g_autofree char *r_text =
      plb_score_show((PlbScore){r, .low = plb_table_number(table, row, PLB_CORRELATION_LOW),
                                .high = plb_table_number(table, row, PLB_CORRELATION_HIGH)});
  g_autofree char *p_text = plb_describe_corrected_p(
      plb_table_number(table, row, PLB_CORRELATION_P_ADJUSTED), comparison->correction);
  return g_strdup_printf(_("%s = %s, %s, n = %.0f"), comparison->by_rank ? "ρ" : "r", r_text,
                         p_text, n);
}
