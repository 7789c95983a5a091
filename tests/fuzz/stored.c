/* The linker sends the library's calls here; see meson.build. */
#include "fuzz/stored.h"

#include <string.h>

#include "formats/h5.h"
#include "fuzz/changes.h"
#include "project/store.h"

// NOLINTBEGIN(*-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
PlbTable *__real_plb_h5_read_table(hid_t parent, const char *name);
PlbTable *__wrap_plb_h5_read_table(hid_t parent, const char *name);
GHashTable *__real_plb_store_load_result(const PlbContent *content, const char *name,
                                         GError **error);
GHashTable *__wrap_plb_store_load_result(const PlbContent *content, const char *name,
                                         GError **error);

static struct {
  const char *name;
  const guint8 *bytes;
  gsize size;
} change;

/* A name → its set of tables, as first read. */
static GHashTable *originals(void) {
  static GHashTable *all;
  return all = all ? all : g_hash_table_new(g_str_hash, g_str_equal);
}

/* A file keeps only a column's texts, or only its numbers. */
static PlbTable *as_stored(const PlbTable *table) {
  PlbTable *stored = plb_table_new_like(table);
  for (guint row = 0; plb_table_n_columns(table) > 0 && row < plb_table_n_rows(table); row++) {
    plb_table_add_row(stored, NULL, 0);
    for (int c = 0; c < (int)plb_table_n_columns(table); c++)
      plb_table_set(stored, row, c,
                    plb_table_column(table, c)->type == PLB_COLUMN_TEXT
                        ? PLB_TEXT(plb_table_text(table, row, c))
                        : PLB_NUMBER(plb_table_number(table, row, c)));
  }
  return stored;
}

static GHashTable *serve(const char *name) {
  GHashTable *original = g_hash_table_lookup(originals(), name);
  g_autoptr(GList) keys = g_list_sort(g_hash_table_get_keys(original), (GCompareFunc)strcmp);
  g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)plb_table_unref);
  for (const GList *key = keys; key; key = key->next)
    g_ptr_array_add(tables, plb_table_ref(g_hash_table_lookup(original, key->data)));
  if (g_strcmp0(name, change.name) == 0)
    fuzz_change_tables(tables, change.bytes, change.size);
  GHashTable *served = plb_result_new();
  guint i = 0;
  for (const GList *key = keys; key; key = key->next)
    g_hash_table_insert(served, g_strdup(key->data), as_stored(tables->pdata[i++]));
  return served;
}

PlbTable *__wrap_plb_h5_read_table(hid_t parent, const char *name) {
  if (!g_hash_table_contains(originals(), name)) {
    GHashTable *one = plb_result_new();
    g_hash_table_insert(one, g_strdup(name), __real_plb_h5_read_table(parent, name));
    g_hash_table_insert(originals(), g_strdup(name), one);
  }
  g_autoptr(GHashTable) served = serve(name);
  return plb_table_ref(g_hash_table_lookup(served, name));
}

GHashTable *__wrap_plb_store_load_result(const PlbContent *content, const char *name,
                                         GError **error) {
  if (!g_hash_table_contains(originals(), name)) {
    GHashTable *tables = __real_plb_store_load_result(content, name, error);
    if (!tables)
      return NULL;
    g_hash_table_insert(originals(), g_strdup(name), tables);
  }
  return serve(name);
}
// NOLINTEND(*-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

void fuzz_stored_change(const char *name, const guint8 *bytes, gsize size) {
  change.name = name;
  change.bytes = bytes;
  change.size = size;
}

void fuzz_stored_restore(void) {
  change.name = NULL;
}
