/* Figures: each holds its numbers, and draws itself at any size on any canvas. */
#pragma once

#include "plot/canvas.h"
#include "study/agreement.h"
#include "study/learning/correlate.h"

typedef struct PlbFigure PlbFigure;

struct PlbFigure {
  char *title;        /* also its name for a screen reader */
  char *numbers;      /* a line under the title, or NULL */
  PlbTable *table;    /* the numbers that it shows */
  double height_em;   /* that a list needs; 0 if any will do */
  gboolean simulated; /* says so in a corner */
  int selected;       /* an item to mark, or -1 */
  void (*draw)(const PlbFigure *figure, PlbCanvas *canvas);
  void (*clear)(PlbFigure *figure);
  gboolean owns_table; /* private */
};

/* For the kinds of figure, whose structs start with a PlbFigure. Takes `title` and `table`. */
gpointer plb_figure_new(gsize size, char *title, PlbTable *table,
                        void (*draw)(const PlbFigure *, PlbCanvas *));
PlbFigure *plb_figure_ref(PlbFigure *figure);
/* Gives up one reference. */
void plb_figure_free(PlbFigure *figure);
/* Adds a column of one value, for what is drawn beside the points, such as a line's slope. The
 * table is copied first, so pointers into it are stale afterwards. Returns the column's index. */
guint plb_figure_add_column(PlbFigure *figure, PlbColumn column, double value);
/* What a screen reader says after the title. */
char *plb_figure_describe(const PlbFigure *figure);

/* Replaces the contents of `spots`, which may be NULL. */
void plb_figure_draw(const PlbFigure *figure, cairo_t *cr, double width, double height,
                     const PlbTheme *theme, GArray *spots);
/* A cairo_write_func_t that appends to a GByteArray. */
cairo_status_t plb_append_bytes(void *bytes, const unsigned char *data, unsigned length);

/* The path, coloured by time, with its ellipse. `reach` is the scale's end; 0 fits the path.
 * An item is a row of its table, whose first column is the time. */
PlbFigure *plb_figure_statokinesigram(const PlbSwayPath *path, double reach);
/* Puts a second path behind it, in grey. */
void plb_statokinesigram_overlay(PlbFigure *figure, const PlbSwayPath *path, const char *name);
/* How far the path and its ellipse reach from the centre along either axis. */
double plb_statokinesigram_reach(const PlbSwayPath *path);

/* Tasks by measures, of r or of a column of p. An item is a row of the correlations. */
PlbFigure *plb_figure_heatmap(const PlbComparison *comparison, PlbCorrelationColumn value,
                              const PlbProtocol *protocol);
/* The height at which a heatmap's rows are easy to read. */
double plb_heatmap_height(const PlbComparison *comparison, double font_size);
/* The people behind one cell. An item is a row of the figure's table. */
PlbFigure *plb_figure_scatter(const PlbComparison *comparison, guint row,
                              const PlbProtocol *protocol);
/* The same measure in every task, as in Figures 5.5 and 5.6 of Klingebiel (2025). */
PlbFigure *plb_figure_pooled(const PlbComparison *comparison, guint row);

/* Two studies' correlations, from plb_comparison_beside(). Takes the table. */
PlbFigure *plb_figure_beside(PlbTable *beside, const char *task, const char *other_name);

/* An item is a row of the agreement's edges. */
PlbFigure *plb_figure_bland_altman(const PlbAgreement *agreement);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbFigure, plb_figure_free)
