/* Telling the encoding of text from its bytes. */
#pragma once

#include <glib.h>

/* "UTF-16LE" or its like if the first bytes show such an encoding, else NULL. */
const char *plb_encoding_wide(const char *bytes, gsize size);

/* The likeliest code page of text that is not UTF-8. */
char *plb_encoding_guess(const char *bytes, gsize size);

/* The first byte that no text file holds, or NULL. */
const char *plb_encoding_find_binary(const char *bytes, gsize size);
