/* The participants and their recordings, as tables to edit. */
#pragma once

#include "app/session-window.h"

/* `page` is "participants" or "recordings". */
void plb_roster_window_show(GtkWidget *parent, PlbSession *session, const char *page);
