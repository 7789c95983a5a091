#include "project/erase.h"
#include "cli/command.h"

static char *participant;
static gboolean only_removed;

static const GOptionEntry options[] = {
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Whom to erase, spelt exactly; results made from their data go too"), N_("ID")},
    {"removed", 0, 0, G_OPTION_ARG_NONE, &only_removed,
     N_("Erase only what is left of those who were removed earlier")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if ((participant != NULL) == only_removed)
    return plb_fail(error, PLB_ERROR_USAGE, _("choose one of --participant and --removed"));
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_WRITE, error);
  if (!project || !plb_project_erase(project, participant, call->warnings, error))
    return FALSE;
  plb_warn(call->warnings,
           _("Source files, videos, exports and copies outside the project remain."));
  return TRUE;
}

const PlbCommand plb_command_erase = {
    "erase", "PROJECT", N_("Remove a participant for good, with every trace"), 1, 1, 0,
    options, run};
