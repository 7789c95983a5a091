#include "detect/sync.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "project/samples.h"
#include "signal/filter.h"
#include "signal/series.h"
#include "stats/correlation.h"
#include "stats/describe.h"

#define MAX_DRIFT 0.04
#define MIN_DURATION_S 5.0
#define MAX_SAMPLES (1 << 25)
#define MIN_CORRELATION 0.5
#define WINDOW_S 8.0
#define MARK_ZONE_S 60.0
#define MARK_WINDOW_S 3.0
enum { COARSE_BINS = 3000, N_WINDOWS = 24, N_PASSES = 3 };

static gboolean load(const PlbContent *content, const PlbRecording *recording,
                     gboolean use_gyroscope, PlbSeries *series, GError **error) {
  PlbSensor sensor = plb_recording_sensor(recording);
  PlbChannels channels = use_gyroscope                   ? PLB_CHANNELS_GYR
                         : sensor.kind == PLB_SENSOR_IMU ? PLB_CHANNELS_ACC
                                                         : PLB_CHANNEL_BIT(PLB_CHANNEL_FZ);
  if (!(sensor.channels & channels))
    return plb_fail(error, PLB_ERROR_DATA, _("%s has no vertical force to align by."),
                    recording->file);
  if (sensor.n_samples > MAX_SAMPLES ||
      sensor.n_samples < MAX(PLB_FILTER_MIN_SAMPLES, MIN_DURATION_S * sensor.rate_hz))
    return plb_fail(error, PLB_ERROR_DATA, _("%s is too short or too long to align automatically."),
                    recording->file);
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, error);
  *series = (PlbSeries){g_new0(double, sensor.n_samples), sensor.n_samples, sensor.rate_hz};
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
    g_auto(PlbBlock) block = {0};
    if (!samples || !plb_samples_read(samples, channels & PLB_CHANNEL_BIT(c), 0, sensor.n_samples,
                                      &block, error))
      return FALSE;
    for (gsize i = 0; block.values[c] && i < block.count; i++)
      series->values[i] += block.values[c][i] * block.values[c][i];
  }
  double held = sqrt(plb_stats_median(series->values, series->count));
  for (gsize i = 0; i < series->count; i++)
    held = series->values[i] = isnan(series->values[i]) ? held : sqrt(series->values[i]);
  plb_filter(PLB_FILTER_HIGH_PASS, 0.2, sensor.rate_hz, series->values, series->count);
  return TRUE;
}

/* Tries every drift on coarse envelopes, which even a wrong drift leaves alike. */
static PlbSync match_envelopes(const PlbSeries *reference, const PlbSeries *other, double bin_s,
                               PlbJob *job) {
  g_auto(PlbSeries) fixed = plb_series_envelope(reference, bin_s);
  g_auto(PlbSeries) fine = plb_series_envelope(other, bin_s / 4);
  double shorter_bins = MIN(fixed.count, fine.count / 4.0);
  int n_steps = (int)ceil(MAX_DRIFT * shorter_bins);
  PlbSync best = {0, 1, -1};
  for (int step = -n_steps; step <= n_steps && plb_job_check(job, NULL); step++) {
    double ratio = 1 + MAX_DRIFT * step / n_steps;
    g_auto(PlbSeries) stretched =
        plb_series_envelope(&(PlbSeries){fine.values, fine.count, fine.rate_hz / ratio}, bin_s);
    double correlation = 0;
    double lag = plb_series_best_lag(&fixed, &stretched, MIN(fixed.count, stretched.count) / 2,
                                     &correlation);
    if (correlation > best.correlation)
      best = (PlbSync){lag * bin_s, ratio, correlation};
  }
  return best;
}

static double strongest_moment(const PlbSeries *envelope, gboolean near_end) {
  gsize zone = MIN(envelope->count / 4, (gsize)(MARK_ZONE_S * envelope->rate_hz));
  gsize first = near_end ? envelope->count - zone : 0;
  gsize best = first;
  for (gsize i = first; i < first + zone; i++)
    best = envelope->values[i] > envelope->values[best] ? i : best;
  return (best + 0.5) / envelope->rate_hz;
}

static PlbSync match_marks(const PlbSeries *reference, const PlbSeries *other, double at_s[2]) {
  g_auto(PlbSeries) fixed = plb_series_envelope(reference, 0.2);
  g_auto(PlbSeries) moving = plb_series_envelope(other, 0.2);
  for (int end = 0; end < 2; end++)
    at_s[end] = strongest_moment(&moving, end);
  double first_s = strongest_moment(&fixed, FALSE);
  double ratio = (strongest_moment(&fixed, TRUE) - first_s) / (at_s[1] - at_s[0]);
  return (PlbSync){first_s - ratio * at_s[0], ratio};
}

/* The reference's time for `at_s` of the other, searched within `radius_s` of the present guess. */
static double match_window(const PlbSeries *reference, const PlbSeries *other, PlbSync guess,
                           double at_s, double window_s, double radius_s, double *correlation) {
  double rate_hz = MAX(reference->rate_hz, other->rate_hz);
  gsize half = (gsize)(window_s / 2 * rate_hz);
  gsize reach = (gsize)(radius_s * rate_hz) + 2;
  double guess_s = guess.offset_s + guess.ratio * at_s;
  g_auto(PlbSeries) around = plb_series_resample(
      reference, guess_s - (double)(half + reach) / rate_hz, rate_hz, 2 * (half + reach) + 1);
  g_auto(PlbSeries) window = plb_series_resample(other, at_s - half / rate_hz / guess.ratio,
                                                 rate_hz * guess.ratio, 2 * half + 1);
  return guess_s +
         (plb_series_best_lag(&around, &window, window.count, correlation) - reach) / rate_hz;
}

/* Fits a line through the matched windows, after a median line has thrown out the wrong ones. */
static PlbSync fit_line(const double *x, double *y, const double *correlation, guint count,
                        double tolerance_s) {
  double slopes[N_WINDOWS * N_WINDOWS] = {0};
  double kept[N_WINDOWS];
  guint n_slopes = 0;
  for (guint i = 0; i < count; i++)
    for (guint j = 0; j < i; j++)
      slopes[n_slopes++] = (y[i] - y[j]) / (x[i] - x[j]);
  double slope = plb_stats_median(slopes, n_slopes);
  for (guint i = 0; i < count; i++)
    kept[i] = y[i] - slope * x[i];
  PlbSync sync = {plb_stats_median(kept, count), slope};
  for (guint i = 0; i < count; i++) {
    y[i] = fabs(kept[i] - sync.offset_s) <= tolerance_s ? y[i] : NAN;
    kept[i] = isnan(y[i]) ? NAN : correlation[i];
  }
  PlbCorrelation line = plb_stats_pearson(x, y, count);
  if (!isnan(line.slope))
    sync = (PlbSync){line.intercept, line.slope};
  /* Any two points lie on a line, so among many windows a few agreeing ones prove nothing. */
  sync.correlation = line.n >= MIN(count, 4) ? plb_stats_summary(kept, count).mean : 0;
  return sync;
}

static PlbSync refine(const PlbSeries *reference, const PlbSeries *other, PlbSync sync,
                      const double *at_s, guint count, double window_s, double radius_s) {
  double sample_s = 1 / MIN(reference->rate_hz, other->rate_hz);
  for (int pass = 0; pass < N_PASSES && fabs(sync.ratio - 1) < 2 * MAX_DRIFT; pass++) {
    double matched_s[N_WINDOWS];
    double correlation[N_WINDOWS];
    for (guint i = 0; i < count; i++) {
      matched_s[i] =
          match_window(reference, other, sync, at_s[i], window_s, radius_s, &correlation[i]);
      matched_s[i] = correlation[i] > MIN_CORRELATION ? matched_s[i] : NAN;
    }
    sync =
        fit_line(at_s, matched_s, correlation, count, pass ? 2 * sample_s : MAX(0.1, 2 * sample_s));
    radius_s = MAX(radius_s / 4, 0.2);
  }
  return sync;
}

/* In each part of the overlap, the window goes where most happens. */
static void place_windows(const PlbSeries *reference, const PlbSeries *other, PlbSync sync,
                          double window_s, double at_s[N_WINDOWS]) {
  g_auto(PlbSeries) envelope = plb_series_envelope(other, 0.5);
  double start_s = MAX(0, -sync.offset_s / sync.ratio) + window_s / 2;
  double end_s = MIN(other->count / other->rate_hz,
                     (reference->count / reference->rate_hz - sync.offset_s) / sync.ratio) -
                 window_s / 2;
  double part_s = (end_s - start_s) / N_WINDOWS;
  for (int w = 0; w < N_WINDOWS; w++) {
    double most = -1;
    at_s[w] = start_s + w * part_s;
    for (int step = 0; 0.5 * step < part_s; step++) {
      double time_s = start_s + w * part_s + 0.5 * step;
      double activity =
          envelope.values[MIN((gsize)(time_s * envelope.rate_hz), envelope.count - 1)];
      at_s[w] = activity > most ? time_s : at_s[w];
      most = MAX(most, activity);
    }
  }
}

gboolean plb_sync_find(const PlbContent *content, const PlbRecording *reference,
                       const PlbRecording *other, PlbSyncMethod method, PlbSync *sync, PlbJob *job,
                       GError **error) {
  gboolean use_gyroscope = (plb_channels_from_string(reference->channels) &
                            plb_channels_from_string(other->channels) & PLB_CHANNELS_GYR) != 0;
  g_auto(PlbSeries) fixed = {0};
  g_auto(PlbSeries) moving = {0};
  if (!load(content, reference, use_gyroscope, &fixed, error) ||
      !load(content, other, use_gyroscope, &moving, error))
    return FALSE;
  /* Both keep only what the slower sensor can show well. */
  double cutoff_hz = MIN(10, MIN(fixed.rate_hz, moving.rate_hz) / 5);
  plb_filter(PLB_FILTER_LOW_PASS, cutoff_hz, fixed.rate_hz, fixed.values, fixed.count);
  plb_filter(PLB_FILTER_LOW_PASS, cutoff_hz, moving.rate_hz, moving.values, moving.count);

  double at_s[N_WINDOWS];
  double durations_s[] = {plb_recording_duration_s(reference), plb_recording_duration_s(other)};
  if (method == PLB_SYNC_MARKS) {
    *sync = refine(&fixed, &moving, match_marks(&fixed, &moving, at_s), at_s, 2, MARK_WINDOW_S, 2);
  } else {
    double bin_s = MAX(0.1, MAX(durations_s[0], durations_s[1]) / COARSE_BINS);
    double window_s = MIN(WINDOW_S, MIN(durations_s[0], durations_s[1]) / 4);
    PlbSync coarse = match_envelopes(&fixed, &moving, bin_s, job);
    place_windows(&fixed, &moving, coarse, window_s, at_s);
    *sync = refine(&fixed, &moving, coarse, at_s, N_WINDOWS, window_s, 3 * bin_s);
  }
  if (!plb_job_check(job, error))
    return FALSE;
  if (sync->correlation > MIN_CORRELATION && fabs(sync->ratio - 1) < 1.25 * MAX_DRIFT)
    return TRUE;
  return plb_fail(
      error, PLB_ERROR_DATA,
      method == PLB_SYNC_MARKS
          ? _("%s and %s share no clear nod or tap near both their start and their end.")
          : _("The movements in %s and %s do not match. Were they recorded together?"),
      reference->file, other->file);
}
