/* Importing recordings, in parallel, from a list of files or a manifest. */
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "formats/csv.h"
#include "project/import.h"
#include "project/samples.h"

#define FIELD(member, type) PLB_FIELD(PlbImportItem, member, type, "")

static const PlbField item_fields[] = {FIELD(path, TEXT), FIELD(participant, TEXT),
                                       FIELD(visit, TEXT), FIELD(position, TEXT),
                                       FIELD(task, TEXT)};
static const PlbRecordType item_type = {sizeof(PlbImportItem), item_fields,
                                        G_N_ELEMENTS(item_fields)};

typedef struct {
  const PlbImportItem *item;
  const char *folder;
  GPtrArray *writers;
  GPtrArray *recordings;
  GPtrArray *warnings;
  GError *error;
} Outcome;

typedef struct {
  const PlbImport *import;
  PlbJob *job;
  Outcome *outcomes;
} Run;

/* Someone who is queued already keeps that spelling, as does someone in the project. */
static const char *spell_participant(const PlbImport *import, const char *id) {
  for (guint i = import->items->len; i-- > 0;) {
    const PlbImportItem *item = import->items->pdata[i];
    if (plb_text_same(item->participant, id))
      return item->participant;
  }
  return plb_content_spell_participant(import->content, id);
}

void plb_import_add(PlbImport *import, const PlbImportItem *item) {
  PlbImportItem values = *item;
  g_autofree char *stem = plb_text_file_stem(item->path);
  g_autofree char *position = g_utf8_strdown(plb_text_or_empty(item->position), -1);
  values.position = g_strdelimit(position, " _", '-');
  values.participant =
      spell_participant(import, *plb_text_or_empty(item->participant) ? item->participant : stem);
  g_ptr_array_add(import->items, plb_record_new(&item_type, &values));
}

gboolean plb_import_is_queued(const PlbImport *import, const char *path) {
  g_autofree char *wanted = g_canonicalize_filename(path, NULL);
  for (guint i = 0; i < import->items->len; i++) {
    g_autofree char *queued =
        g_canonicalize_filename(((PlbImportItem *)import->items->pdata[i])->path, NULL);
    if (g_str_equal(queued, wanted))
      return TRUE;
  }
  return FALSE;
}

/* A manifest from Windows may have backslashes, and names in another case. */
static char *resolve_path(const char *folder, const char *file) {
  g_autofree char *forward = g_strdelimit(g_strdup(file), "\\", '/');
  g_auto(GStrv) parts = g_strsplit(forward, "/", -1);
  char *path = g_strdup(g_path_is_absolute(forward) ? "/" : folder);
  for (guint i = 0; parts[i]; i++) {
    g_autofree char *parent = path;
    path = g_build_filename(parent, parts[i], NULL);
    g_autoptr(GDir) dir =
        g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(parent, 0, NULL);
    g_autofree char *wanted = g_utf8_casefold(parts[i], -1);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
      g_autofree char *composed = g_utf8_normalize(name, -1, G_NORMALIZE_NFC);
      g_autofree char *folded = g_utf8_casefold(composed ? composed : "", -1);
      if (g_str_equal(folded, wanted)) {
        g_free(path);
        path = g_build_filename(parent, name, NULL);
      }
    }
  }
  return path;
}

static gboolean add_manifest_row(PlbImport *import, const char *path, const PlbTable *table,
                                 guint row, const int required[2], GError **error) {
  PlbImportItem item = {.participant = plb_table_text(table, row, required[1]),
                        .visit = plb_table_text(table, row, plb_table_find(table, "visit")),
                        .position = plb_table_text(table, row, plb_table_find(table, "position")),
                        .task = plb_table_text(table, row, plb_table_find(table, "task"))};
  const char *file = plb_table_text(table, row, required[0]);
  if (!*file || !*item.participant)
    return plb_fail_at(error, path, plb_table_line(table, row), _("the row has no “%s”"),
                       plb_table_column(table, required[*file != 0])->name);
  if (!plb_csv_get_count(table, row, "repeat", path, &item.repeat, error) ||
      !plb_csv_get_flag(table, row, "aborted", path, &item.aborted, error))
    return FALSE;
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *resolved = resolve_path(folder, file);
  if (!g_file_test(resolved, G_FILE_TEST_EXISTS))
    return plb_fail_at(error, path, plb_table_line(table, row), _("the file “%s” does not exist"),
                       file);
  item.path = resolved;
  plb_import_add(import, &item);
  return TRUE;
}

void plb_import_add_manifest(PlbImport *import, const char *path) {
  g_autoptr(PlbTable) table = plb_import_read_table(import, path);
  if (!table)
    return;
  g_autoptr(GError) error = NULL;
  int required[2] = {plb_csv_column(table, "file", path, &error), -1};
  if (error || (required[1] = plb_csv_column(table, PLB_PARTICIPANT_HEADINGS, path, &error)) < 0) {
    plb_import_fail(import, error);
    return;
  }
  if (plb_table_n_rows(table) == 0)
    plb_warn_at(import->failures, path, plb_table_header_line(table) + 1,
                _("no rows follow the header"));
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    if (!add_manifest_row(import, path, table, row, required, &error))
      plb_import_fail(import, error);
    g_clear_error(&error);
  }
}

static void writer_free(gpointer writer) {
  if (writer)
    plb_sample_writer_free(writer);
}

static gboolean write_block(PlbSource *source, guint index, const PlbSensor *sensor,
                            const PlbBlock *block, gpointer data, GError **error) {
  Outcome *outcome = data;
  if (index >= outcome->writers->len)
    g_ptr_array_set_size(outcome->writers, (int)index + 1);
  gpointer *writer = &outcome->writers->pdata[index];
  if (!*writer)
    *writer = plb_sample_writer_new(outcome->folder, sensor->channels, FALSE, error);
  return *writer && plb_sample_writer_append(*writer, block, error);
}

/* A recording that was moved to another participant keeps its id, so the id alone says nothing. */
static char *choose_id(const PlbContent *content, const char *sha256, const char *sensor,
                       const char *participant) {
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *known = content->recordings->pdata[i];
    if (g_str_equal(known->sha256, sha256) && g_str_equal(known->sensor, sensor) &&
        g_str_equal(known->participant, participant))
      return g_strdup(known->id);
  }
  char *id = plb_recording_make_id(sha256, sensor, participant);
  while (plb_content_recording(content, id)) {
    g_autofree char *taken = id;
    id = plb_recording_make_id(taken, sensor, participant);
  }
  return id;
}

static PlbRecording *describe(const PlbContent *content, const PlbImportItem *item,
                              const PlbSource *source, const PlbSensor *sensor,
                              const char *sha256) {
  g_autofree char *id = choose_id(content, sha256, sensor->name, item->participant);
  /* The sensors of one file share a clock. */
  g_autofree char *timeline =
      choose_id(content, sha256, ((PlbSensor *)source->sensors->pdata[0])->name, item->participant);
  g_autofree char *file = g_filename_display_basename(item->path);
  g_autofree char *channels = plb_channels_to_string(sensor->channels);
  return plb_recording_new(
      &(PlbRecording){.id = id,
                      .participant = item->participant,
                      .visit = item->visit,
                      .file = file,
                      .sha256 = sha256,
                      .format = source->format,
                      .sensor = sensor->name,
                      .kind = plb_sensor_kind_info(sensor->kind)->name,
                      .position = sensor->kind == PLB_SENSOR_IMU ? item->position : "",
                      .channels = channels,
                      .rate_hz = sensor->rate_hz,
                      .samples = (int)sensor->n_samples,
                      .start_unix_s = sensor->start_unix_s,
                      .timeline = timeline,
                      .clock_ratio = 1});
}

static void import_file(guint index, gpointer data) {
  const Run *run = data;
  Outcome *outcome = &run->outcomes[index];
  const PlbImportItem *item = outcome->item;
  g_autoptr(GPtrArray) writers = outcome->writers = g_ptr_array_new_with_free_func(writer_free);
  g_autoptr(PlbSource) source =
      plb_source_read(item->path, &run->import->options, write_block, outcome, run->job,
                      outcome->warnings, &outcome->error);
  g_autofree char *sha256 = source ? plb_file_sha256(item->path, &outcome->error) : NULL;
  for (guint i = 0; sha256 && i < writers->len; i++) {
    if (!writers->pdata[i])
      continue;
    g_autoptr(PlbRecording) recording =
        describe(run->import->content, item, source, source->sensors->pdata[i], sha256);
    /* A recording's file is never written again. */
    if (!plb_content_recording(run->import->content, recording->id) &&
        !plb_sample_writer_finish(writers->pdata[i], recording, &outcome->error))
      return;
    g_ptr_array_add(outcome->recordings, g_steal_pointer(&recording));
  }
}

static void label_whole(PlbImport *import, PlbEdit *edit, const PlbImportItem *item,
                        const PlbRecording *recording) {
  PlbLabel label = {.recording = recording->id,
                    .end_s = plb_recording_duration_s(recording),
                    .repeat = item->repeat,
                    .aborted = item->aborted};
  plb_label_sign(&label, import->rater);
  plb_label_set_kind(&label, plb_content_protocol(import->content), item->task);
  plb_edit_label(edit, NULL, &label);
  import->n_labels++;
}

static void accept(PlbImport *import, PlbEdit *edit, const Outcome *outcome, GHashTable *seen) {
  gboolean is_first = TRUE;
  for (guint i = 0; i < outcome->recordings->len; i++) {
    const PlbRecording *recording = outcome->recordings->pdata[i];
    const PlbRecording *twin = g_hash_table_lookup(seen, recording->id);
    twin = twin ? twin : plb_content_recording(import->content, recording->id);
    if (twin) {
      plb_warn_at(import->warnings, outcome->item->path, 0,
                  _("skipped, because %s already has this recording, from “%s”"),
                  recording->participant, twin->file);
      continue;
    }
    g_hash_table_insert(seen, (char *)recording->id,
                        (gpointer)plb_edit_recording(edit, NULL, recording));
    import->n_recordings++;
    if (is_first && *outcome->item->task)
      label_whole(import, edit, outcome->item, recording);
    is_first = FALSE;
  }
}

gboolean plb_import_run(PlbImport *import, PlbJob *job, GError **error) {
  g_autoptr(GPtrArray) items = g_steal_pointer(&import->items);
  import->items = plb_records_new();
  g_autofree char *folder = plb_content_samples_folder(import->content);
  /* Archives and version control drop empty folders. A failure shows when the files are written. */
  g_mkdir(folder, 0777);
  g_autofree Outcome *outcomes = g_new0(Outcome, items->len + 1);
  for (guint i = 0; i < items->len; i++)
    outcomes[i] = (Outcome){items->pdata[i], folder, .recordings = plb_records_new(),
                            .warnings = g_ptr_array_new_with_free_func(g_free)};
  gboolean finished =
      plb_job_run(job, items->len, import_file, &(Run){import, job, outcomes}, error);

  PlbEdit *edit = plb_edit_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < items->len; i++) {
    Outcome *outcome = &outcomes[i];
    if (!outcome->error) {
      g_ptr_array_extend_and_steal(import->warnings, g_steal_pointer(&outcome->warnings));
      accept(import, edit, outcome, seen);
    } else if (!g_error_matches(outcome->error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
      plb_import_fail(import, outcome->error);
    }
  }
  plb_import_apply(import, edit);
  for (guint i = 0; i < items->len; i++) {
    g_ptr_array_unref(outcomes[i].recordings);
    g_clear_pointer(&outcomes[i].warnings, g_ptr_array_unref);
    g_clear_error(&outcomes[i].error);
  }
  return finished;
}
