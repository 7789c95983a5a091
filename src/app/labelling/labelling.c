#include "app/labelling/labelling.h"

#include <glib/gi18n.h>

#include "study/detection/suggest.h"

#define SNAP_REACH_S 3.0
/* Onsets are looked for with this much signal to each side, and in no more than half an hour. */
#define ONSET_MARGIN_S 15.0
#define ONSET_SEARCH_S 1800.0

static PlbLabel revised(PlbSession *session, const PlbLabel *label) {
  PlbLabel values = *label;
  plb_label_touch(&values, session->rater);
  return values;
}

static PlbLabel moved(PlbSession *session, const PlbLabel *label, PlbSpan span) {
  PlbLabel values = revised(session, label);
  span = plb_recording_map_span(session->recording,
                                plb_content_recording(session->content, label->recording), span);
  values.start_s = span.start_s;
  values.end_s = span.end_s;
  return values;
}

static void add_move(PlbEdit *edit, PlbSession *session, const PlbLabel *label, PlbSpan span) {
  PlbSpan before = plb_session_span_of(session, label);
  PlbLabel values = moved(session, label, span);
  if ((span.start_s != before.start_s || span.end_s != before.end_s) &&
      plb_span_length_s(span) >= MIN(plb_span_length_s(before), 0.5 / session->recording->rate_hz))
    plb_edit_label(edit, label, &values);
}

void plb_labelling_add(PlbSession *session, const char *kind, PlbSpan span) {
  span = plb_span_intersect(span, session->extent);
  if (!(plb_span_length_s(span) > 0)) {
    plb_session_say(session, _("There is no room for a label here"));
    return;
  }
  PlbLabel values = {
      .recording = session->recording->id, .start_s = span.start_s, .end_s = span.end_s};
  plb_label_sign(&values, session->rater);
  plb_label_set_kind(&values, plb_content_protocol(session->content), kind);
  PlbEdit *edit = plb_edit_new();
  const PlbLabel *added = plb_edit_label(edit, NULL, &values);
  plb_session_select(session, plb_session_apply(session, edit) ? added : NULL);
}

void plb_labelling_place(PlbSession *session, const char *kind) {
  const PlbLabelKind *known = plb_kind_find(plb_content_protocol(session->content), kind);
  PlbSpan span = session->span;
  if (!plb_span_is_set(span))
    span =
        (PlbSpan){session->cursor_s,
                  plb_session_round(session, session->cursor_s + (known ? known->duration_s : 1))};
  plb_labelling_add(session, kind, span);
  plb_session_set_cursor(session, span.end_s);
  plb_session_reveal(session, span);
}

void plb_labelling_use_kind(PlbSession *session, const char *kind) {
  const PlbLabelKind *known = plb_kind_find(plb_content_protocol(session->content), kind);
  const PlbLabel *selected = plb_session_label(session);
  gboolean renames = selected && known && known->lane == plb_label_lane(selected) &&
                     !plb_span_is_set(session->span) &&
                     plb_span_holds(plb_session_span_of(session, selected), session->cursor_s);
  (renames ? plb_labelling_rename : plb_labelling_place)(session, kind);
}

const PlbLabelKind *plb_labelling_next_kind(PlbSession *session, PlbLane lane) {
  const PlbProtocol *protocol = plb_content_protocol(session->content);
  if (lane == PLB_LANE_TASK) {
    g_autofree guint *progress = plb_protocol_progress(session->content, session->recording,
                                                       plb_session_only_rater(session));
    int next = plb_protocol_next_task(protocol, progress, FALSE);
    return next < 0 ? NULL : protocol->kinds->pdata[next];
  }
  for (guint i = 0; i < protocol->kinds->len; i++)
    if (((PlbLabelKind *)protocol->kinds->pdata[i])->lane == lane)
      return protocol->kinds->pdata[i];
  return NULL;
}

void plb_labelling_move(PlbSession *session, const PlbLabel *label, PlbSpan span) {
  session->span = PLB_NO_SPAN;
  PlbEdit *edit = plb_edit_new();
  add_move(edit, session, label, span);
  /* The timeline still shows the label where it was dragged to. */
  if (!plb_session_apply(session, edit))
    plb_session_changed(session, PLB_CHANGED_SELECTION);
}

void plb_labelling_set_note(PlbSession *session, const PlbLabel *label, const char *note) {
  if (g_str_equal(note, label->note))
    return;
  PlbLabel values = revised(session, label);
  values.note = note;
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, label, &values);
  plb_session_apply(session, edit);
}

void plb_labelling_rename(PlbSession *session, const char *kind) {
  const PlbProtocol *protocol = plb_content_protocol(session->content);
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    const PlbLabel *label = session->selected->pdata[i];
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

void plb_labelling_nudge(PlbSession *session, double start_by_s, double end_by_s) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    PlbSpan span = plb_session_span_of(session, session->selected->pdata[i]);
    span.start_s =
        start_by_s ? plb_session_round(session, span.start_s + start_by_s) : span.start_s;
    span.end_s = end_by_s ? plb_session_round(session, span.end_s + end_by_s) : span.end_s;
    add_move(edit, session, session->selected->pdata[i], span);
  }
  plb_session_apply(session, edit);
}

GArray *plb_labelling_snap_times(PlbSession *session, PlbSpan span) {
  GArray *times_s = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < session->labels->len; i++) {
    PlbSpan edges = plb_session_span_of(session, session->labels->pdata[i]);
    if (!plb_session_is_selected(session, session->labels->pdata[i]))
      g_array_append_vals(times_s, (double[]){edges.start_s, edges.end_s}, 2);
  }
  PlbSpan around = {span.start_s - ONSET_MARGIN_S, span.end_s + ONSET_MARGIN_S};
  g_autoptr(GArray) quiet =
      plb_span_length_s(span) <= ONSET_SEARCH_S
          ? plb_suggest_find(session->content, session->recording, around, 0, NULL, NULL)
          : NULL;
  for (guint i = 0; quiet && i < quiet->len; i++) {
    PlbSpan stretch = g_array_index(quiet, PlbSpan, i);
    g_array_append_vals(times_s,
                        (double[]){plb_session_round(session, stretch.start_s),
                                   plb_session_round(session, stretch.end_s)},
                        2);
  }
  return times_s;
}

double plb_snap(const GArray *times_s, double time_s, double reach_s) {
  double snapped_s = time_s;
  for (guint i = 0; i < times_s->len; i++) {
    double candidate_s = g_array_index(times_s, double, i);
    snapped_s = fabs(candidate_s - time_s) <= reach_s ? candidate_s : snapped_s;
    reach_s = MIN(reach_s, fabs(candidate_s - time_s));
  }
  return snapped_s;
}

void plb_labelling_snap(PlbSession *session) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    PlbSpan span = plb_session_span_of(session, session->selected->pdata[i]);
    g_autoptr(GArray) times_s = plb_labelling_snap_times(session, span);
    double reach_s = MIN(SNAP_REACH_S, plb_span_length_s(span) / 2);
    add_move(edit, session, session->selected->pdata[i],
             (PlbSpan){plb_snap(times_s, span.start_s, reach_s),
                       plb_snap(times_s, span.end_s, reach_s)});
  }
  if (plb_edit_is_empty(edit))
    plb_session_say(session, _("There is nothing nearby to snap to"));
  plb_session_apply(session, edit);
}

void plb_labelling_split(PlbSession *session) {
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < session->selected->len; i++) {
    const PlbLabel *label = session->selected->pdata[i];
    PlbSpan span = plb_session_span_of(session, label);
    if (session->cursor_s <= span.start_s + 1e-6 || session->cursor_s >= span.end_s - 1e-6)
      continue;
    PlbLabel first = moved(session, label, (PlbSpan){span.start_s, session->cursor_s});
    PlbLabel second = moved(session, label, (PlbSpan){session->cursor_s, span.end_s});
    /* The selection follows the id, and so stays under the cursor. */
    first.id = NULL;
    second.repeat = 0;
    plb_edit_label(edit, NULL, &first);
    plb_edit_label(edit, label, &second);
  }
  if (plb_edit_is_empty(edit))
    plb_session_say(session, _("Put the cursor inside the label to split it"));
  plb_session_apply(session, edit);
}

void plb_labelling_merge(PlbSession *session) {
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  for (guint i = 0; i < session->labels->len && session->selected->len > 0; i++) {
    const PlbLabel *label = session->labels->pdata[i];
    gboolean is_next = session->selected->len == 1 && parts->len == 1;
    if (plb_label_lane(label) == plb_label_lane(plb_session_label(session)) &&
        (is_next || plb_session_is_selected(session, label)))
      g_ptr_array_add(parts, (gpointer)label);
  }
  if (parts->len < 2) {
    plb_session_say(session, _("There is no second label to merge with"));
    return;
  }
  PlbEdit *edit = plb_edit_new();
  PlbSpan whole = plb_session_span_of(session, parts->pdata[0]);
  g_autoptr(GString) notes = g_string_new(NULL);
  for (guint i = 0; i < parts->len; i++) {
    const PlbLabel *part = parts->pdata[i];
    whole.end_s = fmax(whole.end_s, plb_session_span_of(session, part).end_s);
    if (*part->note && !strstr(notes->str, part->note))
      g_string_append_printf(notes, "%s%s", notes->len ? "; " : "", part->note);
    plb_edit_label(edit, part, NULL);
  }
  PlbLabel merged = moved(session, parts->pdata[0], whole);
  merged.note = notes->str;
  plb_edit_label(edit, NULL, &merged);
  plb_session_apply(session, edit);
}
