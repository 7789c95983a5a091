#include "study/quality.h"
#include "cli/command.h"

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  PlbTable *warnings =
      project ? plb_quality_check(plb_project_content(project), NULL, NULL, call->job, error)
              : NULL;
  return warnings && plb_call_write(call, warnings, error);
}

const PlbCommand plb_command_quality = {
    "quality", "PROJECT", N_("List short trials, steps off the plate, gaps and clipping"),
    1,         1,         PLB_USES_TABLE_OUTPUT,
    .run = run};
