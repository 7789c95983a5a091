#include "learn/search.h"

#include <math.h>
#include <string.h>

/* Keeping more features than there are is the same as keeping all, and would be tried twice. */
static gboolean is_useful(const PlbParam *param, guint choice, guint n_features) {
  double value = param->values[choice];
  return param != &plb_step_select.param || isinf(value) || value < n_features;
}

GArray *plb_search_draw(const PlbPipeline *pipeline, guint n_features, guint count,
                        PlbRandom random) {
  guint n_params = plb_pipeline_n_params(pipeline);
  guint8 useful[PLB_MAX_PARAMS][PLB_MAX_PARAM_VALUES] = {{0}};
  guint n_useful[PLB_MAX_PARAMS] = {0};
  guint grid_size = 1;
  for (guint p = 0; p < n_params; p++) {
    const PlbParam *param = plb_pipeline_param(pipeline, p);
    for (guint choice = 0; choice < param->n_values; choice++)
      if (is_useful(param, choice, n_features))
        useful[p][n_useful[p]++] = choice;
    n_useful[p] = MAX(n_useful[p], 1);
    grid_size *= n_useful[p];
  }

  GArray *candidates = g_array_new(FALSE, FALSE, sizeof(PlbCandidate));
  g_autofree guint8 *drawn = g_new0(guint8, grid_size);
  while (candidates->len < MIN(count, grid_size)) {
    guint point = plb_random_below(&random, grid_size);
    if (drawn[point])
      continue;
    drawn[point] = TRUE;
    PlbCandidate candidate = {{0}};
    for (guint p = 0; p < n_params; p++) {
      candidate.choice[p] = useful[p][point % n_useful[p]];
      point /= n_useful[p];
    }
    g_array_append_val(candidates, candidate);
  }
  return candidates;
}

gboolean plb_candidate_same_steps(const PlbCandidate *a, const PlbCandidate *b) {
  return memcmp(a->choice, b->choice, PLB_N_STEPS) == 0;
}

void plb_candidate_apply_steps(const PlbCandidate *candidate, const PlbPipeline *pipeline,
                               PlbSplit *split, PlbRandom random) {
  for (guint s = 0; s < PLB_N_STEPS; s++) {
    const PlbStep *step = pipeline->steps[s];
    step->apply(split, step->param.values[candidate->choice[s]], plb_random_fork(random, s));
  }
}

void plb_candidate_predict(const PlbCandidate *candidate, const PlbPipeline *pipeline,
                           gpointer prepared, PlbRandom random, double *probability) {
  const PlbModel *model = pipeline->model;
  double values[PLB_MAX_PARAMS];
  for (guint p = 0; p < model->n_params; p++)
    values[p] = model->params[p].values[candidate->choice[PLB_N_STEPS + p]];
  model->fit_predict(prepared, values, plb_random_fork(random, PLB_N_STEPS), probability);
}

char *plb_candidate_to_string(const PlbCandidate *candidate, const PlbPipeline *pipeline) {
  GString *text = g_string_new(NULL);
  for (guint p = 0; p < plb_pipeline_n_params(pipeline); p++) {
    const PlbParam *param = plb_pipeline_param(pipeline, p);
    if (param->n_values == 0)
      continue;
    g_autofree char *value = plb_param_value_to_string(param, candidate->choice[p]);
    g_string_append_printf(text, "%s%s=%s", text->len ? " " : "", param->name, value);
  }
  return g_string_free(text, FALSE);
}
