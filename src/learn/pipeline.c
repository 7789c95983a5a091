#include "learn/pipeline.h"

#include "base/number.h"

static const PlbModel *const models[] = {&plb_model_forest, NULL};
static const PlbStep *const imputers[] = {&plb_step_impute_median, &plb_step_impute_mean,
                                          &plb_step_impute_knn, NULL};

const PlbModel *const *plb_models(void) {
  return models;
}

const PlbStep *const *plb_imputers(void) {
  return imputers;
}

const PlbModel *plb_model_find(const char *name) {
  const PlbModel *const *model = models;
  while (*model && g_ascii_strcasecmp((*model)->name, name) != 0)
    model++;
  return *model;
}

const PlbStep *plb_imputer_find(const char *name) {
  const PlbStep *const *imputer = imputers;
  while (*imputer && g_ascii_strcasecmp((*imputer)->name, name) != 0)
    imputer++;
  return *imputer;
}

PlbPipeline plb_pipeline_thesis(const PlbStep *imputer, const PlbModel *model) {
  return (PlbPipeline){{imputer, &plb_step_smote, &plb_step_scale, &plb_step_select}, model};
}

guint plb_pipeline_n_params(const PlbPipeline *pipeline) {
  return PLB_N_STEPS + pipeline->model->n_params;
}

const PlbParam *plb_pipeline_param(const PlbPipeline *pipeline, guint index) {
  return index < PLB_N_STEPS ? &pipeline->steps[index]->param
                             : &pipeline->model->params[index - PLB_N_STEPS];
}

char *plb_param_value_to_string(const PlbParam *param, guint choice) {
  char buffer[PLB_NUMBER_SIZE];
  return g_strdup(param->labels[choice] ? param->labels[choice]
                                        : plb_number_write(buffer, param->values[choice]));
}
