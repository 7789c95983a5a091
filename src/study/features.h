/* Features: one row for each participant, with repeats averaged. */
#pragma once

#include "study/trials.h"

/* A set of sensor kinds, one bit each. */
typedef guint PlbSignals;
#define PLB_SIGNALS_ALL ((1U << PLB_N_SENSOR_KINDS) - 1)

/* "cop_firm-eo_mv" */
char *plb_feature_name(PlbSensorKind kind, const char *task, const char *measure);

/* "participant", then a column for each signal, task and measure that occurs. Its rows are those
 * of the content's participants, in the same order. */
PlbTable *plb_features_table(const PlbContent *content, const PlbTable *trials, PlbSignals signals);

/* The same, with the columns of the participants' table after "participant". */
PlbTable *plb_features_with_participants(const PlbContent *content, const PlbTable *features);
