/* What a window is looking at: the project, a recording, the visible range, the selection and the
 * cursor. Widgets keep no copy of these. They read the fields, change them only through the
 * functions, and follow the signal "changed", whose argument says what did.
 *
 * All times are seconds of `recording`. The signal "message" carries a sentence for the user. */
#pragma once

#include "app/work.h"
#include "project/project.h"
#include "project/samples.h"

#define PLB_TYPE_SESSION (plb_session_get_type())
G_DECLARE_FINAL_TYPE(PlbSession, plb_session, PLB, SESSION, GObject)

typedef enum {
  PLB_CHANGED_PROJECT = 1 << 0,
  PLB_CHANGED_CONTENT = 1 << 1,
  PLB_CHANGED_RECORDING = 1 << 2, /* or those on its timeline */
  PLB_CHANGED_VIEW = 1 << 3,
  PLB_CHANGED_SELECTION = 1 << 4,
  PLB_CHANGED_CURSOR = 1 << 5,
  PLB_CHANGED_CHANNELS = 1 << 6,
  PLB_CHANGED_PLAYING = 1 << 7,
  PLB_CHANGED_WARNINGS = 1 << 8,
  PLB_CHANGED_ALL = (1 << 9) - 1,
} PlbChanges;

struct _PlbSession {
  GObject parent;
  PlbProject *project;       /* or NULL */
  const PlbContent *content; /* the project's */
  GError *save_error;        /* why the last edit is not on disk, or NULL */
  char *rater;
  gboolean is_blind;       /* shows only the rater's own labels */
  PlbRecording *recording; /* or NULL */
  GPtrArray *together;     /* the recordings on its timeline, itself first */
  GPtrArray *labels;       /* those shown: the ones that count, the rater's own, and suggestions */
  PlbSpan extent;          /* of the whole timeline */
  PlbSpan view;
  PlbSpan span;        /* dragged out, or where the selected label is being dragged to; or none */
  GPtrArray *selected; /* of PlbLabel, in the order in which they were picked */
  double cursor_s;
  gboolean is_playing, shows_clock;
  /* Private. */
  GHashTable *samples, *shown_channels, *counted;
  gconstpointer visited; /* another rater's label that is shown although it does not count */
  PlbWork *checking;
  PlbContent *checked;
  PlbTable *warnings;
};

PlbSession *plb_session_new(void);
void plb_session_set_project(PlbSession *self, PlbProject *project);
void plb_session_changed(PlbSession *self, PlbChanges changes);
void plb_session_say(PlbSession *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

void plb_session_set_rater(PlbSession *self, const char *rater, gboolean is_blind);
/* The rater if the session is blind, else NULL. */
const char *plb_session_only_rater(PlbSession *self);
/* Whether a label that is shown also goes into the analyses. */
gboolean plb_session_counts(PlbSession *self, const PlbLabel *label);

typedef struct {
  const PlbRecording *recording;
  PlbSpan span; /* in its seconds */
  const char *message;
} PlbWarning;

/* A person's warnings (PlbWarning), which last until the next change. They lag edits a little. */
GArray *plb_session_warnings_of(PlbSession *self, const char *participant);
void plb_session_check_quality(PlbSession *self);
void plb_session_forget_warnings(PlbSession *self);

/* Each makes a change, saves it, and tells the user if it cannot. `apply` takes the edit. */
gboolean plb_session_apply(PlbSession *self, PlbEdit *edit);
void plb_session_undo(PlbSession *self);
void plb_session_redo(PlbSession *self);
gboolean plb_session_save(PlbSession *self);

void plb_session_open_recording(PlbSession *self, const PlbRecording *recording);
/* Opens a label's timeline, and selects it even if it would not be shown. */
void plb_session_open_label(PlbSession *self, const PlbLabel *label);
/* Opens the person's first plate recording, or else their first. FALSE if they have none. */
gboolean plb_session_open_participant(PlbSession *self, const char *participant);
/* The session keeps the file open. NULL, with the reason, if it cannot be read. */
PlbSamples *plb_session_samples(PlbSession *self, const PlbRecording *recording, GError **error);
/* The channels of a recording that the user wants to see. */
PlbChannels plb_session_channels(PlbSession *self, const PlbRecording *recording);
void plb_session_show_channel(PlbSession *self, const PlbRecording *recording, PlbChannel channel,
                              gboolean show);

/* The view stays within the extent, and never gets shorter than half a sample. */
void plb_session_set_view(PlbSession *self, PlbSpan view);
void plb_session_zoom(PlbSession *self, double factor, double about_s);
void plb_session_pan(PlbSession *self, double by_s);
/* Moves the view as little as it takes to show `span`. */
void plb_session_reveal(PlbSession *self, PlbSpan span);
void plb_session_set_cursor(PlbSession *self, double time_s);
/* The time of the nearest sample within the extent. */
double plb_session_round(PlbSession *self, double time_s);
void plb_session_set_playing(PlbSession *self, gboolean is_playing);
/* What to add to a time for the seconds since a local midnight; NAN unless the clock is shown. */
double plb_session_clock_origin_s(PlbSession *self);
/* A time as the ruler shows it. */
char *plb_session_show_time(PlbSession *self, double time_s);

PlbSpan plb_session_span_of(PlbSession *self, const PlbLabel *label);
/* Selects one label, or none, and no span. */
void plb_session_select(PlbSession *self, const PlbLabel *label);
/* Selects it, puts the cursor at its start, and brings it into view. */
void plb_session_go_to(PlbSession *self, const PlbLabel *label);
void plb_session_toggle(PlbSession *self, const PlbLabel *label);
void plb_session_set_span(PlbSession *self, PlbSpan span);
gboolean plb_session_is_selected(PlbSession *self, const PlbLabel *label);
/* The label picked last, or NULL. */
const PlbLabel *plb_session_label(PlbSession *self);
/* The span, or else that of the label picked last, or else none. */
PlbSpan plb_session_focus(PlbSession *self);
