/* One change to a project, which is undone as one. To change a record, remove it and add its new
 * version. */
#pragma once

#include "project/content.h"

typedef enum { PLB_EDIT_REMOVED, PLB_EDIT_ADDED } PlbEditSide;

typedef struct {
  /* Each is indexed by PlbEditSide. */
  GPtrArray *recordings[2];
  GPtrArray *labels[2];
  PlbTable *participants[2]; /* NULL if the table stays */
  char *protocol_id[2];      /* NULL if the protocol stays */
} PlbEdit;

PlbEdit *plb_edit_new(void);
void plb_edit_free(PlbEdit *edit);
gboolean plb_edit_is_empty(const PlbEdit *edit);

/* `before` or `after` may be NULL. `after` is copied, and the copy returned. */
const PlbLabel *plb_edit_label(PlbEdit *edit, const PlbLabel *before, const PlbLabel *after);
const PlbRecording *plb_edit_recording(PlbEdit *edit, const PlbRecording *before,
                                       const PlbRecording *after);
void plb_edit_set_participants(PlbEdit *edit, const PlbTable *participants);
void plb_edit_set_protocol(PlbEdit *edit, const char *protocol_id);

/* The content after the edit. The edit notes what it replaced, for plb_edit_revert(). */
PlbContent *plb_edit_apply(PlbEdit *edit, const PlbContent *content);
PlbContent *plb_edit_revert(const PlbEdit *edit, const PlbContent *content);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbEdit, plb_edit_free)
