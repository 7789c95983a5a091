/* Trials: each labelled task, as each sensor recorded it, with its sway. Every other analysis of a
 * study starts from this table. */
#pragma once

#include "base/job.h"
#include "measures/sway-detail.h"
#include "project/content.h"

typedef enum {
  PLB_TRIAL_PARTICIPANT,
  PLB_TRIAL_VISIT,
  PLB_TRIAL_TASK,
  PLB_TRIAL_REPEAT,
  PLB_TRIAL_SIGNAL,
  PLB_TRIAL_POSITION,
  PLB_TRIAL_FILE,
  PLB_TRIAL_START,
  PLB_TRIAL_END,
  PLB_TRIAL_ABORTED,
  PLB_TRIAL_RATER,
  PLB_TRIAL_PROBLEM, /* why a completed trial has no measures */
  PLB_TRIAL_RECORDING,
  PLB_TRIAL_LABEL,
  PLB_TRIAL_MEASURED, /* seconds, after trimming and exclusions */
  PLB_TRIAL_MEASURES, /* the first of PLB_N_SWAY_MEASURES, or with details PLB_N_STANCE_MEASURES */
} PlbTrialColumn;

/* NULL means all, or for `position` the commonest: sway at the ear and at the back do not mix. */
typedef struct {
  const char *participant;
  const char *position;
  const char *rater;
  gboolean list_only; /* leaves the measures out, and reads no samples */
  gboolean with_details;
} PlbTrialFilter;

/* The project's spelling of an id that the user typed. Fails if it is nobody's. */
const char *plb_participant_find(const PlbContent *content, const char *typed, GError **error);

/* In order of participant, task and repeat. `filter` may be NULL. NULL only if cancelled. */
PlbTable *plb_trials_measure(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                             GPtrArray *warnings, GError **error);

/* Messages for the trials that could not be measured. */
void plb_trials_list_problems(const PlbTable *trials, GPtrArray *messages);

PlbSensorKind plb_trial_kind(const PlbTable *trials, guint row);
/* The tasks that occur, in the protocol's order. The table owns them. */
GPtrArray *plb_trials_tasks(const PlbTable *trials, const PlbProtocol *protocol);

/* Longer spans are no quiet standing, and would fill the memory. */
#define PLB_MAX_TRIAL_S 3600.0

PlbSpan plb_trial_span(const PlbTable *trials, guint row);
/* "Labels by Ada and the consensus", as a sentence. */
char *plb_trials_describe_raters(const PlbTable *trials);

/* The path over a span of a recording, with the default filter. Excluded spans of up to
 * PLB_SWAY_MAX_GAP_S are bridged; around longer ones, the longest clean part is taken. */
PlbSwayPath *plb_span_path(const PlbContent *content, const PlbRecording *recording, PlbSpan span,
                           GError **error);
PlbSwayPath *plb_span_path_filtered(const PlbContent *content, const PlbRecording *recording,
                                    PlbSpan span, double lowpass_hz, GError **error);
/* The samples behind such a path, with NAN where they are excluded. `*span` becomes the clean part.
 */
gboolean plb_span_samples(const PlbContent *content, const PlbRecording *recording, PlbSpan *span,
                          PlbBlock *block, GError **error);
/* The mean share of the weight on the first of two plates while the path lasted, or NAN. */
double plb_path_share_pct(const PlbContent *content, const PlbRecording *recording,
                          const PlbSwayPath *path);
PlbSwayPath *plb_trial_path(const PlbContent *content, const PlbTable *trials, guint row,
                            GError **error);

/* Of the names of positions, leaving out "", which it also gives if there is no other. Warns if
 * there are several. */
const char *plb_commonest_position(const GPtrArray *positions, GPtrArray *warnings);
/* Where a worn sensor sat, as far as is known; "" fits any position. */
const char *plb_trial_position_of(const PlbRecording *recording);
/* The commonest position of the worn sensors that recorded a trial, or else of all. */
const char *plb_trials_usual_position(const PlbContent *content, GPtrArray *warnings);
/* The position of the worn sensor whose trials these are, or "". */
const char *plb_trials_position(const PlbTable *trials);
/* Whether a person's recordings, labels and protocol are the same in both. `earlier` may be NULL.
 */
gboolean plb_trials_are_unchanged(const PlbContent *content, const PlbContent *earlier,
                                  const char *participant);
