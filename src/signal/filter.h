/* Fourth-order Butterworth filters, run forward and backward. */
#pragma once

#include <glib.h>

typedef enum { PLB_FILTER_LOW_PASS, PLB_FILTER_HIGH_PASS } PlbFilterKind;

/* The filter needs more samples than it pads each end with. */
enum { PLB_FILTER_MIN_SAMPLES = 16 };

/* Filters `values` in place with no phase shift, treating the ends as scipy.signal.sosfiltfilt
 * does. Does nothing if the cut-off is 0, or at or above half the rate. */
void plb_filter(PlbFilterKind kind, double cutoff_hz, double rate_hz, double *values, gsize count);
