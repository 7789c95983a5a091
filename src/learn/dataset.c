#include "learn/dataset.h"

#include <string.h>

PlbDataset plb_dataset_new(guint n_rows, guint n_features) {
  return (PlbDataset){n_rows, n_features, g_new0(double, (gsize)n_rows *n_features + 1),
                      g_new0(guint8, n_rows + 1), g_new0(guint, n_rows + 1)};
}

void plb_dataset_clear(PlbDataset *data) {
  g_clear_pointer(&data->x, g_free);
  g_clear_pointer(&data->y, g_free);
  g_clear_pointer(&data->group, g_free);
}

PlbDataset plb_dataset_take(const PlbDataset *data, const guint *fold, guint wanted,
                            gboolean inside) {
  g_autofree guint *rows = g_new(guint, data->n_rows + 1);
  guint count = 0;
  for (guint row = 0; row < data->n_rows; row++)
    if ((fold[row] == wanted) == inside)
      rows[count++] = row;

  PlbDataset part = plb_dataset_new(count, data->n_features);
  g_autofree guint *renumbered = g_new0(guint, data->n_rows + 1); /* from 1 */
  guint n_groups = 0;
  for (guint i = 0; i < count; i++) {
    guint *group = &renumbered[data->group[rows[i]]];
    *group = *group ? *group : ++n_groups;
    part.group[i] = *group - 1;
    part.y[i] = data->y[rows[i]];
  }
  for (guint f = 0; f < data->n_features; f++)
    for (guint i = 0; i < count; i++)
      plb_dataset_feature(&part, f)[i] = plb_dataset_feature(data, f)[rows[i]];
  return part;
}

PlbSplit plb_split_new(const PlbDataset *data, const guint *fold, guint wanted) {
  PlbSplit split = {plb_dataset_take(data, fold, wanted, FALSE),
                    plb_dataset_take(data, fold, wanted, TRUE)};
  g_clear_pointer(&split.test.y, g_free);
  return split;
}

void plb_split_clear(PlbSplit *split) {
  plb_dataset_clear(&split->train);
  plb_dataset_clear(&split->test);
}

static void keep_features(PlbDataset *data, const gboolean *keep) {
  guint kept = 0;
  for (guint f = 0; f < data->n_features; f++)
    if (keep[f])
      memmove(plb_dataset_feature(data, kept++), plb_dataset_feature(data, f),
              data->n_rows * sizeof(double));
  data->n_features = kept;
}

void plb_split_keep_features(PlbSplit *split, const gboolean *keep) {
  keep_features(&split->train, keep);
  keep_features(&split->test, keep);
}
