#include "signal/filter.h"

#include <math.h>
#include <string.h>

enum { N_SECTIONS = 2, PAD = PLB_FILTER_MIN_SAMPLES - 1 };

typedef struct {
  double b0, b1, b2, a1, a2;
  double z1, z2;
} Section;

/* The bilinear transform of one pair of the analogue poles. */
static Section design(PlbFilterKind kind, double cutoff_hz, double rate_hz, int pair) {
  double k = tan(G_PI * cutoff_hz / rate_hz);
  double damping = 2 * cos(G_PI * (2 * pair + 1) / (4 * N_SECTIONS));
  double norm = 1 / (1 + damping * k + k * k);
  double b0 = kind == PLB_FILTER_LOW_PASS ? k * k * norm : norm;
  return (Section){.b0 = b0,
                   .b1 = kind == PLB_FILTER_LOW_PASS ? 2 * b0 : -2 * b0,
                   .b2 = b0,
                   .a1 = 2 * (k * k - 1) * norm,
                   .a2 = (1 - damping * k + k * k) * norm};
}

/* Puts the section in the state that an input held at `level` leads to; returns its output. */
static double settle(Section *section, double level) {
  double out = level * (section->b0 + section->b1 + section->b2) / (1 + section->a1 + section->a2);
  section->z1 = out - section->b0 * level;
  section->z2 = section->b2 * level - section->a2 * out;
  return out;
}

static inline double step(Section *section, double in) {
  double out = section->b0 * in + section->z1;
  section->z1 = section->b1 * in + section->z2 - section->a1 * out;
  section->z2 = section->b2 * in - section->a2 * out;
  return out;
}

static void pass(Section first, Section second, double *values, gssize count, gssize stride) {
  settle(&second, settle(&first, values[0]));
  for (gssize i = 0; i < count; i++)
    values[i * stride] = step(&second, step(&first, values[i * stride]));
}

void plb_filter(PlbFilterKind kind, double cutoff_hz, double rate_hz, double *values, gsize count) {
  g_return_if_fail(count >= PLB_FILTER_MIN_SAMPLES);
  if (cutoff_hz <= 0 || cutoff_hz >= rate_hz / 2)
    return;
  gsize total = count + 2 * (gsize)PAD;
  g_autofree double *padded = g_new(double, total);
  for (gsize i = 0; i < PAD; i++) {
    padded[i] = 2 * values[0] - values[PAD - i];
    padded[PAD + count + i] = 2 * values[count - 1] - values[count - 2 - i];
  }
  memcpy(padded + PAD, values, count * sizeof *values);
  Section first = design(kind, cutoff_hz, rate_hz, 0);
  Section second = design(kind, cutoff_hz, rate_hz, 1);
  pass(first, second, padded, total, 1);
  pass(first, second, padded + total - 1, total, -1);
  memcpy(values, padded + PAD, count * sizeof *values);
}
