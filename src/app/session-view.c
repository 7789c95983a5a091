/* The session's visible range, cursor and selection. */
#include "app/session.h"
#include "base/number.h"

#define SHORTEST_VIEW_SAMPLES 0.5

static double shortest_view_s(PlbSession *self) {
  return self->recording ? SHORTEST_VIEW_SAMPLES / self->recording->rate_hz : 1;
}

void plb_session_set_view(PlbSession *self, PlbSpan view) {
  view.end_s = MAX(view.end_s, view.start_s + shortest_view_s(self));
  view = plb_span_fit(view, self->extent);
  if (view.start_s == self->view.start_s && view.end_s == self->view.end_s)
    return;
  self->view = view;
  plb_session_changed(self, PLB_CHANGED_VIEW);
}

void plb_session_zoom(PlbSession *self, double factor, double about_s) {
  double before_s = plb_span_length_s(self->view);
  double length_s =
      CLAMP(before_s / factor, shortest_view_s(self), plb_span_length_s(self->extent));
  double start_s = about_s - (about_s - self->view.start_s) * length_s / before_s;
  plb_session_set_view(self, (PlbSpan){start_s, start_s + length_s});
}

void plb_session_pan(PlbSession *self, double by_s) {
  plb_session_set_view(self, (PlbSpan){self->view.start_s + by_s, self->view.end_s + by_s});
}

void plb_session_reveal(PlbSession *self, PlbSpan span) {
  if (span.start_s >= self->view.start_s && span.end_s <= self->view.end_s)
    return;
  double length_s = MAX(plb_span_length_s(self->view), 1.25 * plb_span_length_s(span));
  double margin_s = 0.1 * length_s;
  double start_s =
      CLAMP(self->view.start_s, span.end_s + margin_s - length_s, span.start_s - margin_s);
  plb_session_set_view(self, (PlbSpan){start_s, start_s + length_s});
}

double plb_session_round(PlbSession *self, double time_s) {
  double rate_hz = self->recording ? self->recording->rate_hz : 1;
  return CLAMP(round(time_s * rate_hz) / rate_hz, self->extent.start_s, self->extent.end_s);
}

void plb_session_set_cursor(PlbSession *self, double time_s) {
  time_s = plb_session_round(self, time_s);
  if (time_s == self->cursor_s)
    return;
  self->cursor_s = time_s;
  plb_session_changed(self, PLB_CHANGED_CURSOR);
}

void plb_session_set_playing(PlbSession *self, gboolean is_playing) {
  self->is_playing = is_playing;
  plb_session_changed(self, PLB_CHANGED_PLAYING);
}

double plb_session_clock_origin_s(PlbSession *self) {
  double start_unix_s = self->shows_clock && self->recording ? self->recording->start_unix_s : NAN;
  /* The zone's offset is that of the time in view, which matters across a change of the clocks. */
  g_autoptr(GDateTime) seen =
      fabs(start_unix_s) < 1e11
          ? g_date_time_new_from_unix_local((gint64)(start_unix_s + self->view.start_s))
          : NULL;
  return seen
             ? fmod(start_unix_s + (double)g_date_time_get_utc_offset(seen) / G_USEC_PER_SEC, 86400)
             : NAN;
}

char *plb_session_show_time(PlbSession *self, double time_s) {
  double origin_s = plb_session_clock_origin_s(self);
  return isnan(origin_s) ? plb_number_show_time(time_s, 2)
                         : plb_number_show_clock(origin_s + time_s, 2);
}

PlbSpan plb_session_span_of(PlbSession *self, const PlbLabel *label) {
  return plb_content_span(self->content, label, self->recording);
}

gboolean plb_session_is_selected(PlbSession *self, const PlbLabel *label) {
  return g_ptr_array_find(self->selected, label, NULL);
}

void plb_session_toggle(PlbSession *self, const PlbLabel *label) {
  if (label && !g_ptr_array_remove(self->selected, (gpointer)label))
    g_ptr_array_add(self->selected, plb_record_ref(label));
  plb_session_set_span(self, PLB_NO_SPAN);
}

void plb_session_select(PlbSession *self, const PlbLabel *label) {
  g_ptr_array_set_size(self->selected, 0);
  plb_session_toggle(self, label);
}

void plb_session_go_to(PlbSession *self, const PlbLabel *label) {
  PlbSpan span = plb_session_span_of(self, label);
  plb_session_select(self, label);
  /* Rounded down, the cursor would fall just outside. */
  plb_session_set_cursor(self, span.start_s + 0.499 / self->recording->rate_hz);
  plb_session_reveal(self, span);
}

void plb_session_set_span(PlbSession *self, PlbSpan span) {
  self->span = span;
  plb_session_changed(self, PLB_CHANGED_SELECTION);
}

const PlbLabel *plb_session_label(PlbSession *self) {
  return self->selected->len ? self->selected->pdata[self->selected->len - 1] : NULL;
}

PlbSpan plb_session_focus(PlbSession *self) {
  const PlbLabel *label = plb_session_label(self);
  return plb_span_is_set(self->span) || !label ? self->span : plb_session_span_of(self, label);
}
