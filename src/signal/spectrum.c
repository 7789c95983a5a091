#include "signal/spectrum.h"

#include <fftw3.h>
#include <math.h>
#include <string.h>

/* Every trial length needs a plan of its own, so only the first few are kept. */
enum { MAX_CACHED_PLANS = 32 };

typedef struct {
  gsize size;
  fftw_plan plan;
} CachedPlan;

/* FFTW promises thread safety only for executing a plan, not even for allocating. */
static GMutex planner;
static CachedPlan cache[MAX_CACHED_PLANS];
static guint n_cached;

typedef struct {
  double *in;
  fftw_complex *out;
  fftw_plan plan;
  gboolean owns_plan;
} Transform;

static Transform transform_new(gsize size) {
  g_mutex_lock(&planner);
  Transform transform = {fftw_alloc_real(size), fftw_alloc_complex(size / 2 + 1)};
  if (!transform.in || !transform.out || size > G_MAXINT)
    g_error("no memory for a transform of %zu values", size);
  for (guint i = 0; i < n_cached && !transform.plan; i++)
    if (cache[i].size == size)
      transform.plan = cache[i].plan;
  if (!transform.plan) {
    /* Measured plans differ from run to run, and so would the last digits. */
    transform.plan = fftw_plan_dft_r2c_1d((int)size, transform.in, transform.out, FFTW_ESTIMATE);
    transform.owns_plan = n_cached == MAX_CACHED_PLANS;
    if (!transform.owns_plan)
      cache[n_cached++] = (CachedPlan){size, transform.plan};
  }
  g_mutex_unlock(&planner);
  return transform;
}

static void transform_clear(Transform *transform) {
  g_mutex_lock(&planner);
  if (transform->owns_plan)
    fftw_destroy_plan(transform->plan);
  fftw_free(transform->in);
  fftw_free(transform->out);
  g_mutex_unlock(&planner);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Transform, transform_clear)

typedef struct {
  gsize count;
  double power, values[];
} Taper;

/* Each thread keeps its last one, since the cosines cost more than the transform. */
static const Taper *hann(gsize count) {
  static GPrivate last = G_PRIVATE_INIT(g_free);
  Taper *taper = g_private_get(&last);
  if (taper && taper->count == count)
    return taper;
  taper = g_malloc0(sizeof *taper + count * sizeof(double));
  taper->count = count;
  for (gsize i = 0; i < count; i++) {
    taper->values[i] = 0.5 - 0.5 * cos(2 * G_PI * i / count);
    taper->power += taper->values[i] * taper->values[i];
  }
  g_private_replace(&last, taper);
  return taper;
}

static void detrend_and_taper(const PlbWelch *welch, const double *values, const double *taper,
                              double *out) {
  double n = welch->window;
  double middle = (n - 1) / 2;
  double sum = 0;
  double moment = 0;
  for (gsize i = 0; i < welch->window; i++) {
    sum += values[i];
    moment += (i - middle) * values[i];
  }
  double mean = sum / n;
  double slope = welch->detrend == PLB_DETREND_LINEAR ? 12 * moment / (n * (n * n - 1)) : 0;
  for (gsize i = 0; i < welch->window; i++)
    out[i] = (values[i] - mean - slope * (i - middle)) * taper[i];
}

double *plb_spectrum_welch(const PlbWelch *welch, const double *values, gsize count,
                           double rate_hz) {
  g_assert(welch->window >= 2 && welch->window <= count && welch->overlap < welch->window &&
           welch->padded >= welch->window);
  const Taper *taper = hann(welch->window);

  gsize n_bins = welch->padded / 2 + 1;
  double *density = g_new0(double, n_bins);
  g_auto(Transform) transform = transform_new(welch->padded);
  memset(transform.in, 0, welch->padded * sizeof(double));
  gsize n_windows = 0;
  for (gsize at = 0; at + welch->window <= count; at += welch->window - welch->overlap) {
    detrend_and_taper(welch, values + at, taper->values, transform.in);
    fftw_execute_dft_r2c(transform.plan, transform.in, transform.out);
    for (gsize k = 0; k < n_bins; k++) {
      const double *bin = transform.out[k];
      density[k] += bin[0] * bin[0] + bin[1] * bin[1];
    }
    n_windows++;
  }

  double scale = 1 / (rate_hz * taper->power * n_windows);
  for (gsize k = 0; k < n_bins; k++)
    density[k] *= k == 0 || 2 * k == welch->padded ? scale : 2 * scale;
  return density;
}

/* Hartley's transform comes from the real FFT and is its own inverse, so one plan goes both ways.
 */
static void hartley(const Transform *transform, gsize size) {
  fftw_execute_dft_r2c(transform->plan, transform->in, transform->out);
  for (gsize k = 0; k <= size / 2; k++) {
    transform->in[(size - k) % size] = transform->out[k][0] + transform->out[k][1];
    transform->in[k] = transform->out[k][0] - transform->out[k][1];
  }
}

double *plb_spectrum_cross_products(const double *a, gsize a_count, const double *b,
                                    gsize b_count) {
  gsize count = a_count + b_count - 1;
  gsize size = (gsize)1 << g_bit_storage(count);
  g_auto(Transform) first = transform_new(size);
  g_auto(Transform) second = transform_new(size);
  for (gsize i = 0; i < size; i++) {
    first.in[i] = i < a_count ? a[i] : 0;
    second.in[i] = i < b_count ? b[b_count - 1 - i] : 0;
  }
  fftw_execute_dft_r2c(first.plan, first.in, first.out);
  fftw_execute_dft_r2c(second.plan, second.in, second.out);
  for (gsize k = 0; k <= size / 2; k++) {
    double real = first.out[k][0] * second.out[k][0] - first.out[k][1] * second.out[k][1];
    double imaginary = first.out[k][0] * second.out[k][1] + first.out[k][1] * second.out[k][0];
    first.in[(size - k) % size] = (real + imaginary) / size;
    first.in[k] = (real - imaginary) / size;
  }
  hartley(&first, size);
  return g_memdup2(first.in, count * sizeof(double));
}

double *plb_spectrum_magnitudes(const double *values, gsize count, gsize padded) {
  g_auto(Transform) transform = transform_new(padded);
  for (gsize i = 0; i < padded; i++)
    transform.in[i] = i < count ? values[i] : 0;
  fftw_execute_dft_r2c(transform.plan, transform.in, transform.out);
  double *sizes = g_new(double, padded / 2 + 1);
  for (gsize k = 0; k <= padded / 2; k++)
    sizes[k] = hypot(transform.out[k][0], transform.out[k][1]);
  return sizes;
}
