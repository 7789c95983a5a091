/* SMOTE (Chawla et al., 2002): the smaller class gains rows on the lines between its own rows and
 * their nearest neighbours, until both classes are the same size. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "learn/pipeline.h"
#include "stats/describe.h"

/* For each of `rows`, the indices into `rows` of its k nearest others. */
static guint *find_neighbours(const PlbDataset *data, const guint *rows, guint count, guint k) {
  guint *neighbours = g_new(guint, (gsize)count * k + 1);
  g_autofree double *distance = g_new(double, count);
  for (guint i = 0; i < count; i++) {
    memset(distance, 0, count * sizeof *distance);
    for (guint f = 0; f < data->n_features; f++) {
      const double *values = plb_dataset_feature(data, f);
      for (guint j = 0; j < count; j++)
        distance[j] += (values[rows[j]] - values[rows[i]]) * (values[rows[j]] - values[rows[i]]);
    }
    distance[i] = INFINITY;
    g_autofree guint *order = plb_stats_order(distance, count);
    memcpy(neighbours + (gsize)i * k, order, k * sizeof *order);
  }
  return neighbours;
}

static void oversample(PlbSplit *split, double wanted_k, PlbRandom random) {
  PlbDataset *train = &split->train;
  guint n_positive = 0;
  for (guint row = 0; row < train->n_rows; row++)
    n_positive += train->y[row];
  guint8 minority = 2 * n_positive < train->n_rows;
  g_autofree guint *rows = g_new(guint, train->n_rows);
  guint count = 0;
  for (guint row = 0; row < train->n_rows; row++)
    if (train->y[row] == minority)
      rows[count++] = row;
  if (count < 2 || 2 * count == train->n_rows)
    return;

  /* imbalanced-learn fails on a class with too few neighbours; here it uses those it has. */
  guint k = MIN((guint)wanted_k, count - 1);
  g_autofree guint *neighbours = find_neighbours(train, rows, count, k);
  PlbDataset grown = plb_dataset_new(2 * (train->n_rows - count), train->n_features);
  g_clear_pointer(&grown.group, g_free);
  memset(grown.y, minority, grown.n_rows);
  memcpy(grown.y, train->y, train->n_rows);
  for (guint f = 0; f < train->n_features; f++)
    memcpy(plb_dataset_feature(&grown, f), plb_dataset_feature(train, f),
           train->n_rows * sizeof(double));
  for (guint row = train->n_rows; row < grown.n_rows; row++) {
    guint pick = plb_random_below(&random, count * k);
    guint from = rows[pick / k];
    guint to = rows[neighbours[pick]];
    double share = plb_random_uniform(&random, 0, 1);
    for (guint f = 0; f < grown.n_features; f++) {
      double *values = plb_dataset_feature(&grown, f);
      values[row] = values[from] + share * (values[to] - values[from]);
    }
  }
  plb_dataset_clear(train);
  *train = grown;
}

const PlbStep plb_step_smote = {
    "smote", N_("SMOTE"), {"smote_neighbors", 3, {3, 4, 5}}, oversample};
