#include "plot/contrast-figures.h"

#include <glib/gi18n.h>

#include "base/number.h"
#include "plot/intervals.h"
#include "plot/parts.h"
#include "stats/reliability.h"
#include "study/learning/run.h"

static const struct {
  const char *columns[3]; /* of the estimate and its interval */
  PlbIntervalStyle style; /* not yet translated */
} kinds[] = {
    [PLB_COMPARE_GROUPS] = {{"odds_ratio", "odds_low", "odds_high"},
                            {N_("Odds ratio for one standard deviation, with its 95 % interval"), 1,
                             N_("No difference"), .is_log = TRUE}},
    [PLB_COMPARE_CONDITIONS] = {{"rho", "rho_low", "rho_high"},
                                {N_("Spearman’s ρ of the two, with its 95 % interval"), 0,
                                 N_("Unrelated"), .most = 1}},
    [PLB_COMPARE_SCORE] = {{"r", "low", "high"},
                           {N_("Pearson’s r, with its 95 % interval"), 0, N_("Unrelated")}},
    [PLB_COMPARE_REPEATS] = {{"icc", "low", "high"},
                             {N_("ICC(2,1), with its 95 % interval"), PLB_GOOD_ICC,
                              N_("Good reliability"), .most = 1}},
};

static PlbScore estimate_of(const PlbContrast *contrast, guint row) {
  const char *const *names = kinds[contrast->kind].columns;
  return (PlbScore){plb_contrast_number(contrast, row, names[0]),
                    .low = plb_contrast_number(contrast, row, names[1]),
                    .high = plb_contrast_number(contrast, row, names[2])};
}

static char *show(const PlbContrast *contrast, guint row, const char *column) {
  return plb_number_show(plb_contrast_number(contrast, row, column));
}

static char *describe(const PlbContrast *contrast, guint row) {
  g_autofree char *estimate = plb_score_show(estimate_of(contrast, row));
  g_autofree char *p = plb_describe_corrected_p(plb_contrast_number(contrast, row, "p_adjusted"),
                                                contrast->correction);
  g_autofree char *sem = show(contrast, row, "sem");
  g_autofree char *mdc = show(contrast, row, "mdc95");
  double n = plb_contrast_number(contrast, row, "n");
  switch (contrast->kind) {
  case PLB_COMPARE_GROUPS:
    return isnan(estimate_of(contrast, row).mean)
               ? g_strdup_printf(_("Mann–Whitney: %s\nNo overlap, so no odds ratio"), p)
               : g_strdup_printf(_("Mann–Whitney: %s\nOdds ratio %s"), p, estimate);
  case PLB_COMPARE_CONDITIONS:
    return isnan(plb_contrast_number(contrast, row, "p"))
               ? g_strdup_printf(_("ρ = %s, n = %.0f"), estimate, n)
               : g_strdup_printf(_("ρ = %s, n = %.0f\nShift (Wilcoxon): %s"), estimate, n, p);
  case PLB_COMPARE_SCORE:
    /* Translators: where the decimal mark is a comma, separate these with semicolons. */
    return g_strdup_printf(_("r = %s, %s, n = %.0f"), estimate, p, n);
  default:
    return g_strdup_printf(_("ICC %s, n = %.0f\nStandard error %s, detectable change %s"), estimate,
                           n, sem, mdc);
  }
}

static PlbIntervalStyle style_of(PlbCompareKind kind) {
  PlbIntervalStyle style = kinds[kind].style;
  style.axis = _(style.axis);
  style.reference_name = _(style.reference_name);
  return style;
}

/* The estimate, and the test or the detectable change. */
static char *describe_briefly(const PlbContrast *contrast, guint row) {
  g_autofree char *value = plb_score_show((PlbScore){estimate_of(contrast, row).mean, .low = NAN});
  g_autofree char *mdc = show(contrast, row, "mdc95");
  double p = plb_contrast_number(contrast, row, "p_adjusted");
  g_autofree char *test = plb_describe_p(p);
  if (contrast->kind == PLB_COMPARE_REPEATS)
    return g_strchomp(
        g_strdup_printf(_("%s, MDC %s %s"), value, mdc, plb_contrast_unit(contrast, row, 0)));
  return isnan(p) ? g_steal_pointer(&value)
         : contrast->kind == PLB_COMPARE_CONDITIONS
             ? g_strdup_printf(_("%s, shift: %s"), value, test)
             : g_strdup_printf(C_("two numbers", "%s, %s"), value, test);
}

PlbFigure *plb_figure_forest(const PlbContrast *contrast, const guint *rows, guint count,
                             const PlbProtocol *protocol) {
  PlbTable *shown = plb_table_new_like(contrast->results);
  PlbFigure *figure =
      plb_intervals_new(g_strdup(_("Forest plot")), shown, style_of(contrast->kind));
  gboolean is_tested = contrast->kind == PLB_COMPARE_GROUPS || contrast->kind == PLB_COMPARE_SCORE;
  for (guint i = 0; i < count; i++) {
    plb_table_copy_row(shown, contrast->results, rows[i]);
    PlbScore score = estimate_of(contrast, rows[i]);
    gboolean is_faint =
        is_tested && !(plb_contrast_number(contrast, rows[i], "p_adjusted") < PLB_LEVEL);
    if (is_faint && !figure->numbers)
      figure->numbers = g_strdup(_("A hollow mark could be chance."));
    plb_intervals_add_row(figure, (int)rows[i], plb_contrast_title(contrast, rows[i], protocol),
                          describe_briefly(contrast, rows[i]), describe(contrast, rows[i]));
    plb_intervals_add_estimate(figure, 0,
                               (PlbEstimate){score.mean, score.low, score.high, is_faint});
  }
  return figure;
}

/* The measure's plain name, where the title says the rest. */
static char *value_title(const PlbContrast *contrast, guint row) {
  const char *name = plb_contrast_feature(contrast, row, 0);
  const PlbMeasureInfo *measure = plb_feature_measure(name, NULL);
  return plb_with_unit(measure ? _(measure->title) : name, plb_contrast_unit(contrast, row, 0));
}

static PlbFigure *scatter_of(const PlbContrast *contrast, guint row, char *title, PlbTable *points,
                             const PlbProtocol *protocol) {
  if (contrast->kind == PLB_COMPARE_SCORE) {
    PlbFigure *figure =
        plb_scatter_new(title, points, g_strdup(contrast->names[0]), value_title(contrast, row));
    plb_scatter_add_line(figure, plb_contrast_number(contrast, row, "slope"),
                         plb_contrast_number(contrast, row, "intercept"), FALSE,
                         _("Least squares"));
    plb_figure_add_column(figure, (PlbColumn){"slope"},
                          plb_contrast_number(contrast, row, "slope"));
    plb_figure_add_column(figure, (PlbColumn){"intercept"},
                          plb_contrast_number(contrast, row, "intercept"));
    return figure;
  }
  char *titles[2];
  const char *repeats[] = {_("First repeat"), _("Second repeat")};
  for (int side = 0; side < 2; side++)
    titles[side] = plb_with_unit(contrast->kind == PLB_COMPARE_REPEATS
                                     ? repeats[side]
                                     : plb_condition_title(contrast->names[side], protocol),
                                 plb_contrast_unit(contrast, row, side));
  PlbFigure *figure = plb_scatter_new(title, points, titles[0], titles[1]);
  if (g_str_equal(plb_contrast_unit(contrast, row, 0), plb_contrast_unit(contrast, row, 1)))
    plb_scatter_add_line(figure, 1, 0, TRUE, _("Equal"));
  return figure;
}

PlbFigure *plb_figure_contrast(const PlbContrast *contrast, guint row,
                               const PlbProtocol *protocol) {
  char *title = plb_contrast_title(contrast, row, protocol);
  PlbTable *points = plb_contrast_points(contrast, row);
  PlbFigure *figure =
      contrast->kind == PLB_COMPARE_GROUPS
          ? plb_boxes_new(title, points, value_title(contrast, row), contrast->names)
          : scatter_of(contrast, row, title, points, protocol);
  figure->numbers = describe(contrast, row);
  return figure;
}

PlbFigure *plb_figure_differences(const PlbContrast *contrast, guint row) {
  const char *unit = plb_contrast_unit(contrast, row, 0);
  if ((contrast->kind != PLB_COMPARE_CONDITIONS && contrast->kind != PLB_COMPARE_REPEATS) ||
      !g_str_equal(unit, plb_contrast_unit(contrast, row, 1)))
    return NULL;
  g_autoptr(PlbTable) points = plb_contrast_points(contrast, row);
  g_autofree double *first = plb_table_dup_numbers(points, 1);
  g_autofree double *second = plb_table_dup_numbers(points, 2);
  PlbTable *table = plb_table_new((PlbColumn[]){{"participant", PLB_COLUMN_TEXT},
                                                {"mean", PLB_COLUMN_NUMBER, unit},
                                                {"difference", PLB_COLUMN_NUMBER, unit}},
                                  3);
  for (guint i = 0; i < plb_table_n_rows(points); i++)
    plb_table_append(table, plb_table_get(points, i, 0), PLB_NUMBER((first[i] + second[i]) / 2),
                     PLB_NUMBER(second[i] - first[i]));
  PlbLimits limits = plb_stats_bland_altman(first, second, plb_table_n_rows(points));
  PlbFigure *figure = plb_scatter_new(g_strdup(_("Bland–Altman plot")), table,
                                      plb_with_unit(_("Mean of the two"), unit),
                                      plb_with_unit(_("Second − first"), unit));
  g_autofree char *bias = plb_number_show(limits.bias);
  g_autofree char *low = plb_number_show(limits.low);
  g_autofree char *high = plb_number_show(limits.high);
  figure->numbers = g_strdup_printf(_("Bias %s, limits %s to %s"), bias, low, high);
  plb_scatter_add_line(figure, 0, limits.bias, FALSE, _("Bias"));
  plb_scatter_add_line(figure, 0, limits.low, TRUE, _("Limits of agreement"));
  plb_scatter_add_line(figure, 0, limits.high, TRUE, NULL);
  plb_add_limit_columns(figure, unit, limits.bias, limits.low, limits.high);
  return figure;
}

PlbFigure *plb_figure_pairs(const PlbContrast *contrast, const guint *rows, guint count,
                            const PlbProtocol *protocol) {
  GPtrArray *titles = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < count; i++) {
    g_autofree char *title = plb_contrast_title(contrast, rows[i], protocol);
    g_ptr_array_add(titles, plb_with_unit(title, plb_contrast_unit(contrast, rows[i], 0)));
  }
  return plb_pairs_plot_new(plb_contrast_columns(contrast, rows, count), titles, contrast->names);
}
