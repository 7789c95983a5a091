/* phyphox' CSV export, alone or in its zip. Headings are in the phone's language, so columns are
 * told by their units. */
#include "base/number.h"
#include "formats/worn/phone.h"

enum { MAX_PARTS = 64, MAX_RESTARTS = 10000 };

/* The letter that stands alone in "Acceleration x (m/s^2)". */
static int find_axis(const char *heading) {
  for (const char *p = heading; *p && *p != '('; p++)
    if (plb_axis_of(*p) >= 0 && (p == heading || p[-1] == ' ') && strchr(" (", p[1]))
      return plb_axis_of(*p);
  return -1;
}

static gboolean describe(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                         GError **error) {
  guint index = 0;
  while (index < lines->len && !strcasestr(lines->pdata[index], "(s)"))
    index++;
  if (index == lines->len)
    return plb_fail_at(error, source->path, 1,
                       _("the header ends without a line of headings that starts with “%s”"),
                       "Time (s)");
  plb_header_take_line(header, lines, index);
  for (int field = 0; field < (int)header->names->len; field++) {
    const char *unit = plb_text_or_empty(plb_header_name(header, field)->unit);
    PlbQuantity quantity = plb_unit_factor(PLB_QUANTITY_ACC, unit) == 1   ? PLB_QUANTITY_ACC
                           : plb_unit_factor(PLB_QUANTITY_GYR, unit) != 0 ? PLB_QUANTITY_GYR
                                                                          : PLB_QUANTITY_NONE;
    if (plb_text_same(unit, "s"))
      plb_header_set(header, field, PLB_QUANTITY_TIME, 0, "", NULL);
    else
      plb_header_set(header, field, quantity, find_axis(header->headings[field]), "", NULL);
  }
  header->takes_lone_triple = TRUE;
  return plb_header_has(header, PLB_QUANTITY_ACC) || plb_header_has(header, PLB_QUANTITY_GYR) ||
         plb_header_fail_holding(header, source, error);
}

/* meta/time.csv has the event, the experiment's time and the system's. */
static GArray *read_restarts(const PlbPhone *phone) {
  GArray *restarts = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(PlbTextReader) text =
      plb_text_reader_new(plb_phone_open_bytes(phone, "meta/time.csv", NULL), NULL, NULL, NULL);
  for (char *line = NULL; text && plb_text_reader_next(text, &line, NULL) && line &&
                          restarts->len < 2 * MAX_RESTARTS;) {
    g_auto(GStrv) fields = plb_fields_dup(line, strchr(line, '\t')  ? '\t'
                                                : strchr(line, ';') ? ';'
                                                                    : ',');
    if (g_strv_length(fields) < 3 || !plb_text_same(fields[0], "START"))
      continue;
    double pair[] = {plb_number_parse_typed(fields[1]), plb_number_parse_typed(fields[2])};
    if (!isnan(pair[0] + pair[1]))
      g_array_append_vals(restarts, pair, 2);
  }
  return restarts;
}

/* Picks the archive's gyroscope, and its accelerometer: one with gravity if there is one. */
static void choose_parts(const PlbPhone *phone, const char **acc, const char **gyr) {
  PlbSource quiet = *phone->source;
  quiet.warnings = NULL;
  PlbPhone trial = {&quiet, phone->members, describe};
  int best = 0;
  for (guint i = 0; i < MIN(phone->members->len, MAX_PARTS); i++) {
    const char *name = phone->members->pdata[i];
    g_autoptr(PlbRows) rows = plb_phone_open_rows(&trial, name, NULL);
    if (!rows)
      continue;
    const PlbHeader *header = &rows->layout->header;
    const char *heading =
        header->headings[g_array_index(rows->layout->columns, PlbLayoutColumn, 0).field];
    int rank = strcasestr(name, "gravi") || strcasestr(heading, "gravi")   ? 1
               : strcasestr(name, "linea") || strcasestr(heading, "linea") ? 2
                                                                           : 3;
    if (!plb_header_has(header, PLB_QUANTITY_ACC))
      *gyr = name;
    else if (rank > best) {
      *acc = name;
      best = rank;
    }
  }
}

static gboolean read_phyphox(PlbSource *source, GError **error) {
  g_auto(PlbPhone) phone = {0};
  if (!plb_phone_open(&phone, source, describe, error))
    return FALSE;
  phone.restarts = read_restarts(&phone);
  const char *acc = NULL;
  const char *gyr = phone.members ? NULL : "Gyroscope.csv";
  if (phone.members)
    choose_parts(&phone, &acc, &gyr);
  if (phone.members && !acc) {
    g_autofree char *list = plb_text_join(phone.members, ", ");
    return plb_source_holds_only(source, list, error);
  }
  return plb_phone_read(&phone, NULL, FALSE, acc, NULL, gyr, error) != NULL;
}

static PlbRank probe(const PlbProbe *file) {
  if (file->members)
    return plb_rank_if(plb_zip_find(file->members, "meta/device.csv") ||
                       plb_zip_find(file->members, "Raw Data.csv") ||
                       (plb_zip_find(file->members, "Accelerometer.csv") &&
                        !plb_zip_find(file->members, "Metadata.csv")));
  /* Anyone may write such headings, but only phyphox has one sensor, and quotes them like this. */
  g_autofree char *first = g_strndup(file->text, strcspn(file->text, "\n"));
  const char *time = strstr(first, " (s)");
  guint n_x = 0;
  for (const char *p = first; (p = strstr(p, "x (")); p++)
    n_x++;
  gboolean leads = time && (gsize)(time - first) < strcspn(first, "\t;,");
  return leads && n_x == 1 && memchr(file->bytes, '"', MIN(file->size, 8)) &&
                 (strstr(first, "x (m/s^2)") || strstr(first, "x (rad/s)"))
             ? PLB_RANK_LIKELY
             : PLB_RANK_NO;
}

const PlbFormat plb_format_phyphox = {"phyphox", N_("phyphox"), "csv zip",
                                      probe,     read_phyphox,  .has_companions = TRUE};
