/* Keeping the k features whose classes differ most, by the F statistic of an analysis of variance.
 */
#include <glib/gi18n.h>
#include <math.h>

#include "learn/pipeline.h"
#include "stats/describe.h"

/* The share of the variance that lies between the classes, which ranks features as F does. */
static double explained(const double *values, const guint8 *y, guint count) {
  PlbSummary all = plb_stats_summary(values, count);
  double deviation = 0;
  double n_positive = 0;
  for (guint row = 0; row < count; row++) {
    deviation += y[row] * (values[row] - all.mean);
    n_positive += y[row];
  }
  double between = deviation * deviation * count / (n_positive * (count - n_positive));
  double share = between / (all.sd * all.sd * (count - 1));
  return isfinite(share) ? share : -1;
}

static void select_best(PlbSplit *split, double k, PlbRandom random) {
  const PlbDataset *train = &split->train;
  if (k >= train->n_features)
    return;
  g_autofree double *scores = g_new(double, train->n_features);
  for (guint f = 0; f < train->n_features; f++)
    scores[f] = explained(plb_dataset_feature(train, f), train->y, train->n_rows);
  g_autofree guint *order = plb_stats_order(scores, train->n_features);
  g_autofree gboolean *keep = g_new0(gboolean, train->n_features);
  for (guint i = train->n_features - (guint)k; i < train->n_features; i++)
    keep[order[i]] = TRUE;
  plb_split_keep_features(split, keep);
}

const PlbStep plb_step_select = {"select",
                                 N_("Selection of the k best"),
                                 {"k_best", 3, {20, 50, INFINITY}, {[2] = "all"}},
                                 select_best};
