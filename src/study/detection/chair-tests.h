/* The results of the timed tests, from their labels; docs/chair-tests.md has the rules. */
#pragma once

#include "measures/tug.h"
#include "study/features.h"

typedef enum {
  PLB_CHAIR_PARTICIPANT,
  PLB_CHAIR_VISIT,
  PLB_CHAIR_TEST, /* the task */
  PLB_CHAIR_FILE,
  PLB_CHAIR_START,
  PLB_CHAIR_END,
  PLB_CHAIR_ABORTED,
  PLB_CHAIR_SOURCE, /* of the transfers: "labels" or "detector" */
  PLB_CHAIR_PROBLEM,
  PLB_CHAIR_TIME,
  PLB_CHAIR_RISES,
  PLB_CHAIR_PHASES, /* the first of PLB_N_TUG_PHASES */
} PlbChairColumn;

#define PLB_TASK_TUG "tug"
#define PLB_TASK_WALK "walk-4m"

/* Whether the label is a test that is timed from its transfers. */
gboolean plb_label_is_chair_test(const PlbLabel *label);
/* The name of a phase for people, translated. */
const char *plb_tug_phase_title(PlbTugPhase phase);

/* The rows of one label: one, or one for each Timed Up and Go within it. */
PlbTable *plb_chair_test(const PlbContent *content, const PlbLabel *label, const char *rater);
/* A row for each attempt at a chair test, or at a part of the SPPB. `filter` may be NULL. NULL only
 * if cancelled. */
PlbTable *plb_chair_tests_measure(const PlbContent *content, const PlbTrialFilter *filter,
                                  PlbJob *job, GPtrArray *warnings, GError **error);

/* For each participant, the best attempts and the SPPB of their last visit with any test. */
PlbTable *plb_chair_tests_summarise(const PlbContent *content, const PlbTable *tests,
                                    PlbSignals signals);

/* Those, and Fried's criteria, score and class from the items in the participants' table; only the
 * columns that hold any value. */
PlbTable *plb_clinical_scores(const PlbContent *content, const PlbTable *tests,
                              GPtrArray *warnings);
