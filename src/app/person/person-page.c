#include <glib/gi18n.h>

#include "app/learning/analysis.h"
#include "app/person/document-view.h"
#include "app/person/person-page-private.h"
#include "app/person/report-window.h"
#include "app/person/session-peers.h"
#include "app/widgets.h"
#include "report/report.h"
#include "study/person/mobility.h"

G_DEFINE_FINAL_TYPE(PlbPersonPage, plb_person_page, ADW_TYPE_BIN)

/* One section of one person, made on another thread. */
typedef struct {
  PlbPeers *peers;
  PlbPick shown, overlaid;
  guint section, measure;
  PlbPerson *person;
  PlbDocument *document;
  PlbTable *mobility;
} Drawing;

static void drawing_free(gpointer data) {
  Drawing *drawing = data;
  plb_pick_set(&drawing->shown, NULL, NULL);
  plb_pick_set(&drawing->overlaid, NULL, NULL);
  g_clear_pointer(&drawing->document, plb_document_free);
  g_clear_pointer(&drawing->person, plb_person_free);
  g_clear_pointer(&drawing->mobility, plb_table_unref);
  plb_peers_unref(drawing->peers);
  g_free(drawing);
}

static const char *visit_of(const PlbPerson *person, const char *wanted) {
  const char *visit = plb_person_visit(person, wanted, NULL);
  return visit ? visit : plb_person_visit(person, NULL, NULL);
}

const char *plb_person_page_visit(PlbPersonPage *self) {
  return visit_of(self->person, self->shown.visit);
}

static int row_of(const PlbPeers *peers, const char *participant) {
  return participant ? plb_table_find_row(peers->content->participants, 0, participant) : -1;
}

static gboolean is_section(guint section, const char *name) {
  return g_str_equal(plb_person_section(section)->name, name);
}

static gboolean draw(gpointer data, PlbJob *job, GError **error) {
  Drawing *drawing = data;
  const PlbPerson *person = drawing->person =
      plb_person_new(drawing->peers, MAX(row_of(drawing->peers, drawing->shown.participant), 0));
  int other_row = row_of(drawing->peers, drawing->overlaid.participant);
  g_autoptr(PlbPerson) other = other_row < 0 ? NULL : plb_person_new(drawing->peers, other_row);
  PlbPortrait portrait = {person,
                          visit_of(person, drawing->shown.visit),
                          other ? other : person,
                          .measure = drawing->measure,
                          .is_on_screen = TRUE,
                          .job = job};
  if (other || drawing->overlaid.visit)
    portrait.other_visit = plb_person_visit(portrait.other, drawing->overlaid.visit, NULL);
  if (!portrait.other_visit ||
      (portrait.other->row == person->row && g_str_equal(portrait.other_visit, portrait.visit)))
    portrait.other = NULL;
  g_autoptr(PlbMobility) mobility = is_section(drawing->section, "mobility")
                                        ? plb_person_mobility(person, portrait.visit, job)
                                        : NULL;
  portrait.mobility = mobility;
  drawing->mobility = mobility ? plb_table_ref(mobility->table) : NULL;
  drawing->document = plb_report_person(&portrait, 1U << drawing->section, error);
  return drawing->document != NULL;
}

static void on_drawn(gpointer owner, gpointer data, const GError *error) {
  PlbPersonPage *self = owner;
  Drawing *drawing = data;
  if (error) {
    gtk_stack_set_visible_child_name(self->stack, "stopped");
    return;
  }
  g_clear_pointer(&self->person, plb_person_free);
  self->person = g_steal_pointer(&drawing->person);
  g_clear_pointer(&self->exported, plb_table_unref);
  self->exported = plb_table_ref(drawing->mobility ? drawing->mobility : self->person->results);
  plb_pick_set(&self->shown, self->person->participant, self->shown.visit);
  plb_person_choices_fill(self);
  gtk_label_set_text(self->name, drawing->document->subject);
  gtk_widget_set_sensitive(self->measure_box, is_section(drawing->section, "measures") ||
                                                  is_section(drawing->section, "change"));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "norms.remove",
                                plb_table_n_rows(drawing->peers->own_norms) > 0);
  gtk_widget_set_visible(GTK_WIDGET(self->lack), drawing->document->pieces->len == 0);
  adw_status_page_set_description(self->lack, plb_person_section_lack(drawing->section));
  plb_document_show(self->pieces, drawing->document, self->session);
  gtk_stack_set_visible_child_name(self->stack, "ready");
  plb_person_notes_show(self);
}

static void redraw(PlbPersonPage *self) {
  if (!self->session || !self->peers || self->peers->trials->len == 0)
    return;
  Drawing *drawing = g_new(Drawing, 1);
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->sections);
  *drawing = (Drawing){
      plb_peers_ref(self->peers), .section = row ? gtk_list_box_row_get_index(row) : 0,
      .measure = MIN(gtk_drop_down_get_selected(self->measure), PLB_N_STANCE_MEASURES - 1)};
  plb_pick_set(&drawing->shown, self->shown.participant, self->shown.visit);
  plb_pick_set(&drawing->overlaid, self->overlaid.participant, self->overlaid.visit);
  plb_work_start(&self->drawing, self, draw, on_drawn, drawing, drawing_free);
  plb_progress_follow(self->progress, &self->drawing, _("Measuring…"));
}

static void order_free(gpointer order) {
  plb_peers_order_clear(order);
  g_free(order);
}

static gboolean measure(gpointer order, PlbJob *job, GError **error) {
  return plb_peers_order_fulfil(order, job, error);
}

static void on_measured(gpointer owner, gpointer data, const GError *error) {
  PlbPersonPage *self = owner;
  PlbPeersOrder *order = data;
  if (error || order->peers->trials->len == 0)
    gtk_stack_set_visible_child_name(self->stack, error ? "stopped" : "empty");
  if (error)
    return;
  plb_session_keep_peers(self->session, order->peers);
  g_clear_pointer(&self->peers, plb_peers_unref);
  self->peers = plb_peers_ref(order->peers);
  redraw(self);
}

static void start_measuring(gpointer view) {
  PlbPersonPage *self = view;
  if (!self->session || !self->session->content)
    return;
  PlbPeersOrder order = plb_session_order_peers(self->session);
  plb_work_start(&self->measuring.work, self, measure, on_measured, g_memdup2(&order, sizeof order),
                 order_free);
  plb_progress_follow(self->progress, &self->measuring.work, _("Measuring everyone…"));
}

static void on_continue(PlbPersonPage *self) {
  gtk_stack_set_visible_child_name(self->stack, "waiting");
  start_measuring(self);
}

static void on_chosen(PlbPersonPage *self, GParamSpec *property, GtkDropDown *changed) {
  if (self->is_filling || !self->person)
    return;
  plb_person_choices_read(self, changed);
  redraw(self);
}

static void step(GtkWidget *widget, const char *action, GVariant *by) {
  PlbPersonPage *self = PLB_PERSON_PAGE(widget);
  int row =
      self->peers ? row_of(self->peers, self->shown.participant) + g_variant_get_int32(by) : -1;
  if (row < 0 || row >= (int)self->peers->trials->len) {
    gtk_widget_error_bell(widget);
    return;
  }
  plb_pick_set(&self->shown, plb_table_text(self->peers->content->participants, row, 0), NULL);
  redraw(self);
}

/* Takes the person of a recording that has been opened since the page last looked. */
static void follow_session(PlbPersonPage *self) {
  const PlbRecording *open = self->session ? self->session->recording : NULL;
  if (!open || g_strcmp0(open->id, self->followed) == 0)
    return;
  g_free(self->followed);
  self->followed = g_strdup(open->id);
  plb_pick_set(&self->shown, open->participant, open->visit);
}

static void on_map(PlbPersonPage *self) {
  follow_session(self);
  /* Another page may have saved a model, which is no edit. */
  redraw(self);
}

/* The Label page goes on with the person who was looked at here. */
static void on_unmap(PlbPersonPage *self) {
  plb_person_notes_commit(self);
  PlbSession *session = self->session;
  if (!session || !session->recording || !self->shown.participant ||
      g_strcmp0(session->recording->id, self->followed) != 0 ||
      g_str_equal(session->recording->participant, self->shown.participant))
    return;
  plb_session_open_participant(session, self->shown.participant);
  g_free(self->followed);
  self->followed = g_strdup(session->recording->id);
}

void plb_person_page_report(PlbPersonPage *self) {
  plb_person_notes_commit(self);
  if (!gtk_widget_get_mapped(GTK_WIDGET(self))) {
    g_clear_pointer(&self->followed, g_free);
    follow_session(self);
    plb_refresh_soon(&self->measuring, 0);
  }
  plb_report_window_show(GTK_WIDGET(self), self->session, self->shown.participant,
                         self->shown.visit, FALSE);
}

static void on_export(PlbPersonPage *self) {
  plb_export_table(self, self->person->peers->content, self->exported, self->person->participant);
}

static void forget(PlbPersonPage *self) {
  g_clear_handle_id(&self->notes_timer, g_source_remove);
  plb_work_abandon(&self->drawing);
  plb_work_abandon(&self->norming);
  g_clear_pointer(&self->person, plb_person_free);
  g_clear_pointer(&self->peers, plb_peers_unref);
  g_clear_pointer(&self->exported, plb_table_unref);
  g_clear_pointer(&self->followed, g_free);
  g_clear_pointer(&self->noted, g_free);
  plb_pick_set(&self->shown, NULL, NULL);
  plb_pick_set(&self->overlaid, NULL, NULL);
}

static void on_changed(PlbPersonPage *self, PlbChanges changes) {
  if (changes & PLB_CHANGED_PROJECT) {
    forget(self);
    plb_session_keep_peers(self->session, NULL);
    plb_box_clear(self->pieces);
    gtk_stack_set_visible_child_name(self->stack, "waiting");
  }
  if (changes & (PLB_CHANGED_PROJECT | PLB_CHANGED_CONTENT))
    plb_refresh_soon(&self->measuring, 0);
}

void plb_person_page_set_session(PlbPersonPage *self, PlbSession *session) {
  self->session = session;
  plb_connect(session, "changed", on_changed, self);
}

void plb_person_page_flush(PlbPersonPage *self) {
  plb_person_notes_commit(self);
}

static void plb_person_page_dispose(GObject *object) {
  PlbPersonPage *self = PLB_PERSON_PAGE(object);
  self->session = NULL;
  plb_refresh_clear(&self->measuring);
  forget(self);
  G_OBJECT_CLASS(plb_person_page_parent_class)->dispose(object);
}

static void plb_person_page_class_init(PlbPersonPageClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_person_page_dispose;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "person.step", "i", step);
  plb_person_norms_install_actions(GTK_WIDGET_CLASS(class));
  g_type_ensure(PLB_TYPE_PROGRESS);
  PLB_TEMPLATE(class, "person-page");
  PLB_BIND_CHILD(class, PlbPersonPage, stack);
  PLB_BIND_CHILD(class, PlbPersonPage, lack);
  PLB_BIND_CHILD(class, PlbPersonPage, progress);
  PLB_BIND_CHILD(class, PlbPersonPage, people);
  PLB_BIND_CHILD(class, PlbPersonPage, visits);
  PLB_BIND_CHILD(class, PlbPersonPage, overlay);
  PLB_BIND_CHILD(class, PlbPersonPage, measure);
  PLB_BIND_CHILD(class, PlbPersonPage, sections);
  PLB_BIND_CHILD(class, PlbPersonPage, name);
  PLB_BIND_CHILD(class, PlbPersonPage, pieces);
  PLB_BIND_CHILD(class, PlbPersonPage, visit_box);
  PLB_BIND_CHILD(class, PlbPersonPage, measure_box);
  PLB_BIND_CHILD(class, PlbPersonPage, notes);
  PLB_BIND_CALLBACK(class, on_continue);
  PLB_BIND_CALLBACK(class, on_chosen);
  PLB_BIND_CALLBACK(class, on_export);
  PLB_BIND_CALLBACK(class, on_map);
  PLB_BIND_CALLBACK(class, on_unmap);
  PLB_BIND_CALLBACK(class, redraw);
  PLB_BIND_CALLBACK(class, plb_person_page_report);
}

static void plb_person_page_init(PlbPersonPage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_refresh_init(&self->measuring, self, start_measuring);
  plb_person_choices_init(self);
  plb_person_notes_init(self);
  for (guint i = 0; !plb_person_section(i)->is_only_on_paper; i++) {
    const char *title = _(plb_person_section(i)->title);
    GtkWidget *row =
        g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", plb_label_widget_new(title, NULL), NULL);
    plb_widget_set_name(row, title);
    gtk_list_box_append(self->sections, row);
  }
  gtk_list_box_select_row(self->sections, gtk_list_box_get_row_at_index(self->sections, 0));
}
