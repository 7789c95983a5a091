/* What tells a rise from other lifts of the body, and the features of the second stage. */
#pragma once

#include <math.h>

#include "detect/scan.h"
#include "measures/transfer.h"

/* The features begin with the cues. */
enum {
  PLB_FEATURE_IS_RISE = PLB_N_CUES,
  PLB_FEATURE_HAS_GYROSCOPE,
  PLB_FEATURE_FIRST_STAGE, /* its confidence */
  PLB_FEATURE_DESCRIPTORS,
  PLB_N_STAGE_FEATURES = PLB_FEATURE_DESCRIPTORS + PLB_N_TRANSFER_DESCRIPTORS
};

const char *plb_cue_name(PlbCue cue);
char *plb_stage_feature_name(guint index);

/* The cues of the lift from sample `first` to `last`. */
void plb_cues_measure(const PlbMotion *motion, gsize first, gsize last, double cues[PLB_N_CUES]);
/* PLB_N_STAGE_FEATURES values. */
double *plb_cues_describe(const PlbMotion *motion, const PlbTransfer *transfer, gsize first,
                          gsize last);

/* A soft "greater than": 0.5 at the limit, and 0.73 one `width` above it. */
static inline double plb_above(double value, double limit, double width) {
  return 1 / (1 + exp((limit - value) / width));
}
