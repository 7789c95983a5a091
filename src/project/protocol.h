/* Protocols: the tasks and events that can be labelled. They are key files, built in or in the
 * user's folder; docs/protocols.md describes them. */
#pragma once

#include <gio/gio.h>

typedef enum { PLB_LANE_TASK, PLB_LANE_EVENT, PLB_N_LANES } PlbLane;

typedef struct {
  char *id;   /* in files: "firm-eo" */
  char *name; /* translated */
  PlbLane lane;
  gboolean is_standing; /* a task over which sway is measured; not a walk or a chair test */
  double duration_s;
  gunichar key; /* 0 if it has none */
  guint32 rgb;
} PlbLabelKind;

typedef struct {
  char *id;
  char *name;
  char *comment;
  GPtrArray *kinds; /* of PlbLabelKind, in the protocol's order */
  guint n_tasks;
  gboolean is_built_in;
} PlbProtocol;

#define PLB_PROTOCOL_DEFAULT "ten-stances"
/* An event of every protocol: a span that is kept out of the measures. */
#define PLB_KIND_EXCLUDE "exclude"
/* The Label page's own keys, which a protocol cannot have. */
#define PLB_RESERVED_KEYS "agimnoqstwxz+-= "

/* Every protocol. The result never changes, and lasts as long as the program. */
const GPtrArray *plb_protocols(void);
/* What was wrong with the user's protocols that could not be loaded. */
const GPtrArray *plb_protocols_problems(void);
const PlbProtocol *plb_protocol_find(const char *id);

PlbProtocol *plb_protocol_parse(const char *id, const char *text, gsize size, GError **error);
/* Checks the text, writes it to the user's folder, and lists it from now on. */
const PlbProtocol *plb_protocol_save(const char *id, const char *text, GError **error);
void plb_protocol_free(PlbProtocol *protocol);

/* The kind of this id in any case and spacing, or NULL. */
const PlbLabelKind *plb_protocol_kind(const PlbProtocol *protocol, const char *id);
/* The same, but other protocols are searched too. */
const PlbLabelKind *plb_kind_find(const PlbProtocol *protocol, const char *id);
/* The kind's name, or the id itself if no protocol knows it. */
const char *plb_kind_name(const PlbProtocol *protocol, const char *id);
guint32 plb_kind_rgb(const PlbProtocol *protocol, const char *id);
/* Orders kinds as the protocol does, and unknown ones after them by name. */
int plb_kind_compare(const PlbProtocol *protocol, const char *a, const char *b);

/* "task" or "event" */
const char *plb_lane_name(PlbLane lane);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbProtocol, plb_protocol_free)
