#include "stats/describe.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

PlbSummary plb_stats_summary(const double *values, gsize count) {
  PlbSummary summary = {.mean = NAN, .sd = NAN, .min = NAN, .max = NAN};
  double sum = 0;
  for (gsize i = 0; i < count; i++) {
    if (isnan(values[i]))
      continue;
    summary.n++;
    sum += values[i];
    summary.min = summary.min < values[i] ? summary.min : values[i];
    summary.max = summary.max > values[i] ? summary.max : values[i];
  }
  if (summary.n == 0)
    return summary;
  /* Rounding must not give a constant a spread. */
  summary.mean = summary.min == summary.max ? summary.min : sum / summary.n;
  double squares = 0;
  for (gsize i = 0; i < count; i++)
    if (!isnan(values[i]))
      squares += (values[i] - summary.mean) * (values[i] - summary.mean);
  if (summary.n > 1)
    summary.sd = sqrt(squares / (summary.n - 1));
  return summary;
}

double plb_stats_median(const double *values, gsize count) {
  g_autofree double *present = g_new(double, count + 1);
  gsize n = 0;
  for (gsize i = 0; i < count; i++)
    if (!isnan(values[i]))
      present[n++] = values[i];
  return n ? gsl_stats_median(present, 1, n) : NAN;
}

static int compare_by_value(gconstpointer a, gconstpointer b, gpointer data) {
  const double *values = data;
  guint i = *(const guint *)a;
  guint j = *(const guint *)b;
  if (values[i] != values[j])
    return values[i] < values[j] ? -1 : 1;
  return (i > j) - (i < j);
}

guint *plb_stats_order(const double *values, guint count) {
  guint *order = g_new(guint, count + 1);
  for (guint i = 0; i < count; i++)
    order[i] = i;
  g_qsort_with_data(order, (int)count, sizeof *order, compare_by_value, (gpointer)values);
  return order;
}
