#include "report/report.h"
#include "cli/command.h"

static char *path, *participant;

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &path, N_("The PDF file to write"), N_("FILE")},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant, N_("Report on this person alone"),
     N_("ID")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (!path || !plb_text_has_extension(path, ".pdf"))
    return plb_fail(error, PLB_ERROR_USAGE, _("name the report with -o FILE.pdf"));
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_autoptr(PlbTable) trials = content ? plb_call_trials(call, content, error) : NULL;
  if (!trials)
    return FALSE;
  if (participant)
    return plb_report_participant(content, trials, participant, path, error);
  return plb_report_study(content, trials, path, error);
}

const PlbCommand plb_command_report = {
    "report", "PROJECT", N_("Write the study’s or one person’s report as PDF"),
    1,        1,         PLB_USES_TRIALS,
    options,  run};
