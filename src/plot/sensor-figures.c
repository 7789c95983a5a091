/* The figures of one sensor against another, besides the heatmaps. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "plot/intervals.h"
#include "plot/parts.h"

static PlbFigure *sensors_scatter_new(const PlbComparison *comparison, guint row, const char *task,
                                      PlbTable *points) {
  const PlbMeasureInfo *measure =
      plb_sway_find(plb_table_text(comparison->correlations, row, PLB_CORRELATION_FEATURE));
  char *titles[2];
  for (int side = 0; side < 2; side++) {
    const char *unit = measure->unit[comparison->kinds[side]];
    titles[side] = plb_with_unit(comparison->titles[side], *unit ? unit : _("no unit"));
  }
  return plb_scatter_new(g_strdup_printf("%s · %s", _(measure->title), task), points, titles[0],
                         titles[1]);
}

PlbFigure *plb_figure_pooled(const PlbComparison *comparison, guint row) {
  PlbLine robust;
  PlbFigure *figure = sensors_scatter_new(comparison, row, _("All tasks"),
                                          plb_comparison_pooled(comparison, row, &robust));
  figure->numbers = g_strdup(_("Each person has a point for each task, so no r is given"));
  plb_scatter_add_line(figure, robust.slope, robust.intercept, TRUE, _("RANSAC"));
  const PlbTable *all = comparison->correlations;
  plb_figure_add_column(figure, *plb_table_column(all, PLB_CORRELATION_RANSAC_SLOPE), robust.slope);
  plb_figure_add_column(figure, *plb_table_column(all, PLB_CORRELATION_RANSAC_INTERCEPT),
                        robust.intercept);
  return figure;
}

PlbFigure *plb_figure_scatter(const PlbComparison *comparison, guint row,
                              const PlbProtocol *protocol) {
  const PlbTable *all = comparison->correlations;
  PlbFigure *figure = sensors_scatter_new(
      comparison, row, plb_kind_name(protocol, plb_table_text(all, row, PLB_CORRELATION_TASK)),
      plb_comparison_points(comparison, row));
  figure->numbers = plb_comparison_describe(comparison, row);
  plb_scatter_add_line(figure, plb_table_number(all, row, PLB_CORRELATION_SLOPE),
                       plb_table_number(all, row, PLB_CORRELATION_INTERCEPT), FALSE,
                       _("Least squares"));
  plb_scatter_add_line(figure, plb_table_number(all, row, PLB_CORRELATION_RANSAC_SLOPE),
                       plb_table_number(all, row, PLB_CORRELATION_RANSAC_INTERCEPT), TRUE,
                       _("RANSAC"));
  static const PlbCorrelationColumn drawn[] = {PLB_CORRELATION_R,
                                               PLB_CORRELATION_P,
                                               PLB_CORRELATION_SLOPE,
                                               PLB_CORRELATION_INTERCEPT,
                                               PLB_CORRELATION_RANSAC_SLOPE,
                                               PLB_CORRELATION_RANSAC_INTERCEPT};
  for (guint i = 0; i < G_N_ELEMENTS(drawn); i++)
    plb_figure_add_column(figure, *plb_table_column(all, drawn[i]),
                          plb_table_number(all, row, drawn[i]));
  return figure;
}

static double number_of(const PlbTable *table, guint row, int series, const char *name) {
  g_autofree char *column = g_strconcat(series ? "other_" : "", name, NULL);
  return plb_table_number(table, row, plb_table_find(table, column));
}

static char *describe_study(const PlbTable *beside, guint row, int series) {
  g_autofree char *r = plb_number_show_fixed(number_of(beside, row, series, "r"), 2);
  double p = number_of(beside, row, series, "p");
  g_autofree char *shown = number_of(beside, row, series, "p_is_bound") == 1
                               ? g_strdup_printf("p < %g", p)
                               : plb_describe_p(p);
  return isnan(p) ? g_steal_pointer(&r) : g_strdup_printf("%s (%s)", r, shown);
}

PlbFigure *plb_figure_beside(PlbTable *beside, const char *task, const char *other_name) {
  PlbFigure *figure = plb_intervals_new(
      g_strdup_printf(_("Beside another study: %s"), task), beside,
      (PlbIntervalStyle){
          _("Correlation, with its 95 % interval"), 0, NULL, {_("This study"), other_name}, 0, 1});
  for (guint row = 0; row < plb_table_n_rows(beside); row++) {
    g_autofree char *own = describe_study(beside, row, 0);
    g_autofree char *theirs = describe_study(beside, row, 1);
    double p = number_of(beside, row, 0, "p_difference");
    g_autofree char *difference = plb_describe_p(p);
    plb_intervals_add_row(
        figure, -1, g_strdup(_(plb_sway_find(plb_table_text(beside, row, 0))->title)),
        g_strdup_printf(_("%s against %s"), own, theirs),
        isnan(p) ? NULL : g_strdup_printf(_("Their difference has %s."), difference));
    for (int series = 0; series < 2; series++)
      plb_intervals_add_estimate(figure, series,
                                 (PlbEstimate){number_of(beside, row, series, "r"),
                                               number_of(beside, row, series, "low"),
                                               number_of(beside, row, series, "high")});
  }
  return figure;
}
