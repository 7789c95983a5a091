/* The Label page's command that scores the chair tests into the participants' table. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/labelling/label-search.h"
#include "app/roster-window.h"
#include "project/participants.h"
#include "study/detection/chair-tests.h"

static gboolean score_tests(gpointer data, PlbJob *job, GError **error) {
  PlbLabelSearch *search = data;
  g_autoptr(PlbTable) tests =
      plb_chair_tests_measure(search->content, NULL, job, search->warnings, error);
  search->scores = tests ? plb_clinical_scores(search->content, tests, search->warnings) : NULL;
  return tests != NULL;
}

static void on_scored(PlbLabelPage *self, const PlbLabelSearch *search) {
  PlbSession *session = self->session;
  if (plb_table_n_columns(search->scores) == 1) {
    plb_tell(GTK_WIDGET(self), _("Nothing to Score"),
             _("Label a timed test of the protocols 5×STS, TUG, SPPB or the 30 s chair stand, or "
               "enter Fried’s items in the participants’ table."),
             search->warnings);
    return;
  }
  g_autoptr(PlbTable) merged =
      plb_participants_merge(session->content->participants, search->scores);
  PlbEdit *edit = plb_edit_new();
  plb_edit_set_participants(edit, merged);
  if (!plb_session_apply(session, edit))
    return;
  if (search->warnings->len > 0)
    plb_tell(GTK_WIDGET(self), _("Some Scores Are Missing"),
             _("The others are in the participants’ table."), search->warnings);
  else
    plb_roster_window_show(GTK_WIDGET(self), session, "participants");
}

PLB_LABEL_ACTION(score) {
  plb_label_search_start(data, TRUE, _("Scoring the tests…"), score_tests, on_scored);
}

void plb_label_page_add_scoring(PlbLabelPage *self) {
  static const GActionEntry entries[] = {{"score-tests", score}};
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
