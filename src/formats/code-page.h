/* Guessing the code page of text that is not UTF-8. */
#pragma once

#include <glib.h>

char *plb_code_page_guess(const char *bytes, gsize size);
/* Whether all of the text is in this page, and the page has two bytes to a character. Some such
 * pairs are UTF-8 by chance, so no line of that text can be judged alone. */
gboolean plb_code_page_holds_pairs(const char *page, const char *bytes, gsize size);
