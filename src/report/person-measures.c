/* A visit's measures as numbers: by task, and against the norms and the cohort. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "base/text.h"
#include "plot/person-figures.h"
#include "report/sections.h"
#include "study/person/means.h"
#include "study/person/norms.h"

enum { TASKS_ACROSS = 5 };

static PlbTable *begin_table(const PlbPortrait *portrait, const PlbTable *rows, const char *first) {
  PlbTable *table = plb_table_new(&(PlbColumn){first, PLB_COLUMN_TEXT}, 1);
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    g_autofree char *title = plb_portrait_task_title(portrait, rows, row);
    plb_table_append(table, PLB_TEXT(title));
  }
  return table;
}

/* `decimals` is negative for three digits. A column without a number is left out. */
static void add_column(PlbTable *table, const char *title, const PlbTable *rows, int source,
                       int decimals) {
  if (!plb_rows_have(rows, source))
    return;
  guint column = plb_table_add_column(table, (PlbColumn){title});
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    double value = plb_table_number(rows, row, source);
    g_autofree char *text =
        decimals < 0 ? plb_number_show(value) : plb_number_show_fixed(value, decimals);
    plb_table_set(table, row, column, PLB_TEXT(text));
  }
}

/* "12.3", or overlaid "12.3 / 9.87". */
static char *show_value(const PlbPortrait *portrait, PlbSensorKind kind, const char *task,
                        const char *measure) {
  const PlbPerson *people[] = {portrait->person, portrait->other};
  const char *visits[] = {portrait->visit, portrait->other_visit};
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  for (int i = 0; i < 2 && people[i]; i++) {
    int row = plb_person_result(people[i], visits[i], kind, task, measure);
    g_ptr_array_add(
        texts, plb_number_show(
                   row < 0 ? NAN : plb_table_number(people[i]->results, row, PLB_RESULT_VALUE)));
  }
  return plb_text_join(texts, " / ");
}

static gboolean has_measure(const PlbPortrait *portrait, PlbSensorKind kind, const char *measure) {
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, measure);
  return plb_rows_have(rows, PLB_RESULT_VALUE);
}

static void add_measure(PlbDocument *document, const PlbPortrait *portrait, PlbTable *table,
                        const PlbTable *rows, const PlbMeasureInfo *measure) {
  PlbSensorKind kind = plb_trial_kind(rows, 0);
  if (!has_measure(portrait, kind, measure->name))
    return;
  guint column =
      plb_table_add_column(table, (PlbColumn){plb_document_term(document, measure, kind)});
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    g_autofree char *text =
        show_value(portrait, kind, plb_table_text(rows, row, PLB_RESULT_TASK), measure->name);
    plb_table_set(table, row, column, PLB_TEXT(text));
  }
}

static void explain_overlay(PlbDocument *document, const PlbPortrait *portrait) {
  g_autofree char *name = plb_portrait_name(portrait, FALSE);
  g_autofree char *other = plb_portrait_name(portrait, TRUE);
  if (other)
    plb_document_note(document, _("Each cell has the value of %s, and then that of %s."), name,
                      other);
}

static void add_tasks(PlbDocument *document, const PlbPortrait *portrait, const PlbTable *rows) {
  static const char *const details[] = {"mv_ap", "mv_ml", "rms_ap", "rms_ml", "jerk", "asymmetry"};
  g_autoptr(PlbTable) table = begin_table(portrait, rows, _("Task"));
  add_column(table, _("Trials"), rows, PLB_RESULT_TRIALS, 0);
  add_column(table, _("Given up"), rows, PLB_RESULT_ABORTED, 0);
  for (guint m = 0; m < PLB_N_HEADLINE_MEASURES; m++)
    add_measure(document, portrait, table, rows, plb_sway_info(plb_headline_measures[m]));
  gboolean has_directions = has_measure(portrait, plb_trial_kind(rows, 0), details[0]);
  g_autoptr(PlbTable) more =
      has_directions ? begin_table(portrait, rows, _("Task")) : plb_table_ref(table);
  for (guint m = 0; m < G_N_ELEMENTS(details); m++)
    add_measure(document, portrait, more, rows, plb_result_measure(details[m]));
  plb_document_table(document, table);
  if (has_directions)
    plb_document_table(document, more);
  else if (plb_rows_have(rows, PLB_RESULT_VALUE))
    plb_document_add(document, PLB_PIECE_NOTE, plb_forward_advice());
}

static void add_ratios(PlbDocument *document, const PlbPortrait *portrait, PlbSensorKind kind) {
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_ratio_info(0)->name);
  g_autoptr(PlbTable) table = begin_table(portrait, rows, _("Ratio"));
  for (guint m = 0; m < PLB_N_RATIO_MEASURES && plb_table_n_rows(rows) > 0; m++) {
    add_measure(document, portrait, table, rows, plb_ratio_info(m));
    if (m == 0)
      add_column(table, _("Its median in this project"), rows, PLB_RESULT_COHORT_P50, -1);
  }
  plb_document_table(document, table);
}

static void add_norm_rows(PlbDocument *document, const PlbPortrait *portrait, PlbTable *table,
                          const PlbTable *rows) {
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    g_autofree char *percentile = plb_show_norm_percentile(rows, row);
    if (!percentile)
      continue;
    g_autofree char *task = plb_portrait_task_title(portrait, rows, row);
    g_autofree char *usual = plb_show_range(plb_table_number(rows, row, PLB_RESULT_NORM_P5),
                                            plb_table_number(rows, row, PLB_RESULT_NORM_P95));
    double near = plb_table_number(rows, row, PLB_RESULT_NORM_N_DECADE);
    double n = plb_table_number(rows, row, PLB_RESULT_NORM_N);
    g_autofree char *people =
        isnan(near) ? plb_number_show_fixed(n, 0) : g_strdup_printf("%.0f (%.0f)", n, near);
    const PlbMeasureInfo *measure =
        plb_result_measure(plb_table_text(rows, row, PLB_RESULT_MEASURE));
    guint added = plb_table_append(
        table, PLB_TEXT(plb_document_term(document, measure, plb_trial_kind(rows, row))),
        PLB_TEXT(task), PLB_TEXT(NULL), PLB_TEXT(percentile), PLB_TEXT(usual), PLB_TEXT(people));
    plb_show_number(table, added, 2, plb_table_number(rows, row, PLB_RESULT_NORM_VALUE));
  }
}

static void add_norms(PlbDocument *document, const PlbPortrait *portrait, PlbSensorKind kind) {
  PlbColumn columns[] = {{_("Measure"), PLB_COLUMN_TEXT},
                         {_("Task"), PLB_COLUMN_TEXT},
                         {_("Value")},
                         {_("Percentile")},
                         {_("Usual range")},
                         {_("People")}};
  g_autoptr(PlbTable) table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint m = 0; m < PLB_N_SWAY_MEASURES; m++) {
    g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_sway_info(m)->name);
    add_norm_rows(document, portrait, table, rows);
  }
  if (plb_table_n_rows(table) == 0)
    return;
  plb_document_add(document, PLB_PIECE_SUBHEADING, _("Against the norms"));
  plb_document_table(document, table);
  plb_document_note(
      document, "%s",
      _("Here the trials are filtered as those of the norms were, so a value can differ a little "
        "from the tables above. The usual range runs from the 5th to the 95th percentile. In "
        "brackets are the people in the same decade of life."));
}

void plb_section_measures(PlbDocument *document, const PlbPortrait *portrait) {
  const char *measure = plb_stance_info(portrait->measure)->name;
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++) {
    g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_sway_info(PLB_SWAY_MV)->name);
    if (plb_table_n_rows(rows) == 0)
      continue;
    plb_document_add(document, PLB_PIECE_SUBHEADING, _(plb_sensor_kind_info(kind)->title));
    /* On paper, the first page has the figure of the norms. */
    if (portrait->is_on_screen) {
      plb_portrait_add_standing(document, portrait, kind, measure, TRUE);
      plb_portrait_add_norm_notes(document, portrait, kind, measure);
    }
    if (portrait->is_on_screen ||
        (plb_rows_have(rows, PLB_RESULT_COHORT_P50) &&
         (plb_rows_have(rows, PLB_RESULT_NORM_N) || kind != plb_portrait_main_kind(portrait))))
      plb_portrait_add_standing(document, portrait, kind, measure, FALSE);
    explain_overlay(document, portrait);
    add_tasks(document, portrait, rows);
    add_ratios(document, portrait, kind);
    add_norms(document, portrait, kind);
  }
}

static void add_all_measures(PlbDocument *document, const PlbPortrait *portrait,
                             const PlbTable *rows, guint first, guint end) {
  PlbSensorKind kind = plb_trial_kind(rows, 0);
  g_autoptr(PlbTable) table = plb_table_new(&(PlbColumn){_("Measure"), PLB_COLUMN_TEXT}, 1);
  for (guint row = first; row < end; row++) {
    g_autofree char *title = plb_portrait_task_title(portrait, rows, row);
    plb_table_add_column(table, (PlbColumn){title});
  }
  for (guint m = 0; m < PLB_N_STANCE_MEASURES; m++) {
    const PlbMeasureInfo *measure = plb_stance_info(m);
    if (!has_measure(portrait, kind, measure->name))
      continue;
    guint added = plb_table_append(table, PLB_TEXT(plb_document_term(document, measure, kind)));
    for (guint row = first; row < end; row++) {
      g_autofree char *text =
          show_value(portrait, kind, plb_table_text(rows, row, PLB_RESULT_TASK), measure->name);
      plb_table_set(table, added, 1 + row - first, PLB_TEXT(text));
    }
  }
  plb_document_table(document, table);
}

void plb_section_all_measures(PlbDocument *document, const PlbPortrait *portrait) {
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++) {
    g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, plb_sway_info(PLB_SWAY_MV)->name);
    if (!plb_rows_have(rows, PLB_RESULT_VALUE))
      continue;
    plb_document_add(document, PLB_PIECE_SUBHEADING, _(plb_sensor_kind_info(kind)->title));
    explain_overlay(document, portrait);
    for (guint first = 0; first < plb_table_n_rows(rows); first += TASKS_ACROSS)
      add_all_measures(document, portrait, rows, first,
                       MIN(first + TASKS_ACROSS, plb_table_n_rows(rows)));
  }
}
