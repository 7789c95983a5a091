/* Finding the header of a table, and one name for each column from its rows. */
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/tables/grid.h"

enum { SAMPLE_ROWS = 50, MAX_HEADER_ROWS = 4, LONGEST_NAME = 64, LONGEST_UNIT = 12 };

/* Rows [first, end) of the grid, of which `main` has the names. */
typedef struct {
  const PlbGrid *grid;
  guint first, main, end;
  guint width;
} Header;

static guint count_filled(const PlbGrid *grid, guint row) {
  guint count = 0;
  for (guint c = 0; c < plb_grid_row(grid, row)->count; c++)
    count += *plb_grid_text(grid, row, c) != 0;
  return count;
}

/* The first row that is more than half as full as the fullest; titles and notes are emptier. */
static guint find_first_full(const PlbGrid *grid) {
  guint n_rows = MIN(grid->rows->len, SAMPLE_ROWS);
  guint most = 0;
  for (guint row = 0; row < n_rows; row++)
    most = MAX(most, count_filled(grid, row));
  guint row = 0;
  while (2 * count_filled(grid, row) <= most)
    row++;
  return row;
}

static gboolean holds_numbers(const PlbGrid *grid, guint first_row, guint column) {
  guint n_numbers = 0;
  guint n_words = 0;
  for (guint row = first_row; row < MIN(grid->rows->len, first_row + SAMPLE_ROWS); row++) {
    const char *text = plb_grid_text(grid, row, column);
    n_numbers += plb_number_is_valid(text);
    n_words += !plb_number_is_valid(text) && !plb_number_is_missing(text);
  }
  return n_numbers > n_words;
}

/* Units, explanations or further headings: words where numbers follow, and no number or id. */
static gboolean continues_header(const PlbGrid *grid, guint row) {
  guint n_numeric = 0;
  guint n_words = 0;
  gboolean only_dashes = TRUE;
  for (guint c = 0; c < plb_grid_row(grid, row)->count; c++) {
    const char *text = plb_grid_text(grid, row, c);
    only_dashes &= strspn(text, "-:") == strlen(text);
    if (plb_number_is_valid(text) || (c == 0 && strpbrk(text, "0123456789")))
      return FALSE;
    gboolean is_numeric = holds_numbers(grid, row + 1, c);
    n_numeric += is_numeric;
    n_words += is_numeric && !plb_number_is_missing(text);
  }
  return only_dashes || (n_words > 0 && (plb_number_is_missing(plb_grid_text(grid, row, 0)) ||
                                         (n_words > 1 && 2 * n_words > n_numeric)));
}

static guint count_names(const PlbGrid *grid, guint row) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint c = 0; c < plb_grid_row(grid, row)->count; c++) {
    const char *text = plb_grid_text(grid, row, c);
    if (*text && strlen(text) <= LONGEST_NAME)
      g_hash_table_add(names, (char *)text);
  }
  return g_hash_table_size(names);
}

static Header find_rows(const PlbGrid *grid) {
  guint full = find_first_full(grid);
  Header header = {grid, full, full, full + 1};
  for (; header.end < MIN(grid->rows->len, full + MAX_HEADER_ROWS) &&
         continues_header(grid, header.end);
       header.end++)
    if (count_names(grid, header.end) > count_names(grid, header.main))
      header.main = header.end;
  /* A title has one cell; a row of groups has more. */
  if (full > 0 && count_filled(grid, full - 1) > 1 &&
      plb_grid_row(grid, full - 1)->line + 1 == plb_grid_row(grid, full)->line)
    header.first--;
  for (guint row = header.first; row < header.end; row++)
    header.width = MAX(header.width, plb_grid_row(grid, row)->count);
  return header;
}

/* A merged cell has its text only at its left end. */
static const char *spanning(const PlbGrid *grid, guint row, guint column) {
  while (column > 0 && !*plb_grid_text(grid, row, column))
    column--;
  return plb_grid_text(grid, row, column);
}

static const char *below(const Header *header, guint column) {
  return header->main + 1 < header->end ? plb_grid_text(header->grid, header->main + 1, column)
                                        : "";
}

/* Whether the column shares its heading with the one before it, and has its own under that. */
static gboolean is_subdivision(const Header *header, guint column) {
  return column > 0 && !*plb_grid_text(header->grid, header->main, column) &&
         *below(header, column) && *below(header, column - 1);
}

static char *joined(const char *first, const char *second) {
  char *name = g_strstrip(g_strconcat(first, " ", second, NULL));
  char *out = name;
  for (const char *p = name; *p; p++)
    if (!g_ascii_isspace(*p) || !g_ascii_isspace(p[1]))
      *out++ = g_ascii_isspace(*p) ? ' ' : *p;
  *out = 0;
  return name;
}

static char *name_column(const Header *header, guint column, gboolean is_repeated) {
  const PlbGrid *grid = header->grid;
  const char *own = plb_grid_text(grid, header->main, column);
  if (is_subdivision(header, column) || (*own && is_subdivision(header, column + 1)))
    return joined(spanning(grid, header->main, column), below(header, column));
  gboolean has_above = header->main > header->first;
  if (!*own)
    return joined(has_above ? plb_grid_text(grid, header->main - 1, column) : "",
                  below(header, column));
  if (is_repeated)
    return has_above ? joined(spanning(grid, header->main - 1, column), own)
                     : joined(own, below(header, column));
  return joined(own, "");
}

static char *unit_of(const Header *header, guint column, const char *name) {
  char *unit = g_strstrip(g_strdelimit(g_strdup(below(header, column)), "[]()", ' '));
  if (strlen(unit) > LONGEST_UNIT || plb_number_is_missing(unit) || g_str_has_suffix(name, unit))
    *unit = 0;
  return unit;
}

PlbTable *plb_grid_find_header(const PlbGrid *grid, guint *first_row, GPtrArray *warnings,
                               GError **error) {
  g_autoptr(PlbTable) table = plb_table_new(NULL, 0);
  *first_row = 0;
  if (grid->rows->len == 0)
    return g_steal_pointer(&table);
  Header header = find_rows(grid);
  gsize line = plb_grid_row(grid, header.main)->line;
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) repeated = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint c = 0; c < header.width; c++)
    if (!g_hash_table_add(seen, (char *)plb_grid_text(grid, header.main, c)))
      g_hash_table_add(repeated, (char *)plb_grid_text(grid, header.main, c));
  g_hash_table_remove_all(seen);
  for (guint c = 0; c < header.width; c++) {
    g_autofree char *name = name_column(
        &header, c, g_hash_table_contains(repeated, plb_grid_text(grid, header.main, c)));
    g_autofree char *unit = unit_of(&header, c, name);
    plb_table_add_column(table, (PlbColumn){name, PLB_COLUMN_TEXT, unit});
    if (*name && !g_hash_table_add(seen, (char *)plb_table_column(table, c)->name)) {
      plb_fail_at(error, grid->place, line, _("two columns are called “%s”"), name);
      return NULL;
    }
  }
  if (header.end > header.main + 1)
    plb_warn_at(warnings, grid->place, plb_grid_row(grid, header.end - 1)->line,
                _("this line was taken for the last of the header"));
  plb_table_set_header_line(table, line);
  *first_row = header.end;
  return g_steal_pointer(&table);
}
