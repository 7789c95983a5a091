/* Splitting a line of delimited text into its fields. */
#pragma once

#include <glib.h>

/* In the order in which a tie is settled. A space stands for any run of white space. */
#define PLB_SEPARATORS "\t;,| "

/* Splits `line` in place, and replaces the contents of `fields` with pointers into it, trimmed
 * and unquoted. Returns FALSE if a quote is still open at the end. */
gboolean plb_fields_split(char *line, char separator, GPtrArray *fields);

/* The same on a copy, without the empty fields at the end. */
GStrv plb_fields_dup(const char *line, char separator);

/* Whether a line has only separators and quotes, or is a comment. */
gboolean plb_fields_line_is_blank(const char *line);
gboolean plb_fields_line_is_comment(const char *line);
