#include "base/random.h"

#include <math.h>

/* Marsaglia's polar method. */
double plb_random_normal(PlbRandom *random) {
  for (;;) {
    double u = plb_random_uniform(random, -1, 1);
    double v = plb_random_uniform(random, -1, 1);
    double square = u * u + v * v;
    if (square > 0 && square < 1)
      return u * sqrt(-2 * log(square) / square);
  }
}

void plb_random_shuffle(PlbRandom *random, guint *values, guint count) {
  for (guint i = count; i > 1; i--) {
    guint j = plb_random_below(random, i);
    guint moved = values[i - 1];
    values[i - 1] = values[j];
    values[j] = moved;
  }
}
