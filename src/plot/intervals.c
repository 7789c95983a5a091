#include "plot/intervals.h"

#include <glib/gi18n.h>

#include "plot/parts.h"

enum { MOST_ROWS = 300, LONG_LIST = 13 };
#define TEXT_SCALE 0.92
/* Ratios beyond this, or its inverse, run off the axis. */
#define WIDEST_RATIO 100.0

typedef struct {
  int item;
  char *label, *text, *tooltip;
  PlbEstimate estimates[2];
  GArray *dots; /* of a value and a shade */
  PlbEstimate band;
} Row;

typedef struct {
  PlbFigure figure;
  PlbIntervalStyle style;
  GStringChunk *texts;
  GArray *rows;
  guint n_left_out;
  double low, high; /* of the places so far */
  double row_em;
} Intervals;

static double place_of(const Intervals *self, double value) {
  return self->style.is_log ? log10(CLAMP(value, 1 / WIDEST_RATIO, WIDEST_RATIO)) : value;
}

static void draw_ticks(const Intervals *self, const PlbAxes *axes) {
  static const double ratios[] = {0.01, 0.1, 1, 10, 100, 0.3, 3, 0.5, 2};
  const PlbTheme *theme = axes->canvas->theme;
  double em = theme->font_size;
  double range = axes->x.high - axes->x.low;
  double step = plb_tick_step(range, axes->area.width / (4 * em));
  for (guint i = 0; i < (self->style.is_log ? G_N_ELEMENTS(ratios) : 40); i++) {
    double place = self->style.is_log ? log10(ratios[i]) : (ceil(axes->x.low / step) + i) * step;
    gboolean is_crowded =
        self->style.is_log && i > 4 && axes->area.width / range < (i > 6 ? 13 : 5) * em;
    if (place < axes->x.low || place > axes->x.high || is_crowded)
      continue;
    g_autofree char *label =
        self->style.is_log ? g_strdup_printf("%g", ratios[i]) : plb_tick_label(place, step);
    plb_axes_line(axes, (PlbPen){theme->grid, 1}, 2, (double[]){place, place},
                  (double[]){axes->y.low, axes->y.high});
    for (int on_top = 0; on_top <= (self->rows->len > LONG_LIST); on_top++)
      plb_canvas_text(axes->canvas, plb_axes_x(axes, place),
                      axes->area.y + (on_top ? -0.1 * em : axes->area.height + 0.3 * em),
                      theme->dim, (PlbTextStyle){0.5, on_top, 0.9}, label);
  }
}

static gboolean is_off_axis(const Intervals *self, double value) {
  return self->style.is_log && (value > WIDEST_RATIO || value < 1 / WIDEST_RATIO);
}

static void draw_arrow(const Intervals *self, const PlbAxes *axes, PlbPen pen, double value,
                       double y) {
  double size = 0.3 * axes->canvas->theme->font_size;
  double base = plb_axes_x(axes, place_of(self, value));
  double tip = base + (value > 1 ? 2 : -2) * size;
  y = plb_axes_y(axes, y);
  PlbAxes whole = plb_axes_whole(axes->canvas);
  plb_axes_polygon(&whole, pen, 3, (double[]){base, base, tip}, (double[]){y - size, y + size, y});
}

static void draw_estimate(const Intervals *self, const PlbAxes *axes, int series,
                          PlbEstimate estimate, double y) {
  PlbCanvas *canvas = axes->canvas;
  PlbKey key = plb_group_key(canvas->theme, series, NULL);
  double place = place_of(self, estimate.value);
  if (!isfinite(place))
    return;
  if (self->style.has_bars) {
    plb_axes_box(axes, (PlbPen){key.pen.rgb, .alpha = 0.8},
                 (PlbRect){self->style.reference, y - 0.3, place - self->style.reference, 0.6});
    key.pen = (PlbPen){canvas->theme->text, 1.1};
  }
  if (isfinite(estimate.low + estimate.high))
    plb_axes_line(axes, key.pen, 2,
                  (double[]){place_of(self, estimate.low), place_of(self, estimate.high)},
                  (double[]){y, y});
  const double ends[] = {estimate.low, estimate.high};
  for (guint i = 0; i < G_N_ELEMENTS(ends); i++)
    if (is_off_axis(self, ends[i]))
      draw_arrow(self, axes, key.pen, ends[i], y);
  /* A mark at the axis' end would be read as lying there. */
  if (is_off_axis(self, estimate.value))
    return;
  /* A faint mark is hollow. */
  for (int inner = 0; inner <= estimate.is_faint && !self->style.has_bars; inner++) {
    plb_draw_mark(canvas, key, plb_axes_x(axes, place), plb_axes_y(axes, y),
                  (inner ? 0.21 : 0.34) * canvas->theme->font_size);
    key.pen.rgb = canvas->theme->background;
  }
}

static void draw_dots(const PlbAxes *axes, const GArray *dots, double y) {
  const PlbTheme *theme = axes->canvas->theme;
  for (gsize i = 0; i < dots->len; i++) {
    const double *dot = &g_array_index(dots, double, 2 * i);
    PlbKey key = plb_group_key(theme, dot[1] > 0.5, NULL);
    key.pen =
        (PlbPen){isnan(dot[1]) ? theme->dim : plb_color_mix(theme->trace, theme->second, dot[1]),
                 .alpha = 0.75};
    plb_draw_mark(axes->canvas, key, plb_axes_x(axes, dot[0]),
                  plb_axes_y(axes, y + 0.6 * plb_jitter(i)), 0.2 * theme->font_size);
  }
}

static guint32 band_color(const PlbTheme *theme) {
  return plb_color_mix(theme->background, theme->trace, theme->is_dark ? 0.32 : 0.24);
}

static void draw_band(const PlbAxes *axes, PlbEstimate band, double y) {
  const PlbTheme *theme = axes->canvas->theme;
  if (!(band.low < band.high))
    return;
  plb_axes_box(axes, (PlbPen){band_color(theme)},
               (PlbRect){band.low, y - 0.34, band.high - band.low, 0.68});
  plb_axes_line(axes, (PlbPen){theme->dim, 1.2}, 2, (double[]){band.value, band.value},
                (double[]){y - 0.34, y + 0.34});
}

static void draw_row(const Intervals *self, const PlbAxes *axes, guint index, double right) {
  const Row *row = &g_array_index(self->rows, Row, index);
  PlbCanvas *canvas = axes->canvas;
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  double height = axes->area.height / self->rows->len;
  PlbRect band = {0, axes->area.y + index * height, canvas->width, height};
  gboolean is_selected = plb_is_selected(canvas, &self->figure, row->item);
  if (is_selected || index % 2 == 0)
    plb_canvas_fill(canvas, band, is_selected ? theme->trace : theme->grid,
                    is_selected ? 0.2 : 0.25);
  plb_canvas_text(canvas, 0.4 * em, band.y + height / 2, theme->text,
                  (PlbTextStyle){0, 0.5, TEXT_SCALE, axes->area.x - em}, row->label);
  plb_canvas_text(canvas, canvas->width - 0.4 * em, band.y + height / 2, theme->dim,
                  (PlbTextStyle){1, 0.5, TEXT_SCALE, right}, row->text);
  draw_band(axes, row->band, index + 0.5);
  gboolean has_both = !isnan(row->estimates[0].value + row->estimates[1].value);
  for (int series = 0; series < 2; series++)
    draw_estimate(self, axes, series, row->estimates[series],
                  index + 0.5 + (has_both ? 0.4 * series - 0.2 : 0));
  draw_dots(axes, row->dots, index + 0.5);
  plb_canvas_add_spot(canvas, band, row->item,
                      g_strjoin("\n", row->label, row->text, row->tooltip, NULL));
}

static void draw(const PlbFigure *figure, PlbCanvas *canvas) {
  const Intervals *self = (const Intervals *)figure;
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  guint count = self->rows->len;
  PlbKey keys[] = {plb_group_key(theme, 0, self->style.series[0]),
                   plb_group_key(theme, 1, self->style.series[1]),
                   {self->style.reference_name, {theme->dim, 1.2, .dashed = TRUE}},
                   {self->style.band_name, {band_color(theme)}, PLB_MARK_BOX}};
  double top = plb_draw_keys(canvas, plb_draw_heading(canvas, figure), keys, G_N_ELEMENTS(keys)) +
               (count > LONG_LIST ? 1.6 : 0.5) * em;
  double left = 0;
  double right = 0;
  for (guint i = 0; i < count; i++) {
    const Row *row = &g_array_index(self->rows, Row, i);
    left = fmax(left,
                plb_canvas_measure(canvas, (PlbTextStyle){.scale = TEXT_SCALE}, row->label).width);
    right = fmax(right,
                 plb_canvas_measure(canvas, (PlbTextStyle){.scale = TEXT_SCALE}, row->text).width);
  }
  right = fmin(right + 1, 0.38 * canvas->width);
  left = fmin(left + 1.2 * em, 0.76 * canvas->width - right);
  double height = fmin(canvas->height - top - 2.9 * em, 1.25 * self->row_em * em * count);
  PlbAxes axes = {canvas,
                  {left, top, canvas->width - left - right - 1.2 * em, height},
                  plb_scale_around(self->low, self->high, NULL),
                  {count, 0}};
  if (!plb_axes_are_usable(&axes))
    return;
  draw_ticks(self, &axes);
  double reference = place_of(self, self->style.reference);
  if (isfinite(reference))
    plb_axes_line(&axes, keys[2].pen, 2, (double[]){reference, reference}, (double[]){0, count});
  for (guint i = 0; i < count; i++)
    draw_row(self, &axes, i, right);
  /* Under the axis, but clear of the corner, where the window has a button. */
  PlbTextStyle title = {0.5, 0, .max_width = canvas->width - 2.5 * em};
  double half = plb_canvas_measure(canvas, title, self->style.axis).width / 2;
  plb_canvas_text(canvas, fmax(half, fmin(left + axes.area.width / 2, title.max_width - half)),
                  top + height + 1.5 * em, theme->text, title, self->style.axis);
  g_autofree char *more = g_strdup_printf(_("… and %u more."), self->n_left_out);
  if (self->n_left_out > 0)
    plb_canvas_text(canvas, 0.4 * em, top + height + 0.3 * em, theme->dim,
                    (PlbTextStyle){.scale = TEXT_SCALE}, more);
}

static void row_clear(gpointer data) {
  Row *row = data;
  g_free(row->label);
  g_free(row->text);
  g_free(row->tooltip);
  g_array_unref(row->dots);
}

static void clear(PlbFigure *figure) {
  g_array_unref(((Intervals *)figure)->rows);
  g_string_chunk_free(((Intervals *)figure)->texts);
}

static void include(Intervals *self, double value) {
  double place = place_of(self, value);
  if (isfinite(place)) {
    self->low = fmin(self->low, place);
    self->high = fmax(self->high, place);
  }
  guint count = self->rows->len;
  self->figure.height_em =
      6.2 + self->row_em * count + (count > LONG_LIST ? 1.1 : 0) + (self->figure.numbers ? 1.3 : 0);
}

PlbFigure *plb_intervals_new(char *title, PlbTable *table, PlbIntervalStyle style) {
  Intervals *self = plb_figure_new(sizeof *self, title, table, draw);
  self->figure.clear = clear;
  self->texts = g_string_chunk_new(64);
  const char **texts[] = {&style.axis, &style.reference_name, &style.series[0], &style.series[1],
                          &style.band_name};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    *texts[i] = *texts[i] ? g_string_chunk_insert(self->texts, *texts[i]) : NULL;
  self->style = style;
  self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
  g_array_set_clear_func(self->rows, row_clear);
  self->row_em = 1.65;
  self->low = style.least < style.most ? style.least : NAN;
  self->high = style.least < style.most ? style.most : NAN;
  include(self, style.reference);
  return &self->figure;
}

void plb_intervals_add_row(PlbFigure *figure, int item, char *label, char *text, char *tooltip) {
  Intervals *self = (Intervals *)figure;
  Row row = {item,    label,          text,
             tooltip, {{NAN}, {NAN}}, g_array_new(FALSE, FALSE, sizeof(double[2]))};
  if (self->rows->len < MOST_ROWS) {
    g_array_append_val(self->rows, row);
  } else {
    row_clear(&row);
    self->n_left_out++;
  }
  include(self, NAN);
}

static Row *last_row(const Intervals *self) {
  return self->n_left_out ? NULL : &g_array_index(self->rows, Row, self->rows->len - 1);
}

void plb_intervals_add_estimate(PlbFigure *figure, int series, PlbEstimate estimate) {
  Intervals *self = (Intervals *)figure;
  Row *row = last_row(self);
  if (!row)
    return;
  row->estimates[series] = estimate;
  if (!isnan(row->estimates[!series].value))
    self->row_em = 2.2;
  include(self, estimate.value);
  include(self, estimate.low);
  include(self, estimate.high);
}

void plb_intervals_add_band(PlbFigure *figure, PlbEstimate band) {
  Intervals *self = (Intervals *)figure;
  Row *row = last_row(self);
  if (!row)
    return;
  row->band = band;
  include(self, band.low);
  include(self, band.high);
}

void plb_intervals_add_dot(PlbFigure *figure, double value, double shade) {
  Intervals *self = (Intervals *)figure;
  Row *row = last_row(self);
  if (!row || !isfinite(value))
    return;
  g_array_append_vals(row->dots, (double[]){value, shade}, 1);
  self->row_em = 2.2;
  include(self, value);
}
