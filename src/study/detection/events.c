#include "study/detection/events.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "detect/cues.h"
#include "project/samples.h"

enum { SAMPLES_PER_READ = 1 << 15 };
/* Read on each side of a span, so that an event is judged as in the whole recording. */
#define CONTEXT_S 20.0
/* A label that only marks a moment claims the events this near. */
#define CLAIM_S 0.5

PlbTable *plb_events_table_new(const PlbEventSearch *search, gboolean has_participants) {
  static const PlbColumn columns[] = {{"file", PLB_COLUMN_TEXT},
                                      {"kind", PLB_COLUMN_TEXT},
                                      {"start_s", PLB_COLUMN_NUMBER, "s"},
                                      {"end_s", PLB_COLUMN_NUMBER, "s"},
                                      {"confidence"},
                                      {"sensor", PLB_COLUMN_TEXT},
                                      {"participant", PLB_COLUMN_TEXT}};
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns) - !has_participants);
  for (PlbCue cue = 0; cue < PLB_N_CUES && search->shows_cues; cue++)
    plb_table_add_column(table, (PlbColumn){plb_cue_name(cue)});
  return table;
}

void plb_events_add_rows(PlbTable *table, const GArray *events, const char *file,
                         const char *sensor, const char *participant) {
  int first_cue = plb_table_find(table, plb_cue_name(0));
  int person = plb_table_find(table, "participant");
  for (guint i = 0; i < events->len; i++) {
    const PlbDetected *event = &g_array_index(events, PlbDetected, i);
    guint row = plb_table_append(table, PLB_TEXT(file), PLB_TEXT(event->kind),
                                 PLB_NUMBER(event->span.start_s), PLB_NUMBER(event->span.end_s),
                                 PLB_NUMBER(event->confidence), PLB_TEXT(sensor));
    if (person >= 0)
      plb_table_set(table, row, person, PLB_TEXT(participant));
    for (PlbCue cue = 0; cue < PLB_N_CUES && first_cue >= 0; cue++)
      plb_table_set(table, row, first_cue + cue, PLB_NUMBER(event->cues[cue]));
  }
}

void plb_events_warn(GPtrArray *warnings, const char *file, const GArray *events,
                     const char *remark) {
  if (events->len == 0)
    plb_warn_at(warnings, file, 0, _("no events: %s"), remark);
  else if (remark)
    plb_warn_at(warnings, file, 0, "%s", remark);
}

gboolean plb_recording_stream(const PlbContent *content, const PlbRecording *recording,
                              PlbSpan span, void (*func)(gpointer data, const PlbBlock *block),
                              gpointer data, PlbJob *job, GError **error) {
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, error);
  if (!samples)
    return FALSE;
  const PlbSensor *sensor = plb_samples_sensor(samples);
  PlbChannels channels = PLB_CHANNELS_ACC | PLB_CHANNELS_GYR | PLB_CHANNEL_BIT(PLB_CHANNEL_FZ);
  gsize end = plb_sensor_index(sensor, span.end_s);
  for (gsize first = plb_sensor_index(sensor, span.start_s); first < end;
       first += SAMPLES_PER_READ) {
    g_auto(PlbBlock) block = {0};
    if (!plb_job_check(job, error) ||
        !plb_samples_read(samples, channels, first, MIN(first + SAMPLES_PER_READ, end), &block,
                          error))
      return FALSE;
    func(data, &block);
  }
  return TRUE;
}

static gboolean can_search(const PlbDetectorPresets *presets, const PlbRecording *recording) {
  return plb_recording_kind(recording) == PLB_SENSOR_PLATE
             ? plb_channels_have(plb_recording_sensor(recording).channels, PLB_CHANNEL_FZ)
             : plb_detector_presets_for_recording(presets, recording) != NULL;
}

const PlbRecording *plb_events_best_sensor(const PlbContent *content,
                                           const PlbDetectorPresets *presets,
                                           const PlbRecording *recording) {
  const GPtrArray *together = plb_content_timeline(content, recording);
  const PlbRecording *best = NULL;
  int best_rank = 0;
  for (guint i = 0; i < together->len; i++) {
    const PlbRecording *other = together->pdata[i];
    int rank = other->lacks_gravity ? 1
                                    : 2 + 2 * (plb_recording_kind(other) == PLB_SENSOR_IMU) +
                                          g_str_equal(other->id, recording->id);
    if (rank > best_rank && can_search(presets, other)) {
      best = other;
      best_rank = rank;
    }
  }
  return best;
}

GPtrArray *plb_events_recordings(const PlbContent *content, const PlbDetectorPresets *presets,
                                 const char *participant, gboolean one_each, GPtrArray *warnings) {
  GPtrArray *recordings = g_ptr_array_new();
  guint n_left_out = 0;
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (participant && !g_str_equal(participant, recording->participant))
      continue;
    const PlbRecording *first = plb_content_timeline(content, recording)->pdata[0];
    if (!can_search(presets, recording))
      n_left_out++;
    else if (!one_each || plb_events_best_sensor(content, presets, first) == recording)
      g_ptr_array_add(recordings, (gpointer)recording);
  }
  if (n_left_out > 0)
    plb_warn(warnings,
             ngettext("%u recording is left out: its position is another or not given, or it is a "
                      "plate without vertical force.",
                      "%u recordings are left out: their position is another or not given, or they "
                      "are plates without vertical force.",
                      n_left_out),
             n_left_out);
  return recordings;
}

static void feed(gpointer detection, const PlbBlock *block) {
  plb_detection_feed(detection, block);
}

PlbFinding plb_events_in_recording(const PlbContent *content, const PlbRecording *recording,
                                   PlbSpan span, const PlbEventSearch *search, PlbJob *job) {
  PlbSensor sensor = plb_recording_sensor(recording);
  const PlbDetectorPreset *preset = plb_detector_presets_for_recording(search->presets, recording);
  PlbFinding finding = {recording, .detector = preset ? plb_detector_preset_name(preset)
                                                      : g_strdup(plb_method_plate.name)};
  g_autoptr(PlbDetection) detection = plb_detection_new(
      &sensor, (PlbDetectOptions){preset, search->kinds, search->min_confidence, search->postures});
  PlbSpan read = {span.start_s - CONTEXT_S, span.end_s + CONTEXT_S};
  g_autoptr(GError) error = NULL;
  if (!plb_recording_stream(content, recording, read, feed, detection, job, &error)) {
    finding.remark = g_strdup(error->message);
    return finding;
  }
  finding.events = plb_detection_finish(detection, &finding.remark);
  double origin_s = plb_sensor_index(&sensor, read.start_s) / sensor.rate_hz;
  for (guint i = finding.events->len; i-- > 0;) {
    PlbSpan *found = &g_array_index(finding.events, PlbDetected, i).span;
    *found = (PlbSpan){found->start_s + origin_s, found->end_s + origin_s};
    if (!plb_span_holds(span, plb_span_middle_s(*found)))
      g_array_remove_index(finding.events, i);
  }
  return finding;
}

void plb_finding_clear(PlbFinding *finding) {
  g_clear_pointer(&finding->events, g_array_unref);
  g_clear_pointer(&finding->remark, g_free);
  g_clear_pointer(&finding->detector, g_free);
}

typedef struct {
  const PlbContent *content;
  const GPtrArray *recordings;
  const PlbEventSearch *search;
  PlbJob *job;
  GArray *findings;
} Run;

static void search_recording(guint index, gpointer data) {
  const Run *run = data;
  g_array_index(run->findings, PlbFinding, index) =
      plb_events_in_recording(run->content, run->recordings->pdata[index],
                              (PlbSpan){-INFINITY, INFINITY}, run->search, run->job);
}

static void finding_clear(gpointer finding) {
  plb_finding_clear(finding);
}

GArray *plb_events_in_recordings(const PlbContent *content, const GPtrArray *recordings,
                                 const PlbEventSearch *search, PlbJob *job, GError **error) {
  g_autoptr(GArray) findings = g_array_new(FALSE, TRUE, sizeof(PlbFinding));
  g_array_set_clear_func(findings, finding_clear);
  g_array_set_size(findings, recordings->len);
  Run run = {content, recordings, search, job, findings};
  return plb_job_run(job, recordings->len, search_recording, &run, error)
             ? g_steal_pointer(&findings)
             : NULL;
}

static gboolean claims(const PlbLabel *label, PlbSpan span, const PlbDetected *event) {
  double shared_s = plb_span_length_s(plb_span_intersect(span, event->span));
  if (g_str_equal(label->kind, event->kind))
    return shared_s > 0 || (plb_span_length_s(span) < CLAIM_S && shared_s > -CLAIM_S);
  /* A suggestion that was renamed has been judged too. */
  gboolean was_event = *label->detector && plb_label_lane(label) == PLB_LANE_EVENT &&
                       fabs(plb_span_length_s(span) - plb_span_length_s(event->span)) < CLAIM_S;
  return (was_event || plb_label_is_exclusion(label)) &&
         shared_s > plb_span_length_s(event->span) / 2;
}

guint plb_events_suggest(PlbEdit *edit, const PlbContent *content, const PlbFinding *finding,
                         const char *const *kinds, const char *rater, gboolean blind) {
  const PlbRecording *recording = plb_content_recording(content, finding->recording->id);
  if (!recording || !finding->events)
    return 0;
  g_autoptr(GPtrArray) detectable = plb_detector_kinds();
  g_autoptr(GPtrArray) all = plb_content_labels_of(content, recording);
  g_autoptr(GPtrArray) labels = g_ptr_array_new();
  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(PlbSpan));
  guint n_open = 0;
  for (guint i = 0; i < all->len; i++) {
    const PlbLabel *label = all->pdata[i];
    gboolean is_open =
        plb_label_is_suggested(label) &&
        (kinds ? g_strv_contains(kinds, label->kind)
               : g_ptr_array_find_with_equal_func(detectable, label->kind, g_str_equal, NULL));
    PlbSpan span = plb_content_span(content, label, recording);
    if (blind && !g_str_equal(label->rater, rater))
      continue;
    if (is_open && !*label->editor) {
      plb_edit_label(edit, label, NULL);
    } else {
      n_open += is_open;
      g_ptr_array_add(labels, (gpointer)label);
      g_array_append_val(spans, span);
    }
  }
  for (guint e = 0; e < finding->events->len; e++) {
    const PlbDetected *event = &g_array_index(finding->events, PlbDetected, e);
    gboolean is_taken = FALSE;
    for (guint i = 0; i < labels->len && !is_taken; i++)
      is_taken = claims(labels->pdata[i], g_array_index(spans, PlbSpan, i), event);
    if (is_taken)
      continue;
    PlbLabel label = {.recording = recording->id,
                      .start_s = event->span.start_s,
                      .end_s = event->span.end_s,
                      .state = PLB_STATE_SUGGESTED,
                      .detector = finding->detector,
                      .confidence = event->confidence};
    plb_label_set_kind(&label, plb_content_protocol(content), event->kind);
    plb_label_sign(&label, rater);
    plb_edit_label(edit, NULL, &label);
    n_open++;
  }
  return n_open;
}
