/* A stretch of time. It includes its start and excludes its end. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double start_s, end_s;
} PlbSpan;

#define PLB_NO_SPAN ((PlbSpan){NAN, NAN})

static inline gboolean plb_span_is_set(PlbSpan span) {
  return !isnan(span.start_s);
}

static inline double plb_span_length_s(PlbSpan span) {
  return span.end_s - span.start_s;
}

static inline double plb_span_middle_s(PlbSpan span) {
  return (span.start_s + span.end_s) / 2;
}

static inline gboolean plb_span_holds(PlbSpan span, double time_s) {
  return time_s >= span.start_s && time_s < span.end_s;
}

/* Its length is negative if the two lie apart. */
static inline PlbSpan plb_span_intersect(PlbSpan a, PlbSpan b) {
  return (PlbSpan){MAX(a.start_s, b.start_s), MIN(a.end_s, b.end_s)};
}

static inline double plb_span_overlap_s(PlbSpan a, PlbSpan b) {
  return fmax(0, plb_span_length_s(plb_span_intersect(a, b)));
}

/* Shifts `span` into `limits`, and shortens it only if it is the longer. */
static inline PlbSpan plb_span_fit(PlbSpan span, PlbSpan limits) {
  double length_s = plb_span_length_s(span);
  if (length_s >= plb_span_length_s(limits))
    return limits;
  if (span.start_s < limits.start_s)
    return (PlbSpan){limits.start_s, limits.start_s + length_s};
  return span.end_s > limits.end_s ? (PlbSpan){limits.end_s - length_s, limits.end_s} : span;
}
