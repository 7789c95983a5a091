/* Support vector machines and support vector regression, solved by libsvm (Chang and Lin, 2011).
 * A kernel is computed once for all values of C. */
#include <glib/gi18n.h>
#include <string.h>

#include "learn/kernel.h"
#include "learn/steps.h"
#include "learn/vector.h"
#include "stats/describe.h"

enum { KERNEL, DEGREE, GAMMA, EPSILON, COST, N_PARAMS };
enum { KERNEL_LINEAR, KERNEL_RBF, KERNEL_POLY };
enum { GAMMA_SCALE = PLB_FIRST_WORD, GAMMA_AUTO = PLB_FIRST_WORD - 1 };

static const PlbParam params[N_PARAMS] = {
    {"kernel", "linear,rbf,poly", "linear rbf poly"},
    {"degree", "2,3,4,5,6", NULL, 1, 10, TRUE},
    {"gamma", "0.0001,0.001,0.01,0.1,1,10", "scale auto", 1e-9, 1e6},
    {"epsilon", "0.1", NULL, 0, 10},
    {"C", "0.01,0.1,1,10,100", NULL, 1e-9, 1e9},
};

typedef struct {
  const PlbSplit *split;
  gsize n;
  PlbKernel kernel;
  double *targets, origin, scale;
  /* The last solution. */
  double cost, epsilon;
  gboolean is_hard; /* no weight is at its bound, so that a larger C changes nothing */
  double *weights, bias, slope;
  guint *support, n_support; /* the rows that have a weight */
} Svm;

static void stay_silent(const char *text) {}

static gpointer prepare(const PlbSplit *split) {
  static gsize is_silent;
  if (g_once_init_enter(&is_silent)) {
    svm_set_print_string_function(stay_silent);
    g_once_init_leave(&is_silent, 1);
  }
  const PlbDataset *train = &split->train;
  gsize n = train->n_rows;
  Svm *self = g_new(Svm, 1);
  *self = (Svm){split,
                n,
                plb_kernel_new(split),
                plb_dataset_dup_targets(train),
                .weights = g_new0(double, n),
                .support = g_new0(guint, n)};
  /* A regression's C and epsilon are in standard deviations of the target. */
  PlbSummary of = plb_stats_summary(self->targets, n);
  self->origin = train->value ? of.mean : 0.5;
  self->scale = train->value ? of.sd * sqrt((n - 1.0) / n) : 0.5;
  for (gsize i = 0; i < n; i++)
    self->targets[i] = (self->targets[i] - self->origin) / self->scale;
  return self;
}

static void svm_free(gpointer data) {
  Svm *self = data;
  plb_kernel_clear(&self->kernel);
  g_free(self->targets);
  g_free(self->weights);
  g_free(self->support);
  g_free(self);
}

static double decide(const Svm *self, gsize row) {
  return plb_kernel_weigh(&self->kernel, row, self->support, self->n_support, self->weights,
                          self->bias);
}

/* Platt's (1999) sigmoid, but through the origin, so that one half is the machine's own border. */
static double fit_slope(const Svm *self) {
  g_autofree double *margins = g_new0(double, self->n);
  double counts[2] = {0};
  for (gsize i = 0; i < self->n; i++) {
    margins[i] = decide(self, i) * self->targets[i];
    counts[self->targets[i] > 0]++;
  }
  double slope = 0;
  for (int step = 0; step < 20; step++) {
    double gradient = 0;
    double curvature = 1e-300;
    for (gsize i = 0; i < self->n; i++) {
      double p = plb_sigmoid(slope * margins[i]);
      gradient += (1 - 1 / (counts[self->targets[i] > 0] + 2) - p) * margins[i];
      curvature += p * (1 - p) * margins[i] * margins[i];
    }
    slope += gradient / curvature;
    if (!(fabs(gradient / curvature) > 0.01 * fabs(slope)))
      break;
  }
  return isfinite(slope) ? fmax(slope, 0.01) : 1;
}

/* The most for C times the kernel's spread. Where the classes overlap, libsvm's time grows with
 * that product and with the rows, long after the solution has stopped changing much. It takes no
 * limit on its iterations, so this stands in for the one that scikit-learn has. */
static double most_hardness(const Svm *self) {
  return CLAMP(1e4 * pow(200.0 / self->n, 2), 200, 1e4);
}

static void solve(Svm *self, const double *values) {
  PlbKernel *kernel = &self->kernel;
  gboolean is_regression = self->split->train.value != NULL;
  double gamma = values[GAMMA] == GAMMA_SCALE && kernel->variance > 0
                     ? 1 / (kernel->width * kernel->variance)
                 : values[GAMMA] < 0 ? 1.0 / kernel->width
                                     : values[GAMMA];
  double degree = values[KERNEL] == KERNEL_POLY ? values[DEGREE] : 1;
  gboolean is_rbf = values[KERNEL] == KERNEL_RBF;
  if (plb_kernel_use(kernel, is_rbf, is_rbf ? gamma : degree))
    self->cost = NAN;
  /* A polynomial's gamma only scales the kernel, which is the same as scaling C. */
  double factor = pow(kernel->length * (values[KERNEL] == KERNEL_POLY ? gamma : 1), degree);
  double cost =
      fmin(values[COST] * (is_rbf ? 1 : factor), most_hardness(self) / fmax(kernel->spread, 1e-9));
  double epsilon = is_regression ? values[EPSILON] : 0;
  if (epsilon == self->epsilon && (cost == self->cost || (cost > self->cost && self->is_hard)))
    return;

  struct svm_parameter settings = {.svm_type = is_regression ? EPSILON_SVR : C_SVC,
                                   .kernel_type = kernel->products ? PRECOMPUTED
                                                  : is_rbf         ? RBF
                                                                   : POLY,
                                   .degree = (int)degree,
                                   .gamma = is_rbf ? gamma : 1 / kernel->length,
                                   .cache_size = 200,
                                   .eps = 1e-3,
                                   .C = fmax(cost, 1e-300),
                                   .p = epsilon,
                                   .shrinking = TRUE};
  struct svm_problem problem = {(int)self->n, self->targets, kernel->cells_of_row};
  const char *objection = svm_check_parameter(&problem, &settings);
  if (objection)
    g_error("libsvm: %s", objection);
  struct svm_model *model = svm_train(&problem, &settings);
  self->cost = cost;
  self->epsilon = epsilon;
  self->is_hard = TRUE;
  self->bias = -model->rho[0];
  memset(self->weights, 0, self->n * sizeof(double));
  for (int i = 0; i < model->l; i++) {
    self->weights[model->sv_indices[i] - 1] = model->sv_coef[0][i];
    self->is_hard &= fabs(model->sv_coef[0][i]) < cost;
  }
  svm_free_and_destroy_model(&model);
  self->n_support = 0;
  for (guint i = 0; i < self->n; i++)
    if (self->weights[i] != 0)
      self->support[self->n_support++] = i;
  self->slope = is_regression ? self->scale : fit_slope(self);
}

static void predict(gpointer state, const double *values, PlbRandom random, double *predictions) {
  Svm *self = state;
  solve(self, values);
  for (guint row = 0; row < self->split->test.n_rows; row++) {
    double margin = self->slope * decide(self, self->n + row);
    predictions[row] = self->split->train.value ? self->origin + margin : plb_sigmoid(margin);
  }
}

static PlbPredictor *fit(gpointer state, const double *values, PlbRandom random) {
  static const PlbPredictorKind kinds[] = {PLB_PREDICTOR_LINEAR, PLB_PREDICTOR_RADIAL,
                                           PLB_PREDICTOR_POLYNOMIAL};
  Svm *self = state;
  const PlbKernel *kernel = &self->kernel;
  solve(self, values);
  PlbPredictor *predictor = plb_predictor_new(kinds[(int)values[KERNEL]], kernel->width);
  predictor->is_logistic = !self->split->train.value;
  predictor->scale = self->slope;
  predictor->bias = self->slope * self->bias + (predictor->is_logistic ? 0 : self->origin);
  predictor->shape = kernel->shape;
  gboolean is_linear = predictor->kind == PLB_PREDICTOR_LINEAR;
  double shrink = predictor->kind == PLB_PREDICTOR_RADIAL ? 1 : 1 / kernel->length;
  g_autofree double *vector = g_new0(double, kernel->width + 1);
  for (gsize i = 0; i < self->n; i++) {
    plb_add_scaled(vector, shrink * (is_linear ? self->weights[i] : 1),
                   kernel->rows + i * kernel->width, kernel->width);
    if (!is_linear && self->weights[i] != 0)
      plb_predictor_add_unit(predictor, vector, self->weights[i], 0);
    if (!is_linear)
      memset(vector, 0, kernel->width * sizeof *vector);
  }
  if (is_linear)
    plb_predictor_add_unit(predictor, vector, 1, 0);
  return predictor;
}

static void simplify_regression(double *values) {
  values[GAMMA] = values[KERNEL] == KERNEL_LINEAR ? NAN : values[GAMMA];
  values[DEGREE] = values[KERNEL] == KERNEL_POLY ? values[DEGREE] : NAN;
}

static void simplify(double *values) {
  simplify_regression(values);
  values[EPSILON] = NAN;
}

#define MACHINE params, N_PARAMS, fit, prepare, svm_free, predict

/* The grid of Klingebiel (2025, Table 4.4). */
const PlbModel plb_model_svm = {"svm", N_("SVM"), 0, MACHINE, simplify};
const PlbModel plb_model_svm_linear = {
    "svm-linear", N_("SVM, linear"), 0, MACHINE, simplify, "kernel=linear gamma=scale degree=3"};
const PlbModel plb_model_svm_rbf = {"svm-rbf", N_("SVM, RBF"), 0,
                                    MACHINE,   simplify,       "kernel=rbf degree=3"};
const PlbModel plb_model_svm_poly = {"svm-poly", N_("SVM, polynomial"), 0, MACHINE,
                                     simplify,   "kernel=poly"};
/* The grid of Nassajpour et al. (2024, 2.9). */
const PlbModel plb_model_svr = {
    "svr",
    N_("Support vector regression"),
    PLB_MODEL_REGRESSES,
    MACHINE,
    simplify_regression,
    "kernel=linear,rbf gamma=scale degree=3 C=0.1,1,10 epsilon=0.01,0.1,0.2"};
