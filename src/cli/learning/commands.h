/* The commands for statistics and learning. */
#pragma once

#include "cli/command.h"
#include "study/learning/source.h"

extern const PlbCommand plb_command_correlate, plb_command_compare, plb_command_classify,
    plb_command_regress, plb_command_predict, plb_command_runs, plb_command_models,
    plb_command_estimate;
/* Ends in NULL. */
extern const PlbCommand *const plb_learning_commands[];

/* What the commands that take TABLE|PROJECT are told of it. Any may be NULL. */
typedef struct {
  char *sets, *signal, *ignore, *where;
  const char *visits[2]; /* as in a PlbSelection */
} PlbMaterialOptions;

#define PLB_STRING_ENTRY(name, variable, help, value)                                              \
  { (name), 0, 0, G_OPTION_ARG_STRING, &(variable), (help), (value) }
#define PLB_MATERIAL_ENTRIES(given)                                                                \
  PLB_STRING_ENTRY("ignore", (given).ignore, N_("Columns that are no features"), N_("COLUMN,…")),  \
      PLB_STRING_ENTRY("where", (given).where, N_("Use only a subgroup, such as age>=65"),         \
                       N_("EXPR")),                                                                \
      PLB_STRING_ENTRY("set", (given).sets,                                                        \
                       N_("For a project: feature sets, such as sway (default) or clinical"),      \
                       N_("NAME,…")),                                                              \
      PLB_STRING_ENTRY("signal", (given).signal, N_("For a project: cop, acc or both (default)"),  \
                       N_("NAME"))

gboolean plb_is_project_path(const char *path);
/* Fails if the first argument is a table, and an option chooses among a project's measures. */
gboolean plb_call_check_material(const PlbCall *call, const PlbMaterialOptions *options,
                                 GError **error);
/* Reads a table, or measures a project. `simulated` may be NULL. */
PlbMaterial *plb_call_material(PlbCall *call, const char *path, const PlbMaterialOptions *options,
                               PlbRows rows, gboolean *simulated, GError **error);
/* Puts the name of the input before an error about its data. Returns FALSE. */
gboolean plb_blame_input(const char *path, GError **error);
