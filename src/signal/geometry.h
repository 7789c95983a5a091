/* The shape of a cloud of points in the plane. */
#pragma once

#include <glib.h>

typedef struct {
  double major, minor; /* variances along the principal axes */
  double angle_rad;    /* of the major axis, from x towards y */
} PlbSpread;

/* Principal axes of the sample covariance of at least two points whose mean is the origin. */
PlbSpread plb_geometry_spread(const double *x, const double *y, gsize count);
/* Turns such points so that x is their major axis, whichever way they were turned before. */
void plb_geometry_turn_to_main_axis(double *x, double *y, gsize count);

/* The largest distance between two of the points. */
double plb_geometry_diameter(const double *x, const double *y, gsize count);

/* Drops the points that a line through them can do without, so that none lies farther than 1 from
 * the line that is left. Distances are in units of `x_step` and `y_step`. Returns how many stay. */
gsize plb_geometry_thin(double *x, double *y, gsize count, double x_step, double y_step);
