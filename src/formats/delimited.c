/* Recordings in delimited text whose header names the columns and their units. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/error.h"
#include "formats/format.h"
#include "formats/plate.h"
#include "formats/rows.h"

enum { BLOCK_SIZE = 4096, HEADER_LINES = 120 };
/* Times between 2001 and 2100 are taken to be Unix times. */
#define FIRST_UNIX_S 1e9
#define LAST_UNIX_S 4.1e9

/* A sensor, made of one inertial unit or of all the plates. */
typedef struct {
  PlbSensor *sensor;
  const PlbLayoutDevice *devices;
  guint n_devices;
  PlbBlock block;
} Output;

typedef struct {
  PlbSource *source;
  PlbTextReader *text;
  const PlbLayout *layout;
  PlbTimebase *timebase;
  GArray *outputs;
  PlbPlateSample *plates;
  gsize count; /* of samples in each output's block */
  gsize n_unloaded;
  double first_time_s;
} Reading;

static double value_or(const double *values, int column, double otherwise) {
  return column < 0 ? otherwise : values[column];
}

static PlbPlateSample read_plate(const PlbLayoutDevice *device, const double *values,
                                 double depth_mm) {
  const int *force = device->column[PLB_QUANTITY_FORCE];
  const int *cop = device->column[PLB_QUANTITY_COP];
  const int *moment = device->column[PLB_QUANTITY_MOMENT];
  if (cop[0] >= 0)
    return (PlbPlateSample){value_or(values, force[2], NAN), {values[cop[0]], values[cop[1]]}};
  double force_n[] = {value_or(values, force[0], 0), value_or(values, force[1], 0),
                      values[force[2]]};
  return plb_plate_from_moments(force_n, (double[]){values[moment[0]], values[moment[1]]},
                                depth_mm);
}

static void store_plates(Reading *reading, const Output *output, const double *values) {
  const PlbReadOptions *options = reading->source->options;
  for (guint i = 0; i < output->n_devices; i++) {
    reading->plates[i] = read_plate(&output->devices[i], values, options->plate_depth_mm);
    for (int axis = 0; axis < 2; axis++)
      reading->plates[i].cop_mm[axis] += i * options->plate_offset_mm[axis];
  }
  reading->n_unloaded +=
      !plb_plate_combine(reading->plates, output->n_devices, &output->block, reading->count);
}

static void store_imu(const Reading *reading, const Output *output, const double *values) {
  const int *acc = output->devices->column[PLB_QUANTITY_ACC];
  const int *gyr = output->devices->column[PLB_QUANTITY_GYR];
  for (int axis = 0; axis < 3; axis++) {
    output->block.values[PLB_CHANNEL_ACC_X + axis][reading->count] = values[acc[axis]];
    if (gyr[axis] >= 0)
      output->block.values[PLB_CHANNEL_GYR_X + axis][reading->count] = values[gyr[axis]];
  }
}

static gboolean flush(Reading *reading, GError **error) {
  for (guint i = 0; i < reading->outputs->len; i++) {
    const Output *output = &g_array_index(reading->outputs, Output, i);
    PlbBlock filled = plb_block_slice(&output->block, 0, reading->count);
    if (!plb_source_emit(reading->source, output->sensor, &filled, error))
      return FALSE;
  }
  reading->count = 0;
  return TRUE;
}

static gboolean on_even_row(const double *values, gpointer data, GError **error) {
  Reading *reading = data;
  for (guint i = 0; i < reading->outputs->len; i++) {
    const Output *output = &g_array_index(reading->outputs, Output, i);
    if (output->sensor->kind == PLB_SENSOR_PLATE)
      store_plates(reading, output, values);
    else
      store_imu(reading, output, values);
  }
  return ++reading->count < BLOCK_SIZE || flush(reading, error);
}

static gboolean on_timed_row(const double *values, gpointer data, GError **error) {
  Reading *reading = data;
  double time_s = values[reading->layout->time_column];
  if (isnan(reading->first_time_s))
    reading->first_time_s = time_s;
  return plb_timebase_push(reading->timebase, time_s, values, plb_text_reader_line(reading->text),
                           error);
}

static void output_clear(gpointer data) {
  plb_block_clear(&((Output *)data)->block);
}

/* The layout lists its plates first, and together they are one sensor. */
static GArray *make_outputs(PlbSource *source, const PlbLayout *layout) {
  GArray *outputs = g_array_new(FALSE, FALSE, sizeof(Output));
  g_array_set_clear_func(outputs, output_clear);
  const PlbLayoutDevice *devices = (PlbLayoutDevice *)layout->devices->data;
  for (guint first = 0, count = 1; first < layout->devices->len; first += count) {
    const PlbLayoutDevice *device = &devices[first];
    const PlbSensorKindInfo *kind = plb_sensor_kind_info(device->kind);
    count = 1;
    while (first + count < layout->devices->len && devices[first + count].kind == PLB_SENSOR_PLATE)
      count++;
    PlbChannels channels = kind->required;
    channels |= device->column[PLB_QUANTITY_GYR][0] >= 0 ? PLB_CHANNELS_GYR : 0;
    channels |= device->column[PLB_QUANTITY_FORCE][2] >= 0 ? PLB_CHANNEL_BIT(PLB_CHANNEL_FZ) : 0;
    channels |= count == 2 ? PLB_CHANNEL_BIT(PLB_CHANNEL_SHARE) : 0;
    const char *name = count == 1 && *device->name ? device->name : kind->name;
    Output output = {plb_source_add_sensor(source, name, device->kind, channels), device, count,
                     plb_block_new(channels, BLOCK_SIZE)};
    g_array_append_val(outputs, output);
  }
  return outputs;
}

static gboolean read_delimited(PlbSource *source, GError **error) {
  g_autoptr(PlbTextReader) text =
      plb_text_reader_open(source->path, source->options->encoding, source->warnings, error);
  g_autoptr(GPtrArray) lines = text ? plb_text_reader_peek(text, HEADER_LINES, error) : NULL;
  g_autoptr(PlbLayout) layout = lines ? plb_layout_find(source, lines, error) : NULL;
  if (!layout)
    return FALSE;

  g_autoptr(GArray) outputs = make_outputs(source, layout);
  g_autofree PlbPlateSample *plates = g_new(PlbPlateSample, layout->devices->len);
  Reading reading = {
      source, text, layout, .outputs = outputs, .plates = plates, .first_time_s = NAN};
  g_autoptr(PlbTimebase) timebase =
      plb_timebase_new(source->path, layout->columns->len, on_even_row, &reading);
  reading.timebase = timebase;
  gboolean timed = layout->time_column >= 0;
  double rate_hz = layout->rate_hz;
  if (!plb_rows_read(text, layout, timed ? on_timed_row : on_even_row, &reading, error) ||
      (timed && !plb_timebase_finish(timebase, &rate_hz, source->warnings, error)) ||
      !flush(&reading, error))
    return FALSE;

  for (guint i = 0; i < outputs->len; i++) {
    PlbSensor *sensor = g_array_index(outputs, Output, i).sensor;
    sensor->rate_hz = rate_hz;
    if (reading.first_time_s > FIRST_UNIX_S && reading.first_time_s < LAST_UNIX_S)
      sensor->start_unix_s = reading.first_time_s;
  }
  if (reading.n_unloaded > 0)
    plb_warn_at(source->warnings, source->path, 0,
                _("the plate is unloaded for %.2f s; the centre of pressure is missing there"),
                reading.n_unloaded / rate_hz);
  return TRUE;
}

static PlbRank probe(const char *head, gsize size) {
  return PLB_RANK_FALLBACK;
}

const PlbFormat plb_format_delimited = {
    .name = "delimited-text",
    .title = N_("Delimited text"),
    .extensions = "csv tsv txt gz",
    .probe = probe,
    .read = read_delimited,
};
