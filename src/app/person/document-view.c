#include "app/person/document-view.h"

#include <glib/gi18n.h>

#include "app/figure-view.h"
#include "app/learning/analysis.h"
#include "app/widgets.h"

/* A screen is wider than a page, so its figures can be higher too. */
#define GRID_STRETCH 1.2

typedef struct {
  PlbDocument *document;
  PlbSession *session;
} Showing;

static GtkWidget *text_new(const char *text, const char *style_class, double x_align) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", x_align, "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify",
                                  x_align == 0   ? GTK_JUSTIFY_LEFT
                                  : x_align == 1 ? GTK_JUSTIFY_RIGHT
                                                 : GTK_JUSTIFY_CENTER,
                                  NULL);
  if (style_class)
    gtk_widget_add_css_class(label, style_class);
  return label;
}

static GtkWidget *show_text(const PlbPiece *piece, Showing showing) {
  static const char *const classes[] = {[PLB_PIECE_HEADING] = "title-3",
                                        [PLB_PIECE_SUBHEADING] = "title-4",
                                        [PLB_PIECE_FINDING] = "finding",
                                        [PLB_PIECE_NOTE] = "detail"};
  GtkWidget *label = text_new(piece->text, classes[piece->kind], 0);
  gtk_widget_set_margin_top(label, piece->kind <= PLB_PIECE_SUBHEADING ? 8 : 0);
  return label;
}

/* A button that shows `content` with an arrow, and opens a label. */
static GtkWidget *lead_new(GtkWidget *content, const char *name, const char *label,
                           const char *style_class) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  g_object_set(content, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_box_append(GTK_BOX(box), content);
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_IMAGE, "icon-name", "go-next-symbolic", "accessible-role",
                              GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  GtkWidget *button =
      g_object_new(GTK_TYPE_BUTTON, "child", box, "tooltip-text", _("Show It in the Recording"),
                   "action-target", g_variant_new_string(label), "action-name", "win.show-label",
                   "css-classes", (const char *[]){style_class, "lead", NULL}, NULL);
  plb_widget_set_name(button, name);
  return button;
}

static GtkWidget *show_fact(const PlbTable *facts, guint row) {
  GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  const char *texts[] = {plb_table_text(facts, row, PLB_FACT_NAME),
                         plb_table_text(facts, row, PLB_FACT_VALUE)};
  for (int i = 0; i < 2; i++) {
    GtkWidget *text = text_new(texts[i], i ? "title-4" : "detail", 0);
    gtk_label_set_max_width_chars(GTK_LABEL(text), 24);
    gtk_box_append(GTK_BOX(card), text);
  }
  g_autofree char *name = g_strjoin(": ", texts[0], texts[1], NULL);
  const char *label = plb_table_text(facts, row, PLB_FACT_LABEL);
  if (*label)
    card = lead_new(card, name, label, "card");
  gtk_widget_add_css_class(card, "card");
  gtk_widget_add_css_class(card, "padded");
  GtkWidget *child =
      g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", card, "focusable", !*label, NULL);
  plb_widget_set_name(child, name);
  return child;
}

static GtkWidget *show_facts(const PlbPiece *piece, Showing showing) {
  GtkWidget *flow =
      g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "max-children-per-line",
                   8, "css-classes", (const char *[]){"facts", NULL}, NULL);
  plb_widget_set_name(flow, _("Scores"));
  for (guint row = 0; row < plb_table_n_rows(piece->table); row++)
    gtk_flow_box_append(GTK_FLOW_BOX(flow), show_fact(piece->table, row));
  return flow;
}

static GtkWidget *show_table(const PlbPiece *piece, Showing showing) {
  const PlbTable *table = piece->table;
  GtkWidget *grid =
      g_object_new(GTK_TYPE_GRID, "css-classes", (const char *[]){"numbers", NULL}, NULL);
  for (int row = -1; row < (int)plb_table_n_rows(table); row++) {
    for (int c = 0; c < (int)plb_table_n_columns(table); c++) {
      const PlbColumn *column = plb_table_column(table, c);
      const char *text = row < 0 ? column->name : plb_table_text(table, row, c);
      gboolean is_number = column->type == PLB_COLUMN_NUMBER;
      GtkWidget *cell = text_new(text, row < 0 ? "caption-heading" : "numeric", is_number);
      gtk_label_set_wrap(GTK_LABEL(cell), row < 0 || !is_number);
      gtk_label_set_max_width_chars(GTK_LABEL(cell), is_number ? 14 : 44);
      gtk_label_set_yalign(GTK_LABEL(cell), row < 0);
      gtk_widget_set_hexpand(cell, TRUE);
      gtk_widget_set_tooltip_text(cell, g_hash_table_lookup(showing.document->meanings, text));
      const char *label =
          row < 0 && piece->places ? plb_table_text(piece->places, c, PLB_PLACE_LABEL) : "";
      gtk_grid_attach(GTK_GRID(grid), *label ? lead_new(cell, text, label, "flat") : cell, c,
                      row + 1, 1, 1);
    }
  }
  return grid;
}

static void on_picked(GtkWidget *view, int item, PlbSession *session) {
  const PlbTable *places = g_object_get_data(G_OBJECT(view), "places");
  guint row = plb_table_n_rows(places) == 1 ? 0 : (guint)item;
  if (row >= plb_table_n_rows(places) || !session->content)
    return;
  const PlbRecording *recording =
      plb_content_recording(session->content, plb_table_text(places, row, PLB_PLACE_RECORDING));
  if (!recording) {
    gtk_widget_activate_action(view, "win.show-label", "s",
                               plb_table_text(places, row, PLB_PLACE_LABEL));
    return;
  }
  plb_open_span(view, session, recording,
                (PlbSpan){plb_table_number(places, row, PLB_PLACE_START),
                          plb_table_number(places, row, PLB_PLACE_END)});
}

static GtkWidget *show_panel(const PlbPiece *piece, PlbPanel *panel, Showing showing) {
  GtkWidget *view = g_object_new(PLB_TYPE_FIGURE_VIEW, NULL);
  if (panel->figure->height_em == 0)
    panel->figure->height_em = GRID_STRETCH * piece->height_em;
  plb_figure_view_set(PLB_FIGURE_VIEW(view), g_steal_pointer(&panel->figure),
                      showing.document->simulated);
  if (panel->places) {
    g_object_set_data_full(G_OBJECT(view), "places", plb_table_ref(panel->places),
                           (GDestroyNotify)plb_table_unref);
    g_signal_connect_object(view, "picked", G_CALLBACK(on_picked), showing.session, 0);
  }
  return view;
}

static GtkWidget *show_figures(const PlbPiece *piece, Showing showing) {
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 6,
                               "row-spacing", 4, "margin-top", 8, NULL);
  int n_columns = (int)piece->n_columns;
  int place = 0;
  for (guint i = 0; i < piece->panels->len; i++) {
    PlbPanel *panel = &g_array_index(piece->panels, PlbPanel, i);
    int column = place % n_columns;
    int row = 2 * (place / n_columns);
    if (panel->heading)
      gtk_grid_attach(grid, text_new(panel->heading, "caption-heading", 0.5), column, row,
                      (int)panel->span, 1);
    if (panel->figure)
      gtk_grid_attach(grid, show_panel(piece, panel, showing), column, row + 1, (int)panel->span,
                      1);
    place += (int)panel->span;
  }
  /* Even without a caption, this keeps every column its share of the width. */
  gtk_grid_attach(grid, piece->text ? text_new(piece->text, "detail", 0) : adw_bin_new(), 0,
                  2 * (place / n_columns + 1), n_columns, 1);
  return GTK_WIDGET(grid);
}

void plb_document_show(GtkBox *box, PlbDocument *document, PlbSession *session) {
  static GtkWidget *(*const shows[])(const PlbPiece *, Showing) = {
      [PLB_PIECE_HEADING] = show_text,   [PLB_PIECE_SUBHEADING] = show_text,
      [PLB_PIECE_PARAGRAPH] = show_text, [PLB_PIECE_FINDING] = show_text,
      [PLB_PIECE_NOTE] = show_text,      [PLB_PIECE_FACTS] = show_facts,
      [PLB_PIECE_TABLE] = show_table,    [PLB_PIECE_FIGURES] = show_figures,
      [PLB_PIECE_PAGE_BREAK] = NULL};
  plb_box_clear(box);
  for (guint i = 0; i < document->pieces->len; i++) {
    const PlbPiece *piece = document->pieces->pdata[i];
    if (shows[piece->kind])
      gtk_box_append(box, shows[piece->kind](piece, (Showing){document, session}));
  }
}
