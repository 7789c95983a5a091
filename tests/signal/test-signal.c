#include "signal/filter.h"
#include "signal/geometry.h"
#include "signal/spectrum.h"
#include "support/support.h"

static double gain(PlbFilterKind kind, double cutoff_hz, double frequency_hz) {
  double values[2000];
  for (int i = 0; i < 2000; i++)
    values[i] = cos(2 * G_PI * frequency_hz * (i - 1000) / 100);
  plb_filter(kind, cutoff_hz, 100, values, 2000);
  return values[1000];
}

static void test_filter_has_the_butterworth_response(void) {
  for (int frequency_hz = 2; frequency_hz <= 20; frequency_hz += 2) {
    double wanted = 1 / (1 + pow(tan(G_PI * frequency_hz / 100) / tan(G_PI * 10 / 100), 8));
    assert_near(gain(PLB_FILTER_LOW_PASS, 10, frequency_hz), wanted, 1e-9);
    assert_near(gain(PLB_FILTER_HIGH_PASS, 10, frequency_hz), 1 - wanted, 1e-9);
  }
  g_assert_cmpfloat(gain(PLB_FILTER_LOW_PASS, 50, 40), ==, 1);
}

static void test_spectrum_holds_the_power_at_the_frequency(void) {
  /* More lengths than there are cached plans. */
  for (gsize padded = 1000; padded < 1040; padded++) {
    double values[1000];
    for (int i = 0; i < 1000; i++)
      values[i] = 3 * cos(2 * G_PI * 10 * i / 100) + 0.01 * i;
    g_autofree double *density =
        plb_spectrum_welch(&(PlbWelch){500, 250, padded, PLB_DETREND_LINEAR}, values, 1000, 100);
    double power = 0;
    double moment = 0;
    for (gsize k = 0; k <= padded / 2; k++) {
      power += density[k] * 100 / padded;
      moment += density[k] * 100 / padded * k * 100 / padded;
    }
    assert_near(power, 4.5, 1e-3);
    assert_near(moment / power, 10, 1e-3);
  }
}

static void test_diameter_equals_brute_force(void) {
  PlbRandom random = {2};
  for (int round = 0; round < 300; round++) {
    double x[80];
    double y[80];
    guint count = 2 + plb_random_below(&random, 78);
    double wanted = 0;
    for (guint i = 0; i < count; i++) {
      /* Whole numbers give repeated points, and every third cloud is a line. */
      x[i] = floor(5 * plb_random_normal(&random));
      y[i] = round % 3 ? floor(3 * plb_random_normal(&random)) : 2 * x[i];
      for (guint j = 0; j < i; j++)
        wanted = fmax(wanted, hypot(x[i] - x[j], y[i] - y[j]));
    }
    assert_near(plb_geometry_diameter(x, y, count), wanted, 1e-12);
  }
}

static void test_thinning_keeps_corners_gaps_and_turns(void) {
  double x[] = {0, 1, 2, 3, 3, 3, 3, 3, 4, 5, 6};
  double y[] = {0, 0.9, 0, 0, 50, 100, 20, NAN, 0, 0, 0};
  const double xs[] = {0, 3, 3, 3, 3, 4, 6};
  const double ys[] = {0, 0, 100, 20, NAN, 0, 0};
  g_assert_cmpuint(plb_geometry_thin(x, y, G_N_ELEMENTS(x), 0.1, 1), ==, G_N_ELEMENTS(xs));
  g_assert_cmpmem(x, sizeof xs, xs, sizeof xs);
  g_assert_cmpmem(y, sizeof ys, ys, sizeof ys);
}

/* A chord of a circle of radius 100 lies 1 from it if it spans 2 acos(0.99), or 16.2 degrees. */
static void test_thinning_a_circle(void) {
  double x[181];
  double y[181];
  for (int i = 0; i <= 180; i++) {
    x[i] = 100 * cos(i * G_PI / 90);
    y[i] = 100 * sin(i * G_PI / 90);
  }
  g_assert_cmpuint(plb_geometry_thin(x, y, 181, 1, 1), ==, 24);
  assert_near(atan2(y[1], x[1]), 16 * G_PI / 180, 1e-12);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/signal/filter-has-the-butterworth-response",
              test_filter_has_the_butterworth_response);
  support_add("/signal/spectrum-holds-the-power-at-the-frequency",
              test_spectrum_holds_the_power_at_the_frequency);
  support_add("/signal/diameter-equals-brute-force", test_diameter_equals_brute_force);
  support_add("/signal/thinning-keeps-corners-gaps-and-turns",
              test_thinning_keeps_corners_gaps_and_turns);
  support_add("/signal/thinning-a-circle", test_thinning_a_circle);
  return g_test_run();
}
