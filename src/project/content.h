/* Everything that a project holds at one moment, except samples and results. It never changes,
 * so an analysis can read it on another thread while the user goes on editing. */
#pragma once

#include "base/span.h"
#include "project/label.h"
#include "project/recording.h"

#define PLB_PROJECT_EXTENSION ".plumbline"

typedef struct {
  char *path; /* of the project's folder */
  char *name; /* of the folder, without its extension; set by plb_content_new() */
  char *protocol_id;
  gboolean simulated;
  GPtrArray *recordings;  /* of PlbRecording, by participant, visit and file */
  GPtrArray *labels;      /* of PlbLabel, by recording and time */
  PlbTable *participants; /* a row for everyone, in order; column 0 is "participant" */
  /* Private indexes. */
  GHashTable *by_id, *by_timeline;
} PlbContent;

/* Takes the fields of `values` as its own, sorts and indexes them. Everyone who has a recording
 * gets a row among the participants, and a label without a recording is dropped. */
PlbContent *plb_content_new(PlbContent values);
PlbContent *plb_content_ref(const PlbContent *content);
void plb_content_unref(PlbContent *content);

const PlbProtocol *plb_content_protocol(const PlbContent *content);
/* The folder of the recordings' files. */
char *plb_content_samples_folder(const PlbContent *content);

const PlbRecording *plb_content_recording(const PlbContent *content, const char *id);
/* The recordings that share a timeline with `recording`, itself included. */
const GPtrArray *plb_content_timeline(const PlbContent *content, const PlbRecording *recording);
/* These two return arrays that borrow their elements. */
GPtrArray *plb_content_recordings_of(const PlbContent *content, const char *participant);
/* The labels that hold for `recording`: those of its whole timeline, in order of time. */
GPtrArray *plb_content_labels_of(const PlbContent *content, const PlbRecording *recording);
const PlbLabel *plb_content_label(const PlbContent *content, const char *id);

/* A label's span in the seconds of a recording on its timeline. */
PlbSpan plb_content_span(const PlbContent *content, const PlbLabel *label, const PlbRecording *on);

/* From the first sample of its timeline to the last, in the seconds of `recording`. */
PlbSpan plb_content_extent(const PlbContent *content, const PlbRecording *recording);
/* The recording that came from a file of this name. `participant`, which may be NULL, settles a
 * tie. */
const PlbRecording *plb_content_find_source(const PlbContent *content, const char *file,
                                            const char *participant, GError **error);

/* The id as the project spells it, if someone's differs from `id` only in case; else `id`. */
const char *plb_content_spell_participant(const PlbContent *content, const char *id);

/* Changes whenever anything changes that a result depends on. */
char *plb_content_fingerprint(const PlbContent *content);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbContent, plb_content_unref)
