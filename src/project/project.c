#include "project/project.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "project/folder.h"
#include "project/history.h"
#include "project/samples.h"
#include "project/sources.h"

/* The labels are kept as a version this often, and before an edit that takes this many away. */
#define VERSION_INTERVAL_US (10 * G_TIME_SPAN_MINUTE)
enum { MANY_LABELS = 10 };

struct _PlbProject {
  GObject parent;
  PlbContent *content;
  PlbLock *lock;
  GError *read_only; /* why, or NULL */
  PlbRevisions revisions;
  PlbParts unsaved;
  gboolean has_saved;
  gint64 next_version_us;
  GPtrArray *history;  /* of PlbEdit */
  guint n_done;        /* the rest were undone */
  GHashTable *dropped; /* ids of recordings whose files are kept only for undo */
};

G_DEFINE_FINAL_TYPE(PlbProject, plb_project, G_TYPE_OBJECT)

static void remove_dropped_files(PlbProject *self) {
  g_autofree char *folder = plb_content_samples_folder(self->content);
  GHashTableIter each;
  gpointer id = NULL;
  for (g_hash_table_iter_init(&each, self->dropped); g_hash_table_iter_next(&each, &id, NULL);) {
    g_autofree char *path = plb_samples_path(folder, id);
    if (!plb_content_recording(self->content, id))
      g_unlink(path);
  }
}

static void plb_project_finalize(GObject *object) {
  PlbProject *self = PLB_PROJECT(object);
  if (self->has_saved && plb_project_check_unchanged(self, NULL) && !self->unsaved) {
    plb_history_keep(self->content->path, NULL);
    remove_dropped_files(self);
  }
  g_clear_pointer(&self->lock, plb_lock_free);
  g_clear_pointer(&self->content, plb_content_unref);
  g_clear_error(&self->read_only);
  g_ptr_array_unref(self->history);
  g_hash_table_unref(self->dropped);
  G_OBJECT_CLASS(plb_project_parent_class)->finalize(object);
}

static void plb_project_class_init(PlbProjectClass *class) {
  G_OBJECT_CLASS(class)->finalize = plb_project_finalize;
}

static void plb_project_init(PlbProject *self) {
  self->history = g_ptr_array_new_with_free_func((GDestroyNotify)plb_edit_free);
  self->dropped = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

gboolean plb_project_exists(const char *path) {
  g_autofree char *folder = plb_folder_of(path);
  return plb_store_exists(folder);
}

PlbProject *plb_project_open(const char *path, PlbOpenMode mode, GError **error) {
  g_autofree char *folder = plb_folder_of(path);
  if (!plb_store_check_version(folder, error))
    return NULL;
  g_autoptr(PlbProject) self = g_object_new(PLB_TYPE_PROJECT, NULL);
  if (mode == PLB_OPEN_READ)
    plb_fail(&self->read_only, PLB_ERROR_READ_ONLY, _("the project was opened only for reading"));
  else
    self->lock = plb_folder_lock(folder, &self->read_only);
  if (mode == PLB_OPEN_WRITE && !plb_project_check_writable(self, error))
    return NULL;
  self->content = plb_store_load(folder, &self->revisions, error);
  return self->content ? g_steal_pointer(&self) : NULL;
}

PlbProject *plb_project_create(const char *path, gboolean simulated, GError **error) {
  g_autofree char *folder = plb_folder_of(path);
  if (!plb_folder_is_vacant(folder)) {
    plb_fail_at(error, path, 0, _("something of this name exists already; choose another name"));
    return NULL;
  }
  g_autoptr(PlbProject) self = g_object_new(PLB_TYPE_PROJECT, NULL);
  self->content = plb_content_new((PlbContent){.path = g_strdup(folder),
                                               .protocol_id = g_strdup(PLB_PROTOCOL_DEFAULT),
                                               .simulated = simulated,
                                               .recordings = plb_records_new(),
                                               .labels = plb_records_new()});
  self->revisions = plb_revisions_new();
  g_autofree char *samples = plb_content_samples_folder(self->content);
  if (g_mkdir_with_parents(samples, 0777) != 0) {
    plb_fail_errno(error, path, errno);
    return NULL;
  }
  self->lock = plb_folder_lock(folder, error);
  if (!self->lock || !plb_store_save(self->content, PLB_PART_ALL, &self->revisions, error))
    return NULL;
  return g_steal_pointer(&self);
}

const PlbContent *plb_project_content(PlbProject *self) {
  return self->content;
}

gboolean plb_project_check_writable(PlbProject *self, GError **error) {
  if (self->read_only)
    g_propagate_error(error, g_error_copy(self->read_only));
  return !self->read_only;
}

gboolean plb_project_has_unsaved(PlbProject *self) {
  return self->unsaved != 0;
}

gboolean plb_project_check_unchanged(PlbProject *self, GError **error) {
  return plb_store_check_unchanged(self->content->path, &self->revisions, &self->unsaved, error);
}

static gboolean save(PlbProject *self, gboolean keeps_version, GError **error) {
  if (!self->unsaved)
    return TRUE;
  PlbParts changed = self->unsaved;
  if (!plb_project_check_unchanged(self, error))
    return FALSE;
  /* Damaged files are not worth keeping, and the edit counts for more than the version. */
  if (keeps_version && self->unsaved == changed && plb_history_keep(self->content->path, NULL))
    self->next_version_us = g_get_monotonic_time() + VERSION_INTERVAL_US;
  if (!plb_store_save(self->content, self->unsaved, &self->revisions, error))
    return FALSE;
  self->unsaved = 0;
  self->has_saved = TRUE;
  return TRUE;
}

gboolean plb_project_save(PlbProject *self, GError **error) {
  return save(self, FALSE, error);
}

static gboolean move_to(PlbProject *self, PlbContent *next, GError **error) {
  g_autoptr(PlbContent) before = self->content;
  self->content = next;
  self->unsaved |= plb_store_differences(before, next);
  for (guint i = 0; i < before->recordings->len; i++) {
    const char *id = ((PlbRecording *)before->recordings->pdata[i])->id;
    if (!plb_content_recording(next, id))
      g_hash_table_add(self->dropped, g_strdup(id));
  }
  gboolean is_due = g_get_monotonic_time() >= self->next_version_us ||
                    before->labels->len >= next->labels->len + MANY_LABELS;
  return save(self, is_due && before->labels->len > 0, error);
}

gboolean plb_project_replace_content(PlbProject *self, const PlbContent *content, GError **error) {
  if (!plb_project_check_writable(self, error))
    return FALSE;
  g_autoptr(PlbContent) before = self->content;
  self->content =
      plb_content_new((PlbContent){.path = g_strdup(before->path),
                                   .protocol_id = g_strdup(content->protocol_id),
                                   .simulated = content->simulated,
                                   .recordings = plb_records_copy(content->recordings),
                                   .labels = plb_records_copy(content->labels),
                                   .participants = plb_table_ref(content->participants)});
  plb_project_forget_history(self);
  self->unsaved = PLB_PART_ALL;
  return plb_project_save(self, error);
}

gboolean plb_project_apply(PlbProject *self, PlbEdit *edit, GError **error) {
  g_autoptr(PlbEdit) owned = edit;
  if (!plb_project_check_writable(self, error))
    return FALSE;
  if (plb_edit_is_empty(edit))
    return TRUE;
  g_ptr_array_set_size(self->history, (int)self->n_done);
  g_ptr_array_add(self->history, g_steal_pointer(&owned));
  return plb_project_redo(self, error);
}

void plb_project_forget_history(PlbProject *self) {
  g_ptr_array_set_size(self->history, 0);
  self->n_done = 0;
}

gboolean plb_project_can_undo(PlbProject *self) {
  return self->n_done > 0;
}

gboolean plb_project_can_redo(PlbProject *self) {
  return self->n_done < self->history->len;
}

gboolean plb_project_undo(PlbProject *self, GError **error) {
  g_return_val_if_fail(plb_project_can_undo(self), FALSE);
  return move_to(self, plb_edit_revert(self->history->pdata[--self->n_done], self->content), error);
}

gboolean plb_project_redo(PlbProject *self, GError **error) {
  g_return_val_if_fail(plb_project_can_redo(self), FALSE);
  return move_to(self, plb_edit_apply(self->history->pdata[self->n_done++], self->content), error);
}

gboolean plb_project_save_result(PlbProject *self, const char *name, GHashTable *tables,
                                 const PlbTable *sources, GError **error) {
  g_autoptr(GHashTable) all = g_hash_table_new(g_str_hash, g_str_equal);
  GHashTableIter each;
  gpointer key = NULL;
  gpointer table = NULL;
  for (g_hash_table_iter_init(&each, tables); g_hash_table_iter_next(&each, &key, &table);)
    g_hash_table_insert(all, key, table);
  if (sources)
    g_hash_table_insert(all, (char *)PLB_SOURCES_TABLE, (PlbTable *)sources);
  if (!plb_project_check_writable(self, error) || !plb_project_check_unchanged(self, error) ||
      !plb_store_save_result(self->content, name, all, error))
    return FALSE;
  self->unsaved |= PLB_PART_INDEX;
  return plb_project_save(self, error);
}
