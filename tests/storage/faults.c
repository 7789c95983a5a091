/* A disk that fails, for LD_PRELOAD. It affects the paths that start with PLUMBLINE_FAULT_FOLDER.
 * The file PLUMBLINE_FAULT names the fault, and may be changed while the program runs:
 *
 *   full N     writing fails with ENOSPC after N more bytes
 *   vanished   everything fails with EIO
 *   read-only  every change fails with EROFS
 *   no-locks   flock() fails with ENOLCK
 *   kill N     the program is killed just before its Nth rename or removal
 */
#undef _FILE_OFFSET_BITS /* NOLINT(clang-diagnostic-reserved-macro-identifier) */
#undef _FORTIFY_SOURCE   /* NOLINT(clang-diagnostic-reserved-macro-identifier) */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

typedef enum { READING, CREATING, WRITING, RENAMING, LOCKING } Use;

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

static int fault_for(const char *fault, Use use, size_t n_bytes) {
  static atomic_long bytes_written;
  static atomic_long n_renamed;
  long limit = strtol(fault + strcspn(fault, " "), NULL, 10);
  if (strncmp(fault, "kill", 4) == 0 && use == RENAMING && ++n_renamed == limit)
    raise(SIGKILL);
  if (strncmp(fault, "full", 4) == 0)
    return use == WRITING && atomic_fetch_add(&bytes_written, n_bytes) + (long)n_bytes > limit
               ? ENOSPC
               : 0;
  if (strcmp(fault, "read-only") == 0)
    return use == READING || use == LOCKING ? 0 : EROFS;
  if (strcmp(fault, "no-locks") == 0)
    return use == LOCKING ? ENOLCK : 0;
  return strcmp(fault, "vanished") == 0 ? EIO : 0;
}

static bool path_fails(const char *path, Use use, size_t n_bytes) {
  const char *folder = getenv("PLUMBLINE_FAULT_FOLDER");
  if (!folder || strncmp(path, folder, strlen(folder)) != 0)
    return false;
  int before = errno;
  char fault[40] = "";
  long file = syscall(SYS_openat, AT_FDCWD, getenv("PLUMBLINE_FAULT"), O_RDONLY);
  syscall(SYS_read, file, fault, sizeof fault - 1);
  syscall(SYS_close, file);
  int number = fault_for(fault, use, n_bytes);
  errno = number ? number : before;
  return number != 0;
}

static bool file_fails(int descriptor, Use use, size_t n_bytes) {
  char link[40];
  char path[4096] = "";
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  return readlink(link, path, sizeof path - 1) > 0 && path_fails(path, use, n_bytes);
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */
#define OPEN(name)                                                                                 \
  int name(const char *path, int flags, ...) {                                                     \
    va_list arguments;                                                                             \
    va_start(arguments, flags);                                                                    \
    int mode = flags & O_CREAT ? va_arg(arguments, int) : 0;                                       \
    va_end(arguments);                                                                             \
    return path_fails(path, flags & O_ACCMODE ? CREATING : READING, 0)                             \
               ? -1                                                                                \
               : REAL(name)(path, flags, mode);                                                    \
  }
/* clang-tidy 14 overlooks va_start() in all but the first file that it is given. */
OPEN(open)   /* NOLINT(clang-analyzer-valist.Uninitialized) */
OPEN(open64) /* NOLINT(clang-analyzer-valist.Uninitialized) */

FILE *fopen64(const char *path, const char *mode) {
  return path_fails(path, *mode == 'r' ? READING : WRITING, 1) ? NULL : REAL(fopen64)(path, mode);
}

int lstat64(const char *path, struct stat64 *status) {
  return path_fails(path, READING, 0) ? -1 : REAL(lstat64)(path, status);
}

int mkdir(const char *path, mode_t mode) {
  return path_fails(path, CREATING, 0) ? -1 : REAL(mkdir)(path, mode);
}

int rename(const char *from, const char *to) {
  return path_fails(to, RENAMING, 0) ? -1 : REAL(rename)(from, to);
}

int unlink(const char *path) {
  return path_fails(path, RENAMING, 0) ? -1 : REAL(unlink)(path);
}

int flock(int descriptor, int operation) {
  return file_fails(descriptor, LOCKING, 0) ? -1 : REAL(flock)(descriptor, operation);
}

ssize_t read(int descriptor, void *bytes, size_t size) {
  return file_fails(descriptor, READING, 0) ? -1 : REAL(read)(descriptor, bytes, size);
}

#define AT_OFFSET(name, Bytes, Offset, use)                                                        \
  ssize_t name(int descriptor, Bytes bytes, size_t size, Offset at) {                              \
    return file_fails(descriptor, use, size) ? -1 : REAL(name)(descriptor, bytes, size, at);       \
  }
AT_OFFSET(pread, void *, off_t, READING)
AT_OFFSET(pread64, void *, off64_t, READING)
AT_OFFSET(pwrite, const void *, off_t, WRITING)
AT_OFFSET(pwrite64, const void *, off64_t, WRITING)

ssize_t write(int descriptor, const void *bytes, size_t size) {
  return file_fails(descriptor, WRITING, size) ? -1 : REAL(write)(descriptor, bytes, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
