#include "cli/command.h"

static gboolean run(PlbCall *call, GError **error) {
  PlbFiles files = plb_call_files(call);
  return plb_call_write(call, plb_files_convert(&files), error);
}

const PlbCommand plb_command_convert = {
    "convert", "FILE", N_("Print a recording’s samples in standard units"),
    1,         1,      PLB_USES_TABLE_OUTPUT | PLB_USES_RECORDINGS,
    .run = run};
