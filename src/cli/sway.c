#include "cli/command.h"

static char *lowpass, *trim, *from, *to;

static const GOptionEntry options[] = {
    {"lowpass", 0, 0, G_OPTION_ARG_STRING, &lowpass,
     N_("Cut-off of the filter; 0 for none (default: 10 on a plate, 3.5 worn)"), N_("HZ")},
    {"trim", 0, 0, G_OPTION_ARG_STRING, &trim,
     N_("Seconds to cut from each end (default: 0 on a plate, 2 worn)"), "S"},
    {"from", 0, 0, G_OPTION_ARG_STRING, &from, N_("Start of the span to measure"), "S"},
    {"to", 0, 0, G_OPTION_ARG_STRING, &to, N_("End of the span to measure"), "S"},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  PlbSwayOptions sway = PLB_SWAY_DEFAULTS;
  double from_s = 0;
  double to_s = INFINITY;
  if (!plb_parse_number("--lowpass", lowpass, 0, &sway.lowpass_hz, error) ||
      !plb_parse_number("--trim", trim, 0, &sway.trim_s, error) ||
      !plb_parse_number("--from", from, 0, &from_s, error) ||
      !plb_parse_number("--to", to, 0, &to_s, error))
    return FALSE;
  if (to_s <= from_s)
    return plb_fail(error, PLB_ERROR_USAGE, _("--to must come after --from"));
  PlbFiles files = plb_call_files(call);
  return plb_call_write(call, plb_files_sway(&files, sway, from_s, to_s), error);
}

const PlbCommand plb_command_sway = {
    "sway",  "FILE…",   N_("Measure the sway in recordings"),
    1,       G_MAXUINT, PLB_USES_TABLE_OUTPUT | PLB_USES_RECORDINGS,
    options, run};
