/* EDF, EDF+ and their 24-bit sibling BDF. EDFlib refuses a whole file for one faulty field, and
 * any file with gaps, so it is used only for writing. */
#include "base/number.h"
#include "base/text.h"
#include "formats/byte-reader.h"
#include "formats/bytes.h"
#include "formats/export/export.h"
#include "formats/format.h"
#include "formats/worn/tracks.h"

enum { HEADER_SIZE = 256, MAX_RECORD_BYTES = 1 << 24, DURATION_MARK = 0x15, TEXT_MARK = 0x14 };

typedef struct {
  double digital_min, physical_min, gain;
  gboolean is_annotations;
} Scale;

typedef struct {
  PlbSource *source;
  GArray *tracks;
  Scale *scales;
  gsize sample_size, record_size;
  double n_records, record_s;
  gboolean has_gaps, is_ours;
  PlbClock start;
  double first_onset_s, onset_s, end_s;
} Reading;

static void reading_clear(Reading *reading) {
  g_clear_pointer(&reading->tracks, g_array_unref);
  g_free(reading->scales);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Reading, reading_clear)

static double number_in(const guint8 *field, gsize width) {
  g_autofree char *text = plb_text_from_field(field, width);
  return plb_number_parse_typed(text);
}

static void read_start(Reading *reading, const guint8 *header) {
  const PlbSource *source = reading->source;
  g_autofree char *date = plb_text_from_field(header + 168, 8);
  g_autofree char *time = plb_text_from_field(header + 176, 8);
  g_autofree char *both = g_strconcat(date, " ", time, NULL);
  reading->start = plb_clock_parse(both, PLB_DATE_DAY_FIRST);
  if (!reading->start.has_date)
    plb_warn_at(source->warnings, source->path, 0,
                _("the start date and time “%s” make no sense, so the recording has no clock"),
                both);
  else if (strchr(time, ':'))
    plb_warn_at(source->warnings, source->path, 0,
                _("the start time “%s” has colons in place of points"), time);
  /* EDF+ has this date for a recording that is anonymous. */
  reading->start.has_date &= !g_str_equal(date, "01.01.85");
}

/* The fields are grouped: first every signal's label, then every transducer, and so on. */
static gboolean read_signal(Reading *reading, const guint8 *fields, gsize index, GError **error) {
  const PlbSource *source = reading->source;
  gsize count = reading->tracks->len;
  PlbTrack *track = &g_array_index(reading->tracks, PlbTrack, index);
  const guint8 *unit = fields + 96 * count + 8 * index;
  track->label = plb_text_from_field(fields + 16 * index, 16);
  track->unit = plb_text_from_field(unit, 8);
  double per_record = number_in(fields + 216 * count + 8 * index, 8);
  if (!(per_record >= 1 && per_record == floor(per_record) &&
        reading->record_size + per_record * reading->sample_size <= MAX_RECORD_BYTES))
    return plb_fail_at_byte(error, source->path, HEADER_SIZE + 216 * count + 8 * index,
                            _("the number of samples in a record of channel “%s” is impossible"),
                            track->label);
  track->per_record = (gsize)per_record;
  reading->record_size += track->per_record * reading->sample_size;
  double limits[4]; /* physical, then digital; each minimum, then maximum */
  for (gsize i = 0; i < 4; i++)
    limits[i] = number_in(unit + 8 * (i + 1) * count, 8);
  Scale *scale = &reading->scales[index];
  *scale = (Scale){limits[2], limits[0], (limits[1] - limits[0]) / (limits[3] - limits[2]),
                   g_str_has_suffix(track->label, "DF Annotations")};
  track->is_broken = !scale->is_annotations && (!isfinite(scale->gain) || scale->gain == 0);
  if (track->is_broken)
    plb_warn_at(source->warnings, source->path, 0,
                !(fabs(limits[3] - limits[2]) > 0)
                    ? _("the digital minimum and maximum of channel “%s” give no range, so its "
                        "values are missing")
                    : _("the physical minimum and maximum of channel “%s” give no range, so its "
                        "values are missing"),
                track->label);
  if (!g_str_is_ascii(track->unit))
    plb_warn_at(
        source->warnings, source->path, 0,
        _("the physical dimension (unit) of channel “%s” is not ASCII, and was read as “%s”"),
        track->label, track->unit);
  if (scale->is_annotations)
    *track->label = 0;
  return TRUE;
}

static gboolean read_header(Reading *reading, PlbByteReader *bytes, GError **error) {
  const char *path = reading->source->path;
  guint8 header[HEADER_SIZE];
  if (!plb_byte_reader_take(bytes, header, HEADER_SIZE, error))
    return FALSE;
  double count = number_in(header + 252, 4);
  if (!(count >= 1 && count <= PLB_MAX_CHANNELS))
    return plb_fail_at_byte(error, path, 252, _("the number of signals is not between 1 and %d"),
                            PLB_MAX_CHANNELS);
  reading->sample_size = header[0] == 0xFF ? 3 : 2;
  reading->n_records = number_in(header + 236, 8);
  reading->n_records = reading->n_records > 0 ? reading->n_records : INFINITY;
  reading->record_s = number_in(header + 244, 8);
  reading->has_gaps = memcmp(header + 193, "DF+D", 4) == 0;
  reading->is_ours = memmem(header + 88, 80, PLB_EDF_EQUIPMENT, strlen(PLB_EDF_EQUIPMENT)) != NULL;
  if (!(reading->record_s >= 0))
    return plb_fail_at_byte(error, path, 244,
                            _("the duration of a record is no number of seconds"));
  read_start(reading, header);
  reading->tracks = plb_tracks_array_new((guint)count);
  reading->scales = g_new0(Scale, reading->tracks->len);
  g_autofree guint8 *fields = g_malloc(HEADER_SIZE * (gsize)reading->tracks->len);
  gboolean ok =
      plb_byte_reader_take(bytes, fields, HEADER_SIZE * (gsize)reading->tracks->len, error);
  for (guint i = 0; ok && i < reading->tracks->len; i++)
    ok = read_signal(reading, fields, i, error);
  return ok;
}

/* Each list is an onset, perhaps a duration, and texts. A record's first gives its own start. */
static void read_annotations(Reading *reading, const guint8 *bytes, gsize size) {
  for (gsize at = 0; at < size && bytes[at];) {
    g_autofree char *list = g_strndup((const char *)bytes + at, size - at);
    at += strlen(list) + 1;
    g_auto(GStrv) texts = g_strsplit(list, (char[]){TEXT_MARK, 0}, -1);
    char *end = NULL;
    double onset_s = g_ascii_strtod(texts[0], &end);
    double duration_s = *end == DURATION_MARK ? g_ascii_strtod(end + 1, NULL) : 0;
    reading->onset_s = isnan(reading->onset_s) ? onset_s : reading->onset_s;
    reading->first_onset_s = isnan(reading->first_onset_s) ? onset_s : reading->first_onset_s;
    onset_s -= reading->first_onset_s;
    for (guint i = 1; texts[i]; i++) {
      if (reading->is_ours && g_str_equal(texts[i], PLB_EDF_END))
        reading->end_s = onset_s;
      else
        plb_source_add_event(reading->source, 0, g_strstrip(texts[i]), onset_s,
                             onset_s + duration_s, NULL);
    }
  }
}

static void decode_record(Reading *reading, const guint8 *p) {
  reading->onset_s = NAN;
  for (guint i = 0; i < reading->tracks->len; i++) {
    const PlbTrack *track = &g_array_index(reading->tracks, PlbTrack, i);
    const Scale *scale = &reading->scales[i];
    if (scale->is_annotations)
      read_annotations(reading, p, track->per_record * reading->sample_size);
    for (gsize k = 0; track->values && k < track->per_record; k++) {
      const guint8 *sample = p + k * reading->sample_size;
      int digital = reading->sample_size == 2
                        ? plb_i16(sample)
                        : plb_signed_bits(plb_u16(sample) | sample[2] << 16, 24);
      track->values[k] = reading->is_ours && digital == scale->digital_min
                             ? NAN
                             : scale->physical_min + (digital - scale->digital_min) * scale->gain;
    }
    p += track->per_record * reading->sample_size;
  }
}

static gboolean fail_without_sensors(const Reading *reading, gsize n_records, GError **error) {
  g_autofree char *signals = plb_tracks_describe(reading->tracks, reading->record_s);
  g_autofree char *contents =
      g_strdup_printf(_("%g s of %s, and %u annotations"), n_records * reading->record_s, signals,
                      reading->source->events->len);
  return plb_source_holds_only(reading->source, contents, error);
}

static gboolean read_edf(PlbSource *source, GError **error) {
  g_autoptr(PlbByteReader) bytes = plb_byte_reader_open(source->path, error);
  g_auto(Reading) reading = {source, .first_onset_s = NAN, .end_s = INFINITY};
  if (!bytes || !read_header(&reading, bytes, error))
    return FALSE;
  g_assert(reading.tracks);
  g_autoptr(GError) cause = NULL;
  g_autoptr(PlbTracks) tracks =
      reading.record_s > 0 ? plb_tracks_new(source, reading.tracks, reading.record_s, &cause)
                           : NULL;
  if (cause) {
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
  }
  g_autofree guint8 *record = g_malloc(reading.record_size);
  gsize n_read = 0;
  for (; (double)n_read < reading.n_records; n_read++) {
    gssize size = plb_byte_reader_fill(bytes, record, reading.record_size, error);
    if (size < 0)
      return FALSE;
    if ((gsize)size < reading.record_size)
      break;
    decode_record(&reading, record);
    if (tracks && ((reading.has_gaps &&
                    !plb_tracks_skip_to(tracks, reading.onset_s - reading.first_onset_s, error)) ||
                   !plb_tracks_push(tracks, reading.end_s, error)))
      return FALSE;
  }
  if ((double)n_read < reading.n_records && isfinite(reading.n_records))
    plb_warn_at(source->warnings, source->path, 0,
                _("the file is cut off: it holds %zu of the %.0f records that it announces"),
                n_read, reading.n_records);
  if (!tracks)
    return fail_without_sensors(&reading, n_read, error);
  reading.start.wall_s += isnan(reading.first_onset_s) ? 0 : reading.first_onset_s;
  plb_tracks_finish(tracks, reading.start);
  return TRUE;
}

static PlbRank probe(const PlbProbe *file) {
  gboolean has_version =
      plb_probe_starts_with(file, "0       ") || plb_probe_starts_with(file, "\377BIOSEMI");
  return plb_rank_if(has_version && !memchr(file->bytes, '\n', MIN(file->size, 168)));
}

const PlbFormat plb_format_edf = {"edf", N_("EDF, EDF+ and BDF"), "edf bdf", probe, read_edf, TRUE};
