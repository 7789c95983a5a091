#include "stats/correlation.h"
#include "stats/describe.h"
#include "support/support.h"

static void test_pearson(void) {
  PlbCorrelation result =
      plb_stats_pearson((double[]){1, 2, NAN, 3, 4}, (double[]){1, 3, 9, 2, 4}, 5);
  g_assert_cmpuint(result.n, ==, 4);
  assert_near(result.r, 0.8, 1e-12);
  /* With two degrees of freedom, p = 1 − |r|. */
  assert_near(result.p, 0.2, 1e-12);
  assert_near(result.slope, 0.8, 1e-12);
  assert_near(result.intercept, 0.5, 1e-12);
}

static void test_pearson_is_missing_where_undefined(void) {
  g_assert_true(isnan(plb_stats_pearson((double[]){1, 2}, (double[]){1, 3}, 2).r));
  g_assert_true(isnan(plb_stats_pearson((double[]){0.1, 0.1, 0.1}, (double[]){1, 3, 2}, 3).r));
}

static void test_summary_skips_missing(void) {
  double values[] = {NAN, 4, 1, NAN, 3, 2};
  PlbSummary summary = plb_stats_summary(values, 6);
  g_assert_cmpuint(summary.n, ==, 4);
  g_assert_true(summary.min == 1 && summary.max == 4 && summary.mean == 2.5);
  assert_near(summary.sd, sqrt(5 / 3.0), 1e-12);
  g_assert_cmpfloat(plb_stats_median(values, 6), ==, 2.5);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/stats/pearson", test_pearson);
  support_add("/stats/pearson-is-missing-where-undefined", test_pearson_is_missing_where_undefined);
  support_add("/stats/summary-skips-missing", test_summary_skips_missing);
  return g_test_run();
}
