#include "formats/text/header.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/bounds.h"
#include "formats/fields.h"

enum { MAX_ROWS_UNDER_HEADINGS = 3 };

static guint count_numbers(GStrv fields) {
  guint count = 0;
  for (; *fields; fields++)
    count += plb_number_is_valid(*fields);
  return count;
}

static GArray *parse_names(GStrv headings) {
  GArray *names = g_array_new(FALSE, FALSE, sizeof(PlbColumnName));
  g_array_set_clear_func(names, (GDestroyNotify)plb_column_name_clear);
  for (; *headings && names->len < PLB_MAX_CHANNELS; headings++) {
    PlbColumnName name = plb_column_name_parse(*headings);
    g_array_append_val(names, name);
  }
  return names;
}

static guint count_signals(const GArray *names) {
  guint count = 0;
  for (guint i = 0; i < names->len; i++)
    count += g_array_index(names, PlbColumnName, i).quantity > PLB_QUANTITY_TIME;
  return count;
}

void plb_header_set_headings(PlbHeader *header, GStrv headings) {
  plb_header_clear(header);
  header->headings = headings;
  header->names = parse_names(headings);
}

/* Whether a line is mostly digits, which spares most lines the search for headings. */
static gboolean looks_numeric(const char *line) {
  guint letters = 0;
  for (const char *p = line; *p; p++)
    letters += g_ascii_isalpha(*p) && *p != 'e' && *p != 'E';
  return letters < 2;
}

/* Keeps the line and separator that name the most signals; the last such line on a tie, since
 * a title may mention them too. */
static void find_headings(PlbHeader *header, const GPtrArray *lines) {
  guint most = 0;
  for (guint i = 0; i < lines->len; i++) {
    const char *line = lines->pdata[i];
    if (looks_numeric(line)) {
      if (most >= 2 && !plb_fields_line_is_blank(line))
        return;
      continue;
    }
    line += strspn(line, "#%/");
    for (const char *separator = PLB_SEPARATORS; *separator; separator++) {
      if (!strchr(line, *separator))
        continue;
      g_auto(GStrv) headings = plb_fields_dup(line, *separator);
      g_autoptr(GArray) names = parse_names(headings);
      guint count = count_signals(names);
      if (count == 0 || count < most || (count == most && header->line == i + 1))
        continue;
      most = count;
      plb_header_clear(header);
      *header = (PlbHeader){.separator = *separator,
                            .line = i + 1,
                            .headings = g_steal_pointer(&headings),
                            .names = g_steal_pointer(&names)};
    }
  }
}

/* With headings from the user, the samples start at the first line of that many numbers. */
static gboolean use_given_headings(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                                   GError **error) {
  const PlbReadOptions *options = source->options;
  plb_header_set_headings(header, g_strsplit(options->columns, ",", -1));
  guint wanted = header->names->len;
  const char given[] = {options->separator, 0};
  for (guint i = MAX(options->first_line, 1) - 1; i < lines->len; i++) {
    for (const char *separator = *given ? given : PLB_SEPARATORS; *separator; separator++) {
      g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], *separator);
      if (g_strv_length(fields) >= wanted &&
          count_numbers(fields) >= MAX(2, count_signals(header->names))) {
        header->separator = *separator;
        header->line = header->first_line = i + 1;
        return TRUE;
      }
    }
  }
  return plb_fail_at(error, source->path, 1,
                     _("no line near the top has the %u fields that --columns names"), wanted);
}

static gboolean fail_without_headings(PlbSource *source, const GPtrArray *lines, GError **error) {
  guint first = 0;
  while (first + 1 < lines->len && (plb_fields_line_is_blank(lines->pdata[first]) ||
                                    plb_fields_line_is_comment(lines->pdata[first])))
    first++;
  const char *line = lines->len ? lines->pdata[first] : "";
  g_autofree char *excerpt = plb_text_excerpt(line, 60);
  if (looks_numeric(line) && strpbrk(line, "0123456789"))
    return plb_fail_at(error, source->path, first + 1,
                       _("the file has no header; add a line that names each column, such as "
                         "“Time[s], COPx[mm], COPy[mm]”, or give --columns"));
  return plb_fail_at(error, source->path, first + 1,
                     _("the header “%s” names no column of a force plate (COPx, COPy; or Fz, Mx, "
                       "My) or of an inertial sensor (acc_x, acc_y, acc_z)"),
                     excerpt);
}

/* Takes units from a row under the headings. FALSE if the row is not one of units. */
static gboolean read_unit_row(PlbHeader *header, GStrv fields) {
  gboolean any = FALSE;
  gboolean only_dashes = fields[0] != NULL;
  for (guint i = 0; fields[i]; i++) {
    any |= plb_unit_is_known(fields[i]);
    only_dashes &= strspn(fields[i], "-:") == strlen(fields[i]);
  }
  for (guint i = 0; any && fields[i] && i < header->names->len; i++) {
    PlbColumnName *name = &g_array_index(header->names, PlbColumnName, i);
    /* What ends a heading, such as "_CAL", may be no unit at all. */
    if ((name->unit && plb_unit_is_known(name->unit)) || !*fields[i])
      continue;
    g_autofree char *unit = g_strdelimit(g_strdup(fields[i]), "[]()", ' ');
    g_autofree char *heading = g_strdup_printf("%s [%s]", header->headings[i], unit);
    if (name->unit) {
      g_free(name->unit);
      name->unit = g_strdup(g_strstrip(unit));
    } else {
      plb_column_name_clear(name);
      *name = plb_column_name_parse(heading);
    }
  }
  return any || only_dashes;
}

static void find_first_line(PlbHeader *header, const GPtrArray *lines) {
  header->first_line = header->line + 1;
  for (gsize i = header->line; i < MIN(lines->len, header->line + MAX_ROWS_UNDER_HEADINGS); i++) {
    g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], header->separator);
    if (count_numbers(fields) > 0)
      return;
    if (read_unit_row(header, fields))
      header->first_line = i + 2;
  }
}

void plb_header_take_line(PlbHeader *header, const GPtrArray *lines, guint index) {
  const char *line = lines->pdata[index];
  guint most = 0;
  for (const char *separator = PLB_SEPARATORS; *separator && (*separator != ' ' || most < 2);
       separator++) {
    /* Between numbers that something else separates, commas are decimal. */
    if (*separator == ',' && most > 1 && looks_numeric(line))
      continue;
    g_auto(GStrv) fields = plb_fields_dup(line, *separator);
    header->separator = g_strv_length(fields) > most || most == 0 ? *separator : header->separator;
    most = MAX(most, g_strv_length(fields));
  }
  plb_header_set_headings(header, plb_fields_dup(line, header->separator));
  header->line = index + 1;
  find_first_line(header, lines);
}

static char find_decimal_mark(const PlbHeader *header, const GPtrArray *lines) {
  gboolean has_comma = FALSE;
  for (gsize i = header->first_line - 1; i < lines->len; i++) {
    g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], header->separator);
    for (guint f = 0; fields[f] && f < header->names->len; f++) {
      if (!g_array_index(header->names, PlbColumnName, f).quantity)
        continue;
      char mark = plb_number_mark(fields[f]);
      if (mark)
        return mark;
      has_comma |= strchr(fields[f], ',') != NULL;
    }
  }
  return has_comma ? ',' : '.';
}

void plb_header_find_decimal_mark(PlbHeader *header, const GPtrArray *lines) {
  header->decimal_mark = find_decimal_mark(header, lines);
}

double plb_header_stated_rate(const PlbHeader *header, const GPtrArray *lines) {
  if (header->line < 2)
    return 0;
  g_autoptr(GRegex) pattern =
      g_regex_new("^\\W*(?:(?:sampl\\w*|update)[ _]?)?(?:rate|frequency)(?:\\W*_?hz)?\\W*"
                  "(\\d+(?:[.,]\\d+)?)\\W*(?:hz\\W*)?$",
                  G_REGEX_CASELESS, 0, NULL);
  for (gsize i = 0; i + 1 < header->line; i++) {
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(pattern, lines->pdata[i], 0, &match)) {
      g_autofree char *number = g_strdelimit(g_match_info_fetch(match, 1), ",", '.');
      return g_ascii_strtod(number, NULL);
    }
  }
  return 0;
}

gboolean plb_header_find(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                         GError **error) {
  if (source->options->columns) {
    if (!use_given_headings(header, source, lines, error))
      return FALSE;
  } else {
    find_headings(header, lines);
    if (!header->names)
      return fail_without_headings(source, lines, error);
    find_first_line(header, lines);
  }
  header->rate_hz = plb_header_stated_rate(header, lines);
  return TRUE;
}

void plb_header_clear(PlbHeader *header) {
  g_clear_pointer(&header->headings, g_strfreev);
  g_clear_pointer(&header->names, g_array_unref);
}
