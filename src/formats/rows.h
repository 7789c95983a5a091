/* The numbers of a recording in delimited text, row by row. */
#pragma once

#include "formats/layout.h"
#include "formats/text-reader.h"
#include "formats/timebase.h"

/* Reads to the end, and calls `func` with one value for each of the layout's columns, in
 * Plumbline's units. A file with no rows is an error. */
gboolean plb_rows_read(PlbTextReader *reader, const PlbLayout *layout, PlbRowFunc func,
                       gpointer data, GError **error);
