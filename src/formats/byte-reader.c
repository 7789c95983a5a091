#include "formats/byte-reader.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <zlib.h>

#include "base/error.h"

enum { BUFFER_SIZE = 1 << 15 };

/* zlib's own reader, unlike GIO's, passes plain files through and follows joined gzip members. */
struct PlbByteReader {
  gzFile file;
};

PlbByteReader *plb_byte_reader_open(const char *path, GError **error) {
  if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
    plb_fail_at(error, path, 0, _("this is a folder, not a file"));
    return NULL;
  }
  gzFile file = gzopen(path, "rbe");
  if (!file) {
    plb_fail_errno(error, path, errno);
    return NULL;
  }
  gzbuffer(file, BUFFER_SIZE);
  PlbByteReader *reader = g_new(PlbByteReader, 1);
  reader->file = file;
  return reader;
}

void plb_byte_reader_free(PlbByteReader *reader) {
  gzclose(reader->file);
  g_free(reader);
}

gssize plb_byte_reader_read(PlbByteReader *reader, char *buffer, gsize size, GError **error) {
  int count = gzread(reader->file, buffer, (unsigned)MIN(size, G_MAXINT));
  int failure = errno;
  int state = Z_OK;
  gzerror(reader->file, &state);
  if (count > 0 || state == Z_OK)
    return count;
  if (state == Z_ERRNO)
    plb_fail(error, PLB_ERROR_INPUT, "%s", g_strerror(failure));
  else if (state == Z_BUF_ERROR)
    plb_fail(error, PLB_ERROR_INPUT, _("the compressed file is cut off"));
  else
    plb_fail(error, PLB_ERROR_INPUT, _("the compressed data are damaged"));
  return -1;
}
