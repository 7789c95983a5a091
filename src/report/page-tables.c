/* Tables and facts on paper. */
#include <string.h>

#include "report/flow.h"

#define CELL_PADDING 4.0
#define SMALLEST_PRINT 0.78
enum { ROWS_TOGETHER = 14 };

/* Row -1 is the header. */
static const char *cell_text(const PlbTable *table, int row, guint column) {
  return row < 0 ? plb_table_column(table, column)->name : plb_table_text(table, row, (int)column);
}

static PlbTextStyle cell_style(const PlbTable *table, int row, guint column, double width,
                               double scale) {
  return (PlbTextStyle){.x_align = plb_table_column(table, column)->type == PLB_COLUMN_NUMBER,
                        .y_align = row < 0,
                        .scale = scale * PLB_SMALL_PRINT,
                        .max_width = width - 2 * CELL_PADDING + 0.1,
                        .max_lines = 12,
                        .bold = row < 0};
}

/* What a column's cells and the words of its heading need. */
static double measure_column(PlbFlow *flow, const PlbTable *table, guint column, double scale) {
  double width = 0;
  g_auto(GStrv) words = g_strsplit_set(cell_text(table, -1, column), " \n", -1);
  for (guint i = 0; words[i]; i++)
    width =
        fmax(width, plb_canvas_measure(&flow->canvas,
                                       cell_style(table, -1, column, flow->width, scale), words[i])
                        .width);
  for (int row = 0; row < (int)plb_table_n_rows(table); row++)
    width = fmax(width, plb_canvas_measure(&flow->canvas,
                                           cell_style(table, row, column, flow->width, scale),
                                           cell_text(table, row, column))
                            .width);
  return width;
}

/* Smaller print is better than a word broken in two, as long German ones would be. A column of
 * prose can wrap instead. */
static double fit_print(PlbFlow *flow, const PlbTable *table) {
  double needed = 0;
  for (guint c = 0; c < plb_table_n_columns(table); c++)
    needed += fmin(measure_column(flow, table, c, 1), flow->width / 4);
  double room = flow->width - plb_table_n_columns(table) * (2 * CELL_PADDING + 1);
  return fmax(SMALLEST_PRINT, fmin(room / needed, 1));
}

/* Each column gets what it needs; the widest give way first. */
static double *fit_columns(PlbFlow *flow, const PlbTable *table, double scale) {
  guint n_columns = plb_table_n_columns(table);
  double *widths = g_new0(double, n_columns);
  double total = 0;
  for (guint c = 0; c < n_columns; c++) {
    widths[c] = ceil(measure_column(flow, table, c, scale) + 2 * CELL_PADDING);
    total += widths[c];
  }
  while (total > flow->width) {
    guint widest = 0;
    for (guint c = 1; c < n_columns; c++)
      widest = widths[c] > widths[widest] ? c : widest;
    widths[widest]--;
    total--;
  }
  for (guint c = 0; c < n_columns; c++)
    widths[c] += (flow->width - total) / n_columns;
  return widths;
}

static double row_height(PlbFlow *flow, const PlbTable *table, int row, const double *widths,
                         double scale) {
  double height = 0;
  for (guint c = 0; c < plb_table_n_columns(table); c++)
    height =
        fmax(height, plb_canvas_measure(&flow->canvas, cell_style(table, row, c, widths[c], scale),
                                        cell_text(table, row, c))
                         .height);
  return height + CELL_PADDING;
}

static void add_row(PlbFlow *flow, const PlbTable *table, int row, const double *widths,
                    double scale) {
  double height = row_height(flow, table, row, widths, scale);
  double x = PLB_PAGE_MARGIN;
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    PlbTextStyle style = cell_style(table, row, c, widths[c], scale);
    plb_canvas_text(&flow->canvas,
                    x + CELL_PADDING + style.x_align * (widths[c] - 2 * CELL_PADDING),
                    flow->y + CELL_PADDING / 2 + style.y_align * (height - CELL_PADDING),
                    flow->theme.text, style, cell_text(table, row, c));
    x += widths[c];
  }
  flow->y += height;
  plb_canvas_fill(&flow->canvas, (PlbRect){PLB_PAGE_MARGIN, flow->y, flow->width, 0.5},
                  row < 0 ? flow->theme.dim : flow->theme.grid, 1);
}

/* A unit gets a line of its own, where it is not broken at its slash. */
static PlbTable *break_headings(const PlbTable *table) {
  PlbTable *broken = plb_table_new(NULL, 0);
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    PlbColumn column = *plb_table_column(table, c);
    g_autofree char *name = g_strdup(column.name);
    char *unit = g_strrstr(name, " (");
    if (unit && !strchr(unit + 1, ' '))
      *unit = '\n';
    plb_table_add_column(broken, (PlbColumn){name, column.type});
  }
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    plb_table_copy_row(broken, table, row);
  return broken;
}

double plb_flow_table(PlbFlow *flow, const PlbPiece *piece, gboolean draws) {
  g_autoptr(PlbTable) table = break_headings(piece->table);
  int count = (int)plb_table_n_rows(table);
  double scale = fit_print(flow, table);
  g_autofree double *widths = fit_columns(flow, table, scale);
  double together = 0;
  for (int row = -1; row < (count <= ROWS_TOGETHER ? count : 3); row++)
    together += row_height(flow, table, row, widths, scale);
  if (!draws)
    return together;
  plb_flow_make_room(flow, together);
  add_row(flow, table, -1, widths, scale);
  for (int row = 0; row < count; row++) {
    if (plb_flow_make_room(flow, row_height(flow, table, row, widths, scale)))
      add_row(flow, table, -1, widths, scale);
    add_row(flow, table, row, widths, scale);
  }
  flow->y += 7;
  return together;
}

/* Each fact is as wide as it needs to be, and they flow like words. */
double plb_flow_facts(PlbFlow *flow, const PlbPiece *piece, gboolean draws) {
  const double gap = 18;
  const PlbTextStyle styles[] = {
      {.scale = 0.8, .max_width = flow->width, .max_lines = 4},
      {.scale = 1.1, .max_width = flow->width, .max_lines = 6, .bold = TRUE}};
  double x = 0;
  double line_height = 0;
  flow->y += draws ? 3 : 0;
  for (guint row = 0; draws && row < plb_table_n_rows(piece->table); row++) {
    const char *name = plb_table_text(piece->table, row, PLB_FACT_NAME);
    const char *value = plb_table_text(piece->table, row, PLB_FACT_VALUE);
    PlbRect above = plb_canvas_measure(&flow->canvas, styles[0], name);
    PlbRect below = plb_canvas_measure(&flow->canvas, styles[1], value);
    if (x > 0 && x + fmax(above.width, below.width) > flow->width) {
      flow->y += line_height + 4;
      x = line_height = 0;
    }
    if (plb_flow_make_room(flow, above.height + below.height))
      x = line_height = 0;
    plb_canvas_text(&flow->canvas, PLB_PAGE_MARGIN + x, flow->y, flow->theme.dim, styles[0], name);
    plb_canvas_text(&flow->canvas, PLB_PAGE_MARGIN + x, flow->y + above.height, flow->theme.text,
                    styles[1], value);
    x += fmax(above.width, below.width) + gap;
    line_height = fmax(line_height, above.height + below.height);
  }
  flow->y += draws ? line_height + 4 : 0;
  return 3 * flow->theme.font_size;
}
