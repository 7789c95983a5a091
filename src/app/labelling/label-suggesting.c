/* The Label page's commands that run a detector. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/labelling/detector-window.h"
#include "app/labelling/label-search.h"
#include "app/labelling/labelling.h"
#include "app/widgets.h"
#include "base/error.h"
#include "study/detection/events.h"
#include "study/detection/suggest.h"

static gboolean find_trials(gpointer data, PlbJob *job, GError **error) {
  PlbLabelSearch *search = data;
  search->found =
      plb_suggest_find(search->content, search->recording, (PlbSpan){-INFINITY, INFINITY},
                       plb_suggest_shortest_s(plb_content_protocol(search->content)), job, error);
  return search->found != NULL;
}

static void on_trials_found(PlbLabelPage *self, const PlbLabelSearch *search) {
  PlbSession *session = self->session;
  PlbEdit *edit = plb_edit_new();
  plb_suggest_add(edit, session->content, session->recording, search->found, session->rater,
                  session->is_blind);
  if (plb_session_apply(session, edit) && plb_labelling_count_suggestions(session) == 0)
    plb_session_say(session, "%s",
                    search->found->len ? _("There is nothing new to suggest")
                                       : _("No quiet standing was found"));
  plb_labelling_review_from(session, -INFINITY);
}

static gboolean find_transfers(gpointer data, PlbJob *job, GError **error) {
  PlbLabelSearch *search = data;
  const PlbContent *content = search->content;
  g_autoptr(PlbDetectorPresets) presets =
      plb_detector_presets_choose(content, (PlbPresetChoice){0}, error);
  if (!presets)
    return FALSE;
  const PlbRecording *best =
      search->recording ? plb_events_best_sensor(content, presets, search->recording) : NULL;
  if (search->recording && !best)
    return plb_fail(error, PLB_ERROR_DATA,
                    _("Rises are found at the ear, the chest or the lower back, or in a plate’s "
                      "vertical force"));
  g_autoptr(GPtrArray) recordings =
      best ? g_ptr_array_new()
           : plb_events_recordings(content, presets, NULL, TRUE, search->warnings);
  if (best)
    g_ptr_array_add(recordings, (gpointer)best);
  PlbEventSearch wanted = {presets, plb_detector_transfers.kinds, PLB_CONFIDENT};
  search->found = plb_events_in_recordings(content, recordings, &wanted, job, error);
  return search->found != NULL;
}

static void report(PlbLabelPage *self, const PlbLabelSearch *search, guint n_open) {
  if (!search->recording) {
    g_autofree char *body = g_strdup_printf(
        ngettext("%u suggestion awaits review.", "%u suggestions await review.", n_open), n_open);
    if (search->warnings->len > 0)
      plb_tell(GTK_WIDGET(self), _("The Search Is Done"), body, search->warnings);
    else
      plb_session_say(self->session, "%s", body);
  } else if (search->warnings->len > 0) {
    plb_session_say(self->session, "%s", (char *)search->warnings->pdata[0]);
  } else if (n_open == 0) {
    plb_session_say(self->session, _("There is nothing new to suggest"));
  }
}

static void on_transfers_found(PlbLabelPage *self, const PlbLabelSearch *search) {
  PlbSession *session = self->session;
  PlbEdit *edit = plb_edit_new();
  guint n_open = 0;
  for (guint i = 0; i < search->found->len; i++) {
    const PlbFinding *finding = &g_array_index(search->found, PlbFinding, i);
    if (finding->events)
      plb_events_warn(search->warnings, finding->recording->file, finding->events, finding->remark);
    else
      plb_warn(search->warnings, "%s", finding->remark);
    n_open += plb_events_suggest(edit, session->content, finding, plb_detector_transfers.kinds,
                                 session->rater, session->is_blind);
  }
  if (plb_session_apply(session, edit))
    report(self, search, n_open);
  plb_labelling_review_from(session, -INFINITY);
}

static void search_transfers(PlbLabelPage *self, gboolean everywhere) {
  plb_label_search_start(self, everywhere, _("Looking for rises…"), find_transfers,
                         on_transfers_found);
}

static gboolean lacks_position(const PlbRecording *recording) {
  return plb_recording_kind(recording) == PLB_SENSOR_IMU && !*recording->position &&
         !plb_position_of(recording);
}

static guint count_unplaced(const GPtrArray *recordings) {
  guint count = 0;
  for (guint i = 0; i < recordings->len; i++)
    count += lacks_position(recordings->pdata[i]);
  return count;
}

/* The box has a drop-down of positions, and then a check button for "all recordings". */
static void on_position_given(gpointer data, GtkWidget *box) {
  PlbSession *session = SESSION;
  if (!session->recording)
    return;
  PlbPosition position =
      PLB_POSITION_EAR + gtk_drop_down_get_selected(GTK_DROP_DOWN(gtk_widget_get_first_child(box)));
  const GPtrArray *recordings =
      gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_last_child(box)))
          ? session->content->recordings
          : session->together;
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < recordings->len; i++) {
    PlbRecording values = *(PlbRecording *)recordings->pdata[i];
    values.position = plb_position_name(position);
    if (lacks_position(recordings->pdata[i]))
      plb_edit_recording(edit, recordings->pdata[i], &values);
  }
  if (plb_session_apply(session, edit))
    search_transfers(data, g_object_get_data(G_OBJECT(box), "everywhere") != NULL);
}

static void ask_position(PlbLabelPage *self, gboolean everywhere) {
  const char *titles[PLB_N_POSITIONS] = {NULL};
  for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++)
    titles[position - PLB_POSITION_EAR] = plb_position_title(position);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
  GtkWidget *choice = gtk_drop_down_new_from_strings(titles);
  plb_widget_set_name(choice, _("Position"));
  gtk_box_append(GTK_BOX(box), choice);
  guint n_unplaced = count_unplaced(self->session->content->recordings);
  g_autofree char *all =
      g_strdup_printf(ngettext("For _all %u recording without a position",
                               "For _all %u recordings without a position", n_unplaced),
                      n_unplaced);
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_CHECK_BUTTON, "label", all, "use-underline", TRUE, "active",
                              TRUE, "visible",
                              !everywhere && n_unplaced > count_unplaced(self->session->together),
                              NULL));
  g_object_set_data(G_OBJECT(box), "everywhere", everywhere ? box : NULL);
  plb_ask(GTK_WIDGET(self), _("Where Was the Sensor Worn?"),
          _("A rise looks different in each place. The answer is kept with the recordings."),
          _("_Find Rises"), box, on_position_given);
}

static void suggest_transfers(PlbLabelPage *self, gboolean everywhere) {
  PlbSession *session = self->session;
  gboolean is_unplaced =
      count_unplaced(everywhere ? session->content->recordings : session->together) > 0;
  for (guint i = 0; i < session->together->len && !everywhere; i++)
    is_unplaced &= !plb_position_of(session->together->pdata[i]);
  (is_unplaced ? ask_position : search_transfers)(self, everywhere);
}

PLB_LABEL_ACTION(find_in) {
  suggest_transfers(data, g_variant_get_boolean(value));
}

PLB_LABEL_ACTION(find_standing) {
  plb_label_search_start(data, FALSE, _("Looking for quiet standing…"), find_trials,
                         on_trials_found);
}

/* A protocol without a standing task has only transfers to suggest. */
PLB_LABEL_ACTION(suggest) {
  const GPtrArray *kinds = plb_content_protocol(SESSION->content)->kinds;
  gboolean has_stance = FALSE;
  for (guint i = 0; i < kinds->len; i++)
    has_stance |= ((PlbLabelKind *)kinds->pdata[i])->is_standing;
  if (has_stance)
    find_standing(action, value, data);
  else
    suggest_transfers(data, FALSE);
}

PLB_LABEL_ACTION(set_doubt_first) {
  plb_labelling_set_doubt_first(SESSION, g_variant_get_boolean(value));
}

PLB_LABEL_ACTION(show_detector) {
  PlbLabelPage *self = data;
  if (self->detector_window)
    gtk_window_present(self->detector_window);
  else
    g_set_weak_pointer(&self->detector_window, plb_detector_window_show(data, self->session));
}

void plb_label_page_add_suggesting(PlbLabelPage *self) {
  static const GActionEntry entries[] = {{"suggest", suggest},
                                         {"find-standing", find_standing},
                                         {"find-transfers", find_in, "b"},
                                         {"doubt-first", NULL, NULL, "false", set_doubt_first},
                                         {"detector", show_detector}};
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
