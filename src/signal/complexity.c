/* Both searches sort the points by their first coordinate, so that only a narrow band can hold a
 * match, and store each coordinate in a row of its own, so that the band is tested four at a time.
 */
#include "signal/complexity.h"

#include <math.h>

#include "base/vectorised.h"

enum { LANES = PLB_N_LANES, BATCH = 4 * LANES };
typedef gint64 Mask __attribute__((vector_size(sizeof(PlbFour))));

#define IS_WITHIN(difference, limit) ((PlbFour)((Mask)(difference)&G_MAXINT64) <= (limit))

typedef struct {
  gsize count;
  gsize stride;  /* between rows; each has BATCH infinite values on both sides */
  double *store; /* of the rows */
  double *rows;  /* the first coordinate of the first point */
  guint *time;   /* of each point */
} Cloud;

static void cloud_clear(Cloud *cloud) {
  g_free(cloud->store);
  g_free(cloud->time);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cloud, cloud_clear)

/* A merge sort without branches in its inner loop; qsort took as long as the search itself. */
static guint *sorted_order(const double *values, gsize count) {
  guint *order = g_new0(guint, count);
  guint *merged = g_new0(guint, count);
  for (gsize i = 0; i < count; i++)
    order[i] = (guint)i;
  for (gsize width = 1; width < count; width *= 2) {
    for (gsize out = 0; out < count;) {
      gsize a = out;
      gsize middle = MIN(out + width, count);
      gsize b = middle;
      gsize end = MIN(out + 2 * width, count);
      while (a < middle && b < end) {
        gsize takes_b = values[order[b]] < values[order[a]];
        merged[out++] = order[takes_b ? b : a];
        b += takes_b;
        a += 1 - takes_b;
      }
      while (out < end)
        merged[out++] = order[a < middle ? a++ : b++];
    }
    guint *spare = order;
    order = merged;
    merged = spare;
  }
  g_free(merged);
  return order;
}

static Cloud cloud_new(const double *values, gsize count, guint dimension, guint delay) {
  gsize stride = count + 2 * (gsize)BATCH;
  Cloud cloud = {count, stride, g_new(double, stride *dimension), NULL,
                 sorted_order(values, count)};
  cloud.rows = cloud.store + BATCH;
  for (gsize d = 0; d < dimension; d++)
    for (gsize i = 0; i < stride; i++)
      cloud.store[d * stride + i] =
          i < BATCH || i >= count + BATCH ? INFINITY : values[cloud.time[i - BATCH] + d * delay];
  return cloud;
}

static double deviation(const double *values, gsize count) {
  double mean = 0;
  double squares = 0;
  for (gsize i = 0; i < count; i++)
    mean += values[i] - values[0];
  mean = values[0] + mean / count;
  for (gsize i = 0; i < count; i++)
    squares += (values[i] - mean) * (values[i] - mean);
  return sqrt(squares / count);
}

PLB_VECTORISED static double share_still_matching(const Cloud *cloud, guint length, double limit) {
  const double *first = cloud->rows;
  const double *last = first + length * cloud->stride;
  Mask shorter = {0};
  Mask longer = {0};
  for (gsize i = 0; i < cloud->count; i++) {
    for (gsize j = i + 1; first[j] - first[i] <= limit; j += LANES) {
      Mask matches = PLB_FOUR_AT(first + j) - first[i] <= limit;
      for (const double *row = first + cloud->stride; row < last; row += cloud->stride)
        matches &= IS_WITHIN(PLB_FOUR_AT(row + j) - row[i], limit);
      shorter += matches;
      longer += matches & IS_WITHIN(PLB_FOUR_AT(last + j) - last[i], limit);
    }
  }
  return (double)(longer[0] + longer[1] + longer[2] + longer[3]) /
         (double)(shorter[0] + shorter[1] + shorter[2] + shorter[3]);
}

double plb_sample_entropy(const double *values, gsize count, guint length, double tolerance) {
  double limit = count > length + 1 ? tolerance * deviation(values, count) : 0;
  if (length == 0 || !(limit > 0) || isinf(limit))
    return NAN;
  g_auto(Cloud) cloud = cloud_new(values, count - length, length + 1, 1);
  double share = share_still_matching(&cloud, length, limit);
  return share > 0 ? log(1 / share) : NAN;
}

static inline double squared_distance(const double *a, const double *b, PlbDivergence how) {
  double sum = 0;
  for (gsize d = 0, at = 0; d < how.dimension; d++, at += how.delay)
    sum += (a[at] - b[at]) * (a[at] - b[at]);
  return sum;
}

/* The time of the point nearest to point `i`, or −1. Of equally near ones, the earliest. `times` is
 * a row like the cloud's own. `found`, at the squared distance `best`, is a guess to beat. */
PLB_VECTORISED static gssize nearest(const Cloud *cloud, const double *times, gssize i,
                                     PlbDivergence how, gssize found, double best) {
  const double *first = cloud->rows;
  const double *end = first + how.dimension * cloud->stride;
  for (gssize step = BATCH; step >= -BATCH; step -= 2 * (gssize)BATCH) {
    for (gssize j = step > 0 ? i + 1 : i - BATCH;; j += step) {
      double gap = first[step > 0 ? j : j + BATCH - 1] - first[i];
      if (gap * gap > best)
        break;
      PlbFour squares[BATCH / LANES] = {{0}};
      for (const double *row = first; row < end; row += cloud->stride) {
#pragma GCC unroll 4
        for (gssize k = 0; k < BATCH / LANES; k++)
          squares[k] += (PLB_FOUR_AT(row + j + k * LANES) - row[i]) *
                        (PLB_FOUR_AT(row + j + k * LANES) - row[i]);
      }
#pragma GCC unroll 4
      for (gssize k = 0; k < BATCH / LANES; k++) {
        PlbFour time = PLB_FOUR_AT(times + j + k * LANES);
        Mask is_near = (squares[k] <= best) & ~IS_WITHIN(time - times[i], (double)how.exclusion);
        if (G_LIKELY(!(is_near[0] | is_near[1] | is_near[2] | is_near[3])))
          continue;
        PlbFour square = squares[k];
        for (int lane = 0; lane < LANES; lane++) {
          if (is_near[lane] &&
              (square[lane] < best || (square[lane] == best && time[lane] < found))) {
            best = square[lane];
            found = (gssize)time[lane];
          }
        }
      }
    }
  }
  return found;
}

/* For each time, that of its nearest neighbour. Neighbours tend to stay so, which makes the
 * successor of the last one a guess that narrows the band from the start. */
static gssize *find_neighbours(const double *values, gsize count, PlbDivergence how) {
  g_auto(Cloud) cloud = cloud_new(values, count, how.dimension, how.delay);
  g_autofree double *times = g_new0(double, cloud.stride);
  g_autofree gssize *places = g_new0(gssize, count);
  for (gsize i = 0; i < count; i++) {
    times[BATCH + i] = cloud.time[i];
    places[cloud.time[i]] = (gssize)i;
  }
  gssize *neighbours = g_new0(gssize, count);
  for (gsize t = 0; t < count; t++) {
    gssize guess = t > 0 && neighbours[t - 1] >= 0 && neighbours[t - 1] + 1 < (gssize)count
                       ? neighbours[t - 1] + 1
                       : -1;
    neighbours[t] =
        nearest(&cloud, times + BATCH, places[t], how, guess,
                guess < 0 ? G_MAXDOUBLE : squared_distance(values + t, values + guess, how));
  }
  return neighbours;
}

/* Multiplies each lag's product by the pair's squared distance. Pairs that meet are not counted. */
PLB_VECTORISED static void follow(const double *a, const double *b, PlbDivergence how,
                                  double *products, gint64 *counts) {
  for (gsize lag = 0; lag <= how.to - how.from; lag += LANES) {
    PlbFour squares = {0};
    for (gsize d = 0, at = how.from + lag; d < how.dimension; d++, at += how.delay)
      squares +=
          (PLB_FOUR_AT(a + at) - PLB_FOUR_AT(b + at)) * (PLB_FOUR_AT(a + at) - PLB_FOUR_AT(b + at));
    Mask is_apart = squares > 0;
    *(PlbFour *)(products + lag) *= squares + (PlbFour)(~is_apart & (Mask)(PlbFour){1, 1, 1, 1});
    for (int lane = 0; lane < LANES; lane++)
      counts[lag + lane] -= is_apart[lane];
  }
}

double plb_lyapunov(const double *values, gsize count, PlbDivergence how) {
  /* The logarithm of a product of so many distances saves as many logarithms. */
  enum { PAIRS_IN_A_PRODUCT = 8 };
  g_return_val_if_fail(how.dimension > 0 && how.to > how.from, NAN);
  gsize reach = (gsize)(how.dimension - 1) * how.delay + how.to;
  double scale = count > reach + how.exclusion + 1 ? deviation(values, count) : 0;
  if (!(scale > 0) || isinf(scale))
    return NAN;
  gsize n_points = count - reach;
  g_autofree gssize *neighbours = find_neighbours(values, n_points, how);
  /* A power of two keeps the products in range, and changes no digit. */
  g_autofree double *scaled = g_new0(double, count + LANES);
  scale = exp2(-round(log2(scale)));
  for (gsize i = 0; i < count; i++)
    scaled[i] = values[i] * scale;
  gsize n_lags = how.to - how.from + 1;
  g_autofree double *products = g_new0(double, n_lags + LANES);
  g_autofree double *logs = g_new0(double, n_lags);
  g_autofree gint64 *counts = g_new0(gint64, n_lags + LANES);
  for (gsize first = 0; first < n_points; first += PAIRS_IN_A_PRODUCT) {
    for (gsize lag = 0; lag < n_lags + LANES; lag++)
      products[lag] = 1;
    for (gsize t = first; t < MIN(first + PAIRS_IN_A_PRODUCT, n_points); t++)
      if (neighbours[t] >= 0)
        follow(scaled + t, scaled + neighbours[t], how, products, counts);
    for (gsize lag = 0; lag < n_lags; lag++)
      logs[lag] += log(products[lag]) / 2;
  }
  double n = (double)n_lags;
  double moment = 0;
  for (gsize lag = 0; lag < n_lags; lag++)
    moment += (lag - (n - 1) / 2) * logs[lag] / (double)counts[lag];
  return isfinite(moment) ? 12 * moment / (n * (n * n - 1)) : NAN;
}

double plb_log_dimensionless_jerk(double *const *acc, guint n_axes, gsize count) {
  g_autofree double *sizes = g_new0(double, count + 1);
  double changes = 0;
  for (guint a = 0; a < n_axes; a++) {
    double mean = 0;
    for (gsize i = 0; i < count; i++)
      mean += acc[a][i] / count;
    for (gsize i = 0; i < count; i++) {
      double change = acc[a][i] - acc[a][i - (i > 0)];
      sizes[i] += (acc[a][i] - mean) * (acc[a][i] - mean);
      changes += change * change;
    }
  }
  double peak = 0;
  for (gsize i = 0; i < count; i++)
    peak = MAX(peak, sizes[i]);
  return changes > 0 ? -log((count - 1.0) * changes / peak) : NAN;
}
