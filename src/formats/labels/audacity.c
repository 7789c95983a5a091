/* Audacity's label tracks: start, end and text, separated by tabs. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/fields.h"
#include "formats/label-format.h"
#include "formats/text-reader.h"

static PlbRank probe(const char *head) {
  if (!g_regex_match_simple("\\A\\s*(\"?-?[\\d.,]+([eE][-+]?\\d+)?\"?)\\t(?1)(\\t[^\\t\\n]*)?\\t*$",
                            head, G_REGEX_MULTILINE, 0))
    return PLB_RANK_NO;
  /* Three columns of numbers are more likely a recording. */
  return g_regex_match_simple("\\t[^\\t\\n]*[^-+\\d.,eE\\s]", head, 0, 0) ? PLB_RANK_LIKELY
                                                                          : PLB_RANK_FALLBACK;
}

/* A spreadsheet may have quoted the fields, and added empty ones. */
static void unquote(GStrv fields) {
  gboolean is_quoted = *fields[0] == '"';
  for (; *fields; fields++) {
    gsize length = strlen(g_strchomp(*fields));
    if (!is_quoted || length < 2 || **fields != '"' || (*fields)[length - 1] != '"')
      continue;
    GString *text = g_string_new_len(*fields + 1, (gssize)length - 2);
    g_string_replace(text, "\"\"", "\"", 0);
    g_free(*fields);
    *fields = g_string_free(text, FALSE);
  }
}

static PlbCell time_cell(const char *text) {
  return (PlbCell){text, plb_number_parse_typed(text)};
}

static gboolean read_track(PlbLabelFile *file, GError **error) {
  g_autoptr(PlbTextReader) text =
      plb_text_reader_open(file->path, file->encoding, file->warnings, error);
  for (char *line; text && plb_text_reader_next(text, &line, error);) {
    if (!line)
      return TRUE;
    /* A backslash starts the frequency range of the label before. */
    if (*line == '\\' || plb_fields_line_is_blank(line))
      continue;
    g_auto(GStrv) fields = g_strsplit(line, "\t", 3);
    if (!fields[1])
      return plb_fail_at(error, file->path, plb_text_reader_line(text),
                         _("a label needs a start and an end"));
    unquote(fields);
    guint row = plb_table_append(file->table, PLB_TEXT(NULL), PLB_TEXT("label"),
                                 time_cell(fields[0]), time_cell(fields[1]));
    plb_table_set_line(file->table, row, plb_text_reader_line(text));
    if (!fields[2])
      continue;
    plb_label_details_parse(fields[2], file->table, row);
    if (*plb_text_trim(fields[2]))
      plb_table_set(file->table, row, PLB_LABEL_KIND, PLB_TEXT(plb_text_trim(fields[2])));
  }
  return FALSE;
}

static GString *write_track(const PlbTable *labels) {
  guint details = 1U << PLB_LABEL_ABORTED | 1U << PLB_LABEL_REPEAT | 1U << PLB_LABEL_NOTE;
  /* What is the same for all would only clutter the track. */
  static const PlbLabelColumn shared[] = {PLB_LABEL_FILE, PLB_LABEL_PARTICIPANT, PLB_LABEL_RATER};
  for (guint i = 0; i < G_N_ELEMENTS(shared); i++)
    for (guint row = 1; row < plb_table_n_rows(labels); row++)
      if (!g_str_equal(plb_table_text(labels, row, (int)shared[i]),
                       plb_table_text(labels, 0, (int)shared[i])))
        details |= 1U << shared[i];
  GString *out = g_string_new(NULL);
  for (guint row = 0; row < plb_table_n_rows(labels); row++) {
    g_autofree char *start = plb_table_cell_to_string(labels, row, PLB_LABEL_START);
    g_autofree char *end = plb_table_cell_to_string(labels, row, PLB_LABEL_END);
    g_autofree char *kind =
        g_strdelimit(plb_table_cell_to_string(labels, row, PLB_LABEL_KIND), "\t\r\n", ' ');
    g_autofree char *rest = plb_label_details_format(labels, row, details);
    g_string_append_printf(out, "%s\t%s\t%s%s\n", start, end, kind, rest);
  }
  return out;
}

const PlbLabelFormat plb_labels_audacity = {N_("Audacity label track"), ".txt", probe, read_track,
                                            write_track};
