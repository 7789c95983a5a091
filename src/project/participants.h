/* The participants' table. Its first column is "participant". */
#pragma once

#include "base/table.h"

/* `table` with the rows and columns of `update` added. A value in `update` replaces the old one;
 * an empty cell replaces nothing. */
PlbTable *plb_participants_merge(const PlbTable *table, const PlbTable *update);

/* Makes a column one of numbers or of text again, after its cells have changed. */
void plb_participants_settle_column(PlbTable *table, int column);
/* Gives the cells of a column of text their numbers, so that one word hides no other value. */
void plb_participants_read_numbers(PlbTable *table, int column);
