#include "cli/command.h"
#include "project/label-table.h"

static char *labels_path, *rater;

static const GOptionEntry options[] = {
    {"import", 0, 0, G_OPTION_ARG_FILENAME, &labels_path,
     N_("First add the labels of a table of file, kind, start_s, end_s"), N_("FILE")},
    {"rater", 0, 0, G_OPTION_ARG_STRING, &rater,
     N_("The author of an import; lists only their labels"), N_("NAME")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project =
      plb_call_open_importing(call, labels_path, rater, plb_import_labels, error);
  return project &&
         plb_call_write(call, plb_label_table(plb_project_content(project), rater), error);
}

const PlbCommand plb_command_labels = {
    "labels", "PROJECT", N_("List or import labels"),
    1,        1,         PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING,
    options,  run};
