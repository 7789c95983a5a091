#include "project/recording.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/text.h"
#include "formats/bounds.h"
#include "formats/calibration/calibration.h"
#include "formats/plate.h"
#include "project/position-words.h"

enum { ID_LENGTH = 16 };

#define FIELD(member, type, unit) PLB_FIELD(PlbRecording, member, type, unit)

static const PlbField fields[] = {
    FIELD(id, TEXT, ""),
    FIELD(participant, TEXT, ""),
    FIELD(visit, TEXT, ""),
    FIELD(file, TEXT, ""),
    FIELD(name, TEXT, ""),
    FIELD(sha256, TEXT, ""),
    FIELD(format, TEXT, ""),
    FIELD(sensor, TEXT, ""),
    FIELD(kind, TEXT, ""),
    FIELD(position, TEXT, ""),
    FIELD(channels, TEXT, ""),
    FIELD(rate_hz, NUMBER, "Hz"),
    FIELD(samples, INT, ""),
    FIELD(start_unix_s, NUMBER, "s"),
    FIELD(timeline, TEXT, ""),
    FIELD(offset_s, NUMBER, "s"),
    FIELD(clock_ratio, NUMBER, ""),
    FIELD(video, TEXT, ""),
    FIELD(video_bytes, NUMBER, ""),
    FIELD(video_offset_s, NUMBER, "s"),
    FIELD(video_ratio, NUMBER, ""),
    FIELD(video_mark_s, NUMBER, "s"),
    FIELD(calibration, TEXT, ""),
    FIELD(facing, TEXT, ""),
    FIELD(serial, TEXT, ""),
    FIELD(lacks_gravity, INT, ""),
};

const PlbRecordType plb_recording_type = {sizeof(PlbRecording), fields, G_N_ELEMENTS(fields)};

PlbRecording *plb_recording_new(const PlbRecording *values) {
  return plb_record_new(&plb_recording_type, values);
}

gboolean plb_recording_is_sound(const PlbRecording *recording) {
  PlbSensor sensor = plb_recording_sensor(recording);
  PlbChannels required = plb_sensor_kind_info(sensor.kind)->required;
  PlbCalibration calibration;
  PlbFacing facing = PLB_FACING_X;
  if ((*recording->calibration && (sensor.kind != PLB_SENSOR_IMU ||
                                   !plb_calibration_parse(recording->calibration, &calibration))) ||
      (*recording->facing && !plb_facing_parse(recording->facing, &facing)))
    return FALSE;
  /* Channels of a group are turned and calibrated together. */
  static const PlbChannels groups[] = {PLB_CHANNELS_COP, PLB_CHANNELS_SHEAR, PLB_CHANNELS_GYR};
  for (guint i = 0; i < G_N_ELEMENTS(groups); i++)
    required |= sensor.channels & groups[i] ? groups[i] : 0;
  /* The id becomes a file's name. */
  return strspn(recording->id, "0123456789abcdef") == ID_LENGTH && !recording->id[ID_LENGTH] &&
         (sensor.channels & required) == required && recording->samples > 0 &&
         sensor.n_samples <= PLB_MAX_SAMPLES && isfinite(recording->offset_s) &&
         plb_rate_is_credible(recording->rate_hz) && isnormal(recording->clock_ratio) &&
         recording->clock_ratio > 0 &&
         (!*recording->video ||
          (isfinite(recording->video_offset_s) && isnormal(recording->video_ratio)));
}

char *plb_recording_make_id(const char *sha256, const char *sensor, const char *participant) {
  g_autofree char *all = g_strjoin("\n", sha256, sensor, participant, NULL);
  g_autofree char *sum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, all, -1);
  return g_strndup(sum, ID_LENGTH);
}

int plb_recording_compare(const PlbRecording *a, const PlbRecording *b) {
  int order = plb_text_compare(a->participant, b->participant);
  order = order ? order : plb_text_compare(a->visit, b->visit);
  order = order ? order : plb_text_compare(a->file, b->file);
  order = order ? order : plb_text_compare(a->sensor, b->sensor);
  return order ? order : strcmp(a->id, b->id);
}

PlbSensorKind plb_recording_kind(const PlbRecording *recording) {
  gboolean is_plate = g_str_equal(recording->kind, plb_sensor_kind_info(PLB_SENSOR_PLATE)->name);
  return is_plate ? PLB_SENSOR_PLATE : PLB_SENSOR_IMU;
}

PlbSensor plb_recording_sensor(const PlbRecording *recording) {
  return (PlbSensor){.name = (char *)recording->sensor,
                     .kind = plb_recording_kind(recording),
                     .channels = plb_channels_from_string(recording->channels),
                     .rate_hz = recording->rate_hz,
                     .n_samples = recording->samples,
                     .start_unix_s = recording->start_unix_s,
                     .lacks_gravity = recording->lacks_gravity};
}

double plb_recording_duration_s(const PlbRecording *recording) {
  return recording->samples / recording->rate_hz;
}

char *plb_recording_title(const PlbRecording *recording) {
  if (*recording->name)
    return g_strdup(recording->name);
  const char *title = _(plb_sensor_kind_info(plb_recording_kind(recording))->title);
  const char *detail =
      *recording->position ? plb_position_word(recording->position) : recording->sensor;
  if (g_str_equal(detail, recording->kind))
    return g_strdup(title);
  return g_strdup_printf("%s (%s)", title, detail);
}

gboolean plb_recording_shares_timeline(const PlbRecording *a, const PlbRecording *b) {
  return g_str_equal(a->timeline, b->timeline);
}

double plb_recording_map_time(const PlbRecording *from, const PlbRecording *to, double time_s) {
  if (from->offset_s == to->offset_s && from->clock_ratio == to->clock_ratio)
    return time_s;
  return (from->offset_s + from->clock_ratio * time_s - to->offset_s) / to->clock_ratio;
}

PlbSpan plb_recording_map_span(const PlbRecording *from, const PlbRecording *to, PlbSpan span) {
  return (PlbSpan){plb_recording_map_time(from, to, span.start_s),
                   plb_recording_map_time(from, to, span.end_s)};
}
