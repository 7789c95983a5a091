#include "cli/command.h"
#include "study/tables.h"

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  if (!project)
    return FALSE;
  const PlbContent *content = plb_project_content(project);
  if (call->n_arguments == 1)
    return plb_call_write(call, plb_study_tables_list(), error);
  plb_call_note_study(call, content);
  PlbTrialFilter filter = {.position = call->position, .rater = call->rater};
  PlbTable *table =
      plb_study_table_build(call->arguments[1], content, &filter, call->job, call->warnings, error);
  return table && plb_call_write(call, table, error);
}

const PlbCommand plb_command_table = {"table",
                                      "PROJECT [NAME]",
                                      N_("Print a table of the window’s Export menu, or list them"),
                                      1,
                                      2,
                                      PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS,
                                      NULL,
                                      run};
