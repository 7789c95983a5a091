#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "base/sandbox.h"

/* Returns 0 or an errno. */
static int sync_path(const char *path) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0)
    return errno;
  /* Some network file systems have nothing to sync, and say so with EINVAL. */
  int failure = fsync(fd) == 0 || errno == EINVAL ? 0 : errno;
  close(fd);
  return failure;
}

/* Returns 0 or an errno. */
static int write_path(const char *path, const char *data, gsize size) {
  int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (fd < 0)
    return errno;
  int failure = 0;
  while (size > 0 && !failure) {
    gssize written = write(fd, data, size);
    if (written >= 0) {
      data += written;
      size -= written;
    } else if (errno != EINTR) {
      failure = errno;
    }
  }
  return close(fd) != 0 && !failure ? errno : failure;
}

char *plb_file_temporary_name(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  return g_strdup_printf("%s/.%08x%08x" PLB_FILE_TEMPORARY, folder, g_random_int(), g_random_int());
}

/* A change of names is durable once their folder is synced. Not every file system can do that. */
static void sync_folder_of(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  sync_path(folder);
}

gboolean plb_file_move(const char *from, const char *to, GError **error) {
  if (g_rename(from, to) != 0)
    return plb_fail_errno(error, to, errno);
  sync_folder_of(to);
  return TRUE;
}

gboolean plb_file_remove(const char *path, GError **error) {
  if (unlink(path) != 0)
    return errno == ENOENT || plb_fail_errno(error, path, errno);
  sync_folder_of(path);
  return TRUE;
}

gboolean plb_file_commit(const char *temporary, const char *path, GError **error) {
  GStatBuf old;
  if (g_lstat(path, &old) == 0 && S_ISREG(old.st_mode))
    g_chmod(temporary, old.st_mode & 0777);
  int failure = sync_path(temporary);
  gboolean ok =
      failure ? plb_fail_errno(error, path, failure)
              : plb_sandbox_check_lasting(path, error) && plb_file_move(temporary, path, error);
  if (!ok)
    g_unlink(temporary);
  return ok;
}

gboolean plb_file_export(const char *path, gconstpointer data, gsize size, GError **error) {
  GStatBuf old;
  if (g_lstat(path, &old) != 0 || S_ISREG(old.st_mode))
    return plb_file_replace(path, data, size, error);
  int failure = write_path(path, data, size);
  return !failure || plb_fail_errno(error, path, failure);
}

static gboolean write_stream(const char *path, gboolean in_place, PlbWriteFunc write,
                             gconstpointer data, GError **error) {
  g_autofree char *temporary = in_place ? NULL : plb_file_temporary_name(path);
  FILE *stream = fopen(temporary ? temporary : path, "wbe");
  if (!stream)
    return plb_fail_errno(error, path, errno);
  gboolean ok = write(stream, data, error);
  gboolean was_refused = ferror(stream);
  if ((fclose(stream) != 0 || was_refused) && ok)
    ok = plb_fail_errno(error, path, errno ? errno : EIO);
  if (temporary && !ok)
    g_unlink(temporary);
  return ok && (!temporary || plb_file_commit(temporary, path, error));
}

gboolean plb_file_export_stream(const char *path, PlbWriteFunc write, gconstpointer data,
                                GError **error) {
  GStatBuf old;
  return write_stream(path, g_lstat(path, &old) == 0 && !S_ISREG(old.st_mode), write, data, error);
}

gboolean plb_file_check_plain(const char *path, GError **error) {
  GStatBuf status;
  if (g_lstat(path, &status) != 0)
    return plb_fail_errno(error, path, errno);
  return S_ISREG(status.st_mode) ||
         plb_fail_at(error, path, 0,
                     S_ISLNK(status.st_mode)
                         ? _("this is a link, and links in a project are not followed")
                         : _("this is not a plain file"));
}

static gboolean pour(FILE *stream, gconstpointer from, GError **error) {
  int fd = plb_sandbox_open_no_link(from, O_RDONLY | O_CLOEXEC);
  if (fd < 0)
    return plb_fail_errno(error, from, errno);
  char buffer[1 << 16];
  gssize size = 0;
  while (!ferror(stream) && (size = read(fd, buffer, sizeof buffer)) > 0)
    fwrite(buffer, 1, size, stream);
  gboolean ok = size >= 0 || plb_fail_errno(error, from, errno);
  close(fd);
  return ok;
}

gboolean plb_file_copy(const char *from, const char *to, GError **error) {
  GStatBuf status;
  if (!plb_file_check_plain(from, error) || !write_stream(to, FALSE, pour, from, error))
    return FALSE;
  /* A copy is no more public than its original. */
  if (g_lstat(from, &status) == 0)
    g_chmod(to, (status.st_mode & 0666) | 0600);
  return TRUE;
}

gboolean plb_file_is_one(const char *a, const char *b) {
  GStatBuf first;
  GStatBuf second;
  return g_stat(a, &first) == 0 && g_stat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

gboolean plb_file_same(const char *a, const char *b) {
  const char *paths[] = {a, b};
  FILE *streams[2];
  for (int i = 0; i < 2; i++)
    streams[i] = plb_file_check_plain(paths[i], NULL) ? fopen(paths[i], "rbe") : NULL;
  char buffers[2][1 << 14];
  gboolean same = streams[0] && streams[1];
  for (gsize size = sizeof buffers[0]; same && size == sizeof buffers[0];) {
    size = fread(buffers[0], 1, sizeof buffers[0], streams[0]);
    same = fread(buffers[1], 1, sizeof buffers[1], streams[1]) == size && !ferror(streams[0]) &&
           memcmp(buffers[0], buffers[1], size) == 0;
  }
  for (int i = 0; i < 2; i++)
    if (streams[i])
      fclose(streams[i]);
  return same;
}

gboolean plb_file_replace(const char *path, gconstpointer data, gsize size, GError **error) {
  g_autofree char *temporary = plb_file_temporary_name(path);
  int failure = write_path(temporary, data, size);
  if (failure) {
    g_unlink(temporary);
    return plb_fail_errno(error, path, failure);
  }
  return plb_file_commit(temporary, path, error);
}

char *plb_file_sha256(const char *path, GError **error) {
  int fd = open(path, O_RDONLY | O_CLOEXEC);
  if (fd < 0) {
    plb_fail_errno(error, path, errno);
    return NULL;
  }
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
  guchar buffer[1 << 15];
  gssize size = 0;
  while ((size = read(fd, buffer, sizeof buffer)) > 0)
    g_checksum_update(sum, buffer, size);
  if (size < 0)
    plb_fail_errno(error, path, errno);
  close(fd);
  return size < 0 ? NULL : g_strdup(g_checksum_get_string(sum));
}

char *plb_file_resolve(const char *folder, const char *file) {
  g_autofree char *forward = g_strdelimit(g_strdup(file), "\\", '/');
  g_auto(GStrv) parts = g_strsplit(forward, "/", -1);
  char *path = g_strdup(g_path_is_absolute(forward) ? "/" : folder);
  for (guint i = 0; parts[i]; i++) {
    g_autofree char *parent = path;
    path = g_build_filename(parent, parts[i], NULL);
    g_autoptr(GDir) dir =
        g_file_test(path, G_FILE_TEST_EXISTS) ? NULL : g_dir_open(parent, 0, NULL);
    g_autofree char *wanted = g_utf8_casefold(parts[i], -1);
    for (const char *name; dir && (name = g_dir_read_name(dir));) {
      g_autofree char *composed = g_utf8_normalize(name, -1, G_NORMALIZE_NFC);
      g_autofree char *folded = g_utf8_casefold(composed ? composed : "", -1);
      if (g_str_equal(folded, wanted)) {
        g_free(path);
        path = g_build_filename(parent, name, NULL);
      }
    }
  }
  return path;
}
