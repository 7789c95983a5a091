/* Vicon Nexus' CSV export: sections, of which "Devices" holds the plates and "Events" the labels.
 */
#include "base/number.h"
#include "formats/text/dialect.h"

enum { RATE_LINE = 1, GROUP_LINE, HEADING_LINE };

static PlbQuantity quantity_of(const char *output) {
  static const struct {
    const char *word;
    PlbQuantity quantity;
  } words[] = {{"force", PLB_QUANTITY_FORCE},
               {"moment", PLB_QUANTITY_MOMENT},
               {"cop", PLB_QUANTITY_COP},
               {"acc", PLB_QUANTITY_ACC},
               {"gyr", PLB_QUANTITY_GYR}};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_ascii_strncasecmp(output, words[i].word, strlen(words[i].word)) == 0)
      return words[i].quantity;
  return PLB_QUANTITY_NONE;
}

/* A group such as "Plate 2 - Force" stands over its first column only. The combined plate is left
 * out, since it is derived again. */
static void name_columns(PlbHeader *header, const char *group_line) {
  g_auto(GStrv) groups = plb_fields_dup(group_line, header->separator);
  int n_groups = (int)g_strv_length(groups);
  const char *device = "";
  PlbQuantity quantity = PLB_QUANTITY_NONE;
  for (int field = 0; field < (int)header->names->len; field++) {
    if (field < n_groups && *groups[field]) {
      char *dash = g_strrstr(groups[field], " - ");
      quantity = dash ? quantity_of(dash + strlen(" - ")) : PLB_QUANTITY_NONE;
      if (dash)
        *dash = 0;
      device = groups[field];
    }
    const char *heading = header->headings[field];
    plb_header_set(header, field, quantity,
                   *heading ? plb_axis_of(heading[strlen(heading) - 1]) : -1, device, NULL);
  }
}

static double number_at(const PlbHeader *header, const char *line, guint field) {
  g_auto(GStrv) fields = plb_fields_dup(line, header->separator);
  return field < g_strv_length(fields) ? plb_number_parse_typed(fields[field]) : NAN;
}

/* Frames count from 1 at the start of the capture, and each has several rows. */
static double first_time_s(const PlbHeader *header, const GPtrArray *lines) {
  double per_frame = 1;
  for (gsize i = header->first_line - 1;
       i < lines->len && number_at(header, lines->pdata[i], 1) == per_frame - 1; i++)
    per_frame++;
  if (header->first_line > lines->len)
    return 0;
  return (number_at(header, lines->pdata[header->first_line - 1], 0) - 1) * fmax(per_frame - 1, 1) /
         header->rate_hz;
}

/* Subject, Context, Name, Time (s), Description. */
static void read_events(const PlbHeader *header, PlbSource *source, const GPtrArray *lines) {
  int section = plb_lines_find(lines, 0, "Events");
  double origin_s = section < 0 ? 0 : first_time_s(header, lines);
  for (guint i = section + 3; section >= 0 && i < lines->len; i++) {
    g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], header->separator);
    if (g_strv_length(fields) < 4)
      break;
    g_autofree char *kind = plb_event_name(fields[1], fields[2]);
    double time_s = number_at(header, lines->pdata[i], 3) - origin_s;
    plb_source_add_event(source, 0, kind, time_s, time_s, NULL);
  }
}

static gboolean describe(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                         GError **error) {
  int section = plb_lines_find(lines, 0, "Devices");
  if (section < 0 || section + HEADING_LINE >= (int)lines->len)
    return plb_source_holds_only(
        source, _("Vicon data without the section “Devices” at its top; export the devices too"),
        error);
  plb_header_take_line(header, lines, section + HEADING_LINE);
  header->rate_hz = number_at(header, lines->pdata[section + RATE_LINE], 0);
  header->ends_at_blank = header->share_origin = header->load_is_negative = TRUE;
  name_columns(header, lines->pdata[section + GROUP_LINE]);
  read_events(header, source, lines);
  return plb_header_has(header, PLB_QUANTITY_FORCE) || plb_header_has(header, PLB_QUANTITY_ACC) ||
         plb_header_fail_holding(header, source, error);
}

static gboolean read_file(PlbSource *source, GError **error) {
  return plb_delimited_read(source, describe, error);
}

static PlbRank probe(const PlbProbe *file) {
  /* The groups of a wide export can push the headings out of the probe. */
  return plb_rank_if((strstr(file->text, "sub frame") && plb_probe_has_line(file, "frame")) ||
                     (plb_probe_has_line(file, "devices") && strstr(file->text, " - force")) ||
                     (plb_probe_has_line(file, "events") && plb_probe_has_line(file, "subject") &&
                      strstr(file->text, "context")));
}

const PlbFormat plb_format_vicon = {"vicon-csv", N_("Vicon Nexus"), "csv", probe, read_file, TRUE};
