#pragma once

#include <adwaita.h>

#define PLB_TYPE_WINDOW (plb_window_get_type())
G_DECLARE_FINAL_TYPE(PlbWindow, plb_window, PLB, WINDOW, AdwApplicationWindow)

PlbWindow *plb_window_new(GtkApplication *application);
/* Opens a project among the paths, and imports the rest. The list ends with NULL. */
void plb_window_open_paths(PlbWindow *self, const char *const *paths);
void plb_window_open_demo(PlbWindow *self);
