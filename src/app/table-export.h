/* Choosing where a table goes, in which shape, and whether its data dictionary goes with it. */
#pragma once

#include "app/dialogs.h"
#include "study/export/table-file.h"

/* As plb_choose(). `chosen` gets only a name that a table can be written under. */
void plb_choose_table_file(GtkWidget *owner, const char *name, const char *tag,
                           PlbChosenFunc chosen);
/* What the user chose there last. */
PlbShape plb_chosen_shape(void);
/* Saves the dictionary of a table that was just written, if the user wants it. */
void plb_save_dictionary(GtkWidget *owner, const PlbTable *dictionary, const char *table_path);
/* Writes a table that goes with a chosen file. Where a sandbox granted that file alone, it asks. */
void plb_save_beside(GtkWidget *owner, const PlbTable *table, const char *path);

/* "Study – labels (simulated).csv". `whose` may be NULL, and the extension is "" for a folder. */
char *plb_export_name(const PlbContent *content, const char *whose, const char *what,
                      const char *extension);
/* Asks, and writes the table. `content` may be NULL. */
void plb_save_table(gpointer widget, const PlbContent *content, const PlbTable *table,
                    const char *name);
