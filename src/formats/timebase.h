/* Puts rows with timestamps on an even grid. Evenly spaced rows keep their values; irregular ones
 * are interpolated linearly; a pause in either becomes missing rows. */
#pragma once

#include <gio/gio.h>

typedef struct PlbTimebase PlbTimebase;

typedef gboolean (*PlbRowFunc)(const double *values, gpointer data, GError **error);

/* `path` is for messages. Rows have `width` values, and arrive at `func` some thousands late. */
PlbTimebase *plb_timebase_new(const char *path, guint width, PlbRowFunc func, gpointer data);
void plb_timebase_free(PlbTimebase *timebase);

gboolean plb_timebase_push(PlbTimebase *timebase, double time_s, const double *values, gsize line,
                           GError **error);

/* Passes on the rows still held, and gives the rate. Warns of gaps and of resampling. */
gboolean plb_timebase_finish(PlbTimebase *timebase, double *rate_hz, GPtrArray *warnings,
                             GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbTimebase, plb_timebase_free)
