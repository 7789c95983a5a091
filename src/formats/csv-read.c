#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"
#include "formats/fields.h"
#include "formats/text-reader.h"

enum { SAMPLE_LINES = 50, MAX_COLUMNS = 20000, MAX_CELLS = 50000000 };

typedef struct {
  PlbTextReader *text;
  const char *path;
  char separator;
  gboolean has_row_numbers;
  gsize header_line;
  GString *record;
  GPtrArray *fields;
  gsize line; /* where the record starts */
} Reader;

static guint count_fields(const char *line, char separator) {
  g_auto(GStrv) fields = plb_fields_dup(line, separator);
  return g_strv_length(fields);
}

/* The separator that splits the most lines alike. A decimal comma splits the header less than
 * the rows, so only the widths that some line of words has are counted. */
static char find_separator(const GPtrArray *lines) {
  char best = ',';
  guint best_score = 0;
  for (const char *separator = PLB_SEPARATORS; *separator != ' '; separator++) {
    guint counts[SAMPLE_LINES] = {0};
    for (guint i = 0; i < lines->len; i++) {
      g_autofree char *copy = g_strdup(lines->pdata[i]);
      g_autoptr(GPtrArray) fields = g_ptr_array_new();
      plb_fields_split(copy, *separator, fields);
      counts[i] = fields->len;
    }
    for (guint i = 0; i < lines->len; i++) {
      guint score = 0;
      for (guint j = i; j < lines->len && counts[i] > 1; j++)
        score += counts[j] == counts[i] ? 2 : counts[j] > 1 && counts[j] < counts[i];
      if (score > best_score) {
        best = *separator;
        best_score = score;
      }
    }
  }
  return best;
}

/* The first line that is more than half as full as the fullest; titles and notes are emptier. */
static gsize find_header(const GPtrArray *lines, char separator) {
  guint filled[SAMPLE_LINES] = {0};
  guint most = 0;
  for (guint i = 0; i < lines->len; i++) {
    const char *line = lines->pdata[i];
    gboolean is_note = g_str_has_prefix(line, "# ") || g_str_has_prefix(line, "sep=") ||
                       g_str_has_prefix(line, "\"sep=");
    g_auto(GStrv) fields = plb_fields_dup(is_note ? "" : line, separator);
    for (guint f = 0; fields[f]; f++)
      filled[i] += *fields[f] != 0;
    most = MAX(most, filled[i]);
  }
  for (guint i = 0; i < lines->len; i++)
    if (2 * filled[i] > most)
      return i + 1;
  return 1;
}

/* Reads the next record that has content; a quoted cell may span lines. No fields at the end. */
static gboolean next_record(Reader *reader, GError **error) {
  g_ptr_array_set_size(reader->fields, 0);
  char *line = NULL;
  do {
    if (!plb_text_reader_next(reader->text, &line, error))
      return FALSE;
    reader->line = plb_text_reader_line(reader->text);
  } while (line && (reader->line < reader->header_line || plb_fields_line_is_blank(line) ||
                    (g_str_has_prefix(line, "# ") && count_fields(line, reader->separator) == 1)));
  if (!line)
    return TRUE;
  g_autoptr(GString) whole = g_string_new(line);
  for (;;) {
    g_string_assign(reader->record, whole->str);
    if (plb_fields_split(reader->record->str, reader->separator, reader->fields))
      return TRUE;
    do {
      if (!plb_text_reader_next(reader->text, &line, error))
        return FALSE;
      if (!line || whole->len > PLB_MAX_LINE_BYTES)
        return plb_fail_at(error, reader->path, reader->line,
                           _("a quotation mark is never closed"));
      g_string_append_printf(whole, "\n%s", line);
    } while (!strchr(line, '"'));
  }
}

static const char *unescape(const char *text) {
  return text + (*text == '\'' && plb_csv_is_formula(text));
}

static gboolean add_columns(const Reader *reader, PlbTable *table, GError **error) {
  if (reader->fields->len > MAX_COLUMNS)
    return plb_fail_at(error, reader->path, reader->line, _("there are more than %d columns"),
                       MAX_COLUMNS);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint c = 0; c < reader->fields->len; c++) {
    const char *name = unescape(reader->fields->pdata[c]);
    if (*name && !g_hash_table_add(seen, (char *)name))
      return plb_fail_at(error, reader->path, reader->line, _("two columns are called “%s”"), name);
    plb_table_add_column(table, (PlbColumn){name, PLB_COLUMN_TEXT});
  }
  return TRUE;
}

static gboolean add_row(const Reader *reader, PlbTable *table, GError **error) {
  guint wanted = plb_table_n_columns(table);
  guint count = reader->fields->len;
  while (count > wanted && !*(char *)reader->fields->pdata[count - 1])
    count--;
  if (count > wanted)
    return plb_fail_at(error, reader->path, reader->line,
                       _("the line has %u fields, but the header has %u"), count, wanted);
  if (count < wanted && *plb_table_column(table, count)->name &&
      plb_text_reader_line_is_open(reader->text))
    return plb_fail_at(error, reader->path, reader->line,
                       _("the file is cut off: its last line has %u of %u fields"), count, wanted);
  if (plb_table_n_rows(table) >= MAX_CELLS / wanted)
    return plb_fail_at(error, reader->path, reader->line, _("the table has more than %d cells"),
                       MAX_CELLS);
  /* Joined exports repeat their header. */
  gboolean is_header = count == wanted && wanted > 1;
  for (guint c = 0; c < count && is_header; c++)
    is_header = g_str_equal(reader->fields->pdata[c], plb_table_column(table, c)->name);
  if (is_header)
    return TRUE;
  guint row = plb_table_add_row(table, NULL, 0);
  plb_table_set_line(table, row, reader->line);
  for (guint c = 0; c < count; c++)
    plb_table_set(table, row, c, PLB_TEXT(unescape(reader->fields->pdata[c])));
  return TRUE;
}

/* The decimal mark that the first telling cell of a column proves, or 0. */
static char proven_mark(const PlbTable *table, int column) {
  char mark = 0;
  for (guint row = 0; row < plb_table_n_rows(table) && !mark; row++)
    mark = plb_number_mark(plb_table_text(table, row, column));
  return mark;
}

static void type_column(PlbTable *table, int column, char mark) {
  gboolean all_numbers = TRUE;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    const char *text = plb_table_text(table, row, column);
    double number = plb_number_parse(text, mark);
    if (isnan(number))
      number = plb_number_parse(text, mark == '.' ? ',' : '.');
    all_numbers &= !isnan(number) || plb_number_is_missing(text);
    plb_table_set(table, row, column, (PlbCell){text, number});
  }
  if (all_numbers)
    plb_table_set_type(table, column, PLB_COLUMN_NUMBER);
}

static void type_columns(PlbTable *table, const Reader *reader, GPtrArray *warnings) {
  int n_columns = (int)plb_table_n_columns(table);
  g_autofree char *marks = g_new0(char, n_columns + 1);
  char usual = 0;
  for (int c = 0; c < n_columns; c++) {
    marks[c] = proven_mark(table, c);
    usual = usual ? usual : marks[c];
  }
  for (int c = 0; c < n_columns; c++) {
    char known = marks[c] ? marks[c] : usual;
    type_column(table, c, known ? known : reader->separator == ';' ? ',' : '.');
    /* Where nothing settles what "1,250" is, say what was made of it. */
    for (guint row = 0; row < plb_table_n_rows(table) && !known; row++) {
      PlbCell cell = plb_table_get(table, row, c);
      if (isnan(cell.number) || !strpbrk(cell.text, reader->separator == ';' ? ".," : ","))
        continue;
      plb_warn_at(warnings, reader->path, plb_table_line(table, row),
                  _("“%s” is ambiguous, and was read as %g"), cell.text, cell.number);
      break;
    }
  }
}

/* Columns with no heading are row numbers or a separator at the end of each line. */
static PlbTable *without_unnamed(const PlbTable *table, const Reader *reader, GPtrArray *warnings) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    const char *name = plb_table_column(table, c)->name;
    g_autoptr(GPtrArray) contents = *name ? NULL : plb_table_distinct(table, (int)c);
    if (*name)
      g_ptr_array_add(names, (char *)name);
    else if (contents->len > 0 && !(c == 0 && reader->has_row_numbers))
      plb_warn_at(warnings, reader->path, reader->header_line,
                  _("column %u has no heading, and was left out"), c + 1);
  }
  if (names->len == plb_table_n_columns(table))
    return plb_table_ref(table);
  g_ptr_array_add(names, NULL);
  return plb_table_select(table, (const char *const *)names->pdata);
}

PlbTable *plb_csv_read(const char *path, const PlbCsvOptions *options, GPtrArray *warnings,
                       GError **error) {
  static const PlbCsvOptions no_options;
  options = options ? options : &no_options;
  g_autoptr(PlbTextReader) text = plb_text_reader_open(path, options->encoding, warnings, error);
  g_autoptr(GPtrArray) lines = text ? plb_text_reader_peek(text, SAMPLE_LINES, error) : NULL;
  if (!lines)
    return NULL;
  g_autoptr(GString) record = g_string_new(NULL);
  g_autoptr(GPtrArray) fields = g_ptr_array_new();
  Reader reader = {text,
                   path,
                   find_separator(lines),
                   options->has_row_numbers,
                   .record = record,
                   .fields = fields};
  reader.header_line = find_header(lines, reader.separator);

  g_autoptr(PlbTable) table = plb_table_new(NULL, 0);
  if (!next_record(&reader, error) || !add_columns(&reader, table, error))
    return NULL;
  while (!options->max_rows || plb_table_n_rows(table) < options->max_rows) {
    if (!next_record(&reader, error) || (fields->len > 0 && !add_row(&reader, table, error)))
      return NULL;
    if (fields->len == 0)
      break;
  }
  type_columns(table, &reader, warnings);
  PlbTable *named = without_unnamed(table, &reader, warnings);
  plb_table_set_header_line(named, reader.header_line);
  return named;
}
