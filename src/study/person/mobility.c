#include "study/person/mobility.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "stats/describe.h"
#include "study/detection/chair-tests.h"
#include "study/detection/transfers.h"

/* A shorter recording is a visit, and no part of a day. */
#define LEAST_DAILY_S (4 * 3600.0)

typedef struct {
  const char *name, *title, *unit;
  const char *task; /* that it is measured in, or NULL */
} Score;

static const Score tests[] = {
    {"five_rises_s", N_("Five rises"), "s", PLB_TASK_FIVE_RISES},
    {"rises_in_30s", N_("Rises in 30 s"), "", PLB_TASK_CHAIR_STAND},
    {"tug_s", N_("Timed Up and Go"), "s", PLB_TASK_TUG},
    {"walk_4m_s", N_("Walk of 4 m"), "s", PLB_TASK_WALK},
    {"sppb", N_("SPPB points of 12"), ""},
    {NULL},
};

static const Score daily[] = {
    {"daily_wear_h", N_("Worn each day"), "h"},
    {"daily_steps", N_("Steps each day"), ""},
    {"daily_rises", N_("Rises each day"), ""},
    {"daily_walking_min", N_("Walking each day"), "min"},
    {"daily_standing_min", N_("Standing each day"), "min"},
    {"gait_cadence", N_("Steps a minute"), ""},
    {NULL},
};

typedef struct {
  PlbTable *table;
  const PlbPerson *person;
  const char *visit;
} Rows;

static void add(Rows rows, const char *group, const Score *score, double n, double value,
                const char *label) {
  if (!isnan(value))
    plb_table_append(rows.table, PLB_TEXT(rows.person->participant), PLB_TEXT(rows.visit),
                     PLB_TEXT(group), PLB_TEXT(score->name), PLB_TEXT(_(score->title)),
                     PLB_TEXT(score->unit), PLB_NUMBER(n), PLB_NUMBER(value), PLB_TEXT(label));
}

static PlbTable *keep_rows(const PlbTable *table, int column, const char *text) {
  PlbTable *kept = plb_table_new_like(table);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (g_str_equal(plb_table_text(table, row, column), text))
      plb_table_copy_row(kept, table, row);
  return kept;
}

/* A worn sensor tells more than a plate, which would count each transfer a second time. */
static void add_transfers(Rows rows, const PlbTable *transfers) {
  const char *worn = plb_signal_of(PLB_SENSOR_IMU)->name;
  gboolean is_worn = plb_table_find_row(transfers, PLB_TRANSFERS_SIGNAL, worn) >= 0;
  g_autoptr(PlbTable) seen = keep_rows(transfers, PLB_TRANSFERS_SIGNAL,
                                       is_worn ? worn : plb_signal_of(PLB_SENSOR_PLATE)->name);
  for (guint row = 0; row < plb_table_n_rows(seen); row++) {
    g_autofree char *group = g_strdup(plb_transfer_group(seen, row));
    plb_table_set(seen, row, PLB_TRANSFERS_KIND, PLB_TEXT(group));
  }
  g_autoptr(GPtrArray) groups = plb_table_distinct(seen, PLB_TRANSFERS_KIND);
  for (guint g = 0; g < groups->len; g++) {
    g_autoptr(PlbTable) group = keep_rows(seen, PLB_TRANSFERS_KIND, groups->pdata[g]);
    for (int m = 0; m < PLB_N_TRANSFER_MEASURES; m++) {
      const PlbMeasureInfo *info = plb_transfer_info(m);
      g_autofree double *values = plb_table_dup_numbers(group, PLB_TRANSFERS_MEASURES + m);
      PlbSummary of = plb_stats_summary(values, plb_table_n_rows(group));
      add(rows, groups->pdata[g], &(Score){info->name, info->title, info->unit[is_worn]}, of.n,
          of.mean, plb_table_text(group, 0, PLB_TRANSFERS_LABEL));
    }
  }
}

static const char *find_label(Rows rows, const char *task) {
  const PlbContent *content = rows.person->peers->content;
  g_autoptr(GPtrArray) recordings = plb_content_recordings_of(content, rows.person->participant);
  for (guint r = 0; task && r < recordings->len; r++) {
    const PlbRecording *recording = recordings->pdata[r];
    g_autoptr(GPtrArray) labels = plb_content_labels_of(content, recording);
    for (guint i = 0; i < labels->len && g_str_equal(recording->visit, rows.visit); i++) {
      const PlbLabel *label = labels->pdata[i];
      if (g_str_equal(label->kind, task) && plb_label_is_accepted(label))
        return label->id;
    }
  }
  return NULL;
}

static void add_scores(Rows rows, const char *group, const Score *scores, const PlbTable *people) {
  int row = plb_table_find_row(people, 0, rows.person->participant);
  for (const Score *score = scores; row >= 0 && score->name; score++)
    add(rows, group, score, plb_table_number(people, row, plb_table_find(people, "valid_days")),
        plb_table_number(people, row, plb_table_find(people, score->name)),
        find_label(rows, score->task));
}

static gboolean has_days(const PlbPerson *person) {
  g_autoptr(GPtrArray) recordings =
      plb_content_recordings_of(person->peers->content, person->participant);
  for (guint i = 0; i < recordings->len; i++)
    if (plb_recording_kind(recordings->pdata[i]) == PLB_SENSOR_IMU &&
        plb_recording_duration_s(recordings->pdata[i]) >= LEAST_DAILY_S)
      return TRUE;
  return FALSE;
}

static void add_days(Rows rows, PlbCohort **days, PlbJob *job, GPtrArray *warnings) {
  const PlbPeers *peers = rows.person->peers;
  g_autoptr(GError) error = NULL;
  PlbCohortOptions options = {.rater = peers->rater, .participant = rows.person->participant};
  g_autoptr(PlbCohort) cohort =
      plb_cohort_run(peers->content, &options, job, NULL, warnings, &error);
  if (!cohort) {
    plb_warn(warnings, "%s", error->message);
    return;
  }
  g_autoptr(PlbTable) people = plb_cohort_people(cohort);
  add_scores(rows, PLB_MOBILITY_DAILY, daily, people);
  if (days)
    *days = g_steal_pointer(&cohort);
}

static PlbTable *measure(const PlbPerson *person, const char *const *visits, guint n_visits,
                         PlbCohort **days, PlbJob *job, GPtrArray *warnings, GError **error) {
  static const PlbColumn columns[] = {{"participant", PLB_COLUMN_TEXT},
                                      {"visit", PLB_COLUMN_TEXT},
                                      {"group", PLB_COLUMN_TEXT},
                                      {"measure", PLB_COLUMN_TEXT},
                                      {"title", PLB_COLUMN_TEXT},
                                      {"unit", PLB_COLUMN_TEXT},
                                      {"n"},
                                      {"value"},
                                      {"label", PLB_COLUMN_TEXT}};
  const PlbContent *content = person->peers->content;
  g_autoptr(PlbTable) table = plb_table_new(columns, G_N_ELEMENTS(columns));
  PlbTrialFilter filter = {person->participant, .rater = person->peers->rater};
  g_autoptr(PlbTable) attempts = plb_chair_tests_measure(content, &filter, NULL, warnings, NULL);
  g_autoptr(PlbTable) transfers = plb_transfers_measure(content, &filter, NULL, warnings, NULL);
  for (guint v = 0; v < n_visits; v++) {
    Rows rows = {table, person, visits[v]};
    g_autoptr(PlbTable) own_attempts = keep_rows(attempts, PLB_CHAIR_VISIT, visits[v]);
    g_autoptr(PlbTable) own_transfers = keep_rows(transfers, PLB_TRANSFERS_VISIT, visits[v]);
    if (plb_table_n_rows(own_attempts) > 0) {
      g_autoptr(PlbTable) scores =
          plb_chair_tests_summarise(content, own_attempts, PLB_SIGNALS_ALL);
      add_scores(rows, PLB_MOBILITY_TESTS, tests, scores);
    }
    add_transfers(rows, own_transfers);
  }
  if (has_days(person))
    add_days((Rows){table, person, ""}, days, job, warnings);
  return plb_job_check(job, error) ? g_steal_pointer(&table) : NULL;
}

PlbMobility *plb_person_mobility(const PlbPerson *person, const char *visit, PlbJob *job) {
  g_autoptr(PlbMobility) mobility = g_new0(PlbMobility, 1);
  mobility->problems = g_ptr_array_new_with_free_func(g_free);
  mobility->table = measure(person, &visit, 1, &mobility->days, job, mobility->problems, NULL);
  return mobility->table ? g_steal_pointer(&mobility) : NULL;
}

void plb_mobility_free(PlbMobility *mobility) {
  g_clear_pointer(&mobility->table, plb_table_unref);
  g_clear_pointer(&mobility->days, plb_cohort_free);
  g_ptr_array_unref(mobility->problems);
  g_free(mobility);
}

PlbTable *plb_person_mobility_by_visit(const PlbPerson *person, PlbJob *job, GPtrArray *warnings,
                                       GError **error) {
  return measure(person, (const char *const *)person->visits->pdata, person->visits->len, NULL, job,
                 warnings, error);
}
