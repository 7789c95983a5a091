/* Labels in tables: Plumbline's own CSV, BIDS events.tsv, MaD GUI's and EarGait's. */
#include <glib/gi18n.h>

#include "formats/csv.h"
#include "formats/label-format.h"

static gboolean has_heading(const char *head, const char *name) {
  g_autofree char *pattern = g_strdup_printf("(^|[,;|\\t])[\" ]*%s[\" ]*($|[,;|\\t])", name);
  return g_regex_match_simple(pattern, head, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

/* Reads a table whose kind, start and end have the given headings; the other columns are optional.
 */
static gboolean read_columns(PlbLabelFile *file, const char *const headings[3], GError **error) {
  g_autoptr(PlbTable) table = plb_csv_read(
      file->path, &(PlbCsvOptions){file->encoding, .has_row_numbers = TRUE}, file->warnings, error);
  if (!table)
    return FALSE;
  int from[PLB_N_LABEL_COLUMNS];
  for (int c = 0; c < PLB_N_LABEL_COLUMNS; c++) {
    gboolean is_required = c >= PLB_LABEL_KIND && c <= PLB_LABEL_END;
    from[c] = is_required ? plb_csv_column(table, headings[c - PLB_LABEL_KIND], file->path, error)
                          : plb_table_find(table, plb_table_column(file->table, c)->name);
    if (is_required && from[c] < 0)
      return FALSE;
  }
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    plb_table_set_line(file->table, plb_table_add_row(file->table, NULL, 0),
                       plb_table_line(table, row));
    for (int c = 0; c < PLB_N_LABEL_COLUMNS; c++)
      plb_table_set(file->table, row, c, plb_table_get(table, row, from[c]));
  }
  return TRUE;
}

static PlbRank probe_csv(const char *head) {
  return has_heading(head, "start[_ -]s") ? PLB_RANK_SIGNATURE : PLB_RANK_NO;
}

static gboolean read_csv(PlbLabelFile *file, GError **error) {
  return read_columns(file, (const char *[]){"kind", "start_s", "end_s"}, error);
}

static GString *write_csv(const PlbTable *labels) {
  return plb_csv_format(labels, ',');
}

const PlbLabelFormat plb_labels_csv = {N_("CSV"), ".csv", probe_csv, read_csv, write_csv};

static PlbRank probe_bids(const char *head) {
  if (!has_heading(head, "onset") || !has_heading(head, "duration"))
    return PLB_RANK_NO;
  /* A table of patients may have the onset and duration of their illness. */
  return has_heading(head, "(trial[_ -]type|value)") ? PLB_RANK_SIGNATURE : PLB_RANK_FALLBACK;
}

static gboolean read_bids(PlbLabelFile *file, GError **error) {
  if (!read_columns(file, (const char *[]){"trial_type value", "onset", "duration"}, error))
    return FALSE;
  PlbTable *table = file->table;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    for (int c = 0; c < PLB_N_LABEL_COLUMNS; c++)
      if (c != PLB_LABEL_START && g_str_equal(plb_table_text(table, row, c), "n/a"))
        plb_table_set(table, row, c, c == PLB_LABEL_END ? PLB_NUMBER(0) : PLB_TEXT(NULL));
    PlbCell end = plb_table_get(table, row, PLB_LABEL_END);
    /* Rounded to the nanosecond, so that 0.1 + 0.2 is 0.3 again. */
    end.number = round((plb_table_number(table, row, PLB_LABEL_START) + end.number) * 1e9) / 1e9;
    plb_table_set(table, row, PLB_LABEL_END, end);
  }
  return TRUE;
}

static GString *write_bids(const PlbTable *labels) {
  g_autoptr(PlbTable) events =
      plb_table_new((PlbColumn[]){{"onset"}, {"duration"}, {"trial_type", PLB_COLUMN_TEXT}}, 3);
  for (guint row = 0; row < plb_table_n_rows(labels); row++) {
    double start_s = plb_table_number(labels, row, PLB_LABEL_START);
    plb_table_append(
        events, PLB_NUMBER(start_s),
        PLB_NUMBER(round((plb_table_number(labels, row, PLB_LABEL_END) - start_s) * 1e9) / 1e9),
        plb_table_get(labels, row, PLB_LABEL_KIND));
  }
  for (int c = 0; c < PLB_N_LABEL_COLUMNS; c++) {
    if (c >= PLB_LABEL_KIND && c <= PLB_LABEL_END)
      continue;
    guint added = plb_table_add_column(
        events, (PlbColumn){plb_table_column(labels, c)->name, PLB_COLUMN_TEXT});
    for (guint row = 0; row < plb_table_n_rows(labels); row++) {
      g_autofree char *text = plb_table_cell_to_string(labels, row, c);
      plb_table_set(events, row, added, PLB_TEXT(*text ? text : "n/a"));
    }
  }
  return plb_csv_format(events, '\t');
}

const PlbLabelFormat plb_labels_bids = {N_("BIDS events"), ".tsv", probe_bids, read_bids,
                                        write_bids};

static PlbRank probe_mad_gui(const char *head) {
  gboolean has_times =
      (has_heading(head, "start") && has_heading(head, "end")) || has_heading(head, "pos");
  return has_times && has_heading(head, "description") ? PLB_RANK_SIGNATURE : PLB_RANK_NO;
}

/* Times are sample numbers, and an event has only a position. */
static gboolean read_mad_gui(PlbLabelFile *file, GError **error) {
  file->unit = PLB_TIME_SAMPLES;
  if (!read_columns(file, (const char *[]){"description", "start pos", "end pos"}, error))
    return FALSE;
  /* A nested description is written as Python writes a tuple: ('Walk', 'Fast'). */
  g_autoptr(GRegex) wrapping = g_regex_new("^[(\\[]['\"]|['\"],?[)\\]]$", 0, 0, NULL);
  for (guint row = 0; row < plb_table_n_rows(file->table); row++) {
    g_autofree char *bare = g_regex_replace_literal(
        wrapping, plb_table_text(file->table, row, PLB_LABEL_KIND), -1, 0, "", 0, NULL);
    g_autoptr(GString) kind = g_string_new(*bare ? bare : "label");
    g_string_replace(kind, "', '", " ", 0);
    plb_table_set(file->table, row, PLB_LABEL_KIND, PLB_TEXT(kind->str));
  }
  return TRUE;
}

const PlbLabelFormat plb_labels_mad_gui = {N_("MaD GUI"), NULL, probe_mad_gui, read_mad_gui};

static PlbRank probe_eargait(const char *head) {
  return plb_rank_if(has_heading(head, "walking_bout") && has_heading(head, "start") &&
                     has_heading(head, "stop"));
}

/* Times are sample numbers. One table covers a recording for each speed, which names the bouts. */
static gboolean read_eargait(PlbLabelFile *file, GError **error) {
  file->unit = PLB_TIME_SAMPLES;
  if (!read_columns(file, (const char *[]){"speed", "start", "stop"}, error))
    return FALSE;
  for (guint row = 0; row < plb_table_n_rows(file->table); row++) {
    g_autofree char *kind =
        g_strconcat("walking-", plb_table_text(file->table, row, PLB_LABEL_KIND), NULL);
    plb_table_set(file->table, row, PLB_LABEL_KIND, PLB_TEXT(kind));
  }
  return TRUE;
}

const PlbLabelFormat plb_labels_eargait = {N_("EarGait walking bouts"), NULL, probe_eargait,
                                           read_eargait};
