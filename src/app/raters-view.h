/* Two raters' agreement, and their disagreements to settle. */
#pragma once

#include <adwaita.h>

#include "app/session.h"

#define PLB_TYPE_RATERS_VIEW (plb_raters_view_get_type())
G_DECLARE_FINAL_TYPE(PlbRatersView, plb_raters_view, PLB, RATERS_VIEW, AdwBin)

void plb_raters_view_set_session(PlbRatersView *self, PlbSession *session);
