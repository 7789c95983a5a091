#include "plot/figure-file.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>
#include <string.h>
#include <zlib.h>

#include "base/error.h"
#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"

#define MM_PER_PT (PLB_MM_PER_INCH / 72)
#define MARGIN_EM 0.5
#define MOST_PIXELS 1e8
/* Figures round their layout to whole units, so they are drawn at the screen's size and scaled. */
enum { DRAWN_EM = 12, LEAST_WIDTH_EM = 17, LEAST_LIST_WIDTH_EM = 24, LEAST_HEIGHT_EM = 15 };
enum { MOST_PIXELS_ACROSS = 32767 };

gboolean plb_figure_size_parse(const char *text, PlbFigureSize *size, GError **error) {
  g_autofree char *plain = g_strdelimit(g_ascii_strdown(text, -1), ",", '.');
  double sides[2] = {0};
  const char *rest = plb_number_scan(plain, '.', &sides[0]);
  gboolean has_height = rest && *rest == 'x';
  if (has_height)
    rest = plb_number_scan(rest + 1, '.', &sides[1]);
  double unit_mm = !rest                               ? 0
                   : !*rest || g_str_equal(rest, "mm") ? 1
                   : g_str_equal(rest, "cm")           ? 10
                   : g_str_equal(rest, "in")           ? PLB_MM_PER_INCH
                                                       : 0;
  if (!(unit_mm * sides[0] > 0) || (has_height && !(sides[1] > 0)))
    return plb_fail(error, PLB_ERROR_USAGE, _("“%s” is not a size such as 160x100mm or 6.5x4in"),
                    text);
  size->width_mm = unit_mm * sides[0];
  size->height_mm = unit_mm * sides[1];
  return TRUE;
}

PlbFigureSize plb_figure_least_size(const PlbFigure *figure, double text_pt) {
  gboolean is_list = figure->height_em > 0;
  double em_mm = text_pt * MM_PER_PT;
  double width_em = is_list ? LEAST_LIST_WIDTH_EM : LEAST_WIDTH_EM;
  double height_em = is_list ? figure->height_em + 1 + 2 * MARGIN_EM : LEAST_HEIGHT_EM;
  return (PlbFigureSize){ceil(width_em * em_mm), ceil(height_em * em_mm), text_pt, PLB_LEAST_DPI};
}

void plb_figure_print(const PlbFigure *figure, cairo_t *cr, PlbFigureSize size) {
  double scale = size.text_pt * MM_PER_PT / DRAWN_EM;
  double margin = MARGIN_EM * DRAWN_EM;
  PlbTheme theme = plb_theme_paper(DRAWN_EM);
  cairo_save(cr);
  cairo_rectangle(cr, 0, 0, size.width_mm, size.height_mm);
  cairo_clip(cr);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  cairo_scale(cr, scale, scale);
  cairo_translate(cr, margin, margin);
  plb_figure_draw(figure, cr, size.width_mm / scale - 2 * margin,
                  size.height_mm / scale - 2 * margin, &theme, NULL);
  cairo_restore(cr);
}

static double pixels(double length_mm, double dpi) {
  return round(length_mm / PLB_MM_PER_INCH * dpi);
}

static gboolean check_size(const PlbFigure *figure, const char *path, PlbFigureSize size,
                           GError **error) {
  PlbFigureSize least = plb_figure_least_size(figure, size.text_pt);
  double width = pixels(size.width_mm, size.dpi);
  double height = pixels(size.height_mm, size.dpi);
  /* A size that came through inches may be a little short. */
  if (size.width_mm < least.width_mm - 0.5 || size.height_mm < least.height_mm - 0.5)
    return plb_fail_at(error, path, 0,
                       _("with text of %g pt, this figure needs at least %.0f × %.0f mm"),
                       size.text_pt, least.width_mm, least.height_mm);
  if (fmax(size.width_mm, size.height_mm) > PLB_MOST_FIGURE_MM + 0.5)
    return plb_fail_at(error, path, 0, _("a figure is at most %d mm wide and high"),
                       PLB_MOST_FIGURE_MM);
  if (plb_text_has_extension(path, ".png") &&
      (fmax(width, height) > MOST_PIXELS_ACROSS || width * height > MOST_PIXELS))
    return plb_fail_at(error, path, 0,
                       _("%.0f × %.0f pixels are too many; lower the resolution, or save a PDF"),
                       width, height);
  return TRUE;
}

/* Its unit is the millimetre. NULL if the extension is of no picture. */
static cairo_t *begin(const char *path, PlbFigureSize size, GByteArray *bytes) {
  double width = size.width_mm / MM_PER_PT;
  double height = size.height_mm / MM_PER_PT;
  cairo_surface_t *surface = NULL;
  if (plb_text_has_extension(path, ".pdf")) {
    surface = cairo_pdf_surface_create_for_stream(plb_append_bytes, bytes, width, height);
  } else if (plb_text_has_extension(path, ".svg")) {
    surface = cairo_svg_surface_create_for_stream(plb_append_bytes, bytes, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
  } else if (plb_text_has_extension(path, ".png")) {
    width = pixels(size.width_mm, size.dpi);
    height = pixels(size.height_mm, size.dpi);
    surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)width, (int)height);
  } else {
    return NULL;
  }
  cairo_t *cr = cairo_create(surface);
  cairo_surface_destroy(surface);
  cairo_scale(cr, width / size.width_mm, height / size.height_mm);
  return cr;
}

/* Cairo writes no resolution, without which a word processor shows the picture far too large. */
static void add_resolution(GByteArray *png, double dpi) {
  enum { AFTER_HEADER = 33 };
  guint32 per_metre = GUINT32_TO_BE((guint32)round(1000 * dpi / PLB_MM_PER_INCH));
  guint8 chunk[] = {0, 0, 0, 9, 'p', 'H', 'Y', 's', [16] = 1, [20] = 0};
  memcpy(chunk + 8, &per_metre, sizeof per_metre);
  memcpy(chunk + 12, &per_metre, sizeof per_metre);
  guint32 sum = GUINT32_TO_BE((guint32)crc32(0, chunk + 4, 13));
  memcpy(chunk + 17, &sum, sizeof sum);
  guint rest = png->len - AFTER_HEADER;
  g_byte_array_set_size(png, png->len + sizeof chunk);
  memmove(png->data + AFTER_HEADER + sizeof chunk, png->data + AFTER_HEADER, rest);
  memcpy(png->data + AFTER_HEADER, chunk, sizeof chunk);
}

gboolean plb_figure_save(const PlbFigure *figure, const char *path, PlbFigureSize size,
                         GError **error) {
  if (plb_csv_can_write(path))
    return plb_csv_write(figure->table, path, error);
  if (size.height_mm == 0)
    size.height_mm = fmax(plb_figure_least_size(figure, size.text_pt).height_mm,
                          figure->height_em > 0 ? 0 : 0.75 * size.width_mm);
  if (!check_size(figure, path, size, error))
    return FALSE;
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_t *cr = begin(path, size, bytes);
  if (!cr)
    return plb_fail_at(error, path, 0,
                       _("a figure is saved as .pdf, .svg or .png, or its numbers as .csv"));
  plb_figure_print(figure, cr, size);
  cairo_surface_t *surface = cairo_get_target(cr);
  cairo_status_t status = cairo_status(cr);
  if (!status && cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE) {
    status = cairo_surface_write_to_png_stream(surface, plb_append_bytes, bytes);
    if (!status)
      add_resolution(bytes, size.dpi);
  }
  cairo_surface_finish(surface);
  status = status ? status : cairo_surface_status(surface);
  cairo_destroy(cr);
  if (status != CAIRO_STATUS_SUCCESS)
    return plb_fail_at(error, path, 0, "%s", cairo_status_to_string(status));
  return plb_file_export(path, bytes->data, bytes->len, error);
}
