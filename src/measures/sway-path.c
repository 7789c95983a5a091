#include "measures/sway-path.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "formats/plate.h"
#include "signal/filter.h"
#include "signal/geometry.h"
#include "signal/orientation.h"
#include "signal/smooth.h"

static const PlbSignal signals[PLB_N_SENSOR_KINDS] = {
    [PLB_SENSOR_PLATE] = {"cop", "mm", .lowpass_hz = 10, .trim_s = 0},
    [PLB_SENSOR_IMU] = {"acc", "m/s²", .lowpass_hz = 3.5, .trim_s = 2},
};

const PlbSignal *plb_signal_of(PlbSensorKind kind) {
  return &signals[kind];
}

gboolean plb_signal_find(const char *name, PlbSensorKind *kind) {
  for (*kind = 0; *kind < PLB_N_SENSOR_KINDS; (*kind)++)
    if (g_ascii_strcasecmp(signals[*kind].name, name) == 0)
      return TRUE;
  return FALSE;
}

/* Narrows [first, end) to where every channel starts and ends with a value. */
static void find_present(const PlbBlock *samples, PlbChannels channels, gsize *first, gsize *end) {
  for (gsize before = G_MAXSIZE; before != *end - *first;) {
    before = *end - *first;
    for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
      while (plb_channels_have(channels, c) && *first < *end && isnan(samples->values[c][*first]))
        (*first)++;
      while (plb_channels_have(channels, c) && *first < *end && isnan(samples->values[c][*end - 1]))
        (*end)--;
    }
  }
}

/* The first and last value are present. `start_s` places a gap in the message. */
static gboolean bridge_gaps(double *values, gsize count, double rate_hz, double start_s,
                            GError **error) {
  plb_bridge_gaps(values, count, (gsize)(PLB_SWAY_MAX_GAP_S * rate_hz));
  gsize first = 0;
  while (first < count && !isnan(values[first]))
    first++;
  gsize end = first;
  while (end < count && isnan(values[end]))
    end++;
  return first == end ||
         plb_fail(error, PLB_ERROR_DATA,
                  _("the signal is missing for %.2f s, starting %.2f s into the span"),
                  (double)(end - first) / rate_hz, start_s + first / rate_hz);
}

static void centre(double *values, gsize count) {
  /* Measured from the first value, a flat signal becomes exactly 0. */
  double origin = values[0];
  double sum = 0;
  for (gsize i = 0; i < count; i++)
    sum += values[i] -= origin;
  for (gsize i = 0; i < count; i++)
    values[i] -= sum / count;
}

static gboolean fill_level(PlbSwayPath *path, const PlbBlock *whole, gsize trim, const char *axis,
                           GError **error) {
  double gravity[3];
  plb_orientation_gravity(&whole->values[PLB_CHANNEL_ACC_X], whole->count, path->rate_hz, gravity);
  double size_ms2 = hypot(gravity[0], hypot(gravity[1], gravity[2]));
  if (size_ms2 < PLB_GRAVITY_MS2 / 2 || size_ms2 > PLB_GRAVITY_MS2 * 2)
    return plb_fail(error, PLB_ERROR_DATA,
                    _("“up” cannot be found, because the steady acceleration is %.2f m/s², not "
                      "gravity; gravity was removed, or the unit is wrong"),
                    size_ms2);
  PlbBlock kept = plb_block_slice(whole, trim, path->count);
  double forward[3];
  path->lacks_forward = !plb_orientation_level(
      &kept.values[PLB_CHANNEL_ACC_X], kept.count, gravity,
      axis && plb_axis_parse(axis, forward) ? forward : NULL, path->x, path->y);
  return TRUE;
}

PlbSwayPath *plb_sway_path_new(const PlbSensor *sensor, const PlbBlock *samples,
                               PlbSwayOptions options, GError **error) {
  const PlbSignal *signal = &signals[sensor->kind];
  PlbChannels channels = plb_sensor_kind_info(sensor->kind)->required;
  double rate_hz = sensor->rate_hz;
  gsize first = 0;
  gsize end = samples->count;
  find_present(samples, channels, &first, &end);
  if (first == end && samples->count > 0) {
    plb_fail(error, PLB_ERROR_DATA, _("the signal is missing throughout, or the plate unloaded"));
    return NULL;
  }
  double trim = round((options.trim_s < 0 ? signal->trim_s : options.trim_s) * rate_hz);
  double needed = 2 * trim + PLB_FILTER_MIN_SAMPLES;
  if ((double)(end - first) < needed) {
    plb_fail(error, PLB_ERROR_DATA, _("%.2f s is too short to measure; at least %.2f s is needed"),
             (double)(end - first) / rate_hz, needed / rate_hz);
    return NULL;
  }

  g_auto(PlbBlock) whole = plb_block_new(channels, end - first);
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
    if (!whole.values[c])
      continue;
    memcpy(whole.values[c], samples->values[c] + first, whole.count * sizeof(double));
    if (!bridge_gaps(whole.values[c], whole.count, rate_hz, first / rate_hz, error))
      return NULL;
  }

  gsize count = whole.count - 2 * (gsize)trim;
  g_autoptr(PlbSwayPath) path = g_new(PlbSwayPath, 1);
  *path = (PlbSwayPath){
      sensor->kind,         rate_hz, (first + trim) / rate_hz, count, g_new0(double, count),
      g_new0(double, count)};
  double *axes[] = {path->x, path->y};
  if (sensor->kind == PLB_SENSOR_IMU &&
      !fill_level(path, &whole, (gsize)trim, options.forward, error))
    return NULL;
  for (int axis = 0; axis < 2; axis++) {
    const double *cop = whole.values[PLB_CHANNEL_COP_AP + axis];
    if (cop)
      memcpy(axes[axis], cop + (gsize)trim, count * sizeof(double));
    centre(axes[axis], count);
    plb_filter(PLB_FILTER_LOW_PASS,
               options.lowpass_hz < 0 ? signal->lowpass_hz : options.lowpass_hz, rate_hz,
               axes[axis], count);
    centre(axes[axis], count);
  }
  if (path->lacks_forward)
    plb_geometry_turn_to_main_axis(path->x, path->y, count);
  return g_steal_pointer(&path);
}

void plb_sway_path_free(PlbSwayPath *path) {
  g_free(path->x);
  g_free(path->y);
  g_free(path);
}
