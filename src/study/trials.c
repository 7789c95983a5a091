#include "study/trials.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "project/rating.h"

static const PlbColumn columns[PLB_TRIAL_MEASURES] = {
    [PLB_TRIAL_PARTICIPANT] = {"participant", PLB_COLUMN_TEXT},
    [PLB_TRIAL_VISIT] = {"visit", PLB_COLUMN_TEXT},
    [PLB_TRIAL_TASK] = {"task", PLB_COLUMN_TEXT},
    [PLB_TRIAL_REPEAT] = {"repeat", PLB_COLUMN_NUMBER},
    [PLB_TRIAL_SIGNAL] = {"signal", PLB_COLUMN_TEXT},
    [PLB_TRIAL_POSITION] = {"position", PLB_COLUMN_TEXT},
    [PLB_TRIAL_FILE] = {"file", PLB_COLUMN_TEXT},
    [PLB_TRIAL_START] = {"start_s", PLB_COLUMN_NUMBER, "s"},
    [PLB_TRIAL_END] = {"end_s", PLB_COLUMN_NUMBER, "s"},
    [PLB_TRIAL_ABORTED] = {"aborted", PLB_COLUMN_NUMBER},
    [PLB_TRIAL_RATER] = {"rater", PLB_COLUMN_TEXT},
    [PLB_TRIAL_PROBLEM] = {"problem", PLB_COLUMN_TEXT},
    [PLB_TRIAL_RECORDING] = {"recording", PLB_COLUMN_TEXT},
    [PLB_TRIAL_LABEL] = {"label", PLB_COLUMN_TEXT},
    [PLB_TRIAL_MEASURED] = {"measured_s", PLB_COLUMN_NUMBER, "s"},
};

typedef struct {
  const PlbRecording *recording;
  const PlbLabel *label;
  PlbSpan span;
  int repeat;
  double measured_s; /* 0 if there are no values */
  double values[PLB_N_STANCE_MEASURES];
  GError *error;
} Trial;

typedef struct {
  const PlbContent *content;
  GArray *trials;
  gboolean with_details;
} Run;

PlbSpan plb_trial_span(const PlbTable *trials, guint row) {
  return (PlbSpan){plb_table_number(trials, row, PLB_TRIAL_START),
                   plb_table_number(trials, row, PLB_TRIAL_END)};
}

PlbSwayPath *plb_trial_path(const PlbContent *content, const PlbTable *trials, guint row,
                            GError **error) {
  return plb_span_path(
      content, plb_content_recording(content, plb_table_text(trials, row, PLB_TRIAL_RECORDING)),
      plb_trial_span(trials, row), error);
}

char *plb_trials_describe_raters(const PlbTable *trials) {
  g_autoptr(GPtrArray) raters = plb_table_distinct(trials, PLB_TRIAL_RATER);
  plb_text_sort(raters);
  if (raters->len == 0)
    return g_strdup(_("The labels name no rater."));
  if (plb_table_find_row(trials, PLB_TRIAL_RATER, "") >= 0)
    g_ptr_array_add(raters, (char *)plb_rater_title(""));
  g_autofree char *list = plb_text_join(raters, ", ");
  return g_strdup_printf(_("Labels by: %s."), list);
}

const char *plb_trial_position_of(const PlbRecording *recording) {
  if (plb_recording_kind(recording) != PLB_SENSOR_IMU)
    return "";
  gboolean is_named = !g_str_equal(recording->sensor, recording->kind);
  return *recording->position || !is_named ? recording->position : recording->sensor;
}

const char *plb_commonest_position(const GPtrArray *positions, GPtrArray *warnings) {
  g_autoptr(GHashTable) counts = g_hash_table_new(g_str_hash, g_str_equal);
  const char *commonest = "";
  guint most = 0;
  for (guint i = 0; i < positions->len; i++) {
    char *position = positions->pdata[i];
    if (!*position)
      continue;
    guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, position)) + 1;
    g_hash_table_insert(counts, position, GUINT_TO_POINTER(count));
    commonest = count > most ? position : commonest;
    most = MAX(most, count);
  }
  if (g_hash_table_size(counts) > 1)
    plb_warn(warnings, _("Sensors were worn in several positions; only “%s” is used."), commonest);
  return commonest;
}

/* Days at home must not outvote the sensor that the standing tasks were recorded with. */
const char *plb_trials_usual_position(const PlbContent *content, GPtrArray *warnings) {
  const PlbProtocol *protocol = plb_content_protocol(content);
  g_autoptr(GHashTable) with_trials = g_hash_table_new(g_str_hash, g_str_equal);
  const char *settled = "";
  for (guint i = 0; i < content->labels->len; i++) {
    const PlbLabel *label = content->labels->pdata[i];
    if (!g_str_equal(label->recording, settled) && plb_label_is_accepted(label) &&
        plb_label_is_stance(label, protocol)) {
      settled = label->recording;
      g_hash_table_add(with_trials, (char *)plb_content_recording(content, settled)->timeline);
    }
  }
  g_autoptr(GPtrArray) others = g_ptr_array_new();
  g_autoptr(GPtrArray) labelled = g_ptr_array_new();
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    char *position = (char *)plb_trial_position_of(recording);
    if (plb_recording_kind(recording) == PLB_SENSOR_IMU)
      g_ptr_array_add(g_hash_table_contains(with_trials, recording->timeline) ? labelled : others,
                      position);
  }
  return plb_commonest_position(labelled->len > 0 ? labelled : others, warnings);
}

const char *plb_participant_find(const PlbContent *content, const char *typed, GError **error) {
  int row = plb_table_match_row(content->participants, 0, typed);
  if (row >= 0)
    return plb_table_text(content->participants, row, 0);
  plb_fail_at(error, content->path, 0, _("there is no participant “%s”"), typed);
  return NULL;
}

static void add_trials_of(GArray *trials, const PlbContent *content, const PlbRecording *recording,
                          const char *rater) {
  g_autoptr(GPtrArray) labels = plb_labels_counted(content, recording, rater);
  for (guint i = 0; i < labels->len; i++) {
    const PlbLabel *label = labels->pdata[i];
    if (!plb_label_is_stance(label, plb_content_protocol(content)))
      continue;
    PlbSpan span = plb_content_span(content, label, recording);
    span = plb_span_intersect(span, (PlbSpan){0, plb_recording_duration_s(recording)});
    if (span.start_s <= span.end_s)
      g_array_append_vals(trials, &(Trial){recording, label, span, label->repeat}, 1);
  }
}

/* 0 for trials that are repeats of each other, by whichever sensor. */
static int compare_series(const Trial *a, const Trial *b, const PlbProtocol *protocol) {
  int order = plb_text_compare(a->recording->participant, b->recording->participant);
  order = order ? order : plb_text_compare(a->recording->visit, b->recording->visit);
  return order ? order : plb_kind_compare(protocol, a->label->kind, b->label->kind);
}

static int compare_trials(gconstpointer first, gconstpointer second, gpointer protocol) {
  const Trial *a = first;
  const Trial *b = second;
  int order = compare_series(a, b, protocol);
  order = order ? order : (a->repeat > b->repeat) - (a->repeat < b->repeat);
  return order ? order
               : (int)plb_recording_kind(a->recording) - (int)plb_recording_kind(b->recording);
}

static gboolean is_taken(const Trial *series, guint count, PlbSensorKind kind, int repeat) {
  for (guint i = 0; i < count; i++)
    if (series[i].repeat == repeat && plb_recording_kind(series[i].recording) == kind)
      return TRUE;
  return FALSE;
}

/* A trial without a number takes that of the other sensor's under the same label, or else the first
 * that is free. */
static void number_sensor(Trial *series, guint count, PlbSensorKind kind) {
  for (Trial *trial = series; trial < series + count; trial++)
    for (guint i = 0; i < count && !trial->repeat && plb_recording_kind(trial->recording) == kind;
         i++)
      if (series[i].label == trial->label && !is_taken(series, count, kind, series[i].repeat))
        trial->repeat = series[i].repeat;
  int next = 0;
  for (Trial *trial = series; trial < series + count; trial++)
    while (!trial->repeat && plb_recording_kind(trial->recording) == kind)
      trial->repeat = is_taken(series, count, kind, ++next) ? 0 : next;
}

/* The sort is stable, so trials count in the order of files and time. The sensor that saw more of
 * them counts first. */
static void number_repeats(GArray *trials, const PlbProtocol *protocol) {
  g_array_sort_with_data(trials, compare_trials, (gpointer)protocol);
  Trial *all = (Trial *)trials->data;
  for (guint first = 0, end = 0; first < trials->len; first = end) {
    guint n_worn = 0;
    for (; end < trials->len && compare_series(all + first, all + end, protocol) == 0; end++)
      n_worn += plb_recording_kind(all[end].recording) == PLB_SENSOR_IMU;
    gboolean worn_first = 2 * n_worn > end - first;
    number_sensor(all + first, end - first, worn_first ? PLB_SENSOR_IMU : PLB_SENSOR_PLATE);
    number_sensor(all + first, end - first, worn_first ? PLB_SENSOR_PLATE : PLB_SENSOR_IMU);
  }
  g_array_sort_with_data(trials, compare_trials, (gpointer)protocol);
}

static void measure_trial(guint index, gpointer data) {
  const Run *run = data;
  Trial *trial = &g_array_index(run->trials, Trial, index);
  /* An aborted trial ends in a loss of balance, which is not sway. */
  if (trial->label->aborted)
    return;
  g_autoptr(PlbSwayPath) path =
      plb_span_path(run->content, trial->recording, trial->span, &trial->error);
  if (!path)
    return;
  plb_sway_measure(path, trial->values);
  if (run->with_details)
    plb_sway_measure_details(path, plb_path_share_pct(run->content, trial->recording, path),
                             trial->values + PLB_N_SWAY_MEASURES);
  trial->measured_s = path->count / path->rate_hz;
}

static PlbTable *to_table(const GArray *trials, guint n_measures) {
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint m = 0; m < n_measures; m++)
    plb_table_add_column(table, (PlbColumn){plb_stance_info(m)->name});
  for (guint i = 0; i < trials->len; i++) {
    const Trial *trial = &g_array_index(trials, Trial, i);
    const PlbRecording *recording = trial->recording;
    plb_table_append(table, PLB_TEXT(recording->participant), PLB_TEXT(recording->visit),
                     PLB_TEXT(trial->label->kind), PLB_NUMBER(trial->repeat),
                     PLB_TEXT(plb_signal_of(plb_recording_kind(recording))->name),
                     PLB_TEXT(plb_trial_position_of(recording)), PLB_TEXT(recording->file),
                     PLB_NUMBER(trial->span.start_s), PLB_NUMBER(trial->span.end_s),
                     PLB_NUMBER(trial->label->aborted), PLB_TEXT(trial->label->rater),
                     PLB_TEXT(trial->error ? trial->error->message : NULL), PLB_TEXT(recording->id),
                     PLB_TEXT(trial->label->id), PLB_NUMBER(trial->measured_s));
    for (guint m = 0; m < n_measures && trial->measured_s > 0; m++)
      plb_table_set(table, i, PLB_TRIAL_MEASURES + m, PLB_NUMBER(trial->values[m]));
  }
  return table;
}

static void trial_clear(gpointer data) {
  g_clear_error(&((Trial *)data)->error);
}

PlbTable *plb_trials_measure(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                             GPtrArray *warnings, GError **error) {
  PlbTrialFilter wanted = filter ? *filter : (PlbTrialFilter){0};
  if (!wanted.position)
    wanted.position = plb_trials_usual_position(content, warnings);
  g_autoptr(GArray) trials = g_array_new(FALSE, FALSE, sizeof(Trial));
  g_array_set_clear_func(trials, trial_clear);
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    const char *position = plb_trial_position_of(recording);
    if ((!wanted.participant || g_str_equal(wanted.participant, recording->participant)) &&
        (!*position || plb_text_same(position, wanted.position)))
      add_trials_of(trials, content, recording, wanted.rater);
  }
  number_repeats(trials, plb_content_protocol(content));
  if (!wanted.list_only && !plb_job_run(job, trials->len, measure_trial,
                                        &(Run){content, trials, wanted.with_details}, error))
    return NULL;
  return to_table(trials, wanted.with_details ? PLB_N_STANCE_MEASURES : PLB_N_SWAY_MEASURES);
}

void plb_trials_list_problems(const PlbTable *trials, GPtrArray *messages) {
  for (guint row = 0; row < plb_table_n_rows(trials); row++)
    if (*plb_table_text(trials, row, PLB_TRIAL_PROBLEM))
      plb_warn_at(messages, plb_table_text(trials, row, PLB_TRIAL_FILE), 0,
                  /* Translators: a participant, a task, its start, and what is wrong. */
                  _("%s, “%s” at %g s has no measures: %s"),
                  plb_table_text(trials, row, PLB_TRIAL_PARTICIPANT),
                  plb_table_text(trials, row, PLB_TRIAL_TASK),
                  plb_table_number(trials, row, PLB_TRIAL_START),
                  plb_table_text(trials, row, PLB_TRIAL_PROBLEM));
}

PlbSensorKind plb_trial_kind(const PlbTable *trials, guint row) {
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  plb_signal_find(plb_table_text(trials, row, PLB_TRIAL_SIGNAL), &kind);
  return kind;
}

static int compare_tasks(gconstpointer a, gconstpointer b, gpointer protocol) {
  return plb_kind_compare(protocol, *(char *const *)a, *(char *const *)b);
}

GPtrArray *plb_trials_tasks(const PlbTable *trials, const PlbProtocol *protocol) {
  GPtrArray *tasks = plb_table_distinct(trials, PLB_TRIAL_TASK);
  g_ptr_array_sort_with_data(tasks, compare_tasks, (gpointer)protocol);
  return tasks;
}

const char *plb_trials_position(const PlbTable *trials) {
  g_autoptr(GPtrArray) positions = plb_table_distinct(trials, PLB_TRIAL_POSITION);
  return positions->len > 0 ? positions->pdata[0] : "";
}

/* Records never change, so the same addresses mean the same content. */
static GPtrArray *records_of(const PlbContent *content, const char *participant) {
  GPtrArray *records = plb_content_recordings_of(content, participant);
  for (guint i = 0, count = records->len; i < count; i++)
    g_ptr_array_extend_and_steal(records, plb_content_labels_of(content, records->pdata[i]));
  g_ptr_array_add(records, (gpointer)plb_content_protocol(content));
  return records;
}

gboolean plb_trials_are_unchanged(const PlbContent *content, const PlbContent *earlier,
                                  const char *participant) {
  g_autoptr(GPtrArray) now = records_of(content, participant);
  g_autoptr(GPtrArray) before = earlier ? records_of(earlier, participant) : NULL;
  return before && plb_records_same(now, before);
}
