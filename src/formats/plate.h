/* The centre of pressure, derived here for every format. Lengths are in mm, forces in N. */
#pragma once

#include "formats/sensor.h"

/* Below this vertical force nobody stands on a plate, and its centre of pressure is noise. */
#define PLB_PLATE_MIN_LOAD_N 20.0

typedef struct {
  double fz_n;      /* either sign; NAN if the file has none */
  double cop_mm[2]; /* forward, sideways */
} PlbPlateSample;

/* From forces, and moments about an origin `depth_mm` below the surface. The plate's z points
 * down, as in AMTI's, Bertec's and Kistler's own axes. */
PlbPlateSample plb_plate_from_moments(const double force_n[3], const double moment_nmm[2],
                                      double depth_mm);

/* Writes sample `index` of `block`: the plates' centres of pressure, which must share their axes,
 * weighted by load. Returns FALSE if the plates are unloaded, and it is therefore missing. */
gboolean plb_plate_combine(const PlbPlateSample *plates, guint n_plates, const PlbBlock *block,
                           gsize index);
