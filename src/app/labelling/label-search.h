/* Background work of the Label page, on the open recording or on the whole project. */
#pragma once

#include "app/labelling/label-page-private.h"

typedef struct PlbLabelSearch PlbLabelSearch;
typedef void (*PlbFoundFunc)(PlbLabelPage *page, const PlbLabelSearch *search);

struct PlbLabelSearch {
  PlbContent *content;
  const PlbRecording *recording; /* NULL for the whole project */
  PlbSpan view;
  /* What it found. */
  GArray *found;
  PlbTable *scores;
  GPtrArray *warnings;
  /* Private. */
  PlbFoundFunc show;
};

/* `find` gets a PlbLabelSearch. If it fails, the user is told why, and `show` is not called. */
void plb_label_search_start(PlbLabelPage *page, gboolean everywhere, const char *title,
                            PlbWorkFunc find, PlbFoundFunc show);
