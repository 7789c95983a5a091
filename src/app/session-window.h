/* A second window that works on a session. It closes with Escape, and with the project. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define PLB_TYPE_SESSION_WINDOW (plb_session_window_get_type())
G_DECLARE_DERIVABLE_TYPE(PlbSessionWindow, plb_session_window, PLB, SESSION_WINDOW, AdwWindow)

struct _PlbSessionWindowClass {
  AdwWindowClass parent;
  /* Called with PLB_CHANGED_ALL before the window is shown, and after every change. May be NULL. */
  void (*changed)(PlbSessionWindow *self, PlbChanges changes);
};

/* Makes and shows a window of a subclass. */
gpointer plb_session_window_show(GType type, GtkWidget *parent, PlbSession *session);
PlbSession *plb_session_of(gpointer window);
