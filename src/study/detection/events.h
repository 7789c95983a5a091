/* Detected events: in files, in a project, and as suggestions for review. */
#pragma once

#include "detect/detector.h"
#include "study/detection/presets.h"
#include "study/files.h"

typedef struct {
  const PlbDetectorPresets *presets;
  const char *const *kinds; /* NULL wants all */
  double min_confidence;
  gboolean shows_cues; /* adds a column for each */
  PlbPostures postures;
} PlbEventSearch;

/* What one sensor's signal holds. */
typedef struct {
  const PlbRecording *recording; /* NULL for a file */
  GArray *events;                /* of PlbDetected; NULL if the signal could not be read */
  char *remark;                  /* as from plb_detection_finish(), or the reader's error */
  char *detector;                /* for the labels */
} PlbFinding;

/* file, kind, start_s, end_s, confidence, sensor; in a project also participant. */
PlbTable *plb_events_table_new(const PlbEventSearch *search, gboolean has_participants);
void plb_events_add_rows(PlbTable *table, const GArray *events, const char *file,
                         const char *sensor, const char *participant);
/* Says why a signal gave no events, or what was skipped. */
void plb_events_warn(GPtrArray *warnings, const char *file, const GArray *events,
                     const char *remark);

/* Streams each file. Fails, with PLB_ERROR_USAGE, only if a worn sensor's position is not known. */
PlbTable *plb_events_in_files(const PlbFiles *files, const PlbEventSearch *search, GError **error);

/* Reads a recording's samples within `span`, block by block, into `func`. */
gboolean plb_recording_stream(const PlbContent *content, const PlbRecording *recording,
                              PlbSpan span, void (*func)(gpointer data, const PlbBlock *block),
                              gpointer data, PlbJob *job, GError **error);

/* The sensor of a timeline that sees transfers best: `recording` if it is worn, else another that
 * is, else a plate. NULL if none can be searched. */
const PlbRecording *plb_events_best_sensor(const PlbContent *content,
                                           const PlbDetectorPresets *presets,
                                           const PlbRecording *recording);
/* Every recording that can be searched, or with `one_each` the best of each timeline. Warns of
 * those that cannot. `participant` may be NULL. The array borrows its elements. */
GPtrArray *plb_events_recordings(const PlbContent *content, const PlbDetectorPresets *presets,
                                 const char *participant, gboolean one_each, GPtrArray *warnings);

/* The events within `span` of one recording. */
PlbFinding plb_events_in_recording(const PlbContent *content, const PlbRecording *recording,
                                   PlbSpan span, const PlbEventSearch *search, PlbJob *job);
void plb_finding_clear(PlbFinding *finding);
/* A PlbFinding for each of the recordings. NULL only if cancelled. */
GArray *plb_events_in_recordings(const PlbContent *content, const GPtrArray *recordings,
                                 const PlbEventSearch *search, PlbJob *job, GError **error);

/* Replaces the timeline's untouched suggestions of the `kinds` searched for by the events that are
 * not labelled or rejected yet. If `blind`, only the labels of `rater` are looked at. Returns how
 * many suggestions that leaves. */
guint plb_events_suggest(PlbEdit *edit, const PlbContent *content, const PlbFinding *finding,
                         const char *const *kinds, const char *rater, gboolean blind);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbFinding, plb_finding_clear)
