/* What the sections of one person's report ask of a portrait. */
#include <glib/gi18n.h>

#include "base/text.h"
#include "plot/person-figures.h"
#include "report/sections.h"
#include "stats/describe.h"
#include "study/person/means.h"
#include "study/person/norms.h"
#include "study/person/visits.h"

const PlbProtocol *plb_portrait_protocol(const PlbPortrait *portrait) {
  return plb_content_protocol(portrait->person->peers->content);
}

gboolean plb_rows_have(const PlbTable *rows, int column) {
  for (guint row = 0; row < plb_table_n_rows(rows); row++)
    if (!isnan(plb_table_number(rows, row, column)))
      return TRUE;
  return FALSE;
}

PlbSensorKind plb_portrait_main_kind(const PlbPortrait *portrait) {
  g_autoptr(PlbTable) plate = plb_portrait_rows(portrait, PLB_SENSOR_PLATE, "mv");
  g_autoptr(PlbTable) worn = plb_portrait_rows(portrait, PLB_SENSOR_IMU, "mv");
  return plb_rows_have(plate, PLB_RESULT_VALUE) || plb_table_n_rows(worn) == 0 ? PLB_SENSOR_PLATE
                                                                               : PLB_SENSOR_IMU;
}

PlbTable *plb_portrait_rows(const PlbPortrait *portrait, PlbSensorKind kind, const char *measure) {
  const PlbTable *results = portrait->person->results;
  PlbTable *rows = plb_table_new_like(results);
  guint column = portrait->other ? plb_table_add_column(rows, (PlbColumn){"other_value"}) : 0;
  for (guint row = 0; row < plb_table_n_rows(results); row++) {
    if (!g_str_equal(plb_table_text(results, row, PLB_RESULT_MEASURE), measure) ||
        !g_str_equal(plb_table_text(results, row, PLB_RESULT_VISIT), portrait->visit) ||
        plb_trial_kind(results, row) != kind)
      continue;
    guint added = plb_table_copy_row(rows, results, row);
    int twin = portrait->other
                   ? plb_person_result(portrait->other, portrait->other_visit, kind,
                                       plb_table_text(results, row, PLB_RESULT_TASK), measure)
                   : -1;
    if (twin >= 0)
      plb_table_set(rows, added, column,
                    plb_table_get(portrait->other->results, twin, PLB_RESULT_VALUE));
  }
  return rows;
}

char *plb_portrait_task_title(const PlbPortrait *portrait, const PlbTable *rows, guint row) {
  const char *task = plb_table_text(rows, row, PLB_RESULT_TASK);
  return plb_stance_find(plb_table_text(rows, row, PLB_RESULT_MEASURE)) < 0
             ? plb_ratio_title(task, plb_portrait_protocol(portrait))
             : g_strdup(plb_kind_name(plb_portrait_protocol(portrait), task));
}

char *plb_visit_date(const PlbPerson *person, const char *visit) {
  double start_s = plb_visit_start_unix_s(person->peers->content, person->participant, visit);
  g_autoptr(GDateTime) start =
      fabs(start_s) < 1e11 ? g_date_time_new_from_unix_local((gint64)start_s) : NULL;
  return start ? g_date_time_format(start, "%F") : NULL;
}

char *plb_visit_title(const PlbPerson *person, const char *visit, gboolean is_anonymous) {
  char *title = is_anonymous ? NULL : *visit ? g_strdup(visit) : plb_visit_date(person, visit);
  guint index = 0;
  g_ptr_array_find_with_equal_func(person->visits, visit, g_str_equal, &index);
  return title ? title : g_strdup_printf(_("Visit %u"), index + 1);
}

char *plb_portrait_name(const PlbPortrait *portrait, gboolean of_other) {
  const PlbPerson *person = of_other ? portrait->other : portrait->person;
  if (!person)
    return NULL;
  g_autofree char *visit = plb_visit_title(
      person, of_other ? portrait->other_visit : portrait->visit, portrait->is_anonymous);
  if (portrait->other && portrait->other->row == portrait->person->row)
    return g_steal_pointer(&visit);
  g_autofree char *name = portrait->is_anonymous
                              ? g_strdup_printf(_("Participant %u"), person->row + 1)
                              : g_strdup(person->participant);
  return g_strjoin(" · ", name, person->visits->len > 1 ? visit : NULL, NULL);
}

PlbTable *plb_places_of(const PlbTable *rows) {
  PlbTable *places = plb_places_new();
  for (guint row = 0; row < plb_table_n_rows(rows); row++)
    plb_table_append(places, plb_table_get(rows, row, plb_table_find(rows, "label")));
  return places;
}

gboolean plb_portrait_add_standing(PlbDocument *document, const PlbPortrait *portrait,
                                   PlbSensorKind kind, const char *measure,
                                   gboolean against_norms) {
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, measure);
  if (!plb_rows_have(rows, against_norms ? PLB_RESULT_NORM_N : PLB_RESULT_VALUE))
    return FALSE;
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  for (guint row = 0; row < plb_table_n_rows(rows); row++)
    g_ptr_array_add(titles, plb_portrait_task_title(portrait, rows, row));
  g_autofree char *name = plb_portrait_name(portrait, FALSE);
  g_autofree char *other = plb_portrait_name(portrait, TRUE);
  /* Translators: a measure, such as "Mean velocity", and a sensor. */
  char *title = g_strdup_printf(
      against_norms                                ? _("%s against the norms · %s")
      : plb_rows_have(rows, PLB_RESULT_COHORT_P50) ? _("%s within this project · %s")
                                                   : "%s · %s",
      _(plb_result_measure(measure)->title), _(plb_sensor_kind_info(kind)->title));
  plb_document_figure(document,
                      plb_figure_standing(title, plb_table_ref(rows), titles, against_norms,
                                          (const char *[]){other ? name : _("This person"), other}),
                      plb_places_of(rows), NULL);
  return TRUE;
}

void plb_portrait_add_norm_notes(PlbDocument *document, const PlbPortrait *portrait,
                                 PlbSensorKind kind, const char *measure) {
  g_autoptr(PlbTable) rows = plb_portrait_rows(portrait, kind, measure);
  g_autoptr(GPtrArray) notes = plb_table_distinct(rows, PLB_RESULT_NORM_NOTE);
  g_autoptr(GPtrArray) sentences = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < notes->len; i++) {
    g_autoptr(GPtrArray) tasks = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint row = 0; row < plb_table_n_rows(rows); row++) {
      if (!g_str_equal(plb_table_text(rows, row, PLB_RESULT_NORM_NOTE), notes->pdata[i]))
        continue;
      g_ptr_array_add(tasks, plb_portrait_task_title(portrait, rows, row));
      g_array_append_vals(sizes, &(double){plb_table_number(rows, row, PLB_RESULT_NORM_N)}, 1);
    }
    PlbSummary size = plb_stats_summary(&g_array_index(sizes, double, 0), sizes->len);
    g_autofree char *list = plb_text_join(tasks, "; ");
    /* A clinic's norms carry its name, or that of its project. */
    const char *source =
        plb_table_text(rows, plb_table_find_row(rows, PLB_RESULT_NORM_NOTE, notes->pdata[i]),
                       PLB_RESULT_NORM_SOURCE);
    const char *note = portrait->is_anonymous && *source &&
                               plb_table_find_row(plb_norms_built_in(), PLB_NORM_SOURCE, source) < 0
                           ? _("The norms are a clinic’s own.")
                           : notes->pdata[i];
    g_ptr_array_add(
        sentences,
        size.n > 0 && size.min < size.max
            ? g_strdup_printf(_("%s They rest on %.0f to %.0f people."), note, size.min, size.max)
        : size.n > 0      ? g_strdup_printf(_("%s They rest on %.0f people."), note, size.min)
        : notes->len == 1 ? g_strdup_printf(_("No norms are shown. %s"), note)
                          : g_strdup_printf(_("No norms are shown for: %s. %s"), list, note));
  }
  g_autofree char *text = plb_text_join(sentences, " ");
  if (*text)
    plb_document_add(document, PLB_PIECE_NOTE, text);
}
