/* classify and regress, which differ only in their models and scores. */
#include "study/learning/classify.h"
#include "cli/learning/commands.h"
#include "cli/shards.h"
#include "study/learning/final-model.h"

#define UNSET G_MININT
enum { MAX_REPEATS = 1000, MAX_PERMUTATIONS = 100000 };

static char *target, *preset_name, *models, *imputers, *grid, *search, *metric, *hold_out;
static char *table_name, *model_path;
static int iterations = UNSET, n_folds = UNSET, n_inner = UNSET, repeats = 1, permutations;
static gboolean leave_one_out, each_row;
static PlbMaterialOptions given;
static PlbShardOptions sharding;

static const GOptionEntry options[] = {
    {"target", 0, 0, G_OPTION_ARG_STRING, &target,
     N_("What to predict: a column, or to classify also a comparison such as fes_i>22"),
     N_("EXPR")},
    {"model", 0, 0, G_OPTION_ARG_STRING, &models, N_("Models to run, or all; “models” lists them"),
     N_("NAME,…")},
    {"impute", 0, 0, G_OPTION_ARG_STRING, &imputers,
     N_("How to fill gaps: median (default), mean, knn, none or all"), N_("NAME,…")},
    {"preset", 0, 0, G_OPTION_ARG_STRING, &preset_name,
     N_("A paper’s whole protocol; “models” lists them"), N_("NAME")},
    {"iterations", 0, 0, G_OPTION_ARG_INT, &iterations,
     N_("Settings that the random search tries (default: 300)"), "N"},
    {"search", 0, 0, G_OPTION_ARG_STRING, &search, N_("random, or grid to try every setting"),
     N_("NAME")},
    {"grid", 0, 0, G_OPTION_ARG_STRING, &grid,
     N_("Other values for steps and models, as in “resample=under C=1,10”"), N_("SETTINGS")},
    {"tune-by", 0, 0, G_OPTION_ARG_STRING, &metric, N_("The score that picks the settings"),
     N_("METRIC")},
    {"folds", 0, 0, G_OPTION_ARG_INT, &n_folds, N_("Outer folds (default: 5)"), "N"},
    {"leave-one-out", 0, 0, G_OPTION_ARG_NONE, &leave_one_out, N_("Test on one person at a time")},
    {"hold-out", 0, 0, G_OPTION_ARG_STRING, &hold_out,
     N_("Test on this share of the people, such as 0.3"), N_("SHARE")},
    {"inner-folds", 0, 0, G_OPTION_ARG_INT, &n_inner,
     N_("Folds that pick the settings (default: 4); 1 holds out a fifth"), "N"},
    {"repeats", 0, 0, G_OPTION_ARG_INT, &repeats, N_("Repeat with so many seeds, from --seed on"),
     "N"},
    {"permutations", 0, 0, G_OPTION_ARG_INT, &permutations,
     N_("Get p by fitting everything again to N shuffled targets"), "N"},
    PLB_MATERIAL_ENTRIES(given),
    {"each-row", 0, 0, G_OPTION_ARG_NONE, &each_row,
     N_("For a project: a row for each trial or transfer, and not for each person")},
    {"table", 0, 0, G_OPTION_ARG_STRING, &table_name,
     N_("What to print: scores (default), folds, predictions, importance, shap or grids"),
     N_("NAME")},
    {"save-model", 0, 0, G_OPTION_ARG_FILENAME, &model_path,
     N_("Fit the best model to everyone, and save it for “predict”"), N_("FILE")},
    PLB_SHARD_ENTRIES(sharding),
    PLB_SHARDS_FOLDER_ENTRY(sharding),
    {NULL},
};

static gboolean check_range(const char *option, int value, int least, int most, GError **error) {
  return value == UNSET || plb_check_between(option, value, least, most, error);
}

static gboolean read_validation(PlbValidation *validation, gboolean is_regression, GError **error) {
  if (!check_range("--iterations", iterations, 1, G_MAXINT, error) ||
      !check_range("--folds", n_folds, 2, PLB_MAX_FOLDS, error) ||
      !check_range("--inner-folds", n_inner, 1, PLB_MAX_FOLDS, error) ||
      !plb_parse_between("--hold-out", hold_out, 0.05, 0.9, &validation->held_share, error))
    return FALSE;
  if ((n_folds != UNSET) + (leave_one_out != 0) + (hold_out != NULL) > 1)
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("choose one of --folds, --leave-one-out and --hold-out"));
  gboolean is_grid = g_strcmp0(search, "grid") == 0;
  if (search && !is_grid && !g_str_equal(search, "random"))
    return plb_fail(error, PLB_ERROR_USAGE, _("--search is random or grid, not “%s”"), search);
  if (is_grid && iterations != UNSET)
    return plb_fail(error, PLB_ERROR_USAGE, _("a grid search takes no --iterations"));
  validation->outer = n_folds != UNSET ? PLB_OUTER_K_FOLD
                      : leave_one_out  ? PLB_OUTER_EACH_PERSON
                      : hold_out       ? PLB_OUTER_HOLD_OUT
                                       : validation->outer;
  validation->n_folds = n_folds != UNSET ? (guint)n_folds : validation->n_folds;
  validation->n_inner = n_inner != UNSET ? (guint)n_inner : validation->n_inner;
  if (search && !validation->iterations)
    validation->iterations = plb_presets()->validation.iterations;
  validation->iterations = is_grid               ? 0
                           : iterations != UNSET ? (guint)iterations
                                                 : validation->iterations;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (const PlbMetric *known = plb_metrics_of(is_regression); known->name; known++)
    g_ptr_array_add(names, (char *)known->name);
  g_autofree char *list = plb_text_join(names, ", ");
  validation->metric = metric ? metric : validation->metric;
  return g_ptr_array_find_with_equal_func(names, validation->metric, g_str_equal, NULL) ||
         plb_fail(error, PLB_ERROR_USAGE, _("--tune-by is one of %s, not “%s”"), list, metric);
}

static gboolean read_options(PlbTrainOptions *settings, gboolean is_regression, GError **error) {
  const PlbPreset *preset = plb_preset_find(preset_name, is_regression);
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (const PlbPreset *known = plb_presets(); known->name; known++)
    if (known->is_regression == is_regression)
      g_ptr_array_add(names, (char *)known->name);
  g_autofree char *list = plb_text_join(names, ", ");
  if (!preset || !target) {
    if (target)
      plb_fail(error, PLB_ERROR_USAGE, _("--preset is one of %s, not “%s”"), list, preset_name);
    else
      plb_fail(error, PLB_ERROR_USAGE, _("say what to predict with --target"));
    return FALSE;
  }
  *settings = plb_train_options_new(preset, target);
  /* Whoever names a preset gets the paper's whole table. */
  settings->models = models ? models : preset_name || is_regression ? preset->models : NULL;
  settings->imputers = imputers ? imputers : preset_name ? preset->imputers : NULL;
  settings->grid = grid;
  settings->where = given.where;
  settings->ignore = given.ignore;
  settings->repeats = repeats;
  settings->permutations = permutations;
  return plb_check_between("--repeats", repeats, 1, MAX_REPEATS, error) &&
         (permutations == 0 ||
          plb_check_between("--permutations", permutations, PLB_LEAST_PERMUTATIONS,
                            MAX_PERMUTATIONS, error)) &&
         read_validation(&settings->validation, is_regression, error);
}

/* The lock is taken only now, so that a long search keeps nobody from labelling. */
static void save_run(PlbCall *call, PlbRun *run) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbProject) writer = plb_project_open(call->arguments[0], PLB_OPEN_WRITE, &error);
  if (!writer || !plb_run_save(run, writer, &error))
    plb_warn(call->warnings, _("The run was not saved in the project. %s"), error->message);
}

static void say_verdicts(PlbCall *call, const PlbRun *run) {
  for (guint entry = 0; entry < run->entries->len; entry++) {
    g_autofree char *title = plb_run_entry_title(run, entry);
    g_autofree char *verdict = plb_run_verdict(run, entry);
    plb_warn(call->warnings, "%s: %s", title, verdict);
  }
  char *caution = plb_run_caution(run);
  if (caution)
    g_ptr_array_add(call->warnings, caution);
}

static gboolean train(PlbCall *call, gboolean is_regression, GError **error) {
  static const char *const tables[] = {"scores",     "folds", "predictions", "grids",
                                       "importance", "shap",  NULL};
  const char *wanted = table_name ? table_name : tables[0];
  const char *path = call->arguments[0];
  PlbTrainOptions settings;
  if (!read_options(&settings, is_regression, error) ||
      !plb_call_check_material(call, &given, error))
    return FALSE;
  if (!g_strv_contains(tables, wanted))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--table is scores, folds, predictions, importance, shap or grids, not “%s”"),
                    wanted);
  settings.seed = call->seed;
  settings.explains = plb_is_project_path(path) || g_strv_contains(tables + 4, wanted);
  PlbMaterialOptions chosen = given;
  const char *rows_of = given.sets ? NULL : settings.preset->rows_of;
  chosen.sets = rows_of ? (char *)rows_of : given.sets;
  gboolean simulated = FALSE;
  g_autoptr(PlbMaterial) material = plb_call_material(
      call, path, &chosen, each_row || rows_of ? PLB_ROWS_EACH : PLB_ROWS_BY_PERSON, &simulated,
      error);
  if (!material)
    return FALSE;
  g_autoptr(PlbRun) run = NULL;
  if (!plb_call_train(call, &sharding, material, &settings, &run, error))
    return plb_blame_input(path, error);
  if (!run)
    return TRUE;
  if (plb_is_project_path(path))
    save_run(call, run);
  say_verdicts(call, run);
  if (!plb_call_write(call, plb_table_ref(g_hash_table_lookup(run->tables, wanted)), error))
    return FALSE;
  g_autoptr(PlbFinalModel) model =
      model_path ? plb_final_model_fit(run, 0, simulated, call->job, error) : NULL;
  return !model_path || (model && plb_final_model_save(model, model_path, error));
}

static gboolean classify(PlbCall *call, GError **error) {
  return train(call, FALSE, error);
}

static gboolean regress(PlbCall *call, GError **error) {
  return train(call, TRUE, error);
}

#define USES (PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING | PLB_USES_TRIALS)

const PlbCommand plb_command_classify = {
    "classify", "TABLE|PROJECT", N_("Predict a group, tested on people not seen"), 1, 1, USES,
    options,    classify};
const PlbCommand plb_command_regress = {
    "regress", "TABLE|PROJECT", N_("Predict a score, tested on people not seen"), 1, 1, USES,
    options,   regress};
