/* Finding quiet standing: a loaded plate whose load is steady, or a worn sensor that is still.
 * A worn sensor cannot tell standing still from sitting still. */
#pragma once

#include "base/job.h"
#include "base/span.h"
#include "project/samples.h"

/* The quiet stretches (PlbSpan) within `span` that last at least `shortest_s`. It streams. */
GArray *plb_detect_quiet(PlbSamples *samples, PlbSpan span, double shortest_s, PlbJob *job,
                         GError **error);
