/* A spoke for each kind of feature and a ring for each axis, as in Figure 5 of Nassajpour and
 * others (2024). */
#include <glib/gi18n.h>

#include "base/number.h"
#include "measures/mctsib.h"
#include "plot/estimate-figures.h"
#include "plot/parts.h"
#include "project/position-words.h"

/* From here on, the linear model and the SVR take a feature. */
#define SELECTED_R 0.7
#define NAME_SCALE 0.85
enum { N = PLB_N_MCTSIB_KINDS };

typedef struct {
  PlbCanvas *canvas;
  double x, y, radius;
} Wheel;

/* Anticlockwise from the top. */
static void place(const Wheel *wheel, int spoke, double size, double *x, double *y) {
  *x = wheel->x - size * wheel->radius * sin(2 * G_PI * spoke / N);
  *y = wheel->y - size * wheel->radius * cos(2 * G_PI * spoke / N);
}

static void draw_ring(const Wheel *wheel, PlbPen pen, const double sizes[N]) {
  double x[N + 1];
  double y[N + 1];
  for (int spoke = 0; spoke <= N; spoke++)
    place(wheel, spoke, sizes[spoke % N], &x[spoke], &y[spoke]);
  PlbAxes whole = plb_axes_whole(wheel->canvas);
  plb_axes_line(&whole, pen, N + 1, x, y);
}

static void draw_level(const Wheel *wheel, PlbPen pen, double size) {
  double sizes[N];
  for (int spoke = 0; spoke < N; spoke++)
    sizes[spoke] = size;
  draw_ring(wheel, pen, sizes);
}

static void draw_web(const Wheel *wheel) {
  PlbCanvas *canvas = wheel->canvas;
  const PlbTheme *theme = canvas->theme;
  PlbAxes whole = plb_axes_whole(canvas);
  for (int quarter = 1; quarter <= 4; quarter++)
    draw_level(wheel, (PlbPen){theme->grid, 1}, quarter / 4.0);
  for (int spoke = 0; spoke < N; spoke++) {
    double x = 0;
    double y = 0;
    place(wheel, spoke, 1, &x, &y);
    plb_axes_line(&whole, (PlbPen){theme->grid, 1}, 2, (double[]){wheel->x, x},
                  (double[]){wheel->y, y});
    place(wheel, spoke, 1 + 0.5 * theme->font_size / wheel->radius, &x, &y);
    gboolean is_upright = spoke % (N / 2) == 0;
    PlbTextStyle style = {is_upright ? 0.5 : spoke < N / 2, is_upright ? spoke == 0 : 0.5,
                          NAME_SCALE, fmin(x, canvas->width - x), 2};
    plb_canvas_text(canvas, x, y - (is_upright ? (style.y_align - 0.5) * theme->font_size : 0),
                    theme->text, style, _(plb_mctsib_info(spoke * PLB_N_MCTSIB_AXES)->title));
  }
}

/* Between two spokes, where no point lies. */
static void draw_scale(const Wheel *wheel) {
  for (int half = 1; half <= 2; half++) {
    g_autofree char *text = plb_tick_label(half / 2.0, 0.5);
    PlbTextStyle style = {1, 0.5, 0.8};
    PlbRect size = plb_canvas_measure(wheel->canvas, style, text);
    double x = wheel->x + half * wheel->radius / 2 * cos(G_PI / N) - 2;
    plb_canvas_fill(wheel->canvas,
                    (PlbRect){x - size.width, wheel->y - size.height / 2, size.width, size.height},
                    wheel->canvas->theme->background, 0.8);
    plb_canvas_text(wheel->canvas, x, wheel->y, wheel->canvas->theme->dim, style, text);
  }
}

static void draw_axis(const PlbFigure *figure, const Wheel *wheel, int axis, PlbKey key) {
  double em = wheel->canvas->theme->font_size;
  double sizes[N];
  for (int spoke = 0; spoke < N; spoke++) {
    guint feature = spoke * PLB_N_MCTSIB_AXES + axis;
    const PlbMeasureInfo *info = plb_mctsib_info(feature);
    int row = plb_table_find_row(figure->table, PLB_LINK_FEATURE, info->name);
    double r = row < 0 ? NAN : plb_table_number(figure->table, row, PLB_LINK_R);
    sizes[spoke] = isnan(r) ? 0 : fmin(fabs(r), 1);
    double x = 0;
    double y = 0;
    place(wheel, spoke, sizes[spoke], &x, &y);
    if (key.mark != PLB_MARK_LINE && !isnan(r))
      plb_draw_mark(wheel->canvas, key, x, y, 0.25 * em);
    g_autofree char *shown = plb_number_show_fixed(r, 2);
    plb_canvas_add_spot(
        wheel->canvas, (PlbRect){x - 0.6 * em, y - 0.6 * em, 1.2 * em, 1.2 * em}, -1,
        g_strdup_printf("%s · %s\nr = %s\n%s", _(info->title), plb_mctsib_axis_title(feature),
                        shown, _(info->explanation)));
  }
  draw_ring(wheel, key.pen, sizes);
}

static void draw(const PlbFigure *figure, PlbCanvas *canvas) {
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  g_autofree char *limit = g_strdup_printf("|r| = %.1f", SELECTED_R);
  PlbKey keys[] = {plb_group_key(theme, 0, plb_mctsib_axis_title(0)),
                   plb_group_key(theme, 1, plb_mctsib_axis_title(1)),
                   {plb_mctsib_axis_title(2), {theme->text, 1.2}},
                   {limit, {theme->dim, 1.2, .dashed = TRUE}}};
  double top = plb_draw_keys(canvas, plb_draw_heading(canvas, figure), keys, G_N_ELEMENTS(keys));
  double radius = fmin(canvas->width / 2 - 6.5 * em, (canvas->height - top) / 2 - 2.4 * em);
  if (radius < em)
    return;
  Wheel wheel = {canvas, canvas->width / 2, top + 2.4 * em + radius, radius};
  draw_web(&wheel);
  draw_level(&wheel, keys[PLB_N_MCTSIB_AXES].pen, SELECTED_R);
  for (int axis = PLB_N_MCTSIB_AXES - 1; axis >= 0; axis--)
    draw_axis(figure, &wheel, axis, keys[axis]);
  draw_scale(&wheel);
}

PlbFigure *plb_figure_radar(const PlbEstimator *estimator, guint rank) {
  PlbFigure *figure = plb_figure_new(sizeof *figure, g_strdup(_("Features against the plate")),
                                     plb_estimator_correlations(estimator, rank), draw);
  const char *position = plb_table_text(estimator->ranking, rank, PLB_RANK_POSITION);
  figure->numbers = g_strdup_printf(_("%s: |r| with the plate’s mean velocity"),
                                    *position ? plb_position_word(position) : _("Worn sensor"));
  return figure;
}
