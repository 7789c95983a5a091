#include "base/table.h"

#include "base/number.h"
#include "base/text.h"

typedef struct {
  PlbColumn about;
  GArray *cells;
} Column;

struct PlbTable {
  GPtrArray *columns;
  GArray *lines; /* one for each row */
  gsize header_line;
  GStringChunk *strings;
};

static void column_free(gpointer data) {
  Column *column = data;
  g_array_unref(column->cells);
  g_free(column);
}

static void table_clear(gpointer data) {
  PlbTable *table = data;
  g_ptr_array_unref(table->columns);
  g_array_unref(table->lines);
  g_string_chunk_free(table->strings);
}

static Column *column_at(const PlbTable *table, guint index) {
  g_assert(index < table->columns->len);
  return table->columns->pdata[index];
}

static PlbCell *cell_at(const PlbTable *table, guint row, guint column) {
  g_assert(row < table->lines->len);
  return &g_array_index(column_at(table, column)->cells, PlbCell, row);
}

PlbTable *plb_table_new(const PlbColumn *columns, guint n_columns) {
  PlbTable *table = g_atomic_rc_box_new0(PlbTable);
  table->columns = g_ptr_array_new_with_free_func(column_free);
  table->lines = g_array_new(FALSE, TRUE, sizeof(gsize));
  table->strings = g_string_chunk_new(1024);
  for (guint i = 0; i < n_columns; i++)
    plb_table_add_column(table, columns[i]);
  return table;
}

PlbTable *plb_table_ref(const PlbTable *table) {
  return g_atomic_rc_box_acquire((PlbTable *)table);
}

void plb_table_unref(PlbTable *table) {
  g_atomic_rc_box_release_full(table, table_clear);
}

PlbTable *plb_table_new_like(const PlbTable *table) {
  PlbTable *like = plb_table_new(NULL, 0);
  for (guint c = 0; c < plb_table_n_columns(table); c++)
    plb_table_add_column(like, *plb_table_column(table, c));
  return like;
}

PlbTable *plb_table_copy_without(const PlbTable *table, int skipped_row) {
  PlbTable *copy = plb_table_new_like(table);
  for (int row = 0; row < (int)plb_table_n_rows(table); row++)
    if (row != skipped_row)
      plb_table_copy_row(copy, table, row);
  return copy;
}

PlbTable *plb_table_select(const PlbTable *table, const char *const *names) {
  PlbTable *part = plb_table_new(NULL, 0);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    plb_table_set_line(part, plb_table_add_row(part, NULL, 0), plb_table_line(table, row));
  for (; *names; names++) {
    int from = plb_table_find(table, *names);
    if (from >= 0)
      plb_table_copy_column(part, table, from);
  }
  return part;
}

guint plb_table_n_rows(const PlbTable *table) {
  return table->lines->len;
}

guint plb_table_n_columns(const PlbTable *table) {
  return table->columns->len;
}

const PlbColumn *plb_table_column(const PlbTable *table, guint column) {
  return &column_at(table, column)->about;
}

int plb_table_find(const PlbTable *table, const char *name) {
  for (guint c = 0; c < table->columns->len; c++)
    if (g_str_equal(column_at(table, c)->about.name, name))
      return (int)c;
  for (guint c = 0; c < table->columns->len; c++)
    if (plb_text_same(column_at(table, c)->about.name, name))
      return (int)c;
  return -1;
}

int plb_table_find_row(const PlbTable *table, int column, const char *text) {
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (g_str_equal(plb_table_text(table, row, column), text))
      return (int)row;
  return -1;
}

int plb_table_match_row(const PlbTable *table, int column, const char *text) {
  int found = plb_table_find_row(table, column, text);
  for (guint row = 0; found < 0 && row < plb_table_n_rows(table); row++)
    if (plb_text_same_id(plb_table_text(table, row, column), text))
      found = (int)row;
  return found;
}

GPtrArray *plb_table_distinct(const PlbTable *table, int column) {
  GPtrArray *texts = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    char *text = (char *)plb_table_text(table, row, column);
    if (*text && g_hash_table_add(seen, text))
      g_ptr_array_add(texts, text);
  }
  return texts;
}

guint plb_table_add_column(PlbTable *table, PlbColumn column) {
  Column *added = g_new(Column, 1);
  added->about.name = g_string_chunk_insert(table->strings, column.name);
  added->about.type = column.type;
  added->about.unit = g_string_chunk_insert(table->strings, plb_text_or_empty(column.unit));
  added->cells = g_array_sized_new(FALSE, FALSE, sizeof(PlbCell), table->lines->len);
  g_array_set_size(added->cells, table->lines->len);
  for (guint row = 0; row < table->lines->len; row++)
    g_array_index(added->cells, PlbCell, row) = PLB_TEXT(NULL);
  g_ptr_array_add(table->columns, added);
  return table->columns->len - 1;
}

guint plb_table_add_row(PlbTable *table, const PlbCell *cells, guint n_cells) {
  guint row = table->lines->len;
  g_array_set_size(table->lines, row + 1);
  for (guint c = 0; c < table->columns->len; c++)
    g_array_append_vals(column_at(table, c)->cells, &PLB_TEXT(NULL), 1);
  for (guint c = 0; c < n_cells; c++)
    plb_table_set(table, row, c, cells[c]);
  return row;
}

guint plb_table_copy_row(PlbTable *table, const PlbTable *from, guint row) {
  guint added = plb_table_add_row(table, NULL, 0);
  for (guint c = 0; c < plb_table_n_columns(from); c++)
    plb_table_set(table, added, c, *cell_at(from, row, c));
  return added;
}

guint plb_table_copy_column(PlbTable *table, const PlbTable *from, guint column) {
  guint added = plb_table_add_column(table, *plb_table_column(from, column));
  for (guint row = 0; row < plb_table_n_rows(from); row++)
    plb_table_set(table, row, added, *cell_at(from, row, column));
  return added;
}

void plb_table_set(PlbTable *table, guint row, guint column, PlbCell cell) {
  PlbCell *place = cell_at(table, row, column);
  /* Texts come in runs, and one comparison costs less than a look-up. */
  const char *above = row > 0 ? place[-1].text : NULL;
  if (!cell.text || !*cell.text)
    cell.text = NULL;
  else if (above && g_str_equal(above, cell.text))
    cell.text = above;
  else
    cell.text = g_string_chunk_insert_const(table->strings, cell.text);
  *place = cell;
}

void plb_table_set_type(PlbTable *table, guint column, PlbColumnType type) {
  column_at(table, column)->about.type = type;
}

PlbCell plb_table_get(const PlbTable *table, guint row, int column) {
  return column < 0 ? PLB_TEXT(NULL) : *cell_at(table, row, column);
}

double plb_table_number(const PlbTable *table, guint row, int column) {
  return plb_table_get(table, row, column).number;
}

const char *plb_table_text(const PlbTable *table, guint row, int column) {
  return plb_text_or_empty(plb_table_get(table, row, column).text);
}

double *plb_table_dup_numbers(const PlbTable *table, int column) {
  double *values = g_new0(double, plb_table_n_rows(table) + 1);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    values[row] = plb_table_number(table, row, column);
  return values;
}

char *plb_table_cell_to_string(const PlbTable *table, guint row, guint column) {
  const PlbCell *cell = cell_at(table, row, column);
  char buffer[PLB_NUMBER_SIZE];
  if (cell->text && plb_table_column(table, column)->type == PLB_COLUMN_TEXT)
    return g_strdup(cell->text);
  return g_strdup(plb_number_write(buffer, cell->number));
}

gsize plb_table_line(const PlbTable *table, guint row) {
  return g_array_index(table->lines, gsize, row);
}

void plb_table_set_line(PlbTable *table, guint row, gsize line) {
  g_array_index(table->lines, gsize, row) = line;
}

gsize plb_table_header_line(const PlbTable *table) {
  return table->header_line;
}

void plb_table_set_header_line(PlbTable *table, gsize line) {
  table->header_line = line;
}

char *plb_table_list_columns(const PlbTable *table) {
  g_autoptr(GString) list = g_string_new(NULL);
  for (guint c = 0; c < table->columns->len; c++)
    g_string_append_printf(list, "%s%s", c ? ", " : "", column_at(table, c)->about.name);
  return plb_text_excerpt(list->str, 160);
}
