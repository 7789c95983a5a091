#include "study/daily/cohort.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"

/* The position with the most hours; unknown if no sensor names one. */
static PlbPosition usual_position(const PlbContent *content) {
  double seconds[PLB_N_POSITIONS] = {0};
  PlbPosition best = PLB_POSITION_UNKNOWN;
  for (guint i = 0; i < content->recordings->len; i++) {
    PlbPosition position = plb_position_of(content->recordings->pdata[i]);
    seconds[position] += position ? plb_recording_duration_s(content->recordings->pdata[i]) : 0;
    best = seconds[position] > seconds[best] ? position : best;
  }
  return best;
}

/* Whether a sensor that is planned already saw most of what this one did. */
static gboolean is_covered(const GArray *tasks, const PlbRecording *recording) {
  PlbSpan whole = {0, plb_recording_duration_s(recording)};
  for (guint i = 0; i < tasks->len; i++) {
    const PlbRecording *other = g_array_index(tasks, PlbDailyTask, i).recording;
    if (plb_recording_shares_timeline(other, recording) &&
        plb_span_overlap_s(whole,
                           plb_recording_map_span(other, recording,
                                                  (PlbSpan){0, plb_recording_duration_s(other)})) >
            whole.end_s / 2)
      return TRUE;
  }
  return FALSE;
}

gboolean plb_daily_plan(PlbDailyPlan *plan, const PlbContent *content,
                        const PlbCohortOptions *options, GPtrArray *warnings, GError **error) {
  *plan = (PlbDailyPlan){NULL, g_array_new(FALSE, FALSE, sizeof(PlbDailyTask))};
  PlbPosition usual = usual_position(content);
  const char *position = options->position ? options->position
                         : usual           ? plb_position_name(usual)
                                           : NULL;
  const char *participant =
      options->participant ? plb_participant_find(content, options->participant, error) : NULL;
  if (options->participant && !participant)
    return FALSE;
  plan->presets = plb_detector_presets_choose(content, (PlbPresetChoice){position}, error);
  if (!plan->presets)
    return FALSE;
  guint n_left_out = 0;
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (plb_recording_kind(recording) != PLB_SENSOR_IMU ||
        (participant && !g_str_equal(participant, recording->participant)))
      continue;
    /* Only the user can say that sensors without a position were worn like the others. */
    const PlbDetectorPreset *preset =
        options->position || plb_position_of(recording)
            ? plb_detector_presets_for_recording(plan->presets, recording)
            : NULL;
    n_left_out += !preset;
    PlbDailyTask task = {
        content, recording, {preset, NULL, PLB_CONFIDENT, options->postures}, options->rater};
    if (preset && !is_covered(plan->tasks, recording))
      g_array_append_val(plan->tasks, task);
  }
  if (plan->tasks->len == 0)
    return plb_fail(error, PLB_ERROR_DATA,
                    _("Daily life needs recordings of a worn sensor whose position is given: the "
                      "lower back, the chest or the ear."));
  if (n_left_out > 0)
    plb_warn(warnings,
             ngettext("%u recording is left out: its position is not “%s”.",
                      "%u recordings are left out: their position is not “%s”.", n_left_out),
             n_left_out, position);
  return TRUE;
}

void plb_daily_plan_clear(PlbDailyPlan *plan) {
  g_clear_pointer(&plan->presets, plb_detector_presets_free);
  g_clear_pointer(&plan->tasks, g_array_unref);
}

typedef struct {
  GHashTable *tables; /* only if they could not be kept */
  GError *error;
} Outcome;

typedef struct {
  const GArray *tasks;
  const GArray *pending; /* of guint */
  Outcome *outcomes;
  PlbJob *job;
} Run;

/* The tables go to disk at once, so that neither a crash nor 168 weeks cost anything. */
static void analyse(guint item, gpointer data) {
  const Run *run = data;
  guint index = g_array_index(run->pending, guint, item);
  const PlbDailyTask *task = &g_array_index(run->tasks, PlbDailyTask, index);
  Outcome *outcome = &run->outcomes[index];
  g_autoptr(GHashTable) tables = plb_daily_analyse(task, run->job, &outcome->error);
  if (tables && !plb_daily_save(task, tables, &outcome->error))
    outcome->tables = g_steal_pointer(&tables);
}

static void append_rows(PlbTable *to, const PlbTable *from) {
  for (guint row = 0; row < plb_table_n_rows(from); row++)
    plb_table_copy_row(to, from, row);
}

static void add_recording(PlbCohort *cohort, const PlbRecording *recording, GHashTable *tables,
                          GPtrArray *warnings) {
  GArray *slots = g_hash_table_lookup(cohort->slots, recording->participant);
  if (!slots) {
    slots = g_array_new(FALSE, FALSE, sizeof(PlbSlot));
    g_hash_table_insert(cohort->slots, (char *)recording->participant, slots);
  }
  plb_week_add(slots, recording, tables);
  append_rows(cohort->stands, g_hash_table_lookup(tables, "stands"));
  append_rows(cohort->trials, g_hash_table_lookup(tables, "trials"));
  append_rows(cohort->windows, g_hash_table_lookup(tables, "windows"));
  const char *remark = plb_table_text(g_hash_table_lookup(tables, "about"), 0, 1);
  if (*remark)
    plb_warn_at(warnings, recording->file, 0, "%s", remark);
}

static gboolean choose_task(PlbCohort *cohort, const char *wanted, GError **error) {
  g_autoptr(GPtrArray) tasks = plb_table_distinct(cohort->trials, PLB_ITEM_TASK);
  const char *best = NULL;
  for (guint i = 0; i < tasks->len; i++)
    if (wanted ? plb_text_same(wanted, tasks->pdata[i])
               : !best || plb_kind_compare(plb_content_protocol(cohort->content), tasks->pdata[i],
                                           best) < 0)
      best = tasks->pdata[i];
  cohort->task = g_strdup(best);
  return best || !wanted ||
         plb_fail(error, PLB_ERROR_DATA, _("no trial of “%s” was recorded by these sensors"),
                  wanted);
}

/* The tasks that are this process's to do, or for a merge, that someone has left undone. */
static GArray *list_pending(PlbCohort *cohort, const GArray *tasks, PlbShard shard, PlbJob *job) {
  GArray *pending = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < tasks->len && plb_job_check(job, NULL); i++) {
    if (shard.index && plb_shard_of(shard, i) != shard.index)
      continue;
    g_autoptr(GHashTable) kept = plb_daily_load(&g_array_index(tasks, PlbDailyTask, i));
    cohort->n_kept += kept != NULL;
    if (!kept)
      g_array_append_val(pending, i);
  }
  return pending;
}

static gboolean check_merge(const GArray *tasks, const GArray *pending, PlbShard shard,
                            GPtrArray *warnings, GError **error) {
  g_autoptr(GArray) missing = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint index = 1; index <= shard.count; index++) {
    gboolean is_missing = FALSE;
    for (guint i = 0; i < pending->len; i++) {
      guint task = g_array_index(pending, guint, i);
      if (plb_shard_of(shard, task) != index)
        continue;
      plb_warn_at(warnings, g_array_index(tasks, PlbDailyTask, task).recording->file, 0,
                  _("not analysed yet by shard %u"), index);
      is_missing = TRUE;
    }
    if (is_missing)
      g_array_append_val(missing, index);
  }
  return missing->len == 0 || plb_shard_fail_missing(error, missing, shard.count);
}

static void gather(PlbCohort *cohort, const PlbDailyTask *task, const Outcome *outcome,
                   PlbShard shard, GPtrArray *warnings, GPtrArray *failures) {
  if (outcome->error && (shard.index || !outcome->tables))
    plb_warn_at(failures, task->recording->file, 0, "%s", outcome->error->message);
  else if (outcome->error)
    plb_warn(warnings, _("A result was not kept. %s"), outcome->error->message);
  if (shard.index || (outcome->error && !outcome->tables))
    return;
  g_autoptr(GHashTable) tables =
      outcome->tables ? g_hash_table_ref(outcome->tables) : plb_daily_load(task);
  if (tables)
    add_recording(cohort, task->recording, tables, warnings);
  else
    plb_warn_at(failures, task->recording->file, 0,
                _("another run replaced its result meanwhile; run this one again"));
}

static void slots_free(gpointer slots) {
  g_array_unref(slots);
}

PlbCohort *plb_cohort_run(const PlbContent *content, const PlbCohortOptions *options, PlbJob *job,
                          GPtrArray *warnings, GPtrArray *failures, GError **error) {
  g_auto(PlbDailyPlan) plan = {0};
  if (!plb_daily_plan(&plan, content, options, warnings, error))
    return NULL;
  g_autoptr(PlbCohort) cohort = g_new(PlbCohort, 1);
  *cohort = (PlbCohort){
      plb_content_ref(content),   plb_days_new(),
      plb_daily_items_new(FALSE), plb_daily_items_new(FALSE),
      plb_daily_items_new(TRUE),  g_hash_table_new_full(g_str_hash, g_str_equal, NULL, slots_free)};
  PlbShard shard = options->shard;
  g_autoptr(GArray) pending = list_pending(cohort, plan.tasks, shard, job);
  if (plb_shard_is_merge(shard) && !check_merge(plan.tasks, pending, shard, warnings, error))
    return NULL;
  g_autofree Outcome *outcomes = g_new0(Outcome, plan.tasks->len + 1);
  gboolean ok =
      plb_job_run(job, pending->len, analyse, &(Run){plan.tasks, pending, outcomes, job}, error);
  cohort->n_analysed = pending->len;
  for (guint i = 0; i < plan.tasks->len; i++) {
    if (ok)
      gather(cohort, &g_array_index(plan.tasks, PlbDailyTask, i), &outcomes[i], shard, warnings,
             failures);
    cohort->n_analysed -= outcomes[i].error && !outcomes[i].tables;
    g_clear_pointer(&outcomes[i].tables, g_hash_table_unref);
    g_clear_error(&outcomes[i].error);
  }
  for (guint row = 0; row < plb_table_n_rows(content->participants); row++) {
    const char *participant = plb_table_text(content->participants, row, 0);
    GArray *slots = g_hash_table_lookup(cohort->slots, participant);
    if (slots)
      plb_days_add(cohort->days, participant, slots);
  }
  return ok && (shard.index || choose_task(cohort, options->task, error)) ? g_steal_pointer(&cohort)
                                                                          : NULL;
}

void plb_cohort_free(PlbCohort *cohort) {
  PlbTable *tables[] = {cohort->days, cohort->stands, cohort->trials, cohort->windows};
  for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
    plb_table_unref(tables[i]);
  g_hash_table_unref(cohort->slots);
  plb_content_unref(cohort->content);
  g_free(cohort->task);
  g_free(cohort);
}
