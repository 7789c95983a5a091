#include "support/support.h"

#include <gsl/gsl_errno.h>
#include <locale.h>

#include "formats/csv.h"
#include "project/samples.h"

static void hold_folder_names(void) {
  /* GLib never frees these names. Holding them keeps them out of the report of leaks. */
  static GSList *held;
  gconstpointer names[] = {g_get_home_dir(),           g_get_user_cache_dir(),
                           g_get_user_config_dir(),    g_get_user_data_dir(),
                           g_get_user_state_dir(),     g_get_user_runtime_dir(),
                           g_get_system_config_dirs(), g_get_system_data_dirs()};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    held = g_slist_prepend(held, (gpointer)names[i]);
}

void support_init(int *argc, char ***argv) {
  hold_folder_names();
  g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  setlocale(LC_ALL, "C.UTF-8");
  gsl_set_error_handler_off();
}

static void run_test(gconstpointer test) {
  hold_folder_names();
  ((GTestFunc)test)();
}

void support_add(const char *path, GTestFunc test) {
  g_test_add_data_func(path, (gconstpointer)test, run_test);
}

const char *support_path(const char *name) {
  g_mkdir_with_parents(g_get_user_cache_dir(), 0700);
  g_autofree char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
  return g_intern_string(path);
}

const char *support_write_bytes(const char *name, gconstpointer bytes, gsize size) {
  const char *path = support_path(name);
  FILE *file = fopen(path, "wb");
  g_assert_cmpuint(fwrite(bytes, 1, size, file), ==, size);
  g_assert_cmpint(fclose(file), ==, 0);
  return path;
}

const char *support_write(const char *name, const char *text) {
  return support_write_bytes(name, text, strlen(text));
}

const char *support_write_circle(const char *name, double radius_mm, double duration_s) {
  g_autoptr(GString) text = g_string_new("Time[s],COPx[mm],COPy[mm]\n");
  for (int i = 0; i < duration_s * 100; i++)
    g_string_append_printf(text, "%.2f,%.9f,%.9f\n", i / 100.0, radius_mm * cos(G_PI * i / 100),
                           radius_mm * sin(G_PI * i / 100));
  return support_write(name, text->str);
}

const char *support_write_worn(const char *name, double radius_ms2, double duration_s) {
  g_autoptr(GString) text = g_string_new("time_s,acc_x_ms2,acc_y_ms2,acc_z_ms2\n");
  for (int i = 0; i < duration_s * 50; i++)
    g_string_append_printf(text, "%.2f,%.9f,%.9f,9.81\n", i / 50.0, radius_ms2 * cos(G_PI * i / 50),
                           radius_ms2 * sin(G_PI * i / 50));
  return support_write(name, text->str);
}

PlbProject *support_project(void) {
  g_autoptr(GError) error = NULL;
  PlbProject *project = plb_project_create(support_path("Test.plumbline"), FALSE, &error);
  g_assert_no_error(error);
  return project;
}

void support_apply(PlbProject *project, PlbEdit *edit) {
  g_autoptr(GError) error = NULL;
  plb_project_apply(project, edit, &error);
  g_assert_no_error(error);
}

const PlbRecording *support_import(PlbProject *project, PlbImportItem item) {
  g_autoptr(PlbImport) import = plb_import_new(plb_project_content(project));
  plb_import_add(import, &item);
  g_assert_true(plb_import_run(import, NULL, NULL));
  g_assert_cmpuint(import->n_recordings, ==, 1);
  PlbEdit *edit = plb_import_finish(import, plb_project_content(project));
  const PlbRecording *recording = edit->recordings[PLB_EDIT_ADDED]->pdata[0];
  support_apply(project, edit);
  return recording;
}

const PlbRecording *support_add_plate(PlbProject *project, gsize n_samples,
                                      double (*value)(gsize index)) {
  enum { BLOCK = 50000 };
  const PlbContent *content = plb_project_content(project);
  PlbChannels channels = PLB_CHANNELS_COP | PLB_CHANNEL_BIT(PLB_CHANNEL_FZ);
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autofree char *id = g_strdup_printf("%016x", content->recordings->len + 1);
  g_autofree char *names = plb_channels_to_string(channels);
  PlbRecording recording = {.id = id,
                            .participant = "P1",
                            .file = id,
                            .sha256 = "",
                            .sensor = "plate",
                            .kind = "plate",
                            .channels = names,
                            .rate_hz = 100,
                            .samples = (int)n_samples,
                            .start_unix_s = NAN,
                            .timeline = id,
                            .clock_ratio = 1};
  g_autoptr(PlbSampleWriter) writer = plb_sample_writer_new(folder, channels, TRUE, NULL);
  g_autofree double *values = g_new(double, BLOCK);
  for (gsize first = 0; first < n_samples; first += BLOCK) {
    PlbBlock block = {MIN(BLOCK, n_samples - first), {values, values, values}};
    for (gsize i = 0; i < block.count; i++)
      values[i] = value(first + i);
    g_assert_true(plb_sample_writer_append(writer, &block, NULL));
  }
  g_assert_true(plb_sample_writer_finish(writer, &recording, NULL));
  PlbEdit *edit = plb_edit_new();
  const PlbRecording *added = plb_edit_recording(edit, NULL, &recording);
  support_apply(project, edit);
  return added;
}

const PlbLabel *support_add_label(PlbProject *project, const PlbRecording *recording,
                                  const char *kind, double start_s, double end_s) {
  PlbLabel values = {.recording = recording->id, .start_s = start_s, .end_s = end_s};
  plb_label_set_kind(&values, plb_content_protocol(plb_project_content(project)), kind);
  PlbEdit *edit = plb_edit_new();
  const PlbLabel *label = plb_edit_label(edit, NULL, &values);
  support_apply(project, edit);
  return label;
}

char *support_dump_labels(const PlbContent *content) {
  g_autoptr(PlbTable) table = plb_records_to_table(&plb_label_type, content->labels);
  return g_string_free(plb_csv_format(table, ','), FALSE);
}

void support_assert_contains(const char *text, const char *part, const char *file, int line) {
  if (!text || !strstr(text, part))
    g_error("%s:%d: “%s” lacks “%s”", file, line, text, part);
}
