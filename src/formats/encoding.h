/* Telling the encoding of text from its bytes. */
#pragma once

#include <glib.h>

/* "UTF-16LE" or its like if the first bytes show such an encoding, else NULL. */
const char *plb_encoding_wide(const char *bytes, gsize size);

/* The first byte that no text file holds, or NULL. */
const char *plb_encoding_find_binary(const char *bytes, gsize size);

/* ASCII for a full-width form or a fixed space, as East Asian keyboards and word processors make
 * them. Any other character stays. */
static inline gunichar plb_encoding_fold(gunichar c) {
  return c >= 0xFF01 && c <= 0xFF5E                ? c - 0xFEE0
         : c == 0xA0 || c == 0x202F || c == 0x3000 ? ' '
                                                   : c;
}
