/* Features: one row for each participant, with repeats averaged. */
#pragma once

#include "study/trials.h"

/* A set of sensor kinds, one bit each. */
typedef guint PlbSignals;
#define PLB_SIGNALS_ALL ((1U << PLB_N_SENSOR_KINDS) - 1)

/* "cop_firm-eo_mv" */
char *plb_feature_name(PlbSensorKind kind, const char *task, const char *measure);

/* The column "participant" of a table, for features to be added to. */
PlbTable *plb_features_new(const PlbTable *people);

/* Goes before the name of a feature if the participants' table has a column of that name too. */
#define PLB_NAMESAKE_PREFIX "measured_"
guint plb_features_add_column(PlbTable *table, PlbColumn column);
/* Copies a feature to a table with the same rows. FALSE if that has its name and values already, as
 * after saving the chair tests' scores. */
gboolean plb_features_join(PlbTable *table, const PlbTable *features, guint column);

/* Adds a column of each person's mean of the column `source` of `rows`. `person_of_row` has a row
 * of `features` for each, or -1 to pass it over. */
void plb_features_add_mean(PlbTable *features, PlbColumn column, const PlbTable *rows, int source,
                           const int *person_of_row);

/* "participant", then a column for each signal, task and measure that occurs. Its rows are those
 * of the content's participants, in the same order. */
PlbTable *plb_features_table(const PlbContent *content, const PlbTable *trials, PlbSignals signals);

typedef struct {
  const PlbMeasureInfo *(*info)(guint index);
  guint count;
} PlbMeasureList;

/* The same for other measures, of rows that have the task and signal where trials have them. */
PlbTable *plb_features_by_task(const PlbContent *content, const PlbTable *rows, PlbSignals signals,
                               PlbMeasureList measures);

/* Why a worn sensor has no measures by direction, and what to do; translated. */
const char *plb_forward_advice(void);

/* Any table whose column 0 is "participant", with the columns of the participants' table after it.
 */
PlbTable *plb_features_with_participants(const PlbContent *content, const PlbTable *features);

/* A family of features that Compare, Predict and `features --set` offer. */
typedef struct {
  const char *name;
  const char *title; /* untranslated */
  const char *empty; /* untranslated; what to do when nothing is labelled for it */
  /* A row for each trial or transfer; column 0 is "participant". `filter` may be NULL. */
  PlbTable *(*measure)(const PlbContent *content, const PlbTrialFilter *filter, PlbJob *job,
                       GPtrArray *warnings, GError **error);
  /* From those rows, a table like that of plb_features_table(). */
  PlbTable *(*summarise)(const PlbContent *content, const PlbTable *rows, PlbSignals signals);
  /* From the same, "participant" and the features of each item, for a model that learns from single
   * items. NULL if the set has no such form. */
  PlbTable *(*itemise)(const PlbTable *rows);
} PlbFeatureSet;

/* Starts with the default, and ends with a NULL name. */
const PlbFeatureSet *plb_feature_sets(void);
/* NULL gives the default. Fails with PLB_ERROR_USAGE, listing the sets. */
const PlbFeatureSet *plb_feature_set_find(const char *name, GError **error);
