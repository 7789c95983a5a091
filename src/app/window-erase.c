/* Erasing a participant. The window lets go of the project meanwhile, and the work has it alone. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/error.h"
#include "base/text.h"
#include "project/erase.h"

typedef struct {
  PlbProject *project;
  char *participant;
  GPtrArray *notes;
} Erasing;

static void erasing_free(gpointer data) {
  Erasing *work = data;
  g_object_unref(work->project);
  g_free(work->participant);
  g_ptr_array_unref(work->notes);
  g_free(work);
}

static gboolean erase(gpointer data, PlbJob *job, GError **error) {
  const Erasing *work = data;
  /* An analysis that was stopped may be about to save a result of this very person. */
  plb_work_await_abandoned(job);
  return plb_job_check(job, error) &&
         plb_project_erase(work->project, *work->participant ? work->participant : NULL,
                           work->notes, error);
}

static void on_erased(gpointer self, gpointer data, const GError *error) {
  const Erasing *work = data;
  plb_session_set_project(PLB_WINDOW(self)->session, work->project);
  plb_warn(work->notes, _("Source files, videos, exports and copies outside the project remain."));
  g_autofree char *body = plb_text_join(work->notes, "\n\n");
  plb_tell(self, error ? _("Erasing Did Not Finish") : _("Erased"), error ? error->message : body,
           NULL);
}

static void on_confirmed(gpointer owner, GtkWidget *entry) {
  PlbWindow *self = owner;
  if (!self->session->project || self->work)
    return;
  g_autoptr(PlbProject) project = g_object_ref(self->session->project);
  /* The pages drop what they have computed, and stop what they are computing. */
  if (!plb_window_set_project(self, NULL))
    return;
  Erasing *work = g_new(Erasing, 1);
  *work = (Erasing){g_steal_pointer(&project), plb_entry_dup_text(entry),
                    g_ptr_array_new_with_free_func(g_free)};
  plb_window_start(self, _("Erasing…"), erase, on_erased, work, erasing_free);
}

/* Typing the name is the confirmation. */
static void on_name_typed(AdwMessageDialog *dialog) {
  const PlbWindow *self = PLB_WINDOW(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
  const PlbContent *content = self->session->content;
  g_autofree char *name = plb_entry_dup_text(adw_message_dialog_get_extra_child(dialog));
  adw_message_dialog_set_response_label(dialog, "accept",
                                        *name ? _("_Erase") : _("_Erase Those Removed"));
  adw_message_dialog_set_response_enabled(
      dialog, "accept",
      content && (!*name || plb_table_find_row(content->participants, 0, name) >= 0));
}

PLB_WINDOW_ACTION(erase_participant) {
  GtkWidget *entry = plb_entry_new(_("Participant"), "");
  gtk_entry_set_activates_default(GTK_ENTRY(entry), FALSE);
  AdwMessageDialog *dialog = plb_ask(
      self, _("Erase a Participant"),
      _("Type the name to erase this person’s recordings, details and labels, with their earlier "
        "versions. What is left of anyone removed before goes too, and so do the results that "
        "were made from their data. This cannot be undone."),
      _("_Erase"), entry, on_confirmed);
  adw_message_dialog_set_response_appearance(dialog, "accept", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response(dialog, "close");
  plb_connect(entry, "changed", on_name_typed, dialog);
  on_name_typed(dialog);
}

void plb_window_add_erase_action(PlbWindow *self) {
  static const GActionEntry entries[] = {{"erase", erase_participant}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
