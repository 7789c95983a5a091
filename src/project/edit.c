#include "project/edit.h"

PlbEdit *plb_edit_new(void) {
  PlbEdit *edit = g_new0(PlbEdit, 1);
  for (int side = 0; side < 2; side++) {
    edit->recordings[side] = plb_records_new();
    edit->labels[side] = plb_records_new();
  }
  return edit;
}

void plb_edit_free(PlbEdit *edit) {
  for (int side = 0; side < 2; side++) {
    g_ptr_array_unref(edit->recordings[side]);
    g_ptr_array_unref(edit->labels[side]);
    g_clear_pointer(&edit->participants[side], plb_table_unref);
    g_free(edit->protocol_id[side]);
  }
  g_free(edit);
}

gboolean plb_edit_is_empty(const PlbEdit *edit) {
  return !edit->participants[PLB_EDIT_ADDED] && !edit->protocol_id[PLB_EDIT_ADDED] &&
         edit->recordings[0]->len + edit->recordings[1]->len == 0 &&
         edit->labels[0]->len + edit->labels[1]->len == 0;
}

static gpointer note(GPtrArray *sides[2], gconstpointer before, gpointer after) {
  if (before)
    g_ptr_array_add(sides[PLB_EDIT_REMOVED], plb_record_ref(before));
  if (after)
    g_ptr_array_add(sides[PLB_EDIT_ADDED], after);
  return after;
}

const PlbLabel *plb_edit_label(PlbEdit *edit, const PlbLabel *before, const PlbLabel *after) {
  return note(edit->labels, before, after ? plb_label_new(after) : NULL);
}

const PlbRecording *plb_edit_recording(PlbEdit *edit, const PlbRecording *before,
                                       const PlbRecording *after) {
  return note(edit->recordings, before, after ? plb_recording_new(after) : NULL);
}

void plb_edit_set_participants(PlbEdit *edit, const PlbTable *participants) {
  g_clear_pointer(&edit->participants[PLB_EDIT_ADDED], plb_table_unref);
  edit->participants[PLB_EDIT_ADDED] = plb_table_ref(participants);
}

void plb_edit_set_protocol(PlbEdit *edit, const char *protocol_id) {
  g_free(edit->protocol_id[PLB_EDIT_ADDED]);
  edit->protocol_id[PLB_EDIT_ADDED] = g_strdup(protocol_id);
}

/* Records are never changed, so their addresses identify them. */
static GPtrArray *exchange(const GPtrArray *records, const GPtrArray *out, const GPtrArray *in) {
  g_autoptr(GHashTable) gone = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < out->len; i++)
    g_hash_table_add(gone, out->pdata[i]);
  GPtrArray *result = plb_records_new();
  for (guint i = 0; i < records->len; i++)
    if (!g_hash_table_contains(gone, records->pdata[i]))
      g_ptr_array_add(result, plb_record_ref(records->pdata[i]));
  g_ptr_array_extend_and_steal(result, plb_records_copy(in));
  return result;
}

static PlbContent *move_to(const PlbEdit *edit, const PlbContent *content, PlbEditSide in) {
  PlbEditSide out = in == PLB_EDIT_ADDED ? PLB_EDIT_REMOVED : PLB_EDIT_ADDED;
  return plb_content_new((PlbContent){
      .path = g_strdup(content->path),
      .protocol_id = g_strdup(edit->protocol_id[in] ? edit->protocol_id[in] : content->protocol_id),
      .simulated = content->simulated,
      .recordings = exchange(content->recordings, edit->recordings[out], edit->recordings[in]),
      .labels = exchange(content->labels, edit->labels[out], edit->labels[in]),
      .participants =
          plb_table_ref(edit->participants[in] ? edit->participants[in] : content->participants)});
}

PlbContent *plb_edit_apply(PlbEdit *edit, const PlbContent *content) {
  if (!edit->participants[PLB_EDIT_REMOVED]) {
    edit->participants[PLB_EDIT_REMOVED] = plb_table_ref(content->participants);
    edit->protocol_id[PLB_EDIT_REMOVED] = g_strdup(content->protocol_id);
  }
  return move_to(edit, content, PLB_EDIT_ADDED);
}

PlbContent *plb_edit_revert(const PlbEdit *edit, const PlbContent *content) {
  return move_to(edit, content, PLB_EDIT_REMOVED);
}
