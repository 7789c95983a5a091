#include "formats/text/guess.h"

#include "base/number.h"
#include "formats/text/dialect.h"
#include "stats/describe.h"

enum { MAX_COLUMNS = 256, CONFIRMING_LINES = 3 };

/* The numbers of one field in the first rows; NAN where there is none. */
static GArray *column_values(const PlbHeader *header, const GPtrArray *lines, int field) {
  GArray *values = g_array_new(FALSE, FALSE, sizeof(double));
  for (gsize i = header->first_line - 1; i < lines->len; i++) {
    g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], header->separator);
    double value = (int)g_strv_length(fields) > field
                       ? plb_number_parse(fields[field], header->decimal_mark)
                       : NAN;
    if (fields[0])
      g_array_append_val(values, value);
  }
  return values;
}

static double step_of(const GArray *values) {
  const double *first = (double *)values->data;
  return values->len < 2 ? NAN : (first[values->len - 1] - *first) / (values->len - 1);
}

double plb_guess_step(const PlbHeader *header, const GPtrArray *lines, int field) {
  g_autoptr(GArray) values = column_values(header, lines, field);
  return step_of(values);
}

const char *plb_guess_acceleration_unit(const PlbHeader *header, const GPtrArray *lines,
                                        const int fields[3]) {
  g_autoptr(GArray) norms = column_values(header, lines, fields[0]);
  for (int axis = 1; axis < 3; axis++) {
    g_autoptr(GArray) values = column_values(header, lines, fields[axis]);
    for (guint i = 0; i < norms->len; i++)
      g_array_index(norms, double, i) =
          hypot(g_array_index(norms, double, i), g_array_index(values, double, i));
  }
  /* Mostly near gravity: movement without gravity may average 1 m/s², but does not stay there. */
  static const char *const units[] = {"m/s²", "g", "mg"};
  for (guint u = 0; u < G_N_ELEMENTS(units); u++) {
    double one_g = PLB_GRAVITY_MS2 / plb_unit_factor(PLB_QUANTITY_ACC, units[u]);
    guint n_near = 0;
    for (guint i = 0; i < norms->len; i++)
      n_near += fabs(g_array_index(norms, double, i) / one_g - 1) < 0.2;
    if (n_near > 0.6 * norms->len)
      return units[u];
  }
  return NULL;
}

static guint count_numbers(const char *line, char separator) {
  g_auto(GStrv) fields = plb_fields_dup(line, separator);
  guint count = 0;
  for (guint i = 0; fields[i]; i++)
    count += plb_number_is_valid(fields[i]);
  return 2 * count >= g_strv_length(fields) && count >= 2 ? count : 0;
}

/* The first of some lines that hold equally many numbers, or 0. */
static gsize find_samples(const GPtrArray *lines, char separator) {
  for (guint i = 0; i < lines->len; i++) {
    guint count = count_numbers(lines->pdata[i], separator);
    for (guint next = i + 1; count && next < MIN(lines->len, i + CONFIRMING_LINES); next++)
      count = count_numbers(lines->pdata[next], separator) >= count ? count : 0;
    if (count)
      return i + 1;
  }
  return 0;
}

/* Names the columns after the nearest lines above the samples that are as wide. */
static void take_headings(PlbHeader *header, const GPtrArray *lines) {
  PlbHeader wanted = *header;
  g_auto(GStrv) first = plb_fields_dup(lines->pdata[header->first_line - 1], header->separator);
  guint width = MIN(g_strv_length(first), MAX_COLUMNS);
  for (guint above = 2; above >= 1 && !header->names; above--) {
    if (wanted.first_line <= above)
      continue;
    plb_header_take_line(header, lines, wanted.first_line - 1 - above);
    if (header->separator != wanted.separator || header->first_line != wanted.first_line ||
        header->names->len < width || header->names->len > MAX_COLUMNS)
      plb_header_clear(header);
  }
  if (!header->names) {
    g_autofree char *commas = g_strnfill(width, ',');
    GStrv empty = g_strsplit(commas, ",", -1);
    g_clear_pointer(&empty[width], g_free);
    plb_header_set_headings(header, empty);
  }
  header->separator = wanted.separator;
  header->first_line = wanted.first_line;
  header->line = wanted.first_line;
}

static PlbGuessedColumn *column_at(const PlbGuess *guess, guint field) {
  return &g_array_index(guess->columns, PlbGuessedColumn, field);
}

static gboolean has_quantity(const PlbGuess *guess, PlbQuantity quantity) {
  for (guint field = 0; field < guess->columns->len; field++)
    if (column_at(guess, field)->quantity == quantity)
      return TRUE;
  return FALSE;
}

static void assign(PlbGuess *guess, guint first, int count, PlbQuantity quantity) {
  for (int axis = 0; axis < count; axis++) {
    PlbGuessedColumn *column = column_at(guess, first + axis);
    column->quantity = quantity;
    column->axis = axis;
    column->is_guessed = TRUE;
  }
}

static gboolean is_rising(const GArray *values) {
  for (guint i = 1; i < values->len; i++)
    if (!(g_array_index(values, double, i) >= g_array_index(values, double, i - 1)))
      return FALSE;
  return step_of(values) > 0;
}

/* Time and row numbers lead. Of the rest, three columns as large as gravity are an accelerometer,
 * and the next three its gyroscope; failing that, the first two are a centre of pressure. */
static void guess_quantities(PlbGuess *guess, const PlbHeader *header, const GPtrArray *lines) {
  int width = (int)guess->columns->len;
  int first = 0;
  for (; first < MIN(width - 2, 2); first++) {
    g_autoptr(GArray) values = column_values(header, lines, first);
    gboolean is_clock = strchr(column_at(guess, first)->example, ':') != NULL;
    if (!is_clock && !is_rising(values))
      break;
    if (step_of(values) != 1 && !has_quantity(guess, PLB_QUANTITY_TIME))
      assign(guess, first, 1, PLB_QUANTITY_TIME);
  }
  for (PlbQuantity quantity = PLB_QUANTITY_COP; quantity < PLB_N_QUANTITIES; quantity++)
    if (has_quantity(guess, quantity))
      return;
  for (int field = first; field + 3 <= MIN(width, first + 12); field++) {
    if (!plb_guess_acceleration_unit(header, lines, (int[]){field, field + 1, field + 2}))
      continue;
    assign(guess, field, 3, PLB_QUANTITY_ACC);
    if (field + 6 <= width || field >= first + 3)
      assign(guess, field + 6 <= width ? field + 3 : field - 3, 3, PLB_QUANTITY_GYR);
    return;
  }
  if (first + 2 <= width)
    assign(guess, first, 2, PLB_QUANTITY_COP);
}

/* `field` is the first of its quantity. */
static const char *guess_unit(const PlbGuess *guess, const PlbHeader *header,
                              const GPtrArray *lines, int field) {
  g_autoptr(GArray) values = column_values(header, lines, field);
  PlbSummary summary = plb_stats_summary((double *)values->data, values->len);
  double range = summary.max - summary.min;
  double step = step_of(values);
  switch (column_at(guess, field)->quantity) {
  case PLB_QUANTITY_TIME:
    return !(step >= 0.2) ? "s" : step < 200 ? "ms" : step < 2e5 ? "µs" : "ns";
  case PLB_QUANTITY_COP:
    return range < 0.05 ? "m" : range < 1.5 ? "cm" : "mm";
  case PLB_QUANTITY_MOMENT:
    return fmax(summary.max, -summary.min) < 400 ? "Nm" : "Nmm";
  case PLB_QUANTITY_ACC:
    return plb_guess_acceleration_unit(header, lines, (int[]){field, field + 1, field + 2});
  case PLB_QUANTITY_GYR:
    return range < 0.3 ? "rad/s" : "°/s";
  default:
    return "N";
  }
}

static void guess_units(PlbGuess *guess, const PlbHeader *header, const GPtrArray *lines) {
  const char *units[PLB_N_QUANTITIES] = {0};
  gboolean tried[PLB_N_QUANTITIES] = {0};
  for (guint field = 0; field < guess->columns->len; field++) {
    PlbGuessedColumn *column = column_at(guess, field);
    if (!column->quantity || column->unit)
      continue;
    if (!tried[column->quantity])
      units[column->quantity] = guess_unit(guess, header, lines, (int)field);
    tried[column->quantity] = column->is_guessed = TRUE;
    column->unit = units[column->quantity];
  }
}

static void column_clear(gpointer data) {
  PlbGuessedColumn *column = data;
  g_free(column->heading);
  g_free(column->example);
  g_free(column->sensor);
}

static void take_name(PlbGuessedColumn *column, const PlbColumnName *name) {
  column->quantity = name->quantity;
  column->axis = name->axis;
  g_free(column->sensor);
  column->sensor = g_strdup(plb_text_or_empty(name->sensor));
  column->unit = name->unit ? plb_unit_choice(name->quantity, name->unit) : NULL;
  column->is_guessed = FALSE;
}

PlbGuess *plb_guess_new(const GPtrArray *lines, char separator, gsize first_line) {
  /* In their order, decimal commas between semicolons are not mistaken for separators. */
  for (const char *each = PLB_SEPARATORS; *each && !separator; each++)
    if (first_line ? first_line <= lines->len && count_numbers(lines->pdata[first_line - 1], *each)
                   : find_samples(lines, *each))
      separator = *each;
  first_line = first_line || !separator ? first_line : find_samples(lines, separator);
  if (!separator || first_line == 0 || first_line > lines->len ||
      plb_fields_line_is_blank(lines->pdata[first_line - 1]))
    return NULL;
  g_auto(PlbHeader) header = {.separator = separator, .first_line = first_line};
  take_headings(&header, lines);
  g_auto(GStrv) examples = plb_fields_dup(lines->pdata[first_line - 1], separator);
  g_autofree char *headings = g_strjoinv("\t", header.headings);
  g_autofree char *key = g_strdup_printf("%c%s", separator, headings);
  PlbGuess *guess = g_new(PlbGuess, 1);
  *guess = (PlbGuess){separator, first_line, g_array_new(FALSE, TRUE, sizeof(PlbGuessedColumn)),
                      plb_header_stated_rate(&header, lines),
                      g_compute_checksum_for_string(G_CHECKSUM_SHA1, key, -1)};
  g_array_set_clear_func(guess->columns, column_clear);
  g_array_set_size(guess->columns, header.names->len);
  for (guint field = 0; field < header.names->len; field++) {
    column_at(guess, field)->heading = g_strdup(header.headings[field]);
    column_at(guess, field)->example =
        g_strdup(field < g_strv_length(examples) ? examples[field] : "");
    take_name(column_at(guess, field), plb_header_name(&header, field));
    /* Every column may prove the decimal mark. */
    plb_header_set(&header, (int)field, PLB_QUANTITY_FORCE, 0, NULL, NULL);
  }
  plb_header_find_decimal_mark(&header, lines);
  guess_quantities(guess, &header, lines);
  guess_units(guess, &header, lines);
  return guess;
}

gboolean plb_guess_is_unsure(const PlbGuess *guess) {
  for (guint field = 0; field < guess->columns->len; field++)
    if (column_at(guess, field)->is_guessed)
      return TRUE;
  return FALSE;
}

char *plb_guess_to_columns(const PlbGuess *guess) {
  static const char *const words[PLB_N_QUANTITIES] = {"",       "time", "cop", "force",
                                                      "moment", "acc",  "gyr", ""};
  GString *text = g_string_new(NULL);
  for (guint field = 0; field < guess->columns->len; field++) {
    const PlbGuessedColumn *column = column_at(guess, field);
    g_string_append(text, field ? "," : "");
    if (column->quantity > PLB_QUANTITY_TIME)
      g_string_append_printf(text, "%s%s%s_%c", column->sensor, *column->sensor ? "_" : "",
                             words[column->quantity], 'x' + column->axis);
    else
      g_string_append(text, words[column->quantity]);
    if (column->quantity && column->unit)
      g_string_append_printf(text, "[%s]", column->unit);
  }
  return g_string_free(text, FALSE);
}

void plb_guess_take_columns(PlbGuess *guess, const char *columns) {
  g_auto(GStrv) headings = g_strsplit(columns, ",", -1);
  for (guint field = 0; field < guess->columns->len && headings[field]; field++) {
    g_auto(PlbColumnName) name = plb_column_name_parse(headings[field]);
    take_name(column_at(guess, field), &name);
  }
}

void plb_guess_free(PlbGuess *guess) {
  g_array_unref(guess->columns);
  g_free(guess->signature);
  g_free(guess);
}
