/* Which preset searches which sensor, and the presets that a project keeps. */
#pragma once

#include "detect/preset.h"
#include "project/project.h"

/* NULL means the usual. */
typedef struct {
  const char *position; /* of sensors that name none; those worn elsewhere are left out */
  const char *method;
  /* "standard", or the path of a preset or of a project. By default, a project's own preset for
   * the position comes before the standard one. */
  const char *preset;
} PlbPresetChoice;

typedef struct {
  PlbPosition position; /* as chosen, or unknown */
  PlbDetectorPreset *presets[PLB_N_POSITIONS];
} PlbDetectorPresets;

/* `content` may be NULL. Wrong names fail with PLB_ERROR_USAGE. */
PlbDetectorPresets *plb_detector_presets_choose(const PlbContent *content, PlbPresetChoice choice,
                                                GError **error);
void plb_detector_presets_free(PlbDetectorPresets *presets);

/* The preset for a worn sensor whose position is `own`. NULL if it is to be left out. */
const PlbDetectorPreset *plb_detector_presets_for(const PlbDetectorPresets *presets,
                                                  PlbPosition own);
/* The same for a recording. A position that is named but not known, such as a wrist, has none. */
const PlbDetectorPreset *plb_detector_presets_for_recording(const PlbDetectorPresets *presets,
                                                            const PlbRecording *recording);

/* NULL, without an error, if the project has none for the position. */
PlbDetectorPreset *plb_project_preset(const PlbContent *content, PlbPosition position,
                                      GError **error);
/* A NULL preset goes back to the standard one. `sources` are a tuning's, or NULL for a preset from
 * elsewhere. */
gboolean plb_project_save_preset(PlbProject *project, PlbPosition position,
                                 const PlbDetectorPreset *preset, const PlbTable *sources,
                                 GError **error);
PlbDetectorPreset *plb_detector_preset_load(const char *path, GError **error);
gboolean plb_detector_preset_export(const PlbDetectorPreset *preset, const char *path,
                                    GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbDetectorPresets, plb_detector_presets_free)
