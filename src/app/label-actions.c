/* The commands of the Label page, and their keys. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/label-page-private.h"
#include "app/labelling.h"
#include "app/widgets.h"

#define ACTION(function) static void function(GSimpleAction *action, GVariant *value, gpointer data)
#define SESSION (PLB_LABEL_PAGE(data)->session)

ACTION(zoom) {
  PlbSession *session = SESSION;
  double middle_s = (session->view.start_s + session->view.end_s) / 2;
  plb_session_zoom(session, g_variant_get_double(value),
                   plb_span_holds(session->view, session->cursor_s) ? session->cursor_s : middle_s);
}

ACTION(zoom_to_all) {
  plb_session_set_view(SESSION, SESSION->extent);
}

ACTION(zoom_to_selection) {
  PlbSpan span = plb_session_focus(SESSION);
  double margin_s = MAX(0.12 * plb_span_length_s(span), 1);
  plb_session_set_view(SESSION, (PlbSpan){span.start_s - margin_s, span.end_s + margin_s});
}

ACTION(pan) {
  plb_session_pan(SESSION, g_variant_get_double(value) * plb_span_length_s(SESSION->view));
}

ACTION(deselect) {
  plb_session_select(SESSION, NULL);
}

/* From the menu, a kind renames what is selected wherever the cursor is. */
static void choose(PlbSession *session, const char *kind) {
  (plb_session_label(session) ? plb_labelling_rename : plb_labelling_use_kind)(session, kind);
}

ACTION(choose_kind) {
  choose(SESSION, g_variant_get_string(value, NULL));
  gtk_widget_grab_focus(data);
}

static void on_named(gpointer data, GtkWidget *entry) {
  g_autofree char *name = plb_entry_dup_text(entry);
  if (*name && SESSION->recording)
    choose(SESSION, name);
}

ACTION(name) {
  const PlbLabel *label = plb_session_label(SESSION);
  plb_ask(data, _("Name the Label"), _("Labels of the same name are repeats of one task."),
          _("_Apply"), plb_entry_new(_("Name"), label ? label->kind : ""), on_named);
}

ACTION(set_aborted) {
  plb_labelling_set_aborted(SESSION, g_variant_get_boolean(value));
}

ACTION(delete_labels) {
  plb_labelling_delete(SESSION);
}

ACTION(set_protocol) {
  PlbEdit *edit = plb_edit_new();
  plb_edit_set_protocol(edit, g_variant_get_string(value, NULL));
  plb_session_apply(SESSION, edit);
}

static const GActionEntry entries[] = {
    {"zoom", zoom, "d"},
    {"zoom-to-all", zoom_to_all},
    {"zoom-to-selection", zoom_to_selection},
    {"pan", pan, "d"},
    {"deselect", deselect},
    {"choose-kind", choose_kind, "s"},
    {"name", name},
    {"aborted", NULL, NULL, "false", set_aborted},
    {"delete", delete_labels},
    {"protocol", NULL, "s", "''", set_protocol},
};

static const char *const keys[][2] = {
    {"plus|equal|KP_Add|<Control>plus|<Control>equal", "label.zoom(2.0)"},
    {"minus|KP_Subtract|<Control>minus", "label.zoom(0.5)"},
    {"<Control>0", "label.zoom-to-all"},
    {"z", "label.zoom-to-selection"},
    {"Left", "label.pan(-0.1)"},
    {"Right", "label.pan(0.1)"},
    {"Escape", "label.deselect"},
    {"F2", "label.name"},
    {"a", "label.aborted"},
    {"Delete|BackSpace", "label.delete"},
};

static gboolean on_key(PlbLabelPage *self, guint key, guint code, GdkModifierType modifiers) {
  if (!self->session->recording || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK)))
    return FALSE;
  const GPtrArray *kinds = plb_content_protocol(self->session->content)->kinds;
  gunichar typed = g_unichar_tolower(gdk_keyval_to_unicode(key));
  for (guint i = 0; i < kinds->len && typed; i++) {
    const PlbLabelKind *kind = kinds->pdata[i];
    if (kind->key == typed) {
      plb_labelling_use_kind(self->session, kind->id);
      return TRUE;
    }
  }
  return FALSE;
}

void plb_label_page_add_actions(PlbLabelPage *self) {
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "label", G_ACTION_GROUP(self->actions));
  GtkEventController *typing = gtk_event_controller_key_new();
  plb_connect(typing, "key-pressed", on_key, self);
  gtk_widget_add_controller(GTK_WIDGET(self), typing);
  GtkEventController *shortcuts = gtk_shortcut_controller_new();
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
    g_autofree char *action = NULL;
    g_autoptr(GVariant) argument = NULL;
    g_action_parse_detailed_name(keys[i][1], &action, &argument, NULL);
    /* GTK reads at most two alternatives from one string. */
    g_auto(GStrv) triggers = g_strsplit(keys[i][0], "|", -1);
    for (guint t = 0; triggers[t]; t++) {
      GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(triggers[t]),
                                               gtk_named_action_new(action));
      gtk_shortcut_set_arguments(shortcut, argument);
      gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(shortcuts), shortcut);
    }
  }
  gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
}

static GSimpleAction *action_named(PlbLabelPage *self, const char *action) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self->actions), action));
}

void plb_label_page_update_actions(PlbLabelPage *self) {
  PlbSession *session = self->session;
  const PlbLabel *label = plb_session_label(session);
  gboolean has_focus = plb_span_is_set(plb_session_focus(session));
  g_simple_action_set_enabled(action_named(self, "zoom-to-selection"), has_focus);
  g_simple_action_set_enabled(action_named(self, "name"), has_focus);
  g_simple_action_set_enabled(action_named(self, "delete"), label != NULL);
  g_simple_action_set_enabled(action_named(self, "aborted"),
                              label && plb_label_lane(label) == PLB_LANE_TASK);
  g_simple_action_set_state(action_named(self, "aborted"),
                            g_variant_new_boolean(label && label->aborted));
  g_simple_action_set_state(action_named(self, "protocol"),
                            g_variant_new_string(plb_content_protocol(session->content)->id));
}
