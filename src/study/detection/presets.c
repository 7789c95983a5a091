#include "study/detection/presets.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "formats/encoding.h"
#include "project/sources.h"

enum { MAX_PRESET_BYTES = 64 << 20 };

static char *result_name(PlbPosition position) {
  return g_strconcat("detector-", plb_position_name(position), NULL);
}

/* A project keeps a preset as the table "preset", whose rows are the lines of its text. */
PlbDetectorPreset *plb_project_preset(const PlbContent *content, PlbPosition position,
                                      GError **error) {
  g_autofree char *name = result_name(position);
  g_autoptr(GHashTable) tables = plb_store_load_result(content, name, error);
  const PlbTable *lines = tables ? g_hash_table_lookup(tables, "preset") : NULL;
  if (!lines || plb_table_n_rows(lines) == 0)
    return NULL;
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint row = 0; row < plb_table_n_rows(lines); row++)
    g_string_append_printf(text, "%s\n", plb_table_text(lines, row, plb_table_find(lines, "line")));
  g_autofree char *source = g_strdup_printf("%s (%s)", content->path, name);
  return plb_detector_preset_parse(source, text->str, text->len, error);
}

gboolean plb_project_save_preset(PlbProject *project, PlbPosition position,
                                 const PlbDetectorPreset *preset, const PlbTable *sources,
                                 GError **error) {
  PlbTable *table = plb_table_new(&(PlbColumn){"line", PLB_COLUMN_TEXT}, 1);
  g_autofree char *text = preset ? plb_detector_preset_to_text(preset) : g_strdup("");
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  for (guint i = 0; lines[i]; i++)
    plb_table_append(table, PLB_TEXT(lines[i]));
  g_autoptr(GHashTable) tables = plb_result_new();
  g_hash_table_insert(tables, g_strdup("preset"), table);
  g_autofree char *name = result_name(position);
  g_autoptr(PlbTable) none = plb_sources_none();
  return plb_project_save_result(project, name, tables, sources ? sources : none, error);
}

PlbDetectorPreset *plb_detector_preset_load(const char *path, GError **error) {
  GStatBuf status;
  g_autofree char *text = NULL;
  gsize size = 0;
  if (g_stat(path, &status) != 0) {
    plb_fail_errno(error, path, errno);
    return NULL;
  }
  if (!S_ISREG(status.st_mode) || status.st_size > MAX_PRESET_BYTES) {
    plb_fail_at(error, path, 0, _("this is neither a detector preset nor a project"));
    return NULL;
  }
  /* Not through the text reader, since a model's line can be longer than that allows. */
  if (!g_file_get_contents(path, &text, &size, error))
    return NULL;
  const char *wide = plb_encoding_wide(text, size);
  gsize narrow_size = 0;
  g_autofree char *narrow =
      wide ? g_convert(text, (gssize)size, "UTF-8", wide, NULL, &narrow_size, NULL) : NULL;
  return plb_detector_preset_parse(path, narrow ? narrow : text, narrow ? narrow_size : size,
                                   error);
}

gboolean plb_detector_preset_export(const PlbDetectorPreset *preset, const char *path,
                                    GError **error) {
  g_autofree char *text = plb_detector_preset_to_text(preset);
  return plb_file_export(path, text, strlen(text), error);
}

static gboolean take_from_project(PlbDetectorPresets *presets, const PlbContent *content,
                                  GError **error) {
  for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++) {
    GError *cause = NULL;
    if (!presets->position || presets->position == position)
      presets->presets[position] = plb_project_preset(content, position, &cause);
    if (cause) {
      g_propagate_error(error, cause);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean take_from_path(PlbDetectorPresets *presets, const char *path, GError **error) {
  if (plb_project_exists(path)) {
    g_autoptr(PlbProject) project = plb_project_open(path, PLB_OPEN_READ, error);
    if (!project || !take_from_project(presets, plb_project_content(project), error))
      return FALSE;
    for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++)
      if (presets->presets[position])
        return TRUE;
    return plb_fail_at(error, path, 0, _("the project has no tuned preset for this position"));
  }
  PlbDetectorPreset *preset = plb_detector_preset_load(path, error);
  if (!preset)
    return FALSE;
  presets->presets[preset->position] = preset;
  if (presets->position && presets->position != preset->position)
    return plb_fail(error, PLB_ERROR_USAGE, _("the preset is for the position “%s”, not “%s”"),
                    plb_position_name(preset->position), plb_position_name(presets->position));
  presets->position = preset->position;
  return TRUE;
}

static gboolean check_names(PlbPresetChoice choice, GError **error) {
  if (choice.position && !plb_position_parse(choice.position))
    return plb_fail(error, PLB_ERROR_USAGE, _("the position is ear, chest or lower-back, not “%s”"),
                    choice.position);
  if (choice.method && choice.preset && !g_str_equal(choice.preset, "standard"))
    return plb_fail(error, PLB_ERROR_USAGE, _("a preset names its own method"));
  if (!choice.method || plb_method_find(choice.method))
    return TRUE;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (const PlbMethod *const *method = plb_methods(); *method; method++)
    g_ptr_array_add(names, (char *)(*method)->name);
  g_autofree char *list = plb_text_join(names, ", ");
  return plb_fail(error, PLB_ERROR_USAGE, _("there is no method “%s”; the methods are: %s"),
                  choice.method, list);
}

PlbDetectorPresets *plb_detector_presets_choose(const PlbContent *content, PlbPresetChoice choice,
                                                GError **error) {
  if (!check_names(choice, error))
    return NULL;
  g_autoptr(PlbDetectorPresets) presets = g_new0(PlbDetectorPresets, 1);
  presets->position = plb_position_parse(choice.position);
  if (choice.preset && !g_str_equal(choice.preset, "standard") &&
      !take_from_path(presets, choice.preset, error))
    return NULL;
  if (!choice.preset && !choice.method && content && !take_from_project(presets, content, error))
    return NULL;
  const PlbMethod *method = choice.method ? plb_method_find(choice.method) : NULL;
  for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++)
    if (!presets->presets[position] && (!presets->position || presets->position == position))
      presets->presets[position] =
          plb_detector_preset_ref(plb_detector_preset_standard(method, position));
  return g_steal_pointer(&presets);
}

void plb_detector_presets_free(PlbDetectorPresets *presets) {
  for (PlbPosition position = 0; position < PLB_N_POSITIONS; position++)
    g_clear_pointer(&presets->presets[position], plb_detector_preset_unref);
  g_free(presets);
}

const PlbDetectorPreset *plb_detector_presets_for(const PlbDetectorPresets *presets,
                                                  PlbPosition own) {
  return presets->presets[own ? own : presets->position];
}

const PlbDetectorPreset *plb_detector_presets_for_recording(const PlbDetectorPresets *presets,
                                                            const PlbRecording *recording) {
  PlbPosition own = plb_position_of(recording);
  if (plb_recording_kind(recording) != PLB_SENSOR_IMU || (!own && *recording->position))
    return NULL;
  return plb_detector_presets_for(presets, own);
}
