/* Times sample entropy for speed/week.py, on a file of doubles. Prints its value and CPU seconds.
 */
#include <stdio.h>
#include <time.h>

#include "signal/complexity.h"

int main(int argc, char **argv) {
  enum { ROUNDS = 50 };
  g_autofree char *bytes = NULL;
  gsize size = 0;
  if (argc != 2 || !g_file_get_contents(argv[1], &bytes, &size, NULL))
    return 2;
  double entropy = 0;
  clock_t start = clock();
  for (int round = 0; round < ROUNDS; round++)
    entropy = plb_sample_entropy((double *)bytes, size / sizeof(double), 2, 0.2);
  printf("%.17g %g\n", entropy, (double)(clock() - start) / CLOCKS_PER_SEC / ROUNDS);
  return 0;
}
