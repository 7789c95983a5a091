/* Sends pages to a printer. */
#pragma once

#include <gtk/gtk.h>

#include "report/pages.h"

/* Asks how, and prints an array of PlbPages one after another. `name` is for a print to a file. */
void plb_print(GtkWindow *parent, GPtrArray *reports, const char *name);
/* Whether US Letter is the usual paper here. */
gboolean plb_paper_is_letter(void);
