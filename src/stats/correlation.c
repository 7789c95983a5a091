#include "stats/correlation.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "stats/describe.h"

PlbCorrelation plb_stats_pearson(const double *x, const double *y, guint count) {
  PlbCorrelation result = {.r = NAN, .p = NAN, .slope = NAN, .intercept = NAN};
  g_autofree double *u = g_new0(double, count + 1);
  g_autofree double *v = g_new0(double, count + 1);
  for (guint i = 0; i < count; i++) {
    u[result.n] = x[i];
    v[result.n] = y[i];
    result.n += !isnan(x[i]) && !isnan(y[i]);
  }
  PlbSummary of_u = plb_stats_summary(u, result.n);
  PlbSummary of_v = plb_stats_summary(v, result.n);
  if (result.n < 3 || of_u.sd == 0 || of_v.sd == 0)
    return result;

  double products = 0;
  for (guint i = 0; i < result.n; i++)
    products += (u[i] - of_u.mean) * (v[i] - of_v.mean);
  double r = CLAMP(products / ((result.n - 1) * of_u.sd * of_v.sd), -1, 1);
  double freedom = result.n - 2;
  result.r = r;
  result.p = fabs(r) < 1 ? 2 * gsl_cdf_tdist_Q(fabs(r) * sqrt(freedom / (1 - r * r)), freedom) : 0;
  result.slope = r * of_v.sd / of_u.sd;
  result.intercept = of_v.mean - result.slope * of_u.mean;
  return result;
}
