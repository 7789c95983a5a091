#include "formats/encoding.h"

#include <string.h>

enum { SAMPLE_SIZE = 512, DOS_END_OF_FILE = 0x1a };

const char *plb_encoding_wide(const char *bytes, gsize size) {
  static const struct {
    const char *mark;
    gsize size;
    const char *name;
  } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
               {"\0\0\xfe\xff", 4, "UTF-32BE"},
               {"\xff\xfe", 2, "UTF-16LE"},
               {"\xfe\xff", 2, "UTF-16BE"}};
  for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
    if (size >= marks[i].size && memcmp(bytes, marks[i].mark, marks[i].size) == 0)
      return marks[i].name;

  /* Without a mark: mostly ASCII, so every other byte is zero. */
  gsize pairs = MIN(size, SAMPLE_SIZE) / 2;
  gsize little = 0;
  gsize big = 0;
  for (gsize i = 0; i < pairs; i++) {
    little += bytes[2 * i] && !bytes[2 * i + 1];
    big += !bytes[2 * i] && bytes[2 * i + 1];
  }
  if (4 * MAX(little, big) <= 3 * pairs)
    return NULL;
  return little > big ? "UTF-16LE" : "UTF-16BE";
}

const char *plb_encoding_find_binary(const char *bytes, gsize size) {
  for (gsize i = 0; i < MIN(size, SAMPLE_SIZE); i++) {
    guchar c = bytes[i];
    if (c < ' ' && !(c >= '\t' && c <= '\r') && c != DOS_END_OF_FILE)
      return bytes + i;
  }
  return NULL;
}
