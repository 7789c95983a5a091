/* The formats of recordings. A new one is a file with a descriptor, and a row in format.c. */
#pragma once

#include "formats/source.h"

/* How sure a format is that a file is its own. The highest wins. */
typedef enum { PLB_RANK_NO, PLB_RANK_FALLBACK, PLB_RANK_LIKELY, PLB_RANK_SIGNATURE } PlbRank;

typedef struct {
  const char *name;
  const char *title;      /* untranslated */
  const char *extensions; /* for file filters, separated by spaces; content decides the reader */
  PlbRank (*probe)(const char *head, gsize size);
  gboolean (*read)(PlbSource *source, GError **error);
} PlbFormat;

extern const PlbFormat plb_format_delimited;

/* Ends with NULL. */
const PlbFormat *const *plb_formats(void);
const PlbFormat *plb_format_for_file(const char *path, GError **error);

/* For formats: announces a sensor, which the source owns, and passes on its samples. A sensor
 * that the user did not ask for is dropped by the source. */
PlbSensor *plb_source_add_sensor(PlbSource *source, const char *name, PlbSensorKind kind,
                                 PlbChannels channels);
gboolean plb_source_emit(PlbSource *source, PlbSensor *sensor, const PlbBlock *block,
                         GError **error);
