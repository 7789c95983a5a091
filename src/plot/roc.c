/* The ROC curve of each outer fold, and their mean. */
#include <glib/gi18n.h>

#include "plot/axes.h"
#include "plot/figure.h"

enum { FOLD, FALSE_POSITIVES, TRUE_POSITIVES };

static void draw_key(const PlbAxes *axes, const PlbPen pens[3]) {
  const char *names[] = {_("Mean of the folds"), _("Each fold"), _("Chance")};
  PlbCanvas *canvas = axes->canvas;
  double em = canvas->theme->font_size;
  PlbTextStyle style = {0, 0.5, 0.85};
  double widest = 0;
  for (int i = 0; i < 3; i++)
    widest = fmax(widest, plb_canvas_measure(canvas, style, names[i]).width);
  PlbRect box = {0, 0, widest + 2.8 * em, 3.9 * em};
  box.x = axes->area.x + axes->area.width - box.width - 0.4 * em;
  box.y = axes->area.y + axes->area.height - box.height - 0.4 * em;
  plb_canvas_fill(canvas, box, canvas->theme->background, 0.85);
  PlbAxes whole = plb_axes_whole(canvas);
  for (int i = 0; i < 3; i++) {
    double y = box.y + (0.75 + 1.2 * i) * em;
    plb_axes_line(&whole, pens[i], 2, (double[]){box.x + 0.4 * em, box.x + 2 * em},
                  (double[]){y, y});
    plb_canvas_text(canvas, box.x + 2.4 * em, y, canvas->theme->text, style, names[i]);
  }
}

static void draw(const PlbFigure *figure, PlbCanvas *canvas) {
  const PlbTheme *theme = canvas->theme;
  PlbAxes axes = plb_axes_draw(canvas, (PlbRect){0, 0, canvas->width, canvas->height},
                               (PlbScale){-0.02, 1.02, _("False alarms (1 − specificity)")},
                               (PlbScale){-0.02, 1.02, _("Found (sensitivity)")}, TRUE);
  if (!plb_axes_are_usable(&axes))
    return;
  PlbPen pens[] = {{theme->trace, 2.6},
                   {plb_color_mix(theme->background, theme->trace, 0.4), 1},
                   {theme->dim, 1, .dashed = TRUE}};
  plb_axes_line(&axes, pens[2], 2, (double[]){0, 1}, (double[]){0, 1});
  g_autofree double *fold = plb_table_dup_numbers(figure->table, FOLD);
  g_autofree double *x = plb_table_dup_numbers(figure->table, FALSE_POSITIVES);
  g_autofree double *y = plb_table_dup_numbers(figure->table, TRUE_POSITIVES);
  guint count = plb_table_n_rows(figure->table);
  for (guint first = 0, end = 1; end <= count; end++) {
    if (end < count && fold[end] == fold[first])
      continue;
    plb_axes_line(&axes, pens[fold[first] != 0], end - first, x + first, y + first);
    first = end;
  }
  draw_key(&axes, pens);
}

PlbFigure *plb_figure_roc(const PlbClassification *classification) {
  return plb_figure_new(sizeof(PlbFigure), g_strdup(_("ROC curve")),
                        plb_table_ref(classification->roc), draw);
}
