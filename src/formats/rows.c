#include "formats/rows.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/fields.h"

/* So many rows with equal decimals show that a shorter last number was cut. */
enum { ROWS_THAT_FIX_DECIMALS = 30 };
/* No sensor reads this much, and its squares still fit a double. */
#define MAX_VALUE 1e30

typedef struct {
  PlbTextReader *reader;
  const PlbLayout *layout;
  int *column_of_field; /* -1 for a field that is not read */
  guint n_needed;       /* fields up to the last one that is read */
  double *values;
  GPtrArray *fields;
  gsize n_rows;
  int decimals; /* of the last field of the first rows; -1 if they differ */
} Rows;

static const PlbLayoutColumn *column_at(const Rows *rows, int index) {
  return &g_array_index(rows->layout->columns, PlbLayoutColumn, index);
}

/* The usual row: bare numbers, as many as the header has fields. */
static gboolean parse_quickly(const Rows *rows, const char *p) {
  char separator = rows->layout->separator;
  guint last = rows->layout->n_fields - 1;
  for (guint field = 0;; field++) {
    int column = rows->column_of_field[field];
    while (*p == ' ')
      p++;
    if (column >= 0)
      p = plb_number_scan(p, rows->layout->decimal_mark, &rows->values[column]);
    else
      p = *p == '"' ? NULL : strchrnul(p, separator);
    if (!p)
      return FALSE;
    if (field == last)
      return !*p || (*p == separator && !p[1]);
    if (*p++ != separator)
      return FALSE;
  }
}

static gboolean check_field_count(const Rows *rows, GError **error) {
  const char *path = plb_text_reader_path(rows->reader);
  gsize line = plb_text_reader_line(rows->reader);
  guint wanted = rows->layout->n_fields;
  guint count = rows->fields->len;
  while (count > wanted && !*(char *)rows->fields->pdata[count - 1])
    count--;
  if (count < wanted && plb_text_reader_line_is_open(rows->reader))
    return plb_fail_at(error, path, line,
                       _("the file is cut off: its last line has %u of %u fields"), count, wanted);
  if (count < rows->n_needed || count > wanted)
    return plb_fail_at(error, path, line, _("the line has %u fields, but the header has %u"), count,
                       wanted);
  return TRUE;
}

static gboolean parse_carefully(const Rows *rows, char *line, GError **error) {
  plb_fields_split(line, rows->layout->separator, rows->fields);
  if (!check_field_count(rows, error))
    return FALSE;
  for (int c = 0; c < (int)rows->layout->columns->len; c++) {
    const char *text = rows->fields->pdata[column_at(rows, c)->field];
    /* Devices do not group digits, so the other mark is a mistake, not a thousand. */
    gboolean other_mark = strchr(text, rows->layout->decimal_mark == '.' ? ',' : '.') &&
                          !strchr(text, rows->layout->decimal_mark);
    rows->values[c] = other_mark ? NAN : plb_number_parse(text, rows->layout->decimal_mark);
    if (isnan(rows->values[c]) && !plb_number_is_missing(text)) {
      g_autofree char *excerpt = plb_text_excerpt(text, 30);
      return plb_fail_at(
          error, plb_text_reader_path(rows->reader), plb_text_reader_line(rows->reader),
          _("“%s” in column “%s” is not a number"), excerpt, column_at(rows, c)->heading);
    }
  }
  return TRUE;
}

static int last_decimals(const Rows *rows, const char *line) {
  const char *field = strrchr(line, rows->layout->separator);
  const char *mark = field ? strchr(field + 1, rows->layout->decimal_mark) : NULL;
  return mark ? (int)strlen(mark + 1) : 0;
}

/* A file cut inside its last number would otherwise read as a sound one. */
static gboolean check_ending(Rows *rows, const char *line, GError **error) {
  if (plb_text_reader_line_is_open(rows->reader)) {
    if (rows->n_rows >= ROWS_THAT_FIX_DECIMALS && last_decimals(rows, line) < rows->decimals)
      return plb_fail_at(error, plb_text_reader_path(rows->reader),
                         plb_text_reader_line(rows->reader),
                         _("the file is cut off in the middle of a line"));
  } else if (rows->n_rows < 10 * (gsize)ROWS_THAT_FIX_DECIMALS) {
    int decimals = last_decimals(rows, line);
    rows->decimals = rows->n_rows == 0 || decimals == rows->decimals ? decimals : -1;
  }
  return TRUE;
}

static gboolean convert_units(const Rows *rows, GError **error) {
  for (int c = 0; c < (int)rows->layout->columns->len; c++) {
    rows->values[c] *= column_at(rows, c)->factor;
    if (fabs(rows->values[c]) > MAX_VALUE)
      return plb_fail_at(
          error, plb_text_reader_path(rows->reader), plb_text_reader_line(rows->reader),
          _("the value in column “%s” is impossibly large"), column_at(rows, c)->heading);
  }
  return TRUE;
}

static gboolean read_all(Rows *rows, PlbRowFunc func, gpointer data, GError **error) {
  for (;;) {
    char *line = NULL;
    if (!plb_text_reader_next(rows->reader, &line, error))
      return FALSE;
    if (!line)
      break;
    if (plb_text_reader_line(rows->reader) < rows->layout->first_line)
      continue;
    gboolean parsed = parse_quickly(rows, line);
    if (!parsed && (plb_fields_line_is_blank(line) || plb_fields_line_is_comment(line)))
      continue;
    if (!check_ending(rows, line, error) || !(parsed || parse_carefully(rows, line, error)) ||
        !convert_units(rows, error) || !func(rows->values, data, error))
      return FALSE;
    rows->n_rows++;
  }
  return rows->n_rows > 0 ||
         plb_fail_at(error, plb_text_reader_path(rows->reader), rows->layout->first_line,
                     _("no samples follow the header"));
}

gboolean plb_rows_read(PlbTextReader *reader, const PlbLayout *layout, PlbRowFunc func,
                       gpointer data, GError **error) {
  g_autofree int *column_of_field = g_new(int, layout->n_fields);
  g_autofree double *values = g_new0(double, layout->columns->len);
  g_autoptr(GPtrArray) fields = g_ptr_array_new();
  Rows rows = {reader, layout, column_of_field, .values = values, .fields = fields};
  memset(column_of_field, -1, layout->n_fields * sizeof *column_of_field);
  for (int c = 0; c < (int)layout->columns->len; c++) {
    column_of_field[column_at(&rows, c)->field] = c;
    rows.n_needed = MAX(rows.n_needed, column_at(&rows, c)->field + 1);
  }
  return read_all(&rows, func, data, error);
}
