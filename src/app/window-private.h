#pragma once

#include "app/daily/daily-page.h"
#include "app/labelling/label-page.h"
#include "app/learning/compare-page.h"
#include "app/learning/predict-page.h"
#include "app/person/person-page.h"
#include "app/progress.h"
#include "app/sidebar.h"
#include "app/window.h"

struct _PlbWindow {
  AdwApplicationWindow parent;
  PlbSession *session;
  PlbWork *work; /* opening, importing, exporting and the like; one at a time */
  AdwToastOverlay *toasts;
  GtkStack *stack;
  AdwViewStack *pages;
  GtkLabel *study_name;
  GtkWidget *side, *simulated_badge;
  PlbSidebar *sidebar;
  PlbLabelPage *label_page;
  PlbPersonPage *person_page;
  PlbComparePage *compare_page;
  PlbPredictPage *predict_page;
  PlbDailyPage *daily_page;
  PlbProgress *progress;
  GtkRevealer *banner;
  GtkLabel *banner_text;
  GtkWidget *retry_button;
  GtkListBox *recent;
  GMenu *table_menu, *workbook_menu;
  GPtrArray *import_notes;
};

#define PLB_WINDOW_ACTION(function)                                                                \
  static void function(GSimpleAction *action, GVariant *value, gpointer self)

/* Shows `text` as it is. With an action, the toast has a button. */
void plb_window_toast(PlbWindow *self, const char *text, const char *button, const char *action,
                      GVariant *target);
/* Starts work with the window's progress bar. `done` must call plb_window_update_actions(). */
void plb_window_start(PlbWindow *self, const char *title, PlbWorkFunc func, PlbDoneFunc done,
                      gpointer data, GDestroyNotify free_data);
void plb_window_update_actions(PlbWindow *self);

/* Makes `project` the window's. FALSE, with a message, if the one before has unsaved edits. */
gboolean plb_window_set_project(PlbWindow *self, PlbProject *project);
/* In the background. It then imports `files`, and lists `repairs`; either may be NULL. */
void plb_window_open_project(PlbWindow *self, const char *path, GStrv files, GPtrArray *repairs);
/* Creates a project in the user's documents, for files that arrive while none is open. */
gboolean plb_window_create_default_project(PlbWindow *self);
/* Asks for a name and a place for a project instead, and then imports the files. */
void plb_window_create_project_for(PlbWindow *self, const char *const *paths);
/* TRUE if the Flatpak needs a folder for some path. It then asks, and opens the paths anew. */
gboolean plb_window_ask_for_access(PlbWindow *self, const char *const *paths);
/* Says why a project did not open, and offers to repair it if that is possible. */
void plb_window_explain_unopened(PlbWindow *self, const char *path, const GError *error);
/* Says why the edits are not saved, and offers another place. */
void plb_window_offer_elsewhere(PlbWindow *self, gboolean is_closing);
void plb_window_import(PlbWindow *self, const char *const *paths);

void plb_window_add_project_actions(PlbWindow *self);
void plb_window_add_import_actions(PlbWindow *self);
void plb_window_add_export_actions(PlbWindow *self);
void plb_window_add_calibrate_action(PlbWindow *self);
void plb_window_add_care_actions(PlbWindow *self);
void plb_window_add_erase_action(PlbWindow *self);
