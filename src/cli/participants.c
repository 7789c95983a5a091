#include "cli/command.h"

static char *table_path;

static const GOptionEntry options[] = {
    {"import", 0, 0, G_OPTION_ARG_FILENAME, &table_path,
     N_("First add this table’s rows and columns"), N_("TABLE")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  const char *path = call->arguments[0];
  if (table_path && !plb_project_exists(path)) {
    g_autoptr(PlbProject) created = plb_project_create(path, FALSE, error);
    if (!created)
      return FALSE;
  }
  g_autoptr(PlbProject) project =
      plb_call_open_importing(call, table_path, NULL, plb_import_participants, error);
  return project &&
         plb_call_write(call, plb_table_ref(plb_project_content(project)->participants), error);
}

const PlbCommand plb_command_participants = {"participants",
                                             "PROJECT",
                                             N_("List or import the participants’ table"),
                                             1,
                                             1,
                                             PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING,
                                             options,
                                             run};
