#include <glib/gi18n.h>

#include "app/label-page-private.h"
#include "app/widgets.h"
#include "base/number.h"

G_DEFINE_FINAL_TYPE(PlbLabelPage, plb_label_page, ADW_TYPE_BIN)

static void fill_menus(PlbLabelPage *self) {
  const PlbProtocol *protocol = plb_content_protocol(self->session->content);
  if (protocol == self->listed_protocol)
    return;
  self->listed_protocol = protocol;
  g_menu_remove_all(self->task_menu);
  g_menu_remove_all(self->event_menu);
  g_menu_remove_all(self->protocol_menu);
  for (guint i = 0; i < protocol->kinds->len; i++) {
    const PlbLabelKind *kind = protocol->kinds->pdata[i];
    plb_menu_append(kind->lane == PLB_LANE_TASK ? self->task_menu : self->event_menu, kind->name,
                    "label.choose-kind", kind->id,
                    kind->key ? gdk_keyval_name(gdk_unicode_to_keyval(kind->key)) : NULL);
  }
  const GPtrArray *all = plb_protocols();
  for (guint i = 0; i < all->len; i++)
    plb_menu_append(self->protocol_menu, ((PlbProtocol *)all->pdata[i])->name, "label.protocol",
                    ((PlbProtocol *)all->pdata[i])->id, NULL);
  gtk_menu_button_set_label(self->protocol_button, protocol->name);
}

static void show_recording(PlbLabelPage *self) {
  const PlbRecording *recording = self->session->recording;
  g_autofree char *sensor = plb_recording_title(recording);
  g_autofree char *title = g_strdup_printf("%s · %s", recording->participant, sensor);
  g_autofree char *duration = plb_number_show_time(plb_recording_duration_s(recording), 0);
  g_autofree char *subtitle =
      g_strdup_printf(_("%s · %g Hz · %s"), recording->file, recording->rate_hz, duration);
  gtk_label_set_text(self->title, title);
  gtk_label_set_text(self->subtitle, subtitle);
}

static void show_selection(PlbLabelPage *self) {
  PlbSession *session = self->session;
  const PlbLabel *label = plb_session_label(session);
  PlbSpan span = plb_session_focus(session);
  guint count = session->selected->len;
  g_autofree char *several = g_strdup_printf(ngettext("%u Label", "%u Labels", count), count);
  gtk_label_set_text(self->kind_label,
                     count > 1 ? several
                     : label   ? plb_kind_name(plb_content_protocol(session->content), label->kind)
                     : plb_span_is_set(span) ? _("Label Selection As…")
                                             : _("Add Label at Cursor…"));
  plb_widget_set_class(self->kind_button, "suggested-action", !label && plb_span_is_set(span));
  gtk_widget_set_visible(self->delete_button, label != NULL);
  gtk_widget_set_visible(self->aborted, label && plb_label_lane(label) == PLB_LANE_TASK);
  g_autofree char *start =
      plb_number_show_time(plb_span_is_set(span) ? span.start_s : session->cursor_s, 2);
  g_autofree char *end = plb_number_show_time(plb_span_is_set(span) ? span.end_s : 0, 2);
  g_autofree char *times = plb_span_is_set(span) ? g_strdup_printf(_("%s–%s (%.1f s)"), start, end,
                                                                   plb_span_length_s(span))
                                                 : g_strdup_printf(_("Cursor at %s"), start);
  gtk_label_set_text(self->selection_times, times);
}

static void on_changed(PlbLabelPage *self, PlbChanges changes) {
  gtk_stack_set_visible_child_name(self->stack, self->session->recording ? "recording" : "empty");
  if (!self->session->recording)
    return;
  if (changes & PLB_CHANGED_CONTENT)
    fill_menus(self);
  if (changes & PLB_CHANGED_RECORDING)
    show_recording(self);
  if (changes & (PLB_CHANGED_SELECTION | PLB_CHANGED_CURSOR))
    show_selection(self);
  plb_label_page_update_actions(self);
}

void plb_label_page_set_session(PlbLabelPage *self, PlbSession *session) {
  g_set_object(&self->session, session);
  plb_timeline_set_session(self->timeline, session);
  plb_sway_panel_set_session(self->sway_panel, session);
  plb_connect(session, "changed", on_changed, self);
}

static gboolean plb_label_page_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(PLB_LABEL_PAGE(widget)->timeline));
}

static void plb_label_page_dispose(GObject *object) {
  PlbLabelPage *self = PLB_LABEL_PAGE(object);
  g_clear_object(&self->session);
  g_clear_object(&self->actions);
  G_OBJECT_CLASS(plb_label_page_parent_class)->dispose(object);
}

static void plb_label_page_class_init(PlbLabelPageClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_label_page_dispose;
  GTK_WIDGET_CLASS(class)->grab_focus = plb_label_page_grab_focus;
  g_type_ensure(PLB_TYPE_TIMELINE);
  g_type_ensure(PLB_TYPE_SWAY_PANEL);
  PLB_TEMPLATE(class, "label-page");
  PLB_BIND_CHILD(class, PlbLabelPage, stack);
  PLB_BIND_CHILD(class, PlbLabelPage, timeline);
  PLB_BIND_CHILD(class, PlbLabelPage, sway_panel);
  PLB_BIND_CHILD(class, PlbLabelPage, title);
  PLB_BIND_CHILD(class, PlbLabelPage, subtitle);
  PLB_BIND_CHILD(class, PlbLabelPage, selection_times);
  PLB_BIND_CHILD(class, PlbLabelPage, protocol_button);
  PLB_BIND_CHILD(class, PlbLabelPage, kind_button);
  PLB_BIND_CHILD(class, PlbLabelPage, kind_label);
  PLB_BIND_CHILD(class, PlbLabelPage, delete_button);
  PLB_BIND_CHILD(class, PlbLabelPage, aborted);
  PLB_BIND_CHILD(class, PlbLabelPage, task_menu);
  PLB_BIND_CHILD(class, PlbLabelPage, event_menu);
  PLB_BIND_CHILD(class, PlbLabelPage, protocol_menu);
}

static void plb_label_page_init(PlbLabelPage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_timeline_set_menu(self->timeline, gtk_menu_button_get_menu_model(self->kind_button));
  plb_label_page_add_actions(self);
}
