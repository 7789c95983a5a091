/* The data dictionary: a table of what another table's names mean. */
#pragma once

#include "study/export/meaning.h"

/* name, type, unit and definition. A column's type is "text" or "number". The type "variable" is of
 * a name that stands in the cells of a column, such as "feature". */
PlbTable *plb_dictionary_new(void);
void plb_dictionary_add(PlbTable *dictionary, const char *name, const char *type, const char *unit,
                        const char *definition);
void plb_dictionary_add_column(PlbTable *dictionary, const PlbColumn *column,
                               const PlbMeaning *meaning);
/* Adds the features and scores that the cells of `table` name. */
void plb_dictionary_add_variables(PlbTable *dictionary, const PlbTable *table,
                                  const PlbContent *content);
