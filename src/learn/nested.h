/* Nested cross-validation: in each outer fold, a random search picks the settings with the best
 * mean F1 over the inner folds, and the pipeline, fitted again, predicts the rows held out. */
#pragma once

#include "base/job.h"
#include "learn/search.h"

enum { PLB_OUTER_FOLDS = 5, PLB_INNER_FOLDS = 4 };

typedef struct {
  guint *fold;         /* for each row, the outer fold that held it out */
  double *probability; /* for each row, of class 1 */
  guint n_candidates;
  PlbCandidate best[PLB_OUTER_FOLDS];
} PlbNested;

/* Each class needs at least PLB_OUTER_FOLDS groups. NULL only if cancelled. */
PlbNested *plb_nested_run(const PlbDataset *data, const PlbPipeline *pipeline, guint iterations,
                          guint64 seed, PlbJob *job, GError **error);
void plb_nested_free(PlbNested *nested);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbNested, plb_nested_free)
