#include "learn/folds.h"
#include "learn/metrics.h"
#include "learn/nested.h"
#include "learn/tree.h"
#include "support/support.h"

/* Every fourth row is of class 1, and only feature 0 says so, by `effect` deviations. */
static PlbDataset simulate(guint n_rows, guint n_features, double effect) {
  PlbRandom random = {3};
  PlbDataset data = plb_dataset_new(n_rows, n_features);
  for (guint row = 0; row < n_rows; row++) {
    data.y[row] = row % 4 == 0;
    data.group[row] = row;
    for (guint f = 0; f < n_features; f++)
      plb_dataset_feature(&data, f)[row] =
          plb_random_normal(&random) + (f == 0 ? effect * data.y[row] : 0);
  }
  return data;
}

static PlbSplit split_of(const PlbDataset *data) {
  g_autofree guint *fold = plb_folds_assign(data, 5, (PlbRandom){1});
  return plb_split_new(data, fold, 0);
}

static void test_metrics(void) {
  PlbPredictions predictions = {5, (guint8[]){0, 0, 1, 1, 1}, (double[]){0.1, 0.6, 0.6, 0.9, 0.5}};
  /* Of six pairs, four are in order and one is tied. */
  assert_near(plb_metrics_auc(&predictions), 4.5 / 6, 1e-12);
  assert_near(plb_metrics_f1(&predictions), 2.0 / 3, 1e-12);
  assert_near(plb_metric_find("specificity")->score(&predictions), 0.5, 1e-12);
  predictions.count = 2;
  g_assert_true(isnan(plb_metrics_auc(&predictions)));
}

static void test_folds_keep_people_whole_and_classes_even(void) {
  g_auto(PlbDataset) data = simulate(120, 1, 0);
  for (guint row = 0; row < 120; row++)
    data.group[row] = row % 40;
  g_autofree guint *fold = plb_folds_assign(&data, 5, (PlbRandom){7});
  guint counts[5][2] = {{0}};
  for (guint row = 0; row < 120; row++) {
    g_assert_cmpuint(fold[row], ==, fold[row % 40]);
    counts[fold[row]][data.y[row]]++;
  }
  for (int f = 0; f < 5; f++)
    g_assert_true(counts[f][0] == 18 && counts[f][1] == 6);
}

static void test_steps_never_learn_from_held_out_rows(void) {
  g_auto(PlbDataset) data = simulate(60, 30, 1);
  for (gsize i = 0; i < 1800; i += 7)
    data.x[i] = NAN;
  for (const PlbStep *const *imputer = plb_imputers(); *imputer; imputer++) {
    PlbPipeline pipeline = plb_pipeline_thesis(*imputer, &plb_model_forest);
    g_auto(PlbSplit) plain = split_of(&data);
    g_auto(PlbSplit) spoiled = split_of(&data);
    g_assert_null(plain.test.y);
    for (gsize i = 0; i < (gsize)spoiled.test.n_rows * 30; i++)
      spoiled.test.x[i] = 1e6 + (double)i;
    plb_candidate_apply_steps(&(PlbCandidate){{0}}, &pipeline, &plain, (PlbRandom){1});
    plb_candidate_apply_steps(&(PlbCandidate){{0}}, &pipeline, &spoiled, (PlbRandom){1});
    g_assert_cmpuint(plain.train.n_features, ==, 20);
    g_assert_cmpuint(plain.train.n_rows, ==, 72);
    g_assert_cmpmem(plain.train.x, sizeof(double[72][20]), spoiled.train.x, sizeof(double[72][20]));
  }
}

static double impute(const PlbStep *step) {
  g_auto(PlbSplit) split = {plb_dataset_new(4, 2), plb_dataset_new(1, 2)};
  memcpy(split.train.x, (double[]){0, 1, 2, 50, 10, 20, 60, 110}, sizeof(double[8]));
  memcpy(split.test.x, (double[]){1, NAN}, sizeof(double[2]));
  step->apply(&split, 3, (PlbRandom){1});
  return split.test.x[1];
}

static void test_imputers(void) {
  g_assert_cmpfloat(impute(&plb_step_impute_median), ==, 40);
  g_assert_cmpfloat(impute(&plb_step_impute_mean), ==, 50);
  g_assert_cmpfloat(impute(&plb_step_impute_knn), ==, 30);
}

static void test_smote_stays_within_the_smaller_class(void) {
  g_auto(PlbDataset) data = simulate(60, 2, 100);
  g_auto(PlbSplit) split = split_of(&data);
  plb_step_smote.apply(&split, 3, (PlbRandom){1});
  guint n_positive = 0;
  for (guint row = 0; row < split.train.n_rows; row++) {
    n_positive += split.train.y[row];
    assert_near(split.train.x[row], 100 * split.train.y[row], 5);
  }
  g_assert_cmpint(2 * (gint64)n_positive, ==, split.train.n_rows);
}

static double predict_at(PlbTreeSettings settings, double x) {
  PlbDataset train = {8, 1, (double[]){1, 2, 3, 4, 5, 6, 7, 8}, (guint8[]){0, 0, 0, 0, 0, 1, 1, 0}};
  g_autoptr(PlbTree) tree = plb_tree_new(&train);
  plb_tree_grow(tree, &settings, (PlbRandom){1});
  double probability = 0;
  plb_tree_add_predictions(tree, &(PlbDataset){1, 1, &x}, &probability);
  return probability;
}

static void test_tree_splits_limits_and_prunes(void) {
  PlbTreeSettings settings = {.max_depth = 9, .max_features = 1, .min_leaf = 1, .min_split = 2};
  g_assert_true(predict_at(settings, 5.49) == 0 && predict_at(settings, 5.51) == 1 &&
                predict_at(settings, 8) == 0);
  /* The whole tree saves an impurity of 0.375 with two more leaves. */
  settings.ccp_alpha = 0.18;
  g_assert_cmpfloat(predict_at(settings, 6), ==, 2.0 / 3);
  settings.ccp_alpha = 0.21;
  g_assert_cmpfloat(predict_at(settings, 6), ==, 0.25);
  settings =
      (PlbTreeSettings){PLB_CRITERION_ENTROPY, .max_depth = 9, .max_features = 1, .min_leaf = 4};
  g_assert_cmpfloat(predict_at(settings, 5), ==, 0.5);
}

static double nested_auc(const PlbDataset *data, guint n_threads, double *probability) {
  g_autoptr(PlbJob) job = plb_job_new(n_threads, NULL, NULL);
  PlbPipeline pipeline = plb_pipeline_thesis(&plb_step_impute_median, &plb_model_forest);
  g_autoptr(PlbNested) nested = plb_nested_run(data, &pipeline, 3, 1, job, NULL);
  memcpy(probability, nested->probability, data->n_rows * sizeof *probability);
  return plb_metrics_auc(&(PlbPredictions){data->n_rows, data->y, probability});
}

static void test_nested_finds_an_effect_on_any_number_of_threads(void) {
  g_auto(PlbDataset) data = simulate(80, 5, 6);
  double alone[80];
  double together[80];
  g_assert_cmpfloat(nested_auc(&data, 1, alone), >, 0.9);
  nested_auc(&data, 8, together);
  g_assert_cmpmem(alone, sizeof alone, together, sizeof together);
}

static void test_nested_finds_nothing_in_noise(void) {
  g_auto(PlbDataset) data = simulate(160, 100, 0);
  double probability[160];
  g_assert_cmpfloat(nested_auc(&data, 2, probability), <, 0.62);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/learn/metrics", test_metrics);
  support_add("/learn/folds-keep-people-whole-and-classes-even",
              test_folds_keep_people_whole_and_classes_even);
  support_add("/learn/steps-never-learn-from-held-out-rows",
              test_steps_never_learn_from_held_out_rows);
  support_add("/learn/imputers", test_imputers);
  support_add("/learn/smote-stays-within-the-smaller-class",
              test_smote_stays_within_the_smaller_class);
  support_add("/learn/tree-splits-limits-and-prunes", test_tree_splits_limits_and_prunes);
  support_add("/learn/nested-finds-an-effect-on-any-number-of-threads",
              test_nested_finds_an_effect_on_any_number_of_threads);
  support_add("/learn/nested-finds-nothing-in-noise", test_nested_finds_nothing_in_noise);
  return g_test_run();
}
