#include "detect/faults.h"

#include "formats/plate.h"
#include "stats/describe.h"

#define JOIN_S 1.0
#define STEP_OFF_SHARE 0.7
/* The smallest ranges on sale are 2 g and 125 °/s; a flat top below them is no clipping. */
#define SMALLEST_ACC_RANGE_MS2 (1.95 * PLB_GRAVITY_MS2)
#define SMALLEST_GYR_RANGE_DPS 120.0
enum { CLIPPED_RUN = 3, MAX_FAULTS_OF_A_KIND = 50 };

static void mark_plate(const PlbBlock *block, guint8 *marks) {
  const double *load = block->values[PLB_CHANNEL_FZ];
  double least_n =
      load ? fmax(STEP_OFF_SHARE * plb_stats_median(load, block->count), PLB_PLATE_MIN_LOAD_N) : 0;
  for (gsize i = 0; i < block->count; i++) {
    if (load && load[i] < least_n)
      marks[i] |= 1U << PLB_FAULT_STEP_OFF;
    else if (isnan(block->values[PLB_CHANNEL_COP_AP][i] + block->values[PLB_CHANNEL_COP_ML][i]))
      marks[i] |= 1U << PLB_FAULT_GAP;
  }
}

static void mark_worn_channel(const double *values, gsize count, double smallest_range,
                              guint8 *marks) {
  PlbSummary summary = plb_stats_summary(values, count);
  for (gsize i = 0, run = 0; i < count; i++) {
    gboolean at_limit =
        (values[i] == summary.min || values[i] == summary.max) && fabs(values[i]) >= smallest_range;
    run = at_limit ? run + 1 : 0;
    for (gsize back = 0; run >= CLIPPED_RUN && back < CLIPPED_RUN; back++)
      marks[i - back] |= 1U << PLB_FAULT_CLIPPED;
    marks[i] |= isnan(values[i]) ? 1U << PLB_FAULT_GAP : 0;
  }
}

GArray *plb_detect_faults(PlbSamples *samples, PlbSpan span, GError **error) {
  const PlbSensor *sensor = plb_samples_sensor(samples);
  gsize first = plb_sensor_index(sensor, span.start_s);
  g_auto(PlbBlock) block = {0};
  if (!plb_samples_read(samples, ~PLB_CHANNEL_BIT(PLB_CHANNEL_SHARE), first,
                        plb_sensor_index(sensor, span.end_s), &block, error))
    return NULL;
  g_autofree guint8 *marks = g_new0(guint8, block.count + 1);
  if (sensor->kind == PLB_SENSOR_PLATE)
    mark_plate(&block, marks);
  for (PlbChannel c = PLB_CHANNEL_ACC_X; c <= PLB_CHANNEL_GYR_Z; c++)
    if (block.values[c])
      mark_worn_channel(block.values[c], block.count,
                        c < PLB_CHANNEL_GYR_X ? SMALLEST_ACC_RANGE_MS2 : SMALLEST_GYR_RANGE_DPS,
                        marks);

  GArray *faults = g_array_new(FALSE, FALSE, sizeof(PlbFault));
  for (PlbFaultKind kind = 0; kind < PLB_N_FAULTS; kind++) {
    guint n_found = 0;
    for (gsize i = 0; i < block.count; i++) {
      if (!(marks[i] & 1U << kind))
        continue;
      PlbFault fault = {kind, {(first + i) / sensor->rate_hz, (first + i + 1) / sensor->rate_hz}};
      PlbFault *last = n_found ? &g_array_index(faults, PlbFault, faults->len - 1) : NULL;
      if (last &&
          (fault.span.start_s - last->span.end_s < JOIN_S || n_found == MAX_FAULTS_OF_A_KIND)) {
        last->span.end_s = fault.span.end_s;
      } else {
        g_array_append_val(faults, fault);
        n_found++;
      }
    }
  }
  return faults;
}
