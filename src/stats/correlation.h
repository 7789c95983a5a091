#pragma once

#include <glib.h>

typedef struct {
  guint n;
  double r, p;             /* p is two-sided, from Student's t */
  double slope, intercept; /* the least-squares line of y on x */
} PlbCorrelation;

/* Pearson's r over complete pairs. With fewer than three, or a constant, only `n` is a number. */
PlbCorrelation plb_stats_pearson(const double *x, const double *y, guint count);
