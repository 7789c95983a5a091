/* The methods section. Its numbers come from the settings that the analyses use. */
#include <glib/gi18n.h>

#include "base/text.h"
#include "config.h"
#include "formats/plate.h"
#include "report/sections.h"
#include "study/person/norms.h"

static void describe_signals(PlbDocument *document, const PlbTable *trials) {
  const PlbSignal *plate = plb_signal_of(PLB_SENSOR_PLATE);
  const PlbSignal *worn = plb_signal_of(PLB_SENSOR_IMU);
  plb_document_paragraph(document,
                         _("Sway was measured with Plumbline %s over each labelled task, following "
                           "Klingebiel (2025). Filters were fourth-order Butterworth filters, run "
                           "forward and backward. Gaps of up to %g s were bridged linearly. Trials "
                           "that were aborted, or had longer gaps, were not measured."),
                         PLB_VERSION, PLB_SWAY_MAX_GAP_S);
  if (plb_table_find_row(trials, PLB_TRIAL_SIGNAL, plate->name) >= 0)
    plb_document_paragraph(
        document,
        _("Force plate: the centre of pressure was low-passed at %g Hz. Two plates were weighted "
          "by their vertical force, and a plate carrying less than %g N counted as unloaded."),
        plate->lowpass_hz, PLB_PLATE_MIN_LOAD_N);
  if (plb_table_find_row(trials, PLB_TRIAL_SIGNAL, worn->name) >= 0)
    plb_document_paragraph(
        document,
        _("Worn sensor: the acceleration was aligned with gravity, taken as the trimmed mean of "
          "each trial. The two horizontal axes were kept, %g s were cut from each end, and the "
          "rest was low-passed at %g Hz. Mean velocity came from integrating the acceleration."),
        worn->trim_s, worn->lowpass_hz);
}

static void describe_measures(PlbDocument *document) {
  PlbColumn columns[] = {{_("Measure"), PLB_COLUMN_TEXT},
                         {_("Column"), PLB_COLUMN_TEXT},
                         {_("Plate"), PLB_COLUMN_TEXT},
                         {_("Worn"), PLB_COLUMN_TEXT},
                         {_("Meaning"), PLB_COLUMN_TEXT}};
  g_autoptr(PlbTable) table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++) {
    const PlbMeasureInfo *info = plb_sway_info(m);
    plb_table_append(table, PLB_TEXT(_(info->title)), PLB_TEXT(info->name),
                     PLB_TEXT(info->unit[PLB_SENSOR_PLATE]), PLB_TEXT(info->unit[PLB_SENSOR_IMU]),
                     PLB_TEXT(_(info->explanation)));
  }
  plb_document_table(document, table);
  plb_document_note(
      document, "%s",
      _("Spectra are Welch densities of the distance from the centre, in windows of 10 s. Total "
        "power includes the width of a frequency bin, which the thesis leaves out. The ellipse and "
        "the mean power frequency follow Santos and Duarte (2016)."));
}

static void describe_run(PlbDocument *document, const PlbRun *run) {
  const PlbRunInfo *info = run->info;
  PlbValidation validation = plb_run_info_validation(info);
  g_autofree char *tested = plb_validation_describe(&validation);
  g_autofree char *inner = validation.n_inner > 1
                               ? g_strdup_printf(_("over %u inner folds"), validation.n_inner)
                               : g_strdup(_("on a fifth of the training people"));
  g_autofree char *test = info->permutations > 0
                              ? g_strdup_printf(_("The p value comes from repeating all this on %d "
                                                  "shuffled targets (Ojala and Garriga, 2010)."),
                                                info->permutations)
                              : g_strdup(_("The p value comes from shuffling the targets against "
                                           "the held-out predictions, widened in the same way."));
  g_autoptr(PlbTable) grid = plb_run_rows(run, 0, "grids");
  gboolean has_grid = plb_table_n_rows(grid) > 0;
  plb_document_paragraph(
      document,
      _("Models: the %d features were joined by %d flags for whether a task was completed. The "
        "scores come from %s, with each person’s rows kept together. Every step and the model were "
        "fitted to the training people alone, where %.0f settings were compared by %s %s (seed "
        "%.0f). The intervals come from the jackknife over people, widened for the overlap of the "
        "training sets (Nadeau and Bengio, 2003). %s"),
      info->n_features, info->n_flags, tested,
      has_grid ? plb_table_number(grid, 0, plb_table_find(grid, "tried")) : info->iterations,
      _(plb_metric_find(validation.metric)->title), inner, info->seed, test);
  plb_document_cite(document, PLB_CITE_NADEAU);
  if (info->permutations > 0)
    plb_document_cite(document, PLB_CITE_OJALA);
  g_autofree char *best = plb_run_entry_title(run, 0);
  if (has_grid)
    plb_document_note(document, _("Settings searched for %s: %s."), best,
                      plb_table_text(grid, 0, plb_table_find(grid, "grid")));
}

static void describe_person(PlbDocument *document, const PlbMethods *used) {
  if (used->has_details) {
    plb_document_paragraph(
        document, "%s",
        _("Forward and sideways measures apply the same formulas to one axis (Prieto et al., "
          "1996). Jerk is half the integral of the squared rate of change of the horizontal "
          "acceleration (Mancini et al., 2012). Repeats were averaged within each visit."));
    plb_document_cite(document, PLB_CITE_PRIETO);
    plb_document_cite(document, PLB_CITE_MANCINI);
  }
  if (used->has_ratios)
    plb_document_paragraph(
        document, "%s",
        _("A Romberg quotient divides a measure with closed eyes by that with open eyes. A sensory "
          "ratio divides it by that on firm ground with open eyes."));
  if (used->has_norms)
    plb_document_paragraph(document,
                           _("Norms come from a line through the logarithm of each measure against "
                             "age, and the percentiles of the people around it. Only trials within "
                             "%.0f %% of the norm’s length were compared."),
                           100 * PLB_NORM_DURATION_TOLERANCE);
  if (used->has_change)
    plb_document_paragraph(
        document, "%s",
        _("The minimal detectable change is t × √2 × the standard deviation of the logarithm of "
          "repeats within a visit, pooled over the project, at a level of 95 in 100. Repeats on "
          "one day do not show how much a person varies from day to day."));
}

static void describe_sway(PlbDocument *document, const PlbMethods *used) {
  g_autofree char *raters =
      used->is_anonymous ? g_strdup("") : plb_trials_describe_raters(used->trials);
  g_autofree char *labels =
      g_strdup_printf(_("%s Excluded spans were bridged like gaps if short; otherwise the longest "
                        "clean part of the trial was measured."),
                      raters);
  describe_signals(document, used->trials);
  plb_document_add(document, PLB_PIECE_PARAGRAPH, g_strchug(labels));
  plb_document_cite(document, PLB_CITE_KLINGEBIEL);
  plb_document_cite(document, PLB_CITE_SANTOS);
  describe_person(document, used);
  if (used->comparison)
    plb_document_paragraph(
        document,
        _("Agreement: for each task and measure, Pearson’s r between worn sensor and plate was "
          "computed across participants, with repeats averaged. The p values are two-sided, and "
          "not corrected for the %u comparisons. Pairs of trials that differed by more than %g s "
          "were left out."),
        plb_table_n_rows(used->comparison->correlations), PLB_MAX_DURATION_DIFFERENCE_S);
  if (used->groups) {
    plb_document_paragraph(
        document,
        _("Groups: “%s” and “%s” were compared by two-sided Mann–Whitney tests, corrected for the "
          "%u features after Benjamini and Hochberg (1995). Each odds ratio is that of a logistic "
          "regression on one feature, for one standard deviation."),
        used->groups->names[0], used->groups->names[1], plb_table_n_rows(used->groups->results));
    plb_document_cite(document, PLB_CITE_BENJAMINI);
  }
}

void plb_section_methods(PlbDocument *document, const PlbMethods *used) {
  gboolean has_trials = plb_table_n_rows(used->trials) > 0;
  if (has_trials)
    describe_sway(document, used);
  if (used->run)
    describe_run(document, used->run);
  if (has_trials)
    describe_measures(document);
  if (document->cited)
    plb_document_add(document, PLB_PIECE_SUBHEADING, _("References"));
  for (PlbCitation citation = 0; citation < PLB_N_CITATIONS; citation++)
    if (document->cited & 1U << citation)
      plb_document_add(document, PLB_PIECE_NOTE, plb_citation_text(citation));
}
