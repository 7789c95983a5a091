#include "signal/series.h"

#include <math.h>

#include "signal/spectrum.h"

void plb_series_clear(PlbSeries *series) {
  g_clear_pointer(&series->values, g_free);
}

PlbSeries plb_series_envelope(const PlbSeries *series, double bin_s) {
  double width = bin_s * series->rate_hz;
  gsize count = MAX(1, (gsize)(series->count / width));
  PlbSeries envelope = {g_new0(double, count), count, 1 / bin_s};
  for (gsize bin = 0; bin < count; bin++) {
    gsize first = MIN((gsize)(bin * width), series->count - 1);
    gsize end = CLAMP((gsize)((bin + 1) * width), first + 1, series->count);
    for (gsize i = first; i < end; i++)
      envelope.values[bin] += fabs(series->values[i]) / (double)(end - first);
  }
  return envelope;
}

PlbSeries plb_series_resample(const PlbSeries *series, double start_s, double rate_hz,
                              gsize count) {
  PlbSeries resampled = {g_new0(double, count), count, rate_hz};
  for (gsize i = 0; i < count; i++) {
    double position = (start_s + i / rate_hz) * series->rate_hz;
    if (!(position >= 0 && position < series->count - 1.0))
      continue;
    const double *before = &series->values[(gsize)position];
    resampled.values[i] = before[0] + (position - floor(position)) * (before[1] - before[0]);
  }
  return resampled;
}

/* Running sums of the values and of their squares, in turn, starting with zeros. */
static double *running_sums(const PlbSeries *series) {
  double *sums = g_new0(double, 2 * (series->count + 1));
  for (gsize i = 0; i < series->count; i++) {
    sums[2 * i + 2] = sums[2 * i] + series->values[i];
    sums[2 * i + 3] = sums[2 * i + 1] + series->values[i] * series->values[i];
  }
  return sums;
}

double plb_series_best_lag(const PlbSeries *fixed, const PlbSeries *moving, gsize min_overlap,
                           double *correlation) {
  gssize before = (gssize)moving->count - 1;
  gssize n_lags = (gssize)fixed->count + before;
  g_autofree double *r =
      plb_spectrum_cross_products(fixed->values, fixed->count, moving->values, moving->count);
  g_autofree double *of_fixed = running_sums(fixed);
  g_autofree double *of_moving = running_sums(moving);
  gssize best = 0;
  for (gssize k = 0; k < n_lags; k++) {
    gssize first = MAX(k - before, 0);
    gssize n = MIN((gssize)fixed->count, k + 1) - first;
    const double *x = of_fixed + 2 * first;
    const double *y = of_moving + 2 * (first - (k - before));
    double sum_x = x[2 * n] - x[0];
    double sum_y = y[2 * n] - y[0];
    double spread =
        (x[2 * n + 1] - x[1] - sum_x * sum_x / n) * (y[2 * n + 1] - y[1] - sum_y * sum_y / n);
    /* Where a series is flat, rounding alone would decide. */
    double least = 1e-12 * of_fixed[2 * fixed->count + 1] * of_moving[2 * moving->count + 1];
    r[k] =
        (gsize)n >= min_overlap && spread > least ? (r[k] - sum_x * sum_y / n) / sqrt(spread) : -1;
    best = r[k] > r[best] ? k : best;
  }
  *correlation = r[best];
  if (best == 0 || best == n_lags - 1 || r[best - 1] == -1 || r[best + 1] == -1)
    return (double)(best - before);
  /* The top of the parabola through the best three. */
  return (double)(best - before) +
         (r[best + 1] - r[best - 1]) / (2 * (2 * r[best] - r[best - 1] - r[best + 1]));
}
