#include "cli/command.h"

static char *table_path, *sheet, *id_column;

static const GOptionEntry options[] = {
    {"import", 0, 0, G_OPTION_ARG_FILENAME, &table_path,
     N_("First add this table’s rows and columns"), N_("TABLE")},
    {"sheet", 0, 0, G_OPTION_ARG_STRING, &sheet, N_("Read only this sheet of a workbook"),
     N_("NAME")},
    {"id-column", 0, 0, G_OPTION_ARG_STRING, &id_column,
     N_("The column that holds the participants’ ids"), N_("NAME")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  if (!table_path && (sheet || id_column))
    return plb_fail(error, PLB_ERROR_USAGE, _("--sheet and --id-column go with --import"));
  g_autoptr(PlbProject) project = table_path
                                      ? plb_call_open_or_create(call, error)
                                      : plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  if (!project)
    return FALSE;
  if (table_path) {
    g_autoptr(PlbImport) import = plb_call_begin_import(call, project);
    import->sheet = sheet;
    import->id_column = id_column;
    plb_import_participants(import, table_path);
    if (!plb_call_finish_import(call, project, import, error))
      return FALSE;
  }
  return plb_call_write(call, plb_table_ref(plb_project_content(project)->participants), error);
}

const PlbCommand plb_command_participants = {"participants",
                                             "PROJECT",
                                             N_("List or import the participants’ table"),
                                             1,
                                             1,
                                             PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING,
                                             options,
                                             run};
