/* The figures of comparisons and runs, on sound and on damaged numbers. */
#include "plot/contrast-figures.h"
#include "plot/run-figures.h"
#include "study/export/meaning.h"
#include "study/learning/classify.h"
#include "support/support.h"

enum { N_PEOPLE = 20 };

/* Two rows for each person. "lab_a" and "home_a" go with the group and the score. */
static PlbMaterial *simulate(void) {
  g_autoptr(PlbTable) table = plb_table_new(
      (PlbColumn[]){
          {"participant", PLB_COLUMN_TEXT}, {"fell"}, {"score"}, {"lab_a"}, {"home_a"}, {"#b <i>"}},
      6);
  PlbRandom random = {1};
  for (guint row = 0; row < 2 * N_PEOPLE; row++) {
    guint person = row / 2;
    g_autofree char *name = g_strdup_printf("P%u", person);
    plb_table_append(table, PLB_TEXT(name), PLB_NUMBER(person >= 12), PLB_NUMBER(person),
                     PLB_NUMBER(person + 4 * plb_random_normal(&random)),
                     PLB_NUMBER(person + 4 * plb_random_normal(&random)),
                     PLB_NUMBER(row % 7 ? plb_random_normal(&random) : NAN));
  }
  return plb_material_from_table(table);
}

/* Everything that can be pointed at has a row, and the program's own columns a definition. */
static void check_numbers(const PlbFigure *figure, guint n_spots) {
  static const char *const given[] = {"score", "lab_a", "home_a", "#b <i>", NULL};
  g_assert_cmpuint((guint64)plb_table_n_rows(figure->table) * plb_table_n_columns(figure->table),
                   >=, MAX(n_spots, 1));
  for (guint c = 0; c < plb_table_n_columns(figure->table); c++) {
    const char *name = plb_table_column(figure->table, c)->name;
    g_auto(PlbMeaning) meaning = plb_column_meaning(figure->table, c, NULL);
    if (!meaning.definition && !g_strv_contains(given, name))
      g_error("“%s” of the figure “%s” has no definition", name, figure->title);
  }
}

/* Takes the figure, and returns how many things on it can be pointed at. */
static guint draw(PlbFigure *made, double width) {
  g_autoptr(PlbFigure) figure = made;
  g_autoptr(GArray) spots = plb_spots_new();
  PlbTheme theme = plb_theme_paper(12);
  double height = figure && figure->height_em > 0 ? 12 * figure->height_em : 0.7 * width;
  cairo_surface_t *surface = cairo_recording_surface_create(CAIRO_CONTENT_COLOR, NULL);
  cairo_t *cr = cairo_create(surface);
  if (figure)
    plb_figure_draw(figure, cr, width, height, &theme, spots);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  for (guint i = 0; i < spots->len && width > 200; i++) {
    PlbRect area = g_array_index(spots, PlbSpot, i).area;
    assert_near(area.x + area.width / 2, width / 2, width / 2);
    assert_near(area.y + area.height / 2, height / 2, height / 2);
  }
  if (figure && width > 200)
    check_numbers(figure, spots->len);
  return spots->len;
}

static void test_comparisons_show_every_person(void) {
  g_autoptr(PlbMaterial) material = simulate();
  const PlbCompareOptions all[] = {{PLB_COMPARE_GROUPS, .target = "fell"},
                                   {PLB_COMPARE_CONDITIONS, .first = "lab", "home"},
                                   {PLB_COMPARE_SCORE, .target = "score"},
                                   {PLB_COMPARE_REPEATS}};
  for (guint i = 0; i < G_N_ELEMENTS(all); i++) {
    g_autoptr(PlbContrast) contrast = plb_compare(material, &all[i], NULL, NULL);
    g_autoptr(GArray) rows = plb_contrast_rank(contrast, "", NULL);
    const guint *ranked = (guint *)rows->data;
    g_assert_cmpuint(draw(plb_figure_forest(contrast, ranked, rows->len, NULL), 600), ==,
                     plb_table_n_rows(contrast->results));
    g_assert_cmpuint(draw(plb_figure_contrast(contrast, ranked[0], NULL), 350), ==, N_PEOPLE);
    g_assert_cmpuint(draw(plb_figure_differences(contrast, ranked[0]), 350), ==,
                     i % 2 ? N_PEOPLE : 0);
    draw(plb_figure_forest(contrast, ranked, rows->len, NULL), 100);
    draw(plb_figure_contrast(contrast, ranked[0], NULL), 110);
    if (i == 0)
      g_assert_cmpuint(draw(plb_figure_pairs(contrast, ranked, 2, NULL), 600), ==,
                       (guint64)2 * N_PEOPLE);
  }
}

static PlbRun *train(gboolean is_regression) {
  g_autoptr(PlbMaterial) material = simulate();
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  PlbTrainOptions options =
      plb_train_options_new(plb_preset_find(NULL, is_regression), is_regression ? "score" : "fell");
  options.models = is_regression ? "mlr,svr" : "tree,logistic";
  options.validation.iterations = 2;
  options.repeats = 2;
  options.explains = TRUE;
  plb_material_ignore(material, "score,fell");
  return plb_train(material, &options, NULL, notes, NULL);
}

static void test_runs_show_every_entry_person_and_feature(void) {
  for (int is_regression = 0; is_regression < 2; is_regression++) {
    g_autoptr(PlbRun) run = train(is_regression);
    g_assert_cmpuint(draw(plb_figure_leaderboard(run), 600), ==, 2);
    g_assert_cmpuint(draw(plb_figure_people(run, 1), 400), ==, N_PEOPLE);
    g_assert_cmpuint(draw(plb_figure_shap(run, 1, NULL), 600), ==, 4);
    g_assert_cmpuint(draw(plb_figure_importance(run, 1, NULL), 600), ==, 4);
    g_assert_cmpuint(draw(plb_figure_reasons(run, 0, "P3", NULL), 400), >, 0);
    g_assert_cmpuint(
        draw(is_regression ? plb_figure_predicted(run, 0) : plb_figure_calibration(run, 0), 400), >,
        1);
    g_autoptr(PlbFigure) shap = plb_figure_shap(run, 1, NULL);
    g_assert_cmpint(plb_table_find(shap->table, "x_lab_a"), >, 0);
    if (is_regression)
      continue;
    draw(plb_figure_roc(run, 0), 400);
    draw(plb_figure_precision_recall(run, 0), 400);
    draw(plb_figure_confusion(run, 0), 400);
  }
}

static void use(const PlbRun *run) {
  static PlbFigure *(*const figures[])(const PlbRun *, guint) = {
      plb_figure_roc,       plb_figure_precision_recall, plb_figure_calibration,
      plb_figure_confusion, plb_figure_predicted,        plb_figure_people};
  for (guint i = 0; i < G_N_ELEMENTS(figures); i++)
    draw(figures[i](run, 0), 200);
  draw(plb_figure_leaderboard(run), 200);
  draw(plb_figure_shap(run, 0, NULL), 200);
  draw(plb_figure_importance(run, 0, NULL), 200);
  draw(plb_figure_reasons(run, 0, "P3", NULL), 200);
  g_free(plb_run_verdict(run, 0));
  g_free(plb_run_describe(run));
  plb_table_unref(plb_run_show_scores(run, 0));
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbFinalModel) model = plb_final_model_fit(run, 0, TRUE, NULL, &error);
  g_assert_true(!model != !error);
}

/* Runs come from other people's projects. Each trial spoils cells, or a column, of every table. */
static void test_a_damaged_run_is_harmless(void) {
  const PlbCell junk[] = {PLB_NUMBER(NAN), PLB_NUMBER(-1),    PLB_NUMBER(0),
                          PLB_NUMBER(2e9), PLB_NUMBER(1e300), PLB_NUMBER(-INFINITY),
                          PLB_TEXT("mae"), PLB_TEXT("auc")};
  static const char *const names[] = {"run",      "scores", "predictions", "inputs",
                                      "features", "grids",  "shap",        "importance"};
  PlbRandom random = {1};
  for (int trial = 0; trial < (g_test_thorough() ? 3000 : 16); trial++) {
    g_autoptr(PlbRun) sound = train(trial % 2);
    g_autoptr(GHashTable) tables = plb_result_new();
    g_hash_table_insert(tables, g_strdup("folds"),
                        plb_table_ref(g_hash_table_lookup(sound->tables, "folds")));
    for (guint t = 0; t < G_N_ELEMENTS(names); t++) {
      const PlbTable *from = g_hash_table_lookup(sound->tables, names[t]);
      guint lost = plb_random_below(&random, 5 * plb_table_n_columns(from));
      PlbTable *table = plb_table_select(from, (const char *[]){NULL});
      for (guint c = 0; c < plb_table_n_columns(from); c++)
        if (c != lost)
          plb_table_copy_column(table, from, c);
      for (guint i = plb_random_below(&random, 6); i > 0; i--) {
        guint row = plb_random_below(&random, plb_table_n_rows(table));
        guint column = plb_random_below(&random, plb_table_n_columns(table));
        plb_table_set(table, row, column, junk[plb_random_below(&random, G_N_ELEMENTS(junk))]);
      }
      g_hash_table_insert(tables, g_strdup(names[t]), table);
    }
    g_autoptr(PlbRun) run = plb_run_new(tables);
    if (run)
      use(run);
  }
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/plot/comparisons-show-every-person", test_comparisons_show_every_person);
  support_add("/plot/runs-show-every-entry-person-and-feature",
              test_runs_show_every_entry_person_and_feature);
  support_add("/plot/a-damaged-run-is-harmless", test_a_damaged_run_is_harmless);
  return g_test_run();
}
