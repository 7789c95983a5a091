/* Lets a column view hold only the rows that fit in it, through which a long table slides.
 *
 * GTK 4.8 makes widgets for 200 rows whatever is in sight, which takes over a second if the cells
 * are entries. Here the view's model is one page long, and its scrolled window turns the page. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  guint first, n_shown; /* the view's row `i` shows the table's row `first + i` */
  /* Private. */
  GtkColumnView *view;
  GtkStringList *slots;
  GtkAdjustment *scroll; /* the scrolled window's, in pixels of the whole table */
  void (*moved)(gpointer owner);
  gpointer owner;
  guint n_rows, n_fitting, idle;
  int row_height;
} PlbRowPage;

/* `view` is the child of a scrolled window, and gets its model here. `moved` is called when `first`
 * has changed, and before rows are taken off a page that shrinks. */
void plb_row_page_init(PlbRowPage *self, GtkColumnView *view, void (*moved)(gpointer owner),
                       gpointer owner);
/* Call it while the view is still there. */
void plb_row_page_clear(PlbRowPage *self);
/* The table's length. It may change `first`, without a call of `moved`. */
void plb_row_page_set_rows(PlbRowPage *self, guint n_rows);
/* Slides as little as it takes to show a row of the table. */
void plb_row_page_reveal(PlbRowPage *self, guint row);
