#include "plot/axes.h"

#include <math.h>
#include <plplot.h>

#include "base/number.h"
#include "signal/geometry.h"

#define TICK_SCALE 0.9
/* How far a line may stray from its points. It is a sixteenth of a usual line's width. */
#define LINE_TOLERANCE_EM 0.006
enum { PEN_COLOR = 1, DOT_CORNERS = 20 };

PlbScale plb_scale_around(double low, double high, const char *title) {
  if (!(low <= high))
    return (PlbScale){-1, 1, title};
  double margin = 0.07 * (high - low);
  if (margin <= 1e-9 * fabs(high))
    margin = high != 0 ? 0.1 * fabs(high) : 1;
  return (PlbScale){low - margin, high + margin, title};
}

double plb_tick_step(double range, double max_ticks) {
  double least = range / MAX(max_ticks, 1);
  double power = pow(10, floor(log10(least)));
  return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

char *plb_tick_label(double value, double step) {
  if (step < 1e-7 || step > 1e7)
    return plb_number_show(fabs(value) < step / 2 ? 0 : value);
  return plb_number_show_fixed(value, MAX(0, (int)-floor(log10(step) + 1e-9)));
}

double plb_axes_x(const PlbAxes *axes, double value) {
  return axes->area.x + axes->area.width * (value - axes->x.low) / (axes->x.high - axes->x.low);
}

double plb_axes_y(const PlbAxes *axes, double value) {
  return axes->area.y + axes->area.height * (axes->y.high - value) / (axes->y.high - axes->y.low);
}

gboolean plb_axes_are_usable(const PlbAxes *axes) {
  return axes->area.width >= 2 && axes->area.height >= 2 && isnormal(axes->x.high - axes->x.low) &&
         isnormal(axes->y.high - axes->y.low);
}

PlbAxes plb_axes_whole(PlbCanvas *canvas) {
  return (PlbAxes){
      canvas, {0, 0, canvas->width, canvas->height}, {0, canvas->width}, {canvas->height, 0}};
}

/* Points PLplot at the axes with this pen. If it returns TRUE, the caller must leave PLplot. */
static gboolean enter(const PlbAxes *axes, PlbPen pen) {
  if (!plb_axes_are_usable(axes))
    return FALSE;
  PlbCanvas *canvas = axes->canvas;
  PlbRect area = axes->area;
  double width = ceil(canvas->width);
  double height = ceil(canvas->height);
  double unit = canvas->theme->font_size / 12;
  plb_canvas_enter_plplot(canvas);
  plvpor(area.x / width, (area.x + area.width) / width, 1 - (area.y + area.height) / height,
         1 - area.y / height);
  plwind(axes->x.low, axes->x.high, axes->y.low, axes->y.high);
  plscol0a(PEN_COLOR, (PLINT)(pen.rgb >> 16), (PLINT)(pen.rgb >> 8 & 0xff), (PLINT)(pen.rgb & 0xff),
           pen.alpha ? pen.alpha : 1);
  plcol0(PEN_COLOR);
  plwidth(MAX(pen.width, 0.1) * unit);
  /* PLplot's own dashes are in millimetres of a page that it does not know. */
  cairo_set_dash(canvas->cr, (double[]){5 * unit, 4 * unit}, pen.dashed ? 2 : 0, 0);
  return TRUE;
}

void plb_axes_grid(const PlbAxes *axes, double x_step, double y_step) {
  if (!enter(axes, (PlbPen){axes->canvas->theme->grid, 1}))
    return;
  plbox(x_step ? "g" : "", x_step, 1, y_step ? "g" : "", y_step, 1);
  plb_canvas_leave_plplot(axes->canvas);
}

void plb_axes_line(const PlbAxes *axes, PlbPen pen, gsize count, const double *x, const double *y) {
  if (count < 2 || !enter(axes, pen))
    return;
  /* Points that nobody could see would make up most of a PDF. */
  double tolerance = LINE_TOLERANCE_EM * axes->canvas->theme->font_size;
  g_autofree double *xs = g_memdup2(x, count * sizeof *x);
  g_autofree double *ys = g_memdup2(y, count * sizeof *y);
  count =
      plb_geometry_thin(xs, ys, count, tolerance * (axes->x.high - axes->x.low) / axes->area.width,
                        tolerance * (axes->y.high - axes->y.low) / axes->area.height);
  plline((PLINT)count, xs, ys);
  plb_canvas_leave_plplot(axes->canvas);
}

void plb_axes_polygon(const PlbAxes *axes, PlbPen pen, gsize count, const double *x,
                      const double *y) {
  if (count < 3 || !enter(axes, pen))
    return;
  plfill((PLINT)count, x, y);
  plb_canvas_leave_plplot(axes->canvas);
}

void plb_axes_box(const PlbAxes *axes, PlbPen pen, PlbRect box) {
  double right = box.x + box.width;
  double far = box.y + box.height;
  plb_axes_polygon(axes, pen, 4, (double[]){box.x, right, right, box.x},
                   (double[]){box.y, box.y, far, far});
}

void plb_axes_dot(const PlbAxes *axes, PlbPen pen, double x, double y, double radius) {
  double xs[DOT_CORNERS];
  double ys[DOT_CORNERS];
  for (int i = 0; i < DOT_CORNERS; i++) {
    xs[i] = plb_axes_x(axes, x) + radius * cos(2 * G_PI * i / DOT_CORNERS);
    ys[i] = plb_axes_y(axes, y) + radius * sin(2 * G_PI * i / DOT_CORNERS);
  }
  PlbAxes whole = plb_axes_whole(axes->canvas);
  plb_axes_polygon(&whole, pen, DOT_CORNERS, xs, ys);
}

static double widest_label(PlbCanvas *canvas, PlbScale scale, double step) {
  double widest = 0;
  double ends[] = {ceil(scale.low / step) * step, floor(scale.high / step) * step};
  for (int i = 0; i < 2; i++) {
    g_autofree char *label = plb_tick_label(ends[i], step);
    widest =
        fmax(widest, plb_canvas_measure(canvas, (PlbTextStyle){.scale = TICK_SCALE}, label).width);
  }
  return widest;
}

static void draw_numbers(const PlbAxes *axes, gboolean along_x, double step) {
  PlbCanvas *canvas = axes->canvas;
  PlbScale scale = along_x ? axes->x : axes->y;
  double gap = 0.35 * canvas->theme->font_size;
  double first = ceil(scale.low / step - 1e-9);
  for (int i = 0; i < 100 && (first + i) * step <= scale.high + 1e-9 * step; i++) {
    double value = (first + i) * step;
    g_autofree char *label = plb_tick_label(value, step);
    if (along_x)
      plb_canvas_text(canvas, plb_axes_x(axes, value), axes->area.y + axes->area.height + gap,
                      canvas->theme->dim, (PlbTextStyle){0.5, 0, TICK_SCALE}, label);
    else
      plb_canvas_text(canvas, axes->area.x - gap, plb_axes_y(axes, value), canvas->theme->dim,
                      (PlbTextStyle){1, 0.5, TICK_SCALE}, label);
  }
}

/* One number alone gives no scale, so this leaves room for two. */
static double step_of(PlbScale scale, double max_ticks) {
  double step = plb_tick_step(scale.high - scale.low, max_ticks);
  return floor(scale.high / step) > ceil(scale.low / step) ? step : plb_tick_step(step, 2.6);
}

PlbAxes plb_axes_draw(PlbCanvas *canvas, PlbRect outer, PlbScale x, PlbScale y, gboolean square) {
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  double height = outer.height - 3.7 * em;
  double rough_height = square ? MIN(height, outer.width - 5 * em) : height;
  double y_step = step_of(y, MAX(3, rough_height / (2.6 * em)));
  double left = 2 * em + widest_label(canvas, y, y_step);
  double width = outer.width - left - em;
  double side = MIN(width, height);
  PlbAxes axes = {canvas, {outer.x + left, outer.y + 0.6 * em, width, height}, x, y};
  if (square)
    axes.area =
        (PlbRect){axes.area.x + (width - side) / 2, axes.area.y + (height - side) / 2, side, side};
  if (!plb_axes_are_usable(&axes))
    return axes;

  double room = widest_label(canvas, x, plb_tick_step(x.high - x.low, 6)) + 1.2 * em;
  double x_step = step_of(x, MAX(2.5, axes.area.width / MAX(room, 3 * em)));
  if (square && x.low == y.low && x.high == y.high)
    x_step = y_step = MAX(x_step, y_step);
  plb_axes_grid(&axes, x.title ? x_step : 0, y_step);
  if (enter(&axes, (PlbPen){plb_color_mix(theme->grid, theme->dim, 0.5), 1})) {
    plbox("bc", 0, 0, "bc", 0, 0);
    plb_canvas_leave_plplot(canvas);
  }
  draw_numbers(&axes, FALSE, y_step);
  PlbRect area = axes.area;
  if (x.title) {
    draw_numbers(&axes, TRUE, x_step);
    plb_canvas_text(canvas, area.x + area.width / 2, area.y + area.height + 1.6 * em, theme->text,
                    (PlbTextStyle){0.5, 0, .max_width = area.width + 2 * em}, x.title);
  }
  plb_canvas_text(canvas, area.x - left, area.y + area.height / 2, theme->text,
                  (PlbTextStyle){0.5, 0, .max_width = area.height + 1.2 * em, .angle_deg = 90},
                  y.title);
  return axes;
}
