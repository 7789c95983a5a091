/* Serves the tables of the frozen project from memory, one file's with an input's changes. Writing
 * and reading them as HDF5 would take most of the time, and only ever show HDF5 sound files. */
#pragma once

#include <glib.h>

/* `name` is "catalog", "labels" or "participants", or else that of a saved result. */
void fuzz_stored_change(const char *name, const guint8 *bytes, gsize size);
void fuzz_stored_restore(void);
