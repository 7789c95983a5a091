/* File choosers and messages. */
#pragma once

#include <adwaita.h>

/* `paths` ends with NULL, and holds at least one. */
typedef void (*PlbChosenFunc)(gpointer owner, const char *const *paths, const char *tag);

typedef struct {
  const char *title;
  GtkFileChooserAction action;
  gboolean multiple;
  const char *name; /* suggested, when saving; its extension is added if the user gives none */
  const char *filter_name; /* with `extensions`, or NULL */
  const char *extensions;  /* separated by spaces */
  const char *tag;         /* passed on */
  gboolean is_folder;      /* what is saved is a new folder */
  /* Options in the chooser itself, or NULL. They are read once the user has accepted. */
  void (*add_choices)(GtkFileChooser *chooser), (*read_choices)(GtkFileChooser *chooser);
} PlbChooser;

/* `chosen` is not called if the user cancels, or the owner is gone by then. */
void plb_choose(GtkWidget *owner, PlbChooser chooser, PlbChosenFunc chosen);
/* Has the main window say that a file was saved, and offer to open it. */
void plb_announce_saved(GtkWidget *widget, const char *path);

/* A dialog with a Close button. `details`, an array of strings, may be NULL. */
void plb_tell(GtkWidget *parent, const char *heading, const char *body, const GPtrArray *details);

/* A dialog with Cancel and one other button, which Enter presses. `child` may be NULL.
 * `accepted(owner, child)` is called for that button. */
typedef void (*PlbAcceptedFunc)(gpointer owner, GtkWidget *child);
AdwMessageDialog *plb_ask(GtkWidget *owner, const char *heading, const char *body,
                          const char *button, GtkWidget *child, PlbAcceptedFunc accepted);
/* An entry for such a dialog. */
GtkWidget *plb_entry_new(const char *name, const char *text);
/* Its text, trimmed. */
char *plb_entry_dup_text(gpointer entry);
