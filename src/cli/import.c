#include "cli/command.h"

static char *manifest, *participant, *visit, *task, *position;

static const GOptionEntry options[] = {
    {"manifest", 0, 0, G_OPTION_ARG_FILENAME, &manifest,
     N_("A table of file, participant and optionally task, repeat, position, visit, aborted"),
     "CSV"},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Whose the files are (default: each file’s name)"), N_("ID")},
    {"visit", 0, 0, G_OPTION_ARG_STRING, &visit, N_("The visit that the files belong to"),
     N_("NAME")},
    {"task", 0, 0, G_OPTION_ARG_STRING, &task, N_("Label each whole file as this task"),
     N_("NAME")},
    {"position", 0, 0, G_OPTION_ARG_STRING, &position, N_("Where the sensor was worn"), N_("NAME")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (!manifest && call->n_arguments == 1)
    return plb_fail(error, PLB_ERROR_USAGE, _("give the files to import, or --manifest"));
  g_autoptr(PlbProject) project = plb_call_open_or_create(call, error);
  if (!project)
    return FALSE;
  g_autoptr(PlbImport) import = plb_call_begin_import(call, project);
  if (manifest)
    plb_import_add_manifest(import, manifest);
  for (guint i = 1; i < call->n_arguments; i++)
    plb_import_add(import,
                   &(PlbImportItem){call->arguments[i], participant, visit, position, task});
  return plb_import_run(import, call->job, error) &&
         plb_call_finish_import(call, project, import, error);
}

const PlbCommand plb_command_import = {"import",
                                       "PROJECT [FILE…]",
                                       N_("Add recordings to a project, creating it if need be"),
                                       1,
                                       G_MAXUINT,
                                       PLB_USES_RECORDINGS,
                                       options,
                                       run};
