#include "project/project.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/error.h"
#include "base/file.h"
#include "project/samples.h"

struct _PlbProject {
  GObject parent;
  PlbContent *content;
  int lock_fd;
  GError *read_only; /* why, or NULL */
  PlbParts unsaved;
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
  if (self->content && !self->unsaved)
    remove_dropped_files(self);
  if (self->lock_fd >= 0)
    close(self->lock_fd);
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
  self->lock_fd = -1;
  self->history = g_ptr_array_new_with_free_func((GDestroyNotify)plb_edit_free);
  self->dropped = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

/* The system releases the lock when the process ends, however it ends. */
static gboolean take_lock(PlbProject *self, const char *folder, GError **error) {
  g_autofree char *path = g_build_filename(folder, "lock", NULL);
  g_autofree char *name = g_filename_display_name(folder);
  self->lock_fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (self->lock_fd < 0 || access(folder, W_OK) != 0)
    return plb_fail(error, PLB_ERROR_READ_ONLY, _("%s: the project cannot be changed: %s"), name,
                    g_strerror(errno));
  /* Any other failure means a file system without locks, where work must still be possible. */
  if (flock(self->lock_fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    return plb_fail(error, PLB_ERROR_READ_ONLY,
                    _("%s: the project is open in another window or program"), name);
  return TRUE;
}

static char *folder_of(const char *path) {
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  return g_str_has_suffix(absolute, "/project.h5") ? g_path_get_dirname(absolute)
                                                   : g_steal_pointer(&absolute);
}

gboolean plb_project_exists(const char *path) {
  g_autofree char *folder = folder_of(path);
  return plb_store_exists(folder);
}

PlbProject *plb_project_open(const char *path, PlbOpenMode mode, GError **error) {
  g_autofree char *folder = folder_of(path);
  if (!plb_store_check_version(folder, error))
    return NULL;
  g_autoptr(PlbProject) self = g_object_new(PLB_TYPE_PROJECT, NULL);
  if (mode == PLB_OPEN_READ)
    plb_fail(&self->read_only, PLB_ERROR_READ_ONLY, _("the project was opened only for reading"));
  else if (take_lock(self, folder, &self->read_only))
    plb_store_sweep(folder);
  if (mode == PLB_OPEN_WRITE && !plb_project_check_writable(self, error))
    return NULL;
  self->content = plb_store_load(folder, error);
  return self->content ? g_steal_pointer(&self) : NULL;
}

/* Whether a folder holds nothing, or only what a crash left of an earlier attempt to create. */
static gboolean is_vacant(const char *folder) {
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  if (!dir)
    return !g_file_test(folder, G_FILE_TEST_EXISTS);
  g_autofree char *recordings = g_build_filename(folder, "recordings", NULL);
  static const char *const leftovers[] = {"lock", "labels.h5", "participants.h5", "recordings",
                                          NULL};
  for (const char *name; (name = g_dir_read_name(dir));)
    if (!g_strv_contains(leftovers, name) && !g_str_has_suffix(name, PLB_FILE_TEMPORARY))
      return FALSE;
  g_autoptr(GDir) samples = g_dir_open(recordings, 0, NULL);
  return !samples || !g_dir_read_name(samples);
}

PlbProject *plb_project_create(const char *path, gboolean simulated, GError **error) {
  g_autofree char *folder = folder_of(path);
  if (!is_vacant(folder)) {
    plb_fail_at(error, path, 0, _("something of this name exists already; choose another name"));
    return NULL;
  }
  g_autoptr(PlbProject) self = g_object_new(PLB_TYPE_PROJECT, NULL);
  self->content = plb_content_new((PlbContent){.path = g_strdup(folder),
                                               .protocol_id = g_strdup(PLB_PROTOCOL_DEFAULT),
                                               .simulated = simulated,
                                               .recordings = plb_records_new(),
                                               .labels = plb_records_new()});
  self->unsaved = PLB_PART_ALL;
  g_autofree char *samples = plb_content_samples_folder(self->content);
  if (g_mkdir_with_parents(samples, 0777) != 0) {
    plb_fail_errno(error, path, errno);
    return NULL;
  }
  if (!take_lock(self, folder, error) || !plb_project_save(self, error))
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

gboolean plb_project_save(PlbProject *self, GError **error) {
  return plb_store_save(self->content, &self->unsaved, FALSE, error);
}

static gboolean move_to(PlbProject *self, PlbContent *next, GError **error) {
  g_autoptr(PlbContent) before = self->content;
  self->content = next;
  self->unsaved |= plb_store_differences(before, next);
  gboolean drops_recordings = FALSE;
  for (guint i = 0; i < before->recordings->len; i++) {
    const char *id = ((PlbRecording *)before->recordings->pdata[i])->id;
    if (!plb_content_recording(next, id)) {
      g_hash_table_add(self->dropped, g_strdup(id));
      drops_recordings = TRUE;
    }
  }
  return plb_store_save(next, &self->unsaved, drops_recordings, error);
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
                                 GError **error) {
  if (!plb_project_check_writable(self, error) ||
      !plb_store_save_result(self->content, name, tables, error))
    return FALSE;
  self->unsaved |= PLB_PART_INDEX;
  return plb_project_save(self, error);
}
