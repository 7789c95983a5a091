/* Work on another thread, whose end is reported on the main one. */
#pragma once

#include "base/job.h"

typedef struct PlbWork PlbWork;

/* Runs on its own thread, and may touch only `data`. */
typedef gboolean (*PlbWorkFunc)(gpointer data, PlbJob *job, GError **error);
/* `error` is NULL after a success. */
typedef void (*PlbDoneFunc)(gpointer owner, gpointer data, const GError *error);

/* Abandons the work in `*slot`, and starts this one in its place. The slot is cleared just before
 * `done` is called. The owner is a GObject that holds the slot; if it goes, the work is abandoned.
 */
void plb_work_start(PlbWork **slot, gpointer owner, PlbWorkFunc func, PlbDoneFunc done,
                    gpointer data, GDestroyNotify free_data);
/* Cancels the work, if any; its `done` is never called. */
void plb_work_abandon(PlbWork **slot);
/* For other work, never the main thread: returns once no abandoned work is still running. */
void plb_work_await_abandoned(PlbJob *job);
/* Work with a title is announced if it ends while the user is elsewhere. */
void plb_work_set_title(PlbWork *work, const char *title);
PlbJob *plb_work_job(PlbWork *work);

static inline gboolean plb_was_cancelled(const GError *error) {
  return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}
