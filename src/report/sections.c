#include "report/sections.h"

#include <glib/gi18n.h>

#include "base/number.h"

enum { MAX_LISTED = 40 };

PlbTable *plb_section_sway_table(const PlbTable *table, PlbSensorKind kind,
                                 const PlbProtocol *protocol, const char *const *extra,
                                 const char *const *extra_titles) {
  static const PlbSwayMeasure shown[] = {PLB_SWAY_MV, PLB_SWAY_RMS, PLB_SWAY_RANGE,
                                         PLB_SWAY_ELLIPSE95, PLB_SWAY_F95};
  g_autoptr(PlbTable) result = plb_table_new(&(PlbColumn){_("Task"), PLB_COLUMN_TEXT}, 1);
  for (guint i = 0; extra[i]; i++)
    plb_table_add_column(result, (PlbColumn){extra_titles[i]});
  for (guint m = 0; m < G_N_ELEMENTS(shown); m++) {
    const PlbMeasureInfo *info = plb_sway_info(shown[m]);
    g_autofree char *heading = g_strdup_printf("%s\n(%s)", _(info->title), info->unit[kind]);
    plb_table_add_column(result, (PlbColumn){heading});
  }
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    if (!g_str_equal(plb_table_text(table, row, plb_table_find(table, "signal")),
                     plb_signal_of(kind)->name))
      continue;
    const char *task = plb_table_text(table, row, plb_table_find(table, "task"));
    guint added = plb_table_append(result, PLB_TEXT(plb_kind_name(protocol, task)));
    guint column = 1;
    for (guint i = 0; extra[i]; i++) {
      PlbCell cell = plb_table_get(table, row, plb_table_find(table, extra[i]));
      g_autofree char *text =
          cell.text ? g_strdup(cell.text) : plb_number_show_fixed(cell.number, 0);
      plb_table_set(result, added, column++, PLB_TEXT(text));
    }
    for (guint m = 0; m < G_N_ELEMENTS(shown); m++) {
      g_autofree char *text = plb_number_show(
          plb_table_number(table, row, plb_table_find(table, plb_sway_info(shown[m])->name)));
      plb_table_set(result, added, column++, PLB_TEXT(text));
    }
  }
  return plb_table_n_rows(result) ? g_steal_pointer(&result) : NULL;
}

void plb_section_statokinesigrams(PlbDocument *document, const PlbContent *content,
                                  const PlbTable *trials, const char *participant,
                                  PlbSensorKind kind) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func((GDestroyNotify)plb_sway_path_free);
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  double reach = 0;
  for (guint row = 0; row < plb_table_n_rows(trials); row++) {
    if (!g_str_equal(plb_table_text(trials, row, PLB_TRIAL_PARTICIPANT), participant) ||
        plb_trial_kind(trials, row) != kind ||
        isnan(plb_table_number(trials, row, PLB_TRIAL_MEASURES)))
      continue;
    const char *name =
        plb_kind_name(plb_content_protocol(content), plb_table_text(trials, row, PLB_TRIAL_TASK));
    if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
      continue;
    PlbSwayPath *path = plb_trial_path(content, trials, row, NULL);
    if (!path)
      continue;
    reach = fmax(reach, plb_statokinesigram_reach(path));
    g_ptr_array_add(paths, path);
    g_ptr_array_add(names, (char *)name);
  }
  if (paths->len == 0)
    return;
  g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func((GDestroyNotify)plb_figure_free);
  for (guint i = 0; i < paths->len; i++)
    g_ptr_array_add(figures, plb_figure_statokinesigram(paths->pdata[i], reach));
  g_autofree char *caption = g_strdup_printf(
      kind == PLB_SENSOR_PLATE ? _("The centre of pressure of %s, seen from above, in the first "
                                   "trial of each task. All share one scale, and forward is up.")
                               : _("The horizontal acceleration of %s in the first trial of each "
                                   "task. All share one scale. A worn sensor does not know where "
                                   "forward is, so the main direction of sway is up."),
      participant);
  plb_document_figures(document, (PlbFigure **)figures->pdata, (const char **)names->pdata,
                       figures->len, 4, 116, caption);
}

void plb_section_left_out(PlbDocument *document, const GPtrArray *messages) {
  if (messages->len == 0)
    return;
  plb_document_heading(document, _("What was left out"), 30);
  for (guint i = 0; i < MIN(messages->len, MAX_LISTED); i++)
    plb_document_note(document, "%s", (char *)messages->pdata[i]);
  if (messages->len > MAX_LISTED)
    plb_document_note(document, _("… and %u more."), messages->len - MAX_LISTED);
}
