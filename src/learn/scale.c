/* Scaling each feature to mean 0 and deviation 1, or to the range 0 to 1. */
#include <glib/gi18n.h>
#include <math.h>

#include "learn/pipeline.h"
#include "stats/describe.h"

enum { STANDARD, MIN_MAX };

static void rescale(const PlbDataset *data, guint feature, double origin, double width) {
  double *values = plb_dataset_feature(data, feature);
  for (guint row = 0; row < data->n_rows; row++)
    values[row] = (values[row] - origin) / (width > 0 ? width : 1);
}

static void scale(PlbSplit *split, double kind, PlbRandom random) {
  for (guint f = 0; f < split->train.n_features; f++) {
    PlbSummary of = plb_stats_summary(plb_dataset_feature(&split->train, f), split->train.n_rows);
    double origin = kind == STANDARD ? of.mean : of.min;
    double width = kind == STANDARD ? of.sd * sqrt((of.n - 1.0) / of.n) : of.max - of.min;
    rescale(&split->train, f, origin, width);
    rescale(&split->test, f, origin, width);
  }
}

const PlbStep plb_step_scale = {
    "scale", N_("Scaling"), {"scaler", 2, {STANDARD, MIN_MAX}, {"standard", "min-max"}}, scale};
