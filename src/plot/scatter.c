/* One measure of one task: the worn sensor against the plate, with a point for each person. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "plot/axes.h"
#include "plot/figure.h"
#include "stats/describe.h"

enum { PARTICIPANT, PLATE, WORN };

typedef struct {
  PlbFigure figure;
  const PlbMeasureInfo *measure;
  char *numbers;
  double slope, intercept;
} Scatter;

static char *axis_title(const Scatter *self, PlbSensorKind kind) {
  const char *sensor = _(plb_sensor_kind_info(kind)->title);
  const char *unit = self->measure->unit[kind];
  return *unit ? g_strdup_printf("%s (%s)", sensor, unit)
               : g_strdup_printf(_("%s (no unit)"), sensor);
}

static char *describe_point(const Scatter *self, guint row) {
  const PlbTable *table = self->figure.table;
  g_autofree char *plate = plb_number_show(plb_table_number(table, row, PLATE));
  g_autofree char *worn = plb_number_show(plb_table_number(table, row, WORN));
  return g_strdup_printf(
      _("%s\nForce plate: %s %s\nWorn sensor: %s %s"), plb_table_text(table, row, PARTICIPANT),
      plate, self->measure->unit[PLB_SENSOR_PLATE], worn, self->measure->unit[PLB_SENSOR_IMU]);
}

static void draw(const PlbFigure *figure, PlbCanvas *canvas) {
  const Scatter *self = (const Scatter *)figure;
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  PlbTextStyle heading = {0.5, 0, .max_width = canvas->width, .max_lines = 2, .bold = TRUE};
  PlbTextStyle subheading = {0.5, 0, .max_width = canvas->width, .max_lines = 2};
  double top = plb_canvas_measure(canvas, heading, figure->title).height;
  plb_canvas_text(canvas, canvas->width / 2, 0, theme->text, heading, figure->title);
  plb_canvas_text(canvas, canvas->width / 2, top, theme->dim, subheading, self->numbers);
  top += plb_canvas_measure(canvas, subheading, self->numbers).height;

  guint count = plb_table_n_rows(figure->table);
  g_autofree double *x = plb_table_dup_numbers(figure->table, PLATE);
  g_autofree double *y = plb_table_dup_numbers(figure->table, WORN);
  PlbSummary of_x = plb_stats_summary(x, count);
  PlbSummary of_y = plb_stats_summary(y, count);
  g_autofree char *x_title = axis_title(self, PLB_SENSOR_PLATE);
  g_autofree char *y_title = axis_title(self, PLB_SENSOR_IMU);
  PlbAxes axes = plb_axes_draw(
      canvas, (PlbRect){0, top, canvas->width, MIN(canvas->height - top, 1.1 * canvas->width)},
      plb_scale_around(of_x.min, of_x.max, x_title), plb_scale_around(of_y.min, of_y.max, y_title),
      FALSE);
  if (!plb_axes_are_usable(&axes))
    return;
  if (!isnan(self->slope))
    plb_axes_line(&axes, (PlbPen){theme->second, 1.6}, 2, (double[]){of_x.min, of_x.max},
                  (double[]){self->intercept + self->slope * of_x.min,
                             self->intercept + self->slope * of_x.max});
  for (guint i = 0; i < count; i++) {
    plb_axes_dot(&axes, (PlbPen){theme->trace, .alpha = 0.75}, x[i], y[i], 0.32 * em);
    PlbRect around = {plb_axes_x(&axes, x[i]) - 0.7 * em, plb_axes_y(&axes, y[i]) - 0.7 * em,
                      1.4 * em, 1.4 * em};
    plb_canvas_add_spot(canvas, around, (int)i, describe_point(self, i));
  }
}

static void clear(PlbFigure *figure) {
  g_free(((Scatter *)figure)->numbers);
}

PlbFigure *plb_figure_scatter(const PlbComparison *comparison, guint row,
                              const PlbProtocol *protocol) {
  const PlbTable *correlations = comparison->correlations;
  const PlbMeasureInfo *measure =
      plb_sway_find(plb_table_text(correlations, row, PLB_CORRELATION_FEATURE));
  char *title = g_strdup_printf(
      "%s · %s", _(measure->title),
      plb_kind_name(protocol, plb_table_text(correlations, row, PLB_CORRELATION_TASK)));
  Scatter *self = plb_figure_new(sizeof *self, title, plb_comparison_points(comparison, row), draw);
  self->figure.clear = clear;
  self->measure = measure;
  self->numbers = plb_comparison_describe(comparison, row);
  self->slope = plb_table_number(correlations, row, PLB_CORRELATION_SLOPE);
  self->intercept = plb_table_number(correlations, row, PLB_CORRELATION_INTERCEPT);
  return &self->figure;
}
