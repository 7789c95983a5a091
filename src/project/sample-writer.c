#include <errno.h>
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/file.h"
#include "project/sample-layout.h"

enum { CHUNK = 2048, PIECE = 1 << 16 };

struct PlbSampleWriter {
  char *folder;
  char *temporary;
  PlbChannels channels;
  guint n_rows;
  gsize count;
  hid_t file;
  hid_t levels[PLB_MAX_LEVELS];
};

static gboolean fail(const PlbSampleWriter *writer, GError **error) {
  /* HDF5 has no error codes, but leaves the system's: usually a full disk. */
  return plb_fail_errno(error, writer->folder, errno ? errno : EIO);
}

static hid_t create_level(const PlbSampleWriter *writer, guint level, hid_t type) {
  gsize length = plb_level_length(level, writer->count);
  hsize_t chunk[] = {1, level ? MIN(length, CHUNK) : CHUNK};
  g_auto(PlbH5) settings = plb_h5_chunked(2, chunk);
  g_auto(PlbH5) space =
      H5Screate_simple(2, (hsize_t[]){writer->n_rows, length},
                       (hsize_t[]){writer->n_rows, level ? length : H5S_UNLIMITED});
  g_autofree char *name = plb_level_name(level);
  return H5Dcreate2(writer->file, name, type, space, H5P_DEFAULT, settings, H5P_DEFAULT);
}

PlbSampleWriter *plb_sample_writer_new(const char *folder, PlbChannels channels,
                                       gboolean single_precision, GError **error) {
  g_autoptr(PlbSampleWriter) writer = g_new0(PlbSampleWriter, 1);
  g_autofree char *beside = plb_samples_path(folder, "new");
  writer->folder = g_strdup(folder);
  writer->temporary = plb_file_temporary_name(beside);
  writer->channels = channels;
  writer->n_rows = plb_level_row(channels, PLB_N_CHANNELS);
  PLB_H5_LOCKED;
  errno = 0;
  writer->file = plb_h5_create(writer->temporary);
  writer->levels[0] = create_level(writer, 0, single_precision ? H5T_IEEE_F32LE : H5T_IEEE_F64LE);
  if (writer->levels[0] < 0) {
    fail(writer, error);
    return NULL;
  }
  return g_steal_pointer(&writer);
}

gboolean plb_sample_writer_append(PlbSampleWriter *writer, const PlbBlock *block, GError **error) {
  PLB_H5_LOCKED;
  errno = 0;
  hsize_t shape[] = {writer->n_rows, writer->count + block->count};
  gboolean ok = H5Dset_extent(writer->levels[0], shape) >= 0;
  for (PlbChannel c = 0; ok && c < PLB_N_CHANNELS; c++)
    if (plb_channels_have(writer->channels, c))
      ok = plb_level_transfer(writer->levels[0], TRUE, plb_level_row(writer->channels, c),
                              writer->count, block->count, block->values[c]);
  writer->count += block->count;
  return ok || fail(writer, error);
}

/* Replaces each run of `width` values by its least and greatest, in place; returns their count. */
static gsize reduce(double *values, gsize count, gsize width) {
  gsize out = 0;
  for (gsize at = 0; at < count; at += width) {
    double low = INFINITY;
    double high = -INFINITY;
    for (gsize i = at; i < MIN(at + width, count); i++) {
      low = values[i] < low ? values[i] : low;
      high = values[i] > high ? values[i] : high;
    }
    values[out++] = low <= high ? low : NAN;
    values[out++] = low <= high ? high : NAN;
  }
  return out;
}

static gboolean build_level(PlbSampleWriter *writer, guint level) {
  gsize width = level == 1 ? PLB_PYRAMID_FACTOR : 2 * PLB_PYRAMID_FACTOR;
  gsize length = plb_level_length(level - 1, writer->count);
  g_autofree double *values = g_new0(double, PIECE);
  for (guint row = 0; row < writer->n_rows; row++) {
    for (gsize at = 0; at < length; at += PIECE) {
      /* Locked piece by piece, so that the window can draw during a long import. */
      PLB_H5_LOCKED;
      if (!writer->levels[level])
        writer->levels[level] = create_level(writer, level, H5T_IEEE_F32LE);
      gsize count = MIN(PIECE, length - at);
      if (!plb_level_transfer(writer->levels[level - 1], FALSE, row, at, count, values) ||
          !plb_level_transfer(writer->levels[level], TRUE, row, at / width * 2,
                              reduce(values, count, width), values))
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean describe(const PlbSampleWriter *writer, const PlbRecording *recording) {
  g_autoptr(GString) units = g_string_new(NULL);
  for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++)
    if (plb_channels_have(writer->channels, c))
      g_string_append_printf(units, "%s%s", units->len ? " " : "", plb_channel_info(c)->unit);
  PLB_H5_LOCKED;
  hid_t file = writer->file;
  return plb_h5_set_text(file, "channels", recording->channels) &&
         plb_h5_set_text(file, "units", units->str) &&
         plb_h5_set_text(file, "kind", recording->kind) &&
         plb_h5_set_text(file, "sensor", recording->sensor) &&
         plb_h5_set_text(file, "source_file", recording->file) &&
         plb_h5_set_text(file, "source_sha256", recording->sha256) &&
         plb_h5_set_number(file, "rate_hz", recording->rate_hz) &&
         plb_h5_set_number(file, "start_unix_s", recording->start_unix_s);
}

static gboolean close_file(PlbSampleWriter *writer) {
  PLB_H5_LOCKED;
  gboolean ok = TRUE;
  for (guint level = 0; level < PLB_MAX_LEVELS; level++) {
    ok &= writer->levels[level] <= 0 || H5Dclose(writer->levels[level]) >= 0;
    writer->levels[level] = 0;
  }
  ok &= writer->file <= 0 || H5Fclose(writer->file) >= 0;
  writer->file = 0;
  return ok;
}

gboolean plb_sample_writer_finish(PlbSampleWriter *writer, const PlbRecording *recording,
                                  GError **error) {
  g_return_val_if_fail(writer->count > 0 && writer->count == (gsize)recording->samples, FALSE);
  errno = 0;
  gboolean ok = TRUE;
  for (guint level = 1; ok && level < plb_level_count(writer->count); level++)
    ok = build_level(writer, level);
  if (!ok || !describe(writer, recording) || !close_file(writer))
    return fail(writer, error);
  g_autofree char *path = plb_samples_path(writer->folder, recording->id);
  return plb_file_commit(writer->temporary, path, error);
}

void plb_sample_writer_free(PlbSampleWriter *writer) {
  close_file(writer);
  g_unlink(writer->temporary);
  g_free(writer->temporary);
  g_free(writer->folder);
  g_free(writer);
}
