/* Office Open XML workbooks. Debian has no library that reads them from C. */
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/bounds.h"
#include "formats/byte-reader.h"
#include "formats/tables/grid.h"
#include "formats/tables/xml.h"

/* Days from 1970 to day 0, which makes up for the leap day that Excel gives to 1900. */
enum { DAY_ZERO_1900 = -25569, DAY_ZERO_1904 = -24107 };

typedef struct {
  GHashTable *targets;      /* a relation's id → its file; "" for a chart */
  GPtrArray *names, *ids;   /* of the sheets */
  GPtrArray *strings;       /* that cells name by number */
  GHashTable *date_formats; /* numbers, plus one */
  GByteArray *style_is_date;
  int day_zero;
  gboolean in_cell_styles, in_text, in_phonetics;
  GString *text;
  /* The sheet that is being read. */
  PlbGrid *grid;
  gsize line, column, style;
  char type[12];
} Book;

static void book_clear(Book *book) {
  g_hash_table_unref(book->targets);
  g_ptr_array_unref(book->names);
  g_ptr_array_unref(book->ids);
  g_ptr_array_unref(book->strings);
  g_hash_table_unref(book->date_formats);
  g_byte_array_unref(book->style_is_date);
  g_string_free(book->text, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Book, book_clear)

/* Days or years, outside quotes and brackets. */
static gboolean shows_date(const char *format) {
  for (const char *p = format; p && *p; p = p ? p + 1 : NULL) {
    if (strchr("dDyY", *p))
      return TRUE;
    if (*p == '"' || *p == '[')
      p = strchr(p + 1, *p == '"' ? '"' : ']');
    else if (*p == '\\' && p[1])
      p++;
  }
  return FALSE;
}

/* Those from 27 on are East Asian. */
static gboolean is_built_in_date(gsize format) {
  return (format >= 14 && format <= 17) || format == 22 || (format >= 27 && format <= 31) ||
         format == 36 || (format >= 50 && format <= 54) || format == 57 || format == 58;
}

static void start_in_parts(gpointer data, const char *element, const char **names,
                           const char **values, GError **error) {
  Book *book = data;
  gsize format = plb_xml_count(names, values, "numFmtId", 0);
  if (g_str_equal(element, "Relationship") && g_hash_table_size(book->targets) < PLB_MAX_MEMBERS) {
    /* Sheets of charts are numbered by themselves, and have no cells. */
    gboolean is_chart = g_str_has_suffix(plb_xml_attribute(names, values, "Type"), "/chartsheet");
    g_hash_table_insert(book->targets, g_strdup(plb_xml_attribute(names, values, "Id")),
                        is_chart ? g_strdup("")
                                 : g_path_get_basename(plb_xml_attribute(names, values, "Target")));
  } else if (g_str_equal(element, "sheet") && book->names->len <= PLB_MAX_SHEETS) {
    g_ptr_array_add(book->names, g_strdup(plb_xml_attribute(names, values, "name")));
    g_ptr_array_add(book->ids, g_strdup(plb_xml_attribute(names, values, "id")));
  } else if (g_str_equal(element, "workbookPr") &&
             strpbrk(plb_xml_attribute(names, values, "date1904"), "1t")) {
    book->day_zero = DAY_ZERO_1904;
  } else if (g_str_equal(element, "numFmt") &&
             shows_date(plb_xml_attribute(names, values, "formatCode"))) {
    g_hash_table_add(book->date_formats, GSIZE_TO_POINTER(format + 1));
  } else if (g_str_equal(element, "xf") && book->in_cell_styles) {
    guint8 is_date = is_built_in_date(format) ||
                     g_hash_table_contains(book->date_formats, GSIZE_TO_POINTER(format + 1));
    g_byte_array_append(book->style_is_date, &is_date, 1);
  } else if (g_str_equal(element, "cellXfs")) {
    book->in_cell_styles = TRUE;
  }
}

/* "BC12" is column 54, from 0. */
static gsize column_of(const char *reference, gsize fallback) {
  gsize column = 0;
  for (; g_ascii_isalpha(*reference) && column <= PLB_MAX_TABLE_COLUMNS; reference++)
    column = 26 * column + g_ascii_toupper(*reference) - 'A' + 1;
  return column ? column - 1 : fallback;
}

static void start_in_cells(gpointer data, const char *element, const char **names,
                           const char **values, GError **error) {
  Book *book = data;
  book->in_phonetics |= g_str_equal(element, "rPh");
  book->in_text = !book->in_phonetics && (g_str_equal(element, "v") || g_str_equal(element, "t"));
  if (g_str_equal(element, "row")) {
    book->line = plb_xml_count(names, values, "r", book->line + 1);
    book->column = 0;
  } else if (g_str_equal(element, "c")) {
    book->column = column_of(plb_xml_attribute(names, values, "r"), book->column);
    book->style = plb_xml_count(names, values, "s", 0);
    g_strlcpy(book->type, plb_xml_attribute(names, values, "t"), sizeof book->type);
  }
}

static void on_text(gpointer data, const char *text, gsize length) {
  Book *book = data;
  if (book->in_text)
    plb_xml_append(book->text, text, length);
}

static char *show_date(double days) {
  g_autoptr(GDateTime) date =
      fabs(days) < 1e6 ? g_date_time_new_from_unix_utc(llround(days * 86400)) : NULL;
  return date ? g_date_time_format(date, days == floor(days) ? "%F" : "%F %T") : NULL;
}

static void put_cell(Book *book, GError **error) {
  const char *text = book->text->str;
  PlbCell cell = PLB_TEXT(text);
  g_autofree char *date = NULL;
  if (g_str_equal(book->type, "s")) {
    guint64 index = g_ascii_strtoull(text, NULL, 10);
    cell.text = *text && index < book->strings->len ? book->strings->pdata[index] : "";
  } else if (g_str_equal(book->type, "b") && *text) {
    cell.text = *text == '0' ? "FALSE" : "TRUE";
  } else if (g_str_equal(book->type, "e")) {
    cell.text = "";
  } else if ((!*book->type || g_str_equal(book->type, "n")) &&
             plb_number_scan(text, '.', &cell.number)) {
    if (book->style < book->style_is_date->len && book->style_is_date->data[book->style])
      date = show_date(cell.number + book->day_zero);
    cell = date ? PLB_TEXT(date) : PLB_NUMBER(cell.number);
  }
  plb_grid_put(book->grid, book->line, book->column++, cell, error);
}

static void end_in_cells(gpointer data, const char *element, GError **error) {
  Book *book = data;
  book->in_text = FALSE;
  book->in_phonetics &= !g_str_equal(element, "rPh");
  gboolean is_string = !book->grid && g_str_equal(element, "si");
  gboolean is_cell = book->grid && g_str_equal(element, "c");
  if (is_string || is_cell)
    g_string_replace(book->text, "_x000D_", "", 0);
  if (is_string && book->strings->len < PLB_MAX_TABLE_CELLS)
    g_ptr_array_add(book->strings, g_strdup(book->text->str));
  else if (is_cell)
    put_cell(book, error);
  else if (book->grid && g_str_equal(element, "row"))
    plb_grid_end_row(book->grid, book->line, 0, 1, error);
  if (is_string || is_cell)
    g_string_truncate(book->text, 0);
}

gboolean plb_grids_read_xlsx(const char *path, const GPtrArray *members, GPtrArray *grids,
                             GError **error) {
  static const PlbXmlVisitor parts = {start_in_parts};
  static const PlbXmlVisitor cells = {start_in_cells, end_in_cells, on_text};
  g_auto(Book) book = {g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                       g_ptr_array_new_with_free_func(g_free),
                       g_ptr_array_new_with_free_func(g_free),
                       g_ptr_array_new_with_free_func(g_free),
                       g_hash_table_new(NULL, NULL),
                       g_byte_array_new(),
                       DAY_ZERO_1900,
                       .text = g_string_new(NULL)};
  static const char *const files[] = {"sharedStrings.xml", "workbook.xml.rels", "workbook.xml",
                                      "styles.xml"};
  for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
    const char *member = plb_zip_find(members, files[i]);
    if (member && !plb_xml_read_member(path, member, i ? &parts : &cells, &book, error))
      return FALSE;
  }
  for (guint i = 0; i < book.names->len; i++) {
    const char *target = g_hash_table_lookup(book.targets, book.ids->pdata[i]);
    if (target && !*target)
      continue;
    g_autofree char *file = g_strconcat("worksheets/", target, NULL);
    const char *member =
        !target ? NULL : plb_zip_find(members, plb_zip_find(members, file) ? file : target);
    book.grid = plb_grid_new(path, book.names->pdata[i]);
    book.line = 0;
    g_ptr_array_add(grids, book.grid);
    if (!member)
      return plb_fail_at(error, book.grid->place, 0, _("the sheet is missing from the workbook"));
    if (!plb_xml_read_member(path, member, &cells, &book, error) ||
        !plb_grids_check_size(grids, error))
      return FALSE;
  }
  return TRUE;
}
