/* Labels as the table that the `labels` command prints and imports. */
#pragma once

#include "project/content.h"

/* file, kind, start_s, end_s, participant, rater, aborted, repeat. With a `rater`, only theirs. */
PlbTable *plb_label_table(const PlbContent *content, const char *rater);
