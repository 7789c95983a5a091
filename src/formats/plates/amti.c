/* AMTI's text export: Fx, Fy, Fz, Mx, My and Mz of each plate, perhaps after the time, and no
 * header at all. */
#include "base/number.h"
#include "formats/text/dialect.h"

enum { PER_PLATE = 6, MAX_PLATES = 4, PROBED_BYTES = 8000 };

static gboolean has_plate_width(guint width) {
  return width >= PER_PLATE && width % PER_PLATE <= 1 && width / PER_PLATE <= MAX_PLATES;
}

/* A spreadsheet may have added a line "sep=,", and a person a comment. */
static gboolean is_aside(const char *line) {
  return plb_fields_line_is_blank(line) || plb_fields_line_is_comment(line) ||
         g_ascii_strncasecmp(line + (*line == '"'), "sep=", 4) == 0;
}

static gboolean describe(PlbHeader *header, PlbSource *source, const GPtrArray *lines,
                         GError **error) {
  guint first = 0;
  while (first + 1 < lines->len && is_aside(lines->pdata[first]))
    first++;
  if (first < lines->len)
    plb_header_take_line(header, lines, first);
  guint width = header->names ? header->names->len : 0;
  if (!has_plate_width(width))
    return plb_fail_at(error, source->path, first + 1,
                       _("the line has %u fields, but AMTI writes six for each plate"), width);
  static const char *const names[PER_PLATE] = {"Fx", "Fy", "Fz", "Mx", "My", "Mz"};
  g_autoptr(GStrvBuilder) headings = g_strv_builder_new();
  if (width % PER_PLATE)
    g_strv_builder_add(headings, "Time");
  for (guint i = 0; i < width - width % PER_PLATE; i++)
    g_strv_builder_add(headings, names[i % PER_PLATE]);
  plb_header_set_headings(header, g_strv_builder_end(headings));
  plb_header_number_repeats(header);
  header->first_line = header->line;
  header->usual_units = "s,N,Nm";
  if (width % PER_PLATE == 0 && source->options->rate_hz == 0)
    return plb_fail_at(error, source->path, header->line,
                       _("AMTI’s text export does not state its rate; give --rate"));
  if (!source->options->units)
    plb_warn_at(
        source->warnings, source->path, header->line,
        _("the file has no header, and was read as AMTI’s Fx, Fy, Fz in N and Mx, My, Mz in N·m; "
          "if that is wrong, give --unit or --columns"));
  return TRUE;
}

static gboolean read_file(PlbSource *source, GError **error) {
  return plb_delimited_read(source, describe, error);
}

/* 1 if the row looks like someone on a plate, -1 if it cannot be, and 0 if it is unloaded. */
static int judge_row(const char *line) {
  g_auto(GStrv) fields = NULL;
  for (const char *separator = PLB_SEPARATORS;
       *separator && !(fields && has_plate_width(g_strv_length(fields))); separator++) {
    g_strfreev(fields);
    fields = plb_fields_dup(line, *separator);
  }
  guint width = g_strv_length(fields);
  double values[PER_PLATE * MAX_PLATES + 1] = {0};
  for (guint i = 0; has_plate_width(width) && i < width; i++)
    if (isnan(values[i] = fabs(plb_number_parse_typed(fields[i]))))
      return -1;
  int verdict = has_plate_width(width) ? 0 : -1;
  for (const double *plate = values + width % PER_PLATE; verdict >= 0 && plate < values + width;
       plate += PER_PLATE) {
    double rest = fmax(fmax(plate[0], plate[1]), fmax(plate[3], plate[4]));
    if (fmax(rest, plate[2]) > 100)
      verdict = plate[2] < 8000 && rest < 0.6 * plate[2] ? 1 : -1;
  }
  return verdict;
}

static PlbRank probe(const PlbProbe *file) {
  g_auto(GStrv) lines = g_strsplit(file->text, "\n", -1);
  gboolean is_loaded = FALSE;
  for (guint i = 0; lines[i] && (lines[i + 1] || file->size < PROBED_BYTES); i++) {
    int verdict = is_aside(lines[i]) ? 0 : judge_row(lines[i]);
    if (verdict < 0)
      return PLB_RANK_NO;
    is_loaded |= verdict > 0;
  }
  /* Before someone steps on, only AMTI's own ending speaks for it. */
  return is_loaded || (*file->text && plb_text_has_extension(file->path, ".asc")) ? PLB_RANK_LIKELY
                                                                                  : PLB_RANK_NO;
}

const PlbFormat plb_format_amti = {"amti-text", N_("AMTI text"), "txt asc", probe, read_file};
