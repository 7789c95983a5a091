#include "detect/quiet.h"

#include <gsl/gsl_statistics_float.h>

#define BIN_S 0.1
/* Movement is judged over this many bins to each side. */
enum { REACH = 2, BINS_PER_READ = 4096 };
/* Limits of the spread within those 0.5 s. The hardest stances stay well below, and steps above. */
#define MAX_VERTICAL_G 0.025
#define MAX_COP_MM 30.0
#define MAX_ACC_MS2 1.2
/* Of the heaviest steady load: less is sitting with the feet on the plate. */
#define MIN_LOAD_SHARE 0.7
/* A shorter disturbance is a wobble within a trial. */
#define WOBBLE_S 1.0

/* Means over one bin. `vertical` is the load, or the norm of the acceleration. */
typedef struct {
  float vertical;
  float axes[3];
} Bin;

static Bin average(const PlbBlock *block, PlbSensorKind kind, gsize first, gsize end) {
  PlbChannel channel = kind == PLB_SENSOR_PLATE ? PLB_CHANNEL_COP_AP : PLB_CHANNEL_ACC_X;
  double sums[3] = {0};
  double load = 0;
  for (gsize i = first; i < end; i++) {
    for (int axis = 0; axis < (kind == PLB_SENSOR_PLATE ? 2 : 3); axis++)
      sums[axis] += block->values[channel + axis][i];
    load += block->values[PLB_CHANNEL_FZ] ? block->values[PLB_CHANNEL_FZ][i] : 1;
  }
  double n = (double)(end - first);
  double vertical = kind == PLB_SENSOR_PLATE ? load : hypot(sums[0], hypot(sums[1], sums[2]));
  return (Bin){vertical / n, {sums[0] / n, sums[1] / n, sums[2] / n}};
}

static GArray *read_bins(PlbSamples *samples, gsize first, gsize end, gsize width, PlbJob *job,
                         GError **error) {
  const PlbSensor *sensor = plb_samples_sensor(samples);
  PlbChannels channels =
      plb_sensor_kind_info(sensor->kind)->required | PLB_CHANNEL_BIT(PLB_CHANNEL_FZ);
  g_autoptr(GArray) bins = g_array_new(FALSE, FALSE, sizeof(Bin));
  for (; first < end; first += width * BINS_PER_READ) {
    g_auto(PlbBlock) block = {0};
    if (!plb_job_check(job, error) ||
        !plb_samples_read(samples, channels, first, MIN(first + width * BINS_PER_READ, end), &block,
                          error))
      return NULL;
    for (gsize at = 0; at < block.count; at += width) {
      Bin bin = average(&block, sensor->kind, at, MIN(at + width, block.count));
      g_array_append_val(bins, bin);
    }
  }
  return g_steal_pointer(&bins);
}

/* Body weight on a plate: the load that a tenth of the loaded time exceeds. */
static double heavy_load(const GArray *bins) {
  g_autofree float *loads = g_new(float, bins->len + 1);
  gsize count = 0;
  for (guint i = 0; i < bins->len; i++)
    if (!isnan(g_array_index(bins, Bin, i).axes[0] + g_array_index(bins, Bin, i).vertical))
      loads[count++] = g_array_index(bins, Bin, i).vertical;
  return count ? gsl_stats_float_select(loads, 1, count, count * 9 / 10) : NAN;
}

/* Any missing value makes a comparison false, and so the bin not quiet. */
static gboolean is_quiet(const GArray *bins, guint index, PlbSensorKind kind, double weight) {
  guint first = MAX(index, REACH) - REACH;
  guint count = MIN(index + REACH + 1, bins->len) - first;
  const Bin *around = &g_array_index(bins, Bin, first);
  gsize stride = sizeof(Bin) / sizeof(float);
  double variance = 0;
  for (int axis = 0; axis < 3; axis++)
    variance += gsl_stats_float_variance(&around->axes[axis], stride, count);
  return sqrt(variance) < (kind == PLB_SENSOR_PLATE ? MAX_COP_MM : MAX_ACC_MS2) &&
         gsl_stats_float_sd(&around->vertical, stride, count) < MAX_VERTICAL_G * weight &&
         (kind != PLB_SENSOR_PLATE ||
          g_array_index(bins, Bin, index).vertical > MIN_LOAD_SHARE * weight);
}

GArray *plb_detect_quiet(PlbSamples *samples, PlbSpan span, double shortest_s, PlbJob *job,
                         GError **error) {
  const PlbSensor *sensor = plb_samples_sensor(samples);
  gsize width = MAX(1, lround(BIN_S * sensor->rate_hz));
  gsize first = plb_sensor_index(sensor, span.start_s) / width * width;
  gsize end = plb_sensor_index(sensor, span.end_s);
  g_autoptr(GArray) bins = read_bins(samples, first, end, width, job, error);
  if (!bins)
    return NULL;
  double weight = sensor->kind == PLB_SENSOR_PLATE ? heavy_load(bins) : PLB_GRAVITY_MS2;
  GArray *stretches = g_array_new(FALSE, FALSE, sizeof(PlbSpan));
  for (guint from = 0, to = 0; from < bins->len; from = to + 1) {
    for (to = from; to < bins->len && is_quiet(bins, to, sensor->kind, weight);)
      to++;
    PlbSpan found = {(first + from * width) / sensor->rate_hz,
                     MIN(first + to * width, end) / sensor->rate_hz};
    /* Moments of calm within a movement neither count nor join stretches. */
    if (plb_span_length_s(found) < WOBBLE_S)
      continue;
    PlbSpan *last = stretches->len ? &g_array_index(stretches, PlbSpan, stretches->len - 1) : NULL;
    if (last && found.start_s - last->end_s < WOBBLE_S)
      last->end_s = found.end_s;
    else
      g_array_append_val(stretches, found);
  }
  for (guint i = stretches->len; i-- > 0;)
    if (plb_span_length_s(g_array_index(stretches, PlbSpan, i)) < shortest_s)
      g_array_remove_index(stretches, i);
  return stretches;
}
