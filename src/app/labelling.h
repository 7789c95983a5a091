/* What can be done to the labels of a session. Each call is one step of undo. */
#pragma once

#include "app/session.h"

/* Adds a label and selects it. The span is cut to the timeline; an empty one adds nothing. */
void plb_labelling_add(PlbSession *session, const char *kind, PlbSpan span);
/* What a kind's key does: labels the dragged span, renames the selected label under the cursor,
 * or else places the kind at the cursor with its standard length. */
void plb_labelling_use_kind(PlbSession *session, const char *kind);
/* The kind that a drag in a lane makes: the protocol's next task, or its first event. */
const PlbLabelKind *plb_labelling_next_kind(PlbSession *session, PlbLane lane);

void plb_labelling_move(PlbSession *session, const PlbLabel *label, PlbSpan span);
/* These act on every selected label. */
void plb_labelling_rename(PlbSession *session, const char *kind);
void plb_labelling_set_aborted(PlbSession *session, gboolean aborted);
void plb_labelling_delete(PlbSession *session);
