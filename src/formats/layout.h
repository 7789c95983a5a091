/* Where the sensors are in a file of delimited text, worked out from its first lines. */
#pragma once

#include "formats/source.h"
#include "formats/units.h"

/* A column that is read. */
typedef struct {
  guint field;
  char *heading;
  double factor; /* to Plumbline's unit */
} PlbLayoutColumn;

/* The columns of one plate or inertial unit: indices into `columns`, or -1. */
typedef struct {
  char *name;
  PlbSensorKind kind;
  int column[PLB_N_QUANTITIES][3];
} PlbLayoutDevice;

typedef struct {
  char separator;
  char decimal_mark;
  gsize first_line; /* of the samples, from 1 */
  guint n_fields;   /* that a whole row has */
  GArray *columns;  /* of PlbLayoutColumn */
  GArray *devices;  /* of PlbLayoutDevice */
  int time_column;  /* -1 if `rate_hz` is known instead */
  double rate_hz;
} PlbLayout;

/* `lines` are the first of the file that `source` is reading. */
PlbLayout *plb_layout_find(PlbSource *source, const GPtrArray *lines, GError **error);
void plb_layout_free(PlbLayout *layout);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbLayout, plb_layout_free)
