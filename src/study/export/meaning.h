/* What a table's columns mean: their units and definitions, from the registries of measures and
 * from a glossary of the other columns. */
#pragma once

#include "measures/sway.h"
#include "project/content.h"

typedef enum {
  PLB_ROLE_MEASURE,
  PLB_ROLE_KEY,    /* tells rows apart, as a task does */
  PLB_ROLE_DETAIL, /* says more of a row, as its file does */
  PLB_ROLE_PERSON, /* comes from the participants' table */
} PlbRole;

typedef struct {
  char *definition; /* translated; NULL if nothing is known of the column */
  char *unit;
  PlbRole role;
  /* Of a registered measure, whose unit depends on the signal; else NULL. */
  const PlbMeasureInfo *measure;
  /* If the name holds them, as "cop_firm-eo_mv" does; else NULL. */
  char *signal, *task;
  gboolean has_unit_of_row; /* which is in the column "unit" */
} PlbMeaning;

/* `content`, which names the tasks and the participants' own columns, may be NULL. */
PlbMeaning plb_column_meaning(const PlbTable *table, guint column, const PlbContent *content);
/* Of a name that stands in the cells of `table`, such as a feature. */
PlbMeaning plb_variable_meaning(const char *name, const PlbTable *table, const PlbContent *content);
/* Of a registered measure on any signal. */
PlbMeaning plb_measure_meaning(const PlbMeasureInfo *measure);
void plb_meaning_clear(PlbMeaning *meaning);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbMeaning, plb_meaning_clear)
