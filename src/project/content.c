#include "project/content.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "project/folder.h"

static int compare_recordings(gconstpointer a, gconstpointer b) {
  return plb_recording_compare(*(PlbRecording *const *)a, *(PlbRecording *const *)b);
}

static int compare_labels(gconstpointer a, gconstpointer b) {
  return plb_label_compare(*(PlbLabel *const *)a, *(PlbLabel *const *)b);
}

/* An edit leaves the records in order, but for the few that it has put at the end. */
static void sort_records(GPtrArray *records, GCompareFunc compare) {
  enum { FEW = 64 };
  gpointer *all = records->pdata;
  guint n_sorted = 1;
  while (n_sorted < records->len && compare(&all[n_sorted - 1], &all[n_sorted]) <= 0)
    n_sorted++;
  if (records->len > n_sorted + FEW) {
    g_ptr_array_sort(records, compare);
    return;
  }
  for (; n_sorted < records->len; n_sorted++) {
    gpointer record = all[n_sorted];
    guint low = 0;
    for (guint high = n_sorted; low < high;) {
      guint middle = low + (high - low) / 2;
      if (compare(&all[middle], &record) <= 0)
        low = middle + 1;
      else
        high = middle;
    }
    memmove(all + low + 1, all + low, (n_sorted - low) * sizeof *all);
    all[low] = record;
  }
}

/* `table` with a row for everyone who has a recording, in order; itself if it is so already. */
static PlbTable *complete_participants(const PlbTable *table, const GPtrArray *recordings) {
  g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal); /* from 1 */
  g_autoptr(GPtrArray) ids = g_ptr_array_new();
  gboolean is_complete = TRUE;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    char *id = (char *)plb_table_text(table, row, 0);
    is_complete &= row == 0 || plb_text_compare(plb_table_text(table, row - 1, 0), id) < 0;
    if (g_hash_table_insert(rows, id, GUINT_TO_POINTER(row + 1)))
      g_ptr_array_add(ids, id);
  }
  for (guint i = 0; i < recordings->len; i++) {
    char *id = (char *)((PlbRecording *)recordings->pdata[i])->participant;
    if (g_hash_table_contains(rows, id))
      continue;
    is_complete = FALSE;
    g_hash_table_insert(rows, id, NULL);
    g_ptr_array_add(ids, id);
  }
  if (is_complete)
    return plb_table_ref(table);

  plb_text_sort(ids);
  PlbTable *complete = plb_table_new_like(table);
  for (guint i = 0; i < ids->len; i++) {
    guint row = GPOINTER_TO_UINT(g_hash_table_lookup(rows, ids->pdata[i]));
    if (row)
      plb_table_copy_row(complete, table, row - 1);
    else
      plb_table_append(complete, PLB_TEXT(ids->pdata[i]));
  }
  return complete;
}

static void index_recordings(PlbContent *content) {
  content->by_id = g_hash_table_new(g_str_hash, g_str_equal);
  content->by_timeline =
      g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
  for (guint i = 0; i < content->recordings->len; i++) {
    PlbRecording *recording = content->recordings->pdata[i];
    g_hash_table_insert(content->by_id, (char *)recording->id, recording);
    GPtrArray *together = g_hash_table_lookup(content->by_timeline, recording->timeline);
    if (!together)
      g_hash_table_insert(content->by_timeline, (char *)recording->timeline,
                          together = g_ptr_array_new());
    g_ptr_array_add(together, recording);
  }
}

PlbContent *plb_content_new(PlbContent values) {
  PlbContent *content = g_atomic_rc_box_dup(sizeof values, &values);
  content->name = plb_text_has_extension(values.path, PLB_PROJECT_EXTENSION)
                      ? plb_text_file_stem(values.path)
                      : g_filename_display_basename(values.path);
  sort_records(content->recordings, compare_recordings);
  index_recordings(content);
  for (guint i = content->labels->len; i-- > 0;)
    if (!plb_content_recording(content, ((PlbLabel *)content->labels->pdata[i])->recording))
      g_ptr_array_remove_index_fast(content->labels, i);
  sort_records(content->labels, compare_labels);
  g_autoptr(PlbTable) given = values.participants
                                  ? values.participants
                                  : plb_table_new(&(PlbColumn){"participant", PLB_COLUMN_TEXT}, 1);
  content->participants = complete_participants(given, content->recordings);
  return content;
}

static void content_clear(gpointer data) {
  PlbContent *content = data;
  g_hash_table_unref(content->by_id);
  g_hash_table_unref(content->by_timeline);
  g_ptr_array_unref(content->recordings);
  g_ptr_array_unref(content->labels);
  plb_table_unref(content->participants);
  g_free(content->path);
  g_free(content->name);
  g_free(content->protocol_id);
}

PlbContent *plb_content_ref(const PlbContent *content) {
  return g_atomic_rc_box_acquire((PlbContent *)content);
}

void plb_content_unref(PlbContent *content) {
  g_atomic_rc_box_release_full(content, content_clear);
}

const PlbProtocol *plb_content_protocol(const PlbContent *content) {
  const PlbProtocol *protocol = plb_protocol_find(content->protocol_id);
  return protocol ? protocol : plb_protocol_find(PLB_PROTOCOL_DEFAULT);
}

char *plb_content_samples_folder(const PlbContent *content) {
  return g_build_filename(content->path, PLB_RECORDINGS_FOLDER, NULL);
}

const PlbRecording *plb_content_recording(const PlbContent *content, const char *id) {
  return id ? g_hash_table_lookup(content->by_id, id) : NULL;
}

const GPtrArray *plb_content_timeline(const PlbContent *content, const PlbRecording *recording) {
  return g_hash_table_lookup(content->by_timeline, recording->timeline);
}

GPtrArray *plb_content_recordings_of(const PlbContent *content, const char *participant) {
  GPtrArray *found = g_ptr_array_new();
  for (guint i = 0; i < content->recordings->len; i++)
    if (g_str_equal(((PlbRecording *)content->recordings->pdata[i])->participant, participant))
      g_ptr_array_add(found, content->recordings->pdata[i]);
  return found;
}

static guint first_label_of(const GPtrArray *labels, const char *recording_id) {
  guint low = 0;
  for (guint high = labels->len; low < high;) {
    guint middle = low + (high - low) / 2;
    if (strcmp(((PlbLabel *)labels->pdata[middle])->recording, recording_id) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static int compare_on_timeline(gconstpointer a, gconstpointer b, gpointer content) {
  const PlbLabel *first = *(PlbLabel *const *)a;
  const PlbRecording *on = plb_content_recording(content, first->recording);
  double other_s = plb_content_span(content, *(PlbLabel *const *)b, on).start_s;
  return (first->start_s > other_s) - (first->start_s < other_s);
}

GPtrArray *plb_content_labels_of(const PlbContent *content, const PlbRecording *recording) {
  GPtrArray *found = g_ptr_array_new();
  const GPtrArray *together = plb_content_timeline(content, recording);
  for (guint r = 0; r < together->len; r++) {
    const char *id = ((PlbRecording *)together->pdata[r])->id;
    for (guint i = first_label_of(content->labels, id);
         i < content->labels->len &&
         g_str_equal(((PlbLabel *)content->labels->pdata[i])->recording, id);
         i++)
      g_ptr_array_add(found, content->labels->pdata[i]);
  }
  if (together->len > 1)
    g_ptr_array_sort_with_data(found, compare_on_timeline, (gpointer)content);
  return found;
}

const PlbLabel *plb_content_label(const PlbContent *content, const char *id) {
  for (guint i = 0; id && i < content->labels->len; i++)
    if (g_str_equal(((PlbLabel *)content->labels->pdata[i])->id, id))
      return content->labels->pdata[i];
  return NULL;
}

PlbSpan plb_content_span(const PlbContent *content, const PlbLabel *label, const PlbRecording *on) {
  return plb_recording_map_span(plb_content_recording(content, label->recording), on,
                                (PlbSpan){label->start_s, label->end_s});
}

PlbSpan plb_content_extent(const PlbContent *content, const PlbRecording *recording) {
  const GPtrArray *together = plb_content_timeline(content, recording);
  PlbSpan extent = {0, 0};
  for (guint i = 0; i < together->len; i++) {
    PlbSpan span = plb_recording_map_span(
        together->pdata[i], recording, (PlbSpan){0, plb_recording_duration_s(together->pdata[i])});
    extent = (PlbSpan){MIN(extent.start_s, span.start_s), MAX(extent.end_s, span.end_s)};
  }
  return extent;
}

const PlbRecording *plb_content_find_source(const PlbContent *content, const char *file,
                                            const char *participant, GError **error) {
  g_autofree char *path = g_strdelimit(g_strdup(file), "\\", '/');
  g_autofree char *name = g_filename_display_basename(path);
  const PlbRecording *found = NULL;
  int best = 0;
  gboolean tied = FALSE;
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (!plb_text_same(recording->file, name))
      continue;
    /* The participant counts for more than the case of the name. */
    int fit = 1 + g_str_equal(recording->file, name) +
              2 * plb_text_same(recording->participant, plb_text_or_empty(participant));
    if (fit > best) {
      found = recording;
      best = fit;
      tied = FALSE;
    } else if (fit == best && found) {
      tied |= !plb_recording_shares_timeline(found, recording);
    }
  }
  if (found && !tied)
    return found;
  plb_fail(error, PLB_ERROR_INPUT,
           found ? _("several recordings come from files called “%s”; name the participant too")
                 : _("the project has no recording from “%s”"),
           name);
  return NULL;
}

const char *plb_content_spell_participant(const PlbContent *content, const char *id) {
  int row = plb_table_match_row(content->participants, 0, id);
  return row < 0 ? id : plb_table_text(content->participants, row, 0);
}

static void digest_table(GChecksum *sum, const PlbTable *table) {
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    gboolean is_text = plb_table_column(table, c)->type == PLB_COLUMN_TEXT;
    g_checksum_update(sum, (const guchar *)plb_table_column(table, c)->name, -1);
    for (guint row = 0; row < plb_table_n_rows(table); row++) {
      const char *text = is_text ? plb_table_text(table, row, (int)c) : "";
      double number = plb_table_number(table, row, (int)c);
      g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
      if (!is_text && !isnan(number))
        g_checksum_update(sum, (const guchar *)&number, sizeof number);
    }
  }
}

char *plb_content_fingerprint(const PlbContent *content) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA1);
  g_autoptr(PlbTable) recordings = plb_records_to_table(&plb_recording_type, content->recordings);
  g_autoptr(GPtrArray) decided = g_ptr_array_new();
  for (guint i = 0; i < content->labels->len; i++)
    if (!plb_label_is_suggested(content->labels->pdata[i]))
      g_ptr_array_add(decided, content->labels->pdata[i]);
  g_autoptr(PlbTable) labels = plb_records_to_table(&plb_label_type, decided);
  digest_table(sum, recordings);
  digest_table(sum, labels);
  digest_table(sum, content->participants);
  return g_strdup(g_checksum_get_string(sum));
}
