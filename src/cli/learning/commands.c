#include "cli/learning/commands.h"

#include "formats/csv.h"

const PlbCommand *const plb_learning_commands[] = {
    &plb_command_correlate, &plb_command_compare, &plb_command_classify,
    &plb_command_regress,   &plb_command_predict, &plb_command_estimate,
    &plb_command_runs,      &plb_command_models,  NULL};

gboolean plb_is_project_path(const char *path) {
  return plb_project_exists(path) || g_file_test(path, G_FILE_TEST_IS_DIR);
}

gboolean plb_call_check_material(const PlbCall *call, const PlbMaterialOptions *options,
                                 GError **error) {
  return !(options->sets || options->signal || call->position || call->rater) ||
         !g_file_test(call->arguments[0], G_FILE_TEST_IS_REGULAR) ||
         plb_is_project_path(call->arguments[0]) ||
         plb_fail(error, PLB_ERROR_USAGE,
                  _("--set, --signal, --position and --rater are for a project; --ignore leaves "
                    "out a table’s columns"));
}

gboolean plb_blame_input(const char *path, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(error, "%s: ", name);
  return FALSE;
}

static PlbMaterial *measure_project(PlbCall *call, const char *path,
                                    const PlbMaterialOptions *options, PlbRows rows,
                                    gboolean *simulated, GError **error) {
  PlbSelection selection = {options->sets,
                            .position = call->position,
                            .rows = rows,
                            {options->visits[0], options->visits[1]}};
  g_autoptr(PlbProject) project = plb_parse_signals(options->signal, &selection.signals, error)
                                      ? plb_project_open(path, PLB_OPEN_READ, error)
                                      : NULL;
  if (!project)
    return NULL;
  const PlbContent *content = plb_project_content(project);
  g_autoptr(PlbStudySource) source = plb_study_source_new(content, call->rater);
  plb_call_note_study(call, content);
  if (simulated)
    *simulated = content->simulated;
  PlbMaterial *material =
      plb_material_from_study(source, &selection, call->job, call->warnings, error);
  if (!material)
    plb_blame_input(path, error);
  else if (*material->raters)
    plb_warn(call->warnings, "%s", material->raters);
  return material;
}

static PlbMaterial *read_table(PlbCall *call, const char *path, GError **error) {
  g_autoptr(PlbTable) table =
      plb_csv_read(path, &(PlbCsvOptions){call->read.encoding}, call->warnings, error);
  return table ? plb_material_from_table(table) : NULL;
}

PlbMaterial *plb_call_material(PlbCall *call, const char *path, const PlbMaterialOptions *options,
                               PlbRows rows, gboolean *simulated, GError **error) {
  g_autoptr(PlbMaterial) material =
      plb_is_project_path(path) ? measure_project(call, path, options, rows, simulated, error)
                                : read_table(call, path, error);
  if (!material)
    return NULL;
  plb_material_ignore(material, options->ignore);
  if (plb_material_keep(material, options->where, error))
    return g_steal_pointer(&material);
  plb_blame_input(path, error);
  return NULL;
}
