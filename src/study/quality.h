/* What may be wrong with a participant's recordings and labels, and where. */
#pragma once

#include "base/job.h"
#include "project/content.h"

typedef enum {
  PLB_WARNING_PARTICIPANT,
  PLB_WARNING_FILE,
  PLB_WARNING_KIND, /* short-trial, step-off, gap, clipped, unequal-lengths or unreadable */
  PLB_WARNING_START,
  PLB_WARNING_END,
  PLB_WARNING_MESSAGE,
  PLB_WARNING_RECORDING,
} PlbWarningColumn;

/* Everyone's warnings, in order of participant. If an earlier content and its warnings are given,
 * those of people who have not changed are taken over. NULL only if cancelled. */
PlbTable *plb_quality_check(const PlbContent *content, const PlbContent *earlier,
                            const PlbTable *earlier_warnings, PlbJob *job, GError **error);
