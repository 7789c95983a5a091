#include "study/files.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/csv.h"
#include "formats/export/export.h"
#include "formats/spool.h"
#include "measures/sway.h"
#include "project/import.h"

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

/* What a file that is no recording holds instead, or NULL. */
static char *describe_other(const char *path) {
  PlbFileRole role = plb_import_guess_role(path);
  g_autoptr(PlbLabelFile) labels =
      role == PLB_FILE_LABELS ? plb_label_file_read(path, NULL, NULL, NULL) : NULL;
  g_autoptr(PlbTable) table = role == PLB_FILE_MANIFEST || role == PLB_FILE_PARTICIPANTS
                                  ? plb_csv_read(path, NULL, NULL, NULL)
                                  : NULL;
  if (labels)
    return g_strdup_printf(ngettext("%u label (%s), for “labels --import”",
                                    "%u labels (%s), for “labels --import”",
                                    plb_table_n_rows(labels->table)),
                           plb_table_n_rows(labels->table), _(labels->format->title));
  if (!table)
    return NULL;
  g_autofree char *list = plb_table_list_columns(table);
  return g_strdup_printf(ngettext("a table of %u row, for “%s”: %s",
                                  "a table of %u rows, for “%s”: %s", plb_table_n_rows(table)),
                         plb_table_n_rows(table),
                         role == PLB_FILE_MANIFEST ? "import --manifest" : "participants --import",
                         list);
}

static void note_failure(const char *path, const GError *error, GPtrArray *failures) {
  g_autofree char *other = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? describe_other(path) : NULL;
  if (other)
    plb_warn_at(failures, path, 0,
                _("there is no force plate or inertial signal in the file; it holds %s"), other);
  else
    plb_warn(failures, "%s", error->message);
}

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
    note_failure(path, error, outcome->failures);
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
  g_autofree char *start = plb_clock_to_string(sensor->start);
  guint n_events = 0;
  for (guint i = 0; i < source->events->len; i++)
    n_events += g_array_index(source->events, PlbEvent, i).session == sensor->session;
  plb_table_append(outcome->rows, PLB_TEXT(file), PLB_TEXT(source->format), PLB_TEXT(sensor->name),
                   PLB_TEXT(plb_sensor_kind_info(sensor->kind)->name), PLB_NUMBER(sensor->rate_hz),
                   PLB_NUMBER(sensor->n_samples), PLB_NUMBER(plb_sensor_duration_s(sensor)),
                   PLB_TEXT(channels), PLB_TEXT(start), PLB_TEXT(sensor->serial),
                   PLB_NUMBER(sensor->n_missing),
                   PLB_TEXT(sensor->kind != PLB_SENSOR_IMU ? NULL
                            : sensor->lacks_gravity        ? "no"
                                                           : "yes"),
                   PLB_NUMBER(n_events));
}

PlbTable *plb_files_info(const PlbFiles *files) {
  static const PlbColumn columns[] = {{"file", PLB_COLUMN_TEXT},
                                      {"format", PLB_COLUMN_TEXT},
                                      {"sensor", PLB_COLUMN_TEXT},
                                      {"kind", PLB_COLUMN_TEXT},
                                      {"rate_hz", PLB_COLUMN_NUMBER, "Hz"},
                                      {"samples", PLB_COLUMN_NUMBER},
                                      {"duration_s", PLB_COLUMN_NUMBER, "s"},
                                      {"channels", PLB_COLUMN_TEXT},
                                      {"start", PLB_COLUMN_TEXT},
                                      {"serial", PLB_COLUMN_TEXT},
                                      {"missing"},
                                      {"gravity", PLB_COLUMN_TEXT},
                                      {"events"}};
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
  g_autofree char *file = g_filename_display_name(source->path);
  g_autofree char *place =
      source->sensors->len > 1 ? g_strdup_printf("%s (%s)", file, sensor->name) : g_strdup(file);
  if (!path) {
    plb_warn_at(outcome->failures, place, 0, "%s", error->message);
    return;
  }
  double values[PLB_N_SWAY_MEASURES];
  plb_sway_measure(path, values);
  const PlbSignal *signal = plb_signal_of(sensor->kind);
  guint row = plb_table_append(outcome->rows, PLB_TEXT(file), PLB_TEXT(signal->name),
                               PLB_TEXT(signal->unit), PLB_NUMBER(path->count / path->rate_hz));
  guint column = G_N_ELEMENTS(sway_columns);
  for (PlbSwayMeasure m = 0; m < PLB_N_SWAY_MEASURES; m++)
    plb_table_set(outcome->rows, row, column++, PLB_NUMBER(values[m]));
  plb_table_set(outcome->rows, row, column, PLB_TEXT(sensor->name));
  if (values[PLB_SWAY_RANGE] == 0)
    plb_warn_at(outcome->warnings, place, 0, _("the signal is flat, so it has no frequencies"));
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

typedef struct {
  GPtrArray *spools; /* by the sensors' numbers */
  const PlbSensor *sensor;
} Conversion;

static void spool_free(gpointer spool) {
  if (spool)
    plb_spool_free(spool);
}

static gboolean park(PlbSource *source, guint number, const PlbSensor *sensor,
                     const PlbBlock *block, gpointer data, GError **error) {
  GPtrArray *spools = ((Conversion *)data)->spools;
  if (number >= spools->len)
    g_ptr_array_set_size(spools, (int)number + 1);
  if (!spools->pdata[number])
    spools->pdata[number] = plb_spool_new();
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++)
    if (block->values[c] &&
        !plb_spool_append(spools->pdata[number], c, block->values[c], block->count, error))
      return FALSE;
  return TRUE;
}

static gboolean fetch(gpointer data, gsize first, gsize end, PlbBlock *block, GError **error) {
  const Conversion *conversion = data;
  *block = plb_block_new(conversion->sensor->channels, end - first);
  return plb_spool_read(conversion->spools->pdata[conversion->sensor->number], first, block, error);
}

/* The rate, and so each row's time, is known only at the end; the samples wait on disk. */
gboolean plb_files_convert(const PlbFiles *files, const char *output, GError **error) {
  g_autoptr(GPtrArray) spools = g_ptr_array_new_with_free_func(spool_free);
  Conversion conversion = {spools};
  g_autoptr(PlbSource) source = plb_source_read(files->paths[0], files->options, park, &conversion,
                                                files->job, files->warnings, error);
  if (!source)
    return FALSE;
  conversion.sensor = source->sensors->pdata[0];
  if (source->sensors->len > 1)
    plb_warn_at(files->warnings, source->path, 0,
                _("the file has %u sensors; this is “%s”, and --sensor picks another"),
                source->sensors->len, conversion.sensor->name);
  PlbExport export = {conversion.sensor, fetch, &conversion, source->events, files->job};
  if (output)
    return plb_export_file(&export, output, error);
  return plb_export_print(&export, stdout, error) &&
         ((fflush(stdout) == 0 && !ferror(stdout)) ||
          plb_fail_errno(error, _("standard output"), errno));
}
