#include "report/pages.h"

#include <cairo-pdf.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "base/init.h"
#include "config.h"
#include "report/flow.h"

#define MARGIN PLB_PAGE_MARGIN
#define FONT_SIZE 9.5
#define FIGURE_FONT_SIZE 7.5
#define LOGO_WIDTH 130.0
#define LOGO_HEIGHT 46.0
#define FIGURE_GAP 8.0
/* A longer text is set as two, so that it can pass to the next page. */
enum { MOST_LINES = 24 };

static const struct {
  double scale, before, after, indent;
  gboolean bold, is_dim;
} looks[] = {
    [PLB_PIECE_HEADING] = {1.35, 9, 4, .bold = TRUE},
    [PLB_PIECE_SUBHEADING] = {1.05, 4, 3, .bold = TRUE},
    [PLB_PIECE_PARAGRAPH] = {1, 0, 6},
    [PLB_PIECE_FINDING] = {1, 0, 3, 11},
    [PLB_PIECE_NOTE] = {PLB_SMALL_PRINT, 0, 6, .is_dim = TRUE},
};

/* Before 1.18, cairo can abort when one thread drops a font that another is taking up. */
GRecMutexLocker *plb_pages_take_turn(void) {
  static GRecMutex turn;
  return cairo_version() < CAIRO_VERSION_ENCODE(1, 18, 0) ? g_rec_mutex_locker_new(&turn) : NULL;
}

static void begin_drawing(PlbFlow *flow, cairo_surface_t *drawing) {
  flow->canvas = plb_canvas_begin(cairo_create(drawing), flow->pages->width, flow->pages->height,
                                  &flow->theme);
}

static void end_drawing(PlbFlow *flow) {
  plb_canvas_end(&flow->canvas);
  cairo_destroy(flow->canvas.cr);
}

static void start_page(PlbFlow *flow) {
  PlbPages *pages = flow->pages;
  if (pages->drawings->len > 0)
    end_drawing(flow);
  cairo_surface_t *drawing = cairo_recording_surface_create(
      CAIRO_CONTENT_COLOR_ALPHA, &(cairo_rectangle_t){0, 0, pages->width, pages->height});
  g_ptr_array_add(pages->drawings, drawing);
  begin_drawing(flow, drawing);
  flow->y = flow->heading_y = MARGIN;
}

gboolean plb_flow_make_room(PlbFlow *flow, double height) {
  if (flow->y + height <= flow->bottom || flow->y == flow->heading_y)
    return FALSE;
  start_page(flow);
  return TRUE;
}

static PlbTextStyle style_of(const PlbFlow *flow, PlbPieceKind kind) {
  return (PlbTextStyle){.scale = looks[kind].scale,
                        .max_width = flow->width - looks[kind].indent,
                        .max_lines = MOST_LINES + 1,
                        .bold = looks[kind].bold};
}

static double text_height(PlbFlow *flow, PlbPieceKind kind, const char *text) {
  return plb_canvas_measure(&flow->canvas, style_of(flow, kind), text).height;
}

/* The bytes of `text` that make the most lines that are set as one. */
static gsize first_part(PlbFlow *flow, PlbPieceKind kind, const char *text) {
  text_height(flow, kind, text);
  const PangoLayoutLine *next = pango_layout_get_line_readonly(flow->canvas.layout, MOST_LINES);
  return next && next->start_index > 0 ? (gsize)next->start_index : strlen(text);
}

static void set_text(PlbFlow *flow, PlbPieceKind kind, const char *text) {
  guint32 rgb = looks[kind].is_dim ? flow->theme.dim : flow->theme.text;
  flow->y += flow->y > MARGIN ? looks[kind].before : 0;
  for (const char *rest = text; *rest;) {
    gsize size = first_part(flow, kind, rest);
    g_autofree char *part = g_strchomp(g_strndup(rest, size));
    double height = text_height(flow, kind, part);
    plb_flow_make_room(flow, height);
    if (kind == PLB_PIECE_FINDING && rest == text)
      plb_canvas_text(&flow->canvas, MARGIN, flow->y, flow->theme.trace, style_of(flow, kind), "•");
    plb_canvas_text(&flow->canvas, MARGIN + looks[kind].indent, flow->y, rgb, style_of(flow, kind),
                    part);
    flow->y += height;
    rest += size;
  }
  flow->y += looks[kind].after;
}

static double flow_text(PlbFlow *flow, const PlbPiece *piece, gboolean draws) {
  if (draws)
    set_text(flow, piece->kind, piece->text);
  return looks[piece->kind].before + text_height(flow, piece->kind, piece->text) +
         looks[piece->kind].after;
}

static double panel_width(const PlbFlow *flow, const PlbPiece *piece, guint span) {
  return span * (flow->width + FIGURE_GAP) / piece->n_columns - FIGURE_GAP;
}

static PlbTextStyle heading_style(const PlbFlow *flow, const PlbPiece *piece, guint span) {
  return (PlbTextStyle){0.5, 1, 0.8, panel_width(flow, piece, span), 8, .bold = TRUE};
}

/* Of the panels that make a row from `*next` on. Returns its height. */
static double flow_figure_row(PlbFlow *flow, const PlbPiece *piece, guint *next, gboolean draws) {
  const PlbPanel *panels = &g_array_index(piece->panels, PlbPanel, 0);
  guint first = *next;
  double top = 0;
  for (guint column = 0; column < piece->n_columns && *next < piece->panels->len; ++*next) {
    const PlbPanel *panel = &panels[*next];
    if (panel->heading)
      top = fmax(top, plb_canvas_measure(&flow->canvas, heading_style(flow, piece, panel->span),
                                         panel->heading)
                          .height);
    column += panel->span;
  }
  top += 5;
  double font_size = piece->is_prominent ? FONT_SIZE : FIGURE_FONT_SIZE;
  double height = fmin(piece->height_em * font_size, flow->bottom - MARGIN - 90);
  if (!draws)
    return top + height + 4;
  plb_flow_make_room(flow, top + height);
  PlbTheme theme = plb_theme_paper(font_size);
  double x = MARGIN;
  for (const PlbPanel *panel = panels + first; panel < panels + *next; panel++) {
    double width = panel_width(flow, piece, panel->span);
    if (panel->heading)
      plb_canvas_text(&flow->canvas, x + width / 2, flow->y + top, theme.text,
                      heading_style(flow, piece, panel->span), panel->heading);
    cairo_save(flow->canvas.cr);
    cairo_translate(flow->canvas.cr, x, flow->y + top);
    if (panel->figure)
      plb_figure_draw(panel->figure, flow->canvas.cr, width, height, &theme, NULL);
    cairo_restore(flow->canvas.cr);
    x += width + FIGURE_GAP;
  }
  flow->y += top + height + 4;
  return top + height + 4;
}

static double flow_figures(PlbFlow *flow, const PlbPiece *piece, gboolean draws) {
  g_autofree char *caption =
      piece->text ? g_strdup_printf(_("Figure %d. %s"), flow->n_figures + 1, piece->text) : NULL;
  double below = caption ? text_height(flow, PLB_PIECE_NOTE, caption) : 0;
  double whole = below;
  double first = 0;
  for (guint next = 0; next < piece->panels->len; first = first ? first : whole)
    whole += flow_figure_row(flow, piece, &next, FALSE);
  /* Figures that fill no more than half a page stay on one, with their caption. */
  double together = piece->is_optional || whole < flow->pages->height / 2 ? whole : first;
  if (!draws)
    return together;
  plb_flow_make_room(flow, together);
  for (guint next = 0; next < piece->panels->len;) {
    guint after = next;
    double height = flow_figure_row(flow, piece, &after, FALSE);
    plb_flow_make_room(flow, height + (after == piece->panels->len ? below : 0));
    flow_figure_row(flow, piece, &next, TRUE);
  }
  if (caption)
    set_text(flow, PLB_PIECE_NOTE, caption);
  flow->n_figures += caption != NULL;
  return together;
}

static double flow_break(PlbFlow *flow, const PlbPiece *piece, gboolean draws) {
  if (draws)
    plb_flow_make_room(flow, INFINITY);
  return 0;
}

static double (*const flows[])(PlbFlow *, const PlbPiece *, gboolean) = {
    [PLB_PIECE_HEADING] = flow_text,    [PLB_PIECE_SUBHEADING] = flow_text,
    [PLB_PIECE_PARAGRAPH] = flow_text,  [PLB_PIECE_FINDING] = flow_text,
    [PLB_PIECE_NOTE] = flow_text,       [PLB_PIECE_FACTS] = plb_flow_facts,
    [PLB_PIECE_TABLE] = plb_flow_table, [PLB_PIECE_FIGURES] = flow_figures,
    [PLB_PIECE_PAGE_BREAK] = flow_break};

static void flow_pieces(PlbFlow *flow, const GPtrArray *pieces) {
  for (guint i = 0; i < pieces->len; i++) {
    const PlbPiece *piece = pieces->pdata[i];
    /* A heading stays with what it heads. */
    double together = 0;
    gboolean is_heading = piece->kind <= PLB_PIECE_SUBHEADING;
    for (guint k = i; k < pieces->len && (is_heading || piece->is_optional); k++) {
      const PlbPiece *next = pieces->pdata[k];
      together += flows[next->kind](flow, next, FALSE);
      if (next->kind > PLB_PIECE_SUBHEADING)
        break;
    }
    if (piece->is_optional && flow->y + together > flow->bottom)
      continue;
    plb_flow_make_room(flow, together);
    flows[piece->kind](flow, piece, TRUE);
    flow->heading_y = is_heading ? flow->y : flow->heading_y;
  }
}

/* Returns the width that it took, or −1. */
static double draw_logo(PlbFlow *flow, const char *path, GError **error) {
  cairo_surface_t *logo = cairo_image_surface_create_from_png(path);
  cairo_status_t status = cairo_surface_status(logo);
  double width = -1;
  if (status == CAIRO_STATUS_SUCCESS) {
    double scale = fmin(LOGO_WIDTH / cairo_image_surface_get_width(logo),
                        LOGO_HEIGHT / cairo_image_surface_get_height(logo));
    width = scale * cairo_image_surface_get_width(logo);
    cairo_t *cr = flow->canvas.cr;
    cairo_save(cr);
    cairo_translate(cr, MARGIN + flow->width - width, MARGIN);
    cairo_scale(cr, scale, scale);
    cairo_set_source_surface(cr, logo, 0, 0);
    cairo_paint(cr);
    cairo_restore(cr);
  } else {
    plb_fail_at(error, path, 0, "%s",
                status == CAIRO_STATUS_FILE_NOT_FOUND ? _("the logo is not there")
                                                      : _("the logo is not a PNG picture"));
  }
  cairo_surface_destroy(logo);
  return width;
}

static void add_head_line(PlbFlow *flow, const char *text, PlbTextStyle style, guint32 rgb) {
  style.max_lines = 8;
  plb_canvas_text(&flow->canvas, MARGIN, flow->y, rgb, style, text);
  flow->y += plb_canvas_measure(&flow->canvas, style, text).height + 1;
}

static gboolean draw_head(PlbFlow *flow, const PlbDocument *document, const PlbPaper *paper,
                          GError **error) {
  double logo_width = paper->logo ? draw_logo(flow, paper->logo, error) : 0;
  double width = flow->width - logo_width - 12;
  const PlbTheme *theme = &flow->theme;
  if (paper->clinic && *paper->clinic)
    add_head_line(flow, paper->clinic, (PlbTextStyle){.scale = 1.1, width, .bold = TRUE},
                  theme->dim);
  add_head_line(flow, document->title, (PlbTextStyle){.scale = 2.1, width, .bold = TRUE},
                theme->text);
  add_head_line(flow, document->subject, (PlbTextStyle){.scale = 1.35, width}, theme->trace);
  flow->y = fmax(flow->y, paper->logo ? MARGIN + LOGO_HEIGHT : 0) + 2;
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *date = g_date_time_format(now, "%F · ");
  g_autofree char *line = g_strconcat(paper->is_undated ? "" : date, plb_disclaimer(), NULL);
  set_text(flow, PLB_PIECE_NOTE, line);
  return logo_width >= 0;
}

static void draw_foot(PlbFlow *flow, const PlbDocument *document, guint page) {
  PlbCanvas *canvas = &flow->canvas;
  const PlbTheme *theme = &flow->theme;
  g_autofree char *number =
      g_strdup_printf(_("Page %u of %u"), page + 1, plb_pages_count(flow->pages));
  g_autofree char *foot = g_strdup_printf("Plumbline %s · %s", PLB_VERSION, document->subject);
  double y = flow->pages->height - 44;
  plb_canvas_fill(canvas, (PlbRect){MARGIN, y - 5, flow->width, 0.5}, theme->grid, 1);
  plb_canvas_text(canvas, MARGIN, y, theme->dim,
                  (PlbTextStyle){.scale = 0.8, .max_width = 0.8 * flow->width}, foot);
  plb_canvas_text(canvas, MARGIN + flow->width, y, theme->dim, (PlbTextStyle){1, 0, 0.8}, number);
  if (document->simulated)
    plb_canvas_text(canvas, MARGIN + flow->width, 28, theme->second,
                    (PlbTextStyle){1, 0, PLB_SMALL_PRINT, .bold = TRUE},
                    _("Simulated data: no real person was measured"));
}

PlbPages *plb_pages_new(const PlbDocument *document, const PlbPaper *paper, GError **error) {
  G_GNUC_UNUSED g_autoptr(GRecMutexLocker) turn = plb_pages_take_turn();
  g_autoptr(PlbPages) pages = g_new(PlbPages, 1);
  *pages = (PlbPages){paper->is_letter ? 612 : 595.28,
                      paper->is_letter ? 792 : 841.89,
                      g_strdup(document->title),
                      paper->is_letter,
                      paper->is_undated,
                      g_ptr_array_new_with_free_func((GDestroyNotify)cairo_surface_destroy)};
  PlbFlow flow = {pages, plb_theme_paper(FONT_SIZE), .width = pages->width - 2 * MARGIN,
                  .bottom = pages->height - 56};
  start_page(&flow);
  gboolean ok = draw_head(&flow, document, paper, error);
  if (ok)
    flow_pieces(&flow, document->pieces);
  end_drawing(&flow);
  for (guint page = 0; page < plb_pages_count(pages); page++) {
    begin_drawing(&flow, pages->drawings->pdata[page]);
    draw_foot(&flow, document, page);
    end_drawing(&flow);
  }
  return ok ? g_steal_pointer(&pages) : NULL;
}

void plb_pages_free(PlbPages *pages) {
  g_free(pages->title);
  g_ptr_array_unref(pages->drawings);
  g_free(pages);
}

guint plb_pages_count(const PlbPages *pages) {
  return pages->drawings->len;
}

void plb_pages_draw(const PlbPages *pages, guint page, cairo_t *cr) {
  G_GNUC_UNUSED g_autoptr(GRecMutexLocker) turn = plb_pages_take_turn();
  cairo_save(cr);
  cairo_set_source_surface(cr, pages->drawings->pdata[page], 0, 0);
  cairo_paint(cr);
  cairo_restore(cr);
}

gboolean plb_pages_save(const PlbPages *pages, const char *path, GError **error) {
  G_GNUC_UNUSED g_autoptr(GRecMutexLocker) turn = plb_pages_take_turn();
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream(plb_append_bytes, bytes, pages->width, pages->height);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, pages->title);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATOR, "Plumbline " PLB_VERSION);
  if (pages->is_undated)
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
  cairo_t *cr = cairo_create(surface);
  for (guint page = 0; page < plb_pages_count(pages); page++) {
    plb_pages_draw(pages, page, cr);
    cairo_show_page(cr);
  }
  cairo_status_t status = cairo_status(cr);
  cairo_destroy(cr);
  cairo_surface_finish(surface);
  status = status ? status : cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (status != CAIRO_STATUS_SUCCESS)
    return plb_fail_at(error, path, 0, "%s", cairo_status_to_string(status));
  return plb_file_export(path, bytes->data, bytes->len, error);
}
