/* A file's bytes in order, unpacked if it is gzipped. */
#pragma once

#include <gio/gio.h>

typedef struct PlbByteReader PlbByteReader;

PlbByteReader *plb_byte_reader_open(const char *path, GError **error);
void plb_byte_reader_free(PlbByteReader *reader);

/* Reads up to `size` bytes; 0 at the end, -1 on an error. Whatever comes before a fault is
 * returned first, and the error's message has no file name, so that callers can give the line. */
gssize plb_byte_reader_read(PlbByteReader *reader, char *buffer, gsize size, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbByteReader, plb_byte_reader_free)
