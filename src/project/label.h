/* A labelled span of a recording. It includes its start and excludes its end. */
#pragma once

#include "project/protocol.h"
#include "project/record.h"

typedef struct {
  const char *id;
  const char *recording; /* whose seconds the times are; the label holds for its whole timeline */
  const char *kind;
  const char *lane; /* "task" or "event" */
  double start_s, end_s;
  int repeat;       /* from 1; 0 if it follows from the order in time */
  gboolean aborted; /* the person could not finish the task */
  const char *rater;
  double made_unix_s;
} PlbLabel;

extern const PlbRecordType plb_label_type;

/* Gives the label a new id if `values` has none. */
PlbLabel *plb_label_new(const PlbLabel *values);
gboolean plb_label_is_sound(const PlbLabel *label);
/* By recording, then in time. */
int plb_label_compare(const PlbLabel *a, const PlbLabel *b);
PlbLane plb_label_lane(const PlbLabel *label);

/* Sets the kind and lane of `values` from a name in a file. A kind that a protocol knows takes
 * the protocol's spelling; an unknown one is a task, unless it is an activity such as walking. */
void plb_label_set_kind(PlbLabel *values, const PlbProtocol *protocol, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbLabel, plb_record_unref)
