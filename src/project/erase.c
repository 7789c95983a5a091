#include "project/erase.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "project/folder.h"
#include "project/history.h"
#include "project/roster.h"
#include "project/sources.h"
#include "project/video.h"

#define DAILY_PREFIX "daily-"

typedef struct {
  const PlbContent *left; /* what the project holds afterwards */
  const char *participant;
  GPtrArray *gone, *imported; /* names of results */
} Erasure;

typedef gboolean (*StaysFunc)(const Erasure *erasure, const char *name);

static gboolean remove_others(const Erasure *erasure, const char *inner, StaysFunc stays,
                              GError **error) {
  g_autoptr(GPtrArray) names = plb_folder_list(erasure->left->path, inner);
  for (guint i = 0; i < names->len; i++) {
    g_autofree char *path = g_build_filename(erasure->left->path, inner, names->pdata[i], NULL);
    if (!stays(erasure, names->pdata[i]) && !plb_file_remove(path, error))
      return FALSE;
  }
  return TRUE;
}

/* What the user keeps beside the project's own files is theirs. */
static gboolean is_no_leftover(const Erasure *erasure, const char *name) {
  return !(name[0] == '.' && g_str_has_suffix(name, PLB_FILE_TEMPORARY)) &&
         !g_str_has_suffix(name, ".h5" PLB_DAMAGED_SUFFIX);
}

/* "<id>.h5", of a recording that stays. */
static gboolean names_recording(const Erasure *erasure, const char *name) {
  g_autofree char *id = g_strndup(name, strcspn(name, "."));
  return g_str_equal(name + strlen(id), ".h5") && plb_content_recording(erasure->left, id);
}

static gboolean mentions(gpointer name, gpointer table, gpointer participant) {
  return plb_table_find_row(table, plb_table_find(table, "participant"), participant) >= 0;
}

static gboolean has_rows(gpointer name, gpointer table, gpointer unused) {
  return plb_table_n_rows(table) > 0;
}

/* A recording may have been filed under the person when its result was made. */
static gboolean is_of_other_recording(const Erasure *erasure, const char *name,
                                      GHashTable *tables) {
  return names_recording(erasure, name + strlen(DAILY_PREFIX)) &&
         !(erasure->participant &&
           g_hash_table_find(tables, mentions, (char *)erasure->participant));
}

static gboolean is_of_others(const Erasure *erasure, const char *name) {
  if (!g_str_has_suffix(name, ".h5"))
    return FALSE;
  g_autofree char *path = g_build_filename(erasure->left->path, PLB_RESULTS_FOLDER, name, NULL);
  g_autoptr(GHashTable) tables = plb_store_load_tables(path, NULL);
  if (g_str_has_prefix(name, DAILY_PREFIX))
    return tables && is_of_other_recording(erasure, name, tables);
  const PlbTable *sources = tables ? g_hash_table_lookup(tables, PLB_SOURCES_TABLE) : NULL;
  gboolean stays = sources && plb_sources_remain(sources, erasure->left);
  if (!stays)
    g_ptr_array_add(erasure->gone, plb_text_file_stem(name));
  else if (plb_table_n_rows(sources) == 0 && g_hash_table_find(tables, has_rows, NULL))
    g_ptr_array_add(erasure->imported, plb_text_file_stem(name));
  return stays;
}

static gboolean is_version(const Erasure *erasure, const char *name) {
  return g_str_has_prefix(name, "labels-") && g_str_has_suffix(name, ".h5");
}

/* Nobody can tell whose labels a damaged version holds. */
static gboolean clean_version(const PlbContent *left, const char *path, GError **error) {
  g_autoptr(GPtrArray) labels = plb_store_load_labels(path, NULL);
  if (!labels)
    return plb_file_remove(path, error);
  g_autoptr(GPtrArray) kept = g_ptr_array_new();
  for (guint i = 0; i < labels->len; i++)
    if (plb_content_recording(left, ((PlbLabel *)labels->pdata[i])->recording))
      g_ptr_array_add(kept, labels->pdata[i]);
  return kept->len == labels->len || plb_store_save_labels(path, kept, error);
}

static gboolean clean_history(const Erasure *erasure, GError **error) {
  if (!remove_others(erasure, PLB_HISTORY_FOLDER, is_version, error))
    return FALSE;
  g_autoptr(GPtrArray) names = plb_folder_list(erasure->left->path, PLB_HISTORY_FOLDER);
  for (guint i = 0; i < names->len; i++) {
    g_autofree char *path = plb_history_spare(erasure->left->path, names->pdata[i]);
    if (!clean_version(erasure->left, path, error))
      return FALSE;
  }
  return TRUE;
}

static void forget_videos(const PlbEdit *edit) {
  const GPtrArray *recordings = edit->recordings[PLB_EDIT_REMOVED];
  for (guint i = 0; i < recordings->len; i++)
    plb_video_forbid(((PlbRecording *)recordings->pdata[i])->video);
}

static void report_results(const Erasure *erasure, GPtrArray *notes) {
  g_autofree char *gone = plb_text_join(erasure->gone, ", ");
  g_autofree char *imported = plb_text_join(erasure->imported, ", ");
  if (*gone)
    plb_warn(notes, _("These saved results were erased too, and have to be made again: %s."), gone);
  if (*imported)
    plb_warn(
        notes,
        _("These were imported, and stay; remove them if they were made from the erased data: %s."),
        imported);
}

gboolean plb_project_erase(PlbProject *project, const char *participant, GPtrArray *notes,
                           GError **error) {
  const PlbContent *content = plb_project_content(project);
  if (participant && plb_table_find_row(content->participants, 0, participant) < 0)
    return plb_fail_at(error, content->path, 0, _("there is no participant “%s”"), participant);
  if (!plb_project_check_writable(project, error) || !plb_project_check_unchanged(project, error) ||
      !plb_project_save(project, error))
    return FALSE;
  g_autoptr(PlbEdit) edit =
      participant ? plb_roster_remove_participant(content, participant) : plb_edit_new();
  g_autoptr(PlbContent) left = plb_edit_apply(edit, content);
  g_autoptr(GPtrArray) gone = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) imported = g_ptr_array_new_with_free_func(g_free);
  Erasure erasure = {left, participant, gone, imported};
  /* Undoing would bring back recordings without their files. */
  plb_project_forget_history(project);
  if (!remove_others(&erasure, PLB_RECORDINGS_FOLDER, names_recording, error) ||
      !remove_others(&erasure, PLB_RESULTS_FOLDER, is_of_others, error) ||
      !remove_others(&erasure, ".", is_no_leftover, error) || !clean_history(&erasure, error))
    return FALSE;
  forget_videos(edit);
  report_results(&erasure, notes);
  if (!plb_project_replace_content(project, left, error))
    return FALSE;
  plb_history_keep(left->path, NULL);
  return TRUE;
}
