#include "learn/nested.h"

#include "learn/folds.h"
#include "learn/metrics.h"

enum { STREAM_SEARCH, STREAM_OUTER, STREAM_INNER, STREAM_FIT };
enum { N_SPLITS = PLB_OUTER_FOLDS * PLB_INNER_FOLDS };

typedef struct {
  const PlbDataset *data;
  const PlbPipeline *pipeline;
  PlbJob *job;
  PlbRandom random;
  GArray *candidates;
  GArray *leaders; /* the first candidate for each way of preparing the data */
  PlbDataset train[PLB_OUTER_FOLDS];
  guint *inner_fold[PLB_OUTER_FOLDS];
  double *scores; /* [split][candidate] */
  PlbNested *result;
} Run;

static const PlbCandidate *candidate_at(const Run *run, guint index) {
  return &g_array_index(run->candidates, PlbCandidate, index);
}

static PlbRandom stream(const Run *run, guint purpose, guint index) {
  return plb_random_fork(plb_random_fork(run->random, purpose), index);
}

static GArray *find_leaders(const Run *run) {
  GArray *leaders = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint c = 0; c < run->candidates->len; c++) {
    gboolean known = FALSE;
    for (guint i = 0; i < leaders->len && !known; i++)
      known = plb_candidate_same_steps(candidate_at(run, c),
                                       candidate_at(run, g_array_index(leaders, guint, i)));
    if (!known)
      g_array_append_val(leaders, c);
  }
  return leaders;
}

/* Prepares one inner split in one way, and scores every candidate that prepares it so. */
static void score_candidates(guint index, gpointer data) {
  const Run *run = data;
  guint split_index = index / run->leaders->len;
  guint leader = g_array_index(run->leaders, guint, index % run->leaders->len);
  guint outer = split_index / PLB_INNER_FOLDS;
  guint inner = split_index % PLB_INNER_FOLDS;
  const PlbModel *model = run->pipeline->model;
  PlbRandom random = stream(run, STREAM_FIT, split_index);

  g_auto(PlbSplit) split = plb_split_new(&run->train[outer], run->inner_fold[outer], inner);
  g_auto(PlbDataset) truth =
      plb_dataset_take(&run->train[outer], run->inner_fold[outer], inner, TRUE);
  plb_candidate_apply_steps(candidate_at(run, leader), run->pipeline, &split, random);
  gpointer prepared = model->prepare(&split);
  g_autofree double *probability = g_new(double, truth.n_rows + 1);
  for (guint c = leader; c < run->candidates->len && plb_job_check(run->job, NULL); c++) {
    if (!plb_candidate_same_steps(candidate_at(run, c), candidate_at(run, leader)))
      continue;
    plb_candidate_predict(candidate_at(run, c), run->pipeline, prepared, random, probability);
    run->scores[(gsize)split_index * run->candidates->len + c] =
        plb_metrics_f1(&(PlbPredictions){truth.n_rows, truth.y, probability});
  }
  model->free(prepared);
}

static const PlbCandidate *best_candidate(const Run *run, guint outer) {
  gsize count = run->candidates->len;
  guint best = 0;
  double most = -1;
  for (guint c = 0; c < count; c++) {
    double sum = 0;
    for (guint inner = 0; inner < PLB_INNER_FOLDS; inner++)
      sum += run->scores[(outer * PLB_INNER_FOLDS + inner) * count + c];
    if (sum > most) {
      most = sum;
      best = c;
    }
  }
  return candidate_at(run, best);
}

static void predict_outer(guint outer, gpointer data) {
  const Run *run = data;
  PlbNested *result = run->result;
  const PlbModel *model = run->pipeline->model;
  PlbRandom random = stream(run, STREAM_FIT, N_SPLITS + outer);
  result->best[outer] = *best_candidate(run, outer);

  g_auto(PlbSplit) split = plb_split_new(run->data, result->fold, outer);
  plb_candidate_apply_steps(&result->best[outer], run->pipeline, &split, random);
  gpointer prepared = model->prepare(&split);
  g_autofree double *probability = g_new0(double, split.test.n_rows + 1);
  plb_candidate_predict(&result->best[outer], run->pipeline, prepared, random, probability);
  model->free(prepared);
  for (guint row = 0, i = 0; row < run->data->n_rows; row++)
    if (result->fold[row] == outer)
      result->probability[row] = probability[i++];
}

PlbNested *plb_nested_run(const PlbDataset *data, const PlbPipeline *pipeline, guint iterations,
                          guint64 seed, PlbJob *job, GError **error) {
  g_return_val_if_fail(iterations > 0 && data->n_features > 0, NULL);
  g_autoptr(PlbNested) result = g_new0(PlbNested, 1);
  Run run = {data, pipeline, job, {seed}, .result = result};
  g_autoptr(GArray) candidates = run.candidates =
      plb_search_draw(pipeline, data->n_features, iterations, stream(&run, STREAM_SEARCH, 0));
  g_autoptr(GArray) leaders = run.leaders = find_leaders(&run);
  run.scores = g_new0(double, (gsize)N_SPLITS * candidates->len);
  result->n_candidates = candidates->len;
  result->fold = plb_folds_assign(data, PLB_OUTER_FOLDS, stream(&run, STREAM_OUTER, 0));
  result->probability = g_new0(double, data->n_rows);
  for (guint outer = 0; outer < PLB_OUTER_FOLDS; outer++) {
    run.train[outer] = plb_dataset_take(data, result->fold, outer, FALSE);
    run.inner_fold[outer] =
        plb_folds_assign(&run.train[outer], PLB_INNER_FOLDS, stream(&run, STREAM_INNER, outer));
  }

  gboolean ok = plb_job_run(job, N_SPLITS * leaders->len, score_candidates, &run, error);
  /* Five fits more do not show in the progress of thousands. */
  plb_job_stage(job, 0);
  ok = ok && plb_job_run(job, PLB_OUTER_FOLDS, predict_outer, &run, error);
  for (guint outer = 0; outer < PLB_OUTER_FOLDS; outer++) {
    plb_dataset_clear(&run.train[outer]);
    g_free(run.inner_fold[outer]);
  }
  g_free(run.scores);
  return ok ? g_steal_pointer(&result) : NULL;
}

void plb_nested_free(PlbNested *nested) {
  g_free(nested->fold);
  g_free(nested->probability);
  g_free(nested);
}
