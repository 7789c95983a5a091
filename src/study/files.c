#include "study/files.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "measures/sway.h"

typedef struct {
  PlbTable *rows;
  GPtrArray *failures, *warnings;
} Outcome;

typedef struct Batch Batch;
struct Batch {
  const PlbFiles *files;
  void (*add_row)(const Batch *batch, const PlbSource *source, guint sensor, Outcome *outcome);
  gboolean needs_samples;
  PlbSwayOptions sway;
  double from_s, to_s;
  Outcome *outcomes;
};

static void analyse_file(guint index, gpointer data) {
  const Batch *batch = data;
  const PlbFiles *files = batch->files;
  Outcome *outcome = &batch->outcomes[index];
  g_autoptr(GError) error = NULL;
  const char *path = files->paths[index];
  g_autoptr(PlbSource) source =
      batch->needs_samples ? plb_source_load(path, files->options, outcome->warnings, &error)
                           : plb_source_read(path, files->options, NULL, NULL, files->job,
                                             outcome->warnings, &error);
  if (!source)
    plb_warn(outcome->failures, "%s", error->message);
  for (guint sensor = 0; source && sensor < source->sensors->len; sensor++)
    batch->add_row(batch, source, sensor, outcome);
}

/* Files are read in parallel, and their rows and messages gathered in the order given. */
static PlbTable *run_batch(Batch batch, PlbTable *table) {
  const PlbFiles *files = batch.files;
  guint count = g_strv_length((char **)files->paths);
  g_autofree Outcome *outcomes = batch.outcomes = g_new0(Outcome, count + 1);
  for (guint i = 0; i < count; i++)
    outcomes[i] = (Outcome){plb_table_new_like(table), g_ptr_array_new_with_free_func(g_free),
                            g_ptr_array_new_with_free_func(g_free)};
  plb_job_run(files->job, count, analyse_file, &batch, NULL);
  for (guint i = 0; i < count; i++) {
    for (guint row = 0; row < plb_table_n_rows(outcomes[i].rows); row++)
      plb_table_copy_row(table, outcomes[i].rows, row);
    plb_table_unref(outcomes[i].rows);
    g_ptr_array_extend_and_steal(files->failures, outcomes[i].failures);
    g_ptr_array_extend_and_steal(files->warnings, outcomes[i].warnings);
  }
  return table;
}

static void add_info(const Batch *batch, const PlbSource *source, guint index, Outcome *outcome) {
  const PlbSensor *sensor = source->sensors->pdata[index];
  g_autofree char *file = g_filename_display_name(source->path);
  g_autofree char *channels = plb_channels_to_string(sensor->channels);
  plb_table_append(outcome->rows, PLB_TEXT(file), PLB_TEXT(source->format), PLB_TEXT(sensor->name),
                   PLB_TEXT(plb_sensor_kind_info(sensor->kind)->name), PLB_NUMBER(sensor->rate_hz),
                   PLB_NUMBER(sensor->n_samples), PLB_NUMBER(plb_sensor_duration_s(sensor)),
                   PLB_TEXT(channels));
}

PlbTable *plb_files_info(const PlbFiles *files) {
  static const PlbColumn columns[] = {{"file", PLB_COLUMN_TEXT},
                                      {"format", PLB_COLUMN_TEXT},
                                      {"sensor", PLB_COLUMN_TEXT},
                                      {"kind", PLB_COLUMN_TEXT},
                                      {"rate_hz", PLB_COLUMN_NUMBER, "Hz"},
                                      {"samples", PLB_COLUMN_NUMBER},
                                      {"duration_s", PLB_COLUMN_NUMBER, "s"},
                                      {"channels", PLB_COLUMN_TEXT}};
  return run_batch((Batch){files, add_info}, plb_table_new(columns, G_N_ELEMENTS(columns)));
}

static const PlbColumn sway_columns[] = {{"file", PLB_COLUMN_TEXT},
                                         {"signal", PLB_COLUMN_TEXT},
                                         {"unit", PLB_COLUMN_TEXT},
                                         {"duration_s", PLB_COLUMN_NUMBER, "s"}};

static void add_sway(const Batch *batch, const PlbSource *source, guint index, Outcome *outcome) {
  const PlbSensor *sensor = source->sensors->pdata[index];
  gsize first = plb_sensor_index(sensor, batch->from_s);
  gsize end = plb_sensor_index(sensor, batch->to_s);
  if (first >= sensor->n_samples) {
    plb_warn_at(outcome->failures, source->path, 0, _("the recording ends at %g s, before --from"),
                plb_sensor_duration_s(sensor));
    return;
  }
  PlbBlock span =
      plb_block_slice(&g_array_index(source->samples, PlbBlock, index), first, end - first);
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbSwayPath) path = plb_sway_path_new(sensor, &span, batch->sway, &error);
  if (!path) {
    plb_warn_at(outcome->failures, source->path, 0, "%s", error->message);
    return;
  }
  double values[PLB_N_SWAY_MEASURES];
  plb_sway_measure(path, values);
  g_autofree char *file = g_filename_display_name(source->path);
  const PlbSignal *signal = plb_signal_of(sensor->kind);
  guint row = plb_table_append(outcome->rows, PLB_TEXT(file), PLB_TEXT(signal->name),
                               PLB_TEXT(signal->unit), PLB_NUMBER(path->count / path->rate_hz));
  guint column = G_N_ELEMENTS(sway_columns);
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++)
    plb_table_set(outcome->rows, row, column++, PLB_NUMBER(values[m]));
  plb_table_set(outcome->rows, row, column, PLB_TEXT(sensor->name));
  if (values[PLB_SWAY_RANGE] == 0)
    plb_warn_at(outcome->warnings, source->path, 0,
                _("the signal is flat, so it has no frequencies"));
}

PlbTable *plb_files_sway(const PlbFiles *files, PlbSwayOptions options, double from_s,
                         double to_s) {
  g_return_val_if_fail(from_s <= to_s, NULL);
  PlbTable *table = plb_table_new(sway_columns, G_N_ELEMENTS(sway_columns));
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++)
    plb_table_add_column(table, (PlbColumn){plb_sway_info(m)->name});
  plb_table_add_column(table, (PlbColumn){"sensor", PLB_COLUMN_TEXT});
  return run_batch((Batch){files, add_sway, TRUE, options, from_s, to_s}, table);
}

PlbTable *plb_files_convert(const PlbFiles *files) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbSource) source =
      plb_source_load(files->paths[0], files->options, files->warnings, &error);
  if (!source) {
    plb_warn(files->failures, "%s", error->message);
    return NULL;
  }
  const PlbSensor *sensor = source->sensors->pdata[0];
  if (source->sensors->len > 1)
    plb_warn_at(files->warnings, source->path, 0,
                _("the file has %u sensors; this is “%s”, and --sensor picks another"),
                source->sensors->len, sensor->name);
  const PlbBlock *samples = &g_array_index(source->samples, PlbBlock, 0);
  PlbTable *table = plb_table_new(&(PlbColumn){"time_s", PLB_COLUMN_NUMBER, "s"}, 1);
  for (gsize i = 0; i < samples->count; i++)
    plb_table_append(table, PLB_NUMBER(i / sensor->rate_hz));
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
    if (!samples->values[c])
      continue;
    const PlbChannelInfo *info = plb_channel_info(c);
    guint column =
        plb_table_add_column(table, (PlbColumn){info->name, PLB_COLUMN_NUMBER, info->unit});
    for (gsize i = 0; i < samples->count; i++)
      plb_table_set(table, i, column, PLB_NUMBER(samples->values[c][i]));
  }
  return table;
}
