/* Parts that several kinds of figure have. */
#pragma once

#include "plot/axes.h"
#include "plot/figure.h"

/* The title and its line of numbers. Returns the height that they took. */
double plb_draw_heading(PlbCanvas *canvas, const PlbFigure *figure);
/* Never on paper, where nothing can be pointed at. */
gboolean plb_is_selected(const PlbCanvas *canvas, const PlbFigure *figure, int item);

typedef enum { PLB_MARK_LINE, PLB_MARK_DOT, PLB_MARK_DIAMOND, PLB_MARK_BOX } PlbMark;

typedef struct {
  const char *name; /* NULL leaves it out */
  PlbPen pen;
  PlbMark mark;
} PlbKey;

/* The look of the first or second group, which differ in shape as well as in colour. */
PlbKey plb_group_key(const PlbTheme *theme, int group, const char *name);
/* In the canvas' own coordinates. */
void plb_draw_mark(PlbCanvas *canvas, PlbKey key, double x, double y, double radius);
/* Centred, on as many lines as it needs. Returns the y below it. */
double plb_draw_keys(PlbCanvas *canvas, double top, const PlbKey *keys, guint count);
/* A person, who can be pointed at. Takes `text`. */
void plb_draw_point(const PlbAxes *axes, int group, double x, double y, int item, char *text);

/* A scale that holds a column's numbers. */
PlbScale plb_scale_of_column(const PlbTable *table, int column, const char *title);
/* From −0.5 to 0.5, evenly spread over successive indices, to keep points off each other. */
double plb_jitter(guint index);
/* "Range (mm)", or the name alone. */
char *plb_with_unit(const char *name, const char *unit);

/* Adds the lines of a Bland–Altman plot to its numbers. */
void plb_add_limit_columns(PlbFigure *figure, const char *unit, double bias, double low,
                           double high);

/* In statokinesigram.c. Adds a path as three columns: time, forward and sideways. Returns how
 * many rows they fill. */
guint plb_path_to_columns(PlbTable *table, const PlbSwayPath *path, const char *prefix);
/* The look of another visit or person, behind the one that is shown. */
PlbPen plb_overlay_pen(const PlbTheme *theme);

/* In scatter.c. `points` has participant, x and y, and an item is one of its rows. Takes all. */
PlbFigure *plb_scatter_new(char *title, PlbTable *points, char *x_title, char *y_title);
/* Only a line that has a name is in the key. */
void plb_scatter_add_line(PlbFigure *figure, double slope, double intercept, gboolean dashed,
                          const char *name);

/* In boxes.c. `points` has participant, group and value. Takes all but the names. */
PlbFigure *plb_boxes_new(char *title, PlbTable *points, char *y_title, char *const names[2]);

/* In pairs.c. `columns` has participant, group, and a column for each of `titles`. Takes both. */
PlbFigure *plb_pairs_plot_new(PlbTable *columns, GPtrArray *titles, char *const names[2]);
