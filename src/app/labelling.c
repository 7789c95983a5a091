#include "app/labelling.h"

#include <glib/gi18n.h>

/* A copy of `label`, signed by whoever is changing it now. */
static PlbLabel revised(PlbSession *session, const PlbLabel *label) {
  PlbLabel values = *label;
  values.rater = session->rater;
  values.made_unix_s = (double)g_get_real_time() / G_USEC_PER_SEC;
  return values;
}

void plb_labelling_add(PlbSession *session, const char *kind, PlbSpan span) {
  span = plb_span_intersect(span, session->extent);
  if (!(plb_span_length_s(span) > 0)) {
    plb_session_say(session, _("There is no room for a label here"));
    return;
  }
  PlbLabel values = revised(session, &(PlbLabel){.recording = session->recording->id,
                                                 .start_s = span.start_s,
                                                 .end_s = span.end_s});
  plb_label_set_kind(&values, plb_content_protocol(session->content), kind);
  PlbEdit *edit = plb_edit_new();
  const PlbLabel *added = plb_edit_label(edit, NULL, &values);
  plb_session_select(session, plb_session_apply(session, edit) ? added : NULL);
}

void plb_labelling_use_kind(PlbSession *session, const char *kind) {
  const PlbLabelKind *known = plb_kind_find(plb_content_protocol(session->content), kind);
  const PlbLabel *selected = plb_session_label(session);
  if (plb_span_is_set(session->span)) {
    plb_labelling_add(session, kind, session->span);
  } else if (selected && known && plb_label_lane(selected) == known->lane &&
             plb_span_holds(plb_session_span_of(session, selected), session->cursor_s)) {
    plb_labelling_rename(session, kind);
  } else if (known) {
    PlbSpan span = {session->cursor_s,
                    plb_session_round(session, session->cursor_s + known->duration_s)};
    plb_labelling_add(session, kind, span);
    plb_session_set_cursor(session, span.end_s);
    plb_session_reveal(session, span);
  }
}

const PlbLabelKind *plb_labelling_next_kind(PlbSession *session, PlbLane lane) {
  const PlbProtocol *protocol = plb_content_protocol(session->content);
  g_autoptr(GPtrArray) recordings =
      plb_content_recordings_of(session->content, session->recording->participant);
  /* The task that this sensor has recorded least often in the visit, so that repeats go round. */
  g_autofree guint *counts = g_new0(guint, protocol->kinds->len);
  for (guint r = 0; r < recordings->len && lane == PLB_LANE_TASK; r++) {
    const PlbRecording *recording = recordings->pdata[r];
    if (!g_str_equal(recording->visit, session->recording->visit) ||
        !g_str_equal(recording->kind, session->recording->kind))
      continue;
    g_autoptr(GPtrArray) labels = plb_content_labels_of(session->content, recording);
    for (guint i = 0, index = 0; i < labels->len; i++)
      if (g_ptr_array_find(protocol->kinds,
                           plb_protocol_kind(protocol, ((PlbLabel *)labels->pdata[i])->kind),
                           &index))
        counts[index]++;
  }
  const PlbLabelKind *next = NULL;
  guint least = G_MAXUINT;
  for (guint i = 0; i < protocol->kinds->len; i++) {
    if (((PlbLabelKind *)protocol->kinds->pdata[i])->lane == lane && counts[i] < least) {
      next = protocol->kinds->pdata[i];
      least = counts[i];
    }
  }
  return next;
}

void plb_labelling_move(PlbSession *session, const PlbLabel *label, PlbSpan span) {
  PlbSpan before = plb_session_span_of(session, label);
  session->span = PLB_NO_SPAN;
  PlbEdit *edit = plb_edit_new();
  if (span.start_s != before.start_s || span.end_s != before.end_s) {
    const PlbRecording *own = plb_content_recording(session->content, label->recording);
    PlbLabel values = revised(session, label);
    values.start_s = plb_recording_map_time(session->recording, own, span.start_s);
    values.end_s = plb_recording_map_time(session->recording, own, span.end_s);
    plb_edit_label(edit, label, &values);
  }
  plb_session_apply(session, edit);
}

void plb_labelling_rename(PlbSession *session, const char *kind) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    const PlbLabel *label = session->selected->pdata[i];
    const PlbProtocol *protocol = plb_content_protocol(session->content);
    PlbLabel values = revised(session, label);
    plb_label_set_kind(&values, protocol, kind);
    /* A name of the user's own stays in its lane. */
    values.lane = plb_kind_find(protocol, kind) ? values.lane : label->lane;
    values.aborted &= plb_label_lane(&values) == PLB_LANE_TASK;
    values.repeat = 0;
    if (!g_str_equal(values.kind, label->kind))
      plb_edit_label(edit, label, &values);
  }
  plb_session_apply(session, edit);
}

void plb_labelling_set_aborted(PlbSession *session, gboolean aborted) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    const PlbLabel *label = session->selected->pdata[i];
    PlbLabel values = revised(session, label);
    values.aborted = aborted;
    if (plb_label_lane(label) == PLB_LANE_TASK && label->aborted != aborted)
      plb_edit_label(edit, label, &values);
  }
  plb_session_apply(session, edit);
}

void plb_labelling_delete(PlbSession *session) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++)
    plb_edit_label(edit, session->selected->pdata[i], NULL);
  plb_session_apply(session, edit);
}
