#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/error.h"
#include "formats/h5.h"
#include "project/samples.h"
#include "support/support.h"

static double spike(gsize index) {
  return index == 654321 ? 99 : index >= 100000 && index < 200000 ? NAN : sin(index);
}

static PlbProject *reopen(PlbOpenMode mode) {
  g_autoptr(GError) error = NULL;
  PlbProject *project = plb_project_open(support_path("Test.plumbline"), mode, &error);
  g_assert_no_error(error);
  return project;
}

static void test_everything_survives_reopening(void) {
  PlbProject *project = support_project();
  const PlbRecording *recording =
      support_import(project, (PlbImportItem){support_write_circle("a.csv", 5, 10), "汉 <b>/..",
                                              .task = "Firm EO"});
  support_add_label(project, recording, "sit-to-stand", 1.25, 2.5);
  g_autofree char *labels = support_dump_labels(plb_project_content(project));
  g_autofree char *before = plb_content_fingerprint(plb_project_content(project));
  g_assert_finalize_object(project);

  g_autoptr(PlbProject) again = reopen(PLB_OPEN_WRITE);
  const PlbContent *content = plb_project_content(again);
  g_autofree char *after = plb_content_fingerprint(content);
  g_assert_cmpstr(before, ==, after);
  assert_contains(labels, "firm-eo,task,0,10");
  g_assert_cmpstr(content->protocol_id, ==, "mctsib");
  g_assert_cmpstr(plb_table_text(content->participants, 0, 0), ==, "汉 <b>/..");
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, content->recordings->pdata[0], NULL);
  g_auto(PlbBlock) block = {0};
  g_assert_true(plb_samples_read(samples, PLB_CHANNELS_COP, 25, 30, &block, NULL));
  g_assert_cmpfloat(block.values[PLB_CHANNEL_COP_AP][0], ==, 3.535533906);
}

/* Most chunks of such a column are not stored. */
static void test_a_few_long_notes_survive(void) {
  PlbProject *project = support_project();
  const PlbRecording *recording = support_add_plate(project, 1000, spike);
  g_autofree char *note = g_strnfill(3000, 'x');
  PlbEdit *edit = plb_edit_new();
  for (int i = 499; i >= 0; i--)
    plb_edit_label(edit, NULL,
                   &(PlbLabel){.recording = recording->id,
                               .kind = "step",
                               .start_s = i,
                               .end_s = i + 1,
                               .note = i % 249 == 1 ? note + i : NULL});
  support_apply(project, edit);
  g_assert_finalize_object(project);
  g_autoptr(PlbProject) again = reopen(PLB_OPEN_READ);
  const GPtrArray *labels = plb_project_content(again)->labels;
  g_assert_cmpuint(labels->len, ==, 500);
  for (guint i = 0; i < labels->len; i++)
    g_assert_cmpstr(((PlbLabel *)labels->pdata[i])->note, ==, i % 249 == 1 ? note + i : "");
}

static void test_envelope_keeps_a_spike_and_reads_little(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *recording = support_add_plate(project, 700000, spike);
  g_autofree char *folder = plb_content_samples_folder(plb_project_content(project));
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, NULL);
  double low[500];
  double high[500];
  for (int zoom = 0; zoom < 10; zoom++) {
    double length_s = 7000.0 / (1 << zoom);
    gsize before = plb_samples_values_read(samples);
    double start_s = 6543.21 - 0.901 * length_s;
    g_assert_true(plb_samples_envelope(samples, PLB_CHANNEL_FZ, start_s, start_s + length_s, 500,
                                       low, high, NULL));
    g_assert_cmpfloat(fmax(high[450], fmax(high[449], high[451])), ==, 99);
    g_assert_cmpfloat(high[440], <=, 1);
    g_assert_cmpuint(plb_samples_values_read(samples) - before, <=, 16100);
    g_assert_true(zoom > 0 || isnan(low[90]));
  }
}

static void test_one_writer_at_a_time(void) {
  g_autoptr(PlbProject) first = support_project();
  g_autoptr(GError) error = NULL;
  g_assert_null(plb_project_open(support_path("Test.plumbline"), PLB_OPEN_WRITE, &error));
  g_assert_error(error, PLB_ERROR, PLB_ERROR_READ_ONLY);
  g_autoptr(PlbProject) second = reopen(PLB_OPEN_PREFER_WRITE);
  g_assert_false(plb_project_apply(second, plb_edit_new(), NULL));
  g_clear_object(&first);
  g_autoptr(PlbProject) third = reopen(PLB_OPEN_WRITE);
  g_assert_true(plb_project_check_writable(third, NULL));
}

static gboolean fill_newer(hid_t file, gconstpointer data) {
  return plb_h5_set_integer(file, "format_version", PLB_FORMAT_VERSION + 1);
}

static void test_a_newer_format_is_refused_untouched(void) {
  g_object_unref(support_project());
  g_assert_true(plb_h5_replace(support_path("Test.plumbline/project.h5"), fill_newer, NULL, NULL));
  g_unlink(support_path("Test.plumbline/lock"));
  g_autoptr(GError) error = NULL;
  g_assert_null(plb_project_open(support_path("Test.plumbline"), PLB_OPEN_WRITE, &error));
  g_assert_error(error, PLB_ERROR, PLB_ERROR_NEWER);
  assert_contains(error->message, "format version 2");
  g_assert_false(g_file_test(support_path("Test.plumbline/lock"), G_FILE_TEST_EXISTS));
}

static void test_a_cut_file_is_called_damaged(void) {
  g_object_unref(support_project());
  g_assert_cmpint(truncate(support_path("Test.plumbline/labels.h5"), 700), ==, 0);
  g_autoptr(GError) error = NULL;
  g_assert_null(plb_project_open(support_path("Test.plumbline"), PLB_OPEN_READ, &error));
  assert_contains(error->message, "labels.h5: the file is damaged");
}

static void test_a_failed_save_keeps_the_old_file_and_the_edit(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *recording = support_add_plate(project, 1000, spike);
  struct rlimit limit;
  getrlimit(RLIMIT_FSIZE, &limit);
  signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, limit.rlim_max});
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, NULL, &(PlbLabel){.recording = recording->id, .kind = "x", .end_s = 1});
  gboolean saved = plb_project_apply(project, edit, NULL);
  setrlimit(RLIMIT_FSIZE, &limit);
  g_assert_true(!saved && plb_project_has_unsaved(project));
  g_autoptr(PlbProject) before = reopen(PLB_OPEN_READ);
  g_assert_cmpuint(plb_project_content(before)->labels->len, ==, 0);
  g_assert_true(plb_project_save(project, NULL));
  g_autoptr(PlbProject) after = reopen(PLB_OPEN_READ);
  g_assert_cmpuint(plb_project_content(after)->labels->len, ==, 1);
}

/* The child writes a byte for each edit that it has been told is saved. */
static void label_until_killed(int acknowledgements) {
  PlbProject *project = reopen(PLB_OPEN_WRITE);
  for (;;) {
    support_add_label(project, plb_project_content(project)->recordings->pdata[0], "x", 0, 1);
    if (write(acknowledgements, "", 1) != 1)
      _exit(1);
  }
}

static void test_a_kill_loses_no_saved_edit(void) {
  PlbProject *created = support_project();
  support_add_plate(created, 1000, spike);
  g_object_unref(created);
  PlbRandom random = {6};
  guint n_labels = 0;
  for (int round = 0; round < 50; round++) {
    int ends[2];
    char bytes[4096];
    g_assert_cmpint(pipe(ends), ==, 0);
    pid_t child = fork();
    if (child == 0)
      label_until_killed(ends[1]);
    close(ends[1]);
    n_labels += read(ends[0], bytes, 1);
    g_usleep(plb_random_below(&random, 8000));
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    n_labels += read(ends[0], bytes, sizeof bytes);
    close(ends[0]);
    g_autoptr(PlbProject) project = reopen(PLB_OPEN_WRITE);
    guint found = plb_project_content(project)->labels->len;
    g_assert_true(found == n_labels || found == n_labels + 1);
    n_labels = found;
  }
  g_assert_cmpuint(n_labels, >=, 50);
}

static void test_undoing_an_import_leaves_no_file(void) {
  PlbProject *project = support_project();
  const PlbRecording *recording =
      support_import(project, (PlbImportItem){support_write_circle("a.csv", 5, 1), .task = "t"});
  g_autofree char *path =
      plb_samples_path(support_path("Test.plumbline/recordings"), recording->id);
  g_assert_true(plb_project_undo(project, NULL));
  g_assert_cmpuint(plb_table_n_rows(plb_project_content(project)->participants), ==, 0);
  g_assert_true(g_file_test(path, G_FILE_TEST_EXISTS));
  g_assert_finalize_object(project);
  g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/project/everything-survives-reopening", test_everything_survives_reopening);
  support_add("/project/a-few-long-notes-survive", test_a_few_long_notes_survive);
  support_add("/project/envelope-keeps-a-spike-and-reads-little",
              test_envelope_keeps_a_spike_and_reads_little);
  support_add("/project/one-writer-at-a-time", test_one_writer_at_a_time);
  support_add("/project/a-newer-format-is-refused-untouched",
              test_a_newer_format_is_refused_untouched);
  support_add("/project/a-cut-file-is-called-damaged", test_a_cut_file_is_called_damaged);
  support_add("/project/a-failed-save-keeps-the-old-file-and-the-edit",
              test_a_failed_save_keeps_the_old_file_and_the_edit);
  support_add("/project/a-kill-loses-no-saved-edit", test_a_kill_loses_no_saved_edit);
  support_add("/project/undoing-an-import-leaves-no-file", test_undoing_an_import_leaves_no_file);
  return g_test_run();
}
