#include "learn/metrics.h"

#include <glib/gi18n.h>

#include "stats/describe.h"

void plb_metrics_confusion(const PlbPredictions *predictions, guint counts[2][2]) {
  counts[0][0] = counts[0][1] = counts[1][0] = counts[1][1] = 0;
  for (guint i = 0; i < predictions->count; i++)
    counts[predictions->y[i]][predictions->probability[i] > 0.5]++;
}

double plb_metrics_f1(const PlbPredictions *predictions) {
  guint n[2][2];
  plb_metrics_confusion(predictions, n);
  return n[1][1] ? 2.0 * n[1][1] / (2.0 * n[1][1] + n[0][1] + n[1][0]) : 0;
}

static double recall_of(const PlbPredictions *predictions, int y) {
  guint n[2][2];
  plb_metrics_confusion(predictions, n);
  return n[y][0] + n[y][1] ? (double)n[y][y] / (n[y][0] + n[y][1]) : NAN;
}

static double sensitivity(const PlbPredictions *predictions) {
  return recall_of(predictions, 1);
}

static double specificity(const PlbPredictions *predictions) {
  return recall_of(predictions, 0);
}

PlbTable *plb_metrics_roc(const PlbPredictions *predictions) {
  static const PlbColumn columns[] = {{"false_positive_rate"}, {"true_positive_rate"}};
  PlbTable *curve = plb_table_new(columns, G_N_ELEMENTS(columns));
  double total[2] = {0, 0};
  for (guint i = 0; i < predictions->count; i++)
    total[predictions->y[i]]++;
  if (total[0] == 0 || total[1] == 0)
    return curve;
  const double *probability = predictions->probability;
  g_autofree guint *order = plb_stats_order(probability, predictions->count);
  double above[2] = {0, 0};
  plb_table_append(curve, PLB_NUMBER(0), PLB_NUMBER(0));
  for (guint i = predictions->count; i-- > 0;) {
    above[predictions->y[order[i]]]++;
    if (i == 0 || probability[order[i - 1]] != probability[order[i]])
      plb_table_append(curve, PLB_NUMBER(above[0] / total[0]), PLB_NUMBER(above[1] / total[1]));
  }
  return curve;
}

double plb_metrics_auc(const PlbPredictions *predictions) {
  g_autoptr(PlbTable) curve = plb_metrics_roc(predictions);
  double area = plb_table_n_rows(curve) ? 0 : NAN;
  for (guint i = 1; i < plb_table_n_rows(curve); i++)
    area += (plb_table_number(curve, i, 0) - plb_table_number(curve, i - 1, 0)) *
            (plb_table_number(curve, i, 1) + plb_table_number(curve, i - 1, 1)) / 2;
  return area;
}

double plb_metrics_auc_error(double auc, guint n_negative, guint n_positive) {
  double square = auc * auc;
  double variance = auc - square + (n_positive - 1.0) * (auc / (2 - auc) - square) +
                    (n_negative - 1.0) * (2 * square / (1 + auc) - square);
  return sqrt(fmax(0, variance) / n_positive / n_negative);
}

static const PlbMetric metrics[] = {
    {"auc", N_("AUC"),
     N_("How often someone in the target group is ranked above someone outside it; 0.5 is chance."),
     plb_metrics_auc},
    {"f1", N_("F1"), N_("The balance of finding the target group and raising few false alarms."),
     plb_metrics_f1},
    {"sensitivity", N_("Sensitivity"), N_("The share of the target group that is found."),
     sensitivity},
    {"specificity", N_("Specificity"), N_("The share of the others that is rightly cleared."),
     specificity},
    {NULL},
};

const PlbMetric *plb_metrics(void) {
  return metrics;
}

const PlbMetric *plb_metric_find(const char *name) {
  for (const PlbMetric *metric = metrics; metric->name; metric++)
    if (g_str_equal(metric->name, name))
      return metric;
  return NULL;
}
