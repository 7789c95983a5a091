/* The random forest (Breiman, 2001), with the grid of Klingebiel (2025, Table 4.4). */
#include <glib/gi18n.h>
#include <math.h>

#include "learn/pipeline.h"
#include "learn/tree.h"

enum { BOOTSTRAP, CRITERION, MAX_DEPTH, MAX_FEATURES, MIN_LEAF, MIN_SPLIT, N_TREES, CCP_ALPHA };
#define SQUARE_ROOT 0

static const PlbParam params[] = {
    [BOOTSTRAP] = {"bootstrap", 2, {TRUE, FALSE}, {"true", "false"}},
    [CRITERION] = {"criterion",
                   2,
                   {PLB_CRITERION_GINI, PLB_CRITERION_ENTROPY},
                   {"gini", "entropy"}},
    [MAX_DEPTH] = {"max_depth", 5, {4, 8, 16, 32, G_MAXUINT}, {[4] = "none"}},
    [MAX_FEATURES] = {"max_features", 4, {0.1, 0.3, 0.5, SQUARE_ROOT}, {[3] = "sqrt"}},
    [MIN_LEAF] = {"min_samples_leaf", 2, {0.1, 0.2}},
    [MIN_SPLIT] = {"min_samples_split", 4, {0.3, 0.4, 0.5, 0.6}},
    [N_TREES] = {"n_estimators", 4, {50, 100, 250, 500}},
    [CCP_ALPHA] = {"ccp_alpha", 2, {0, 0.3}},
};

typedef struct {
  const PlbSplit *split;
  PlbTree *tree;
} Forest;

static gpointer prepare(const PlbSplit *split) {
  Forest *forest = g_new(Forest, 1);
  *forest = (Forest){split, plb_tree_new(&split->train)};
  return forest;
}

static void forest_free(gpointer data) {
  Forest *forest = data;
  plb_tree_free(forest->tree);
  g_free(forest);
}

static void fit_predict(gpointer prepared, const double *values, PlbRandom random,
                        double *probability) {
  const Forest *forest = prepared;
  const PlbDataset *train = &forest->split->train;
  const PlbDataset *test = &forest->split->test;
  double tried = values[MAX_FEATURES] == SQUARE_ROOT ? sqrt(train->n_features)
                                                     : values[MAX_FEATURES] * train->n_features;
  PlbTreeSettings settings = {.criterion = (PlbCriterion)values[CRITERION],
                              .bootstrap = values[BOOTSTRAP] != 0,
                              .max_depth = (guint)values[MAX_DEPTH],
                              .max_features = MAX(1, (guint)tried),
                              .min_leaf = (guint)ceil(values[MIN_LEAF] * train->n_rows),
                              .min_split = (guint)ceil(values[MIN_SPLIT] * train->n_rows),
                              .ccp_alpha = values[CCP_ALPHA]};
  guint n_trees = (guint)values[N_TREES];
  for (guint row = 0; row < test->n_rows; row++)
    probability[row] = 0;
  for (guint t = 0; t < n_trees; t++) {
    plb_tree_grow(forest->tree, &settings, plb_random_fork(random, t));
    plb_tree_add_predictions(forest->tree, test, probability);
  }
  for (guint row = 0; row < test->n_rows; row++)
    probability[row] /= n_trees;
}

const PlbModel plb_model_forest = {"rf",    N_("Random forest"), params,     G_N_ELEMENTS(params),
                                   prepare, fit_predict,         forest_free};
