#include "formats/source.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/format.h"

static void sensor_free(gpointer data) {
  PlbSensor *sensor = data;
  g_free(sensor->name);
  g_free(sensor);
}

static gboolean is_wanted(const PlbSource *source, const PlbSensor *sensor) {
  const char *wanted = source->options->sensor;
  return !wanted || plb_text_same(wanted, sensor->name) ||
         plb_text_same(wanted, plb_sensor_kind_info(sensor->kind)->name);
}

PlbSensor *plb_source_add_sensor(PlbSource *source, const char *name, PlbSensorKind kind,
                                 PlbChannels channels) {
  PlbSensor *sensor = g_new(PlbSensor, 1);
  *sensor = (PlbSensor){g_strdup(name), kind, channels, .start_unix_s = NAN};
  g_ptr_array_add(source->sensors, sensor);
  return sensor;
}

gboolean plb_source_emit(PlbSource *source, PlbSensor *sensor, const PlbBlock *block,
                         GError **error) {
  if (block->count > PLB_MAX_SAMPLES - sensor->n_samples)
    return plb_fail_at(error, source->path, 0, _("the recording is longer than %zu samples"),
                       PLB_MAX_SAMPLES);
  if (!plb_job_check(source->job, error))
    return FALSE;

  gboolean ok = TRUE;
  if (source->func && block->count > 0 && is_wanted(source, sensor)) {
    /* Its place once the unwanted sensors are gone. */
    guint index = 0;
    for (guint i = 0; source->sensors->pdata[i] != sensor; i++)
      index += is_wanted(source, source->sensors->pdata[i]);
    ok = source->func(source, index, sensor, block, source->data, error);
  }
  sensor->n_samples += block->count;
  return ok;
}

static gboolean keep_wanted(PlbSource *source, GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = source->sensors->len; i-- > 0;) {
    const PlbSensor *sensor = source->sensors->pdata[i];
    g_ptr_array_insert(names, 0, g_strdup(sensor->name));
    if (!is_wanted(source, sensor))
      g_ptr_array_remove_index(source->sensors, i);
  }
  if (source->sensors->len > 0)
    return TRUE;
  g_autofree char *list = plb_text_join(names, ", ");
  return plb_fail_at(error, source->path, 0, _("there is no sensor “%s”; the file has: %s"),
                     source->options->sensor, list);
}

PlbSource *plb_source_read(const char *path, const PlbReadOptions *options, PlbBlockFunc func,
                           gpointer data, PlbJob *job, GPtrArray *warnings, GError **error) {
  static const PlbReadOptions no_options;
  const PlbFormat *format = plb_format_for_file(path, error);
  if (!format)
    return NULL;
  g_autoptr(PlbSource) source = g_new(PlbSource, 1);
  *source = (PlbSource){.path = g_strdup(path),
                        .format = format->name,
                        .sensors = g_ptr_array_new_with_free_func(sensor_free),
                        .samples = g_array_new(FALSE, TRUE, sizeof(PlbBlock)),
                        .options = options ? options : &no_options,
                        .warnings = warnings,
                        .job = job,
                        .func = func,
                        .data = data};
  g_array_set_clear_func(source->samples, (GDestroyNotify)plb_block_clear);
  if (!format->read(source, error) || !keep_wanted(source, error))
    return NULL;
  return g_steal_pointer(&source);
}

static gsize capacity(gsize count) {
  return count ? (gsize)1 << g_bit_storage(count - 1) : 0;
}

static gboolean collect(PlbSource *source, guint index, const PlbSensor *sensor,
                        const PlbBlock *block, gpointer data, GError **error) {
  if (index >= source->samples->len)
    g_array_set_size(source->samples, index + 1);
  PlbBlock *all = &g_array_index(source->samples, PlbBlock, index);
  gsize total = all->count + block->count;
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
    if (!block->values[c])
      continue;
    if (total > capacity(all->count)) {
      double *grown = g_try_renew(double, all->values[c], capacity(total));
      if (!grown)
        return plb_fail_at(error, source->path, 0, _("the recording does not fit in memory"));
      all->values[c] = grown;
    }
    memcpy(all->values[c] + all->count, block->values[c], block->count * sizeof(double));
  }
  all->count = total;
  return TRUE;
}

PlbSource *plb_source_load(const char *path, const PlbReadOptions *options, GPtrArray *warnings,
                           GError **error) {
  PlbSource *source = plb_source_read(path, options, collect, NULL, NULL, warnings, error);
  if (source)
    g_array_set_size(source->samples, source->sensors->len);
  return source;
}

void plb_source_free(PlbSource *source) {
  g_free(source->path);
  g_ptr_array_unref(source->sensors);
  g_array_unref(source->samples);
  g_free(source);
}

void plb_read_options_clear(PlbReadOptions *options) {
  g_clear_pointer(&options->units, g_free);
  g_clear_pointer(&options->columns, g_free);
  g_clear_pointer(&options->sensor, g_free);
  g_clear_pointer(&options->encoding, g_free);
}
