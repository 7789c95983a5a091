/* Asking for the folder of files that the Flatpak cannot use as they were handed to it. */
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "app/dialogs.h"
#include "app/window-private.h"
#include "base/sandbox.h"
#include "base/text.h"
#include "formats/format.h"
#include "project/import.h"

#define WAITING "paths-waiting-for-access"

static gboolean needs_neighbours(const char *path) {
  g_autofree char *name = g_path_get_basename(path);
  /* WFDB's signal file is known only by the header beside it, and Mobilise-D's table of one person
   * is named after its folder. */
  if (g_str_equal(name, "project.h5") || plb_text_has_extension(name, ".dat") ||
      g_ascii_strcasecmp(name, "infoForAlgo.mat") == 0)
    return TRUE;
  const PlbFormat *format = plb_format_for_file(path, NULL);
  return format && format->has_companions ? !plb_text_has_extension(name, ".zip")
                                          : plb_import_guess_role(path) == PLB_FILE_MANIFEST;
}

/* A file manager that does not use the portal drops paths that lead nowhere in here. */
static gboolean is_out_of_reach(const char *path) {
  return !g_file_test(path, G_FILE_TEST_EXISTS) ||
         (plb_sandbox_is_lone_file(path) && needs_neighbours(path));
}

/* The portal gives one file many inode numbers. */
static gboolean is_same_file(const char *path, const GStatBuf *other) {
  GStatBuf own;
  return g_stat(path, &own) == 0 && own.st_size == other->st_size &&
         own.st_mtim.tv_sec == other->st_mtim.tv_sec &&
         own.st_mtim.tv_nsec == other->st_mtim.tv_nsec;
}

/* The same file by way of `folder`, or NULL. */
static char *find_again(const char *path, const char *folder) {
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *found = g_build_filename(folder, name, NULL);
  g_autofree char *folder_name = g_path_get_basename(folder);
  GStatBuf old;
  /* Everyone's files may have the same names, and another person's must not be taken. */
  if (g_stat(path, &old) == 0)
    return is_same_file(found, &old) ? g_steal_pointer(&found) : NULL;
  g_autofree char *parent = g_path_get_dirname(path);
  g_autofree char *parent_name = g_path_get_basename(parent);
  if (g_str_equal(folder_name, parent_name) && g_file_test(found, G_FILE_TEST_EXISTS))
    return g_steal_pointer(&found);
  return g_str_equal(folder_name, name) ? g_strdup(folder) : NULL;
}

static void on_folder_chosen(gpointer self, const char *const *folders, const char *tag) {
  g_auto(GStrv) paths = g_object_steal_data(self, WAITING);
  gboolean has_found = FALSE;
  for (guint i = 0; paths && paths[i]; i++) {
    char *found = is_out_of_reach(paths[i]) ? find_again(paths[i], folders[0]) : NULL;
    if (found) {
      g_free(paths[i]);
      paths[i] = found;
      has_found = TRUE;
    }
  }
  if (has_found) {
    plb_window_open_paths(self, (const char *const *)paths);
    return;
  }
  g_autofree char *body = g_strdup_printf(_("“%s” is not in the folder that you chose."), tag);
  plb_tell(self, _("Nothing Was Opened"), body, NULL);
}

static void on_agreed(gpointer self, GtkWidget *child) {
  const char *const *path = g_object_get_data(self, WAITING);
  while (path[1] && !is_out_of_reach(*path))
    path++;
  g_autofree char *name = g_filename_display_basename(*path);
  plb_choose(self,
             (PlbChooser){_("Choose a Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, .tag = name},
             on_folder_chosen);
}

gboolean plb_window_ask_for_access(PlbWindow *self, const char *const *paths) {
  if (!plb_sandbox_is_active())
    return FALSE;
  const char *const *path = paths;
  while (*path && !is_out_of_reach(*path))
    path++;
  if (!*path)
    return FALSE;
  g_object_set_data_full(G_OBJECT(self), WAITING, g_strdupv((char **)paths),
                         (GDestroyNotify)g_strfreev);
  gboolean is_lone = g_file_test(*path, G_FILE_TEST_EXISTS);
  g_autofree char *name =
      is_lone ? g_filename_display_basename(*path) : plb_sandbox_display_name(*path);
  g_autofree char *body = g_strdup_printf(
      is_lone ? _("“%s” needs the files beside it, and Plumbline may read only what you choose. "
                  "Choose the folder that it is in.")
              : _("Plumbline may read only what you choose. Choose the folder that “%s” is in."),
      name);
  plb_ask(GTK_WIDGET(self), _("Access to a Folder Is Needed"), body, _("Choose _Folder…"), NULL,
          on_agreed);
  return TRUE;
}
