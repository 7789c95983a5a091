#include "cli/command.h"

static char *set, *signal_name;
static gboolean by_trial, with_participants;

static const GOptionEntry options[] = {
    {"set", 0, 0, G_OPTION_ARG_STRING, &set, N_("The set of features: sway"), N_("NAME")},
    {"signal", 0, 0, G_OPTION_ARG_STRING, &signal_name, N_("cop, acc or both (default)"),
     N_("NAME")},
    {"with-participants", 0, 0, G_OPTION_ARG_NONE, &with_participants,
     N_("Add the columns of the participants’ table")},
    {"trials", 0, 0, G_OPTION_ARG_NONE, &by_trial, N_("Print a row for each trial instead")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (set && !g_str_equal(set, "sway"))
    return plb_fail(error, PLB_ERROR_USAGE, _("there is no set “%s”; the sets are: %s"), set,
                    "sway");
  if (by_trial && (signal_name || with_participants))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--trials goes with neither --signal nor --with-participants"));
  PlbSignals signals = 0;
  if (!plb_parse_signals(signal_name, &signals, error))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbTable) trials = content ? plb_call_trials(call, content, error) : NULL;
  if (!trials)
    return FALSE;
  if (plb_table_n_rows(trials) == 0)
    plb_warn(call->warnings, _("No task is labelled yet, so there is nothing to measure."));
  if (by_trial)
    return plb_call_write(call, g_steal_pointer(&trials), error);
  g_autoptr(PlbTable) features = plb_features_table(content, trials, signals);
  return plb_call_write(call,
                        with_participants ? plb_features_with_participants(content, features)
                                          : g_steal_pointer(&features),
                        error);
}

const PlbCommand plb_command_features = {
    "features", "PROJECT", N_("Measure every labelled task, with a row for each participant"),
    1,          1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS,
    options,    run};
