/* What is known of one person beyond standing: transfers, timed tests and daily life. */
#pragma once

#include "study/daily/cohort.h"
#include "study/person/person.h"

typedef enum {
  PLB_MOBILITY_PARTICIPANT,
  PLB_MOBILITY_VISIT,
  PLB_MOBILITY_GROUP, /* a kind of transfer, "tests" or "daily" */
  PLB_MOBILITY_MEASURE,
  PLB_MOBILITY_TITLE,
  PLB_MOBILITY_UNIT,
  PLB_MOBILITY_N, /* the transfers or valid days behind the value */
  PLB_MOBILITY_VALUE,
  PLB_MOBILITY_LABEL,
} PlbMobilityColumn;

#define PLB_MOBILITY_TESTS "tests"
#define PLB_MOBILITY_DAILY "daily"

typedef struct {
  PlbTable *table;
  PlbCohort *days;     /* NULL if there is no recording of daily life */
  GPtrArray *problems; /* a message for each thing that could not be measured */
} PlbMobility;

/* The transfers and tests of a visit, and all of the person's days. NULL only if cancelled. */
PlbMobility *plb_person_mobility(const PlbPerson *person, const char *visit, PlbJob *job);
void plb_mobility_free(PlbMobility *mobility);
/* Such a table for one visit after another. */
PlbTable *plb_person_mobility_by_visit(const PlbPerson *person, PlbJob *job, GPtrArray *warnings,
                                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbMobility, plb_mobility_free)
