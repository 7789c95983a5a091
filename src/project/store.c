#include "project/store.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/error.h"
#include "base/file.h"
#include "config.h"
#include "formats/h5.h"
#include "project/folder.h"
#include "project/participants.h"

#define FORMAT_NAME "plumbline-project"
enum { LABELS, PARTICIPANTS, INDEX, LOADING_ATTEMPTS = 20 };
G_STATIC_ASSERT(PLB_PART_INDEX == 1 << INDEX && PLB_PART_LABELS == 1 << LABELS);

static const char *const file_names[PLB_N_PARTS] = {PLB_LABELS_FILE, PLB_PARTICIPANTS_FILE,
                                                    PLB_INDEX_FILE};

gboolean plb_store_exists(const char *path) {
  g_autofree char *index = g_build_filename(path, PLB_INDEX_FILE, NULL);
  GStatBuf status;
  return g_lstat(index, &status) == 0;
}

/* The caller holds the lock. `name` stands for the project in a message. */
static hid_t open_index(const char *index, const char *name, GError **error) {
  hid_t file = plb_h5_open_plain(index, error);
  if (file < 0)
    return file;
  double version = plb_h5_get_number(file, "format_version");
  if (version >= 1 && version <= PLB_FORMAT_VERSION)
    return file;
  g_autofree char *shown = g_filename_display_name(name);
  if (version > PLB_FORMAT_VERSION)
    plb_fail(error, PLB_ERROR_NEWER,
             _("%s: the project has format version %g, but this Plumbline reads only up to %d; "
               "update Plumbline to open it"),
             shown, version, PLB_FORMAT_VERSION);
  else
    plb_h5_fail_damaged(error, index);
  plb_h5_clear(&file);
  return file;
}

gboolean plb_store_check_version(const char *path, GError **error) {
  if (!plb_store_exists(path))
    return plb_fail_at(error, path, 0,
                       g_file_test(path, G_FILE_TEST_EXISTS) ? _("this is not a Plumbline project")
                                                             : _("there is no such project"));
  g_autofree char *index = g_build_filename(path, PLB_INDEX_FILE, NULL);
  PLB_H5_LOCKED;
  g_auto(PlbH5) file = open_index(index, path, error);
  return file >= 0 && plb_folder_check_links(path, error);
}

/* Reads a table whose first column is the text `key`. */
static PlbTable *load_table(const char *path, const char *name, const char *key, GError **error) {
  PLB_H5_LOCKED;
  g_auto(PlbH5) file = plb_h5_open_plain(path, error);
  if (file < 0)
    return NULL;
  g_autoptr(PlbTable) table = plb_h5_read_table(file, name);
  if (table && plb_table_find(table, key) == 0 &&
      plb_table_column(table, 0)->type == PLB_COLUMN_TEXT)
    return g_steal_pointer(&table);
  plb_h5_fail_damaged(error, path);
  return NULL;
}

GPtrArray *plb_store_load_labels(const char *file, GError **error) {
  g_autoptr(PlbTable) table = load_table(file, "labels", "id", error);
  g_autoptr(GPtrArray) labels = table ? plb_records_from_table(&plb_label_type, table) : NULL;
  for (guint i = 0; labels && i < labels->len; i++) {
    if (!plb_label_is_sound(labels->pdata[i])) {
      plb_h5_fail_damaged(error, file);
      return NULL;
    }
  }
  return g_steal_pointer(&labels);
}

PlbTable *plb_store_load_participants(const char *file, GError **error) {
  PlbTable *table = load_table(file, "participants", "participant", error);
  for (int c = 1; table && c < (int)plb_table_n_columns(table); c++)
    plb_participants_read_numbers(table, c);
  return table;
}

GPtrArray *plb_store_load_catalog(const char *file, GError **error) {
  PLB_H5_LOCKED;
  g_auto(PlbH5) index = open_index(file, file, error);
  g_autoptr(PlbTable) table = index >= 0 ? load_table(file, "catalog", "id", error) : NULL;
  g_autoptr(GPtrArray) recordings =
      table ? plb_records_from_table(&plb_recording_type, table) : NULL;
  g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; recordings && i < recordings->len; i++) {
    const PlbRecording *recording = recordings->pdata[i];
    if (!plb_recording_is_sound(recording) || !g_hash_table_add(ids, (char *)recording->id)) {
      plb_h5_fail_damaged(error, file);
      return NULL;
    }
  }
  return g_steal_pointer(&recordings);
}

static PlbContent *load_content(const char *path, GError **error) {
  g_autofree char *index = plb_folder_current(path, PLB_INDEX_FILE);
  g_autofree char *labels_file = plb_folder_current(path, PLB_LABELS_FILE);
  g_autofree char *participants_file = plb_folder_current(path, PLB_PARTICIPANTS_FILE);
  PLB_H5_LOCKED;
  g_auto(PlbH5) file = open_index(index, path, error);
  g_autoptr(GPtrArray) recordings = file >= 0 ? plb_store_load_catalog(index, error) : NULL;
  g_autoptr(GPtrArray) labels = recordings ? plb_store_load_labels(labels_file, error) : NULL;
  PlbTable *participants = labels ? plb_store_load_participants(participants_file, error) : NULL;
  if (!participants)
    return NULL;
  char *protocol_id = plb_h5_get_text(file, "protocol");
  return plb_content_new((PlbContent){.path = g_strdup(path),
                                      .protocol_id = protocol_id ? protocol_id : g_strdup(""),
                                      .simulated = plb_h5_get_number(file, "simulated") == 1,
                                      .recordings = g_steal_pointer(&recordings),
                                      .labels = g_steal_pointer(&labels),
                                      .participants = participants});
}

/* 0 if the file has none, and -1 if it cannot be read. */
static double read_revision(const char *path, guint part) {
  g_autofree char *current = plb_folder_current(path, file_names[part]);
  PLB_H5_LOCKED;
  g_auto(PlbH5) file = plb_h5_open_plain(current, NULL);
  return file < 0 ? -1 : fmax(plb_h5_get_number(file, "revision"), 0);
}

PlbRevisions plb_revisions_new(void) {
  /* Whole numbers that a double holds exactly, with room to count up. */
  double first = 1 + ldexp(g_random_int(), 20) + g_random_int_range(0, 1 << 20);
  return (PlbRevisions){.first_own = first, .next_own = first};
}

PlbContent *plb_store_load(const char *path, PlbRevisions *revisions, GError **error) {
  *revisions = plb_revisions_new();
  for (int attempt = 0, n_failures = 0; attempt < LOADING_ATTEMPTS; attempt++) {
    for (guint part = PLB_N_PARTS; part-- > 0;)
      revisions->loaded[part] = read_revision(path, part);
    g_autoptr(GError) cause = NULL;
    g_autoptr(PlbContent) content = load_content(path, &cause);
    /* A save of several files always has the index among them. */
    gboolean is_same = read_revision(path, INDEX) == revisions->loaded[INDEX];
    /* Each staged file can move from under a reader once. */
    n_failures = is_same && cause ? n_failures + 1 : 0;
    if (!is_same || (cause ? n_failures <= PLB_N_PARTS : revisions->loaded[INDEX] < 0))
      continue;
    if (cause)
      g_propagate_error(error, g_steal_pointer(&cause));
    return g_steal_pointer(&content);
  }
  plb_fail_at(error, path, 0, _("another program keeps changing the project; try again"));
  return NULL;
}

gboolean plb_store_check_unchanged(const char *path, const PlbRevisions *revisions, PlbParts *parts,
                                   GError **error) {
  g_autofree char *index = g_build_filename(path, PLB_INDEX_FILE, NULL);
  GStatBuf status;
  if (g_lstat(index, &status) != 0)
    return errno == ENOENT
               ? plb_fail_at(error, path, 0,
                             _("the project is no longer there; its drive may be disconnected"))
               : plb_fail_errno(error, path, errno);
  for (guint part = 0; part < PLB_N_PARTS; part++) {
    double found = read_revision(path, part);
    if (found < 0)
      *parts |= 1U << part;
    else if (found != revisions->loaded[part] &&
             !(found >= revisions->first_own && found < revisions->next_own))
      return plb_fail_at(error, path, 0,
                         _("another program has changed the project, and saving would undo that"));
  }
  return TRUE;
}

PlbParts plb_store_differences(const PlbContent *a, const PlbContent *b) {
  gboolean same_index =
      plb_records_same(a->recordings, b->recordings) && g_str_equal(a->protocol_id, b->protocol_id);
  return (plb_records_same(a->labels, b->labels) ? 0 : PLB_PART_LABELS) |
         (a->participants == b->participants ? 0 : PLB_PART_PARTICIPANTS) |
         (same_index ? 0 : PLB_PART_INDEX);
}

typedef struct {
  const PlbContent *content;
  gint64 revision;
} Saving;

static gboolean write_labels(hid_t file, gconstpointer labels) {
  g_autoptr(PlbTable) table = plb_records_to_table(&plb_label_type, labels);
  return plb_h5_write_table(file, "labels", table);
}

gboolean plb_store_save_labels(const char *file, const GPtrArray *labels, GError **error) {
  return plb_h5_replace(file, write_labels, labels, error);
}

static gboolean fill_labels(hid_t file, gconstpointer data) {
  const Saving *saving = data;
  return plb_h5_set_integer(file, "revision", saving->revision) &&
         write_labels(file, saving->content->labels);
}

static gboolean fill_participants(hid_t file, gconstpointer data) {
  const Saving *saving = data;
  return plb_h5_set_integer(file, "revision", saving->revision) &&
         plb_h5_write_table(file, "participants", saving->content->participants);
}

static gboolean link_file(hid_t group, const char *folder, const char *name, const char *object) {
  g_autofree char *target = g_strdup_printf("%s%s.h5", folder, name);
  return H5Lcreate_external(target, object, group, name, H5P_DEFAULT, H5P_DEFAULT) >= 0;
}

static gboolean link_results(hid_t file, const char *path) {
  g_auto(PlbH5) group = plb_h5_create_group(file, "results");
  g_autoptr(GPtrArray) names = plb_store_list_results(path);
  gboolean ok = group >= 0;
  for (guint i = 0; ok && i < names->len; i++)
    ok = link_file(group, PLB_RESULTS_FOLDER "/", names->pdata[i], "/");
  return ok;
}

/* The links are for h5py and MATLAB. Plumbline itself never follows them. */
static gboolean fill_index(hid_t file, gconstpointer data) {
  const Saving *saving = data;
  const PlbContent *content = saving->content;
  g_autoptr(PlbTable) catalog = plb_records_to_table(&plb_recording_type, content->recordings);
  g_auto(PlbH5) recordings = plb_h5_create_group(file, "recordings");
  gboolean ok =
      plb_h5_set_text(file, "format", FORMAT_NAME) &&
      plb_h5_set_integer(file, "format_version", PLB_FORMAT_VERSION) &&
      plb_h5_set_integer(file, "revision", saving->revision) &&
      plb_h5_set_text(file, "written_by", "Plumbline " PLB_VERSION) &&
      plb_h5_set_text(file, "protocol", content->protocol_id) &&
      plb_h5_set_integer(file, "simulated", content->simulated) &&
      plb_h5_write_table(file, "catalog", catalog) && link_file(file, "", "labels", "/labels") &&
      link_file(file, "", "participants", "/participants") && link_results(file, content->path);
  for (guint i = 0; ok && i < content->recordings->len; i++)
    ok = link_file(recordings, "recordings/", ((PlbRecording *)content->recordings->pdata[i])->id,
                   "/");
  return ok;
}

gboolean plb_store_save(const PlbContent *content, PlbParts parts, PlbRevisions *revisions,
                        GError **error) {
  static const PlbH5FillFunc fills[PLB_N_PARTS] = {fill_labels, fill_participants, fill_index};
  gboolean is_staged = __builtin_popcount(parts) > 1;
  parts |= is_staged ? PLB_PART_INDEX : 0;
  Saving saving = {content, (gint64)revisions->next_own++};
  gboolean ok = plb_folder_settle(content->path, error);
  for (guint part = 0; ok && part < PLB_N_PARTS; part++) {
    g_autofree char *path = is_staged ? plb_folder_staged(content->path, file_names[part])
                                      : g_build_filename(content->path, file_names[part], NULL);
    ok = !(parts & 1U << part) || plb_h5_replace(path, fills[part], &saving, error);
  }
  return plb_folder_settle(content->path, ok ? error : NULL) && ok;
}

GHashTable *plb_result_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)plb_table_unref);
}

char *plb_store_result_path(const char *path, const char *name) {
  return g_strdup_printf("%s/" PLB_RESULTS_FOLDER "/%s.h5", path, name);
}

static gboolean is_result_name(const char *name) {
  return *name && *name != '.' && !strchr(name, '/');
}

GPtrArray *plb_store_list_results(const char *path) {
  g_autoptr(GPtrArray) files = plb_folder_list(path, PLB_RESULTS_FOLDER);
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < files->len; i++) {
    const char *file = files->pdata[i];
    if (g_str_has_suffix(file, ".h5") && is_result_name(file))
      g_ptr_array_add(names, g_strndup(file, strlen(file) - strlen(".h5")));
  }
  return names;
}

static gboolean fill_result(hid_t file, gconstpointer data) {
  GHashTableIter each;
  gpointer name = NULL;
  gpointer table = NULL;
  gboolean ok = TRUE;
  for (g_hash_table_iter_init(&each, (GHashTable *)data);
       ok && g_hash_table_iter_next(&each, &name, &table);)
    ok = plb_h5_write_table(file, name, table);
  return ok;
}

gboolean plb_store_save_result(const PlbContent *content, const char *name, GHashTable *tables,
                               GError **error) {
  g_return_val_if_fail(is_result_name(name), FALSE);
  g_autofree char *path = plb_store_result_path(content->path, name);
  return plb_folder_make(content->path, PLB_RESULTS_FOLDER, error) &&
         plb_h5_replace(path, fill_result, tables, error);
}

GHashTable *plb_store_load_tables(const char *file, GError **error) {
  PLB_H5_LOCKED;
  g_auto(PlbH5) opened = plb_h5_open_plain(file, error);
  if (opened < 0)
    return NULL;
  g_autoptr(GHashTable) tables = plb_result_new();
  if (plb_h5_read_tables(opened, tables))
    return g_steal_pointer(&tables);
  plb_h5_fail_damaged(error, file);
  return NULL;
}

GHashTable *plb_store_load_result(const PlbContent *content, const char *name, GError **error) {
  g_return_val_if_fail(is_result_name(name), NULL);
  g_autofree char *path = plb_store_result_path(content->path, name);
  GStatBuf status;
  return g_lstat(path, &status) != 0 && errno == ENOENT ? NULL : plb_store_load_tables(path, error);
}
