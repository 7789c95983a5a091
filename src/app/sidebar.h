/* The list of participants. The one who is open also shows their recordings. It emits "opened"
 * when the user picks a row. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define PLB_TYPE_SIDEBAR (plb_sidebar_get_type())
G_DECLARE_FINAL_TYPE(PlbSidebar, plb_sidebar, PLB, SIDEBAR, AdwBin)

void plb_sidebar_set_session(PlbSidebar *self, PlbSession *session);
