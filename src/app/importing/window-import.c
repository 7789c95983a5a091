/* Importing in the window: look at the files, ask what is unclear, read, and report. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/importing/columns-window.h"
#include "app/importing/label-import-window.h"
#include "app/importing/study-window.h"
#include "app/window-private.h"
#include "base/sandbox.h"
#include "base/text.h"
#include "formats/format.h"

/* Counted, because it passes from one piece of work through dialogs to the next. */
typedef struct {
  GStrv paths;
  PlbPlan *plan;
  char *participant; /* of files that were chosen one by one */
  PlbImport *import;
  gboolean made_project;
} Batch;

static void batch_clear(gpointer data) {
  Batch *batch = data;
  g_strfreev(batch->paths);
  g_clear_pointer(&batch->plan, plb_plan_free);
  g_free(batch->participant);
  g_clear_pointer(&batch->import, plb_import_free);
}

static void batch_unref(gpointer batch) {
  g_rc_box_release_full(batch, batch_clear);
}

static gboolean make_plan(gpointer data, PlbJob *job, GError **error) {
  Batch *batch = data;
  batch->plan = plb_plan_new((const char *const *)batch->paths, &(PlbReadOptions){.is_raw = TRUE},
                             job, error);
  return batch->plan != NULL;
}

static gboolean read_files(gpointer data, PlbJob *job, GError **error) {
  const Batch *batch = data;
  return plb_plan_import(batch->plan, &(PlbImportItem){.participant = batch->participant},
                         batch->import, job, error);
}

static char *summarise(const Batch *batch, const PlbContent *content) {
  const PlbImport *import = batch->import;
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
  if (import->n_recordings)
    g_ptr_array_add(parts,
                    g_strdup_printf(ngettext("%u recording", "%u recordings", import->n_recordings),
                                    import->n_recordings));
  if (import->n_labels)
    g_ptr_array_add(parts, g_strdup_printf(ngettext("%u label", "%u labels", import->n_labels),
                                           import->n_labels));
  if (import->n_participants)
    g_ptr_array_add(parts, g_strdup_printf(ngettext("%u participant", "%u participants",
                                                    import->n_participants),
                                           import->n_participants));
  g_autofree char *list = plb_text_join(parts, ", ");
  g_autofree char *place = g_filename_display_name(content->path);
  if (parts->len == 0)
    return g_strdup(_("Nothing was imported"));
  return batch->made_project ? g_strdup_printf(_("Imported %s into %s"), list, place)
                             : g_strdup_printf(_("Imported %s"), list);
}

static void on_read(gpointer owner, gpointer data, const GError *error) {
  PlbWindow *self = owner;
  const Batch *batch = data;
  PlbImport *import = batch->import;
  PlbSession *session = self->session;
  PlbEdit *edit = plb_import_finish(import, session->content);
  const GPtrArray *added = edit->recordings[PLB_EDIT_ADDED];
  g_autoptr(PlbRecording) first = added->len ? plb_record_ref(added->pdata[0]) : NULL;
  gboolean was_empty = !session->recording;
  if (plb_session_apply(session, edit) && first) {
    if (!was_empty)
      plb_session_open_recording(session, first);
    gtk_widget_grab_focus(GTK_WIDGET(self->label_page));
  }
  plb_window_update_actions(self);

  g_autofree char *summary = summarise(batch, session->content);
  g_clear_pointer(&self->import_notes, g_ptr_array_unref);
  self->import_notes = g_ptr_array_ref(import->warnings);
  if (import->failures->len > 0) {
    plb_text_append_all(import->failures, import->warnings);
    gboolean has_any = import->n_recordings + import->n_labels + import->n_participants > 0;
    plb_tell(GTK_WIDGET(self),
             has_any ? _("Not Everything Could Be Imported") : _("Nothing Was Imported"),
             has_any ? summary : NULL, import->failures);
  } else {
    plb_window_toast(self, summary, import->warnings->len ? C_("on an import", "_Notes") : NULL,
                     "win.import-notes", NULL);
  }
}

static void start_reading(GtkWidget *window, gpointer data) {
  PlbWindow *self = PLB_WINDOW(window);
  Batch *batch = data;
  batch->made_project = !self->session->project;
  if (batch->made_project && !plb_window_create_default_project(self))
    return;
  batch->import = plb_import_new(self->session->content);
  plb_window_start(self, _("Importing…"), read_files, on_read, g_rc_box_acquire(batch),
                   batch_unref);
}

static void on_participant_given(gpointer self, GtkWidget *entry) {
  Batch *batch = g_object_get_data(G_OBJECT(entry), "batch");
  batch->participant = plb_entry_dup_text(entry);
  start_reading(self, batch);
}

static void ask_whose(PlbWindow *self, Batch *batch) {
  guint count = batch->plan->paths[PLB_FILE_RECORDING]->len;
  /* Nobody is filled in: a hasty Enter must not file a recording under the wrong person. */
  GtkWidget *entry = plb_entry_new(_("Participant"), "");
  g_object_set_data_full(G_OBJECT(entry), "batch", g_rc_box_acquire(batch), batch_unref);
  g_autofree char *heading =
      g_strdup_printf(ngettext("Import %u Recording", "Import %u Recordings", count), count);
  plb_ask(GTK_WIDGET(self), heading,
          _("Who was measured? Leave this empty to name a participant after each file."),
          _("_Import"), entry, on_participant_given);
}

static void ask_next(PlbWindow *self, Batch *batch);

static void on_columns_given(GtkWidget *self, const PlbReadOptions *options, gpointer data) {
  Batch *batch = data;
  guint n_alike = 0;
  plb_plan_explain(batch->plan, plb_plan_next_unexplained(batch->plan, &n_alike), options);
  ask_next(PLB_WINDOW(self), batch);
}

/* First what unknown text holds, kind by kind; then whose the recordings are. */
static void ask_next(PlbWindow *self, Batch *batch) {
  PlbPlan *plan = batch->plan;
  guint n_alike = 0;
  const char *unexplained = plb_plan_next_unexplained(plan, &n_alike);
  guint n_files = 0;
  for (PlbFileRole role = 0; role < PLB_N_FILE_ROLES; role++)
    n_files += plan->paths[role]->len;
  if (unexplained) {
    plb_columns_window_show(GTK_WIDGET(self), self->session, unexplained,
                            g_hash_table_lookup(plan->signatures, unexplained), n_alike,
                            on_columns_given, g_rc_box_acquire(batch), batch_unref);
  } else if (n_files == 0) {
    plb_tell(GTK_WIDGET(self), _("Nothing Was Imported"), _("No recording or table was found."),
             plan->skipped);
  } else if (plan->has_folder && plan->paths[PLB_FILE_RECORDING]->len > 0) {
    plb_study_window_show(GTK_WIDGET(self), self->session, plan, start_reading,
                          g_rc_box_acquire(batch), batch_unref);
  } else if (plan->paths[PLB_FILE_RECORDING]->len > 0 && plan->paths[PLB_FILE_MANIFEST]->len == 0) {
    ask_whose(self, batch);
  } else {
    batch->participant = g_strdup("");
    start_reading(GTK_WIDGET(self), batch);
  }
}

static void on_planned(gpointer owner, gpointer data, const GError *error) {
  PlbWindow *self = owner;
  Batch *batch = data;
  plb_window_update_actions(self);
  if (error)
    return;
  if (!batch->paths[1] && !batch->plan->has_folder &&
      batch->plan->paths[PLB_FILE_LABELS]->len == 1 && self->session->recording)
    plb_label_import_window_show(GTK_WIDGET(self), self->session, batch->paths[0]);
  else
    ask_next(self, batch);
}

void plb_window_import(PlbWindow *self, const char *const *paths) {
  g_autoptr(GError) error = NULL;
  if (self->session->project && !plb_project_check_writable(self->session->project, &error)) {
    plb_tell(GTK_WIDGET(self), _("Nothing Was Imported"), error->message, NULL);
    return;
  }
  /* The Flatpak cannot reach the user's documents to make a project there. */
  if (!self->session->project && plb_sandbox_is_active()) {
    plb_window_create_project_for(self, paths);
    return;
  }
  Batch *batch = g_rc_box_new0(Batch);
  batch->paths = g_strdupv((char **)paths);
  plb_window_start(self, _("Looking at the files…"), make_plan, on_planned, batch, batch_unref);
}

static void on_chosen(gpointer self, const char *const *paths, const char *tag) {
  plb_window_open_paths(self, paths);
}

PLB_WINDOW_ACTION(choose_files) {
  g_autoptr(GPtrArray) lists = g_ptr_array_new();
  for (const PlbFormat *const *format = plb_formats(); *format; format++)
    g_ptr_array_add(lists, (char *)(*format)->extensions);
  g_ptr_array_add(lists, "eaf xlsx xls ods");
  g_autofree char *extensions = plb_text_join(lists, " ");
  plb_choose(self,
             (PlbChooser){_("Import Files"), GTK_FILE_CHOOSER_ACTION_OPEN, TRUE,
                          .filter_name = _("Recordings and Tables"), .extensions = extensions},
             on_chosen);
}

PLB_WINDOW_ACTION(choose_folder) {
  plb_choose(self, (PlbChooser){_("Import a Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER},
             on_chosen);
}

static void on_labels_chosen(gpointer self, const char *const *paths, const char *tag) {
  plb_label_import_window_show(self, PLB_WINDOW(self)->session, paths[0]);
}

PLB_WINDOW_ACTION(choose_labels) {
  plb_choose(self,
             (PlbChooser){_("Import Labels"), GTK_FILE_CHOOSER_ACTION_OPEN,
                          .filter_name = _("Labels"), .extensions = "csv tsv txt eaf xlsx c3d edf"},
             on_labels_chosen);
}

PLB_WINDOW_ACTION(show_notes) {
  plb_tell(self, _("Notes on the Import"), NULL, PLB_WINDOW(self)->import_notes);
}

void plb_window_add_import_actions(PlbWindow *self) {
  static const GActionEntry entries[] = {{"import", choose_files},
                                         {"import-folder", choose_folder},
                                         {"import-labels", choose_labels},
                                         {"import-notes", show_notes}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
