/* The video of the open timeline, tied to the cursor both ways. It is hidden while there is none.
 */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define PLB_TYPE_VIDEO_PANEL (plb_video_panel_get_type())
G_DECLARE_FINAL_TYPE(PlbVideoPanel, plb_video_panel, PLB, VIDEO_PANEL, AdwBin)

void plb_video_panel_set_session(PlbVideoPanel *self, PlbSession *session);
/* Asks for a video to link, or for where a missing one has gone. */
void plb_video_panel_choose(PlbVideoPanel *self);
