/* Filling in missing values, as scikit-learn's SimpleImputer and KNNImputer do. A feature that
 * no training row has becomes 0, and so tells a model nothing. */
#include <glib/gi18n.h>
#include <math.h>

#include "learn/pipeline.h"
#include "stats/describe.h"

static double mean(const double *values, gsize count) {
  return plb_stats_summary(values, count).mean;
}

static void fill(const PlbDataset *data, guint feature, double value) {
  double *values = plb_dataset_feature(data, feature);
  for (guint row = 0; row < data->n_rows; row++)
    if (isnan(values[row]) || isnan(value))
      values[row] = isnan(value) ? 0 : value;
}

static void fill_with(PlbSplit *split, double (*centre)(const double *, gsize)) {
  for (guint f = 0; f < split->train.n_features; f++) {
    double value = centre(plb_dataset_feature(&split->train, f), split->train.n_rows);
    fill(&split->train, f, value);
    fill(&split->test, f, value);
  }
}

static void impute_median(PlbSplit *split, double value, PlbRandom random) {
  fill_with(split, plb_stats_median);
}

static void impute_mean(PlbSplit *split, double value, PlbRandom random) {
  fill_with(split, mean);
}

/* Mean squared differences to each donor, over the features that both have. */
static void measure_distances(const PlbDataset *donors, const PlbDataset *data, guint row,
                              double *distance) {
  g_autofree guint *shared = g_new0(guint, donors->n_rows);
  for (guint d = 0; d < donors->n_rows; d++)
    distance[d] = 0;
  for (guint f = 0; f < data->n_features; f++) {
    const double *theirs = plb_dataset_feature(donors, f);
    double own = plb_dataset_feature(data, f)[row];
    for (guint d = 0; d < donors->n_rows && !isnan(own); d++) {
      distance[d] += isnan(theirs[d]) ? 0 : (theirs[d] - own) * (theirs[d] - own);
      shared[d] += !isnan(theirs[d]);
    }
  }
  for (guint d = 0; d < donors->n_rows; d++)
    distance[d] = shared[d] ? distance[d] / shared[d] : INFINITY;
}

static void fill_from_neighbours(const PlbDataset *donors, const PlbDataset *data, guint k) {
  g_autofree double *distance = g_new(double, donors->n_rows);
  for (guint row = 0; row < data->n_rows; row++) {
    g_autofree guint *nearest = NULL;
    for (guint f = 0; f < data->n_features; f++) {
      double *cell = &plb_dataset_feature(data, f)[row];
      if (!isnan(*cell))
        continue;
      if (!nearest) {
        measure_distances(donors, data, row, distance);
        nearest = plb_stats_order(distance, donors->n_rows);
      }
      const double *values = plb_dataset_feature(donors, f);
      double sum = 0;
      guint found = 0;
      for (guint i = 0; i < donors->n_rows && found < k && isfinite(distance[nearest[i]]); i++) {
        sum += isnan(values[nearest[i]]) ? 0 : values[nearest[i]];
        found += !isnan(values[nearest[i]]);
      }
      *cell = found ? sum / found : mean(values, donors->n_rows);
    }
  }
}

static void impute_knn(PlbSplit *split, double k, PlbRandom random) {
  const PlbDataset *train = &split->train;
  gsize size = (gsize)train->n_rows * train->n_features * sizeof(double);
  g_auto(PlbDataset) donors = {train->n_rows, train->n_features, g_memdup2(train->x, size)};
  fill_from_neighbours(&donors, train, (guint)k);
  fill_from_neighbours(&donors, &split->test, (guint)k);
  fill_with(split, mean);
}

const PlbStep plb_step_impute_median = {"median", N_("Median"), .apply = impute_median};
const PlbStep plb_step_impute_mean = {"mean", N_("Mean"), .apply = impute_mean};
const PlbStep plb_step_impute_knn = {
    "knn", N_("Nearest neighbours"), {"impute_neighbors", 3, {3, 4, 5}}, impute_knn};
