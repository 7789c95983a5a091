#include "plot/parts.h"

#include "stats/describe.h"

#define KEY_SCALE 0.88

double plb_draw_heading(PlbCanvas *canvas, const PlbFigure *figure) {
  PlbTextStyle style = {0.5, 0, .max_width = canvas->width, .max_lines = 2, .bold = TRUE};
  plb_canvas_text(canvas, canvas->width / 2, 0, canvas->theme->text, style, figure->title);
  double top = plb_canvas_measure(canvas, style, figure->title).height;
  if (!figure->numbers)
    return top;
  style.bold = FALSE;
  style.max_lines = 3;
  plb_canvas_text(canvas, canvas->width / 2, top, canvas->theme->dim, style, figure->numbers);
  return top + plb_canvas_measure(canvas, style, figure->numbers).height;
}

gboolean plb_is_selected(const PlbCanvas *canvas, const PlbFigure *figure, int item) {
  return canvas->spots && item >= 0 && item == figure->selected;
}

PlbKey plb_group_key(const PlbTheme *theme, int group, const char *name) {
  return (PlbKey){
      name, {group ? theme->second : theme->trace, 1.6}, group ? PLB_MARK_DIAMOND : PLB_MARK_DOT};
}

PlbPen plb_overlay_pen(const PlbTheme *theme) {
  return (PlbPen){plb_color_mix(theme->background, theme->dim, 0.45), 1.1};
}

void plb_draw_mark(PlbCanvas *canvas, PlbKey key, double x, double y, double radius) {
  PlbAxes whole = plb_axes_whole(canvas);
  double reach = (key.mark == PLB_MARK_LINE ? 2.6 : 1.3) * radius;
  if (key.mark == PLB_MARK_LINE)
    plb_axes_line(&whole, key.pen, 2, (double[]){x - reach, x + reach}, (double[]){y, y});
  else if (key.mark == PLB_MARK_DOT)
    plb_axes_dot(&whole, key.pen, x, y, radius);
  else if (key.mark == PLB_MARK_BOX)
    plb_axes_box(&whole, key.pen, (PlbRect){x - reach, y - reach, 2 * reach, 2 * reach});
  else
    plb_axes_polygon(&whole, key.pen, 4, (double[]){x - reach, x, x + reach, x},
                     (double[]){y, y - reach, y, y + reach});
}

static double key_width(PlbCanvas *canvas, const PlbKey *key) {
  PlbTextStyle style = {.scale = KEY_SCALE, .max_width = 0.8 * canvas->width};
  double around = (key->mark == PLB_MARK_LINE ? 2.9 : 2) * canvas->theme->font_size;
  return key->name ? around + plb_canvas_measure(canvas, style, key->name).width : 0;
}

double plb_draw_keys(PlbCanvas *canvas, double top, const PlbKey *keys, guint count) {
  double em = canvas->theme->font_size;
  for (guint first = 0, end = 0; first < count; first = end) {
    double width = key_width(canvas, &keys[end++]);
    while (end < count && width + key_width(canvas, &keys[end]) <= canvas->width)
      width += key_width(canvas, &keys[end++]);
    double x = (canvas->width - width) / 2;
    for (guint i = first; i < end; x += key_width(canvas, &keys[i++])) {
      double half = (keys[i].mark == PLB_MARK_LINE ? 1.05 : 0.6) * em;
      if (!keys[i].name)
        continue;
      plb_draw_mark(canvas, keys[i], x + half + 0.3 * em, top + 0.8 * em, 0.32 * em);
      plb_canvas_text(canvas, x + 2 * half + 0.3 * em, top + 0.8 * em, canvas->theme->dim,
                      (PlbTextStyle){0, 0.5, KEY_SCALE, 0.8 * canvas->width}, keys[i].name);
    }
    top += width > 0 ? 1.3 * em : 0;
  }
  return top;
}

void plb_draw_point(const PlbAxes *axes, int group, double x, double y, int item, char *text) {
  PlbCanvas *canvas = axes->canvas;
  double em = canvas->theme->font_size;
  PlbKey key = plb_group_key(canvas->theme, group, NULL);
  key.pen.alpha = 0.72;
  x = plb_axes_x(axes, x);
  y = plb_axes_y(axes, y);
  plb_draw_mark(canvas, key, x, y, (axes->area.width < 14 * em ? 0.22 : 0.31) * em);
  plb_canvas_add_spot(canvas, (PlbRect){x - 0.7 * em, y - 0.7 * em, 1.4 * em, 1.4 * em}, item,
                      text);
}

PlbScale plb_scale_of_column(const PlbTable *table, int column, const char *title) {
  g_autofree double *values = plb_table_dup_numbers(table, column);
  PlbSummary of = plb_stats_summary(values, plb_table_n_rows(table));
  return plb_scale_around(of.min, of.max, title);
}

double plb_jitter(guint index) {
  return fmod(0.5 + index * 0.6180339887498949, 1) - 0.5;
}

char *plb_with_unit(const char *name, const char *unit) {
  return unit && *unit ? g_strdup_printf("%s (%s)", name, unit) : g_strdup(name);
}

void plb_add_limit_columns(PlbFigure *figure, const char *unit, double bias, double low,
                           double high) {
  plb_figure_add_column(figure, (PlbColumn){"bias", PLB_COLUMN_NUMBER, unit}, bias);
  plb_figure_add_column(figure, (PlbColumn){"limit_low", PLB_COLUMN_NUMBER, unit}, low);
  plb_figure_add_column(figure, (PlbColumn){"limit_high", PLB_COLUMN_NUMBER, unit}, high);
}
