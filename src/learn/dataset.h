/* Rows of features with their classes, and the two sides of a fold. */
#pragma once

#include <glib.h>

/* The forest packs counts of rows into 21 bits, and oversampling can double them. */
enum { PLB_MAX_DATASET_ROWS = 1 << 19 };

typedef struct {
  guint n_rows, n_features;
  double *x;    /* feature after feature; NAN where missing */
  guint8 *y;    /* 0 or 1; NULL in the rows to predict */
  guint *group; /* rows of one person share a number below n_rows; NULL after oversampling */
} PlbDataset;

/* What a step or model sees of a fold. `test` has no classes, so they cannot leak. */
typedef struct {
  PlbDataset train, test;
} PlbSplit;

static inline double *plb_dataset_feature(const PlbDataset *data, guint feature) {
  return data->x + (gsize)feature * data->n_rows;
}

/* Zeroed, with classes and groups. */
PlbDataset plb_dataset_new(guint n_rows, guint n_features);
void plb_dataset_clear(PlbDataset *data);

/* The rows whose `fold` equals `wanted`, if `inside`, else the others. Groups are renumbered. */
PlbDataset plb_dataset_take(const PlbDataset *data, const guint *fold, guint wanted,
                            gboolean inside);

/* Tests on fold `wanted`, and trains on the rest. */
PlbSplit plb_split_new(const PlbDataset *data, const guint *fold, guint wanted);
void plb_split_clear(PlbSplit *split);
/* Keeps only the features for which `keep` is set, on both sides. */
void plb_split_keep_features(PlbSplit *split, const gboolean *keep);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbDataset, plb_dataset_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbSplit, plb_split_clear)
