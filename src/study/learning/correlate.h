/* How well a worn sensor agrees with the plate, across participants (Klingebiel, 2025, 4.3). */
#pragma once

#include "stats/correlation.h"
#include "study/learning/compare.h"

/* A plate and a worn trial that differ by more than this are not the same trial. */
#define PLB_MAX_DURATION_DIFFERENCE_S 10.0

/* Whether a row and the next are such a pair. */
gboolean plb_trials_are_unequal_pair(const PlbTable *trials, guint row);
/* Whether a row is a plate's trial, and the next one the worn sensor's of the same attempt. */
gboolean plb_trials_start_pair(const PlbTable *trials, guint row);
/* Each pair that is left out adds a message to `left_out`. */
PlbTable *plb_trials_without_unequal_pairs(const PlbTable *trials, GPtrArray *left_out);

typedef enum {
  PLB_CORRELATION_TASK,
  PLB_CORRELATION_FEATURE,
  PLB_CORRELATION_N,
  PLB_CORRELATION_R,
  PLB_CORRELATION_P,
  PLB_CORRELATION_SLOPE, /* of the worn sensor's value on the plate's */
  PLB_CORRELATION_INTERCEPT,
  PLB_CORRELATION_LOW,
  PLB_CORRELATION_HIGH,
  PLB_CORRELATION_P_ADJUSTED,
  PLB_CORRELATION_RANSAC_SLOPE,
  PLB_CORRELATION_RANSAC_INTERCEPT,
} PlbCorrelationColumn;

typedef struct {
  const char *position; /* of the worn sensor; NULL is the commonest */
  const char *against;  /* the position of a second one, in place of the plate; or NULL */
  const char *where;    /* a subgroup, such as "age>=65"; or NULL */
  gboolean by_rank;     /* Spearman's ρ in place of Pearson's r */
  PlbCorrection correction;
} PlbCorrelateOptions;

typedef struct {
  PlbTable *correlations; /* task after task, with PLB_N_THESIS_MEASURES rows each */
  GPtrArray *left_out;    /* a message for each pair of unequal length */
  gboolean by_rank;
  PlbCorrection correction;
  /* The reference, and then the worn sensor. */
  PlbTable *means[2];
  PlbSensorKind kinds[2];
  char *titles[2];
} PlbComparison;

/* As in the thesis. Fails with PLB_ERROR_DATA if no task has both kinds of sensor. */
PlbComparison *plb_correlate(const PlbContent *content, const PlbTable *trials, GError **error);
PlbComparison *plb_correlate_study(PlbStudySource *source, const PlbCorrelateOptions *options,
                                   PlbJob *job, GPtrArray *warnings, GError **error);
void plb_comparison_free(PlbComparison *comparison);

/* The points behind a row of `correlations`: participant, the reference, the worn value. */
PlbTable *plb_comparison_points(const PlbComparison *comparison, guint row);
/* The points of that row's measure in every task, with the task last, and their RANSAC line. */
PlbTable *plb_comparison_pooled(const PlbComparison *comparison, guint row, PlbLine *robust);

/* The row with the largest r, or -1 if none has one. */
int plb_comparison_strongest(const PlbComparison *comparison);

/* "r = 0.87, p < 0.0001, n = 14", or why there is no r. */
char *plb_comparison_describe(const PlbComparison *comparison, guint row);

/* Reads another study's correlations, as the thesis does ISway's: "feature" and "r", and if it has
 * them "task", "p" and "n". */
PlbTable *plb_other_study_read(const char *path, const char *encoding, GPtrArray *warnings,
                               GError **error);
/* One task's correlations beside those: feature, n, r, low, high, p, the same five of the other
 * study as other_n and so on, other_p_is_bound, and the p of their difference. */
PlbTable *plb_comparison_beside(const PlbComparison *comparison, const char *task,
                                const PlbTable *other, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbComparison, plb_comparison_free)
