/* Numbers as text. Only the functions named "show" follow the locale. */
#pragma once

#include <glib.h>

enum { PLB_NUMBER_SIZE = G_ASCII_DTOSTR_BUF_SIZE };

/* Reads a finite decimal number at `text`, correctly rounded. `mark` is the decimal mark.
 * Returns the position after the number, or NULL if there is none. */
const char *plb_number_scan(const char *text, char mark, double *value);

/* The whole of `text` as a number, or NAN. Accepts what spreadsheets write: spaces around it, a
 * typographic minus, and digits grouped in threes. */
double plb_number_parse(const char *text, char mark);

/* What a person typed, with either decimal mark and no thousands: "1,250" is 1.25. Or NAN. */
double plb_number_parse_typed(const char *text);

/* Whether `text` is a number with either decimal mark. */
gboolean plb_number_is_valid(const char *text);
/* The decimal mark that `text` proves, or 0: "1,25" gives ',', but "1,250" and "12" give 0. */
char plb_number_mark(const char *text);

/* Whether `text` is one of the usual ways to write "no value". */
gboolean plb_number_is_missing(const char *text);

/* For files: 15 significant digits, and "" for a missing value. Returns `buffer`. */
const char *plb_number_write(char buffer[PLB_NUMBER_SIZE], double value);

/* For people: three significant digits, all of a whole part, and a dash for a missing value. */
char *plb_number_show(double value);
char *plb_number_show_fixed(double value, int decimals);
/* The digits that a file would get, for a field that can be edited; "" for a missing value. */
char *plb_number_show_exact(double value);
/* Four decimals, down to "<0.0001". */
char *plb_number_show_p(double p);
/* [h:]m:ss, with decimals of a second. */
char *plb_number_show_time(double time_s, int decimals);
/* h:mm:ss of the day, from seconds since some midnight. */
char *plb_number_show_clock(double time_s, int decimals);
/* The way back, or NAN. In a time of day, "9:30" is hours and minutes. */
double plb_number_parse_time(const char *text, gboolean is_time_of_day);
