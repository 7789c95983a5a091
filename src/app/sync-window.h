/* Aligning another recording with the open one. Each change shows on the timeline at once. */
#pragma once

#include "app/session-window.h"

void plb_sync_window_show(GtkWidget *parent, PlbSession *session);
