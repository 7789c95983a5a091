/* Tables that sum a study up. */
#pragma once

#include "study/features.h"

/* For each column of the participants' table: variable, n, mean, sd, min, max, counts. Text with
 * a few values is counted; other text, such as names, is left out. */
PlbTable *plb_summary_cohort(const PlbContent *content);

/* For each task and signal: task, signal, participants, trials, aborted, and each measure's median
 * over the participants. */
PlbTable *plb_summary_tasks(const PlbContent *content, const PlbTable *trials);

/* How many of the protocol's tasks are labelled in any of these recordings. */
guint plb_summary_tasks_done(const PlbContent *content, const GPtrArray *recordings,
                             const char *rater);
