#include <zlib.h>

#include "formats/source.h"
#include "formats/text/column-name.h"
#include "support/support.h"

static PlbSource *load_with(const char *text, PlbReadOptions options, GPtrArray *warnings) {
  g_autoptr(GError) error = NULL;
  PlbSource *source = plb_source_load(support_write("in.txt", text), &options, warnings, &error);
  g_assert_no_error(error);
  return source;
}

static PlbSource *load(const char *text) {
  return load_with(text, (PlbReadOptions){0}, NULL);
}

static double sample(const PlbSource *source, PlbChannel channel, gsize index) {
  const PlbBlock *block = &g_array_index(source->samples, PlbBlock, 0);
  g_assert_cmpuint(index, <, block->count);
  return block->values[channel][index];
}

static const PlbSensor *sensor_of(const PlbSource *source) {
  return source->sensors->pdata[0];
}

static void assert_is_the_plain_file(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbSource) source = plb_source_load(path, NULL, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, 100);
  g_assert_cmpuint(sensor_of(source)->n_samples, ==, 2);
  assert_near(sample(source, PLB_CHANNEL_COP_AP, 0), 1.25, 1e-12);
  assert_near(sample(source, PLB_CHANNEL_COP_ML, 1), -4, 1e-12);
}

#define PLAIN "Time[s],COPx[mm],COPy[mm]\n0,1.25,2.5\n0.01,3,-4\n"

static void test_spellings_give_the_same_samples(void) {
  const char *texts[] = {
      PLAIN,
      "Time[s];COPx[mm];COPy[mm]\r\n0;1,25;2,5\r\n0,01;3;-4\r\n",
      "\xef\xbb\xbfTIME (MS)\tCOP_Y (CM)\tCOP_X (CM)\r0\t0.25\t0.125\r10\t-0.4\t0.3",
      "M\xfcller, 1\n\n\"t_s\",cop_ap_mm,cop_ml_mm,\n0,\"1,25\",\"2,5\",\n,,,\n\"0,01\",3,-4,\n",
      "# Time [s]  Ax [m]  Ay [m]\n  0.00  1.25e-3  0.0025\n  0.01  0.003  -4E-3\n",
      "Time,CoPx,CoPy\ns,mm,mm\n0,1.25,2.5\n0.01,3,−4\n",
      "Sample rate: 100 Hz\ncopx_mm|copy_mm\n1.25|2.5\n3|-4\n",
  };
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    assert_is_the_plain_file(support_write("in.txt", texts[i]));
  const char *wide[] = {"UTF-16", "UTF-16BE", "UTF-32"};
  for (guint i = 0; i < G_N_ELEMENTS(wide); i++) {
    gsize size = 0;
    g_autofree char *bytes = g_convert(PLAIN, -1, wide[i], "UTF-8", NULL, &size, NULL);
    assert_is_the_plain_file(support_write_bytes("in.txt", bytes, size));
  }
}

static void assert_refused(const char *path, const char *place, const char *cause) {
  g_autoptr(GError) error = NULL;
  g_assert_null(plb_source_load(path, NULL, NULL, &error));
  assert_contains(error->message, path);
  assert_contains(error->message, place);
  assert_contains(error->message, cause);
}

static void test_headings(void) {
  const struct {
    const char *heading;
    PlbQuantity quantity;
    int axis;
    const char *sensor, *unit;
  } cases[] = {{"gyr_x_dps", PLB_QUANTITY_GYR, 0, "", "dps"},
               {"Gyr_Z [°/s]", PLB_QUANTITY_GYR, 2, "", "°/s"},
               {"GyroY", PLB_QUANTITY_GYR, 1, ""},
               {"acc_z_ms2", PLB_QUANTITY_ACC, 2, "", "ms2"},
               {"Acceleration x (m/s^2)", PLB_QUANTITY_ACC, 0, "", "m/s^2"},
               {"Z-axis Accel (g)", PLB_QUANTITY_ACC, 2, "", "g"},
               {"Fz_L_N", PLB_QUANTITY_FORCE, 2, "l", "n"},
               {"F2z", PLB_QUANTITY_FORCE, 2, "2"},
               {"COP_ML_right[mm]", PLB_QUANTITY_COP, 1, "right", "mm"},
               {"CoP (x)", PLB_QUANTITY_COP, 0, ""},
               {"max"},
               {"mag_x"},
               {"day"},
               {"play"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_auto(PlbColumnName) name = plb_column_name_parse(cases[i].heading);
    g_assert_cmpint(name.quantity, ==, cases[i].quantity);
    g_assert_cmpint(name.axis, ==, cases[i].axis);
    g_assert_cmpstr(name.sensor, ==, cases[i].sensor);
    g_assert_cmpstr(name.unit, ==, cases[i].unit);
  }
}

static void test_faults_name_file_line_and_cause(void) {
  const char *cases[][3] = {
      {"", "line 1:", "empty"},
      {"\x89PNG\r\n\x1a\n\x01\x02", "line 3:", "binary"},
      {"a,b,c\n1,2,3\n", "line 1:", "“a,b,c” names no column"},
      {"1,2,3\n4,5,6\n", "line 1:", "no header"},
      {"time_s,acc_x_g,acc_y_g\n0,1,2\n", "line 1:", "incomplete"},
      {"time_s,COPx,COPy\n0,1,2\n", "line 1:", "“COPx” has no unit"},
      {"time_s,COPx[ft],COPy[ft]\n0,1,2\n", "line 1:", "unit “ft”"},
      {"COPx[mm],COPy[mm]\n1,2\n", "line 1:", "--rate"},
      {"time,COPx[mm],COPy[mm]\n0,1,2\n10,1,2\n", "line 1:", "“time” has no unit"},
      {"Time[s],COPx[mm],COPy[mm]\n", "line 2:", "no samples"},
      {PLAIN "0.02,5", "line 4:", "cut off"},
      {PLAIN "0.02,5\n0.03,1,1\n", "line 4:", "2 fields"},
      {PLAIN "0.02,5,6,7\n", "line 4:", "4 fields"},
      {PLAIN "0.02,five,6\n", "line 4:", "“five” in column “COPx[mm]”"},
      {PLAIN "#DIV/0!,5,6\n", "line 4:", "“#DIV/0!” in column"},
      {PLAIN "0.005,5,6\n", "line 4:", "backwards"},
      {PLAIN "0.02,1,1\n0.03,1,1\n1e9,5,6\n", "line 6:", "jumps"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++)
    assert_refused(support_write("bad.csv", cases[i][0]), cases[i][1], cases[i][2]);
}

static void test_every_cut_is_noticed(void) {
  g_autofree char *text = NULL;
  gsize size = 0;
  g_file_get_contents(support_write_circle("whole.csv", 5, 1), &text, &size, NULL);
  for (gsize cut = size - 2; text[cut - 1] != '\n'; cut--)
    assert_refused(support_write_bytes("cut.csv", text, cut), "line 101:", "cut off");

  gzFile packed = gzopen(support_path("whole.gz"), "wb");
  gzwrite(packed, text, size);
  gzclose(packed);
  g_autoptr(PlbSource) source = plb_source_load(support_path("whole.gz"), NULL, NULL, NULL);
  g_assert_cmpuint(sensor_of(source)->n_samples, ==, 100);
  g_autofree char *bytes = NULL;
  g_file_get_contents(support_path("whole.gz"), &bytes, &size, NULL);
  for (gsize cut = 2; cut < size; cut += 13)
    assert_refused(support_write_bytes("cut.gz", bytes, cut), ", line ", "cut off");
}

/* 20 N of shear, 40 mm above the moments' origin, under a centre of pressure of (30, −10) mm. */
static void test_cop_from_moments_with_depth(void) {
  g_autoptr(PlbSource) source =
      load_with("Fx[N],Fy[N],Fz[N],Mx[Nm],My[Nm]\n20,20,700,-6.2,-21.8\n",
                (PlbReadOptions){.rate_hz = 100, .plate_depth_mm = 40}, NULL);
  assert_near(sample(source, PLB_CHANNEL_COP_AP, 0), 30, 1e-9);
  assert_near(sample(source, PLB_CHANNEL_COP_ML, 0), -10, 1e-9);
}

static void test_two_plates_are_weighted_by_load(void) {
  g_autoptr(PlbSource) source =
      load_with("Fz1[N],COPx1[mm],COPy1[mm],FP2_Fz[N],FP2_COPx[mm],FP2_COPy[mm]\n-600,10,0,-200,30,"
                "8\n-800,10,0,1,,\n",
                (PlbReadOptions){.rate_hz = 100, .plate_offset_mm = {0, 400}}, NULL);
  g_assert_cmpuint(source->sensors->len, ==, 1);
  assert_near(sample(source, PLB_CHANNEL_COP_AP, 0), 15, 1e-9);
  assert_near(sample(source, PLB_CHANNEL_COP_ML, 0), 102, 1e-9);
  assert_near(sample(source, PLB_CHANNEL_SHARE, 0), 75, 1e-9);
  assert_near(sample(source, PLB_CHANNEL_COP_AP, 1), 10, 1e-9);
}

static void test_unloaded_plate_has_no_cop(void) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PlbSource) source = load_with("Fz[N],Mx[Nm],My[Nm]\n0,0,0\n-1.7,0.3,0.2\n700,7,-14\n",
                                          (PlbReadOptions){.rate_hz = 100}, warnings);
  g_assert_true(isnan(sample(source, PLB_CHANNEL_COP_AP, 0)) &&
                isnan(sample(source, PLB_CHANNEL_COP_AP, 1)));
  assert_near(sample(source, PLB_CHANNEL_COP_AP, 2), 20, 1e-9);
  assert_contains(warnings->pdata[0], "unloaded for 0.02 s");
}

static void test_units_and_sensors(void) {
  const char *text = "t_s,ear_acc_x_g,ear_acc_y_g,ear_acc_z_g,back ax,back ay,back az,back gx "
                     "(rad/s),back gy (rad/s),back gz (rad/s)\n"
                     "0,1,0,0,500,0,0,3.14159265358979,0,0\n0.02,1,0,0,0,0,0,0,0,0\n";
  g_autoptr(PlbSource) both = load_with(text, (PlbReadOptions){.units = "mg"}, NULL);
  g_assert_cmpuint(both->sensors->len, ==, 2);
  g_assert_cmpfloat(sample(both, PLB_CHANNEL_ACC_X, 0), ==, 9.80665);
  g_autoptr(PlbSource) back =
      load_with(text, (PlbReadOptions){.units = "mg", .sensor = "Back"}, NULL);
  assert_near(sample(back, PLB_CHANNEL_ACC_X, 0), 9.80665 / 2, 1e-12);
  assert_near(sample(back, PLB_CHANNEL_GYR_X, 0), 180, 1e-9);
  g_autoptr(PlbSource) bare =
      load_with("\n1 2\n3 4\n", (PlbReadOptions){50, "cm", "copx,copy"}, NULL);
  g_assert_cmpfloat(sample(bare, PLB_CHANNEL_COP_ML, 1), ==, 40);
}

static PlbSource *load_ramp(double rate_hz, int decimals, double jitter_s, int gap_from,
                            int gap_to) {
  PlbRandom random = {4};
  g_autoptr(GString) text = g_string_new("time_s,copx_mm,copy_mm\n");
  for (int i = 0; i < 12000; i++) {
    double time_s = i / rate_hz + (i ? plb_random_uniform(&random, -jitter_s, jitter_s) : 0);
    if (i < gap_from || i >= gap_to)
      g_string_append_printf(text, "%.*f,%.9f,%d\n", decimals, time_s, time_s, i);
  }
  return load(text->str);
}

static void test_rounded_times_give_the_true_rate(void) {
  const double rates_hz[] = {600, 102.4, 128, 85.7, 300};
  for (guint i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
    g_autoptr(PlbSource) source = load_ramp(rates_hz[i], rates_hz[i] > 500 ? 4 : 3, 0, 0, 0);
    g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, rates_hz[i]);
    g_assert_cmpfloat(sample(source, PLB_CHANNEL_COP_ML, 11999), ==, 11999);
  }
}

static void test_times_with_too_few_digits_give_the_true_rate(void) {
  const double rates_hz[] = {64, 75, 80, 120, 128, 200, 720, 960, 1024, 1200, 2000};
  for (guint i = 0; i < G_N_ELEMENTS(rates_hz); i++) {
    g_autoptr(PlbSource) source = load_ramp(rates_hz[i], rates_hz[i] > 500 ? 3 : 2, 0, 0, 0);
    g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, rates_hz[i]);
    g_assert_cmpuint(sensor_of(source)->n_samples, ==, 12000);
    g_assert_cmpfloat(sample(source, PLB_CHANNEL_COP_ML, 7777), ==, 7777);
  }
  g_autoptr(PlbSource) source = load_ramp(960, 3, 0, 500, 700);
  g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, 960);
  g_assert_cmpuint(sensor_of(source)->n_missing, ==, 200);
}

static void test_rows_lost_at_random_are_not_taken_for_rounding(void) {
  PlbRandom random = {3};
  g_autoptr(GString) text = g_string_new("t_ms,copx_mm,copy_mm\n");
  guint n_lost = 0;
  for (int i = 0; i < 3000; i++) {
    if (i % 2 && i < 2999 && plb_random_below(&random, 50) == 0)
      n_lost++;
    else
      g_string_append_printf(text, "%d,0,0\n", i);
  }
  g_autoptr(PlbSource) source = load(text->str);
  g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, 1000);
  g_assert_true(n_lost > 16 && sensor_of(source)->n_missing == n_lost);
}

static void test_gaps_stay_gaps(void) {
  g_autoptr(PlbSource) source = load_ramp(100, 2, 0, 500, 700);
  g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, 100);
  g_assert_true(isnan(sample(source, PLB_CHANNEL_COP_ML, 500)) &&
                isnan(sample(source, PLB_CHANNEL_COP_ML, 699)));
  g_assert_cmpfloat(sample(source, PLB_CHANNEL_COP_ML, 700), ==, 700);
}

static void test_irregular_times_are_interpolated(void) {
  g_autoptr(PlbSource) source = load_ramp(40, 9, 0.011, 0, 0);
  g_assert_cmpfloat(sensor_of(source)->rate_hz, ==, 40);
  for (gsize i = 0; i < 11990; i += 97)
    assert_near(sample(source, PLB_CHANNEL_COP_AP, i), i / 40.0, 1e-6);
}

static void test_random_damage_never_crashes(void) {
  PlbRandom random = {5};
  guint n_refused = 0;
  for (int round = 0; round < 1500; round++) {
    char text[] = "rate: 9\nt[s];Fz1[N];Mx1[Nm];My1[Nm];\"ax "
                  "(g)\";ay_g;az_g\n0;700;1,5;2;0;0;1\n0,01;700;1;2;0;0;1\n0,02;7;1;2;0;0;1\n";
    for (guint n = 1 + plb_random_below(&random, 3); n > 0; n--)
      text[plb_random_below(&random, sizeof text - 1)] =
          ";,\n\r\"[( 9e-\xff\xc3\0"[plb_random_below(&random, 14)];
    g_autoptr(GError) error = NULL;
    g_autoptr(PlbSource) source =
        plb_source_load(support_write_bytes("in.txt", text, sizeof text - 1), NULL, NULL, &error);
    g_assert_true(source ? sensor_of(source)->rate_hz > 0
                         : g_utf8_validate(error->message, -1, NULL));
    n_refused += !source;
  }
  g_assert_true(n_refused > 0 && n_refused < 1500);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/delimited/spellings-give-the-same-samples", test_spellings_give_the_same_samples);
  support_add("/delimited/headings", test_headings);
  support_add("/delimited/faults-name-file-line-and-cause", test_faults_name_file_line_and_cause);
  support_add("/delimited/every-cut-is-noticed", test_every_cut_is_noticed);
  support_add("/delimited/cop-from-moments-with-depth", test_cop_from_moments_with_depth);
  support_add("/delimited/two-plates-are-weighted-by-load", test_two_plates_are_weighted_by_load);
  support_add("/delimited/unloaded-plate-has-no-cop", test_unloaded_plate_has_no_cop);
  support_add("/delimited/units-and-sensors", test_units_and_sensors);
  support_add("/delimited/rounded-times-give-the-true-rate", test_rounded_times_give_the_true_rate);
  support_add("/delimited/times-with-too-few-digits-give-the-true-rate",
              test_times_with_too_few_digits_give_the_true_rate);
  support_add("/delimited/rows-lost-at-random-are-not-taken-for-rounding",
              test_rows_lost_at_random_are_not_taken_for_rounding);
  support_add("/delimited/gaps-stay-gaps", test_gaps_stay_gaps);
  support_add("/delimited/irregular-times-are-interpolated", test_irregular_times_are_interpolated);
  support_add("/delimited/random-damage-never-crashes", test_random_damage_never_crashes);
  return g_test_run();
}
