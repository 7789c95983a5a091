#include "cli/command.h"

static char *set_name, *signal_name;
static gboolean by_trial, by_item, with_participants;

static const GOptionEntry options[] = {
    {"set", 0, 0, G_OPTION_ARG_STRING, &set_name,
     N_("The set of features: sway (default), sway-details, ratios, mctsib, transfers, "
        "chair-tests, activity, home-balance, lab-balance or gait"),
     N_("NAME")},
    {"signal", 0, 0, G_OPTION_ARG_STRING, &signal_name, N_("cop, acc or both (default)"),
     N_("NAME")},
    {"with-participants", 0, 0, G_OPTION_ARG_NONE, &with_participants,
     N_("Add the columns of the participants’ table")},
    {"trials", 0, 0, G_OPTION_ARG_NONE, &by_trial,
     N_("Print a row for each trial or transfer instead")},
    {"by-rise", 0, 0, G_OPTION_ARG_NONE, &by_item,
     N_("Print only the features of each unhurried rise, to predict frailty from")},
    {NULL},
};

static PlbTable *measure(PlbCall *call, const PlbFeatureSet *set, const PlbContent *content,
                         GError **error) {
  if (set->measure == plb_trials_measure)
    return plb_call_trials(call, content, error);
  plb_call_note_study(call, content);
  PlbTrialFilter filter = {.position = call->position, .rater = call->rater};
  return set->measure(content, &filter, call->job, call->warnings, error);
}

static gboolean run(PlbCall *call, GError **error) {
  const PlbFeatureSet *set = plb_feature_set_find(set_name, error);
  PlbSignals signals = 0;
  if (!set || !plb_parse_signals(signal_name, &signals, error))
    return FALSE;
  if (by_trial && (signal_name || with_participants))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--trials goes with neither --signal nor --with-participants"));
  if (by_item && (!set->itemise || by_trial || signal_name))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--by-rise needs --set transfers, and neither --trials nor --signal"));
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbTable) rows = content ? measure(call, set, content, error) : NULL;
  if (!rows)
    return FALSE;
  if (plb_table_n_rows(rows) == 0)
    plb_warn(call->warnings, "%s", _(set->empty));
  if (by_trial)
    return plb_call_write(call, g_steal_pointer(&rows), error);
  g_autoptr(PlbTable) features =
      by_item ? set->itemise(rows) : set->summarise(content, rows, signals);
  return plb_call_write(call,
                        with_participants ? plb_features_with_participants(content, features)
                                          : g_steal_pointer(&features),
                        error);
}

const PlbCommand plb_command_features = {
    "features", "PROJECT", N_("Measure every labelled task, with a row for each participant"),
    1,          1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS,
    options,    run};
