/* What a visit showed, in plain words. Every number is one of the person's results. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "base/text.h"
#include "project/position-words.h"
#include "report/sections.h"
#include "stats/describe.h"
#include "study/person/means.h"

#define finding(...) plb_document_say(document, PLB_PIECE_FINDING, __VA_ARGS__)

/* The tasks whose cell in `column` is `text`, or NULL if there are none. */
static char *list_tasks(const PlbPortrait *portrait, const PlbTable *rows, int column,
                        const char *text) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  for (guint row = 0; row < plb_table_n_rows(rows); row++)
    if (g_str_equal(plb_table_text(rows, row, column), text))
      g_ptr_array_add(titles, plb_portrait_task_title(portrait, rows, row));
  return titles->len ? plb_text_join(titles, "; ") : NULL;
}

static void add_completion(PlbDocument *document, const PlbPortrait *portrait, const PlbTable *rows,
                           PlbSensorKind kind) {
  g_autoptr(GPtrArray) given_up = g_ptr_array_new_with_free_func(g_free);
  guint n_measured = 0;
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    n_measured += plb_table_number(rows, row, PLB_RESULT_TRIALS) > 0;
    if (plb_table_number(rows, row, PLB_RESULT_ABORTED) > 0)
      g_ptr_array_add(given_up, plb_portrait_task_title(portrait, rows, row));
  }
  if (n_measured > 0 && kind == PLB_SENSOR_PLATE)
    finding(ngettext("%u standing task was measured on a force plate.",
                     "%u standing tasks were measured on a force plate.", n_measured),
            n_measured);
  else if (n_measured > 0)
    finding(ngettext("%u standing task was measured with a worn sensor.",
                     "%u standing tasks were measured with a worn sensor.", n_measured),
            n_measured);
  else
    finding("%s", _("No standing task has been measured."));
  g_autofree char *list = plb_text_join(given_up, "; ");
  if (given_up->len > 0)
    finding(_("A trial had to be given up in: %s."), list);
}

static void add_norms(PlbDocument *document, const PlbPortrait *portrait, const PlbTable *rows) {
  g_autofree char *above = list_tasks(portrait, rows, PLB_RESULT_NORM_RATING, "above");
  g_autofree char *below = list_tasks(portrait, rows, PLB_RESULT_NORM_RATING, "below");
  g_autofree char *within = list_tasks(portrait, rows, PLB_RESULT_NORM_RATING, "within");
  if (above)
    finding(_("Sway is faster than in 95 of 100 comparable people in: %s."), above);
  if (below)
    finding(_("Sway is slower than in 95 of 100 comparable people in: %s."), below);
  if (within && (above || below))
    finding(_("The speed of sway is in the usual range in: %s."), within);
  else if (within)
    finding("%s", _("The speed of sway is in the usual range in every task that has norms."));
}

static void add_cohort(PlbDocument *document, const PlbTable *rows) {
  g_autofree double *places = plb_table_dup_numbers(rows, PLB_RESULT_COHORT_PERCENTILE);
  double middle = plb_stats_median(places, plb_table_n_rows(rows));
  if (!isnan(middle))
    finding("%s",
            middle > 75
                ? _("Among the people of this project, sway is mostly in the fastest quarter.")
            : middle < 25
                ? _("Among the people of this project, sway is mostly in the slowest quarter.")
                : _("Among the people of this project, the speed of sway is mostly in the middle "
                    "half."));
}

static void add_ratios(PlbDocument *document, const PlbPortrait *portrait, PlbSensorKind kind) {
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_ratio_info(0)->name);
  g_autoptr(GPtrArray) quotients = g_ptr_array_new_with_free_func(g_free);
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    const char *name = plb_table_text(rows, row, PLB_RESULT_TASK);
    if (!plb_ratio_is_romberg(name))
      continue;
    g_autofree char *value = plb_number_show(plb_table_number(rows, row, PLB_RESULT_VALUE));
    g_autofree char *stance = plb_romberg_stance(name, plb_portrait_protocol(portrait));
    g_ptr_array_add(quotients, g_strdup_printf("%s (%s)", value, stance));
  }
  g_autofree char *list = plb_text_join(quotients, "; ");
  if (quotients->len > 0)
    finding(_("Closing the eyes multiplies the speed of sway by %s."), list);
  int row = plb_table_find_row(rows, PLB_RESULT_TASK, "vestibular");
  g_autofree char *value =
      plb_number_show(row < 0 ? NAN : plb_table_number(rows, row, PLB_RESULT_VALUE));
  if (row >= 0)
    finding(_("On foam with closed eyes, which leaves mainly the inner ear to rely on, sway is %s "
              "times as fast as on firm ground with open eyes."),
            value);
}

static void add_weight(PlbDocument *document, const PlbPortrait *portrait) {
  g_autoptr(PlbTable) rows =
      plb_portrait_rows(portrait, PLB_SENSOR_PLATE, plb_sway_detail_info(PLB_DETAIL_SHARE)->name);
  if (plb_table_n_rows(rows) == 0)
    return;
  g_autofree char *task = plb_portrait_task_title(portrait, rows, 0);
  double share_pct = round(plb_table_number(rows, 0, PLB_RESULT_VALUE));
  finding(_("The weight is shared %.0f to %.0f between the two plates (%s)."), share_pct,
          100 - share_pct, task);
}

static void add_change(PlbDocument *document, const PlbPortrait *portrait, const PlbTable *rows) {
  g_autofree char *higher = list_tasks(portrait, rows, PLB_RESULT_VERDICT, "higher");
  g_autofree char *lower = list_tasks(portrait, rows, PLB_RESULT_VERDICT, "lower");
  if (higher)
    finding(_("Since the visit before, sway has become faster, by more than noise, in: %s."),
            higher);
  if (lower)
    finding(_("Since the visit before, sway has become slower, by more than noise, in: %s."),
            lower);
  if (higher || lower || !plb_rows_have(rows, PLB_RESULT_CHANGE))
    return;
  finding("%s",
          plb_rows_have(rows, PLB_RESULT_MDC)
              ? _("Since the visit before, the speed of sway has changed by no more than noise.")
              : _("Change since the visit before cannot be told from noise, for lack of "
                  "comparable repeats."));
}

/* Sway at the ear and at the back do not mix, so the project's usual position hides the others. */
static void add_other_position(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbPeers *peers = portrait->person->peers;
  g_autoptr(PlbTable) worn =
      plb_portrait_rows(portrait, PLB_SENSOR_IMU, plb_sway_info(PLB_SWAY_MV)->name);
  g_autoptr(GPtrArray) recordings =
      plb_content_recordings_of(peers->content, portrait->person->participant);
  for (guint i = 0; i < recordings->len && plb_table_n_rows(worn) == 0; i++) {
    const PlbRecording *recording = recordings->pdata[i];
    if (plb_recording_kind(recording) == PLB_SENSOR_IMU &&
        g_str_equal(recording->visit, portrait->visit) && *recording->position &&
        !plb_text_same(recording->position, peers->position)) {
      finding(_("A sensor worn at “%s” is left out, because this project is measured at “%s”."),
              plb_position_word(recording->position), plb_position_word(peers->position));
      return;
    }
  }
}

void plb_portrait_add_findings(PlbDocument *document, const PlbPortrait *portrait) {
  PlbSensorKind kind = plb_portrait_main_kind(portrait);
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_sway_info(PLB_SWAY_MV)->name);
  add_completion(document, portrait, rows, kind);
  add_other_position(document, portrait);
  if (plb_rows_have(rows, PLB_RESULT_NORM_N))
    add_norms(document, portrait, rows);
  else
    add_cohort(document, rows);
  add_ratios(document, portrait, kind);
  add_weight(document, portrait);
  add_change(document, portrait, rows);
}
