/* How good predictions are. A row is predicted to be of class 1 above a probability of one half. */
#pragma once

#include "base/table.h"

typedef struct {
  guint count;
  const guint8 *y;
  const double *probability;
} PlbPredictions;

typedef struct {
  const char *name;
  const char *title;                                  /* untranslated */
  const char *explanation;                            /* untranslated */
  double (*score)(const PlbPredictions *predictions); /* NAN where undefined */
} PlbMetric;

/* Ends with a NULL name. */
const PlbMetric *plb_metrics(void);
const PlbMetric *plb_metric_find(const char *name);

/* counts[true class][predicted class] */
void plb_metrics_confusion(const PlbPredictions *predictions, guint counts[2][2]);
double plb_metrics_f1(const PlbPredictions *predictions);
double plb_metrics_auc(const PlbPredictions *predictions);

/* The standard error of an AUC (Hanley and McNeil, 1982). */
double plb_metrics_auc_error(double auc, guint n_negative, guint n_positive);

/* The corners of the ROC curve from (0, 0) to (1, 1): false_positive_rate, true_positive_rate. */
PlbTable *plb_metrics_roc(const PlbPredictions *predictions);
