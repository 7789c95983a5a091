/* Evenly sampled values, and sliding one series along another. */
#pragma once

#include <glib.h>

typedef struct {
  double *values;
  gsize count;
  double rate_hz;
} PlbSeries;

void plb_series_clear(PlbSeries *series);

/* The mean size of the values in bins of `bin_s`. */
PlbSeries plb_series_envelope(const PlbSeries *series, double bin_s);
/* `count` values from `start_s` on, by linear interpolation; 0 outside the series. */
PlbSeries plb_series_resample(const PlbSeries *series, double start_s, double rate_hz, gsize count);

/* The index of `fixed`, to a fraction of a sample, at which `moving` starts when Pearson's r of
 * their overlap is greatest. Overlaps shorter than `min_overlap` are not tried. */
double plb_series_best_lag(const PlbSeries *fixed, const PlbSeries *moving, gsize min_overlap,
                           double *correlation);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbSeries, plb_series_clear)
