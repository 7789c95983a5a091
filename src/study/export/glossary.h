/* What the columns mean that no registry describes. Only meaning.c reads it. */
#pragma once

#include "study/export/meaning.h"

typedef struct {
  const char *names; /* separated by spaces */
  /* The same name means different things in different tables. This is a column that the table must
   * also have, or NULL for the usual meaning. */
  const char *beside;
  const char *definition; /* untranslated */
  PlbRole role;           /* of numbers; text is a detail unless it is a key */
  const char *unit;       /* NULL takes it from the ending of the name */
} PlbTerm;

/* The unit is in the row's column "unit", or for a descriptor that of its series. */
#define PLB_UNIT_INHERITED "="

/* Each ends with NULL names. */
extern const PlbTerm plb_column_terms[];
/* The participants' columns that Plumbline knows, or adds. */
extern const PlbTerm plb_person_terms[];
/* The two halves of the names of a transfer's descriptors. */
extern const PlbTerm plb_series_terms[], plb_descriptor_terms[];
