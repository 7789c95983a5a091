/* How well two raters agree, over the timelines that both have labelled. */
#pragma once

#include "project/edit.h"

/* Events whose middles lie within this of each other, or that overlap, are the same event. */
#define PLB_EVENT_TOLERANCE_S 1.0
/* Matched labels whose edges differ by more are a disagreement. */
#define PLB_EDGE_TOLERANCE_S 0.5

typedef struct {
  const PlbLabel *labels[2]; /* of the two raters; one may be NULL */
  gboolean is_settled;
} PlbDisagreement;

static inline const PlbLabel *plb_disagreement_label(const PlbDisagreement *disagreement) {
  return disagreement->labels[!disagreement->labels[0]];
}

typedef struct {
  PlbContent *content; /* which owns the labels */
  guint n_timelines;
  double kappa;    /* Cohen's, over time, with each task and "none" as the classes */
  double event_f1; /* NAN without events */
  double bias_s,
      limit_s;     /* of the second rater's edges against the first's: bias ± limit holds 95 % */
  PlbTable *edges; /* participant, kind, edge, mean_s, difference_s, label */
  GArray *disagreements; /* of PlbDisagreement */
} PlbAgreement;

/* Fails with PLB_ERROR_DATA if the two have no timeline in common. */
PlbAgreement *plb_agreement_new(const PlbContent *content, const char *first, const char *second,
                                GError **error);
void plb_agreement_free(PlbAgreement *agreement);

/* metric, value */
PlbTable *plb_agreement_scores(const PlbAgreement *agreement);
/* participant, file, start_s, end_s, disagreement, settled */
PlbTable *plb_agreement_disagreements(const PlbAgreement *agreement);
char *plb_disagreement_describe(const PlbContent *content, const PlbDisagreement *disagreement);

typedef enum { PLB_SETTLE_FIRST, PLB_SETTLE_SECOND, PLB_SETTLE_MEAN } PlbSettlement;

/* Adds the consensus label. Siding with a rater who has no label there rules the other's out. */
PlbEdit *plb_disagreement_settle(const PlbContent *content, const PlbDisagreement *disagreement,
                                 PlbSettlement settlement, const char *by);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbAgreement, plb_agreement_free)
