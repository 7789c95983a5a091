/* A place to draw on any cairo context: screen, PDF, SVG or PNG.
 *
 * PLplot draws the data, grids and axes (see axes.h). Pango sets all text, because layouts need
 * text to be measured, wrapped and shortened, and users' text must never be read as an escape. */
#pragma once

#include <pango/pangocairo.h>

typedef struct {
  double x, y, width, height;
} PlbRect;

/* Colours are 0xRRGGBB. */
typedef struct {
  guint32 background, text, dim, grid;
  guint32 trace, second; /* the two colours for data */
  gboolean is_dark;
  const char *font;
  double font_size; /* in the context's units */
} PlbTheme;

PlbTheme plb_theme(gboolean is_dark, const char *font, double font_size);
/* For files. */
PlbTheme plb_theme_paper(double font_size);

/* Something under the pointer. */
typedef struct {
  PlbRect area;
  int item;
  char *text;
} PlbSpot;

typedef struct {
  cairo_t *cr;
  double width, height;
  const PlbTheme *theme;
  GArray *spots; /* of PlbSpot; NULL if nobody points */
  /* Private. */
  PangoLayout *layout;
  cairo_matrix_t plplot_matrix;
  gboolean has_plplot;
} PlbCanvas;

PlbCanvas plb_canvas_begin(cairo_t *cr, double width, double height, const PlbTheme *theme);
void plb_canvas_end(PlbCanvas *canvas);

/* PLplot may be called only between these two, and cairo only outside. */
void plb_canvas_enter_plplot(PlbCanvas *canvas);
void plb_canvas_leave_plplot(PlbCanvas *canvas);

typedef struct {
  double x_align, y_align; /* 0, 0.5 or 1: which part of the text lies on the point */
  double scale;            /* of the theme's size; 0 means 1 */
  double max_width;        /* longer text is shortened; 0 for no limit */
  int max_lines;           /* wrap to this many; 0 means 1 */
  double angle_deg;        /* anticlockwise */
  gboolean bold;
} PlbTextStyle;

void plb_canvas_text(PlbCanvas *canvas, double x, double y, guint32 rgb, PlbTextStyle style,
                     const char *text);
/* The size that the text would have. */
PlbRect plb_canvas_measure(PlbCanvas *canvas, PlbTextStyle style, const char *text);
/* Centred text in place of a figure. */
void plb_canvas_message(PlbCanvas *canvas, const char *text);
void plb_canvas_color(PlbCanvas *canvas, guint32 rgb, double alpha);
void plb_canvas_fill(PlbCanvas *canvas, PlbRect area, guint32 rgb, double alpha);

GArray *plb_spots_new(void);
/* Takes `text`. */
void plb_canvas_add_spot(PlbCanvas *canvas, PlbRect area, int item, char *text);
/* The spot under a point whose centre is nearest, or NULL. */
const PlbSpot *plb_spots_find(const GArray *spots, double x, double y);

guint32 plb_color_mix(guint32 from, guint32 to, double share);
/* The colour `share` of the way along evenly spaced stops. */
guint32 plb_color_ramp(const guint32 *stops, guint n_stops, double share);
/* Black or white, whichever reads better on `rgb`. */
guint32 plb_color_ink(guint32 rgb);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbCanvas, plb_canvas_end)
