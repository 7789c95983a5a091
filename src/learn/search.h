/* The settings that a random search tries. */
#pragma once

#include "learn/pipeline.h"

/* For each of a pipeline's settings, the index of a value. */
typedef struct {
  guint8 choice[PLB_MAX_PARAMS];
} PlbCandidate;

/* Up to `count` different candidates, in random order. */
GArray *plb_search_draw(const PlbPipeline *pipeline, guint n_features, guint count,
                        PlbRandom random);

/* Whether two candidates prepare the data alike, and differ only in the model. */
gboolean plb_candidate_same_steps(const PlbCandidate *a, const PlbCandidate *b);

void plb_candidate_apply_steps(const PlbCandidate *candidate, const PlbPipeline *pipeline,
                               PlbSplit *split, PlbRandom random);
void plb_candidate_predict(const PlbCandidate *candidate, const PlbPipeline *pipeline,
                           gpointer prepared, PlbRandom random, double *probability);

/* "smote_neighbors=3 scaler=standard …" */
char *plb_candidate_to_string(const PlbCandidate *candidate, const PlbPipeline *pipeline);
