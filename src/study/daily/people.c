/* From days, stands, trials and windows to a row for each person. */
#include <glib/gi18n.h>

#include "base/text.h"
#include "measures/daily/balance.h"
#include "stats/describe.h"
#include "stats/tests.h"
#include "study/daily/cohort.h"

/* For each row, its person's row in `people`; −1 if `column` is missing or 0 there. */
static int *people_of(const PlbTable *people, const PlbTable *rows, int column) {
  int *of_row = g_new0(int, plb_table_n_rows(rows) + 1);
  int person = -1;
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    const char *id = plb_table_text(rows, row, 0);
    if (person < 0 || !g_str_equal(id, plb_table_text(people, person, 0)))
      person = plb_table_find_row(people, 0, id);
    of_row[row] = column < 0 || fabs(plb_table_number(rows, row, column)) > 0 ? person : -1;
  }
  return of_row;
}

static void add_means(PlbTable *people, const PlbTable *rows, const char *prefix) {
  g_autofree int *of_row = people_of(people, rows, -1);
  for (guint c = PLB_ITEM_MEASURES; c < plb_table_n_columns(rows); c++) {
    const PlbColumn *column = plb_table_column(rows, c);
    g_autofree char *name = g_strconcat(prefix, column->name, NULL);
    plb_features_add_mean(people, (PlbColumn){name, PLB_COLUMN_NUMBER, column->unit}, rows, (int)c,
                          of_row);
  }
}

/* Each person's sum of a column, or with −1 their number of rows, over the rows with a `filter`. */
static double *sum_by_person(const PlbTable *people, const PlbTable *rows, int column, int filter) {
  g_autofree int *of_row = people_of(people, rows, filter);
  double *sums = g_new0(double, plb_table_n_rows(people) + 1);
  for (guint row = 0; row < plb_table_n_rows(rows); row++)
    if (of_row[row] >= 0)
      sums[of_row[row]] += column < 0 ? 1 : fmax(0, plb_table_number(rows, row, column));
  return sums;
}

/* Over the valid days. A day without a step counts as such, but a person without one has no mean.
 */
static void add_activity(PlbTable *people, const PlbTable *days) {
  g_autofree double *n_valid = sum_by_person(people, days, -1, PLB_DAY_VALID);
  for (int c = PLB_DAY_WEAR; c < PLB_DAY_REASON; c++) {
    g_autofree double *sums = sum_by_person(people, days, c, PLB_DAY_VALID);
    const PlbColumn *column = plb_table_column(days, c);
    g_autofree char *name = g_strconcat("daily_", column->name, NULL);
    guint added = plb_table_add_column(people, (PlbColumn){name, PLB_COLUMN_NUMBER, column->unit});
    for (guint p = 0; p < plb_table_n_rows(people); p++)
      plb_table_set(people, p, added, PLB_NUMBER(sums[p] > 0 ? sums[p] / n_valid[p] : NAN));
  }
}

/* The stands, with their duration and their person's stands for each hour of wear. */
static PlbTable *home_rows(const PlbCohort *cohort) {
  PlbTable *rows = plb_table_copy_without(cohort->stands, -1);
  const PlbTable *people = cohort->content->participants;
  g_autofree double *counts = sum_by_person(people, rows, -1, -1);
  g_autofree double *wear_h = sum_by_person(people, cohort->days, PLB_DAY_WEAR, -1);
  g_autofree int *of_row = people_of(people, rows, -1);
  guint duration = plb_table_add_column(rows, (PlbColumn){"duration_s", PLB_COLUMN_NUMBER, "s"});
  guint rate = plb_table_add_column(rows, (PlbColumn){"stands_per_h", PLB_COLUMN_NUMBER, "1/h"});
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    double duration_s =
        plb_table_number(rows, row, PLB_ITEM_END) - plb_table_number(rows, row, PLB_ITEM_START);
    plb_table_set(rows, row, duration,
                  PLB_NUMBER(round(duration_s * PLB_TICKS_PER_S) / PLB_TICKS_PER_S));
    if (of_row[row] >= 0)
      plb_table_set(rows, row, rate, PLB_NUMBER(counts[of_row[row]] / wear_h[of_row[row]]));
  }
  return rows;
}

static PlbTable *lab_rows(const PlbCohort *cohort) {
  PlbTable *rows = plb_table_new_like(cohort->trials);
  for (guint row = 0; row < plb_table_n_rows(cohort->trials); row++)
    if (g_strcmp0(plb_table_text(cohort->trials, row, PLB_ITEM_TASK), cohort->task) == 0)
      plb_table_copy_row(rows, cohort->trials, row);
  return rows;
}

static void add_count(PlbTable *people, const char *name, const PlbTable *rows, int filter) {
  g_autofree double *counts = sum_by_person(people, rows, -1, filter);
  guint added = plb_table_add_column(people, (PlbColumn){name});
  for (guint p = 0; p < plb_table_n_rows(people); p++)
    plb_table_set(people, p, added, PLB_NUMBER(counts[p] > 0 ? counts[p] : NAN));
}

static void add_reasons(PlbTable *people, const PlbCohort *cohort) {
  g_autofree double *n_turning = sum_by_person(people, cohort->days, -1, PLB_DAY_TURNS);
  g_autofree double *n_walking = sum_by_person(people, cohort->days, -1, PLB_DAY_STEPS);
  guint added = plb_table_add_column(people, (PlbColumn){"reason", PLB_COLUMN_TEXT});
  const struct {
    const char *column, *text;
  } causes[] = {
      {"valid_days", _("no day has 10 h of wear")},
      {"stands", _("no stand of 30 s was found")},
      {"lab_dist", _("no standing trial of 30 s is labelled")},
      {"windows", _("no minute of steady walking was found")},
  };
  for (guint p = 0; p < plb_table_n_rows(people); p++) {
    g_autoptr(GPtrArray) reasons = g_ptr_array_new();
    for (guint i = 0; i < G_N_ELEMENTS(causes); i++)
      if (isnan(plb_table_number(people, p, plb_table_find(people, causes[i].column))))
        g_ptr_array_add(reasons, (char *)causes[i].text);
    if (n_walking[p] == 0)
      g_ptr_array_add(reasons, _("no walking was found"));
    if (n_turning[p] == 0)
      g_ptr_array_add(reasons, _("there is no gyroscope, or no turn"));
    g_autofree char *reason = plb_text_join(reasons, "; ");
    plb_table_set(people, p, added, PLB_TEXT(*reason ? reason : NULL));
  }
}

PlbTable *plb_cohort_people(const PlbCohort *cohort) {
  g_autoptr(PlbTable) all = plb_features_new(cohort->content->participants);
  PlbTable *people = plb_table_new_like(all);
  for (guint row = 0; row < plb_table_n_rows(all); row++)
    if (g_hash_table_contains(cohort->slots, plb_table_text(all, row, 0)))
      plb_table_copy_row(people, all, row);
  g_autoptr(PlbTable) home = home_rows(cohort);
  g_autoptr(PlbTable) lab = lab_rows(cohort);
  add_count(people, "days", cohort->days, -1);
  add_count(people, "valid_days", cohort->days, PLB_DAY_VALID);
  add_count(people, "stands", home, PLB_ITEM_MEASURES);
  add_count(people, "windows", cohort->windows, PLB_ITEM_MEASURES + 1);
  add_activity(people, cohort->days);
  add_means(people, home, "home_");
  add_means(people, lab, "lab_");
  add_means(people, cohort->windows, "gait_");
  add_reasons(people, cohort);
  return people;
}

static double quartile_range(const double *values, guint count) {
  return plb_stats_quantile(values, count, 0.75) - plb_stats_quantile(values, count, 0.25);
}

PlbTable *plb_cohort_compare(const PlbCohort *cohort) {
  static const PlbColumn columns[] = {{"feature", PLB_COLUMN_TEXT},
                                      {"unit", PLB_COLUMN_TEXT},
                                      {"n"},
                                      {"lab_median"},
                                      {"lab_iqr"},
                                      {"home_median"},
                                      {"home_iqr"},
                                      {"change_percent", PLB_COLUMN_NUMBER, "%"},
                                      {"w"},
                                      {"p"},
                                      {"p_adjusted"}};
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  g_autoptr(PlbTable) people = plb_cohort_people(cohort);
  double p[PLB_N_BALANCE_MEASURES];
  for (PlbBalanceMeasure m = 0; m < PLB_N_BALANCE_MEASURES; m++) {
    const PlbDailyMeasure *measure = &plb_balance_measures[m];
    g_autofree char *lab_name = g_strconcat("lab_", measure->name, NULL);
    g_autofree char *home_name = g_strconcat("home_", measure->name, NULL);
    g_autofree double *lab = plb_table_dup_numbers(people, plb_table_find(people, lab_name));
    g_autofree double *home = plb_table_dup_numbers(people, plb_table_find(people, home_name));
    g_auto(PlbPairs) pairs = plb_pairs_new(lab, home, plb_table_n_rows(people));
    PlbWilcoxon test = plb_stats_wilcoxon(pairs.x, pairs.y, pairs.n);
    double before = plb_stats_median(pairs.x, pairs.n);
    double after = plb_stats_median(pairs.y, pairs.n);
    p[m] = test.p;
    plb_table_append(table, PLB_TEXT(measure->name), PLB_TEXT(measure->unit), PLB_NUMBER(pairs.n),
                     PLB_NUMBER(before), PLB_NUMBER(quartile_range(pairs.x, pairs.n)),
                     PLB_NUMBER(after), PLB_NUMBER(quartile_range(pairs.y, pairs.n)),
                     PLB_NUMBER(before != 0 ? 100 * (after - before) / fabs(before) : NAN),
                     PLB_NUMBER(test.w), PLB_NUMBER(test.p));
  }
  plb_stats_adjust(p, PLB_N_BALANCE_MEASURES, PLB_CORRECTION_BH);
  for (PlbBalanceMeasure m = 0; m < PLB_N_BALANCE_MEASURES; m++)
    plb_table_set(table, m, G_N_ELEMENTS(columns) - 1, PLB_NUMBER(p[m]));
  return table;
}

static PlbCohort *run(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                      GPtrArray *warnings, GError **error) {
  PlbCohortOptions options = {0};
  if (filter)
    options = (PlbCohortOptions){filter->position, filter->rater, filter->participant};
  return plb_cohort_run(content, &options, job, warnings, warnings, error);
}

PlbTable *plb_activity_rows(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                            GPtrArray *warnings, GError **error) {
  g_autoptr(PlbCohort) cohort = run(content, filter, job, warnings, error);
  return cohort ? plb_table_ref(cohort->days) : NULL;
}

PlbTable *plb_home_balance_rows(const PlbContent *content, const PlbTrialFilter *filter,
                                PlbJob *job, GPtrArray *warnings, GError **error) {
  g_autoptr(PlbCohort) cohort = run(content, filter, job, warnings, error);
  return cohort ? home_rows(cohort) : NULL;
}

PlbTable *plb_lab_balance_rows(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                               GPtrArray *warnings, GError **error) {
  g_autoptr(PlbCohort) cohort = run(content, filter, job, warnings, error);
  return cohort ? lab_rows(cohort) : NULL;
}

PlbTable *plb_gait_rows(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                        GPtrArray *warnings, GError **error) {
  g_autoptr(PlbCohort) cohort = run(content, filter, job, warnings, error);
  return cohort ? plb_table_ref(cohort->windows) : NULL;
}

PlbTable *plb_activity_means(const PlbContent *content, const PlbTable *rows, PlbSignals signals) {
  PlbTable *people = plb_features_new(content->participants);
  if (signals & 1U << PLB_SENSOR_IMU)
    add_activity(people, rows);
  return people;
}

static PlbTable *means(const PlbContent *content, const PlbTable *rows, PlbSignals signals,
                       const char *prefix) {
  PlbTable *people = plb_features_new(content->participants);
  if (signals & 1U << PLB_SENSOR_IMU)
    add_means(people, rows, prefix);
  return people;
}

PlbTable *plb_home_balance_means(const PlbContent *content, const PlbTable *rows,
                                 PlbSignals signals) {
  return means(content, rows, signals, "home_");
}

PlbTable *plb_lab_balance_means(const PlbContent *content, const PlbTable *rows,
                                PlbSignals signals) {
  return means(content, rows, signals, "lab_");
}

PlbTable *plb_gait_means(const PlbContent *content, const PlbTable *rows, PlbSignals signals) {
  return means(content, rows, signals, "gait_");
}

PlbTable *plb_gait_items(const PlbTable *rows) {
  PlbTable *items = plb_table_new(plb_table_column(rows, 0), 1);
  for (guint c = PLB_ITEM_MEASURES; c < plb_table_n_columns(rows); c++)
    plb_table_add_column(items, *plb_table_column(rows, c));
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    if (*plb_table_text(rows, row, PLB_ITEM_REASON))
      continue;
    guint added = plb_table_append(items, plb_table_get(rows, row, 0));
    for (guint c = PLB_ITEM_MEASURES; c < plb_table_n_columns(rows); c++)
      plb_table_set(items, added, c - PLB_ITEM_MEASURES + 1, plb_table_get(rows, row, (int)c));
  }
  return items;
}
