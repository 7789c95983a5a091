/* Making a clinic's own protocol, starting from the project's. */
#pragma once

#include "app/session-window.h"

void plb_protocol_editor_show(GtkWidget *parent, PlbSession *session);
