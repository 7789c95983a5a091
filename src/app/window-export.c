/* Exporting tables, reports and recordings from the window. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/person/report-window.h"
#include "app/table-export.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/error.h"
#include "base/text.h"
#include "project/export.h"
#include "project/label-table.h"
#include "study/tables.h"

typedef struct {
  PlbContent *content;
  char *path;
  char *subject; /* a table, a recording's id or a format; or NULL */
  PlbShape shape;
  PlbTable *dictionary; /* of a table that was written */
} Export;

static void export_free(gpointer data) {
  Export *export = data;
  plb_content_unref(export->content);
  g_free(export->path);
  g_free(export->subject);
  g_clear_pointer(&export->dictionary, plb_table_unref);
  g_free(export);
}

static gboolean write_table(gpointer data, PlbJob *job, GError **error) {
  Export *export = data;
  g_autoptr(PlbTable) table =
      plb_study_table_build(export->subject, export->content, NULL, job, NULL, error);
  export->dictionary =
      table ? plb_table_export(table, export->path, export->shape, export->content, error) : NULL;
  return export->dictionary != NULL;
}

/* Other tools hold one recording at a time; CSV holds the whole study. */
static gboolean write_labels(gpointer data, PlbJob *job, GError **error) {
  const Export *export = data;
  g_autoptr(PlbTable) labels = plb_label_table(
      export->content,
      (PlbLabelFilter){.recording = plb_content_recording(export->content, export->subject)});
  return plb_label_file_write(labels, export->path, error);
}

static gboolean write_recording(gpointer data, PlbJob *job, GError **error) {
  const Export *export = data;
  const PlbRecording *recording = plb_content_recording(export->content, export->subject);
  return recording ? plb_export_recording(export->content, recording, export->path, job, error)
                   : plb_fail(error, PLB_ERROR_DATA, _("the recording was removed"));
}

static gboolean write_project(gpointer data, PlbJob *job, GError **error) {
  const Export *export = data;
  return plb_export_project(export->content, export->subject, export->path, job, error);
}

static void announce(PlbWindow *self, const char *path) {
  g_autofree char *name = g_filename_display_basename(path);
  g_autofree char *text = g_strdup_printf(_("Saved “%s”"), name);
  g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
  plb_window_toast(self, text, _("_Open"), "win.show-uri",
                   g_variant_new_string(plb_text_or_empty(uri)));
}

static void on_written(gpointer self, gpointer data, const GError *error) {
  const Export *export = data;
  plb_window_update_actions(self);
  if (!error) {
    if (export->dictionary)
      plb_save_dictionary(self, export->dictionary, export->path);
    announce(self, export->path);
  } else if (!plb_was_cancelled(error)) {
    plb_tell(self, _("Nothing Was Exported"), error->message, NULL);
  }
}

static void start(PlbWindow *self, PlbWorkFunc write, const char *path, const char *subject) {
  Export *export = g_new(Export, 1);
  *export = (Export){plb_content_ref(self->session->content), g_strdup(path), g_strdup(subject),
                     plb_chosen_shape()};
  plb_window_start(self, _("Exporting…"), write, on_written, export, export_free);
}

static void on_table_chosen(gpointer self, const char *const *paths, const char *table) {
  start(self, write_table, paths[0], table);
}

static void choose(PlbWindow *self, const char *what, const char *extension, const char *tag,
                   PlbChosenFunc chosen) {
  const PlbContent *content = self->session->content;
  g_autofree char *name = plb_export_name(content, content->name, what, extension);
  if (chosen == on_table_chosen)
    plb_choose_table_file(GTK_WIDGET(self), name, tag, chosen);
  else
    plb_choose(GTK_WIDGET(self),
               (PlbChooser){_("Export"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name, .tag = tag,
                            .is_folder = !*extension},
               chosen);
}

PLB_WINDOW_ACTION(export_table) {
  const char *table = g_variant_get_string(value, NULL);
  choose(self, table,
         g_str_equal(g_action_get_name(G_ACTION(action)), "export-workbook") ? "xlsx" : "csv",
         table, on_table_chosen);
}

static void on_recording_chosen(gpointer self, const char *const *paths, const char *recording) {
  start(self, write_recording, paths[0], recording);
}

PLB_WINDOW_ACTION(export_recording) {
  const PlbRecording *recording = PLB_WINDOW(self)->session->recording;
  g_autofree char *stem = plb_text_file_stem(recording->file);
  choose(self, stem, g_variant_get_string(value, NULL), recording->id, on_recording_chosen);
}

static void on_folder_chosen(gpointer self, const char *const *paths, const char *format) {
  start(self, write_project, paths[0], format);
}

PLB_WINDOW_ACTION(export_project) {
  const char *format = g_variant_get_string(value, NULL);
  g_autofree char *what = g_ascii_strup(format, -1);
  choose(self, what, "", format, on_folder_chosen);
}

static void on_labels_chosen(gpointer self, const char *const *paths, const char *recording) {
  start(self, write_labels, paths[0], recording);
}

PLB_WINDOW_ACTION(export_labels) {
  const char *extension = g_variant_get_string(value, NULL);
  const PlbRecording *recording = PLB_WINDOW(self)->session->recording;
  gboolean is_all = g_str_equal(extension, "csv");
  g_autofree char *stem = plb_text_file_stem(recording->file);
  g_autofree char *what = g_strconcat(stem, "_events", NULL);
  choose(self, is_all ? "labels" : what, extension, is_all ? NULL : recording->id,
         on_labels_chosen);
}

PLB_WINDOW_ACTION(export_report) {
  const PlbRecording *open = PLB_WINDOW(self)->session->recording;
  plb_report_window_show(self, PLB_WINDOW(self)->session, open ? open->participant : NULL,
                         open ? open->visit : NULL, TRUE);
}

PLB_WINDOW_ACTION(export_participant) {
  plb_person_page_report(PLB_WINDOW(self)->person_page);
}

/* Of one person on the pages that show one. */
PLB_WINDOW_ACTION(report) {
  GtkWidget *page = adw_view_stack_get_visible_child(PLB_WINDOW(self)->pages);
  (PLB_IS_LABEL_PAGE(page) || PLB_IS_PERSON_PAGE(page) ? export_participant
                                                       : export_report)(action, value, self);
}

PLB_WINDOW_ACTION(announce_file) {
  announce(self, g_variant_get_bytestring(value));
}

PLB_WINDOW_ACTION(show_uri) {
  gtk_show_uri(self, g_variant_get_string(value, NULL), GDK_CURRENT_TIME);
}

void plb_window_add_export_actions(PlbWindow *self) {
  static const GActionEntry entries[] = {
      {"export-table", export_table, "s"},         {"export-workbook", export_table, "s"},
      {"export-recording", export_recording, "s"}, {"export-project", export_project, "s"},
      {"export-labels", export_labels, "s"},       {"export-report", export_report},
      {"export-participant", export_participant},  {"report", report},
      {"announce-file", announce_file, "ay"},      {"show-uri", show_uri, "s"}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
  g_autoptr(PlbTable) tables = plb_study_tables_list();
  for (guint row = 0; row < plb_table_n_rows(tables); row++) {
    const char *name = plb_table_text(tables, row, 0);
    g_autofree char *label = g_strconcat(plb_table_text(tables, row, 1), "…", NULL);
    plb_menu_append(self->table_menu, label, "win.export-table", name, NULL);
    plb_menu_append(self->workbook_menu, label, "win.export-workbook", name, NULL);
  }
}
