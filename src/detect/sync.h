/* Aligning the clocks of two sensors (after Popp, 2023, section 4.5).
 *
 * The signals compared are the norms of the gyroscopes if both have one, and otherwise the
 * vertical: the norm of the acceleration, or a plate's load. Neither depends on how a sensor is
 * turned. Popp widens a tolerance to live with drift; here it is estimated and corrected. */
#pragma once

#include "base/job.h"
#include "project/content.h"

typedef enum {
  PLB_SYNC_SIGNALS, /* cross-correlation of the whole recordings */
  PLB_SYNC_MARKS,   /* the strongest nod or tap near the start, and near the end, of each */
} PlbSyncMethod;

/* A time t of the other recording is offset_s + ratio × t of the reference. */
typedef struct {
  double offset_s, ratio;
  double correlation; /* of the aligned signals, where they were matched */
} PlbSync;

/* Finds drifts of up to 4 %. Fails with PLB_ERROR_DATA if the signals do not match. */
gboolean plb_sync_find(const PlbContent *content, const PlbRecording *reference,
                       const PlbRecording *other, PlbSyncMethod method, PlbSync *sync, PlbJob *job,
                       GError **error);
