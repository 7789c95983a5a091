/* The lists of GTK 4.8 move by rows only, and make widgets for hundreds of them. So this is one
 * page of cells, through which the table slides. */
#include "app/numbers-window.h"

#include <glib/gi18n.h>

#include "app/table-export.h"
#include "app/widgets.h"
#include "base/text.h"
#include "formats/csv.h"
#include "study/export/meaning.h"

enum { PAGE_ROWS = 14, PAGE_COLUMNS = 30, WIDEST = 32, ROWS_MEASURED = 500 };

G_DECLARE_FINAL_TYPE(PlbNumbersWindow, plb_numbers_window, PLB, NUMBERS_WINDOW, AdwWindow)

struct _PlbNumbersWindow {
  AdwWindow parent;
  AdwWindowTitle *heading;
  GtkBox *grid;
  GtkWidget *pager; /* for more columns than the page has */
  GtkAdjustment *top;
  GtkLabel *definition;
  PlbTable *table;
  char *name;
  int n_rows, n_columns;                              /* on the page */
  int row, column, left;                              /* the cursor, and the page's first column */
  GtkInscription *cells[PAGE_ROWS + 1][PAGE_COLUMNS]; /* the headings first */
};

G_DEFINE_FINAL_TYPE(PlbNumbersWindow, plb_numbers_window, ADW_TYPE_WINDOW)

static char *heading_of(const PlbTable *table, int column) {
  const PlbColumn *about = plb_table_column(table, column);
  return *about->unit ? g_strdup_printf("%s (%s)", about->name, about->unit)
                      : g_strdup(about->name);
}

static char *text_of(const PlbTable *table, int row, int column) {
  PlbCell cell = plb_table_get(table, row, column);
  return cell.text || isnan(cell.number) ? g_strdup(plb_text_or_empty(cell.text))
                                         : g_strdup_printf("%.6g", cell.number);
}

static int first_row(PlbNumbersWindow *self) {
  return (int)round(gtk_adjustment_get_value(self->top));
}

static void show_headings(PlbNumbersWindow *self) {
  for (int c = 0; c < self->n_columns; c++) {
    g_autofree char *heading = heading_of(self->table, self->left + c);
    glong width = g_utf8_strlen(heading, -1);
    for (int row = 0; row < MIN((int)plb_table_n_rows(self->table), ROWS_MEASURED); row++) {
      g_autofree char *text = text_of(self->table, row, self->left + c);
      width = MAX(width, g_utf8_strlen(text, -1));
    }
    gboolean is_number = plb_table_column(self->table, self->left + c)->type == PLB_COLUMN_NUMBER;
    for (int r = 0; r <= self->n_rows; r++)
      g_object_set(self->cells[r][c], "min-chars", (int)MIN(width, WIDEST), "xalign",
                   is_number ? 1.0 : 0.0, NULL);
    gtk_inscription_set_text(self->cells[0][c], heading);
  }
}

static void show_cells(PlbNumbersWindow *self) {
  for (int r = 0; r < self->n_rows; r++) {
    int row = first_row(self) + r;
    for (int c = 0; c < self->n_columns; c++) {
      GtkInscription *cell = self->cells[r + 1][c];
      g_autofree char *text = text_of(self->table, row, self->left + c);
      g_autofree char *key = text_of(self->table, row, 0);
      g_autofree char *spoken = g_strdup_printf(
          /* Translators: a column, a cell, the first cell of its row, and the row's number. */
          _("%s: %s, for %s, row %d of %u"), gtk_inscription_get_text(self->cells[0][c]),
          *text ? text : _("empty"), key, row + 1, plb_table_n_rows(self->table));
      gtk_inscription_set_text(cell, text);
      gtk_widget_set_tooltip_text(GTK_WIDGET(cell), g_utf8_strlen(text, -1) > WIDEST ? text : NULL);
      plb_widget_set_name(cell, spoken);
    }
  }
}

/* Only the cell at the cursor takes the focus, so that Tab leaves the table. */
static void show_cursor(PlbNumbersWindow *self, gboolean takes_focus) {
  GtkWidget *at =
      GTK_WIDGET(self->cells[self->row - first_row(self) + 1][self->column - self->left]);
  gtk_widget_set_focusable(at, TRUE);
  if (takes_focus)
    gtk_widget_grab_focus(at);
  for (int r = 1; r <= self->n_rows; r++) {
    for (int c = 0; c < self->n_columns; c++) {
      GtkWidget *cell = GTK_WIDGET(self->cells[r][c]);
      gtk_widget_set_focusable(cell, cell == at);
      plb_widget_set_class(cell, "cursor", cell == at);
    }
  }
  g_auto(PlbMeaning) meaning = plb_column_meaning(self->table, self->column, NULL);
  g_autofree char *place = g_strdup_printf(_("Row %d of %u, column %d of %u"), self->row + 1,
                                           plb_table_n_rows(self->table), self->column + 1,
                                           plb_table_n_columns(self->table));
  g_autofree char *text = g_strjoin(" · ", place, meaning.definition, NULL);
  gtk_label_set_text(self->definition, text);
}

static void on_scrolled(PlbNumbersWindow *self) {
  if (self->n_rows == 0)
    return;
  self->row = CLAMP(self->row, first_row(self), first_row(self) + self->n_rows - 1);
  show_cells(self);
  show_cursor(self, gtk_widget_get_focus_child(GTK_WIDGET(self->grid)) != NULL);
}

static void move_to(PlbNumbersWindow *self, int row, int column) {
  self->row = CLAMP(row, 0, (int)plb_table_n_rows(self->table) - 1);
  self->column = CLAMP(column, 0, (int)plb_table_n_columns(self->table) - 1);
  int left = CLAMP(self->left, self->column - self->n_columns + 1, self->column);
  if (left != self->left) {
    self->left = left;
    show_headings(self);
    show_cells(self);
  }
  gtk_adjustment_set_value(self->top,
                           CLAMP(first_row(self), self->row - self->n_rows + 1, self->row));
  show_cursor(self, TRUE);
}

static gboolean on_key(PlbNumbersWindow *self, guint key, guint code, GdkModifierType modifiers) {
  enum { FAR = G_MAXINT / 2 };
  static const struct {
    guint key;
    int down, right;
  } moves[] = {{GDK_KEY_Up, -1},
               {GDK_KEY_Down, 1},
               {GDK_KEY_Left, 0, -1},
               {GDK_KEY_Right, 0, 1},
               {GDK_KEY_Page_Up, -PAGE_ROWS},
               {GDK_KEY_Page_Down, PAGE_ROWS},
               {GDK_KEY_Home, 0, -FAR},
               {GDK_KEY_End, 0, FAR}};
  for (guint i = 0; i < G_N_ELEMENTS(moves) && self->n_rows > 0; i++) {
    if (moves[i].key != key)
      continue;
    gboolean to_corner = (modifiers & GDK_CONTROL_MASK) && ABS(moves[i].right) == FAR;
    move_to(self, self->row + (to_corner ? moves[i].right : moves[i].down),
            self->column + moves[i].right);
    return TRUE;
  }
  return FALSE;
}

static gboolean on_wheel(PlbNumbersWindow *self, double dx, double dy) {
  gtk_adjustment_set_value(self->top, gtk_adjustment_get_value(self->top) + 3 * dy);
  return fabs(dy) > fabs(dx);
}

static void on_pressed(PlbNumbersWindow *self, int n_presses, double x, double y) {
  const GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self->grid), x, y, GTK_PICK_DEFAULT);
  for (int r = 1; r <= self->n_rows; r++)
    for (int c = 0; c < self->n_columns; c++)
      if (picked == GTK_WIDGET(self->cells[r][c]))
        move_to(self, first_row(self) + r - 1, self->left + c);
}

static void turn_page(GtkWidget *widget, const char *action, GVariant *direction) {
  PlbNumbersWindow *self = PLB_NUMBERS_WINDOW(widget);
  if (self->n_rows > 0)
    move_to(self, self->row,
            g_variant_get_int32(direction) > 0 ? self->left + 2 * self->n_columns - 1
                                               : self->left - self->n_columns);
}

static void copy(GtkWidget *widget, const char *action, GVariant *value) {
  g_autoptr(GString) text = plb_csv_format(PLB_NUMBERS_WINDOW(widget)->table, '\t');
  gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text->str);
}

static void export(GtkWidget *widget, const char *action, GVariant *value) {
  PlbNumbersWindow *self = PLB_NUMBERS_WINDOW(widget);
  plb_save_table(self, NULL, self->table, self->name);
}

static void add_cells(PlbNumbersWindow *self) {
  for (int r = 0; r <= self->n_rows; r++) {
    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_ROW, NULL);
    for (int c = 0; c < self->n_columns; c++) {
      self->cells[r][c] =
          g_object_new(GTK_TYPE_INSCRIPTION, "accessible-role",
                       r ? GTK_ACCESSIBLE_ROLE_GRID_CELL : GTK_ACCESSIBLE_ROLE_COLUMN_HEADER,
                       "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_MIDDLE, NULL);
      gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->cells[r][c]));
    }
    gtk_box_append(self->grid, line);
  }
}

void plb_numbers_window_open(GtkWidget *parent, const PlbFigure *figure) {
  PlbNumbersWindow *self = g_object_new(plb_numbers_window_get_type(), "transient-for",
                                        gtk_widget_get_root(parent), NULL);
  g_autofree char *stem = plb_text_to_file_name(figure->title);
  self->name = g_strconcat(stem, figure->simulated ? _(" (simulated)") : "", ".csv", NULL);
  self->table = plb_table_ref(figure->table);
  g_autofree char *title =
      g_strconcat(figure->title, figure->simulated ? _(" (simulated)") : "", NULL);
  adw_window_title_set_subtitle(self->heading, title);
  plb_widget_set_name(self->grid, title);
  guint n_rows = plb_table_n_columns(self->table) ? plb_table_n_rows(self->table) : 0;
  int n_shown = (int)MIN(n_rows, PAGE_ROWS);
  gtk_adjustment_configure(self->top, 0, 0, n_rows, 1, PAGE_ROWS, n_shown);
  self->n_rows = n_shown;
  self->n_columns = (int)MIN(plb_table_n_columns(self->table), PAGE_COLUMNS);
  gtk_widget_set_visible(self->pager, plb_table_n_columns(self->table) > PAGE_COLUMNS);
  add_cells(self);
  show_headings(self);
  show_cells(self);
  gtk_window_present(GTK_WINDOW(self));
  if (n_rows > 0)
    move_to(self, 0, 0);
}

static void plb_numbers_window_finalize(GObject *object) {
  PlbNumbersWindow *self = PLB_NUMBERS_WINDOW(object);
  g_clear_pointer(&self->table, plb_table_unref);
  g_free(self->name);
  G_OBJECT_CLASS(plb_numbers_window_parent_class)->finalize(object);
}

static void plb_numbers_window_class_init(PlbNumbersWindowClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = plb_numbers_window_finalize;
  gtk_widget_class_install_action(widget_class, "numbers.turn", "i", turn_page);
  gtk_widget_class_install_action(widget_class, "numbers.copy", NULL, copy);
  gtk_widget_class_install_action(widget_class, "numbers.export", NULL, export);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "numbers.copy",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  PLB_TEMPLATE(class, "numbers-window");
  PLB_BIND_CHILD(class, PlbNumbersWindow, heading);
  PLB_BIND_CHILD(class, PlbNumbersWindow, grid);
  PLB_BIND_CHILD(class, PlbNumbersWindow, pager);
  PLB_BIND_CHILD(class, PlbNumbersWindow, top);
  PLB_BIND_CHILD(class, PlbNumbersWindow, definition);
  PLB_BIND_CALLBACK(class, on_scrolled);
  PLB_BIND_CALLBACK(class, on_key);
  PLB_BIND_CALLBACK(class, on_wheel);
  PLB_BIND_CALLBACK(class, on_pressed);
}

static void plb_numbers_window_init(PlbNumbersWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
