/* The correlations of every task and measure, as coloured cells with their numbers. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "plot/parts.h"

enum { N_COLUMNS = PLB_N_THESIS_MEASURES, N_P_CLASSES = 4, N_R_STEPS = 40 };
#define HEADING_SCALE 0.85
#define KEY_EM 2.4
#define SLANTED_EM 9.0

typedef struct {
  PlbFigure figure;
  PlbCorrelationColumn value;
  gboolean by_rank;
  GPtrArray *task_names;
  GPtrArray *descriptions;
} Heatmap;

/* The thesis' levels of significance (Table 4.3). */
static const double p_limits[N_P_CLASSES - 1] = {0.05, 0.01, 0.001};

static guint32 neutral(const PlbTheme *theme) {
  return plb_color_mix(theme->background, theme->grid, 0.55);
}

static guint32 r_color(const PlbTheme *theme, double r) {
  guint32 light[] = {0xa84300, 0xf2a563, neutral(theme), 0x8fbbe8, 0x174f91};
  guint32 dark[] = {0xffb36b, 0x94541c, neutral(theme), 0x2a5a93, 0x9cc7f7};
  return plb_color_ramp(theme->is_dark ? dark : light, G_N_ELEMENTS(light), (r + 1) / 2);
}

static guint32 p_color(const PlbTheme *theme, int level) {
  guint32 light[N_P_CLASSES] = {neutral(theme), 0xbfe5d6, 0x63bd9c, 0x136f52};
  guint32 dark[N_P_CLASSES] = {neutral(theme), 0x1f4a3c, 0x27795c, 0x7fdcb8};
  return theme->is_dark ? dark[level] : light[level];
}

static guint32 cell_color(const Heatmap *self, const PlbTheme *theme, double value) {
  if (isnan(value))
    return neutral(theme);
  if (self->value == PLB_CORRELATION_R)
    return r_color(theme, value);
  int level = 0;
  while (level < N_P_CLASSES - 1 && value < p_limits[level])
    level++;
  return p_color(theme, level);
}

static char *cell_text(const Heatmap *self, double value) {
  if (self->value == PLB_CORRELATION_R)
    return plb_number_show_fixed(value, 2);
  return value < 0.001 ? g_strdup_printf("<%.3f", 0.001) : plb_number_show_fixed(value, 3);
}

static void draw_cell(const Heatmap *self, const PlbAxes *whole, guint item, PlbRect area) {
  PlbCanvas *canvas = whole->canvas;
  double em = canvas->theme->font_size;
  double value = plb_table_number(self->figure.table, item, (int)self->value);
  guint32 color = cell_color(self, canvas->theme, value);
  double inset = 0.5 + em / 16;
  if (plb_is_selected(canvas, &self->figure, (int)item)) {
    plb_canvas_fill(canvas, (PlbRect){area.x - 1, area.y - 1, area.width + 2, area.height + 2},
                    canvas->theme->second, 1);
    inset += 1.5;
  }
  plb_axes_box(
      whole, (PlbPen){color},
      (PlbRect){area.x + inset, area.y + inset, area.width - 2 * inset, area.height - 2 * inset});
  g_autofree char *text = cell_text(self, value);
  double room = area.width / (self->value == PLB_CORRELATION_R ? 3.1 : 3.8) / em;
  plb_canvas_text(canvas, area.x + area.width / 2, area.y + area.height / 2, plb_color_ink(color),
                  (PlbTextStyle){0.5, 0.5, MIN(0.95, room)}, text);
  plb_canvas_add_spot(canvas, area, (int)item, g_strdup(self->descriptions->pdata[item]));
}

static void draw_r_key(PlbCanvas *canvas, double x, double y, gboolean by_rank) {
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  const char *low = by_rank ? _("Spearman ρ:  −1") : _("Pearson r:  −1");
  plb_canvas_text(canvas, x, y, theme->dim, (PlbTextStyle){0, 0.5, 0.9}, low);
  x += plb_canvas_measure(canvas, (PlbTextStyle){.scale = 0.9}, low).width + 0.4 * em;
  double bar = 10 * em;
  for (int i = 0; i < N_R_STEPS; i++)
    plb_canvas_fill(canvas,
                    (PlbRect){x + bar * i / N_R_STEPS, y - 0.4 * em,
                              bar * (N_R_STEPS - i) / N_R_STEPS, 0.8 * em},
                    r_color(theme, 2.0 * i / (N_R_STEPS - 1) - 1), 1);
  plb_canvas_text(canvas, x + bar + 0.4 * em, y, theme->dim, (PlbTextStyle){0, 0.5, 0.9}, "+1");
}

static void draw_p_key(PlbCanvas *canvas, double x, double y) {
  double em = canvas->theme->font_size;
  for (int level = 0; level < N_P_CLASSES; level++) {
    g_autofree char *text =
        g_strdup_printf("p %s %g", level ? "<" : "≥", p_limits[MAX(level - 1, 0)]);
    plb_canvas_fill(canvas, (PlbRect){x, y - 0.4 * em, 1.2 * em, 0.8 * em},
                    p_color(canvas->theme, level), 1);
    plb_canvas_text(canvas, x + 1.5 * em, y, canvas->theme->dim, (PlbTextStyle){0, 0.5, 0.9}, text);
    x += 2.6 * em + plb_canvas_measure(canvas, (PlbTextStyle){.scale = 0.9}, text).width;
  }
}

static double widest_heading_word(PlbCanvas *canvas) {
  double widest = 0;
  for (int m = 0; m < N_COLUMNS; m++) {
    g_auto(GStrv) words = g_strsplit(_(plb_sway_info(m)->title), " ", -1);
    for (guint i = 0; words[i]; i++)
      widest =
          fmax(widest,
               plb_canvas_measure(canvas, (PlbTextStyle){.scale = HEADING_SCALE}, words[i]).width);
  }
  return widest;
}

/* Smaller print where the longest heading would be cut short. */
static double slanted_scale(PlbCanvas *canvas) {
  double scale = HEADING_SCALE;
  for (int m = 0; m < N_COLUMNS; m++)
    scale = fmin(
        scale, SLANTED_EM * canvas->theme->font_size /
                   plb_canvas_measure(canvas, (PlbTextStyle){0}, _(plb_sway_info(m)->title)).width);
  return scale;
}

static void draw(const PlbFigure *figure, PlbCanvas *canvas) {
  const Heatmap *self = (const Heatmap *)figure;
  const PlbTheme *theme = canvas->theme;
  double em = theme->font_size;
  guint n_rows = self->task_names->len;
  PlbTextStyle task_style = {1, 0.5, .max_width = 0.27 * canvas->width};
  double left = 0;
  for (guint row = 0; row < n_rows; row++)
    left = fmax(left, plb_canvas_measure(canvas, task_style, self->task_names->pdata[row]).width +
                          0.6 * em);
  /* Headings are wrapped where their words fit a cell, and slanted elsewhere. */
  double word = widest_heading_word(canvas);
  gboolean slanted = (canvas->width - left - 2) / N_COLUMNS < word + 0.3 * em;
  double top = (slanted ? 6.4 : 2.7) * em;
  double width = (canvas->width - left - (slanted ? 4.5 * em : 2)) / N_COLUMNS;
  double height = MIN((canvas->height - top - KEY_EM * em) / n_rows, 3.4 * em);
  if (width < 4 || height < 4)
    return;

  PlbTextStyle at_an_angle = {0, 0.5, slanted_scale(canvas), .angle_deg = 40};
  for (int m = 0; m < N_COLUMNS; m++) {
    const PlbMeasureInfo *info = plb_sway_info(m);
    PlbTextStyle wrapped = {0.5, 1, HEADING_SCALE, MAX(width - em, word + 1), 2};
    plb_canvas_text(canvas, left + (m + (slanted ? 0.35 : 0.5)) * width,
                    top - (slanted ? 0.5 : 0.25) * em, theme->text, slanted ? at_an_angle : wrapped,
                    _(info->title));
    plb_canvas_add_spot(canvas, (PlbRect){left + m * width, 0, width, top}, -1,
                        g_strdup_printf("%s\n%s", _(info->title), _(info->explanation)));
  }
  PlbAxes whole = plb_axes_whole(canvas);
  for (guint row = 0; row < n_rows; row++) {
    plb_canvas_text(canvas, left - 0.5 * em, top + (row + 0.5) * height, theme->text, task_style,
                    self->task_names->pdata[row]);
    for (int m = 0; m < N_COLUMNS; m++)
      draw_cell(self, &whole, row * N_COLUMNS + m,
                (PlbRect){left + m * width, top + row * height, width, height});
  }
  double key_y = top + n_rows * height + 1.3 * em;
  if (self->value == PLB_CORRELATION_R)
    draw_r_key(canvas, left + 1, key_y, self->by_rank);
  else
    draw_p_key(canvas, left + 1, key_y);
}

static void clear(PlbFigure *figure) {
  g_ptr_array_unref(((Heatmap *)figure)->task_names);
  g_ptr_array_unref(((Heatmap *)figure)->descriptions);
}

double plb_heatmap_height(const PlbComparison *comparison, double font_size) {
  double n_rows = (double)plb_table_n_rows(comparison->correlations) / N_COLUMNS;
  return (6.4 + KEY_EM + 2.0 * n_rows) * font_size;
}

PlbFigure *plb_figure_heatmap(const PlbComparison *comparison, PlbCorrelationColumn value,
                              const PlbProtocol *protocol) {
  const PlbTable *table = comparison->correlations;
  const char *title = value == PLB_CORRELATION_R ? _("Correlation by task and measure")
                                                 : _("Significance by task and measure");
  Heatmap *self = plb_figure_new(sizeof *self, g_strdup(title), plb_table_ref(table), draw);
  self->figure.clear = clear;
  self->figure.height_em = plb_heatmap_height(comparison, 1);
  self->value = value;
  self->by_rank = comparison->by_rank;
  self->task_names = g_ptr_array_new_with_free_func(g_free);
  self->descriptions = g_ptr_array_new_with_free_func(g_free);
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    const char *task = plb_kind_name(protocol, plb_table_text(table, row, PLB_CORRELATION_TASK));
    const PlbMeasureInfo *info = plb_sway_info(row % N_COLUMNS);
    g_autofree char *numbers = plb_comparison_describe(comparison, row);
    if (row % N_COLUMNS == 0)
      g_ptr_array_add(self->task_names, g_strdup(task));
    g_ptr_array_add(self->descriptions, g_strdup_printf("%s · %s\n%s\n%s", _(info->title), task,
                                                        numbers, _(info->explanation)));
  }
  return &self->figure;
}
