/* The Label page's command that suggests the activity in view. A week has some 70,000 steps, and
 * nobody reviews those at once. */
#include <glib/gi18n.h>

#include "app/labelling/label-search.h"
#include "app/labelling/labelling.h"
#include "base/error.h"
#include "detect/daily/activity.h"
#include "study/detection/events.h"

/* A posture is judged by what surrounds it, and time off the body by a whole hour. */
#define CONTEXT_S 7200.0
#define MAX_VIEW_WITH_STEPS_S 900.0

static gboolean find(gpointer data, PlbJob *job, GError **error) {
  PlbLabelSearch *search = data;
  g_autoptr(PlbDetectorPresets) presets =
      plb_detector_presets_choose(search->content, (PlbPresetChoice){0}, error);
  if (!presets)
    return FALSE;
  const PlbRecording *best = plb_events_best_sensor(search->content, presets, search->recording);
  if (!best || plb_recording_kind(best) != PLB_SENSOR_IMU)
    return plb_fail(error, PLB_ERROR_DATA,
                    _("Daily life needs recordings of a worn sensor whose position is given: the "
                      "lower back, the chest or the ear."));
  PlbSpan view = plb_recording_map_span(search->recording, best, search->view);
  PlbFinding finding = plb_events_in_recording(
      search->content, best, (PlbSpan){view.start_s - CONTEXT_S, view.end_s + CONTEXT_S},
      &(PlbEventSearch){presets, NULL, PLB_CONFIDENT}, job);
  search->found = g_array_new(FALSE, FALSE, sizeof finding);
  g_array_set_clear_func(search->found, (GDestroyNotify)plb_finding_clear);
  g_array_append_val(search->found, finding);
  GArray *events = finding.events;
  if (!plb_job_check(job, error))
    return FALSE;
  if (!events)
    return plb_fail(error, PLB_ERROR_STORE, "%s", finding.remark);
  guint n_kept = 0;
  for (guint i = 0; i < events->len; i++) {
    PlbDetected event = g_array_index(events, PlbDetected, i);
    if (plb_span_length_s(plb_span_intersect(event.span, view)) >= 0 &&
        (plb_span_length_s(view) <= MAX_VIEW_WITH_STEPS_S ||
         !g_str_equal(event.kind, PLB_KIND_STEP)))
      g_array_index(events, PlbDetected, n_kept++) = event;
  }
  g_array_set_size(events, n_kept);
  return TRUE;
}

static void on_found(PlbLabelPage *self, const PlbLabelSearch *search) {
  PlbSession *session = self->session;
  const PlbFinding *finding = &g_array_index(search->found, PlbFinding, 0);
  PlbEdit *edit = plb_edit_new();
  guint n_open =
      plb_events_suggest(edit, session->content, finding, NULL, session->rater, session->is_blind);
  if (plb_session_apply(session, edit) && n_open == 0)
    plb_session_say(session, "%s",
                    finding->remark ? finding->remark : _("There is nothing new to suggest"));
  plb_labelling_review_from(session, search->view.start_s);
}

PLB_LABEL_ACTION(find_activity) {
  plb_label_search_start(data, FALSE, _("Looking for walking and postures…"), find, on_found);
}

void plb_label_page_add_activity(PlbLabelPage *self) {
  static const GActionEntry entries[] = {{"find-activity", find_activity}};
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
