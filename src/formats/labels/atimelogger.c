/* Reports of the aTimeLogger app: type, duration, from, to and comment, under headings in the
 * phone's language, with dates as the phone writes them. A table of totals follows. */
#include <glib/gi18n.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"
#include "formats/fields.h"
#include "formats/label-format.h"
#include "formats/text-reader.h"

#define SEPARATORS "\t;,"

enum { TYPE, DURATION, FROM, TO, COMMENT };

typedef struct {
  int year; /* 0 if there is none */
  int month, day;
  gboolean is_ambiguous; /* 03/04: month and day are in the order written */
  double seconds;
} Moment;

static int month_named(const char *date) {
  static const char *const names[] = {"jan", "feb", "mar|mär", "apr",     "may|mai", "jun",
                                      "jul", "aug", "sep",     "oct|okt", "nov",     "dec|dez"};
  for (int month = 1; month <= 12; month++)
    if (g_regex_match_simple(names[month - 1], date, G_REGEX_CASELESS, 0))
      return month;
  return 0;
}

static gboolean parse_date(const char *date, Moment *moment) {
  int numbers[3] = {0};
  int count = 0;
  for (char *p = strpbrk(date, "0123456789"); p && count < 3; p = strpbrk(p, "0123456789")) {
    long number = strtol(p, &p, 10);
    numbers[count++] = (int)MIN(number, 9999);
  }
  gboolean year_first = numbers[0] > 31;
  int named = month_named(date);
  const int *rest = numbers + year_first;
  int n_rest = named ? 1 : 2;
  moment->year = year_first ? numbers[0] : numbers[n_rest];
  moment->year += moment->year > 0 && moment->year < 100 ? 2000 : 0;
  gboolean day_first = !year_first && strchr(date, '.');
  moment->month = named ? named : rest[day_first];
  moment->day = named ? rest[0] : rest[!day_first];
  moment->is_ambiguous = !named && !year_first && strpbrk(date, "/-");
  return count >= n_rest + year_first;
}

static gboolean parse_moment(const char *text, Moment *moment) {
  g_auto(GStrv) parts =
      g_regex_split_simple("[ T](\\d{1,2}):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?", text, 0, 0);
  guint count = g_strv_length(parts);
  if (count < 3 || !parse_date(parts[0], moment))
    return FALSE;
  const char *suffix = parts[count - 1];
  double hour = g_ascii_strtod(parts[1], NULL);
  if (count > 3 && strpbrk(suffix, "mM"))
    hour = fmod(hour, 12) + (strpbrk(suffix, "pP") ? 12 : 0);
  moment->seconds = 3600 * hour + 60 * g_ascii_strtod(parts[2], NULL) +
                    (count > 4 ? g_ascii_strtod(parts[3], NULL) : 0);
  return TRUE;
}

static PlbRank probe(const char *head) {
  g_auto(GStrv) lines = g_strsplit(head, "\n", -1);
  for (guint i = 0; lines[i]; i++) {
    for (const char *separator = SEPARATORS; *separator && strchr(lines[i], ':'); separator++) {
      g_auto(GStrv) fields = plb_fields_dup(lines[i], *separator);
      Moment moment;
      if (g_strv_length(fields) > TO && parse_moment(fields[FROM], &moment) &&
          parse_moment(fields[TO], &moment))
        return PLB_RANK_LIKELY;
    }
  }
  return PLB_RANK_NO;
}

/* Sets the times, once some date has shown whether 03/04 is in March or in April. */
static gboolean set_times(PlbLabelFile *file, const GArray *moments, GError **error) {
  gboolean day_first = FALSE;
  gboolean is_settled = FALSE;
  for (guint i = 0; i < moments->len; i++) {
    const Moment *moment = &g_array_index(moments, Moment, i);
    day_first |= moment->is_ambiguous && moment->month > 12;
    is_settled |= moment->month > 12 || moment->day > 12;
  }
  for (guint i = 0; i < moments->len; i++) {
    const Moment *moment = &g_array_index(moments, Moment, i);
    int column = i % 2 ? PLB_LABEL_END : PLB_LABEL_START;
    const char *text = plb_table_text(file->table, i / 2, column);
    gsize line = plb_table_line(file->table, i / 2);
    if (moment->is_ambiguous && !is_settled && moment->month != moment->day)
      return plb_fail_at(error, file->path, line,
                         _("“%s” could have the day or the month first; write dates as 2025-03-04"),
                         text);
    g_autoptr(GDateTime) midnight = g_date_time_new_utc(
        moment->year ? moment->year : 2000, day_first ? moment->day : moment->month,
        day_first ? moment->month : moment->day, 0, 0, 0);
    if (!midnight)
      return plb_fail_at(error, file->path, line, _("“%s” is not a date and time"), text);
    plb_table_set(file->table, i / 2, column,
                  (PlbCell){text, (double)g_date_time_to_unix(midnight) + moment->seconds});
    file->unit = moment->year ? PLB_TIME_CLOCK : PLB_TIME_CLOCK_NO_YEAR;
  }
  return TRUE;
}

static gboolean read_report(PlbLabelFile *file, GError **error) {
  g_autoptr(PlbTextReader) text =
      plb_text_reader_open(file->path, file->encoding, file->warnings, error);
  g_autoptr(GArray) moments = g_array_new(FALSE, FALSE, sizeof(Moment));
  for (char *line; text && plb_text_reader_next(text, &line, error);) {
    if (!line)
      return set_times(file, moments, error);
    for (const char *separator = SEPARATORS; *separator; separator++) {
      g_auto(GStrv) fields = plb_fields_dup(line, *separator);
      Moment span[2];
      /* Headings and totals have no time in their third field. */
      if (g_strv_length(fields) <= FROM || !parse_moment(fields[FROM], &span[0]))
        continue;
      if (!fields[TO] || !parse_moment(fields[TO], &span[1]))
        return plb_fail_at(error, file->path, plb_text_reader_line(text),
                           _("a label needs a start and an end"));
      g_array_append_vals(moments, span, 2);
      guint row = plb_table_append(file->table, PLB_TEXT(NULL), PLB_TEXT(fields[TYPE]),
                                   PLB_TEXT(fields[FROM]), PLB_TEXT(fields[TO]));
      plb_table_set(file->table, row, PLB_LABEL_NOTE, PLB_TEXT(fields[COMMENT]));
      plb_table_set_line(file->table, row, plb_text_reader_line(text));
      break;
    }
  }
  return FALSE;
}

const PlbLabelFormat plb_labels_atimelogger = {N_("aTimeLogger report"), NULL, probe, read_report};
