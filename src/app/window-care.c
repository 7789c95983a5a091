/* Keeping a project safe: saving it elsewhere, checking and repairing it, its earlier labels. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/history-window.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/error.h"
#include "project/check.h"
#include "project/copy.h"

typedef struct {
  PlbContent *content;
  PlbProject *copy;
  char *folder; /* of the copy */
  GPtrArray *messages;
} Care;

static Care *care_new(const PlbContent *content) {
  Care *care = g_new(Care, 1);
  *care = (Care){plb_content_ref(content), .messages = g_ptr_array_new_with_free_func(g_free)};
  return care;
}

static void care_free(gpointer data) {
  Care *care = data;
  plb_content_unref(care->content);
  g_clear_object(&care->copy);
  g_free(care->folder);
  g_ptr_array_unref(care->messages);
  g_free(care);
}

static gboolean copy_files(gpointer data, PlbJob *job, GError **error) {
  Care *care = data;
  return plb_copy_files(care->content, care->folder, job, care->messages, error);
}

static void on_copied(gpointer owner, gpointer data, const GError *cancelled) {
  PlbWindow *self = owner;
  const Care *care = data;
  g_autoptr(GError) error = NULL;
  plb_window_update_actions(self);
  if (cancelled) {
    plb_session_say(self->session,
                    _("Cancelled; the copy has the labels, but not every recording"));
    return;
  }
  /* The user may have gone on labelling. */
  if (!plb_project_replace_content(care->copy, self->session->content, &error)) {
    plb_tell(GTK_WIDGET(self), _("Changes Cannot Be Saved"), error->message, NULL);
    return;
  }
  plb_settings_add_recent(care->folder);
  plb_session_set_project(self->session, care->copy);
  if (care->messages->len > 0)
    plb_tell(GTK_WIDGET(self), _("Your Labels Are Saved"),
             _("These files could not be copied. When the old project is back, copy its folder "
               "“recordings” into the new one, or import the source files again."),
             care->messages);
  else
    plb_session_say(self->session, _("Saved; you now work in “%s”"), self->session->content->name);
}

static void on_place_chosen(gpointer owner, const char *const *paths, const char *tag) {
  PlbWindow *self = owner;
  const PlbContent *content = self->session->content;
  if (!content || self->work)
    return;
  g_autoptr(GError) error = NULL;
  PlbProject *copy = plb_copy_begin(content, paths[0], &error);
  if (!copy) {
    plb_tell(GTK_WIDGET(self), _("The Project Cannot Be Created"), error->message, NULL);
    return;
  }
  Care *care = care_new(content);
  care->copy = copy;
  care->folder = g_strdup(plb_project_content(copy)->path);
  plb_window_start(self, _("Copying the recordings…"), copy_files, on_copied, care, care_free);
}

PLB_WINDOW_ACTION(save_elsewhere) {
  /* Translators: the name of a copy of a project. */
  g_autofree char *stem = g_strdup_printf(_("%s (copy)"), PLB_WINDOW(self)->session->content->name);
  g_autofree char *name = g_strconcat(stem, PLB_PROJECT_EXTENSION, NULL);
  plb_choose(self,
             (PlbChooser){_("Save Elsewhere"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name,
                          .is_folder = TRUE},
             on_place_chosen);
}

static void choose_elsewhere(gpointer self, GtkWidget *child) {
  g_action_group_activate_action(G_ACTION_GROUP(self), "save-elsewhere", NULL);
}

void plb_window_offer_elsewhere(PlbWindow *self, gboolean is_closing) {
  AdwMessageDialog *dialog =
      plb_ask(GTK_WIDGET(self), _("Changes Cannot Be Saved"), self->session->save_error->message,
              _("Save _Elsewhere…"), NULL, choose_elsewhere);
  adw_message_dialog_set_response_enabled(dialog, "accept", !self->work);
  if (!is_closing)
    return;
  adw_message_dialog_add_response(dialog, "discard", _("_Discard Them"));
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  plb_connect(dialog, "response::discard", gtk_window_destroy, self);
}

static gboolean check_files(gpointer data, PlbJob *job, GError **error) {
  const Care *care = data;
  g_autoptr(PlbTable) damage = plb_project_check(care->content->path, job, NULL, error);
  for (guint row = 0; damage && row < plb_table_n_rows(damage); row++) {
    const char *source = plb_table_text(damage, row, PLB_DAMAGE_SOURCE);
    g_autofree char *recording =
        g_strconcat(plb_table_text(damage, row, PLB_DAMAGE_PARTICIPANT), " · ", source, NULL);
    plb_warn(care->messages, "%s: %s",
             *source ? recording : plb_table_text(damage, row, PLB_DAMAGE_FILE),
             plb_table_text(damage, row, PLB_DAMAGE_PROBLEM));
  }
  return damage != NULL;
}

static void on_checked(gpointer self, gpointer data, const GError *error) {
  const Care *care = data;
  plb_window_update_actions(self);
  if (error)
    plb_session_say(PLB_WINDOW(self)->session, "%s", error->message);
  else if (care->messages->len == 0)
    plb_session_say(PLB_WINDOW(self)->session, _("Nothing is damaged."));
  else
    plb_tell(self, _("Some Files Are Damaged"),
             _("To mend a recording, import its source again for the same participant."),
             care->messages);
}

PLB_WINDOW_ACTION(check_project) {
  /* The menu's item is about to be disabled, and would swallow every key if it kept the focus. */
  if (!gtk_widget_grab_focus(adw_view_stack_get_visible_child(PLB_WINDOW(self)->pages)))
    gtk_window_set_focus(self, NULL);
  plb_window_start(self, _("Checking the project…"), check_files, on_checked,
                   care_new(PLB_WINDOW(self)->session->content), care_free);
}

static void repair(gpointer self, GtkWidget *child) {
  g_autofree char *path = g_object_steal_data(self, "damaged-project");
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GError) error = NULL;
  if (!path)
    return;
  if (!plb_project_repair(path, notes, &error))
    plb_tell(self, _("The Project Cannot Be Opened"), error->message, NULL);
  else
    plb_window_open_project(self, path, NULL, notes);
}

void plb_window_explain_unopened(PlbWindow *self, const char *path, const GError *error) {
  if (!plb_project_can_repair(path)) {
    plb_tell(GTK_WIDGET(self), _("The Project Cannot Be Opened"), error->message, NULL);
    return;
  }
  g_autofree char *body = g_strdup_printf(
      _("%s\n\nThe project holds an earlier copy, which may lack the last changes. Repairing puts "
        "it in place, and keeps the damaged file."),
      error->message);
  g_object_set_data_full(G_OBJECT(self), "damaged-project", g_strdup(path), g_free);
  plb_ask(GTK_WIDGET(self), _("The Project Is Damaged"), body, _("_Repair"), NULL, repair);
}

PLB_WINDOW_ACTION(show_history) {
  plb_history_window_show(self, PLB_WINDOW(self)->session);
}

void plb_window_add_care_actions(PlbWindow *self) {
  static const GActionEntry entries[] = {
      {"save-elsewhere", save_elsewhere}, {"check", check_project}, {"history", show_history}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
