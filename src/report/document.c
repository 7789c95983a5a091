#include "report/document.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/file.h"
#include "base/init.h"
#include "config.h"

#define PAGE_WIDTH 595.28
#define PAGE_HEIGHT 841.89
#define MARGIN 50.0
#define WIDTH (PAGE_WIDTH - 2 * MARGIN)
#define BOTTOM (PAGE_HEIGHT - 62)
#define FONT_SIZE 9.5
#define SMALL 0.85
#define CELL_PADDING 4.0
enum { MAX_LINES = 40 };

struct PlbDocument {
  GByteArray *bytes;
  cairo_surface_t *surface;
  cairo_t *cr;
  PlbTheme theme;
  PlbCanvas canvas;
  char *subject;
  gboolean simulated;
  int page;
  int n_figures;
  double y;
};

static void start_page(PlbDocument *document) {
  PlbCanvas *canvas = &document->canvas;
  const PlbTheme *theme = &document->theme;
  if (document->page++ > 0)
    cairo_show_page(document->cr);
  document->y = MARGIN;
  g_autofree char *number = g_strdup_printf(_("Page %d"), document->page);
  g_autofree char *foot = g_strdup_printf("Plumbline %s · %s", PLB_VERSION, document->subject);
  double y = PAGE_HEIGHT - 44;
  plb_canvas_fill(canvas, (PlbRect){MARGIN, y - 5, WIDTH, 0.5}, theme->grid, 1);
  plb_canvas_text(canvas, MARGIN, y, theme->dim,
                  (PlbTextStyle){.scale = 0.8, .max_width = 0.8 * WIDTH}, foot);
  plb_canvas_text(canvas, MARGIN + WIDTH, y, theme->dim, (PlbTextStyle){1, 0, 0.8}, number);
  if (document->simulated)
    plb_canvas_text(canvas, MARGIN + WIDTH, 28, theme->second,
                    (PlbTextStyle){1, 0, SMALL, .bold = TRUE},
                    _("Simulated data: no real person was measured"));
}

/* Returns TRUE if that took a new page. */
static gboolean make_room(PlbDocument *document, double height) {
  if (document->y + height <= BOTTOM || document->y == MARGIN)
    return FALSE;
  start_page(document);
  return TRUE;
}

static void add_text(PlbDocument *document, const char *text, double scale, gboolean bold,
                     guint32 rgb, double gap) {
  PlbTextStyle style = {.scale = scale, .max_width = WIDTH, .max_lines = MAX_LINES, .bold = bold};
  double height = plb_canvas_measure(&document->canvas, style, text).height;
  make_room(document, height);
  plb_canvas_text(&document->canvas, MARGIN, document->y, rgb, style, text);
  document->y += height + gap;
}

PlbDocument *plb_document_new(const char *title, const char *subject, gboolean simulated) {
  PlbDocument *document = g_new0(PlbDocument, 1);
  document->bytes = g_byte_array_new();
  document->surface = cairo_pdf_surface_create_for_stream(plb_append_bytes, document->bytes,
                                                          PAGE_WIDTH, PAGE_HEIGHT);
  cairo_pdf_surface_set_metadata(document->surface, CAIRO_PDF_METADATA_TITLE, title);
  cairo_pdf_surface_set_metadata(document->surface, CAIRO_PDF_METADATA_CREATOR,
                                 "Plumbline " PLB_VERSION);
  document->cr = cairo_create(document->surface);
  document->theme = plb_theme_paper(FONT_SIZE);
  document->canvas = plb_canvas_begin(document->cr, PAGE_WIDTH, PAGE_HEIGHT, &document->theme);
  document->subject = g_strdup(subject);
  document->simulated = simulated;
  start_page(document);
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *date = g_date_time_format(now, "%F");
  add_text(document, title, 2.2, TRUE, document->theme.text, 0);
  add_text(document, subject, 1.4, FALSE, document->theme.trace, 4);
  plb_document_note(document, "%s · %s", date, plb_disclaimer());
  return document;
}

void plb_document_free(PlbDocument *document) {
  plb_canvas_end(&document->canvas);
  cairo_destroy(document->cr);
  cairo_surface_destroy(document->surface);
  g_byte_array_unref(document->bytes);
  g_free(document->subject);
  g_free(document);
}

gboolean plb_document_save(PlbDocument *document, const char *path, GError **error) {
  cairo_status_t status = cairo_status(document->cr);
  cairo_surface_finish(document->surface);
  status = status ? status : cairo_surface_status(document->surface);
  if (status != CAIRO_STATUS_SUCCESS)
    return plb_fail_at(error, path, 0, "%s", cairo_status_to_string(status));
  return plb_file_export(path, document->bytes->data, document->bytes->len, error);
}

void plb_document_heading(PlbDocument *document, const char *text, double keep_height) {
  if (!make_room(document, 32 + keep_height))
    document->y += 9;
  add_text(document, text, 1.35, TRUE, document->theme.text, 4);
}

void plb_document_paragraph(PlbDocument *document, const char *format, ...) {
  PLB_FORMAT_ARGUMENTS(text, format);
  add_text(document, text, 1, FALSE, document->theme.text, 6);
}

void plb_document_note(PlbDocument *document, const char *format, ...) {
  PLB_FORMAT_ARGUMENTS(text, format);
  add_text(document, text, SMALL, FALSE, document->theme.dim, 6);
}

/* Row -1 is the header. */
static const char *cell_text(const PlbTable *table, int row, guint column) {
  return row < 0 ? plb_table_column(table, column)->name : plb_table_text(table, row, (int)column);
}

static PlbTextStyle cell_style(const PlbTable *table, int row, guint column, double width) {
  return (PlbTextStyle){.x_align = plb_table_column(table, column)->type == PLB_COLUMN_NUMBER,
                        .y_align = row < 0,
                        .scale = SMALL,
                        .max_width = width - 2 * CELL_PADDING + 0.1,
                        .max_lines = 12,
                        .bold = row < 0};
}

/* Each column gets what its cells and the words of its heading need; the widest give way first. */
static double *fit_columns(PlbDocument *document, const PlbTable *table) {
  guint n_columns = plb_table_n_columns(table);
  double *widths = g_new0(double, n_columns);
  double total = 0;
  for (guint c = 0; c < n_columns; c++) {
    g_auto(GStrv) words = g_strsplit_set(cell_text(table, -1, c), " \n", -1);
    for (guint i = 0; words[i]; i++)
      widths[c] = fmax(
          widths[c],
          plb_canvas_measure(&document->canvas, cell_style(table, -1, c, WIDTH), words[i]).width);
    for (int row = 0; row < (int)plb_table_n_rows(table); row++)
      widths[c] =
          fmax(widths[c], plb_canvas_measure(&document->canvas, cell_style(table, row, c, WIDTH),
                                             cell_text(table, row, c))
                              .width);
    widths[c] = ceil(widths[c] + 2 * CELL_PADDING);
    total += widths[c];
  }
  while (total > WIDTH) {
    guint widest = 0;
    for (guint c = 1; c < n_columns; c++)
      widest = widths[c] > widths[widest] ? c : widest;
    widths[widest]--;
    total--;
  }
  for (guint c = 0; c < n_columns; c++)
    widths[c] += (WIDTH - total) / n_columns;
  return widths;
}

static double row_height(PlbDocument *document, const PlbTable *table, int row,
                         const double *widths) {
  double height = 0;
  for (guint c = 0; c < plb_table_n_columns(table); c++)
    height =
        fmax(height, plb_canvas_measure(&document->canvas, cell_style(table, row, c, widths[c]),
                                        cell_text(table, row, c))
                         .height);
  return height + CELL_PADDING;
}

static void add_row(PlbDocument *document, const PlbTable *table, int row, const double *widths) {
  double height = row_height(document, table, row, widths);
  double x = MARGIN;
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    PlbTextStyle style = cell_style(table, row, c, widths[c]);
    plb_canvas_text(&document->canvas,
                    x + CELL_PADDING + style.x_align * (widths[c] - 2 * CELL_PADDING),
                    document->y + CELL_PADDING / 2 + style.y_align * (height - CELL_PADDING),
                    document->theme.text, style, cell_text(table, row, c));
    x += widths[c];
  }
  document->y += height;
  plb_canvas_fill(&document->canvas, (PlbRect){MARGIN, document->y, WIDTH, 0.5},
                  row < 0 ? document->theme.dim : document->theme.grid, 1);
}

void plb_document_table(PlbDocument *document, const PlbTable *table) {
  g_autofree double *widths = fit_columns(document, table);
  make_room(document,
            row_height(document, table, -1, widths) + 15 * MIN(plb_table_n_rows(table), 10));
  add_row(document, table, -1, widths);
  for (int row = 0; row < (int)plb_table_n_rows(table); row++) {
    if (make_room(document, row_height(document, table, row, widths)))
      add_row(document, table, -1, widths);
    add_row(document, table, row, widths);
  }
  document->y += 7;
}

void plb_document_figures(PlbDocument *document, PlbFigure *const *figures,
                          const char *const *headings, guint n_figures, guint n_columns,
                          double height, const char *caption) {
  const double gap = 8;
  PlbTheme theme = plb_theme_paper(PLB_DOCUMENT_FIGURE_FONT);
  double width = (WIDTH + gap) / n_columns - gap;
  double top = headings ? 13 : 0;
  /* Figures that fit one page stay on one, with their caption. */
  double whole = ceil((double)n_figures / n_columns) * (top + height + 4) + 36;
  make_room(document, whole < BOTTOM - MARGIN ? whole : 0);
  for (guint i = 0; i < n_figures; i++) {
    if (i % n_columns == 0)
      make_room(document, top + height);
    double x = MARGIN + (i % n_columns) * (width + gap);
    if (headings)
      plb_canvas_text(&document->canvas, x + width / 2, document->y, theme.text,
                      (PlbTextStyle){0.5, 0, SMALL, width, .bold = TRUE}, headings[i]);
    cairo_save(document->cr);
    cairo_translate(document->cr, x, document->y + top);
    plb_figure_draw(figures[i], document->cr, width, height, &theme, NULL);
    cairo_restore(document->cr);
    if ((i + 1) % n_columns == 0 || i + 1 == n_figures)
      document->y += top + height + 4;
  }
  if (caption)
    plb_document_note(document, _("Figure %d. %s"), ++document->n_figures, caption);
}
