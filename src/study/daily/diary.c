#include "study/daily/diary.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/text.h"
#include "project/rating.h"
#include "study/detection/events.h"

/* A shorter gap is bridged by the detectors. */
#define MIN_GAP_S 0.2
/* Of a recording's progress; the measures take the rest. */
#define SEARCH_SHARE 0.6

static const struct {
  const char *name, *title;
} doings[PLB_N_DOINGS] = {
    {PLB_KIND_WALKING, N_("Walking")},
    {PLB_KIND_STANDING, N_("Standing")},
    {PLB_KIND_SITTING, N_("Sitting")},
    {PLB_KIND_LYING, N_("Lying")},
    {"other", N_("Other")},
    {PLB_KIND_NOT_WORN, N_("Not worn")},
    {"missing", N_("No signal")},
};

const char *plb_doing_name(PlbDoing doing) {
  return doings[doing].name;
}

const char *plb_doing_title(PlbDoing doing) {
  return _(doings[doing].title);
}

PlbDoing plb_doing_of(const char *kind) {
  for (PlbDoing doing = 0; doing < PLB_N_DOINGS; doing++)
    if (g_str_equal(kind, doings[doing].name))
      return doing;
  return g_str_equal(kind, "stairs") ? PLB_DOING_WALKING : PLB_DOING_OTHER;
}

guint plb_tick_at(const GByteArray *ticks, double time_s) {
  return (guint)CLAMP(round(time_s * PLB_TICKS_PER_S), 0, ticks->len);
}

void plb_ticks_paint(GByteArray *ticks, PlbSpan span, PlbDoing doing) {
  guint first = plb_tick_at(ticks, span.start_s);
  guint end = plb_tick_at(ticks, span.end_s);
  if (first < end)
    memset(ticks->data + first, (int)doing, end - first);
}

GArray *plb_ticks_runs(const GByteArray *ticks, PlbDoing doing) {
  GArray *runs = g_array_new(FALSE, FALSE, sizeof(PlbSpan));
  for (guint first = 0, end = 0; first < ticks->len; first = end) {
    while (end < ticks->len && ticks->data[end] == ticks->data[first])
      end++;
    if (ticks->data[first] == doing)
      g_array_append_val(runs, ((PlbSpan){first / PLB_TICKS_PER_S, end / PLB_TICKS_PER_S}));
  }
  return runs;
}

typedef struct {
  PlbDetection *detection;
  PlbSensor sensor;
  GByteArray *ticks;
  gsize n_read, n_missing; /* the latter of the samples just before */
} Pass;

static void close_gap(Pass *pass, gsize end) {
  double rate_hz = pass->sensor.rate_hz;
  if (pass->n_missing > MIN_GAP_S * rate_hz)
    plb_ticks_paint(pass->ticks,
                    (PlbSpan){(double)(end - pass->n_missing) / rate_hz, end / rate_hz},
                    PLB_DOING_MISSING);
  pass->n_missing = 0;
}

static void feed(gpointer data, const PlbBlock *block) {
  Pass *pass = data;
  plb_detection_feed(pass->detection, block);
  double *const *acc = &block->values[PLB_CHANNEL_ACC_X];
  for (gsize i = 0; i < block->count && acc[0] && acc[1] && acc[2]; i++) {
    if (isnan(acc[0][i] + acc[1][i] + acc[2][i]))
      pass->n_missing++;
    else if (pass->n_missing > 0)
      close_gap(pass, pass->n_read + i);
  }
  pass->n_read += block->count;
  plb_job_report_item(SEARCH_SHARE * pass->n_read / pass->sensor.n_samples);
}

static void enter(PlbDiary *diary, const char *kind, PlbSpan span) {
  if (g_str_equal(kind, PLB_KIND_STEP))
    g_array_append_val(diary->steps_s, span.start_s);
  else if (g_str_equal(kind, PLB_KIND_RISE))
    g_array_append_val(diary->rises, span);
  else if (g_str_equal(kind, PLB_KIND_TURNING) && diary->turns)
    g_array_append_val(diary->turns, span);
  else if (plb_doing_of(kind) != PLB_DOING_OTHER)
    plb_ticks_paint(diary->ticks, span, plb_doing_of(kind));
}

PlbDiary *plb_diary_detect(const PlbContent *content, const PlbRecording *recording,
                           PlbDetectOptions options, PlbJob *job, GError **error) {
  PlbSensor sensor = plb_recording_sensor(recording);
  g_autoptr(PlbDiary) diary = g_new(PlbDiary, 1);
  *diary = (PlbDiary){g_byte_array_new(), g_array_new(FALSE, FALSE, sizeof(double)),
                      g_array_new(FALSE, FALSE, sizeof(PlbSpan))};
  if ((sensor.channels & PLB_CHANNELS_GYR) == PLB_CHANNELS_GYR)
    diary->turns = g_array_new(FALSE, FALSE, sizeof(PlbSpan));
  const PlbSpan all = {-INFINITY, INFINITY};
  /* A rate so low that nothing is searched must not stretch the ticks beyond the memory. */
  g_byte_array_set_size(diary->ticks,
                        (guint)fmin(round(plb_sensor_duration_s(&sensor) * PLB_TICKS_PER_S),
                                    (double)PLB_MAX_SAMPLES / 4));
  plb_ticks_paint(diary->ticks, all, PLB_DOING_OTHER);
  g_autoptr(PlbDetection) detection = plb_detection_new(&sensor, options);
  Pass pass = {detection, sensor, diary->ticks};
  if (!plb_recording_stream(content, recording, all, feed, &pass, job, error))
    return NULL;
  close_gap(&pass, pass.n_read);
  g_autoptr(GArray) events = plb_detection_finish(detection, &diary->remark);
  if (events->len == 0 && g_strcmp0(diary->remark, plb_activity_lacks_upright()) != 0)
    plb_ticks_paint(diary->ticks, all, PLB_DOING_MISSING);
  for (guint i = 0; i < events->len; i++)
    enter(diary, g_array_index(events, PlbDetected, i).kind,
          g_array_index(events, PlbDetected, i).span);
  return g_steal_pointer(&diary);
}

static gboolean has_say(const PlbLabel *label) {
  static const char *const events[] = {PLB_KIND_RISE, PLB_KIND_STEP, PLB_KIND_TURNING,
                                       PLB_KIND_EXCLUDE, NULL};
  return plb_doing_of(label->kind) != PLB_DOING_OTHER || g_strv_contains(events, label->kind);
}

GPtrArray *plb_diary_labels(const PlbContent *content, const PlbRecording *recording,
                            const char *rater) {
  GPtrArray *labels = g_ptr_array_new();
  g_autoptr(GPtrArray) all = plb_content_labels_of(content, recording);
  for (guint i = 0; i < all->len; i++) {
    const PlbLabel *label = all->pdata[i];
    if (g_str_equal(label->state, PLB_STATE_REJECTED) && has_say(label) &&
        (!rater || plb_text_same(rater, label->rater)))
      g_ptr_array_add(labels, (gpointer)label);
  }
  g_autoptr(GPtrArray) counted = plb_labels_counted(content, recording, rater);
  for (guint i = 0; i < counted->len; i++)
    if (has_say(counted->pdata[i]) || plb_label_lane(counted->pdata[i]) == PLB_LANE_TASK)
      g_ptr_array_add(labels, counted->pdata[i]);
  return labels;
}

/* The elements start with their time. */
static int compare_times(gconstpointer first, gconstpointer second) {
  double a = *(const double *)first;
  double b = *(const double *)second;
  return (a > b) - (a < b);
}

static void remove_events(GArray *spans, PlbSpan span) {
  for (guint i = spans ? spans->len : 0; i-- > 0;)
    if (plb_span_length_s(plb_span_intersect(g_array_index(spans, PlbSpan, i), span)) >= 0)
      g_array_remove_index(spans, i);
}

/* Takes out what the detector found of this kind in the span. */
static void strike(PlbDiary *diary, const char *kind, PlbSpan span) {
  const double same_step_s = 0.2;
  if (g_str_equal(kind, PLB_KIND_RISE))
    remove_events(diary->rises, span);
  if (g_str_equal(kind, PLB_KIND_TURNING))
    remove_events(diary->turns, span);
  for (guint i = g_str_equal(kind, PLB_KIND_STEP) ? diary->steps_s->len : 0; i-- > 0;)
    if (fabs(g_array_index(diary->steps_s, double, i) - span.start_s) < same_step_s)
      g_array_remove_index(diary->steps_s, i);
  PlbDoing doing = plb_doing_of(kind);
  guint end = plb_tick_at(diary->ticks, span.end_s);
  for (guint t = plb_tick_at(diary->ticks, span.start_s); t < end; t++)
    if (diary->ticks->data[t] == doing)
      diary->ticks->data[t] = PLB_DOING_OTHER;
}

/* Keeps the elements at whose time the doing is at most `last`. */
static void keep_during(GArray *events, const GByteArray *ticks, PlbDoing last) {
  gsize size = events ? g_array_get_element_size(events) : 0;
  guint n_kept = 0;
  for (gsize i = 0; events && i < events->len; i++) {
    double time_s = 0;
    memcpy(&time_s, events->data + i * size, sizeof time_s);
    guint tick = plb_tick_at(ticks, time_s);
    if (tick < ticks->len && ticks->data[tick] <= last)
      memmove(events->data + n_kept++ * size, events->data + i * size, size);
  }
  if (events) {
    g_array_set_size(events, n_kept);
    g_array_sort(events, compare_times);
  }
}

void plb_diary_correct(PlbDiary *diary, const PlbContent *content, const PlbRecording *recording,
                       const GPtrArray *labels) {
  for (guint i = 0; i < labels->len; i++)
    strike(diary, ((PlbLabel *)labels->pdata[i])->kind,
           plb_content_span(content, labels->pdata[i], recording));
  /* Exclusions come last, so that they hold over any label. */
  for (int excludes = 0; excludes < 2; excludes++) {
    for (guint i = 0; i < labels->len; i++) {
      const PlbLabel *label = labels->pdata[i];
      if (plb_label_is_accepted(label) && plb_label_is_exclusion(label) == excludes)
        enter(diary, excludes ? plb_doing_name(PLB_DOING_MISSING) : label->kind,
              plb_content_span(content, label, recording));
    }
  }
  keep_during(diary->steps_s, diary->ticks, PLB_DOING_WALKING);
  keep_during(diary->rises, diary->ticks, PLB_DOING_OTHER);
  keep_during(diary->turns, diary->ticks, PLB_DOING_OTHER);
}

void plb_diary_free(PlbDiary *diary) {
  g_byte_array_unref(diary->ticks);
  g_array_unref(diary->steps_s);
  g_array_unref(diary->rises);
  g_clear_pointer(&diary->turns, g_array_unref);
  g_free(diary->remark);
  g_free(diary);
}
