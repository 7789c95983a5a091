#pragma once

#include "base/random.h"
#include "learn/dataset.h"

/* Each row's fold, below `n_folds`. The classes are spread evenly, and a group is never split. */
guint *plb_folds_assign(const PlbDataset *data, guint n_folds, PlbRandom random);

/* How many groups are mostly of class 0, and of class 1. */
void plb_folds_count_groups(const PlbDataset *data, guint counts[2]);
