/* Keeping the session's warnings up to date, in the background. */
#include "app/session.h"
#include "study/quality.h"

typedef struct {
  PlbContent *content, *earlier;
  PlbTable *warnings, *earlier_warnings;
} Check;

static void check_free(gpointer data) {
  Check *check = data;
  g_clear_pointer(&check->content, plb_content_unref);
  g_clear_pointer(&check->earlier, plb_content_unref);
  g_clear_pointer(&check->warnings, plb_table_unref);
  g_clear_pointer(&check->earlier_warnings, plb_table_unref);
  g_free(check);
}

static gboolean run_check(gpointer data, PlbJob *job, GError **error) {
  Check *check = data;
  check->warnings =
      plb_quality_check(check->content, check->earlier, check->earlier_warnings, job, error);
  return check->warnings != NULL;
}

void plb_session_forget_warnings(PlbSession *self) {
  plb_work_abandon(&self->checking);
  g_clear_pointer(&self->checked, plb_content_unref);
  g_clear_pointer(&self->warnings, plb_table_unref);
}

static void on_checked(gpointer owner, gpointer data, const GError *error) {
  PlbSession *self = owner;
  Check *check = data;
  plb_session_forget_warnings(self);
  self->checked = g_steal_pointer(&check->content);
  self->warnings = g_steal_pointer(&check->warnings);
  plb_session_changed(self, PLB_CHANGED_WARNINGS);
  plb_session_check_quality(self);
}

void plb_session_check_quality(PlbSession *self) {
  if (self->checking || !self->content || self->content == self->checked)
    return;
  Check *check = g_new0(Check, 1);
  check->content = plb_content_ref(self->content);
  check->earlier = self->warnings ? plb_content_ref(self->checked) : NULL;
  check->earlier_warnings = self->warnings ? plb_table_ref(self->warnings) : NULL;
  plb_work_start(&self->checking, self, run_check, on_checked, check, check_free);
}

GArray *plb_session_warnings_of(PlbSession *self, const char *participant) {
  GArray *found = g_array_new(FALSE, FALSE, sizeof(PlbWarning));
  const PlbTable *table = self->warnings;
  for (guint row = 0; table && row < plb_table_n_rows(table); row++) {
    const char *kind = plb_table_text(table, row, PLB_WARNING_KIND);
    /* These would give away where another rater's labels are. */
    if (self->is_blind &&
        (g_str_equal(kind, "short-trial") || g_str_equal(kind, "unequal-lengths")))
      continue;
    PlbWarning warning = {
        plb_content_recording(self->content, plb_table_text(table, row, PLB_WARNING_RECORDING)),
        {plb_table_number(table, row, PLB_WARNING_START),
         plb_table_number(table, row, PLB_WARNING_END)},
        plb_table_text(table, row, PLB_WARNING_MESSAGE)};
    if (warning.recording && g_str_equal(warning.recording->participant, participant))
      g_array_append_val(found, warning);
  }
  return found;
}
