#include "project/participants.h"

#include "base/number.h"
#include "formats/csv.h"

/* "YES", "yes" and "y" in a column of yes and no all become the spelling that comes first. */
static void unify_flags(PlbTable *table, int column) {
  const char *spellings[2] = {NULL};
  for (int writes = 0; writes < 2; writes++) {
    for (guint row = 0; row < plb_table_n_rows(table); row++) {
      const char *text = plb_table_text(table, row, column);
      double flag =
          g_str_equal(text, "0") || g_str_equal(text, "1") ? *text - '0' : plb_csv_parse_flag(text);
      if (isnan(flag) && !plb_number_is_missing(text))
        return;
      if (!isnan(flag) && !spellings[flag == 1])
        spellings[flag == 1] = text;
      if (writes)
        plb_table_set(table, row, column, PLB_TEXT(isnan(flag) ? NULL : spellings[flag == 1]));
    }
  }
}

void plb_participants_read_numbers(PlbTable *table, int column) {
  if (plb_table_column(table, column)->type != PLB_COLUMN_TEXT)
    return;
  g_autoptr(GPtrArray) answers = plb_table_distinct(table, column);
  /* Two answers, such as "1" and "no", are two groups. */
  for (guint row = 0; answers->len > 2 && row < plb_table_n_rows(table); row++) {
    const char *text = plb_table_text(table, row, column);
    plb_table_set(table, row, column, (PlbCell){text, plb_number_parse(text, '.')});
  }
}

/* Only a column's text, or only its numbers, is stored. In a column of text, a number is
 * therefore written the way that reads back in every locale. */
void plb_participants_settle_column(PlbTable *table, int column) {
  gboolean has_words = FALSE;
  gboolean has_numbers = FALSE;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    PlbCell cell = plb_table_get(table, row, column);
    has_numbers |= !isnan(cell.number);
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
    if (has_numbers && text && plb_number_is_missing(text))
      text = NULL;
    plb_table_set(table, row, column, has_words ? PLB_TEXT(text) : PLB_NUMBER(number));
  }
  if (has_words)
    unify_flags(table, column);
  plb_participants_read_numbers(table, column);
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
