/* A bar that shows running work, with the time left and a button that cancels it. */
#pragma once

#include <adwaita.h>

#include "app/work.h"

#define PLB_TYPE_PROGRESS (plb_progress_get_type())
G_DECLARE_FINAL_TYPE(PlbProgress, plb_progress, PLB, PROGRESS, AdwBin)

/* Shows the work in `*slot` until the slot is empty. The slot must outlive the bar. */
void plb_progress_follow(PlbProgress *self, PlbWork **slot, const char *title);
