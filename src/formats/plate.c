#include "formats/plate.h"

#include <math.h>

PlbPlateSample plb_plate_from_moments(const double force_n[3], const double moment_nmm[2],
                                      double depth_mm) {
  double fz_n = force_n[2];
  return (PlbPlateSample){fz_n,
                          {(-moment_nmm[1] - depth_mm * force_n[0]) / fz_n,
                           (moment_nmm[0] - depth_mm * force_n[1]) / fz_n}};
}

gboolean plb_plate_combine(const PlbPlateSample *plates, guint n_plates, const PlbBlock *block,
                           gsize index) {
  double total_n = 0;
  double carried_n = 0;
  double weighted[2] = {0, 0};
  for (guint i = 0; i < n_plates; i++) {
    double load_n = fabs(plates[i].fz_n);
    total_n += load_n;
    if (load_n < PLB_PLATE_MIN_LOAD_N)
      continue;
    carried_n += load_n;
    for (int axis = 0; axis < 2; axis++)
      weighted[axis] += load_n * plates[i].cop_mm[axis];
  }
  /* With no force given, `carried_n` is NAN: a single plate then counts as loaded. */
  gboolean loaded = carried_n != 0;
  for (int axis = 0; axis < 2; axis++) {
    double cop_mm = n_plates == 1 ? plates[0].cop_mm[axis] : weighted[axis] / carried_n;
    block->values[PLB_CHANNEL_COP_AP + axis][index] = loaded && isfinite(cop_mm) ? cop_mm : NAN;
  }
  if (block->values[PLB_CHANNEL_FZ])
    block->values[PLB_CHANNEL_FZ][index] = total_n;
  if (block->values[PLB_CHANNEL_SHARE])
    block->values[PLB_CHANNEL_SHARE][index] = loaded ? 100 * fabs(plates[0].fz_n) / total_n : NAN;
  return loaded;
}
