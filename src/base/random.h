/* Seeded random numbers (SplitMix64; Steele, Lea and Flood, 2014). Each piece of parallel work
 * forks a stream of its own, so results do not depend on the number of threads. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 state;
} PlbRandom;

static inline guint64 plb_random_next(PlbRandom *random) {
  guint64 z = random->state += 0x9e3779b97f4a7c15U;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
  z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
  return z ^ (z >> 31);
}

/* The stream numbered `stream` of `parent`, which does not advance. */
static inline PlbRandom plb_random_fork(PlbRandom parent, guint64 stream) {
  PlbRandom mixed = {plb_random_next(&parent) ^ stream};
  return (PlbRandom){plb_random_next(&mixed)};
}

/* 0 ≤ result < bound */
static inline guint plb_random_below(PlbRandom *random, guint bound) {
  return (guint)(((plb_random_next(random) >> 32) * bound) >> 32);
}

/* low ≤ result < high */
static inline double plb_random_uniform(PlbRandom *random, double low, double high) {
  return low + (high - low) * (double)(plb_random_next(random) >> 11) * 0x1p-53;
}

double plb_random_normal(PlbRandom *random);
void plb_random_shuffle(PlbRandom *random, guint *values, guint count);
