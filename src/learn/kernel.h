/* A split's rows as libsvm takes them. Their products are computed once for all kernels. */
#pragma once

#include <libsvm/svm.h>

#include "learn/model.h"

typedef struct {
  gsize n, width;   /* of the training rows */
  double *rows;     /* the training rows, then the test rows */
  double *lengths;  /* each one's product with itself */
  double *products; /* NULL if there are too many, and libsvm computes its own */
  double length;    /* the mean of the training rows'; it keeps polynomials near 1 */
  double variance;  /* of all training values */
  struct svm_node *cells, **cells_of_row;
  gboolean is_radial;
  double shape;  /* the RBF's gamma, or the degree */
  double spread; /* how much more a row resembles itself than another */
} PlbKernel;

PlbKernel plb_kernel_new(const PlbSplit *split);
void plb_kernel_clear(PlbKernel *kernel);

/* Returns whether that is another kernel than before. */
gboolean plb_kernel_use(PlbKernel *kernel, gboolean is_radial, double shape);

/* The kernel between `row` and each training row in `support`, weighted and added to `sum`. */
double plb_kernel_weigh(const PlbKernel *kernel, gsize row, const guint *support, guint count,
                        const double *weights, double sum);
