/* A project's small files on disk; docs/project-format.md describes them. */
#pragma once

#include "project/content.h"

enum { PLB_FORMAT_VERSION = 1 };

typedef enum {
  PLB_PART_LABELS = 1 << 0,
  PLB_PART_PARTICIPANTS = 1 << 1,
  PLB_PART_INDEX = 1 << 2, /* project.h5 */
  PLB_PART_ALL = (1 << 3) - 1,
} PlbParts;

/* Whether `path` is a project's folder. */
gboolean plb_store_exists(const char *path);
/* Fails, and touches nothing, unless this version can read the project. */
gboolean plb_store_check_version(const char *path, GError **error);
PlbContent *plb_store_load(const char *path, GError **error);

/* The parts in which two contents differ. */
PlbParts plb_store_differences(const PlbContent *a, const PlbContent *b);
/* Writes `*parts`, and clears each one that was written. `index_first` orders the files so that a
 * crash between them is harmless when recordings go; the usual order does so when they come. */
gboolean plb_store_save(const PlbContent *content, PlbParts *parts, gboolean index_first,
                        GError **error);

/* A saved result is a set of tables by name. */
GHashTable *plb_result_new(void);
gboolean plb_store_save_result(const PlbContent *content, const char *name, GHashTable *tables,
                               GError **error);
/* NULL, without an error, if there is none. */
GHashTable *plb_store_load_result(const PlbContent *content, const char *name, GError **error);

/* Removes what a crash left half written. Only the writer may call it. */
void plb_store_sweep(const char *path);
