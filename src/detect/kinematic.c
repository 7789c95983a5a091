/* Plumbline's own method. Every lift of the sensor is a candidate, and each rule below takes some
 * of its confidence away. No stillness is needed before or after. */
#include <glib/gi18n.h>

#include "detect/cues.h"
#include "signal/smooth.h"

#define MOVING_MS 0.04
#define MIN_PEAK_MS 0.12
#define MIN_LIFT_M 0.1
#define MAX_LIFT_S 8.0
/* A lift begins and ends at this share of its peak velocity. */
#define EDGE_SHARE 0.1

enum {
  MIN_HEIGHT,
  MAX_HEIGHT,
  MIN_LEAN,
  MIN_SIT_LEAN,
  MAX_TILT,
  MAX_UNREST,
  MAX_DIP,
  MIN_SURGE,
  N
};

static const PlbParameter parameters[N] = {
    [MIN_HEIGHT] = {"min_height_m", 0.16, 0.1, 0.4, 0.02},
    [MAX_HEIGHT] = {"max_height_m", 0.85, 0.5, 1.1, 0.05},
    [MIN_LEAN] = {"min_lean_deg", 19, -20, 31, 3},
    [MIN_SIT_LEAN] = {"min_sit_lean_deg", 17, -20, 31, 3},
    [MAX_TILT] = {"max_tilt_deg", 70, 40, 100, 5},
    [MAX_UNREST] = {"max_unrest_ms2", 0.8, 0.3, 2, 0.1},
    [MAX_DIP] = {"max_dip_m", 0.6, 0.2, 0.9, 0.05},
    [MIN_SURGE] = {"min_surge_ms", -0.5, -0.5, 0.6, 0.1},
};

static double either(double a, double b) {
  return 1 - (1 - a) * (1 - b);
}

/* Leaving a seat takes a lean first; leaving a squat, a bend or a stair does not. Other signs of a
 * chair count as a few degrees more or less. */
static double telling_lean_deg(const double *cue) {
  gboolean has_gyroscope = !isnan(cue[PLB_CUE_SURGE]);
  /* A quick rise trades lean for momentum. An accelerometer alone takes the push forward for a
   * lean backward, and so sees less still. */
  double haste = cue[PLB_CUE_VELOCITY] - (has_gyroscope ? 0.7 : 0.5);
  return cue[PLB_CUE_LEAN] + (has_gyroscope ? CLAMP(15 * haste, 0, 10) : CLAMP(22 * haste, 0, 18)) +
         (has_gyroscope ? CLAMP(20 * (cue[PLB_CUE_SURGE] - 0.25), -2, 2) : 0) +
         5 * plb_above(0.04, cue[PLB_CUE_UNREST], 0.005) -
         CLAMP(20 * (cue[PLB_CUE_ROUGHNESS] - 1.15), 0, 8);
}

/* A descent just before makes this a pick-up, or the rebound of sitting down, unless it is as deep
 * as a chair and as the lift. Otherwise the person must have been at rest, and not walking. */
static double starts_seated(const double *cue, const double *limits) {
  double height_m = cue[PLB_CUE_HEIGHT];
  double drop_m = cue[PLB_CUE_DROP];
  double after_descent = plb_above(drop_m, 0.7 * height_m, 0.03);
  double is_likely = either(plb_above(cue[PLB_CUE_EARLIER], 0.6 * height_m, 0.03),
                            plb_above(fmax(cue[PLB_CUE_SURGE], 0), 0.75, 0.05));
  double deepest_m = limits[MAX_DIP] + 0.15 * is_likely;
  return after_descent * plb_above(deepest_m, fmax(height_m, drop_m), 0.03) *
             plb_above(height_m, 0.6 * drop_m, 0.02) +
         (1 - after_descent) *
             plb_above(limits[MAX_UNREST] + 2 * drop_m, cue[PLB_CUE_UNREST], 0.12);
}

/* A head that is held level shows no lean, but is still carried forward before the lift. */
static double surges(const double *cue, const double *limits) {
  if (isnan(cue[PLB_CUE_SURGE]))
    return 1;
  /* The end of a descent brings some speed of its own. Out of a pause, only the speed before the
   * lift counts, since a squat's comes with it. */
  double after_descent = plb_above(cue[PLB_CUE_DROP], 0.7 * cue[PLB_CUE_HEIGHT], 0.03);
  double after_pause = (1 - after_descent) * plb_above(0.2, cue[PLB_CUE_UNREST], 0.03);
  double speed_ms = after_pause * cue[PLB_CUE_LEAD] + (1 - after_pause) * cue[PLB_CUE_SURGE];
  return plb_above(speed_ms + cue[PLB_CUE_LEAN] / 100, limits[MIN_SURGE] + 0.2 * after_descent,
                   0.03);
}

static double confidence(const PlbTransfer *transfer, const double *limits) {
  const double *cue = transfer->cues;
  double height_m = cue[PLB_CUE_HEIGHT];
  double lean_deg = telling_lean_deg(cue);
  const double rules[] = {
      plb_above(height_m, limits[MIN_HEIGHT], 0.02),
      plb_above(limits[MAX_HEIGHT], height_m, 0.05),
      plb_above(lean_deg, limits[transfer->is_rise ? MIN_LEAN : MIN_SIT_LEAN], 2.5),
      surges(cue, limits),
      starts_seated(cue, limits),
      /* Getting up from lying, or from a deep bend, ends in another posture. */
      plb_above(limits[MAX_TILT], cue[PLB_CUE_TILT], 5),
      /* A jump ends in free fall. */
      plb_above(7, cue[PLB_CUE_FALL], 0.6),
      /* On stairs the climb goes on. */
      either(plb_above(0.5 * height_m, cue[PLB_CUE_STRIDE], 0.02), plb_above(lean_deg, 28, 2.5)),
      /* A small lift counts only if it comes out of stillness. */
      either(plb_above(0.25, cue[PLB_CUE_UNREST], 0.05),
             plb_above(height_m, limits[MIN_HEIGHT] + 0.05, 0.02)),
  };
  double product = 1;
  for (guint i = 0; i < G_N_ELEMENTS(rules); i++)
    product *= rules[i];
  return product;
}

/* Where the velocity passes `level` between sample `inside` and its neighbour `outside`. */
static double crossing(const double *velocity, gsize inside, gsize outside, double level) {
  double share = (velocity[inside] - level) / (velocity[inside] - velocity[outside]);
  return inside + CLAMP(share, 0, 1) * ((double)outside - inside);
}

static void consider(PlbScan *scan, const PlbStretch *stretch, gboolean is_rise,
                     const double *velocity, gsize first, gsize last) {
  const PlbMotion *motion = plb_scan_motion(scan, stretch, is_rise);
  gsize peak = first;
  for (gsize i = first; i <= last; i++)
    peak = velocity[i] > velocity[peak] ? i : peak;
  double level = fmax(MOVING_MS, EDGE_SHARE * velocity[peak]);
  while (velocity[first] < level)
    first++;
  while (velocity[last] < level)
    last--;
  /* A lift that the signal's end cuts off cannot be judged. */
  if (velocity[peak] < MIN_PEAK_MS || first == 0 || last + 1 == motion->count ||
      motion->height_m[last] - motion->height_m[first] < MIN_LIFT_M ||
      last - first > MAX_LIFT_S * motion->rate_hz || !plb_scan_owns(stretch, is_rise, peak))
    return;
  PlbTransfer transfer = {is_rise};
  plb_cues_measure(motion, first, last, transfer.cues);
  for (guint s = 0; s < scan->n_settings; s++) {
    transfer.confidence = confidence(&transfer, scan->settings[s].values);
    plb_scan_add(scan, stretch, s, transfer, crossing(velocity, first, first - 1, level),
                 crossing(velocity, last, last + 1, level));
  }
}

static void search(PlbScan *scan, const PlbStretch *stretch) {
  for (int is_rise = 1; is_rise >= 0; is_rise--) {
    const PlbMotion *motion = plb_scan_motion(scan, stretch, is_rise);
    g_autofree double *velocity =
        plb_smoothed(motion->velocity_ms, motion->count, 0.08 * motion->rate_hz);
    for (gsize first = 0, end = 0; first < motion->count; first = end + 1) {
      for (end = first; end < motion->count && velocity[end] > MOVING_MS;)
        end++;
      if (end > first)
        consider(scan, stretch, is_rise, velocity, first, end - 1);
    }
  }
}

const PlbMethod plb_method_kinematic = {
    "kinematic", N_("Plumbline’s detector"), parameters, N, 25, 20, search};
