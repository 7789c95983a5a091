#include "cli/detection/commands.h"
#include "cli/shards.h"
#include "study/detection/tuning.h"

static PlbTuneOptions tune = {.reference.tolerance_s = PLB_MATCH_TOLERANCE_S};
static char *tolerance, *stage, *models, *weight, *export_path;
static gboolean is_dry, forces, resets;
static PlbShardOptions sharding;

static const GOptionEntry options[] = {
    PLB_POSITION_OPTION(&tune.position),
    PLB_METHOD_OPTION(&tune.method),
    PLB_REFERENCE_OPTIONS(tune.reference, tolerance),
    {"keep-parameters", 0, 0, G_OPTION_ARG_NONE, &tune.keeps_parameters,
     N_("Train only the second stage")},
    {"stage", 0, 0, G_OPTION_ARG_STRING, &stage,
     N_("When to use a second stage: if-better (default), always or never"), N_("WHEN")},
    {"model", 0, 0, G_OPTION_ARG_STRING, &models,
     N_("Try only these of knn, tree, svm-linear, svm-rbf and rf"), N_("NAME,…")},
    {"weight", 0, 0, G_OPTION_ARG_STRING, &weight,
     N_("The second stage’s share in the confidence (default: the best of 0.4, 0.6 and 1)"), "W"},
    {"thorough", 0, 0, G_OPTION_ARG_NONE, &tune.is_thorough,
     N_("Search the models’ settings as widely as Popp (2023) did")},
    {"export", 0, 0, G_OPTION_ARG_FILENAME, &export_path,
     N_("Also write the preset to a file, for --preset"), N_("FILE")},
    {"dry-run", 0, 0, G_OPTION_ARG_NONE, &is_dry, N_("Leave the project as it is")},
    {"force", 0, 0, G_OPTION_ARG_NONE, &forces,
     N_("Keep the preset even if tuning did harm on people left out")},
    {"reset", 0, 0, G_OPTION_ARG_NONE, &resets, N_("Go back to the standard presets instead")},
    PLB_SHARD_ENTRIES(sharding),
    PLB_SHARDS_FOLDER_ENTRY(sharding),
    {NULL},
};

static gboolean read_options(GError **error) {
  static const char *const wishes[] = {[PLB_STAGE_IF_BETTER] = "if-better",
                                       [PLB_STAGE_ALWAYS] = "always",
                                       [PLB_STAGE_NEVER] = "never"};
  while (stage && tune.stage < G_N_ELEMENTS(wishes) && !g_str_equal(stage, wishes[tune.stage]))
    tune.stage++;
  if (tune.stage == G_N_ELEMENTS(wishes))
    return plb_fail(error, PLB_ERROR_USAGE, _("--stage is if-better, always or never, not “%s”"),
                    stage);
  if (is_dry && (forces || resets))
    return plb_fail(error, PLB_ERROR_USAGE, _("--dry-run goes with neither --force nor --reset"));
  tune.shards_folder = sharding.folder;
  if (!plb_shard_options_parse(&sharding, &tune.shard, error))
    return FALSE;
  if (resets && tune.shard.count > 0)
    return plb_fail(error, PLB_ERROR_USAGE, _("--reset has no shards"));
  return plb_parse_between("--weight", weight, 0.01, 1, &tune.weight, error) &&
         plb_parse_number("--tolerance", tolerance, 0, &tune.reference.tolerance_s, error);
}

static gboolean reset(PlbProject *project, GError **error) {
  g_autoptr(PlbDetectorPresets) presets =
      plb_detector_presets_choose(NULL, (PlbPresetChoice){tune.position}, error);
  gboolean ok = presets != NULL;
  for (PlbPosition position = PLB_POSITION_EAR; ok && position < PLB_N_POSITIONS; position++)
    ok = !presets->presets[position] ||
         plb_project_save_preset(project, position, NULL, NULL, error);
  return ok;
}

static gboolean keep(PlbCall *call, PlbProject *project, const PlbTuning *tuning, GError **error) {
  const PlbDetectorPreset *preset = tuning->preset;
  if (export_path && !plb_detector_preset_export(preset, export_path, error))
    return FALSE;
  if (is_dry || (!preset->is_tuned && !forces))
    return TRUE;
  if (!forces && !plb_tuning_is_worth_keeping(tuning)) {
    plb_warn(call->warnings, _("The preset is not kept, since tuning did harm; --force keeps it."));
    return TRUE;
  }
  if (!plb_project_save_preset(project, preset->position, preset, tuning->sources, error))
    return FALSE;
  plb_warn(call->warnings, _("The project now uses this preset for “%s”."),
           plb_position_name(preset->position));
  return TRUE;
}

static gboolean run(PlbCall *call, GError **error) {
  if (!read_options(error))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_open(
      call->arguments[0], is_dry || tune.shard.index ? PLB_OPEN_READ : PLB_OPEN_WRITE, error);
  if (!project || resets)
    return project && reset(project, error);
  g_auto(GStrv) model_names = models ? plb_parse_list(models) : NULL;
  tune.models = (const char *const *)model_names;
  tune.seed = call->seed;
  tune.reference.rater = call->rater;
  const PlbContent *content = plb_project_content(project);
  if (tune.shard.index)
    return plb_tuning_run_shard(content, tune, call->job, call->warnings, error);
  g_autoptr(PlbTuning) tuning = plb_tuning_new(content, tune, call->job, call->warnings, error);
  if (!tuning)
    return FALSE;
  g_ptr_array_add(call->warnings, plb_tuning_describe(tuning));
  plb_call_note_study(call, content);
  return plb_call_write(call, plb_table_ref(tuning->scores), error) &&
         keep(call, project, tuning, error);
}

const PlbCommand plb_command_tune = {
    "tune",  "PROJECT", N_("Tune the detector on the accepted and rejected transfers"),
    1,       1,         PLB_USES_TABLE_OUTPUT | PLB_USES_RATER,
    options, run};
