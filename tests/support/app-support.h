/* What the tests and benchmarks of the window's parts share. They need a display. */
#pragma once

#include "app/labelling/labelling.h"
#include "app/labelling/timeline-private.h"
#include "support/support.h"

void app_support_init(int *argc, char ***argv);
/* The same, for a test that shows whole windows. */
void app_support_init_windows(int *argc, char ***argv);

/* A session on `project`, once its background work has ended. */
PlbSession *support_session(PlbProject *project);
void support_settle(PlbSession *session);

/* A timeline of this size that is in no window. */
PlbTimeline *support_timeline(PlbSession *session, int width, int height);
void support_resize(PlbTimeline *timeline, int width, int height);
/* One frame, as a picture on white. */
cairo_surface_t *support_frame(PlbTimeline *timeline);
/* Drags a label, as the pointer would, to start at `start_s`. */
void support_drag(PlbTimeline *timeline, const PlbLabel *label, double start_s);
