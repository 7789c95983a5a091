#include "study/learning/compare.h"
#include "cli/learning/commands.h"

static char *target, *paired, *score, *correction;
static gboolean reliability;
static PlbMaterialOptions given;

static const GOptionEntry options[] = {
    {"target", 0, 0, G_OPTION_ARG_STRING, &target,
     N_("Compare two groups: a column with two values, or a comparison such as fes_i>22"),
     N_("EXPR")},
    {"paired", 0, 0, G_OPTION_ARG_STRING, &paired,
     N_("Compare two visits, or the columns whose names differ only in these words"),
     N_("FIRST,SECOND")},
    {"with", 0, 0, G_OPTION_ARG_STRING, &score, N_("Correlate every feature with a score"),
     N_("COLUMN")},
    {"reliability", 0, 0, G_OPTION_ARG_NONE, &reliability,
     N_("Test–retest reliability, from each participant’s repeats")},
    {"correction", 0, 0, G_OPTION_ARG_STRING, &correction,
     N_("For p_adjusted: bh (default), holm, bonferroni or none"), N_("NAME")},
    PLB_MATERIAL_ENTRIES(given),
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if ((target != NULL) + (paired != NULL) + (score != NULL) + (reliability != 0) != 1)
    return plb_fail(
        error, PLB_ERROR_USAGE,
        _("say what to compare with one of --target, --paired, --with and --reliability"));
  g_auto(GStrv) conditions = plb_parse_list(paired);
  if (paired && g_strv_length(conditions) != 2)
    return plb_fail(error, PLB_ERROR_USAGE, _("--paired takes two words, as in lab,home"));
  PlbCompareOptions settings = {target   ? PLB_COMPARE_GROUPS
                                : paired ? PLB_COMPARE_CONDITIONS
                                : score  ? PLB_COMPARE_SCORE
                                         : PLB_COMPARE_REPEATS,
                                PLB_CORRECTION_BH, target ? target : score, conditions[0],
                                paired ? conditions[1] : NULL};
  if (!plb_correction_find(correction, &settings.correction, error) ||
      !plb_call_check_material(call, &given, error))
    return FALSE;
  PlbMaterialOptions chosen = given;
  chosen.visits[0] = settings.first;
  chosen.visits[1] = settings.second;
  g_autoptr(PlbMaterial) material =
      plb_call_material(call, call->arguments[0], &chosen,
                        reliability ? PLB_ROWS_BY_REPEAT : PLB_ROWS_BY_PERSON, NULL, error);
  if (!material)
    return FALSE;
  g_autoptr(PlbContrast) contrast = plb_compare(material, &settings, call->warnings, error);
  if (!contrast)
    return plb_blame_input(call->arguments[0], error);
  return plb_call_write(call, plb_table_ref(contrast->results), error);
}

const PlbCommand plb_command_compare = {
    "compare",
    "TABLE|PROJECT",
    N_("Compare groups, conditions or repeats, feature by feature"),
    1,
    1,
    PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING | PLB_USES_TRIALS,
    options,
    run};
