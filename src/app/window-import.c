/* Importing in the window: sort the files, ask whose the recordings are, read, and report. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/label-import-window.h"
#include "app/window-private.h"
#include "base/text.h"
#include "formats/format.h"
#include "project/import.h"

/* Counted, because it passes from one piece of work through a dialog to the next. */
typedef struct {
  GStrv paths;
  GPtrArray *by_role[PLB_N_FILE_ROLES];
  char *participant;
  PlbImport *import;
  gboolean made_project;
} Batch;

static void batch_clear(gpointer data) {
  Batch *batch = data;
  g_strfreev(batch->paths);
  for (PlbFileRole role = 0; role < PLB_N_FILE_ROLES; role++)
    g_ptr_array_unref(batch->by_role[role]);
  g_free(batch->participant);
  g_clear_pointer(&batch->import, plb_import_free);
}

static void batch_unref(gpointer batch) {
  g_rc_box_release_full(batch, batch_clear);
}

/* A folder stands for the files in it; if one is a manifest, for its tables alone. */
static gboolean sort_files(gpointer data, PlbJob *job, GError **error) {
  Batch *batch = data;
  for (guint i = 0; batch->paths[i] && plb_job_check(job, NULL); i++) {
    g_autoptr(GDir) folder = g_dir_open(batch->paths[i], 0, NULL);
    if (!folder)
      g_ptr_array_add(batch->by_role[plb_import_guess_role(batch->paths[i])],
                      g_strdup(batch->paths[i]));
    guint n_manifests = batch->by_role[PLB_FILE_MANIFEST]->len;
    guint n_recordings = batch->by_role[PLB_FILE_RECORDING]->len;
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
      g_autofree char *path = g_build_filename(batch->paths[i], name, NULL);
      if (name[0] != '.' && g_file_test(path, G_FILE_TEST_IS_REGULAR))
        g_ptr_array_add(batch->by_role[plb_import_guess_role(path)], g_strdup(path));
    }
    if (batch->by_role[PLB_FILE_MANIFEST]->len > n_manifests)
      g_ptr_array_set_size(batch->by_role[PLB_FILE_RECORDING], (int)n_recordings);
  }
  for (PlbFileRole role = 0; role < PLB_N_FILE_ROLES; role++)
    plb_text_sort(batch->by_role[role]);
  return plb_job_check(job, error);
}

static gboolean read_files(gpointer data, PlbJob *job, GError **error) {
  Batch *batch = data;
  GPtrArray **files = batch->by_role;
  for (guint i = 0; i < files[PLB_FILE_MANIFEST]->len; i++)
    plb_import_add_manifest(batch->import, files[PLB_FILE_MANIFEST]->pdata[i]);
  for (guint i = 0; i < files[PLB_FILE_RECORDING]->len; i++)
    if (!plb_import_is_queued(batch->import, files[PLB_FILE_RECORDING]->pdata[i]))
      plb_import_add(batch->import,
                     &(PlbImportItem){files[PLB_FILE_RECORDING]->pdata[i], batch->participant});
  if (!plb_import_run(batch->import, job, error))
    return FALSE;
  for (guint i = 0; i < files[PLB_FILE_PARTICIPANTS]->len; i++)
    plb_import_participants(batch->import, files[PLB_FILE_PARTICIPANTS]->pdata[i]);
  for (guint i = 0; i < files[PLB_FILE_LABELS]->len; i++) {
    g_autoptr(GError) cause = NULL;
    g_autoptr(PlbLabelFile) labels = plb_label_file_read(files[PLB_FILE_LABELS]->pdata[i], NULL,
                                                         batch->import->warnings, &cause);
    if (labels)
      plb_import_labels(batch->import, labels);
    else
      plb_import_fail(batch->import, cause);
  }
  return TRUE;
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
    plb_tell(GTK_WIDGET(self), _("Not Everything Could Be Imported"), summary, import->failures);
  } else {
    plb_window_toast(self, summary, import->warnings->len ? _("_Notes") : NULL, "win.import-notes",
                     NULL);
  }
}

static void start_reading(PlbWindow *self, Batch *batch) {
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

static void on_sorted(gpointer owner, gpointer data, const GError *error) {
  PlbWindow *self = owner;
  Batch *batch = data;
  guint count = batch->by_role[PLB_FILE_RECORDING]->len;
  plb_window_update_actions(self);
  if (error)
    return;
  const GPtrArray *labels = batch->by_role[PLB_FILE_LABELS];
  if (labels->len == 1 && !batch->paths[1] && g_str_equal(batch->paths[0], labels->pdata[0]) &&
      self->session->recording) {
    plb_label_import_window_show(GTK_WIDGET(self), self->session, labels->pdata[0]);
    return;
  }
  if (count == 0 || batch->by_role[PLB_FILE_MANIFEST]->len > 0) {
    start_reading(self, batch);
    return;
  }
  /* Nobody is filled in: a hasty Enter must not file a recording under the wrong person. */
  GtkWidget *entry = plb_entry_new(_("Participant"), "");
  g_object_set_data_full(G_OBJECT(entry), "batch", g_rc_box_acquire(batch), batch_unref);
  g_autofree char *heading =
      g_strdup_printf(ngettext("Import %u Recording", "Import %u Recordings", count), count);
  plb_ask(GTK_WIDGET(self), heading,
          _("Who was measured? Leave this empty to name a participant after each file."),
          _("_Import"), entry, on_participant_given);
}

void plb_window_import(PlbWindow *self, const char *const *paths) {
  g_autoptr(GError) error = NULL;
  if (self->session->project && !plb_project_check_writable(self->session->project, &error)) {
    plb_tell(GTK_WIDGET(self), _("Nothing Was Imported"), error->message, NULL);
    return;
  }
  Batch *batch = g_rc_box_new0(Batch);
  batch->paths = g_strdupv((char **)paths);
  for (PlbFileRole role = 0; role < PLB_N_FILE_ROLES; role++)
    batch->by_role[role] = g_ptr_array_new_with_free_func(g_free);
  plb_window_start(self, _("Looking at the files…"), sort_files, on_sorted, batch, batch_unref);
}

static void on_chosen(gpointer self, const char *const *paths, const char *tag) {
  plb_window_open_paths(self, paths);
}

PLB_WINDOW_ACTION(choose_files) {
  g_autoptr(GPtrArray) lists = g_ptr_array_new();
  for (const PlbFormat *const *format = plb_formats(); *format; format++)
    g_ptr_array_add(lists, (char *)(*format)->extensions);
  g_ptr_array_add(lists, "eaf");
  g_autofree char *extensions = plb_text_join(lists, " ");
  plb_choose(self,
             (PlbChooser){_("Import Files"), GTK_FILE_CHOOSER_ACTION_OPEN, TRUE,
                          .filter_name = _("Recordings and Tables"), .extensions = extensions},
             on_chosen);
}

static void on_labels_chosen(gpointer self, const char *const *paths, const char *tag) {
  plb_label_import_window_show(self, PLB_WINDOW(self)->session, paths[0]);
}

PLB_WINDOW_ACTION(choose_labels) {
  plb_choose(self,
             (PlbChooser){_("Import Labels"), GTK_FILE_CHOOSER_ACTION_OPEN,
                          .filter_name = _("Labels"), .extensions = "csv tsv txt eaf"},
             on_labels_chosen);
}

PLB_WINDOW_ACTION(show_notes) {
  plb_tell(self, _("Notes on the Import"), NULL, PLB_WINDOW(self)->import_notes);
}

void plb_window_add_import_actions(PlbWindow *self) {
  static const GActionEntry entries[] = {
      {"import", choose_files}, {"import-labels", choose_labels}, {"import-notes", show_notes}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
