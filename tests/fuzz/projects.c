#include "fuzz/projects.h"

#include "base/text.h"
#include "formats/csv.h"
#include "fuzz/files.h"
#include "fuzz/stored.h"
#include "plot/daily-figures.h"
#include "plot/estimate-figures.h"
#include "plot/run-figures.h"
#include "project/copy.h"
#include "project/label-table.h"
#include "project/protocol-table.h"
#include "report/report.h"
#include "study/person/norms.h"
#include "study/quality.h"
#include "study/tables.h"

static void use_text(char *text) {
  g_assert_true(!text || g_utf8_validate(text, -1, NULL));
  g_free(text);
}

static void use_table(PlbTable *table) {
  if (!table)
    return;
  use_text(g_string_free(plb_csv_format(table, ','), FALSE));
  plb_table_unref(table);
}

/* Drawing takes long, so an input picks one of its figures. The others are only made. */
static int figures_to_skip;

static void use_figure(PlbFigure *figure) {
  if (!figure)
    return;
  if (figures_to_skip-- != 0) {
    plb_figure_free(figure);
    return;
  }
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 320, 240);
  cairo_t *cr = cairo_create(surface);
  PlbTheme theme = plb_theme_paper(8);
  plb_figure_draw(figure, cr, 320, 240, &theme, NULL);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  plb_figure_free(figure);
}

static const char *frozen_copy(void) {
  static char *folder;
  if (folder)
    return folder;
  folder = g_strdup(fuzz_path("Fuzz.plumbline"));
  g_autoptr(PlbProject) frozen = plb_project_open(FROZEN_PROJECT, PLB_OPEN_READ, NULL);
  g_object_unref(plb_copy_begin(plb_project_content(frozen), folder, NULL));
  g_assert_true(plb_copy_files(plb_project_content(frozen), folder, NULL, NULL, NULL));
  return folder;
}

static PlbProject *open_copy(void) {
  g_autoptr(GError) error = NULL;
  PlbProject *project = plb_project_open(frozen_copy(), PLB_OPEN_READ, &error);
  g_assert_true((project != NULL) == !error);
  return project;
}

static void use_warnings(const PlbContent *content) {
  use_table(plb_quality_check(content, NULL, NULL, NULL, NULL));
}

static void use_people(const PlbContent *content) {
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PlbPeers) peers =
      plb_peers_new(content, &(PlbTrialFilter){0}, NULL, NULL, warnings, NULL);
  for (guint row = 0; peers && row < plb_table_n_rows(content->participants); row++) {
    g_autoptr(PlbPerson) person = plb_person_new(peers, row);
    use_table(plb_table_ref(person->results));
  }
}

static void use_document(PlbDocument *document) {
  g_autoptr(PlbDocument) owned = document;
  PlbPages *pages = owned ? plb_pages_new(owned, &(PlbPaper){0}, NULL) : NULL;
  g_clear_pointer(&pages, plb_pages_free);
}

static void use_reports(const PlbContent *content) {
  g_autoptr(PlbPeers) peers = plb_peers_new(content, &(PlbTrialFilter){0}, NULL, NULL, NULL, NULL);
  PlbReportOptions options = {0};
  plb_sections_parse(plb_study_section, NULL, &options.sections, NULL);
  use_document(plb_report_study(peers, &options, NULL, NULL));
  if (plb_table_n_rows(content->participants) == 0)
    return;
  g_autoptr(PlbPerson) person = plb_person_new(peers, 0);
  plb_sections_parse(plb_person_section, NULL, &options.sections, NULL);
  use_document(plb_report_person(&(PlbPortrait){person, plb_person_visit(person, NULL, NULL)},
                                 options.sections, NULL));
}

static void use_days(const PlbContent *content) {
  g_autoptr(GPtrArray) messages = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(PlbCohort) cohort = plb_cohort_run(
      content, &(PlbCohortOptions){.position = "lower-back"}, NULL, messages, messages, NULL);
  if (!cohort)
    return;
  use_table(plb_cohort_people(cohort));
  use_table(plb_cohort_compare(cohort));
  if (plb_table_n_rows(cohort->days) > 0)
    use_figure(plb_figure_week(cohort, plb_table_text(cohort->days, 0, 0)));
}

static void use_runs(const PlbContent *content) {
  static PlbFigure *(*const of_groups[])(const PlbRun *, guint) = {
      plb_figure_roc, plb_figure_precision_recall, plb_figure_calibration, plb_figure_confusion};
  g_autoptr(GPtrArray) runs = plb_runs_load(content, 2, NULL);
  use_table(plb_runs_table(runs, content));
  use_figure(runs->len ? plb_figure_runs(runs, content) : NULL);
  for (guint r = 0; r < runs->len; r++) {
    const PlbRun *run = runs->pdata[r];
    use_text(plb_run_title(run));
    use_text(plb_run_verdict(run, 0));
    use_text(plb_run_describe(run));
    use_text(plb_run_caution(run));
    g_ptr_array_unref(plb_run_notes(run));
    use_table(plb_run_show_scores(run, 0));
    use_figure(plb_figure_leaderboard(run));
    for (guint i = 0; i < G_N_ELEMENTS(of_groups) && !run->info->is_regression; i++)
      use_figure(of_groups[i](run, 0));
    use_figure(run->info->is_regression ? plb_figure_predicted(run, 0) : NULL);
    use_figure(plb_figure_people(run, 0));
    use_figure(plb_figure_importance(run, 0, NULL));
    use_figure(plb_figure_shap(run, 0, NULL));
    use_figure(plb_figure_reasons(run, 0, "P001", NULL));
    /* A search is as long as the run says, and the user can cancel it. */
    g_autoptr(PlbFinalModel) model = run->info->iterations == 1 && run->info->n_inner <= 4
                                         ? plb_final_model_fit(run, 0, TRUE, NULL, NULL)
                                         : NULL;
    use_text(model ? plb_final_model_describe(model) : NULL);
  }
}

static void use_estimator(const PlbContent *content) {
  g_autoptr(PlbEstimator) estimator = plb_estimator_load(content, NULL);
  if (!estimator)
    return;
  use_text(plb_estimator_describe(estimator, 0));
  use_table(plb_estimator_apply(estimator, content, NULL, NULL, NULL, NULL));
  use_figure(plb_figure_positions(estimator));
  use_figure(plb_figure_estimated(estimator, 0));
  use_figure(plb_figure_radar(estimator, 0));
}

static void use_detector(const PlbContent *content) {
  PlbDetectorPreset *preset = plb_project_preset(content, PLB_POSITION_EAR, NULL);
  use_text(preset ? plb_detector_preset_to_text(preset) : NULL);
  g_clear_pointer(&preset, plb_detector_preset_unref);
}

gboolean fuzz_run_project(const guint8 *bytes, gsize size, const char *format) {
  static const char *const files[] = {"catalog", "labels", "participants"};
  static void (*const analyses[])(const PlbContent *) = {use_warnings, use_people, use_days,
                                                         use_reports};
  g_autoptr(PlbTable) list = plb_study_tables_list();
  guint n_tables = plb_table_n_rows(list);
  if (size == 0)
    return FALSE;
  frozen_copy();
  fuzz_stored_change(files[bytes[0] % G_N_ELEMENTS(files)], bytes + 1, size - 1);
  g_autoptr(PlbProject) project = open_copy();
  figures_to_skip = 0;
  if (project) {
    const PlbContent *content = plb_project_content(project);
    use_table(plb_label_table(content, (PlbLabelFilter){0}));
    /* One analysis for each input, since each takes long. */
    guint which = bytes[0] / G_N_ELEMENTS(files) % (G_N_ELEMENTS(analyses) + n_tables);
    if (which < G_N_ELEMENTS(analyses))
      analyses[which](content);
    else
      use_table(plb_study_table_build(plb_table_text(list, which - G_N_ELEMENTS(analyses), 0),
                                      content, NULL, NULL, NULL, NULL));
  }
  fuzz_stored_restore();
  return project != NULL;
}

gboolean fuzz_run_result(const guint8 *bytes, gsize size, const char *format) {
  static const struct {
    const char *prefix;
    void (*use)(const PlbContent *content);
  } uses[] = {{"classification", use_runs}, {"run-", use_runs},         {"daily-", use_days},
              {"detector-", use_detector},  {"estimat", use_estimator}, {"norms", use_people}};
  if (size == 0)
    return FALSE;
  g_autoptr(GPtrArray) names = plb_store_list_results(FROZEN_PROJECT);
  const char *name = names->pdata[bytes[0] % names->len];
  static PlbProject *project;
  project = project ? project : open_copy();
  fuzz_stored_change(name, bytes + 1, size - 1);
  gboolean is_used = FALSE;
  figures_to_skip = (int)(bytes[0] / names->len % 20);
  for (guint i = 0; i < G_N_ELEMENTS(uses); i++) {
    if (g_str_has_prefix(name, uses[i].prefix)) {
      uses[i].use(plb_project_content(project));
      is_used = TRUE;
    }
  }
  fuzz_stored_restore();
  return is_used;
}

gboolean fuzz_run_protocol(const guint8 *bytes, gsize size, const char *format) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbProtocol) protocol =
      plb_protocol_parse("fuzz", size ? (const char *)bytes : "", size, &error);
  g_assert_true((protocol != NULL) == !error);
  use_table(protocol ? plb_protocol_to_table(protocol) : NULL);
  use_text(protocol ? g_strconcat(protocol->name, protocol->comment, NULL) : NULL);
  return protocol != NULL;
}

gboolean fuzz_run_preset(const guint8 *bytes, gsize size, const char *format) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbDetectorPreset) preset =
      plb_detector_preset_load(fuzz_write("input", bytes, size), &error);
  g_assert_true((preset != NULL) == !error);
  use_text(preset ? plb_detector_preset_to_text(preset) : g_strdup(error->message));
  if (!preset)
    return FALSE;
  PlbSensor sensor = {
      .kind = PLB_SENSOR_IMU, .channels = PLB_CHANNELS_ACC, .rate_hz = 50, .n_samples = 600};
  g_auto(PlbBlock) block = {.count = sensor.n_samples};
  for (PlbChannel c = PLB_CHANNEL_ACC_X; c <= PLB_CHANNEL_ACC_Z; c++)
    block.values[c] = g_new0(double, block.count);
  /* Up by 0.4 m in a second, and down again. */
  for (gsize i = 0; i < block.count; i++)
    block.values[PLB_CHANNEL_ACC_Z][i] =
        9.81 + 2.5 * ((i / 50 == 3) - (i / 50 == 8)) * sin(2 * G_PI * (double)i / 50);
  g_autoptr(PlbDetection) detection = plb_detection_new(&sensor, (PlbDetectOptions){preset});
  plb_detection_feed(detection, &block);
  char *remark = NULL;
  g_array_unref(plb_detection_finish(detection, &remark));
  use_text(remark);
  return TRUE;
}

gboolean fuzz_run_model(const guint8 *bytes, gsize size, const char *format) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbFinalModel) model = plb_final_model_load(fuzz_write("input", bytes, size), &error);
  g_assert_true((model != NULL) == !error);
  use_text(model ? plb_final_model_describe(model) : g_strdup(error->message));
  if (!model)
    return FALSE;
  g_autoptr(PlbTable) people = plb_table_new(
      (PlbColumn[]){{"participant", PLB_COLUMN_TEXT}, {"a"}, {"b"}, {"c", PLB_COLUMN_TEXT}}, 4);
  plb_table_append(people, PLB_TEXT("P1"), PLB_NUMBER(1), PLB_NUMBER(-2), PLB_TEXT("x"));
  plb_table_append(people, PLB_TEXT("P2"), PLB_NUMBER(1e9), PLB_NUMBER(NAN), PLB_TEXT("y"));
  PlbTable *predictions = plb_final_model_apply(model, people, NULL, NULL);
  figures_to_skip = 0;
  use_figure(predictions ? plb_figure_applied(model, predictions) : NULL);
  use_table(predictions);
  return TRUE;
}
