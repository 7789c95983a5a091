/* Summaries of a sample. */
#pragma once

#include <glib.h>

typedef struct {
  guint n;
  double mean, sd; /* sd has n − 1 below the line, and is NAN for one value */
  double min, max;
} PlbSummary;

/* Both skip missing values, and give NAN if nothing is left. */
PlbSummary plb_stats_summary(const double *values, gsize count);
double plb_stats_median(const double *values, gsize count);

/* Indices that put `values` in ascending order; ties keep their order. */
guint *plb_stats_order(const double *values, guint count);
