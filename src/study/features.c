#include "study/features.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "study/daily/cohort.h"
#include "study/detection/chair-tests.h"
#include "study/detection/transfers.h"
#include "study/estimate/worn-features.h"
#include "study/person/means.h"

char *plb_feature_name(PlbSensorKind kind, const char *task, const char *measure) {
  return g_strjoin("_", plb_signal_of(kind)->name, task, measure, NULL);
}

PlbTable *plb_features_new(const PlbTable *people) {
  return plb_table_select(people, (const char *[]){"participant", NULL});
}

/* The column of exactly that name, or -1. */
static int find_namesake(const PlbTable *table, const char *name) {
  int column = plb_table_find(table, name);
  return column >= 0 && g_str_equal(plb_table_column(table, column)->name, name) ? column : -1;
}

guint plb_features_add_column(PlbTable *table, PlbColumn column) {
  g_autofree char *name = g_strconcat(
      find_namesake(table, column.name) < 0 ? "" : PLB_NAMESAKE_PREFIX, column.name, NULL);
  column.name = name;
  return plb_table_add_column(table, column);
}

gboolean plb_features_join(PlbTable *table, const PlbTable *features, guint column) {
  int namesake = find_namesake(table, plb_table_column(features, column)->name);
  gboolean is_same = namesake >= 0;
  for (guint row = 0; row < plb_table_n_rows(table) && is_same; row++) {
    g_autofree char *known = plb_table_cell_to_string(table, row, namesake);
    g_autofree char *own = plb_table_cell_to_string(features, row, column);
    is_same = g_str_equal(known, own);
  }
  if (is_same)
    return FALSE;
  guint added = plb_features_add_column(table, *plb_table_column(features, column));
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    plb_table_set(table, row, added, plb_table_get(features, row, (int)column));
  return TRUE;
}

void plb_features_add_mean(PlbTable *features, PlbColumn column, const PlbTable *rows, int source,
                           const int *person_of_row) {
  guint n_people = plb_table_n_rows(features);
  g_autofree double *sums = g_new0(double, n_people + 1);
  g_autofree guint *counts = g_new0(guint, n_people + 1);
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    double value = person_of_row[row] < 0 ? NAN : plb_table_number(rows, row, source);
    if (!isnan(value)) {
      sums[person_of_row[row]] += value;
      counts[person_of_row[row]]++;
    }
  }
  guint added = plb_table_add_column(features, column);
  for (guint person = 0; person < n_people; person++)
    if (counts[person] > 0)
      plb_table_set(features, person, added, PLB_NUMBER(sums[person] / counts[person]));
}

/* Adds one task's columns, if any row of it has this kind of sensor. */
static void add_task(PlbTable *features, const PlbTable *rows, const guint *person_of_row,
                     PlbSensorKind kind, const char *task, PlbMeasureList measures) {
  g_autofree int *people = g_new0(int, plb_table_n_rows(rows) + 1);
  gboolean occurs = FALSE;
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    gboolean belongs = g_str_equal(plb_table_text(rows, row, PLB_TRIAL_TASK), task) &&
                       plb_trial_kind(rows, row) == kind;
    people[row] = belongs ? (int)person_of_row[row] : -1;
    occurs |= belongs;
  }
  for (guint m = 0; m < measures.count && occurs; m++) {
    const PlbMeasureInfo *info = measures.info(m);
    g_autofree char *name = plb_feature_name(kind, task, info->name);
    if (info->unit[kind])
      plb_features_add_mean(features, (PlbColumn){name, PLB_COLUMN_NUMBER, info->unit[kind]}, rows,
                            plb_table_find(rows, info->name), people);
  }
}

PlbTable *plb_features_by_task(const PlbContent *content, const PlbTable *rows, PlbSignals signals,
                               PlbMeasureList measures) {
  PlbTable *features = plb_features_new(content->participants);
  /* Both tables are in order of participant. */
  g_autofree guint *person_of_row = g_new0(guint, plb_table_n_rows(rows) + 1);
  for (guint row = 0, person = 0; row < plb_table_n_rows(rows); row++) {
    while (!g_str_equal(plb_table_text(features, person, 0),
                        plb_table_text(rows, row, PLB_TRIAL_PARTICIPANT)))
      person++;
    person_of_row[row] = person;
  }
  g_autoptr(GPtrArray) tasks = plb_trials_tasks(rows, plb_content_protocol(content));
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++)
    for (guint t = 0; t < tasks->len && (signals & 1U << kind); t++)
      add_task(features, rows, person_of_row, kind, tasks->pdata[t], measures);
  return features;
}

PlbTable *plb_features_table(const PlbContent *content, const PlbTable *trials,
                             PlbSignals signals) {
  return plb_features_by_task(content, trials, signals,
                              (PlbMeasureList){plb_stance_info, PLB_N_SWAY_MEASURES});
}

const char *plb_forward_advice(void) {
  return _("A worn sensor has forward and sideways measures once its recording’s “Faced” names "
           "the axis that points forward.");
}

static PlbTable *measure_details(const PlbContent *content, const PlbTrialFilter *filter,
                                 PlbJob *job, GPtrArray *warnings, GError **error) {
  PlbTrialFilter wanted = filter ? *filter : (PlbTrialFilter){0};
  wanted.with_details = TRUE;
  PlbTable *trials = plb_trials_measure(content, &wanted, job, warnings, error);
  for (guint row = 0; trials && row < plb_table_n_rows(trials); row++) {
    const int details = PLB_TRIAL_MEASURES + PLB_N_SWAY_MEASURES;
    if (!isnan(plb_table_number(trials, row, details + PLB_DETAIL_JERK)) &&
        isnan(plb_table_number(trials, row, details))) {
      plb_warn(warnings, "%s", plb_forward_advice());
      break;
    }
  }
  return trials;
}

static PlbTable *summarise_details(const PlbContent *content, const PlbTable *trials,
                                   PlbSignals signals) {
  return plb_features_by_task(content, trials, signals,
                              (PlbMeasureList){plb_sway_detail_info, PLB_N_SWAY_DETAILS});
}

PlbTable *plb_features_with_participants(const PlbContent *content, const PlbTable *features) {
  PlbTable *joined = plb_features_new(features);
  const PlbTable *people = content->participants;
  for (guint c = 1; c < plb_table_n_columns(people); c++)
    plb_table_add_column(joined, *plb_table_column(people, c));
  for (guint row = 0; row < plb_table_n_rows(joined); row++) {
    int person = plb_table_find_row(people, 0, plb_table_text(joined, row, 0));
    for (guint c = 1; c < plb_table_n_columns(people) && person >= 0; c++)
      plb_table_set(joined, row, c, plb_table_get(people, person, (int)c));
  }
  for (guint c = 1; c < plb_table_n_columns(features); c++)
    plb_features_join(joined, features, c);
  return joined;
}

static const PlbFeatureSet sets[] = {
    {"sway", N_("Sway"), N_("No task is labelled yet, so there is nothing to measure."),
     plb_trials_measure, plb_features_table},
    {"sway-details", N_("Directions, Jerk and Weight"),
     N_("No task is labelled yet, so there is nothing to measure."), measure_details,
     summarise_details},
    {"ratios", N_("Romberg and Sensory Ratios"),
     N_("No stance is labelled with the eyes both open and closed."), plb_ratios_measure,
     plb_ratios_summarise},
    {"mctsib", N_("Worn m-CTSIB Features"), N_("No task is labelled on a worn sensor."),
     plb_mctsib_rows, plb_mctsib_means},
    {"transfers", N_("Transfers"), N_("No sit-to-stand or stand-to-sit has been accepted yet."),
     plb_transfers_measure, plb_transfers_summarise, plb_transfers_for_frailty},
    {"chair-tests", N_("Chair Tests"), N_("No timed test is labelled yet."),
     plb_chair_tests_measure, plb_chair_tests_summarise},
    {"activity", N_("Daily Activity"), N_("There is no recording of daily life."),
     plb_activity_rows, plb_activity_means},
    {"home-balance", N_("Balance at Home"), N_("No stand of 30 s was found."),
     plb_home_balance_rows, plb_home_balance_means},
    {"lab-balance", N_("Balance in the Laboratory"),
     N_("No task is labelled yet, so there is nothing to measure."), plb_lab_balance_rows,
     plb_lab_balance_means},
    {"gait", N_("Gait at Home"), N_("No minute of steady walking was found."), plb_gait_rows,
     plb_gait_means, plb_gait_items},
    {NULL},
};

const PlbFeatureSet *plb_feature_sets(void) {
  return sets;
}

const PlbFeatureSet *plb_feature_set_find(const char *name, GError **error) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (const PlbFeatureSet *set = sets; set->name; set++) {
    if (!name || g_str_equal(name, set->name))
      return set;
    g_string_append_printf(names, "%s%s", names->len ? ", " : "", set->name);
  }
  plb_fail(error, PLB_ERROR_USAGE, _("there is no set “%s”; the sets are: %s"), name, names->str);
  return NULL;
}
