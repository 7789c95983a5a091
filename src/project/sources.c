#include "project/sources.h"

#include <string.h>

#include "base/text.h"

PlbTable *plb_sources_none(void) {
  return plb_table_new(
      (PlbColumn[]){{"participant", PLB_COLUMN_TEXT}, {"recording", PLB_COLUMN_TEXT}}, 2);
}

/* "P1" does not stand in "P12". */
static gboolean stands_in(const char *text, const char *words_key) {
  g_autofree char *key = plb_text_key(text);
  for (const char *p = words_key; *key && (p = strstr(p, key)); p++)
    if ((p == words_key || !g_ascii_isalnum(p[-1])) && !g_ascii_isalnum(p[strlen(key)]))
      return TRUE;
  return FALSE;
}

/* An answer that one of `people` gave too says nothing of anyone else. */
static void add_quoted(GHashTable *quoted, GHashTable *people, const PlbTable *table, int column,
                       const char *words_key) {
  g_autoptr(GHashTable) shared = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (g_hash_table_contains(people, plb_table_text(table, row, 0)))
      g_hash_table_add(shared, (char *)plb_table_text(table, row, column));
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    const char *text = plb_table_text(table, row, column);
    if (!g_hash_table_contains(shared, text) && stands_in(text, words_key))
      g_hash_table_add(quoted, (char *)plb_table_text(table, row, 0));
  }
}

static GHashTable *find_quoted(const PlbContent *content, GHashTable *people, const char *words) {
  GHashTable *quoted = g_hash_table_new(g_str_hash, g_str_equal);
  g_autofree char *key = plb_text_key(words);
  for (int c = 0; c < (int)plb_table_n_columns(content->participants); c++)
    if (plb_table_column(content->participants, c)->type == PLB_COLUMN_TEXT)
      add_quoted(quoted, people, content->participants, c, key);
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (!g_hash_table_contains(people, recording->participant) &&
        (stands_in(recording->id, key) || stands_in(recording->file, key)))
      g_hash_table_add(quoted, (char *)recording->participant);
  }
  return quoted;
}

PlbTable *plb_sources_new(const PlbContent *content, const GPtrArray *people, const char *words) {
  g_autoptr(GHashTable) given = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < people->len; i++)
    g_hash_table_add(given, people->pdata[i]);
  g_autoptr(GHashTable) quoted = find_quoted(content, given, plb_text_or_empty(words));
  PlbTable *sources = plb_sources_none();
  /* Both are in the order of the participants. */
  for (guint row = 0, next = 0; row < plb_table_n_rows(content->participants); row++) {
    const char *person = plb_table_text(content->participants, row, 0);
    gboolean is_source =
        g_hash_table_contains(given, person) || g_hash_table_contains(quoted, person);
    guint first = next;
    for (; next < content->recordings->len; next++) {
      const PlbRecording *recording = content->recordings->pdata[next];
      if (!g_str_equal(recording->participant, person))
        break;
      if (is_source)
        plb_table_append(sources, PLB_TEXT(person), PLB_TEXT(recording->id));
    }
    if (is_source && next == first)
      plb_table_append(sources, PLB_TEXT(person));
  }
  return sources;
}

gboolean plb_sources_remain(const PlbTable *sources, const PlbContent *content) {
  int person = plb_table_find(sources, "participant");
  int recording = plb_table_find(sources, "recording");
  for (guint row = 0; row < plb_table_n_rows(sources); row++) {
    const char *id = plb_table_text(sources, row, recording);
    if (*id && !plb_content_recording(content, id))
      return FALSE;
  }
  g_autoptr(GPtrArray) people = plb_table_distinct(sources, person);
  for (guint i = 0; i < people->len; i++)
    if (plb_table_find_row(content->participants, 0, people->pdata[i]) < 0)
      return FALSE;
  return person >= 0 && recording >= 0;
}
