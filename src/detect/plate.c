/* Transfers from a plate's vertical force. With the chair beside the plate, the load climbs from
 * that of the legs to the whole weight; someone who steps on starts from nothing instead. With the
 * chair on the plate, the force gives the body's acceleration, and so its height. */
#include <glib/gi18n.h>
#include <gsl/gsl_statistics_double.h>

#include "detect/cues.h"
#include "signal/smooth.h"

#define MIN_WEIGHT_N 150.0
/* As shares of the weight. */
#define EMPTY 0.04
#define SEATED 0.42
#define STANDING 0.8

typedef struct {
  PlbScan *scan;
  const PlbStretch *stretch;
  gboolean is_rise;
  gssize count;
  double rate_hz;
  const double *load; /* as a share of the weight */
} Search;

static void add(const Search *search, double confidence, gssize first, gssize last) {
  PlbTransfer transfer = {search->is_rise, .confidence = confidence};
  for (PlbCue cue = 0; cue < PLB_N_CUES; cue++)
    transfer.cues[cue] = NAN;
  for (guint s = 0; s < search->scan->n_settings; s++)
    if (plb_scan_owns(search->stretch, search->is_rise, (first + last) / 2))
      plb_scan_add(search->scan, search->stretch, s, transfer, first, last);
}

/* After the push comes a dip, as the body slows down; the rise ends when that is over. */
static gssize find_end(const Search *search, gssize standing) {
  const double *load = search->load;
  gssize limit = MIN(standing + (gssize)(2 * search->rate_hz), search->count - 1);
  gssize i = standing;
  while (i < limit && (load[i + 1] >= load[i] || load[i] > 0.98))
    i++;
  gssize pushed = i;
  while (i < limit && load[i + 1] < load[i] && load[i] > SEATED)
    i++;
  if (i == limit || load[i] <= SEATED) {
    for (i = standing; i < pushed && load[i] < 0.98;)
      i++;
    return i;
  }
  while (i < limit && load[i] < 0.98 && load[i + 1] > load[i])
    i++;
  return i;
}

/* The load was low from `low` to `leaving`, and has reached the weight at `standing`. */
static void consider_loading(const Search *search, gssize low, gssize leaving, gssize standing) {
  const double *load = search->load;
  gssize from = MAX(low, leaving - (gssize)(2 * search->rate_hz));
  gssize n = leaving - from + 1;
  g_autofree double *before = g_memdup2(load + from, n * sizeof(double));
  double seated = gsl_stats_median(before, 1, n);
  gssize first = leaving;
  while (first > from && load[first] > seated + 0.02)
    first--;
  /* A passing foot, or the landing of a jump, leaves no time on a seat. */
  double confidence = plb_above(seated, 1.5 * EMPTY, 0.01) *
                      plb_above(n / search->rate_hz, 0.25, 0.04) * plb_above(0.38, seated, 0.02) *
                      plb_above(3, (standing - leaving) / search->rate_hz, 0.4);
  /* The first step onto the plate also passes through these loads, but comes from nothing. */
  gssize n_empty = 0;
  for (gssize i = from; i < leaving; i++)
    n_empty += load[i] < EMPTY;
  if (3 * n_empty < n)
    add(search, confidence, first, find_end(search, standing));
}

static void search_beside(const Search *search) {
  gssize low = -1;
  gssize leaving = -1;
  for (gssize i = 0; i < search->count; i++) {
    if (search->load[i] < SEATED) {
      low = low < 0 ? i : low;
      leaving = i;
    } else if (search->load[i] > STANDING && low >= 0) {
      consider_loading(search, low, leaving, i);
      low = -1;
    }
  }
}

/* A squat looks the same, which the confidence allows for. */
static void search_lifts(const Search *search, gssize first, gssize end) {
  g_autofree double *vertical = g_new(double, end - first);
  for (gssize i = first; i < end; i++)
    vertical[i - first] = (search->load[i] - 1) * PLB_GRAVITY_MS2;
  g_auto(PlbMotion) motion = plb_motion_new_vertical(vertical, end - first, search->rate_hz);
  gsize margin = (gsize)(0.5 * search->rate_hz);
  for (gsize from = 0, to = 0; from < motion.count; from = to + 1) {
    for (to = from; to < motion.count && motion.velocity_ms[to] > 0.04;)
      to++;
    if (to == from || from < margin || to + margin > motion.count)
      continue;
    double height_m = motion.height_m[to] - motion.height_m[from];
    if (height_m > 0.1)
      add(search, 0.8 * plb_above(height_m, 0.17, 0.02) * plb_above(0.6, height_m, 0.04),
          first + from, first + to);
  }
}

/* Searches where the plate bears the whole body for at least 3 s, less a second at each end. */
static void search_upon(const Search *search) {
  g_autofree double *steady = plb_smoothed(search->load, search->count, 0.6 * search->rate_hz);
  gssize second = (gssize)search->rate_hz;
  for (gssize first = 0, end = 0; first < search->count; first = end + 1) {
    for (end = first; end < search->count && steady[end] > STANDING && search->load[end] > 0.15;)
      end++;
    gssize from = first > 0 ? first + second : 0;
    gssize to = end < search->count ? end - second : end;
    if (to - from >= 3 * second)
      search_lifts(search, from, to);
  }
}

static void search(PlbScan *scan, const PlbStretch *stretch) {
  gssize count = stretch->samples.count;
  const double *force_n = stretch->samples.values[PLB_CHANNEL_FZ];
  g_autofree double *load = plb_smoothed(force_n, count, 0.03 * stretch->rate_hz);
  /* The weight is the median of the loads that come near the greatest lasting one. */
  g_autofree double *heavy = plb_smoothed(force_n, count, 0.4 * stretch->rate_hz);
  double most_n = gsl_stats_max(heavy, 1, count);
  if (most_n < MIN_WEIGHT_N)
    return;
  gsize n_heavy = 0;
  for (gssize i = 0; i < count; i++)
    if (load[i] > 0.7 * most_n)
      heavy[n_heavy++] = load[i];
  double weight_n = n_heavy ? gsl_stats_median(heavy, 1, n_heavy) : most_n;
  for (gssize i = 0; i < count; i++)
    load[i] /= weight_n;
  for (int is_rise = 1; is_rise >= 0; is_rise--) {
    Search forward = {scan, stretch, is_rise, count, stretch->rate_hz, load};
    search_beside(&forward);
    search_upon(&forward);
    plb_reverse(load, count);
  }
}

const PlbMethod plb_method_plate = {"plate", N_("Vertical force"), NULL, 0, 50, 20, search};
