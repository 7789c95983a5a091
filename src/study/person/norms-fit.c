/* Makes norms: a line through the logarithm of a measure against age, and the percentiles of what
 * is left around it. */
#include <glib/gi18n.h>
#include <gsl/gsl_sort.h>

#include "base/error.h"
#include "project/sources.h"
#include "stats/correlation.h"
#include "stats/describe.h"
#include "study/learning/source.h"
#include "study/person/norms.h"
#include "study/person/visits.h"

typedef struct {
  double slope, age;
  double logs[PLB_N_PERCENTILES]; /* at that age */
} Fit;

/* A new value falls below the k-th of n with the probability k / (n + 1). */
static double predictive_quantile(const double *sorted, guint count, double share) {
  double place = CLAMP(share * (count + 1) - 1, 0, count - 1);
  guint below = MIN((guint)place, count - 2);
  return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

static Fit fit(const double *ages, const double *logs, guint count) {
  double slope = plb_stats_pearson(ages, logs, count).slope;
  Fit result = {isfinite(slope) ? slope : 0, plb_stats_summary(ages, count).mean};
  g_autofree double *level = g_new0(double, count + 1);
  for (guint i = 0; i < count; i++)
    level[i] = logs[i] - result.slope * (ages[i] - result.age);
  gsl_sort(level, 1, count);
  for (guint i = 0; i < PLB_N_PERCENTILES; i++)
    result.logs[i] = predictive_quantile(level, count, 0.05 * (i + 1));
  return result;
}

static void swap(double *a, double *b) {
  double kept = *a;
  *a = *b;
  *b = kept;
}

static double share_within_when_left_out(const PlbPairs *people) {
  guint within = 0;
  for (guint i = 0; i < people->n; i++) {
    swap(people->x, people->x + i);
    swap(people->y, people->y + i);
    Fit others = fit(people->x + 1, people->y + 1, people->n - 1);
    double level = people->y[0] - others.slope * (people->x[0] - others.age);
    within += level >= others.logs[0] && level <= others.logs[PLB_N_PERCENTILES - 1];
  }
  return (double)within / people->n;
}

static void describe_ages(PlbTable *norms, guint row, const PlbPairs *people) {
  PlbSummary ages = plb_stats_summary(people->x, people->n);
  plb_table_set(norms, row, PLB_NORM_AGE_MIN, PLB_NUMBER(ages.min));
  plb_table_set(norms, row, PLB_NORM_AGE_MAX, PLB_NUMBER(ages.max));
  plb_table_set(norms, row, PLB_NORM_AGE, PLB_NUMBER(CLAMP(ages.mean, ages.min, ages.max)));
  guint counts[PLB_N_DECADES] = {0};
  for (guint i = 0; i < people->n; i++)
    counts[MIN((guint)people->x[i] / 10, PLB_N_DECADES - 1)]++;
  for (guint d = 0; d < PLB_N_DECADES; d++)
    plb_table_set(norms, row, PLB_NORM_DECADES + d, PLB_NUMBER(counts[d]));
}

static void add_norm(PlbTable *norms, const PlbTable *people, PlbNormOrigin origin,
                     PlbSensorKind kind, const char *task, const PlbMeasureInfo *measure) {
  guint count = plb_table_n_rows(people);
  g_autofree char *name = plb_feature_name(kind, task, measure->name);
  g_autofree double *logs = plb_table_dup_numbers(people, plb_table_find(people, name));
  g_autofree double *ages = g_new0(double, count + 1);
  guint n_with_age = 0;
  for (guint i = 0; i < count; i++) {
    logs[i] = logs[i] > 0 ? log(logs[i]) : NAN;
    ages[i] = plb_person_age(people, i);
    n_with_age += !isnan(logs[i] + ages[i]);
  }
  gboolean by_age = n_with_age >= PLB_NORM_LEAST_PEOPLE;
  for (guint i = 0; i < count && !by_age; i++)
    ages[i] = 0;
  g_auto(PlbPairs) pairs = plb_pairs_new(ages, logs, count);
  if (pairs.n < PLB_NORM_LEAST_PEOPLE)
    return;
  Fit all = fit(pairs.x, pairs.y, pairs.n);
  guint row = plb_table_append(
      norms, PLB_TEXT(origin.source), PLB_TEXT(plb_signal_of(kind)->name),
      PLB_TEXT(kind == PLB_SENSOR_IMU ? origin.position : NULL), PLB_TEXT(task),
      PLB_TEXT(measure->name), PLB_TEXT(measure->unit[kind]), PLB_NUMBER(origin.duration_s),
      PLB_NUMBER(origin.lowpass_hz < 0 ? plb_signal_of(kind)->lowpass_hz : origin.lowpass_hz),
      PLB_NUMBER(pairs.n), PLB_NUMBER(share_within_when_left_out(&pairs)));
  plb_table_set(norms, row, PLB_NORM_LOG_PER_YEAR, PLB_NUMBER(all.slope));
  for (guint i = 0; i < PLB_N_PERCENTILES; i++)
    plb_table_set(norms, row, PLB_NORM_PERCENTILES + i, PLB_NUMBER(exp(all.logs[i])));
  if (by_age)
    describe_ages(norms, row, &pairs);
}

static gboolean add_norms(PlbTable *norms, const PlbTable *everyone, PlbNormOrigin origin,
                          GError **error) {
  g_autoptr(PlbTable) people = plb_table_where(everyone, everyone, origin.where, error);
  for (guint c = 0; people && c < plb_table_n_columns(people); c++) {
    const char *name = plb_table_column(people, c)->name;
    g_autofree char *task = NULL;
    const PlbMeasureInfo *measure = plb_feature_measure(name, &task);
    gboolean is_plate = g_str_has_prefix(name, plb_signal_of(PLB_SENSOR_PLATE)->name);
    for (guint m = 0; m < PLB_N_HEADLINE_MEASURES; m++)
      if (measure == plb_sway_info(plb_headline_measures[m]))
        add_norm(norms, people, origin, is_plate ? PLB_SENSOR_PLATE : PLB_SENSOR_IMU, task,
                 measure);
  }
  return people != NULL;
}

static gboolean check_any(const PlbTable *norms, GError **error) {
  return plb_table_n_rows(norms) > 0 ||
         plb_fail(error, PLB_ERROR_DATA,
                  _("Norms need at least %d people who did the same task for the same time."),
                  PLB_NORM_LEAST_PEOPLE);
}

PlbTable *plb_norms_from_features(const PlbTable *people, PlbNormOrigin origin, GError **error) {
  g_autoptr(PlbTable) norms = plb_norms_new();
  return add_norms(norms, people, origin, error) && check_any(norms, error)
             ? g_steal_pointer(&norms)
             : NULL;
}

static gboolean comes_before(const PlbContent *content, const char *participant, const char *a,
                             const char *b) {
  if (g_str_equal(a, b))
    return FALSE;
  g_autoptr(GPtrArray) visits = plb_visits_of(content, participant);
  guint places[2] = {0};
  g_ptr_array_find_with_equal_func(visits, a, g_str_equal, &places[0]);
  g_ptr_array_find_with_equal_func(visits, b, g_str_equal, &places[1]);
  return places[0] < places[1];
}

/* The trials of a task that last about as long as its median, from each person's first visit. */
static PlbTable *pick_trials(const PlbContent *content, const PlbTable *trials, PlbSensorKind kind,
                             const char *task, double *duration_s) {
  guint count = plb_table_n_rows(trials);
  g_autofree double *lengths_s = plb_table_dup_numbers(trials, PLB_TRIAL_MEASURED);
  for (guint row = 0; row < count; row++)
    if (lengths_s[row] == 0 || plb_trial_kind(trials, row) != kind ||
        !g_str_equal(plb_table_text(trials, row, PLB_TRIAL_TASK), task))
      lengths_s[row] = NAN;
  *duration_s = plb_stats_median(lengths_s, count);
  g_autoptr(GHashTable) first = g_hash_table_new(g_str_hash, g_str_equal);
  PlbTable *picked = plb_table_new_like(trials);
  for (int is_picking = 0; is_picking < 2; is_picking++) {
    for (guint row = 0; row < count; row++) {
      const char *person = plb_table_text(trials, row, PLB_TRIAL_PARTICIPANT);
      const char *visit = plb_table_text(trials, row, PLB_TRIAL_VISIT);
      const char *known = g_hash_table_lookup(first, person);
      if (!plb_norm_covers_duration(*duration_s, lengths_s[row]))
        continue;
      if (is_picking && g_strcmp0(visit, known) == 0)
        plb_table_copy_row(picked, trials, row);
      else if (!is_picking && (!known || comes_before(content, person, visit, known)))
        g_hash_table_insert(first, (char *)person, (char *)visit);
    }
  }
  return picked;
}

PlbTable *plb_norms_from_trials(const PlbContent *content, const PlbTable *trials,
                                const char *source, const char *where, GError **error) {
  g_autoptr(PlbTable) norms = plb_norms_new();
  g_autoptr(GPtrArray) tasks = plb_trials_tasks(trials, plb_content_protocol(content));
  g_autofree char *name = g_strconcat(source ? source : content->name,
                                      content->simulated ? _(" (simulated)") : "", NULL);
  PlbNormOrigin origin = {name, plb_trials_position(trials), where, .lowpass_hz = -1};
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++) {
    for (guint t = 0; t < tasks->len; t++) {
      g_autoptr(PlbTable) picked =
          pick_trials(content, trials, kind, tasks->pdata[t], &origin.duration_s);
      g_autoptr(PlbTable) features = plb_features_table(content, picked, PLB_SIGNALS_ALL);
      g_autoptr(PlbTable) people = plb_features_with_participants(content, features);
      if (!add_norms(norms, people, origin, error))
        return NULL;
    }
  }
  return check_any(norms, error) ? g_steal_pointer(&norms) : NULL;
}

PlbTable *plb_norms_sources(const PlbContent *content, const PlbTable *trials, const char *where) {
  /* A condition on a measure cannot be judged from the participants, and then leaves nobody out. */
  g_autoptr(PlbTable) subgroup =
      plb_table_where(content->participants, content->participants, where, NULL);
  g_autoptr(GPtrArray) people = plb_table_distinct(trials, PLB_TRIAL_PARTICIPANT);
  for (guint i = people->len; subgroup && i-- > 0;)
    if (plb_table_find_row(subgroup, 0, people->pdata[i]) < 0)
      g_ptr_array_remove_index_fast(people, i);
  return plb_sources_new(content, people, where);
}
