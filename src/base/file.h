/* Writing files so that a crash or a full disk leaves the old version whole. */
#pragma once

#include <gio/gio.h>
#include <stdio.h>

/* Replaces `path` with `data`: under a temporary name, synced, then renamed. */
gboolean plb_file_replace(const char *path, gconstpointer data, gsize size, GError **error);
/* The same for a path that the user chose, but a link, pipe or device is written through. */
gboolean plb_file_export(const char *path, gconstpointer data, gsize size, GError **error);

/* The same for what is too large for memory. `write` need not check its writes. */
typedef gboolean (*PlbWriteFunc)(FILE *stream, gconstpointer data, GError **error);
gboolean plb_file_export_stream(const char *path, PlbWriteFunc write, gconstpointer data,
                                GError **error);

/* A name beside `path` for writing it in pieces. It ends in PLB_FILE_TEMPORARY. */
#define PLB_FILE_TEMPORARY ".part"
char *plb_file_temporary_name(const char *path);
/* Syncs `temporary` and renames it to `path`, whose permissions stay. Removes it on failure. */
gboolean plb_file_commit(const char *temporary, const char *path, GError **error);

/* Whether two paths lead to one file or folder. */
gboolean plb_file_is_one(const char *a, const char *b);

/* The path of `file` from `folder`. A file from Windows may name it with backslashes, and in
 * another case. */
char *plb_file_resolve(const char *folder, const char *file);

/* The SHA-256 of a file's bytes, in hexadecimal. */
char *plb_file_sha256(const char *path, GError **error);

/* Renames, and waits until that is on the disk. */
gboolean plb_file_move(const char *from, const char *to, GError **error);
/* Succeeds if the file is gone afterwards. */
gboolean plb_file_remove(const char *path, GError **error);
/* Fails unless `path` is a plain file: no link, folder, pipe or device. */
gboolean plb_file_check_plain(const char *path, GError **error);
/* Replaces `to` with a copy of the plain file `from`. */
gboolean plb_file_copy(const char *from, const char *to, GError **error);
/* Whether both are plain files with the same bytes. */
gboolean plb_file_same(const char *a, const char *b);
