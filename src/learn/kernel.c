#include "learn/kernel.h"

#include <string.h>

#include "base/vectorised.h"
#include "learn/vector.h"

/* Beyond this, a whole kernel would take too much memory. */
enum { MAX_PRECOMPUTED_ROWS = 3000 };
/* Rows that are multiplied together, and the side of a square that is mirrored within the cache. */
enum { BATCH = 4, TILE = 16 };

/* A training row keeps its products up to itself, and a test row those with all training rows. */
static gsize start_of(const PlbKernel *self, gsize row) {
  gsize whole = MIN(row, self->n);
  return whole * (whole + 1) / 2 + (row - whole) * self->n;
}

/* The same bits as plb_dot(), but several sums are under way at once. */
PLB_VECTORISED static void multiply(const double *row, const double *others, gsize count,
                                    gsize width, double *products) {
  gsize j = 0;
  for (; j + BATCH <= count; j += BATCH) {
    PlbFour sums[BATCH] = {{0}};
    gsize f = 0;
    for (; f + PLB_N_LANES <= width; f += PLB_N_LANES) {
#pragma GCC unroll 4
      for (gsize k = 0; k < BATCH; k++)
        sums[k] += PLB_FOUR_AT(row + f) * PLB_FOUR_AT(others + (j + k) * width + f);
    }
#pragma GCC unroll 4
    for (gsize k = 0; k < BATCH; k++) {
      double sum = (sums[k][0] + sums[k][2]) + (sums[k][1] + sums[k][3]);
      for (gsize rest = f; rest < width; rest++)
        sum += row[rest] * others[(j + k) * width + rest];
      products[j + k] = sum;
    }
  }
  for (; j < count; j++)
    products[j] = plb_dot(row, others + j * width, width);
}

/* A row of a precomputed kernel starts with its own number; features count from 1. */
static void lay_out_cells(PlbKernel *self) {
  gsize count = self->products ? self->n + 1 : self->width;
  self->cells = g_new(struct svm_node, self->n * (count + 1));
  self->cells_of_row = g_new(struct svm_node *, self->n);
  for (gsize i = 0; i < self->n; i++) {
    struct svm_node *cells = self->cells_of_row[i] = self->cells + i * (count + 1);
    cells[0] = (struct svm_node){0, i + 1.0};
    for (gsize f = 0; f < count && !self->products; f++)
      cells[f] = (struct svm_node){(int)f + 1, self->rows[i * count + f]};
    cells[count] = (struct svm_node){-1, 0};
  }
}

PlbKernel plb_kernel_new(const PlbSplit *split) {
  gsize n = split->train.n_rows;
  gsize width = split->train.n_features;
  gsize total = n + split->test.n_rows;
  PlbKernel self = {n, width,
                    g_renew(double, plb_dataset_dup_by_row(&split->train), total *width + 1),
                    g_new0(double, total), .shape = NAN};
  g_autofree double *test = plb_dataset_dup_by_row(&split->test);
  memcpy(self.rows + n * width, test, (total - n) * width * sizeof(double));
  for (gsize i = 0; i < total; i++) {
    self.lengths[i] = plb_dot(self.rows + i * width, self.rows + i * width, width);
    self.length += i < n ? self.lengths[i] / n : 0;
  }
  double sum = 0;
  for (gsize i = 0; i < n * width; i++)
    sum += self.rows[i];
  self.variance = self.length / width - pow(sum / n / width, 2);
  self.length = isnormal(self.length) ? self.length : 1;
  if (n <= MAX_PRECOMPUTED_ROWS)
    self.products = g_new(double, start_of(&self, total));
  for (gsize i = 0; i < total && self.products; i++)
    multiply(self.rows + i * width, self.rows, MIN(i + 1, n), width,
             self.products + start_of(&self, i));
  lay_out_cells(&self);
  return self;
}

void plb_kernel_clear(PlbKernel *kernel) {
  gpointer parts[] = {kernel->rows, kernel->lengths, kernel->products, kernel->cells,
                      kernel->cells_of_row};
  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    g_free(parts[i]);
}

static inline double of_product(const PlbKernel *self, double product, gsize i, gsize j) {
  if (self->is_radial)
    return exp(-self->shape * (self->lengths[i] + self->lengths[j] - 2 * product));
  double power = 1;
  double base = product / self->length;
  for (guint degree = (guint)self->shape; degree > 0; degree /= 2, base *= base)
    power *= degree % 2 ? base : 1;
  return power;
}

/* Between any row and a training row. */
static inline double between(const PlbKernel *self, gsize i, gsize j) {
  double product = self->products ? self->products[start_of(self, MAX(i, j)) + MIN(i, j)]
                                  : plb_dot(self->rows + i * self->width,
                                            self->rows + j * self->width, self->width);
  return of_product(self, product, i, j);
}

static void fill_cells(PlbKernel *self) {
  const PlbKernel own = *self; /* which no store to a cell can change */
  for (gsize first = 0; first < own.n; first += TILE) {
    gsize end = MIN(first + TILE, own.n);
    for (gsize i = first; i < end; i++) {
      const double *products = own.products + start_of(&own, i);
      struct svm_node *cells = own.cells_of_row[i] + 1;
      for (gsize j = 0; j <= i; j++)
        cells[j] = (struct svm_node){(int)j + 1, of_product(&own, products[j], i, j)};
    }
    for (gsize j = 0; j < end; j++) {
      struct svm_node *cells = own.cells_of_row[j] + 1;
      for (gsize i = MAX(first, j + 1); i < end; i++)
        cells[i] = (struct svm_node){(int)i + 1, own.cells_of_row[i][j + 1].value};
    }
  }
}

gboolean plb_kernel_use(PlbKernel *kernel, gboolean is_radial, double shape) {
  if (is_radial == kernel->is_radial && shape == kernel->shape)
    return FALSE;
  kernel->is_radial = is_radial;
  kernel->shape = shape;
  if (kernel->products)
    fill_cells(kernel);
  double sum = 0;
  for (gsize i = 0; i < kernel->n; i++)
    sum += between(kernel, i, i) - between(kernel, i, (i + kernel->n / 2) % kernel->n);
  kernel->spread = sum / kernel->n;
  return TRUE;
}

double plb_kernel_weigh(const PlbKernel *kernel, gsize row, const guint *support, guint count,
                        const double *weights, double sum) {
  const struct svm_node *kept =
      kernel->products && row < kernel->n ? kernel->cells_of_row[row] + 1 : NULL;
  for (guint s = 0; s < count; s++)
    sum += weights[support[s]] * (kept ? kept[support[s]].value : between(kernel, row, support[s]));
  return sum;
}
