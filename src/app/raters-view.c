#include "app/raters-view.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/figure-view.h"
#include "app/table-export.h"
#include "app/widgets.h"
#include "base/number.h"
#include "base/text.h"
#include "project/rating.h"

/* Settling one brings up the next. */
enum { MAX_LISTED = 40 };

typedef struct {
  PlbContent *content;
  char *raters[2];
  PlbAgreement *agreement;
} Request;

struct _PlbRatersView {
  AdwBin parent;
  GtkStack *stack;
  GtkDropDown *first, *second;
  GtkLabel *summary, *problem;
  GtkWidget *results;
  GtkBox *scores;
  GtkListBox *list;
  PlbFigureView *view;
  PlbSession *session;
  PlbWork *work;
  GPtrArray *raters;
  PlbAgreement *agreement;
  gboolean is_stale;
};

G_DEFINE_FINAL_TYPE(PlbRatersView, plb_raters_view, ADW_TYPE_BIN)

static const char *rater_in(PlbRatersView *self, GtkDropDown *drop_down) {
  guint index = gtk_drop_down_get_selected(drop_down);
  return index < self->raters->len ? self->raters->pdata[index] : "";
}

static void request_free(gpointer data) {
  Request *request = data;
  plb_content_unref(request->content);
  g_free(request->raters[0]);
  g_free(request->raters[1]);
  g_clear_pointer(&request->agreement, plb_agreement_free);
  g_free(request);
}

static gboolean compare(gpointer data, PlbJob *job, GError **error) {
  Request *request = data;
  request->agreement =
      plb_agreement_new(request->content, request->raters[0], request->raters[1], error);
  return request->agreement != NULL;
}

static GtkWidget *disagreement_row_new(const Request *request, const PlbAgreement *agreement,
                                       guint index) {
  const PlbDisagreement *disagreement =
      &g_array_index(agreement->disagreements, PlbDisagreement, index);
  const PlbLabel *label = plb_disagreement_label(disagreement);
  g_autofree char *text = plb_disagreement_describe(agreement->content, disagreement);
  g_autofree char *time = plb_number_show_time(label->start_s, 1);
  g_autofree char *place = g_strdup_printf(
      "%s · %s", plb_content_recording(agreement->content, label->recording)->participant, time);
  /* The buttons go under the text, which they would squeeze on a small screen. */
  GtkBox *choices = g_object_new(GTK_TYPE_BOX, "spacing", 6, NULL);
  gtk_box_append(choices, g_object_new(GTK_TYPE_LABEL, "label", place, "xalign", 0.0, "hexpand",
                                       TRUE, "ellipsize", PANGO_ELLIPSIZE_START, "css-classes",
                                       (const char *[]){"detail", NULL}, NULL));
  gboolean has_both = disagreement->labels[0] && disagreement->labels[1];
  for (int settlement = 0; settlement < (has_both ? 3 : 2); settlement++) {
    g_autofree char *name =
        plb_text_excerpt(settlement < 2 ? plb_rater_title(request->raters[settlement]) : "", 12);
    g_autofree char *words =
        settlement < 2 ? g_strdup_printf(_("As %s"), name) : g_strdup(_("Midway"));
    gtk_box_append(choices, g_object_new(GTK_TYPE_BUTTON, "label", words, "action-target",
                                         g_variant_new("(ui)", index, settlement), "action-name",
                                         "raters.settle", NULL));
  }
  GtkBox *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4,
                             "css-classes", (const char *[]){"padded", NULL}, NULL);
  gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL));
  gtk_box_append(box, GTK_WIDGET(choices));
  GtkWidget *row =
      g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "action-target",
                   g_variant_new_string(label->id), "action-name", "win.show-label", NULL);
  plb_widget_set_name(row, text);
  return row;
}

static void show_scores(PlbRatersView *self) {
  const PlbAgreement *agreement = self->agreement;
  g_autofree char *kappa = plb_number_show_fixed(agreement->kappa, 3);
  g_autofree char *f1 = plb_number_show_fixed(agreement->event_f1, 2);
  g_autofree char *bias = plb_number_show_fixed(agreement->bias_s, 2);
  g_autofree char *limit = plb_number_show_fixed(agreement->limit_s, 2);
  g_autofree char *edges = g_strdup_printf(_("%s ± %s s"), bias, limit);
  plb_box_clear(self->scores);
  gtk_box_append(
      self->scores,
      plb_score_card_new(
          _("Tasks: Cohen’s κ"), kappa,
          _("Agreement over time on which task is going on; 0 is chance and 1 is perfect.")));
  gtk_box_append(self->scores,
                 plb_score_card_new(_("Events: F1"), f1,
                                    _("The share of events that the other rater marked too.")));
  gtk_box_append(self->scores, plb_score_card_new(_("Edges"), edges,
                                                  _("How much later the second rater puts an edge, "
                                                    "with the limits that hold nearly all.")));
}

static void on_compared(gpointer owner, gpointer data, const GError *error) {
  PlbRatersView *self = owner;
  Request *request = data;
  g_clear_pointer(&self->agreement, plb_agreement_free);
  const PlbAgreement *agreement = self->agreement = g_steal_pointer(&request->agreement);
  plb_label_widget_show(self->problem, error ? error->message : NULL);
  gtk_widget_set_visible(self->results, !error);
  if (error)
    return;
  show_scores(self);
  plb_figure_view_set(self->view, plb_figure_bland_altman(agreement),
                      agreement->content->simulated);
  plb_list_box_clear(self->list);
  guint n_open = 0;
  for (guint i = 0; i < agreement->disagreements->len; i++)
    if (!g_array_index(agreement->disagreements, PlbDisagreement, i).is_settled &&
        n_open++ < MAX_LISTED)
      gtk_list_box_append(self->list, disagreement_row_new(request, agreement, i));
  gtk_widget_set_visible(GTK_WIDGET(self->list), n_open > 0);
  g_autofree char *summary = g_strdup_printf(_("Disagreements: %u open, %u settled"), n_open,
                                             agreement->disagreements->len - n_open);
  gtk_label_set_text(self->summary, summary);
}

static void start(PlbRatersView *self) {
  if (self->is_stale || self->raters->len < 2)
    return;
  Request *request = g_new(Request, 1);
  *request =
      (Request){plb_content_ref(self->session->content),
                {g_strdup(rater_in(self, self->first)), g_strdup(rater_in(self, self->second))}};
  plb_work_start(&self->work, self, compare, on_compared, request, request_free);
}

static void update(PlbRatersView *self) {
  if (!self->is_stale || !gtk_widget_get_mapped(GTK_WIDGET(self)) || !self->session->content)
    return;
  g_autoptr(GPtrArray) raters = plb_content_raters(self->session->content);
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  for (guint i = 0; i < raters->len; i++)
    g_ptr_array_add(titles, (char *)plb_rater_title(raters->pdata[i]));
  gboolean same_raters = raters->len == self->raters->len;
  plb_drop_down_set_strings(self->first, titles,
                            same_raters ? gtk_drop_down_get_selected(self->first) : 0);
  plb_drop_down_set_strings(self->second, titles,
                            same_raters ? gtk_drop_down_get_selected(self->second) : 1);
  g_ptr_array_set_size(self->raters, 0);
  plb_text_append_all(self->raters, raters);
  gtk_stack_set_visible_child_name(self->stack, self->session->is_blind ? "blind"
                                                : raters->len < 2       ? "empty"
                                                                        : "raters");
  self->is_stale = FALSE;
  start(self);
}

static void on_changed(PlbRatersView *self, PlbChanges changes) {
  self->is_stale |= (changes & PLB_CHANGED_CONTENT) != 0;
  update(self);
}

static void settle(GtkWidget *widget, const char *action, GVariant *value) {
  PlbRatersView *self = PLB_RATERS_VIEW(widget);
  PlbSession *session = self->session;
  guint index = 0;
  int settlement = 0;
  g_variant_get(value, "(ui)", &index, &settlement);
  /* A second click may come before the list has caught up with the first. */
  if (self->agreement && self->agreement->content == session->content &&
      index < self->agreement->disagreements->len)
    plb_session_apply(session,
                      plb_disagreement_settle(
                          session->content,
                          &g_array_index(self->agreement->disagreements, PlbDisagreement, index),
                          settlement, session->rater));
}

static void on_point_picked(PlbRatersView *self, int point) {
  const PlbTable *edges = plb_figure_view_get(self->view)->table;
  gtk_widget_activate_action(GTK_WIDGET(self), "win.show-label", "s",
                             plb_table_text(edges, point, plb_table_find(edges, "label")));
}

static void export(GtkWidget *widget, const char *action, GVariant *value) {
  const PlbAgreement *agreement = PLB_RATERS_VIEW(widget)->agreement;
  const char *name = g_variant_get_string(value, NULL);
  if (!agreement)
    return;
  g_autoptr(PlbTable) table = g_str_equal(name, "agreement.csv")
                                  ? plb_agreement_scores(agreement)
                                  : plb_agreement_disagreements(agreement);
  plb_save_table(widget, agreement->content, table, name);
}

void plb_raters_view_set_session(PlbRatersView *self, PlbSession *session) {
  g_set_object(&self->session, session);
  plb_connect(session, "changed", on_changed, self);
}

static void plb_raters_view_dispose(GObject *object) {
  PlbRatersView *self = PLB_RATERS_VIEW(object);
  self->is_stale = TRUE;
  plb_work_abandon(&self->work);
  g_clear_pointer(&self->agreement, plb_agreement_free);
  g_clear_pointer(&self->raters, g_ptr_array_unref);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(plb_raters_view_parent_class)->dispose(object);
}

static void plb_raters_view_class_init(PlbRatersViewClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_raters_view_dispose;
  g_type_ensure(PLB_TYPE_FIGURE_VIEW);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "raters.settle", "(ui)", settle);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "raters.export", "s", export);
  PLB_TEMPLATE(class, "raters-view");
  PLB_BIND_CHILD(class, PlbRatersView, stack);
  PLB_BIND_CHILD(class, PlbRatersView, first);
  PLB_BIND_CHILD(class, PlbRatersView, second);
  PLB_BIND_CHILD(class, PlbRatersView, summary);
  PLB_BIND_CHILD(class, PlbRatersView, problem);
  PLB_BIND_CHILD(class, PlbRatersView, results);
  PLB_BIND_CHILD(class, PlbRatersView, scores);
  PLB_BIND_CHILD(class, PlbRatersView, list);
  PLB_BIND_CHILD(class, PlbRatersView, view);
  PLB_BIND_CALLBACK(class, start);
  PLB_BIND_CALLBACK(class, on_point_picked);
}

static void plb_raters_view_init(PlbRatersView *self) {
  self->raters = g_ptr_array_new_with_free_func(g_free);
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_after(self, "map", G_CALLBACK(update), NULL);
}
