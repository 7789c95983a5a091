/* Models that stand in for a plate, and the shapes of their tables, on simulated circles. */
#include "plot/estimate-figures.h"
#include "plot/figure-file.h"
#include "project/erase.h"
#include "study/export/reshape.h"
#include "support/support.h"

enum { N_PEOPLE = 10 };

static void add_trial(PlbProject *project, const char *participant, double radius_mm,
                      gboolean is_worn) {
  g_autofree char *name = g_strdup_printf("%s-%d.csv", participant, is_worn);
  const char *path = is_worn ? support_write_worn(name, radius_mm / 100, 8)
                             : support_write_circle(name, radius_mm, 8);
  support_import(
      project,
      (PlbImportItem){.path = (char *)path, .participant = (char *)participant, .task = "firm-eo"});
}

static PlbProject *simulate(void) {
  PlbProject *project = support_project();
  for (int person = 0; person < N_PEOPLE; person++) {
    g_autofree char *name = g_strdup_printf("P%d", person);
    add_trial(project, name, 3 + person, FALSE);
    add_trial(project, name, 3 + person, TRUE);
  }
  add_trial(project, "Usual", 7.5, TRUE);
  add_trial(project, "Wide", 30, TRUE);
  return project;
}

static void check_figure(PlbFigure *made) {
  g_autoptr(PlbFigure) figure = made;
  g_assert_true(
      plb_figure_save(figure, support_path("a.png"), (PlbFigureSize){100, 0, 9, 72}, NULL));
  for (PlbShape shape = 0; shape < PLB_N_SHAPES; shape++) {
    g_auto(PlbShaped) shaped = {0};
    g_assert_true(plb_table_reshape(figure->table, shape, NULL, &shaped, NULL));
    g_assert_cmpuint(plb_table_n_rows(shaped.dictionary), >=, plb_table_n_columns(shaped.table));
    g_assert_cmpint(
        plb_table_find_row(shaped.dictionary, plb_table_find(shaped.dictionary, "definition"), ""),
        ==, -1);
  }
}

static void test_a_saved_model_scores_those_without_a_plate(void) {
  g_autoptr(PlbProject) project = simulate();
  const PlbContent *content = plb_project_content(project);
  g_autoptr(PlbTable) none = plb_estimates(content, NULL, NULL, NULL, NULL);
  g_assert_cmpuint(plb_table_n_rows(none), ==, 0);
  g_autoptr(PlbEstimator) estimator =
      plb_estimator_train(content, &(PlbEstimatorOptions){"mlr,svr"}, NULL, NULL, NULL);
  g_assert_true(plb_estimator_save(estimator, project, NULL));
  g_autoptr(PlbTable) estimates = plb_estimates(content, NULL, NULL, NULL, NULL);
  g_assert_cmpuint(plb_table_n_rows(estimates), ==, 2);
  /* A circle in two seconds goes π radii in one. */
  assert_near(plb_table_number(estimates, 0, PLB_ESTIMATE_VALUE), 7.5 * G_PI, 0.5);
  g_assert_cmpstr(plb_table_text(estimates, 0, PLB_ESTIMATE_NOTE), ==, "");
  assert_contains(plb_table_text(estimates, 1, PLB_ESTIMATE_NOTE), "beyond");
  g_autoptr(PlbTable) own = plb_estimates(content, &(PlbTrialFilter){"Wide"}, NULL, NULL, NULL);
  g_assert_cmpuint(plb_table_n_rows(own), ==, 1);
  check_figure(plb_figure_positions(estimator));
  check_figure(plb_figure_estimated(estimator, 1));
  check_figure(plb_figure_radar(estimator, 0));
  check_figure(plb_figure_estimates(estimates, plb_content_protocol(content)));

  const char *people[] = {"Wide", plb_table_text(estimator->predictions, 0, PLB_HELD_PARTICIPANT)};
  for (guint i = 0; i < G_N_ELEMENTS(people); i++) {
    g_assert_true(plb_project_erase(project, people[i], NULL, NULL));
    g_autoptr(PlbEstimator) left = plb_estimator_load(plb_project_content(project), NULL);
    g_assert_true((left != NULL) == (i == 0));
  }
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/estimate/a-saved-model-scores-those-without-a-plate",
              test_a_saved_model_scores_those_without_a_plate);
  return g_test_run();
}
