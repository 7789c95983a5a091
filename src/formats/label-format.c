#include "formats/label-format.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"
#include "formats/text-reader.h"

#define DETAIL " | "
enum { HEAD_LINES = 12 };

static const PlbLabelFormat *const formats[] = {
    &plb_labels_csv,     &plb_labels_bids,        &plb_labels_elan,    &plb_labels_audacity,
    &plb_labels_mad_gui, &plb_labels_atimelogger, &plb_labels_eargait, NULL};

static const PlbColumn columns[PLB_N_LABEL_COLUMNS] = {{"file", PLB_COLUMN_TEXT},
                                                       {"kind", PLB_COLUMN_TEXT},
                                                       {"start_s", PLB_COLUMN_NUMBER, "s"},
                                                       {"end_s", PLB_COLUMN_NUMBER, "s"},
                                                       {"participant", PLB_COLUMN_TEXT},
                                                       {"rater", PLB_COLUMN_TEXT},
                                                       {"aborted"},
                                                       {"repeat"},
                                                       {"note", PLB_COLUMN_TEXT}};

const PlbLabelFormat *plb_label_format_for_name(const char *path) {
  for (const PlbLabelFormat *const *format = formats; *format; format++)
    if ((*format)->extension && plb_text_has_extension(path, (*format)->extension))
      return *format;
  g_autofree char *name = g_path_get_basename(path);
  return strchr(name, '.') && !plb_text_has_extension(name, ".xlsx") ? NULL : &plb_labels_csv;
}

PlbTable *plb_label_table_new(void) {
  return plb_table_new(columns, PLB_N_LABEL_COLUMNS);
}

/* Anything unknown goes to the CSV reader, which says what is missing. */
static const PlbLabelFormat *probe(const char *path, const char *encoding, PlbRank *best) {
  const PlbLabelFormat *found = &plb_labels_csv;
  *best = PLB_RANK_NO;
  g_autoptr(PlbTextReader) text = g_file_test(path, G_FILE_TEST_IS_REGULAR)
                                      ? plb_text_reader_open(path, encoding, NULL, NULL)
                                      : NULL;
  g_autoptr(GPtrArray) lines = text ? plb_text_reader_peek(text, HEAD_LINES, NULL) : NULL;
  g_autofree char *head = lines ? plb_text_join(lines, "\n") : NULL;
  for (const PlbLabelFormat *const *format = formats; head && *format; format++) {
    PlbRank rank = (*format)->probe(head);
    found = rank > *best ? *format : found;
    *best = MAX(*best, rank);
  }
  return found;
}

gboolean plb_label_file_is_recognised(const char *path) {
  PlbRank rank = PLB_RANK_NO;
  probe(path, NULL, &rank);
  return rank >= PLB_RANK_LIKELY;
}

PlbLabelFile *plb_label_file_read(const char *path, const char *encoding, GPtrArray *warnings,
                                  GError **error) {
  PlbRank rank = PLB_RANK_NO;
  const PlbLabelFormat *format = probe(path, encoding, &rank);
  const PlbFormat *recording = rank == PLB_RANK_NO ? plb_format_for_file(path, NULL) : NULL;
  g_autoptr(PlbLabelFile) file = g_new(PlbLabelFile, 1);
  *file = (PlbLabelFile){g_strdup(path),
                         recording && recording->has_events ? &plb_labels_of_recording : format,
                         plb_label_table_new(),
                         PLB_TIME_SECONDS,
                         encoding,
                         warnings};
  return file->format->read(file, error) ? g_steal_pointer(&file) : NULL;
}

void plb_label_file_free(PlbLabelFile *file) {
  g_free(file->path);
  plb_table_unref(file->table);
  g_free(file);
}

gboolean plb_label_file_can_write(const char *path, GError **error) {
  return plb_label_format_for_name(path) ||
         plb_fail(
             error, PLB_ERROR_USAGE,
             _("labels are written as .csv, .xlsx, .tsv (BIDS), .eaf (ELAN) or .txt (Audacity)"));
}

gboolean plb_label_file_write(const PlbTable *labels, const char *path, GError **error) {
  if (!plb_label_file_can_write(path, error))
    return FALSE;
  if (plb_text_has_extension(path, ".xlsx"))
    return plb_csv_write(labels, path, error);
  g_autoptr(GString) text = plb_label_format_for_name(path)->write(labels);
  return plb_file_export(path, text->str, text->len, error);
}

char *plb_label_details_format(const PlbTable *labels, guint row, guint wanted) {
  GString *details = g_string_new(NULL);
  for (guint c = 0; c < PLB_N_LABEL_COLUMNS; c++) {
    g_autofree char *value = plb_table_cell_to_string(labels, row, c);
    if (!(wanted & 1U << c) || !*value || (c == PLB_LABEL_ABORTED && g_str_equal(value, "0")))
      continue;
    g_string_append_printf(details, DETAIL "%s=", columns[c].name);
    g_string_append_uri_escaped(details, value, " !\"#$&'()*+,/:;<=>?@[\\]^`{}", TRUE);
  }
  return g_string_free(details, FALSE);
}

void plb_label_details_parse(char *text, PlbTable *labels, guint row) {
  for (char *last; (last = g_strrstr(text, DETAIL));) {
    g_auto(GStrv) pair = g_strsplit(last + strlen(DETAIL), "=", 2);
    int column = pair[0] && pair[1] ? plb_table_find(labels, pair[0]) : -1;
    g_autofree char *value = column >= 0 ? g_uri_unescape_string(pair[1], NULL) : NULL;
    if (!value || !g_utf8_validate(value, -1, NULL))
      return;
    plb_table_set(labels, row, column, (PlbCell){value, plb_number_parse(value, '.')});
    *last = 0;
  }
}
