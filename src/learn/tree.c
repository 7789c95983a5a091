#include "learn/tree.h"

#include <math.h>
#include <string.h>

#include "stats/describe.h"

/* Three counts in one word, so that one addition updates all: distinct rows, their weight (times
 * drawn), and the weight of class 1. */
typedef guint64 Tally;
enum { FIELD_BITS = 21, FIELD_MASK = (1 << FIELD_BITS) - 1 };
#define ONE_ROW ((Tally)1 << (2 * FIELD_BITS))
#define ONE_WEIGHT ((Tally)1 << FIELD_BITS)

typedef struct {
  guint feature;
  guint left; /* 0 in a leaf; the right child follows the left */
  double threshold;
  double probability;
} Node;

typedef struct {
  double cost;
  guint feature;
  double threshold;
} Split;

struct PlbTree {
  const PlbDataset *train;
  guint *order;   /* for each feature, the rows in ascending order */
  double *sorted; /* and their values */
  double *inverse, *x_log_x;
  const PlbTreeSettings *settings;
  PlbRandom random;
  Node *nodes;
  guint n_nodes;
  guint *features; /* a permutation, drawn from at each node */
  guint *rows;     /* each node's are together */
  Tally *of_row;
  Tally *in_node; /* `of_row` for the node being split, 0 for other rows */
  Tally *running;
  double *running_values;
};

static inline guint rows_of(Tally tally) {
  return (guint)(tally >> (2 * FIELD_BITS));
}

static inline guint weight_of(Tally tally) {
  return (guint)(tally >> FIELD_BITS) & FIELD_MASK;
}

static inline guint positive_of(Tally tally) {
  return (guint)tally & FIELD_MASK;
}

PlbTree *plb_tree_new(const PlbDataset *train) {
  gsize n = train->n_rows;
  PlbTree *tree = g_new(PlbTree, 1);
  *tree = (PlbTree){.train = train,
                    .order = g_new(guint, n * train->n_features),
                    .sorted = g_new(double, n * train->n_features),
                    .inverse = g_new0(double, n + 1),
                    .x_log_x = g_new0(double, n + 1),
                    .nodes = g_new(Node, 2 * n + 1),
                    .features = g_new(guint, train->n_features),
                    .rows = g_new(guint, n + 1),
                    .of_row = g_new(Tally, n),
                    .in_node = g_new0(Tally, n),
                    .running = g_new(Tally, n + 1),
                    .running_values = g_new(double, n + 1)};
  for (gsize i = 1; i <= n; i++) {
    tree->inverse[i] = 1.0 / i;
    tree->x_log_x[i] = i * log2(i);
  }
  for (guint f = 0; f < train->n_features; f++) {
    const double *values = plb_dataset_feature(train, f);
    g_autofree guint *order = plb_stats_order(values, n);
    for (gsize i = 0; i < n; i++) {
      tree->order[f * n + i] = order[i];
      tree->sorted[f * n + i] = values[order[i]];
    }
  }
  return tree;
}

void plb_tree_free(PlbTree *tree) {
  gpointer parts[] = {tree->order,   tree->sorted,   tree->inverse,        tree->x_log_x,
                      tree->nodes,   tree->features, tree->rows,           tree->of_row,
                      tree->in_node, tree->running,  tree->running_values, tree};
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    g_free(parts[i]);
}

/* A node's impurity times its weight. */
static inline double cost_of(const PlbTree *tree, PlbCriterion criterion, Tally tally) {
  guint weight = weight_of(tally);
  guint positive = positive_of(tally);
  if (criterion == PLB_CRITERION_GINI)
    return 2.0 * positive * (weight - positive) * tree->inverse[weight];
  return tree->x_log_x[weight] - tree->x_log_x[positive] - tree->x_log_x[weight - positive];
}

/* Improves `best` with a split on `feature`, if it can. FALSE if the feature is constant here. */
static gboolean try_feature(const PlbTree *tree, guint feature, Tally total, Split *best) {
  gsize n = tree->train->n_rows;
  const guint *order = tree->order + feature * n;
  const double *sorted = tree->sorted + feature * n;
  const Tally *in_node = tree->in_node;
  Tally *running = tree->running;
  double *values = tree->running_values;
  /* Rows of other nodes add nothing and are overwritten, so this loop has no branch. */
  Tally sum = 0;
  for (gsize i = 0; i < n; i++) {
    guint place = rows_of(sum);
    sum += in_node[order[i]];
    running[place] = sum;
    values[place] = sorted[i];
  }

  guint count = rows_of(total);
  guint min_leaf = tree->settings->min_leaf;
  PlbCriterion criterion = tree->settings->criterion;
  double least = best->cost;
  guint at = G_MAXUINT;
  for (guint i = min_leaf - 1; i + min_leaf < count; i++) {
    double cost =
        cost_of(tree, criterion, running[i]) + cost_of(tree, criterion, total - running[i]);
    gboolean better = (cost < least) & (values[i] < values[i + 1]);
    least = better ? cost : least;
    at = better ? i : at;
  }
  if (at != G_MAXUINT) {
    double middle = values[at] / 2 + values[at + 1] / 2;
    *best = (Split){least, feature, middle < values[at + 1] ? middle : values[at]};
  }
  return values[0] < values[count - 1];
}

static Split find_split(PlbTree *tree, const guint *rows, Tally total) {
  for (guint i = 0; i < rows_of(total); i++)
    tree->in_node[rows[i]] = tree->of_row[rows[i]];
  Split best = {.cost = INFINITY};
  guint n_features = tree->train->n_features;
  gboolean varied = FALSE;
  for (guint tried = 0; tried < n_features && (tried < tree->settings->max_features || !varied);
       tried++) {
    guint pick = tried + plb_random_below(&tree->random, n_features - tried);
    guint feature = tree->features[pick];
    tree->features[pick] = tree->features[tried];
    tree->features[tried] = feature;
    varied |= try_feature(tree, feature, total, &best);
  }
  for (guint i = 0; i < rows_of(total); i++)
    tree->in_node[rows[i]] = 0;
  return best;
}

/* Moves the rows of the left child to the front, and returns their tally. */
static Tally partition(const PlbTree *tree, guint *rows, guint count, Split split) {
  const double *values = plb_dataset_feature(tree->train, split.feature);
  Tally left = 0;
  for (guint i = 0; i < count; i++) {
    guint row = rows[i];
    rows[i] = rows[rows_of(left)];
    rows[rows_of(left)] = row;
    left += tree->of_row[row] & -(Tally)(values[row] <= split.threshold);
  }
  return left;
}

/* Grows and prunes the subtree at `index`; returns its cost, with the price of its leaves. */
static double grow(PlbTree *tree, guint index, guint *rows, Tally total, guint depth) {
  const PlbTreeSettings *settings = tree->settings;
  double leaf_price = settings->ccp_alpha * tree->train->n_rows;
  double impurity = cost_of(tree, settings->criterion, total);
  Node *node = &tree->nodes[index];
  *node = (Node){.probability = (double)positive_of(total) / weight_of(total)};
  /* A split that cannot pay for one more leaf would be pruned, so it is not looked for. */
  if (depth >= settings->max_depth || impurity <= leaf_price ||
      rows_of(total) < MAX(settings->min_split, 2 * settings->min_leaf))
    return impurity + leaf_price;
  Split split = find_split(tree, rows, total);
  if (isinf(split.cost))
    return impurity + leaf_price;

  Tally left = partition(tree, rows, rows_of(total), split);
  guint child = tree->n_nodes;
  tree->n_nodes += 2;
  double cost = grow(tree, child, rows, left, depth + 1);
  cost += grow(tree, child + 1, rows + rows_of(left), total - left, depth + 1);
  if (leaf_price > 0 && impurity + leaf_price <= cost)
    return impurity + leaf_price;
  *node = (Node){split.feature, child, split.threshold};
  return cost;
}

void plb_tree_grow(PlbTree *tree, const PlbTreeSettings *settings, PlbRandom random) {
  guint n = tree->train->n_rows;
  Tally *of_row = tree->of_row;
  memset(of_row, 0, n * sizeof *of_row);
  for (guint i = 0; i < n; i++) {
    guint row = settings->bootstrap ? plb_random_below(&random, n) : i;
    of_row[row] = (of_row[row] + ONE_WEIGHT + tree->train->y[row]) | ONE_ROW;
  }
  Tally total = 0;
  for (guint row = 0; row < n; row++) {
    tree->rows[rows_of(total)] = row;
    total += of_row[row];
  }
  for (guint f = 0; f < tree->train->n_features; f++)
    tree->features[f] = f;
  tree->settings = settings;
  tree->random = random;
  tree->n_nodes = 1;
  grow(tree, 0, tree->rows, total, 0);
}

void plb_tree_add_predictions(const PlbTree *tree, const PlbDataset *rows, double *sums) {
  for (guint row = 0; row < rows->n_rows; row++) {
    const Node *node = tree->nodes;
    while (node->left)
      node = &tree->nodes[node->left +
                          (plb_dataset_feature(rows, node->feature)[row] > node->threshold)];
    sums[row] += node->probability;
  }
}
