/* The parts of a pipeline. Each step and model is one descriptor, listed in pipeline.c. */
#pragma once

#include "base/random.h"
#include "learn/dataset.h"

enum { PLB_MAX_PARAM_VALUES = 6, PLB_MAX_PARAMS = 16 };

/* A setting, and the values that the search tries. */
typedef struct {
  const char *name;
  guint n_values;
  double values[PLB_MAX_PARAM_VALUES];
  const char *labels[PLB_MAX_PARAM_VALUES]; /* where a value stands for a word */
} PlbParam;

typedef struct {
  const char *name;
  const char *title; /* untranslated */
  PlbParam param;    /* has no values if there is nothing to tune */
  /* Fits to the training side alone, and changes both. */
  void (*apply)(PlbSplit *split, double value, PlbRandom random);
} PlbStep;

typedef struct {
  const char *name;
  const char *title; /* untranslated */
  const PlbParam *params;
  guint n_params;
  /* Does the work that all settings share. The split outlives the result. */
  gpointer (*prepare)(const PlbSplit *split);
  /* Fits with one value for each of `params`; gives each test row's probability of class 1. */
  void (*fit_predict)(gpointer prepared, const double *values, PlbRandom random,
                      double *probability);
  GDestroyNotify free;
} PlbModel;

extern const PlbStep plb_step_impute_median, plb_step_impute_mean, plb_step_impute_knn;
extern const PlbStep plb_step_smote, plb_step_scale, plb_step_select;
extern const PlbModel plb_model_forest;

/* Both end with NULL, and start with the default. */
const PlbModel *const *plb_models(void);
const PlbStep *const *plb_imputers(void);
const PlbModel *plb_model_find(const char *name);
const PlbStep *plb_imputer_find(const char *name);

enum { PLB_N_STEPS = 4 };

typedef struct {
  const PlbStep *steps[PLB_N_STEPS];
  const PlbModel *model;
} PlbPipeline;

/* Imputation, SMOTE, scaling and k-best selection, as in Klingebiel (2025, section 4.4). */
PlbPipeline plb_pipeline_thesis(const PlbStep *imputer, const PlbModel *model);

/* The steps' settings come first, one for each step, and then the model's. */
guint plb_pipeline_n_params(const PlbPipeline *pipeline);
const PlbParam *plb_pipeline_param(const PlbPipeline *pipeline, guint index);
char *plb_param_value_to_string(const PlbParam *param, guint choice);
