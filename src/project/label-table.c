#include "project/label-table.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/csv.h"
#include "project/import.h"

enum { FILE_NAME, KIND, START, END, N_REQUIRED };

static const PlbColumn columns[] = {
    {"file", PLB_COLUMN_TEXT},           {"kind", PLB_COLUMN_TEXT},
    {"start_s", PLB_COLUMN_NUMBER, "s"}, {"end_s", PLB_COLUMN_NUMBER, "s"},
    {"participant", PLB_COLUMN_TEXT},    {"rater", PLB_COLUMN_TEXT},
    {"aborted", PLB_COLUMN_NUMBER},      {"repeat", PLB_COLUMN_NUMBER},
};

PlbTable *plb_label_table(const PlbContent *content, const char *rater) {
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint r = 0; r < content->recordings->len; r++) {
    const PlbRecording *recording = content->recordings->pdata[r];
    g_autoptr(GPtrArray) labels = plb_content_labels_of(content, recording);
    for (guint i = 0; i < labels->len; i++) {
      const PlbLabel *label = labels->pdata[i];
      if (!g_str_equal(label->recording, recording->id) ||
          (rater && !plb_text_same(rater, label->rater)))
        continue;
      plb_table_append(table, PLB_TEXT(recording->file), PLB_TEXT(label->kind),
                       PLB_NUMBER(label->start_s), PLB_NUMBER(label->end_s),
                       PLB_TEXT(recording->participant), PLB_TEXT(label->rater),
                       PLB_NUMBER(label->aborted), PLB_NUMBER(label->repeat ? label->repeat : NAN));
    }
  }
  return table;
}

typedef struct {
  PlbImport *import;
  const char *path;
  const PlbTable *table;
  int column[N_REQUIRED];
  PlbEdit *edit;
  GHashTable *labels_by_timeline; /* those that exist, and those added so far */
  guint n_known;
} Reading;

static const PlbRecording *find_recording(const Reading *reading, guint row, GError **error) {
  const PlbTable *table = reading->table;
  const GPtrArray *recordings = reading->import->content->recordings;
  g_autofree char *given =
      g_strdelimit(g_strdup(plb_table_text(table, row, reading->column[FILE_NAME])), "\\", '/');
  g_autofree char *file = g_path_get_basename(given);
  const char *participant = plb_table_text(table, row, plb_table_find(table, "participant"));
  /* An exact name beats one in another case, and the row's participant settles a tie. */
  const PlbRecording *found = NULL;
  int best = 0;
  gboolean tied = FALSE;
  for (guint i = 0; i < recordings->len; i++) {
    const PlbRecording *recording = recordings->pdata[i];
    if (!plb_text_same(recording->file, file))
      continue;
    int fit = 1 + g_str_equal(recording->file, file) +
              2 * plb_text_same(recording->participant, participant);
    if (fit > best) {
      found = recording;
      best = fit;
      tied = FALSE;
    } else if (fit == best && found) {
      tied |= !plb_recording_shares_timeline(found, recording);
    }
  }
  if (!found)
    plb_fail_at(error, reading->path, plb_table_line(table, row),
                _("the project has no recording from “%s”"), file);
  else if (tied)
    plb_fail_at(error, reading->path, plb_table_line(table, row),
                _("several recordings come from files called “%s”; add a column “participant”"),
                file);
  return tied ? NULL : found;
}

static gboolean read_times(const Reading *reading, guint row, const PlbRecording *recording,
                           PlbLabel *label, GError **error) {
  const PlbTable *table = reading->table;
  gsize line = plb_table_line(table, row);
  for (int c = START; c <= END; c++)
    if (isnan(plb_table_number(table, row, reading->column[c])))
      return plb_fail_at(error, reading->path, line, _("“%s” in column “%s” is not a number"),
                         plb_table_text(table, row, reading->column[c]), columns[c].name);
  label->start_s = plb_table_number(table, row, reading->column[START]);
  label->end_s = plb_table_number(table, row, reading->column[END]);
  double duration_s = plb_recording_duration_s(recording);
  if (label->end_s < label->start_s)
    return plb_fail_at(error, reading->path, line, _("the label ends before it starts"));
  if (label->end_s < 0 || label->start_s > duration_s)
    return plb_fail_at(error, reading->path, line,
                       _("the label lies outside its recording, which lasts %g s"), duration_s);
  if (label->start_s < 0 || label->end_s > duration_s + 1 / recording->rate_hz)
    plb_warn_at(reading->import->warnings, reading->path, line,
                _("the label reaches beyond its recording, which lasts %g s"), duration_s);
  return TRUE;
}

/* Adds the label unless it exists. An overlap is reported, and both labels are kept. */
static void add_label(Reading *reading, const PlbLabel *label, const PlbRecording *recording,
                      gsize line) {
  const PlbContent *content = reading->import->content;
  GPtrArray *others = g_hash_table_lookup(reading->labels_by_timeline, recording->timeline);
  if (!others)
    g_hash_table_insert(reading->labels_by_timeline, (char *)recording->timeline,
                        others = plb_content_labels_of(content, recording));
  const PlbLabel *overlapped = NULL;
  for (guint i = 0; i < others->len; i++) {
    const PlbLabel *other = others->pdata[i];
    PlbSpan span = plb_content_span(content, other, recording);
    if (span.start_s > label->end_s + 1e-6 || span.end_s < label->start_s - 1e-6 ||
        !g_str_equal(other->lane, label->lane) || !g_str_equal(other->rater, label->rater))
      continue;
    if (g_str_equal(other->kind, label->kind) && fabs(span.start_s - label->start_s) < 1e-6 &&
        fabs(span.end_s - label->end_s) < 1e-6) {
      reading->n_known++;
      return;
    }
    /* Different events, such as a turn during a walk, rightly overlap. */
    if (MIN(span.end_s, label->end_s) - MAX(span.start_s, label->start_s) > 1e-6 &&
        (plb_label_lane(label) == PLB_LANE_TASK || g_str_equal(other->kind, label->kind)))
      overlapped = other;
  }
  if (overlapped)
    plb_warn_at(reading->import->warnings, reading->path, line,
                _("“%s” overlaps “%s” at %g to %g s; both were kept"), label->kind,
                overlapped->kind, overlapped->start_s, overlapped->end_s);
  g_ptr_array_add(others, (gpointer)plb_edit_label(reading->edit, NULL, label));
  reading->import->n_labels++;
}

static gboolean read_row(Reading *reading, guint row, GError **error) {
  const PlbTable *table = reading->table;
  const PlbRecording *recording = find_recording(reading, row, error);
  if (!recording)
    return FALSE;
  const char *kind = plb_table_text(table, row, reading->column[KIND]);
  if (!*kind)
    return plb_fail_at(error, reading->path, plb_table_line(table, row), _("the row has no “%s”"),
                       columns[KIND].name);
  const char *rater = reading->import->rater;
  PlbLabel label = {.recording = recording->id,
                    .rater =
                        rater ? rater : plb_table_text(table, row, plb_table_find(table, "rater")),
                    .made_unix_s = (double)g_get_real_time() / G_USEC_PER_SEC};
  plb_label_set_kind(&label, plb_content_protocol(reading->import->content), kind);
  if (!read_times(reading, row, recording, &label, error) ||
      !plb_csv_get_count(table, row, "repeat", reading->path, &label.repeat, error) ||
      !plb_csv_get_flag(table, row, "aborted", reading->path, &label.aborted, error))
    return FALSE;
  add_label(reading, &label, recording, plb_table_line(table, row));
  return TRUE;
}

void plb_import_labels(PlbImport *import, const char *path) {
  g_autoptr(PlbTable) table = plb_import_read_table(import, path);
  if (!table)
    return;
  g_autoptr(GError) error = NULL;
  g_autoptr(GHashTable) labels =
      g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
  Reading reading = {import, path, table, .labels_by_timeline = labels};
  for (int c = 0; c < N_REQUIRED; c++) {
    if ((reading.column[c] = plb_csv_column(table, columns[c].name, path, &error)) < 0) {
      plb_import_fail(import, error);
      return;
    }
  }
  reading.edit = plb_edit_new();
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    if (!read_row(&reading, row, &error))
      plb_import_fail(import, error);
    g_clear_error(&error);
  }
  if (reading.n_known > 0)
    plb_warn_at(import->warnings, path, 0,
                ngettext("%u label was in the project already",
                         "%u labels were in the project already", reading.n_known),
                reading.n_known);
  plb_import_apply(import, reading.edit);
}
