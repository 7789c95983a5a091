/* Norms: the percentiles of a measure by age, and the conditions under which they hold.
 * docs/norms.md has the method and the columns. */
#pragma once

#include "project/project.h"
#include "study/features.h"

/* The measures that get norms, and that reports show first. */
enum { PLB_N_HEADLINE_MEASURES = 5 };
extern const PlbSwayMeasure plb_headline_measures[PLB_N_HEADLINE_MEASURES];

/* The 5th, 10th and so on to the 95th. Fewer than 20 people have no 5th. */
enum { PLB_N_PERCENTILES = 19, PLB_NORM_LEAST_PEOPLE = 20, PLB_N_DECADES = 10 };
/* A trial's length may differ from the norm's by this share. */
#define PLB_NORM_DURATION_TOLERANCE 0.1

typedef enum {
  PLB_NORM_SOURCE,
  PLB_NORM_SIGNAL,
  PLB_NORM_POSITION,
  PLB_NORM_TASK,
  PLB_NORM_MEASURE,
  PLB_NORM_UNIT,
  PLB_NORM_DURATION,
  PLB_NORM_LOWPASS,
  PLB_NORM_N,
  PLB_NORM_LEFT_OUT_WITHIN,
  PLB_NORM_AGE_MIN, /* this and the next two are missing if age plays no part */
  PLB_NORM_AGE_MAX,
  PLB_NORM_AGE,
  PLB_NORM_LOG_PER_YEAR,
  PLB_NORM_PERCENTILES, /* at PLB_NORM_AGE */
  PLB_NORM_DECADES = PLB_NORM_PERCENTILES + PLB_N_PERCENTILES,
} PlbNormColumn;

PlbTable *plb_norms_new(void);
/* Those of Santos and Duarte's 163 adults. */
const PlbTable *plb_norms_built_in(void);
/* The norms in a table from `path`, with their columns in order. Fails, naming the line, if it
 * holds anything else. */
PlbTable *plb_norms_parse(const PlbTable *table, const char *path, GError **error);
/* The project's own; without rows if it has none. */
PlbTable *plb_norms_load(const PlbContent *content, GError **error);
/* `sources` is NULL for norms from elsewhere. */
gboolean plb_norms_save(PlbProject *project, const PlbTable *norms, const PlbTable *sources,
                        GError **error);

/* A person's age in years, or NAN. */
double plb_person_age(const PlbTable *participants, guint row);
gboolean plb_norm_covers_age(const PlbTable *norms, guint row, double age);
gboolean plb_norm_covers_duration(double norm_s, double measured_s);
/* `index` is 0 for the 5th percentile. */
double plb_norm_percentile(const PlbTable *norms, guint row, guint index, double age);
/* Where a value stands, from 5 to 95; NAN beyond them. */
double plb_norm_rank(const PlbTable *norms, guint row, double age, double value);
/* The rows that cover an age, with their percentiles at it. */
PlbTable *plb_norms_at_age(const PlbTable *norms, double age);

/* The rest is in norms-fit.c. Both fail if no task has enough people. `where` picks a subgroup, and
 * may be NULL. */

typedef struct {
  const char *source, *position, *where;
  double duration_s;
  double lowpass_hz; /* negative for the signal's own */
} PlbNormOrigin;

/* From a row for each person, with "age" and columns such as "cop_firm-eo_mv". */
PlbTable *plb_norms_from_features(const PlbTable *people, PlbNormOrigin origin, GError **error);
/* From each person's first visit with the task, and the trials of about its median length. */
PlbTable *plb_norms_from_trials(const PlbContent *content, const PlbTable *trials,
                                const char *source, const char *where, GError **error);
/* Whose data those norms may hold; see project/sources.h. */
PlbTable *plb_norms_sources(const PlbContent *content, const PlbTable *trials, const char *where);
