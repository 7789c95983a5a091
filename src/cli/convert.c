#include "cli/command.h"
#include "formats/export/export.h"

static char *output;

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("Write .csv, .tsv, .xlsx or .edf (EDF+)"),
     N_("FILE")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (output && !plb_export_can_write(output))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("a recording is written as .csv, .tsv, .xlsx or .edf, not as “%s”"), output);
  PlbFiles files = plb_call_files(call);
  return plb_call_check_output(call, output, error) &&
         plb_files_convert(&files, g_strcmp0(output, "-") == 0 ? NULL : output, error);
}

const PlbCommand plb_command_convert = {
    "convert", "FILE", N_("Print a recording’s samples in standard units"),
    1,         1,      PLB_USES_RECORDINGS,
    options,   run};
