/* Which labels count, when several people have labelled the same recording.
 *
 * Suggestions never count. Labels of different raters that claim the same moment compete: the
 * consensus wins, and otherwise the rater who began first. Labels that compete with nothing all
 * count, so people can also share the work. */
#pragma once

#include "project/content.h"

#define PLB_RATER_CONSENSUS "consensus"

/* The labels that count for `recording`, in order of time. With a `rater`, that person's accepted
 * labels instead, and everybody's excluded spans. The array borrows its elements. */
GPtrArray *plb_labels_counted(const PlbContent *content, const PlbRecording *recording,
                              const char *rater);

/* Whether two labels of one timeline are two views of the same thing. */
gboolean plb_labels_compete(const PlbContent *content, const PlbLabel *a, const PlbLabel *b);

/* Everyone with an accepted label, by name, without the consensus. The content owns the names. */
GPtrArray *plb_content_raters(const PlbContent *content);
/* The name for people: labels imported without a rater have none. */
const char *plb_rater_title(const char *rater);
