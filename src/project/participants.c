#include "project/participants.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"
#include "project/import.h"

/* Only a column's text, or only its numbers, is stored. In a column of text, a number is
 * therefore written the way that reads back in every locale. */
void plb_participants_settle_column(PlbTable *table, int column) {
  gboolean has_words = FALSE;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    PlbCell cell = plb_table_get(table, row, column);
    has_words |= cell.text && isnan(cell.number) && !plb_number_is_missing(cell.text) &&
                 isnan(plb_number_parse(cell.text, '.'));
  }
  plb_table_set_type(table, column, has_words ? PLB_COLUMN_TEXT : PLB_COLUMN_NUMBER);
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    PlbCell cell = plb_table_get(table, row, column);
    double as_typed = cell.text ? plb_number_parse(cell.text, '.') : NAN;
    double number = isnan(cell.number) ? as_typed : cell.number;
    char buffer[PLB_NUMBER_SIZE];
    const char *text =
        isnan(number) || number == as_typed ? cell.text : plb_number_write(buffer, number);
    plb_table_set(table, row, column, has_words ? PLB_TEXT(text) : PLB_NUMBER(number));
  }
}

PlbTable *plb_participants_merge(const PlbTable *table, const PlbTable *update) {
  PlbTable *merged = plb_table_copy_without(table, -1);
  g_autofree guint *rows = g_new0(guint, plb_table_n_rows(update) + 1);
  for (guint row = 0; row < plb_table_n_rows(update); row++) {
    const char *id = plb_table_text(update, row, 0);
    int known = plb_table_match_row(table, 0, id);
    rows[row] = known >= 0 ? (guint)known : plb_table_append(merged, PLB_TEXT(id));
  }
  for (int from = 1; from < (int)plb_table_n_columns(update); from++) {
    const PlbColumn *column = plb_table_column(update, from);
    int to = plb_table_find(table, column->name);
    to = to > 0 ? to : (int)plb_table_add_column(merged, *column);
    for (guint row = 0; row < plb_table_n_rows(update); row++)
      if (!plb_cell_is_missing(plb_table_get(update, row, from)))
        plb_table_set(merged, rows[row], to, plb_table_get(update, row, from));
    plb_participants_settle_column(merged, to);
  }
  return merged;
}

static gboolean is_summary(const char *id) {
  static const char *const words[] = {"total", "sum",        "mean", "average",
                                      "summe", "mittelwert", NULL};
  g_autofree char *key = plb_text_key(id);
  return g_strv_contains(words, key);
}

static void warn_of_words(PlbImport *import, const PlbTable *update, int column, const char *path) {
  int first_word = -1;
  gboolean has_numbers = FALSE;
  for (guint row = plb_table_n_rows(update); row-- > 0;) {
    gboolean is_number = !isnan(plb_table_number(update, row, column));
    has_numbers |= is_number;
    if (!is_number && !plb_number_is_missing(plb_table_text(update, row, column)))
      first_word = (int)row;
  }
  if (has_numbers && first_word >= 0)
    plb_warn_at(import->warnings, path, plb_table_line(update, first_word),
                _("“%s” in column “%s” is not a number"),
                plb_table_text(update, first_word, column), plb_table_column(update, column)->name);
}

/* The file's table with its ids first, as text, and without the rows that lack or repeat one. */
static PlbTable *with_ids_first(PlbImport *import, const PlbTable *table, int id_column,
                                const char *path) {
  PlbTable *update = plb_table_new(&(PlbColumn){"participant", PLB_COLUMN_TEXT}, 1);
  int n_columns = (int)plb_table_n_columns(table);
  for (int c = 0; c < n_columns; c++)
    if (c != id_column)
      plb_table_add_column(update, *plb_table_column(table, c));
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    const char *id = plb_table_text(table, row, id_column);
    gsize line = plb_table_line(table, row);
    int twin = plb_table_match_row(update, 0, id);
    if (!*id) {
      plb_warn_at(import->failures, path, line, _("the row has no “%s”"),
                  plb_table_column(table, id_column)->name);
    } else if (is_summary(id)) {
      plb_warn_at(import->warnings, path, line, _("“%s” was taken for a summary, and left out"),
                  id);
    } else if (twin >= 0) {
      plb_warn_at(import->failures, path, line,
                  _("“%s” is already on line %zu; this row was left out"), id,
                  plb_table_line(update, twin));
    } else {
      guint added = plb_table_append(update, PLB_TEXT(id));
      plb_table_set_line(update, added, line);
      for (int c = 0; c < n_columns; c++)
        if (c != id_column)
          plb_table_set(update, added, c + (c < id_column), plb_table_get(table, row, c));
    }
  }
  return update;
}

static void warn_of_strangers(PlbImport *import, const PlbTable *update, const char *path) {
  g_autoptr(GPtrArray) strangers = g_ptr_array_new();
  for (guint row = 0; row < plb_table_n_rows(update); row++)
    if (plb_table_match_row(import->content->participants, 0, plb_table_text(update, row, 0)) < 0)
      g_ptr_array_add(strangers, (char *)plb_table_text(update, row, 0));
  if (strangers->len == 0 || import->content->recordings->len == 0)
    return;
  g_autofree char *all = plb_text_join(strangers, ", ");
  g_autofree char *list = plb_text_excerpt(all, 120);
  plb_warn_at(import->warnings, path, 0,
              ngettext("%u participant has no recording: %s",
                       "%u participants have no recording: %s", strangers->len),
              strangers->len, list);
}

void plb_import_participants(PlbImport *import, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTable) table = plb_import_read_table(import, path);
  int id_column = table ? plb_csv_column(table, PLB_PARTICIPANT_HEADINGS, path, &error) : -1;
  if (error)
    plb_import_fail(import, error);
  if (id_column < 0)
    return;
  g_autoptr(PlbTable) update = with_ids_first(import, table, id_column, path);
  warn_of_strangers(import, update, path);
  for (int c = 1; c < (int)plb_table_n_columns(update); c++)
    warn_of_words(import, update, c, path);
  g_autoptr(PlbTable) merged = plb_participants_merge(import->content->participants, update);
  PlbEdit *edit = plb_edit_new();
  plb_edit_set_participants(edit, merged);
  plb_import_apply(import, edit);
  import->n_participants += plb_table_n_rows(update);
}
