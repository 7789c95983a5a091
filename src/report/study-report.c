#include <glib/gi18n.h>

#include "base/number.h"
#include "base/text.h"
#include "learn/metrics.h"
#include "report/report.h"
#include "report/sections.h"
#include "study/summary.h"

static void add_cohort_row(PlbTable *shown, const PlbTable *cohort, guint row) {
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  static const char *const names[] = {"mean", "sd", "min", "max"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    double value = plb_table_number(cohort, row, plb_table_find(cohort, names[i]));
    g_ptr_array_add(texts, value == round(value) ? plb_number_show_fixed(value, 0)
                                                 : plb_number_show(value));
  }
  char **text = (char **)texts->pdata;
  const char *counts = plb_table_text(cohort, row, plb_table_find(cohort, "counts"));
  g_autofree char *n =
      plb_number_show_fixed(plb_table_number(cohort, row, plb_table_find(cohort, "n")), 0);
  g_autofree char *spread = g_strdup_printf("%s ± %s", text[0], text[1]);
  g_autofree char *range = g_strdup_printf(_("%s to %s"), text[2], text[3]);
  plb_table_append(shown, plb_table_get(cohort, row, 0), PLB_TEXT(n),
                   PLB_TEXT(*counts ? counts : spread), PLB_TEXT(*counts ? NULL : range));
}

static void add_cohort(PlbDocument *document, const PlbContent *content, const PlbTable *trials) {
  g_autoptr(GPtrArray) labelled = plb_table_distinct(trials, PLB_TRIAL_PARTICIPANT);
  plb_document_heading(document, _("Participants"), 60);
  plb_document_paragraph(
      document,
      _("Participants: %u, of whom %u have labelled tasks. Recordings: %u. Protocol: %s."),
      plb_table_n_rows(content->participants), labelled->len, content->recordings->len,
      plb_content_protocol(content)->name);
  g_autoptr(PlbTable) cohort = plb_summary_cohort(content);
  PlbColumn columns[] = {
      {_("Variable"), PLB_COLUMN_TEXT}, {"n"}, {_("Mean ± SD, or counts")}, {_("Range")}};
  g_autoptr(PlbTable) shown = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint row = 0; row < plb_table_n_rows(cohort); row++)
    add_cohort_row(shown, cohort, row);
  if (plb_table_n_rows(shown) > 0)
    plb_document_table(document, shown);
}

/* The first of the people with the most measured trials. */
static const char *most_complete(const PlbTable *trials) {
  const char *best = "";
  guint most = 0;
  guint count = 0;
  for (guint row = 0; row < plb_table_n_rows(trials); row++) {
    const char *participant = plb_table_text(trials, row, PLB_TRIAL_PARTICIPANT);
    if (row > 0 &&
        !g_str_equal(participant, plb_table_text(trials, row - 1, PLB_TRIAL_PARTICIPANT)))
      count = 0;
    count += !isnan(plb_table_number(trials, row, PLB_TRIAL_MEASURES));
    best = count > most ? participant : best;
    most = MAX(most, count);
  }
  return best;
}

static void add_sway(PlbDocument *document, const PlbContent *content, const PlbTable *trials) {
  g_autoptr(PlbTable) summary = plb_summary_tasks(content, trials);
  const char *headings[PLB_N_SENSOR_KINDS] = {_("Sway on the force plate"),
                                              _("Sway at the worn sensor")};
  gboolean has_example = FALSE;
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++) {
    g_autoptr(PlbTable) table =
        plb_section_sway_table(summary, kind, plb_content_protocol(content),
                               (const char *[]){"participants", "aborted", NULL},
                               (const char *[]){_("People"), _("Aborted trials")});
    if (!table)
      continue;
    plb_document_heading(document, headings[kind], 50 + 15 * MIN(plb_table_n_rows(table), 10));
    plb_document_note(
        document, "%s",
        _("Medians over the people who completed the task, with each person’s repeats averaged."));
    plb_document_table(document, table);
    if (!has_example)
      plb_section_statokinesigrams(document, content, trials, most_complete(trials), kind);
    has_example = TRUE;
  }
}

static void add_heatmap(PlbDocument *document, const PlbContent *content,
                        const PlbComparison *comparison, PlbCorrelationColumn value,
                        const char *caption) {
  g_autoptr(PlbFigure) figure =
      plb_figure_heatmap(comparison, value, plb_content_protocol(content));
  double height = MIN(plb_heatmap_height(comparison, PLB_DOCUMENT_FIGURE_FONT), 640);
  plb_document_figures(document, &figure, NULL, 1, 1, height, caption);
}

static void add_comparison(PlbDocument *document, const PlbContent *content,
                           const PlbComparison *comparison) {
  plb_document_heading(document, _("Worn sensor against force plate"),
                       plb_heatmap_height(comparison, PLB_DOCUMENT_FIGURE_FONT) + 40);
  add_heatmap(document, content, comparison, PLB_CORRELATION_R,
              _("Pearson’s r across participants. Near 1, the worn sensor ranks people as the "
                "plate does."));
  add_heatmap(
      document, content, comparison, PLB_CORRELATION_P,
      _("The p value of each correlation. Among so many, a few fall below 0.05 by chance."));
  int strongest = plb_comparison_strongest(comparison);
  if (strongest < 0)
    return;
  guint first = strongest - strongest % PLB_N_THESIS_MEASURES;
  static const PlbSwayMeasure shown[] = {PLB_SWAY_RMS, PLB_SWAY_PATH, PLB_SWAY_MV};
  g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func((GDestroyNotify)plb_figure_free);
  for (guint i = 0; i < G_N_ELEMENTS(shown); i++)
    g_ptr_array_add(
        figures, plb_figure_scatter(comparison, first + shown[i], plb_content_protocol(content)));
  plb_document_figures(document, (PlbFigure **)figures->pdata, NULL, figures->len, figures->len,
                       165,
                       _("Three measures of the task with the strongest correlation. Each point is "
                         "a person; the line is the least-squares fit."));
}

static void add_classification(PlbDocument *document, const PlbContent *content,
                               const PlbClassification *classification) {
  plb_document_heading(document, _("Classification"), 360);
  g_autofree char *description = plb_classification_describe(classification);
  g_autofree char *verdict = plb_classification_verdict(classification);
  plb_document_paragraph(document, "%s %s", description, verdict);
  if (plb_classification_is_stale(classification, content))
    plb_document_paragraph(
        document, "%s",
        _("This result is out of date: the study has changed since it was computed."));
  PlbColumn columns[] = {
      {_("Score"), PLB_COLUMN_TEXT}, {_("Meaning"), PLB_COLUMN_TEXT}, {_("Mean ± SD over folds")}};
  g_autoptr(PlbTable) scores = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (const PlbMetric *metric = plb_metrics(); metric->name; metric++) {
    g_autofree char *score = plb_classification_show_score(classification, metric->name);
    plb_table_append(scores, PLB_TEXT(_(metric->title)), PLB_TEXT(_(metric->explanation)),
                     PLB_TEXT(score));
  }
  plb_document_table(document, scores);
  g_autoptr(PlbFigure) roc = plb_figure_roc(classification);
  g_autoptr(PlbFigure) confusion = plb_figure_confusion(classification);
  plb_document_figures(document, (PlbFigure *[]){roc, confusion},
                       (const char *[]){roc->title, confusion->title}, 2, 2, 190,
                       _("Each person was predicted by a model that had not seen them. Percentages "
                         "are of the actual group."));
}

gboolean plb_report_study(const PlbContent *content, const PlbTable *trials, const char *path,
                          GError **error) {
  g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);
  plb_trials_list_problems(trials, left_out);
  g_autoptr(PlbComparison) comparison = plb_correlate(content, trials, NULL);
  g_autoptr(GError) unreadable = NULL;
  g_autoptr(PlbClassification) classification = plb_classification_load(content, &unreadable);
  if (unreadable)
    g_ptr_array_add(left_out, g_strdup(unreadable->message));

  g_autoptr(PlbDocument) document =
      plb_document_new(_("Balance study report"), content->name, content->simulated);
  add_cohort(document, content, trials);
  add_sway(document, content, trials);
  if (comparison) {
    add_comparison(document, content, comparison);
    plb_text_append_all(left_out, comparison->left_out);
  }
  if (classification)
    add_classification(document, content, classification);
  plb_section_left_out(document, left_out);
  if (plb_table_n_rows(trials) > 0)
    plb_section_methods(document, trials, comparison, classification);
  else
    plb_document_paragraph(document, "%s",
                           _("No task is labelled yet, so there is nothing to measure."));
  return plb_document_save(document, path, error);
}
