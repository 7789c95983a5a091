/* An open project: its content, its lock and its history. Use it on one thread, and give other
 * threads its content. */
#pragma once

#include "project/edit.h"
#include "project/store.h"

#define PLB_TYPE_PROJECT (plb_project_get_type())
G_DECLARE_FINAL_TYPE(PlbProject, plb_project, PLB, PROJECT, GObject)

typedef enum {
  PLB_OPEN_READ,
  PLB_OPEN_PREFER_WRITE, /* reads if the project is in use or write-protected */
  PLB_OPEN_WRITE,
} PlbOpenMode;

/* `path` is the project's folder, or its project.h5. */
PlbProject *plb_project_open(const char *path, PlbOpenMode mode, GError **error);
/* `path` must not exist, or be an empty folder. */
PlbProject *plb_project_create(const char *path, gboolean simulated, GError **error);
/* Whether plb_project_open() would take `path` for a project. */
gboolean plb_project_exists(const char *path);

const PlbContent *plb_project_content(PlbProject *self);
/* FALSE, with the reason, if the project was opened only for reading. */
gboolean plb_project_check_writable(PlbProject *self, GError **error);

/* Takes the edit, makes it and saves. If saving fails, the edit still stands in memory, and the
 * next save tries again. */
gboolean plb_project_apply(PlbProject *self, PlbEdit *edit, GError **error);
gboolean plb_project_can_undo(PlbProject *self);
gboolean plb_project_can_redo(PlbProject *self);
gboolean plb_project_undo(PlbProject *self, GError **error);
gboolean plb_project_redo(PlbProject *self, GError **error);
void plb_project_forget_history(PlbProject *self);

/* Takes over what another content holds, and saves all of it. Neither undo nor an earlier version
 * keeps what was there before. */
gboolean plb_project_replace_content(PlbProject *self, const PlbContent *content, GError **error);

/* Fails if the folder has gone, or another program has saved there. Every save checks this. */
gboolean plb_project_check_unchanged(PlbProject *self, GError **error);
gboolean plb_project_has_unsaved(PlbProject *self);
gboolean plb_project_save(PlbProject *self, GError **error);
/* See sources.h. If `sources` is NULL, the result goes whenever anyone is erased. */
gboolean plb_project_save_result(PlbProject *self, const char *name, GHashTable *tables,
                                 const PlbTable *sources, GError **error);
