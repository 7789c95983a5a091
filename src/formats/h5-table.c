/* Tables in HDF5. */
#include <string.h>

#include "formats/h5.h"

enum { CHUNK_BYTES = 1 << 18, WIDE_TEXT_BYTES = 64, MAX_UNSTORED_WIDTH = 4096 };
#define MAX_COLUMN_BYTES ((gsize)1 << 30)
#define MAX_ROWS 50000000
/* What a cell and a column are charged beyond their values, for the memory that they take. */
enum { CELL_BYTES = 256, COLUMN_BYTES = 1 << 16 };

typedef struct {
  double *bytes_left; /* of what the file can hold */
  PlbTable *table;
  GHashTable *names; /* of its columns */
} Reading;

/* HDF5 reads "/" in a name as a path, and "." as the group itself. */
static char *escape_name(const char *name) {
  return g_str_equal(name, ".") ? g_strdup("%2E")
                                : g_uri_escape_string(name, " !\"#$&'()*+,:;<=>?@[\\]^`{|}", TRUE);
}

static hsize_t rows_per_chunk(gsize width, hsize_t n_rows) {
  return CLAMP(CHUNK_BYTES / width, 1, MAX(n_rows, 1));
}

static hid_t create_column(hid_t group, const PlbColumn *column, hid_t type, hsize_t n_rows) {
  gsize size = H5Tget_size(type);
  hsize_t chunk = rows_per_chunk(size, n_rows);
  hsize_t most = MAX(n_rows, 1);
  g_auto(PlbH5) space = H5Screate_simple(1, &n_rows, &most);
  g_auto(PlbH5) settings = plb_h5_chunked(1, &chunk);
  /* One long note pads every other row. */
  if (size > WIDE_TEXT_BYTES)
    H5Pset_deflate(settings, 1);
  g_auto(PlbH5) link = H5Pcreate(H5P_LINK_CREATE);
  H5Pset_char_encoding(link, H5T_CSET_UTF8);
  g_autofree char *name = escape_name(column->name);
  hid_t dataset = H5Dcreate2(group, name, type, space, link, settings, H5P_DEFAULT);
  if (*column->unit && !plb_h5_set_text(dataset, "unit", column->unit))
    plb_h5_clear(&dataset);
  return dataset;
}

static gboolean write_numbers(hid_t group, const PlbTable *table, int column) {
  g_autofree double *values = plb_table_dup_numbers(table, column);
  g_auto(PlbH5) dataset = create_column(group, plb_table_column(table, column), H5T_NATIVE_DOUBLE,
                                        plb_table_n_rows(table));
  return H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
}

static gboolean write_chunk(hid_t dataset, hid_t type, const char *const *texts, hsize_t first,
                            hsize_t count) {
  gsize width = H5Tget_size(type);
  gboolean is_empty = TRUE;
  for (gsize i = 0; is_empty && i < count; i++)
    is_empty = !*texts[first + i];
  /* A chunk that is not stored reads as empty texts, and packing padding would take most of a
   * save. Beyond that width the file would be too small for what it claims. */
  if (is_empty && width > WIDE_TEXT_BYTES && width <= MAX_UNSTORED_WIDTH)
    return TRUE;
  g_autofree char *values = g_malloc0(width * count + 1);
  for (gsize i = 0; i < count; i++)
    memcpy(values + i * width, texts[first + i], strlen(texts[first + i]));
  g_auto(PlbH5) in_memory = H5Screate_simple(1, &count, NULL);
  g_auto(PlbH5) in_file = H5Dget_space(dataset);
  return H5Sselect_hyperslab(in_file, H5S_SELECT_SET, &first, NULL, &count, NULL) >= 0 &&
         H5Dwrite(dataset, type, in_memory, in_file, H5P_DEFAULT, values) >= 0;
}

static gboolean write_texts(hid_t group, const PlbTable *table, int column) {
  guint n_rows = plb_table_n_rows(table);
  g_autofree const char **texts = g_new0(const char *, n_rows + 1);
  gsize width = 1;
  for (guint row = 0; row < n_rows; row++) {
    texts[row] = plb_table_text(table, row, column);
    if (row == 0 || texts[row] != texts[row - 1])
      width = MAX(width, strlen(texts[row]));
  }
  if (width * n_rows > MAX_COLUMN_BYTES)
    return FALSE;
  g_auto(PlbH5) type = plb_h5_text_type(width);
  g_auto(PlbH5) dataset = create_column(group, plb_table_column(table, column), type, n_rows);
  hsize_t chunk = rows_per_chunk(width, n_rows);
  gboolean ok = dataset >= 0;
  for (hsize_t first = 0; ok && first < n_rows; first += chunk)
    ok = write_chunk(dataset, type, texts, first, MIN(chunk, n_rows - first));
  return ok;
}

gboolean plb_h5_write_table(hid_t parent, const char *name, const PlbTable *table) {
  g_auto(PlbH5) group = plb_h5_create_group(parent, name);
  gboolean ok = group >= 0;
  for (int c = 0; ok && c < (int)plb_table_n_columns(table); c++)
    ok = plb_table_column(table, c)->type == PLB_COLUMN_TEXT ? write_texts(group, table, c)
                                                             : write_numbers(group, table, c);
  return ok;
}

static gboolean read_cells(hid_t dataset, hid_t type, PlbTable *table, guint column) {
  guint n_rows = plb_table_n_rows(table);
  gboolean is_text = plb_table_column(table, column)->type == PLB_COLUMN_TEXT;
  gsize width = is_text ? H5Tget_size(type) : sizeof(double);
  if (width > MAX_COLUMN_BYTES / MAX(n_rows, 1) || (is_text && H5Tis_variable_str(type) != 0))
    return FALSE;
  g_autofree void *values = g_try_malloc0(width * n_rows + 1);
  if (!values || H5Dread(dataset, is_text ? type : H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT,
                         values) < 0)
    return FALSE;
  for (guint row = 0; row < n_rows; row++) {
    const char *bytes = (char *)values + row * width;
    g_autofree char *text =
        is_text ? g_utf8_make_valid(bytes, (gssize)strnlen(bytes, width)) : NULL;
    plb_table_set(table, row, column,
                  is_text ? PLB_TEXT(text) : PLB_NUMBER(((double *)values)[row]));
  }
  return TRUE;
}

static gboolean read_column(hid_t group, const char *escaped, const Reading *reading) {
  PlbTable *table = reading->table;
  g_auto(PlbH5) dataset = plb_h5_open_dataset(group, escaped);
  g_auto(PlbH5) type = H5Dget_type(dataset);
  g_autofree char *name = g_uri_unescape_string(escaped, NULL);
  hsize_t n_rows = 0;
  if (!name || !g_utf8_validate(name, -1, NULL) || !plb_h5_shape(dataset, 1, &n_rows) ||
      n_rows > MAX_ROWS || !g_hash_table_add(reading->names, g_strdup(name)))
    return FALSE;
  *reading->bytes_left -= COLUMN_BYTES + (double)n_rows * (double)(CELL_BYTES + H5Tget_size(type));
  if (*reading->bytes_left < 0)
    return FALSE;
  while (plb_table_n_columns(table) == 0 && plb_table_n_rows(table) < n_rows)
    plb_table_add_row(table, NULL, 0);
  g_autofree char *unit = H5Aexists(dataset, "unit") > 0 ? plb_h5_get_text(dataset, "unit") : NULL;
  PlbColumnType kind = H5Tget_class(type) == H5T_STRING ? PLB_COLUMN_TEXT : PLB_COLUMN_NUMBER;
  guint column = plb_table_add_column(table, (PlbColumn){name, kind, unit});
  return n_rows == plb_table_n_rows(table) && read_cells(dataset, type, table, column);
}

static PlbTable *read_table(hid_t parent, const char *name, double *bytes_left) {
  g_auto(PlbH5) group = plb_h5_open_group(parent, name);
  g_autoptr(GPtrArray) columns = plb_h5_list(group);
  g_autoptr(PlbTable) table = plb_table_new(NULL, 0);
  g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = 0; columns && i < columns->len; i++)
    if (!read_column(group, columns->pdata[i], &(Reading){bytes_left, table, names}))
      return NULL;
  return columns ? g_steal_pointer(&table) : NULL;
}

PlbTable *plb_h5_read_table(hid_t parent, const char *name) {
  return read_table(parent, name, &(double){plb_h5_most_bytes(parent)});
}

gboolean plb_h5_read_tables(hid_t file, GHashTable *tables) {
  double bytes_left = plb_h5_most_bytes(file);
  g_autoptr(GPtrArray) names = plb_h5_list(file);
  for (guint i = 0; names && i < names->len; i++) {
    PlbTable *table = read_table(file, names->pdata[i], &bytes_left);
    if (!table)
      return FALSE;
    g_hash_table_insert(tables, g_strdup(names->pdata[i]), table);
  }
  return names != NULL;
}
