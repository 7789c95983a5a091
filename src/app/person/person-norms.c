/* Making, taking over and exporting a clinic's norms. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/learning/analysis.h"
#include "app/person/person-page-private.h"
#include "app/person/session-peers.h"
#include "app/widgets.h"
#include "formats/csv.h"
#include "study/person/norms.h"

typedef struct {
  PlbPeers *peers;
  char *where, *path; /* one of them */
  PlbTable *norms, *sources;
} Making;

static void making_free(gpointer data) {
  Making *making = data;
  plb_peers_unref(making->peers);
  g_free(making->where);
  g_free(making->path);
  g_clear_pointer(&making->norms, plb_table_unref);
  g_clear_pointer(&making->sources, plb_table_unref);
  g_free(making);
}

static gboolean make(gpointer data, PlbJob *job, GError **error) {
  Making *making = data;
  g_autoptr(PlbTable) table = making->path ? plb_csv_read(making->path, NULL, NULL, error)
                                           : plb_peers_trials(making->peers);
  if (table)
    making->norms = making->path ? plb_norms_parse(table, making->path, error)
                                 : plb_norms_from_trials(making->peers->content, table, NULL,
                                                         making->where, error);
  if (making->norms && !making->path)
    making->sources = plb_norms_sources(making->peers->content, table, making->where);
  return making->norms != NULL;
}

static void keep(PlbPersonPage *self, const PlbTable *norms, const PlbTable *sources) {
  g_autoptr(GError) error = NULL;
  guint count = plb_table_n_rows(norms);
  if (!plb_norms_save(self->session->project, norms, sources, &error)) {
    plb_tell(GTK_WIDGET(self), _("The Norms Were Not Changed"), error->message, NULL);
    return;
  }
  if (count > 0)
    plb_session_say(self->session,
                    ngettext("The project now has %u norm of its own",
                             "The project now has %u norms of its own", count),
                    count);
  else
    plb_session_say(self->session, "%s", _("Only the built-in norms are used now"));
  plb_session_keep_peers(self->session, NULL);
  plb_refresh_soon(&self->measuring, 0);
}

static void on_made(gpointer self, gpointer data, const GError *error) {
  if (!error)
    keep(self, ((Making *)data)->norms, ((Making *)data)->sources);
  else if (!plb_was_cancelled(error))
    plb_tell(self, _("The Norms Were Not Changed"), error->message, NULL);
}

static void start(PlbPersonPage *self, char *where, const char *path) {
  if (!self->peers) {
    g_free(where);
    return;
  }
  Making *making = g_new(Making, 1);
  *making = (Making){plb_peers_ref(self->peers), where, g_strdup(path)};
  plb_work_start(&self->norming, self, make, on_made, making, making_free);
  plb_progress_follow(self->progress, &self->norming, _("Making norms…"));
}

static void on_subgroup(gpointer self, GtkWidget *entry) {
  start(self, plb_entry_dup_text(entry), NULL);
}

static void ask_for_subgroup(GtkWidget *self, const char *action, GVariant *value) {
  GtkWidget *entry = plb_entry_new(_("Subgroup"), "");
  gtk_entry_set_placeholder_text(GTK_ENTRY(entry), _("Everyone"));
  plb_ask(self, _("Make Norms from This Project?"),
          _("Each task needs 20 people, whose first visit is used. To take only some, type a "
            "condition such as falls_12m=0. These norms come before the built-in ones, and replace "
            "any that the project has."),
          _("_Make Norms"), entry, on_subgroup);
}

static void on_file(gpointer self, const char *const *paths, const char *tag) {
  start(self, NULL, paths[0]);
}

static void choose_file(GtkWidget *self, const char *action, GVariant *value) {
  plb_choose(self, (PlbChooser){_("Import Norms"), GTK_FILE_CHOOSER_ACTION_OPEN}, on_file);
}

static void export(GtkWidget *widget, const char *action, GVariant *value) {
  const PlbPeers *peers = PLB_PERSON_PAGE(widget)->peers;
  if (peers)
    plb_export_table(
        widget, peers->content,
        plb_table_n_rows(peers->own_norms) > 0 ? peers->own_norms : plb_norms_built_in(), "norms");
}

static void on_removal_accepted(gpointer self, GtkWidget *child) {
  g_autoptr(PlbTable) none = plb_norms_new();
  if (PLB_PERSON_PAGE(self)->peers)
    keep(self, none, NULL);
}

static void ask_to_remove(GtkWidget *self, const char *action, GVariant *value) {
  plb_ask(self, _("Remove the Project’s Norms?"),
          _("This cannot be undone. The built-in norms stay."), _("_Remove"), NULL,
          on_removal_accepted);
}

void plb_person_norms_install_actions(GtkWidgetClass *class) {
  gtk_widget_class_install_action(class, "norms.make", NULL, ask_for_subgroup);
  gtk_widget_class_install_action(class, "norms.import", NULL, choose_file);
  gtk_widget_class_install_action(class, "norms.export", NULL, export);
  gtk_widget_class_install_action(class, "norms.remove", NULL, ask_to_remove);
}
