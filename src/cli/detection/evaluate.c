#include "study/detection/evaluate.h"
#include "cli/detection/commands.h"

static PlbPresetChoice choice;
static PlbReferenceOptions reference = {.tolerance_s = PLB_MATCH_TOLERANCE_S};
static char *tolerance;
static gboolean lists_errors;

static const GOptionEntry options[] = {
    PLB_POSITION_OPTION(&choice.position),
    PLB_METHOD_OPTION(&choice.method),
    PLB_PRESET_OPTION(&choice.preset),
    PLB_REFERENCE_OPTIONS(reference, tolerance),
    {"errors", 0, 0, G_OPTION_ARG_NONE, &lists_errors,
     N_("Print each miss and false alarm instead")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (!plb_parse_number("--tolerance", tolerance, 0, &reference.tolerance_s, error))
    return FALSE;
  reference.rater = call->rater;
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbDetectorPresets) presets =
      content ? plb_detector_presets_choose(content, choice, error) : NULL;
  g_autoptr(PlbEvaluation) evaluation =
      presets ? plb_evaluation_new(content, presets, reference, call->job, call->warnings, error)
              : NULL;
  if (!evaluation)
    return FALSE;
  plb_warn(call->warnings, _("Events match labels within %g s."), reference.tolerance_s);
  plb_call_note_study(call, content);
  return plb_call_write(call, plb_table_ref(lists_errors ? evaluation->errors : evaluation->scores),
                        error);
}

const PlbCommand plb_command_evaluate = {
    "evaluate", "PROJECT", N_("Score the detector against the labelled transfers"),
    1,          1,         PLB_USES_TABLE_OUTPUT | PLB_USES_RATER,
    options,    run};
