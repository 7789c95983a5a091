#include "app/row-page.h"

#include <math.h>

/* A page fills over a few frames, so that a wide table holds up no key. */
enum { CELLS_AT_A_TIME = 40 };

static guint n_slots(const PlbRowPage *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->slots));
}

static guint full_length(const PlbRowPage *self) {
  return MIN(self->n_fitting, self->n_rows);
}

static GtkAdjustment *own_adjustment(const PlbRowPage *self) {
  return gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->view));
}

static void set_slots(PlbRowPage *self, guint count) {
  self->n_shown = count;
  if (count < n_slots(self))
    gtk_string_list_splice(self->slots, count, n_slots(self) - count, NULL);
  while (n_slots(self) < count)
    gtk_string_list_append(self->slots, "");
}

static guint scrolled_row(const PlbRowPage *self) {
  return (guint)round(gtk_adjustment_get_value(self->scroll) / self->row_height);
}

/* A touchpad scrolls by less than a row, and these steps must add up. */
static void show_position(PlbRowPage *self) {
  double height = self->row_height;
  double value = scrolled_row(self) == self->first ? gtk_adjustment_get_value(self->scroll)
                                                   : height * self->first;
  gtk_adjustment_configure(self->scroll, value, 0, height * self->n_rows, height,
                           height * full_length(self), height * full_length(self));
}

static void on_scrolled(PlbRowPage *self) {
  guint first = MIN(scrolled_row(self), self->n_rows - full_length(self));
  if (first == self->first)
    return;
  self->first = first;
  self->moved(self->owner);
}

static void measure(PlbRowPage *self) {
  /* The view's last child is its list. */
  GtkWidget *row = gtk_widget_get_first_child(gtk_widget_get_last_child(GTK_WIDGET(self->view)));
  if (!row)
    return;
  gtk_widget_measure(row, GTK_ORIENTATION_VERTICAL, -1, &self->row_height, NULL, NULL, NULL);
  self->row_height = MAX(self->row_height, 1);
  self->n_fitting =
      MAX((guint)gtk_adjustment_get_page_size(own_adjustment(self)) / self->row_height, 1);
}

static gboolean fit(gpointer data) {
  PlbRowPage *self = data;
  measure(self);
  guint n_columns = g_list_model_get_n_items(gtk_column_view_get_columns(self->view));
  guint count = MIN(full_length(self), self->n_shown + 1 + CELLS_AT_A_TIME / (n_columns + 1));
  guint first = MIN(self->first, self->n_rows - full_length(self));
  if (count < self->n_shown || first != self->first) {
    self->first = first;
    self->n_shown = MIN(self->n_shown, count);
    self->moved(self->owner);
  }
  set_slots(self, count);
  show_position(self);
  if (count < full_length(self))
    return G_SOURCE_CONTINUE;
  self->idle = 0;
  return G_SOURCE_REMOVE;
}

/* The view tells its size in the middle of a layout, when it must not get new rows. */
static void fit_soon(PlbRowPage *self) {
  if (!self->idle)
    self->idle = g_idle_add(fit, self);
}

void plb_row_page_set_rows(PlbRowPage *self, guint n_rows) {
  self->n_rows = n_rows;
  self->first = MIN(self->first, n_rows - full_length(self));
  set_slots(self, MIN(self->n_shown + 1, full_length(self)));
  show_position(self);
  fit_soon(self);
}

void plb_row_page_reveal(PlbRowPage *self, guint row) {
  if (row < self->first)
    gtk_adjustment_set_value(self->scroll, (double)self->row_height * row);
  else if (row >= self->first + self->n_fitting)
    gtk_adjustment_set_value(self->scroll, (double)self->row_height * (row + 1 - self->n_fitting));
}

void plb_row_page_init(PlbRowPage *self, GtkColumnView *view, void (*moved)(gpointer owner),
                       gpointer owner) {
  *self = (PlbRowPage){.view = view,
                       .slots = gtk_string_list_new(NULL),
                       .moved = moved,
                       .owner = owner,
                       .n_fitting = 1,
                       .row_height = 1};
  g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(self->slots));
  gtk_column_view_set_model(view, GTK_SELECTION_MODEL(model));
  self->scroll = own_adjustment(self);
  gtk_scrollable_set_vadjustment(GTK_SCROLLABLE(view), gtk_adjustment_new(0, 0, 0, 0, 0, 0));
  g_signal_connect_swapped(self->scroll, "value-changed", G_CALLBACK(on_scrolled), self);
  g_signal_connect_swapped(own_adjustment(self), "changed", G_CALLBACK(fit_soon), self);
}

void plb_row_page_clear(PlbRowPage *self) {
  if (!self->view)
    return;
  g_signal_handlers_disconnect_by_data(self->scroll, self);
  g_signal_handlers_disconnect_by_data(own_adjustment(self), self);
  g_clear_handle_id(&self->idle, g_source_remove);
  self->view = NULL;
}
