#include "cli/command.h"
#include "project/label-table.h"

static char *labels_path, *output, *rater, *file, *participant, *offset;
static GStrv mappings;
static gboolean preview, suggested;

static const GOptionEntry options[] = {
    {"import", 0, 0, G_OPTION_ARG_FILENAME, &labels_path,
     N_("First add labels from a table, ELAN, Audacity, aTimeLogger or a recording’s events"),
     N_("FILE")},
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
     N_("Write .csv, .xlsx, .tsv (BIDS), .eaf (ELAN) or .txt (Audacity)"), N_("FILE")},
    {"rater", 0, 0, G_OPTION_ARG_STRING, &rater,
     N_("The author of an import; lists only their labels"), N_("NAME")},
    {"recording", 0, 0, G_OPTION_ARG_STRING, &file,
     N_("The recording that the labels are of, by its source’s name"), N_("FILE")},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Whose recording that is, if several have the name"), N_("ID")},
    {"offset", 0, 0, G_OPTION_ARG_STRING, &offset,
     N_("Where the label file’s time 0 lies in the recording"), "S"},
    {"map", 0, 0, G_OPTION_ARG_STRING_ARRAY, &mappings,
     N_("Import a name as another, or with NAME= not at all; may be repeated"), N_("NAME=KIND")},
    {"preview", 0, 0, G_OPTION_ARG_NONE, &preview,
     N_("List the file’s names and what they would become, and import nothing")},
    {"suggested", 0, 0, G_OPTION_ARG_NONE, &suggested,
     N_("List the suggestions that await review instead")},
    {NULL},
};

static gboolean map_names(PlbImport *import, GError **error) {
  for (guint i = 0; mappings && mappings[i]; i++) {
    const char *equals = strrchr(mappings[i], '=');
    if (!equals)
      return plb_fail(error, PLB_ERROR_USAGE, _("--map needs NAME=KIND, not “%s”"), mappings[i]);
    g_autofree char *name = g_strndup(mappings[i], equals - mappings[i]);
    plb_import_map_name(import, name, equals + 1);
  }
  return TRUE;
}

static gboolean import_labels(PlbCall *call, PlbProject *project, PlbLabelFilter filter,
                              GError **error) {
  g_autoptr(PlbImport) import = plb_call_begin_import(call, project);
  import->rater = rater;
  import->label_recording = filter.recording;
  import->label_offset_s = filter.offset_s;
  g_autoptr(PlbLabelFile) labels =
      map_names(import, error)
          ? plb_label_file_read(labels_path, import->options.encoding, call->warnings, error)
          : NULL;
  if (!labels)
    return FALSE;
  if (preview)
    return plb_call_write(call, plb_import_preview_names(import, labels), error);
  plb_import_labels(import, labels);
  return plb_call_finish_import(call, project, import, error);
}

static gboolean run(PlbCall *call, GError **error) {
  if (participant && !file)
    return plb_fail(error, PLB_ERROR_USAGE, _("--participant goes with --recording"));
  PlbLabelFilter filter = {rater, .suggested = suggested};
  if (!labels_path && (preview || mappings))
    return plb_fail(error, PLB_ERROR_USAGE, _("--preview and --map go with --import"));
  gboolean prints = !output || g_str_equal(output, "-");
  if (preview && !prints)
    return plb_fail(error, PLB_ERROR_USAGE, _("--preview prints its table, and takes no -o"));
  if ((!prints && !plb_label_file_can_write(output, error)) ||
      !plb_parse_number("--offset", offset, -INFINITY, &filter.offset_s, error))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_open(
      call->arguments[0], labels_path && !preview ? PLB_OPEN_WRITE : PLB_OPEN_READ, error);
  if (!project || (file && !(filter.recording = plb_content_find_source(
                                 plb_project_content(project), file, participant, error))))
    return FALSE;
  if (labels_path && !import_labels(call, project, filter, error))
    return FALSE;
  if (preview)
    return TRUE;
  /* After an import, the list shows where the labels landed. */
  filter.offset_s = labels_path ? 0 : filter.offset_s;
  g_autoptr(PlbTable) table = plb_label_table(plb_project_content(project), filter);
  return prints ? plb_call_write(call, g_steal_pointer(&table), error)
                : plb_label_file_write(table, output, error);
}

const PlbCommand plb_command_labels = {"labels", "PROJECT", N_("List, export or import labels"),
                                       1,        1,         PLB_USES_ENCODING,
                                       options,  run};
