#include "formats/format.h"

#include "formats/byte-reader.h"

enum { HEAD_SIZE = 4096 };

static const PlbFormat *const formats[] = {
    &plb_format_delimited,
    NULL,
};

const PlbFormat *const *plb_formats(void) {
  return formats;
}

const PlbFormat *plb_format_for_file(const char *path, GError **error) {
  char head[HEAD_SIZE + 1] = "";
  gssize size = 0;
  /* A pipe can be read only once, and is left to the fallback. So is a fault in the first bytes,
   * which its reader reports with the place. */
  if (g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
    g_autoptr(PlbByteReader) reader = plb_byte_reader_open(path, error);
    if (!reader)
      return NULL;
    size = plb_byte_reader_read(reader, head, HEAD_SIZE, NULL);
  }
  const PlbFormat *best = NULL;
  PlbRank best_rank = PLB_RANK_NO;
  for (const PlbFormat *const *format = formats; *format; format++) {
    PlbRank rank = (*format)->probe(head, MAX(size, 0));
    if (rank > best_rank) {
      best = *format;
      best_rank = rank;
    }
  }
  return best;
}
