#include "study/learning/correlate.h"
#include "cli/learning/commands.h"

static char *method, *correction, *where, *against, *beside, *task;

static const GOptionEntry options[] = {
    {"method", 0, 0, G_OPTION_ARG_STRING, &method, N_("pearson (default) or spearman"), N_("NAME")},
    {"correction", 0, 0, G_OPTION_ARG_STRING, &correction,
     N_("For p_adjusted: none (default), bh, holm or bonferroni"), N_("NAME")},
    {"where", 0, 0, G_OPTION_ARG_STRING, &where, N_("Use only a subgroup, such as age>=65"),
     N_("EXPR")},
    {"against", 0, 0, G_OPTION_ARG_STRING, &against,
     N_("Compare with the sensor worn here, in place of the plate"), N_("POSITION")},
    {"beside", 0, 0, G_OPTION_ARG_FILENAME, &beside,
     N_("Another study’s correlations, to list beside those of --task"), N_("TABLE")},
    {"task", 0, 0, G_OPTION_ARG_STRING, &task, N_("The task for --beside"), N_("NAME")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  PlbCorrelateOptions settings = {call->position, against, where,
                                  g_strcmp0(method, "spearman") == 0};
  if (method && !settings.by_rank && !g_str_equal(method, "pearson"))
    return plb_fail(error, PLB_ERROR_USAGE, _("--method is pearson or spearman, not “%s”"), method);
  if (!beside != !task)
    return plb_fail(error, PLB_ERROR_USAGE, _("--beside and --task go together"));
  g_autoptr(PlbProject) project = plb_correction_find(correction, &settings.correction, error)
                                      ? plb_project_open(call->arguments[0], PLB_OPEN_READ, error)
                                      : NULL;
  if (!project)
    return FALSE;
  const PlbContent *content = plb_project_content(project);
  g_autoptr(PlbStudySource) source = plb_study_source_new(content, call->rater);
  g_autoptr(PlbComparison) comparison =
      plb_correlate_study(source, &settings, call->job, call->warnings, error);
  if (!comparison)
    return FALSE;
  g_autoptr(PlbTable) trials =
      plb_study_source_rows(source, plb_feature_sets(), call->position, NULL, NULL, NULL);
  plb_call_note_raters(call, trials);
  plb_call_note_study(call, content);
  if (!beside)
    return plb_call_write(call, plb_table_ref(comparison->correlations), error);
  g_autoptr(PlbTable) other =
      plb_other_study_read(beside, call->read.encoding, call->warnings, error);
  PlbTable *both = other ? plb_comparison_beside(comparison, task, other, error) : NULL;
  return both && plb_call_write(call, both, error);
}

const PlbCommand plb_command_correlate = {
    "correlate", "PROJECT", N_("Correlate the worn sensor with the force plate"),
    1,           1,         PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING | PLB_USES_TRIALS,
    options,     run};
