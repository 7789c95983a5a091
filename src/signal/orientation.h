/* Which way is up for a worn sensor. */
#pragma once

#include <glib.h>

/* Gravity as the sensor sees it: the mean of the acceleration low-passed at 1.25 Hz, without the
 * top and bottom 20 % of each axis. Needs PLB_FILTER_MIN_SAMPLES. */
void plb_orientation_gravity(double *const acc[3], gsize count, double rate_hz, double gravity[3]);

/* Projects the acceleration onto two perpendicular axes of the plane at right angles to
 * `gravity`, which must not be zero. */
void plb_orientation_level(double *const acc[3], gsize count, const double gravity[3], double *x,
                           double *y);
