/* Finding where a signal cannot be trusted. */
#pragma once

#include "base/span.h"
#include "project/samples.h"

typedef enum {
  PLB_FAULT_GAP,      /* samples are missing */
  PLB_FAULT_STEP_OFF, /* the plate carries much less than it does in most of the span */
  PLB_FAULT_CLIPPED,  /* a worn sensor stays at the end of its range */
  PLB_N_FAULTS,
} PlbFaultKind;

typedef struct {
  PlbFaultKind kind;
  PlbSpan span;
} PlbFault;

/* The faults (PlbFault) within a span, which is read at once. Those close together are joined. */
GArray *plb_detect_faults(PlbSamples *samples, PlbSpan span, GError **error);
