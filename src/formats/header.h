/* The header of a recording in delimited text: its separator, headings and units. */
#pragma once

#include "formats/column-name.h"
#include "formats/source.h"

typedef struct {
  char separator;
  char decimal_mark;
  gsize line;       /* of the headings, from 1 */
  gsize first_line; /* of the samples */
  GStrv headings;
  GArray *names;  /* of PlbColumnName, one for each heading */
  double rate_hz; /* if a line above the samples states it, else 0 */
} PlbHeader;

/* `lines` are the first of the file that `source` is reading. */
gboolean plb_header_find(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                         GError **error);
void plb_header_clear(PlbHeader *header);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbHeader, plb_header_clear)
