/* The names, units and explanations of the sway measures. */
#include <glib/gi18n.h>

#include "measures/sway.h"

static const PlbMeasureInfo infos[PLB_N_SWAY_MEASURES] = {
    [PLB_SWAY_DIST] = {"dist",
                       N_("Mean distance"),
                       N_("How far the body is from its centre of sway, on average."),
                       {"mm", "m/s²"}},
    [PLB_SWAY_RMS] = {"rms",
                      N_("RMS distance"),
                      N_("The typical distance from the centre, with large swings counting more."),
                      {"mm", "m/s²"}},
    [PLB_SWAY_PATH] = {"path",
                       N_("Path length"),
                       N_("The whole way travelled, which grows with the length of the trial."),
                       {"mm", "m/s²"}},
    [PLB_SWAY_RANGE] = {"range",
                        N_("Range"),
                        N_("The largest distance between any two points of the path."),
                        {"mm", "m/s²"}},
    [PLB_SWAY_MV] = {"mv",
                     N_("Mean velocity"),
                     N_("How fast the body sways; higher means more effort to keep balance."),
                     {"mm/s", "m/s"}},
    [PLB_SWAY_MF] =
        {"mf",
         N_("Mean frequency"),
         N_("How many laps a second the path would make on a circle of its mean distance."),
         {"Hz", "Hz"}},
    [PLB_SWAY_AREA] = {"area",
                       N_("Sway area rate"),
                       N_("The area swept each second by a line from the centre to the path."),
                       {"mm²/s", "m²/s⁵"}},
    [PLB_SWAY_PWR] = {"pwr",
                      N_("Total power"),
                      N_("The strength of the sway between 0.15 and 5 Hz."),
                      {"mm²", "m²/s⁴"}},
    [PLB_SWAY_F50] = {"f50",
                      N_("Median frequency"),
                      N_("Half of the sway’s power lies below this frequency."),
                      {"Hz", "Hz"}},
    /* xgettext:no-c-format */
    [PLB_SWAY_F95] = {"f95",
                      N_("95 % frequency"),
                      N_("Nearly all of the sway’s power lies below this frequency; quick "
                         "corrections raise it."),
                      {"Hz", "Hz"}},
    [PLB_SWAY_CF] = {"cf",
                     N_("Centroidal frequency"),
                     N_("The frequency around which the sway’s power is concentrated."),
                     {"Hz", "Hz"}},
    [PLB_SWAY_FD] = {"fd",
                     N_("Frequency dispersion"),
                     N_("Near 0 for one steady rhythm, and towards 1 for a mix of many."),
                     {"", ""}},
    /* xgettext:no-c-format */
    [PLB_SWAY_ELLIPSE95] = {"ellipse95",
                            N_("95 % ellipse area"),
                            N_("The area of the ellipse that holds nearly all of the path."),
                            {"mm²", "m²/s⁴"}},
    [PLB_SWAY_MPF] = {"mpf",
                      N_("Mean power frequency"),
                      N_("The average frequency of the sway, weighted by its power."),
                      {"Hz", "Hz"}},
};

const PlbMeasureInfo *plb_sway_info(PlbSwayMeasure measure) {
  return &infos[measure];
}

const PlbMeasureInfo *plb_sway_find(const char *name) {
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++)
    if (g_str_equal(infos[m].name, name))
      return &infos[m];
  return NULL;
}
