/* The measures of a transfer, and the timed tests, on a simulated body. */
#include "detect/body.h"
#include "detect/scan.h"
#include "measures/scores.h"
#include "study/detection/chair-tests.h"
#include "study/detection/transfers.h"

/* A minimum-jerk move of height h and duration T peaks at 15/8 h/T and ±10/√3 h/T². */
static void test_measures_are_those_of_the_movement(void) {
  Body body = {.now_s = 8};
  rise(&body, 2);
  rest(&body, 8);
  const double rates_hz[] = {50, 102.4, 200};
  for (guint r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
    Wearing wearing = {0, rates_hz[r], .seed = r};
    PlbSensor sensor = worn_sensor(&body, wearing);
    g_auto(PlbBlock) samples = wear(&body, wearing);
    PlbTransferMeasures measures;
    g_assert_true(plb_transfer_measure(&sensor, &samples, body.rises[0], &measures, NULL));
    const double *values = measures.values;
    double peak_ms2 = 10 / sqrt(3) * SEAT_DROP_M / (1.4 * 1.4);
    assert_near(values[PLB_TRANSFER_DURATION], 2, 1e-9);
    assert_near(values[PLB_TRANSFER_DISPLACEMENT], SEAT_DROP_M, 0.03);
    assert_near(values[PLB_TRANSFER_VELOCITY], 1.875 * SEAT_DROP_M / 1.4, 0.03);
    assert_near(values[PLB_TRANSFER_ACC_MAX], peak_ms2, 0.08);
    assert_near(values[PLB_TRANSFER_ACC_MIN], -peak_ms2, 0.08);
    assert_near(values[PLB_TRANSFER_PITCH], LEAN_DEG, 2);
    assert_near(values[PLB_TRANSFER_POWER], 5.07, 0.3);
    assert_near(values[PLB_TRANSFER_MEAN_POWER], PLB_GRAVITY_MS2 * SEAT_DROP_M / 2, 0.15);

    g_autoptr(GError) error = NULL;
    for (gsize i = 0; i < (gsize)rates_hz[r]; i++)
      samples.values[PLB_CHANNEL_ACC_X][(gsize)(8.5 * rates_hz[r]) + i] = NAN;
    g_assert_false(plb_transfer_measure(&sensor, &samples, body.rises[0], &measures, &error));
    assert_contains(error->message, "gap");
  }
}

/* The example that comes with the authors' code: exp(−5 t²) from −1 to 1 s at 100 Hz. */
static void test_sparc_is_the_published_one(void) {
  double values[200];
  for (int i = 0; i < 200; i++)
    values[i] = exp(-5 * pow(i / 100.0 - 1, 2));
  assert_near(plb_sparc(values, 200, 100), -1.41403, 1e-5);
}

static PlbTable *score(const Body *body, const char *task, gboolean lacks_gyroscope) {
  static guint n_projects;
  g_autofree char *name = g_strdup_printf("%u.plumbline", n_projects++);
  g_autoptr(PlbProject) project = plb_project_create(support_path(name), TRUE, NULL);
  const PlbRecording *recording =
      add_worn(project, body, (Wearing){0.1, 50, lacks_gyroscope}, "P1", "lower-back");
  PlbLabel label = {
      .recording = recording->id, .kind = task, .lane = "task", .start_s = 1, .end_s = body->now_s};
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, NULL, &label);
  support_apply(project, edit);
  return plb_chair_tests_measure(plb_project_content(project), NULL, NULL, NULL, NULL);
}

static Body repeats(guint count) {
  Body body = {.now_s = 4};
  for (guint i = 0; i < count; i++) {
    rise(&body, 1.3);
    sit(&body, 1.4);
  }
  rest(&body, 4);
  return body;
}

static void test_five_rises_and_thirty_seconds(void) {
  Body body = repeats(5);
  g_autoptr(PlbTable) five = score(&body, PLB_TASK_FIVE_RISES, FALSE);
  assert_near(plb_table_number(five, 0, PLB_CHAIR_TIME), 4 * 2.7 + 1.3, 0.25);
  g_assert_cmpstr(plb_table_text(five, 0, PLB_CHAIR_SOURCE), ==, "detector");
  g_autoptr(PlbTable) brief = score(&body, PLB_TASK_CHAIR_STAND, FALSE);
  g_assert_true(isnan(plb_table_number(brief, 0, PLB_CHAIR_RISES)));

  /* The twelfth rise is less than half done at 30 s. */
  body = repeats(14);
  g_autoptr(PlbTable) count = score(&body, PLB_TASK_CHAIR_STAND, FALSE);
  g_assert_cmpfloat(plb_table_number(count, 0, PLB_CHAIR_RISES), ==, 11);
  g_autoptr(PlbTable) many = score(&body, PLB_TASK_FIVE_RISES, FALSE);
  g_assert_true(isnan(plb_table_number(many, 0, PLB_CHAIR_TIME)));
  assert_contains(plb_table_text(many, 0, PLB_CHAIR_PROBLEM), "14 rises");
}

static void test_up_and_go_has_its_phases(void) {
  Body body = {.now_s = 4};
  rise(&body, 1.4);
  for (int leg = 0; leg < 2; leg++) {
    walk(&body, 6, 0);
    move(&body, HEADING, 0, 2.2, leg ? -180 : 180);
    walk(&body, 4, 0);
  }
  sit(&body, 1.6);
  rest(&body, 4);
  g_autoptr(PlbTable) test = score(&body, PLB_TASK_TUG, FALSE);
  double time_s = plb_table_number(test, 0, PLB_CHAIR_TIME);
  /* From the first lean to the touch of the seat, after which the trunk still straightens. */
  assert_near(time_s, 14 - 0.3 * 1.6, 0.3);
  /* A minimum-jerk turn does its middle 90 % in 62 % of its time. */
  const double expected_s[PLB_N_TUG_PHASES] = {1.4, 3.7, 1.4, 4.1, 1.8, 1.1};
  double sum_s = 0;
  for (PlbTugPhase phase = 0; phase < PLB_N_TUG_PHASES; phase++) {
    assert_near(plb_table_number(test, 0, PLB_CHAIR_PHASES + phase), expected_s[phase], 0.4);
    sum_s += plb_table_number(test, 0, PLB_CHAIR_PHASES + phase);
  }
  assert_near(sum_s, time_s, 1e-5);
  Body longer = body;
  rise(&longer, 1.4);
  rest(&longer, 4);
  g_autoptr(PlbTable) unfinished = score(&longer, PLB_TASK_TUG, FALSE);
  assert_contains(plb_table_text(unfinished, 1, PLB_CHAIR_PROBLEM), "no sitting down");
  g_autoptr(PlbTable) blind = score(&body, PLB_TASK_TUG, TRUE);
  assert_near(plb_table_number(blind, 0, PLB_CHAIR_TIME), time_s, 0.3);
  g_assert_true(isnan(plb_table_number(blind, 0, PLB_CHAIR_PHASES + PLB_TUG_TURN)));
}

static void test_sppb_points_change_at_their_limits(void) {
  const double walks[][2] = {{4.81, 4}, {4.82, 3}, {6.2, 3},     {6.21, 2},
                             {8.7, 2},  {8.71, 1}, {INFINITY, 0}};
  for (guint i = 0; i < G_N_ELEMENTS(walks); i++)
    g_assert_cmpfloat(plb_sppb_walk(walks[i][0]), ==, walks[i][1]);
  const double chairs[][2] = {{11.19, 4}, {11.2, 3}, {13.69, 3}, {13.7, 2},
                              {16.69, 2}, {16.7, 1}, {60, 1},    {60.01, 0}};
  for (guint i = 0; i < G_N_ELEMENTS(chairs); i++)
    g_assert_cmpfloat(plb_sppb_chair(chairs[i][0]), ==, chairs[i][1]);
  const double stances[][4] = {
      {9.99, NAN, NAN, 0}, {10, 9, NAN, 1}, {10, 10, 2.99, 2}, {10, 10, 3, 3}, {10, 10, 10, 4}};
  for (guint i = 0; i < G_N_ELEMENTS(stances); i++)
    g_assert_cmpfloat(plb_sppb_balance(stances[i][0], stances[i][1], stances[i][2]), ==,
                      stances[i][3]);
  g_assert_true(isnan(plb_sppb_balance(10, 10, NAN)) && isnan(plb_sppb_chair(NAN)));
}

static void test_fried_criteria(void) {
  const PlbFriedItems woman = {0, 158, 70, 4.6, 3, 18, 7, 269};
  const PlbFriedItems man = {1, 180, 95, 4.5, 2, 32.1, 5.9, 383};
  for (PlbFriedCriterion c = 0; c < PLB_N_FRIED_CRITERIA; c++) {
    g_assert_cmpfloat(plb_fried_criterion(&woman, c), ==, 1);
    g_assert_cmpfloat(plb_fried_criterion(&man, c), ==, 0);
  }
  PlbFriedItems unknown = {NAN, NAN, NAN, NAN, NAN, 25, 7, 300};
  g_assert_true(isnan(plb_fried_criterion(&unknown, PLB_FRIED_WEAKNESS)));
  g_assert_cmpfloat(plb_fried_criterion(&unknown, PLB_FRIED_SLOWNESS), ==, 1);
  const double losses[][3] = {{4, NAN, NAN}, {1, NAN, 0},    {5, NAN, 1},    {4, 76, 1},
                              {4, 77, 0},    {NAN, 70, NAN}, {NAN, NAN, NAN}};
  for (guint i = 0; i < G_N_ELEMENTS(losses); i++) {
    PlbFriedItems items = {.weight_loss_kg = losses[i][0], .mass_kg = losses[i][1]};
    double met = plb_fried_criterion(&items, PLB_FRIED_WEIGHT_LOSS);
    g_assert_true(isnan(losses[i][2]) ? isnan(met) : met == losses[i][2]);
  }
  g_assert_cmpstr(plb_fried_class((double[]){0, 0, 0, 0, 0}), ==, "robust");
  g_assert_cmpstr(plb_fried_class((double[]){1, NAN, 0, 0, 0}), ==, "pre-frail");
  g_assert_cmpstr(plb_fried_class((double[]){1, 1, 1, NAN, NAN}), ==, "frail");
  g_assert_null(plb_fried_class((double[]){1, 1, NAN, 0, 0}));
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/chair/measures-are-those-of-the-movement", test_measures_are_those_of_the_movement);
  support_add("/chair/sparc-is-the-published-one", test_sparc_is_the_published_one);
  support_add("/chair/five-rises-and-thirty-seconds", test_five_rises_and_thirty_seconds);
  support_add("/chair/up-and-go-has-its-phases", test_up_and_go_has_its_phases);
  support_add("/chair/sppb-points-change-at-their-limits", test_sppb_points_change_at_their_limits);
  support_add("/chair/fried-criteria", test_fried_criteria);
  return g_test_run();
}
