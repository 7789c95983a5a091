#include "app/table-editor.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/row-page.h"
#include "app/widgets.h"
#include "base/number.h"

enum { REMOVE_COLUMN = -1, NARROWEST = 5, WIDEST = 24, WIDEST_FIRST = 40 };

typedef struct {
  PlbTableEditor *editor;
  GtkListItem *item;
  int column;
  guint row; /* of the table */
  char *shown;
} Cell;

/* A change waits for the main loop, because its owner may rebuild the very cell that made it. */
typedef struct {
  PlbTable *table;
  guint row;
  int column;
  char *text;
} Change;

struct _PlbTableEditor {
  AdwBin parent;
  GtkColumnView *view;
  PlbRowPage page;
  PlbTable *table;
  PlbEditorStyle style;
  GStrv choices, choice_titles;
  GPtrArray *bound;
  GQueue changes;
  guint idle;
};

G_DEFINE_FINAL_TYPE(PlbTableEditor, plb_table_editor, ADW_TYPE_BIN)

static guint edited_signal, removed_signal;

static gboolean has_bit(guint bits, int column) {
  return column >= 0 && column < 32 && (bits >> column & 1U);
}

static void change_free(gpointer data) {
  plb_table_unref(((Change *)data)->table);
  g_free(((Change *)data)->text);
  g_free(data);
}

static void emit_changes(PlbTableEditor *self) {
  g_clear_handle_id(&self->idle, g_source_remove);
  for (Change *change; (change = g_queue_pop_head(&self->changes)); change_free(change))
    g_signal_emit(self, change->text ? edited_signal : removed_signal, 0, change->table,
                  change->row, change->column, change->text);
}

static gboolean on_idle(gpointer self) {
  PLB_TABLE_EDITOR(self)->idle = 0;
  emit_changes(self);
  return G_SOURCE_REMOVE;
}

/* NULL for the button that removes a row. */
static char *read_cell(PlbTableEditor *self, GtkWidget *widget) {
  if (GTK_IS_DROP_DOWN(widget))
    return g_strdup(self->choices[gtk_drop_down_get_selected(GTK_DROP_DOWN(widget))]);
  if (GTK_IS_CHECK_BUTTON(widget))
    return g_strdup(gtk_check_button_get_active(GTK_CHECK_BUTTON(widget)) ? PLB_EDITOR_TICKED : "");
  return GTK_IS_ENTRY(widget) ? plb_entry_dup_text(widget) : NULL;
}

static void report(Cell *cell) {
  PlbTableEditor *self = cell->editor;
  GtkWidget *widget = gtk_list_item_get_child(cell->item);
  if (!cell->shown || !self->table || cell->row >= plb_table_n_rows(self->table))
    return;
  g_autofree char *text = read_cell(self, widget);
  if (g_strcmp0(text, cell->shown) == 0)
    return;
  Change *change = g_new(Change, 1);
  *change = (Change){plb_table_ref(self->table), cell->row, cell->column, g_strdup(text)};
  g_queue_push_tail(&self->changes, change);
  g_free(cell->shown);
  cell->shown = g_steal_pointer(&text);
  if (!self->idle)
    self->idle = g_idle_add(on_idle, self);
}

void plb_table_editor_commit(PlbTableEditor *self) {
  for (guint i = 0; i < self->bound->len; i++)
    if (GTK_IS_ENTRY(gtk_list_item_get_child(((Cell *)self->bound->pdata[i])->item)))
      report(self->bound->pdata[i]);
  emit_changes(self);
}

static char *cell_text(const PlbTable *table, guint row, int column) {
  return plb_table_column(table, column)->type == PLB_COLUMN_NUMBER
             ? plb_number_show_exact(plb_table_number(table, row, column))
             : plb_table_cell_to_string(table, row, column);
}

/* A screen reader says the column, and then the row by its first cell: "age, P01". */
static void name_cell(Cell *cell) {
  PlbTableEditor *self = cell->editor;
  GtkWidget *widget = gtk_list_item_get_child(cell->item);
  guint row = cell->row;
  int column = cell->column;
  if (row >= plb_table_n_rows(self->table))
    return;
  int first = 0;
  while (has_bit(self->style.hidden, first))
    first++;
  const char *title = plb_table_text(self->table, row, first);
  for (guint i = 0; self->choices && first == self->style.choice_column && self->choices[i]; i++)
    if (g_str_equal(self->choices[i], plb_table_text(self->table, row, first)))
      title = self->choice_titles[i];
  g_autofree char *name = g_strdup_printf(
      "%s, %s", column < 0 ? _("Remove") : plb_table_column(self->table, column)->name, title);
  if (!GTK_IS_LABEL(widget))
    plb_widget_set_name(widget, name);
  GtkWidget *holder = gtk_widget_get_parent(widget);
  if (column == first && holder && gtk_widget_get_parent(holder))
    plb_widget_set_name(gtk_widget_get_parent(holder), title);
}

static void show_cell(PlbTableEditor *self, Cell *cell) {
  GtkWidget *widget = gtk_list_item_get_child(cell->item);
  guint row = self->page.first + gtk_list_item_get_position(cell->item);
  if (row != cell->row)
    g_clear_pointer(&cell->shown, g_free);
  cell->row = row;
  g_autofree char *before = g_steal_pointer(&cell->shown);
  if (row >= plb_table_n_rows(self->table))
    return;
  char *text = cell->column < 0 ? g_strdup("") : cell_text(self->table, row, cell->column);
  name_cell(cell);
  if (GTK_IS_CHECK_BUTTON(widget))
    gtk_check_button_set_active(GTK_CHECK_BUTTON(widget), *text != 0);
  /* A change elsewhere in the table leaves alone what is being typed. */
  if (GTK_IS_ENTRY(widget) && g_strcmp0(text, before) != 0 &&
      !g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(widget))))
    gtk_editable_set_text(GTK_EDITABLE(widget), text);
  if (GTK_IS_LABEL(widget))
    gtk_label_set_text(GTK_LABEL(widget), text);
  for (guint i = 0; GTK_IS_DROP_DOWN(widget) && self->choices[i]; i++)
    if (g_str_equal(self->choices[i], text))
      gtk_drop_down_set_selected(GTK_DROP_DOWN(widget), i);
  cell->shown = text;
}

static int width_of(const PlbTable *table, int column, int widest) {
  glong width = NARROWEST;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    g_autofree char *text = plb_table_cell_to_string(table, row, column);
    width = MAX(width, g_utf8_strlen(text, -1));
  }
  return (int)MIN(width, widest);
}

static GtkWidget *cell_widget_new(PlbTableEditor *self, Cell *cell, int width) {
  if (cell->column == REMOVE_COLUMN) {
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame", FALSE, NULL);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(report), cell);
    return button;
  }
  if (self->choices && cell->column == self->style.choice_column) {
    GtkWidget *drop_down = gtk_drop_down_new_from_strings((const char *const *)self->choice_titles);
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(report), cell);
    return drop_down;
  }
  if (has_bit(self->style.ticks, cell->column)) {
    GtkWidget *box = g_object_new(GTK_TYPE_CHECK_BUTTON, "halign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect_swapped(box, "toggled", G_CALLBACK(report), cell);
    return box;
  }
  if (has_bit(self->style.fixed, cell->column))
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                        "width-chars", width, "max-width-chars", width, "margin-start", 8, NULL);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "has-frame", FALSE, "enable-undo", FALSE,
                                  "width-chars", width, "max-width-chars", width, NULL);
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(report), cell);
  gtk_widget_add_controller(entry, focus);
  g_signal_connect_swapped(entry, "activate", G_CALLBACK(report), cell);
  return entry;
}

static void cell_free(gpointer data) {
  g_free(((Cell *)data)->shown);
  g_free(data);
}

static void on_setup(PlbTableEditor *self, GtkListItem *item, GObject *factory) {
  const int *about = g_object_get_data(factory, "column and width");
  Cell *cell = g_new(Cell, 1);
  *cell = (Cell){self, item, about[0]};
  GtkWidget *widget = cell_widget_new(self, cell, about[1]);
  g_object_set_data_full(G_OBJECT(widget), "cell", cell, cell_free);
  /* Only then is a cell surely in its row. */
  g_signal_connect_swapped(widget, "map", G_CALLBACK(name_cell), cell);
  gtk_list_item_set_child(item, widget);
  gtk_list_item_set_activatable(item, FALSE);
}

static void on_bind(PlbTableEditor *self, GtkListItem *item) {
  Cell *cell = g_object_get_data(G_OBJECT(gtk_list_item_get_child(item)), "cell");
  g_ptr_array_add(self->bound, cell);
  show_cell(self, cell);
}

static void on_unbind(PlbTableEditor *self, GtkListItem *item) {
  Cell *cell = g_object_get_data(G_OBJECT(gtk_list_item_get_child(item)), "cell");
  g_ptr_array_remove_fast(self->bound, cell);
  g_clear_pointer(&cell->shown, g_free);
}

static void add_column(PlbTableEditor *self, int column) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  int about[] = {
      column, column < 0 ? 0 : width_of(self->table, column, column == 0 ? WIDEST_FIRST : WIDEST)};
  g_object_set_data_full(G_OBJECT(factory), "column and width", g_memdup2(about, sizeof about),
                         g_free);
  g_signal_connect_swapped(factory, "setup", G_CALLBACK(on_setup), self);
  g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), self);
  g_signal_connect_swapped(factory, "unbind", G_CALLBACK(on_unbind), self);
  g_autoptr(GtkColumnViewColumn) added = gtk_column_view_column_new(
      column < 0 ? "" : plb_table_column(self->table, column)->name, factory);
  gtk_column_view_column_set_expand(added, column >= 0);
  gtk_column_view_append_column(self->view, added);
}

/* Where Tab reaches a cell; the button that removes a row comes last in it. */
static gint64 place_of(guint row, int column) {
  return (gint64)row << 32 | (guint32)column;
}

/* The last cell on the page that takes the focus and does not come after `place`, or NULL. */
static const Cell *last_cell_up_to(PlbTableEditor *self, gint64 place) {
  const Cell *last = NULL;
  for (guint i = 0; i < self->bound->len; i++) {
    const Cell *cell = self->bound->pdata[i];
    gint64 own = place_of(cell->row, cell->column);
    if (!GTK_IS_LABEL(gtk_list_item_get_child(cell->item)) && own <= place &&
        (!last || own > place_of(last->row, last->column)))
      last = cell;
  }
  return last;
}

static Cell *focused_cell(PlbTableEditor *self) {
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  Cell *cell = NULL;
  for (GtkWidget *widget = root ? gtk_root_get_focus(root) : NULL;
       widget && !cell && !GTK_IS_POPOVER(widget); widget = gtk_widget_get_parent(widget))
    cell = g_object_get_data(G_OBJECT(widget), "cell");
  return cell && cell->editor == self ? cell : NULL;
}

static gboolean focus_up_to(PlbTableEditor *self, gint64 place) {
  const Cell *cell = last_cell_up_to(self, place);
  if (cell && cell != focused_cell(self))
    gtk_widget_child_focus(gtk_list_item_get_child(cell->item), GTK_DIR_TAB_FORWARD);
  return cell != NULL;
}

static void show_cells(PlbTableEditor *self) {
  for (guint i = 0; i < self->bound->len; i++)
    show_cell(self, self->bound->pdata[i]);
}

/* What was typed belongs to the row that the cell showed. The focus stays with that row for as long
 * as it is on the page. */
static void on_page_moved(gpointer owner) {
  PlbTableEditor *self = owner;
  Cell *focus = focused_cell(self);
  guint row = focus ? focus->row : 0;
  if (focus && GTK_IS_ENTRY(gtk_list_item_get_child(focus->item)))
    report(focus);
  show_cells(self);
  if (focus)
    focus_up_to(self,
                place_of(CLAMP(row, self->page.first, self->page.first + self->page.n_shown - 1),
                         focus->column));
}

static void go_to_row(PlbTableEditor *self, gint64 wanted, int column) {
  guint row = CLAMP(wanted, 0, (gint64)plb_table_n_rows(self->table) - 1);
  plb_row_page_reveal(&self->page, row);
  focus_up_to(self, place_of(row, column));
}

/* In a row of GTK 4.8, every key that moves the focus moves it to the right, and Escape is lost. */
static gboolean on_key(PlbTableEditor *self, guint key) {
  const Cell *cell = focused_cell(self);
  if (!cell)
    return FALSE;
  if (key == GDK_KEY_Escape)
    return gtk_widget_activate_action(GTK_WIDGET(self), "window.close", NULL);
  guint row = cell->row;
  gint64 down =
      (key == GDK_KEY_Down) - (key == GDK_KEY_Up) +
      (gint64)self->page.n_shown * ((key == GDK_KEY_Page_Down) - (key == GDK_KEY_Page_Up));
  if (down != 0) {
    go_to_row(self, row + down, cell->column);
    return TRUE;
  }
  if (key == GDK_KEY_Tab && cell == last_cell_up_to(self, place_of(row, REMOVE_COLUMN)))
    plb_row_page_reveal(&self->page, row + 1);
  if (key != GDK_KEY_ISO_Left_Tab)
    return FALSE;
  if (focus_up_to(self, place_of(row, cell->column) - 1))
    return TRUE;
  if (row > 0)
    go_to_row(self, row - 1, REMOVE_COLUMN);
  else
    plb_widget_pass_focus_on(GTK_WIDGET(self), GTK_DIR_TAB_BACKWARD);
  return TRUE;
}

static gboolean same_columns(const PlbTable *a, const PlbTable *b) {
  gboolean same = a && plb_table_n_columns(a) == plb_table_n_columns(b);
  for (guint c = 0; same && c < plb_table_n_columns(a); c++)
    same = g_str_equal(plb_table_column(a, c)->name, plb_table_column(b, c)->name);
  return same;
}

void plb_table_editor_set_table(PlbTableEditor *self, const PlbTable *table) {
  gboolean rebuilds = !same_columns(self->table, table);
  if (rebuilds)
    plb_row_page_set_rows(&self->page, 0);
  g_autoptr(PlbTable) before = self->table;
  self->table = plb_table_ref(table);
  for (GtkColumnViewColumn *column;
       rebuilds && before &&
       (column = g_list_model_get_item(gtk_column_view_get_columns(self->view), 0));
       g_object_unref(column))
    gtk_column_view_remove_column(self->view, column);
  for (int c = 0; rebuilds && c < (int)plb_table_n_columns(table); c++)
    if (!has_bit(self->style.hidden, c))
      add_column(self, c);
  if (rebuilds && self->style.can_remove)
    add_column(self, REMOVE_COLUMN);
  guint n_rows = plb_table_n_rows(table);
  plb_row_page_set_rows(&self->page, n_rows);
  show_cells(self);
  /* Brings an added row into view. */
  if (!rebuilds && plb_table_n_rows(before) > 0 && n_rows > plb_table_n_rows(before))
    plb_row_page_reveal(&self->page, n_rows - 1);
}

void plb_table_editor_set_style(PlbTableEditor *self, PlbEditorStyle style) {
  self->style = style;
  self->choices = g_strdupv((char **)style.choices);
  self->choice_titles = g_strdupv((char **)style.choice_titles);
}

static void plb_table_editor_dispose(GObject *object) {
  plb_row_page_clear(&PLB_TABLE_EDITOR(object)->page);
  G_OBJECT_CLASS(plb_table_editor_parent_class)->dispose(object);
}

static void plb_table_editor_finalize(GObject *object) {
  PlbTableEditor *self = PLB_TABLE_EDITOR(object);
  g_clear_handle_id(&self->idle, g_source_remove);
  g_queue_clear_full(&self->changes, change_free);
  g_clear_pointer(&self->table, plb_table_unref);
  g_strfreev(self->choices);
  g_strfreev(self->choice_titles);
  g_ptr_array_unref(self->bound);
  G_OBJECT_CLASS(plb_table_editor_parent_class)->finalize(object);
}

static void plb_table_editor_class_init(PlbTableEditorClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_table_editor_dispose;
  G_OBJECT_CLASS(class)->finalize = plb_table_editor_finalize;
  edited_signal =
      g_signal_new("edited", PLB_TYPE_TABLE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                   G_TYPE_NONE, 4, G_TYPE_POINTER, G_TYPE_UINT, G_TYPE_INT, G_TYPE_STRING);
  removed_signal = g_signal_new("removed", PLB_TYPE_TABLE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 2, G_TYPE_POINTER, G_TYPE_UINT);
  PLB_TEMPLATE(class, "table-editor");
  PLB_BIND_CHILD(class, PlbTableEditor, view);
}

static void plb_table_editor_init(PlbTableEditor *self) {
  self->bound = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_row_page_init(&self->page, self->view, on_page_moved, self);
  plb_widget_set_name(gtk_widget_get_first_child(GTK_WIDGET(self->view)), _("Column headings"));
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  plb_connect(keys, "key-pressed", on_key, self);
  gtk_widget_add_controller(GTK_WIDGET(self), keys);
}
