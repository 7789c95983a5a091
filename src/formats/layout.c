#include "formats/layout.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/fields.h"
#include "formats/header.h"

/* Fields of the header that share a sensor's name; -1 where there is none. */
typedef struct {
  const char *name;
  int field[PLB_N_QUANTITIES][3];
} Group;

typedef struct {
  PlbSource *source;
  const PlbHeader *header;
  PlbLayout *layout;
} Finder;

static const PlbColumnName *name_of(const Finder *finder, int field) {
  return &g_array_index(finder->header->names, PlbColumnName, field);
}

static GArray *group_fields(const Finder *finder, GError **error) {
  g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(Group));
  for (int field = 0; field < (int)finder->header->names->len; field++) {
    const PlbColumnName *name = name_of(finder, field);
    if (name->quantity <= PLB_QUANTITY_TIME)
      continue;
    guint g = 0;
    while (g < groups->len && !g_str_equal(g_array_index(groups, Group, g).name, name->sensor))
      g++;
    if (g == groups->len) {
      Group group = {.name = name->sensor};
      memset(group.field, -1, sizeof group.field);
      g_array_append_val(groups, group);
    }
    int *slot = &g_array_index(groups, Group, g).field[name->quantity][name->axis];
    if (*slot >= 0) {
      plb_fail_at(error, finder->source->path, finder->header->line,
                  _("columns %d and %d are both “%s”; number them, as in “Fz1” and “Fz2”"),
                  *slot + 1, field + 1, finder->header->headings[field]);
      return NULL;
    }
    *slot = field;
  }
  return g_steal_pointer(&groups);
}

static gboolean has_axes(const Group *group, PlbQuantity quantity, int first, int last) {
  for (int axis = first; axis <= last; axis++)
    if (group->field[quantity][axis] < 0)
      return FALSE;
  return TRUE;
}

static gboolean has_cop(const Group *group) {
  return has_axes(group, PLB_QUANTITY_COP, 0, 1);
}

static gboolean has_load(const Group *group) {
  return has_axes(group, PLB_QUANTITY_FORCE, 2, 2);
}

static gboolean is_plate(const Group *group) {
  return has_cop(group) || (has_load(group) && has_axes(group, PLB_QUANTITY_MOMENT, 0, 1));
}

/* The field's factor from its heading, else from the user's units; 0 if neither has one. */
static double factor_of(const Finder *finder, int field) {
  const PlbColumnName *name = name_of(finder, field);
  double factor = name->unit ? plb_unit_factor(name->quantity, name->unit) : 0;
  const char *given = finder->source->options->units;
  g_auto(GStrv) units = g_strsplit(given ? given : "", ",", -1);
  for (guint i = 0; units[i] && factor == 0; i++)
    factor = plb_unit_factor(name->quantity, units[i]);
  return factor;
}

static int add_column(const Finder *finder, int field, double factor) {
  PlbLayoutColumn column = {field, g_strdup(finder->header->headings[field]), factor};
  g_array_append_val(finder->layout->columns, column);
  return (int)finder->layout->columns->len - 1;
}

static gboolean fail_on_unit(const Finder *finder, int field, GError **error) {
  const PlbColumnName *name = name_of(finder, field);
  const char *heading = finder->header->headings[field];
  const char *examples = plb_unit_examples(name->quantity);
  if (name->unit)
    return plb_fail_at(error, finder->source->path, finder->header->line,
                       _("column “%s” has the unit “%s”, which is not one of %s"), heading,
                       name->unit, examples);
  return plb_fail_at(error, finder->source->path, finder->header->line,
                     _("column “%s” has no unit; add one in brackets to its heading, or give "
                       "--unit (%s)"),
                     heading, examples);
}

static gboolean take_axes(const Finder *finder, const Group *group, PlbLayoutDevice *device,
                          PlbQuantity quantity, int first, int last, GError **error) {
  for (int axis = first; axis <= last; axis++) {
    int field = group->field[quantity][axis];
    double factor = factor_of(finder, field);
    if (factor == 0 && quantity == PLB_QUANTITY_FORCE && !name_of(finder, field)->unit) {
      factor = 1;
      plb_warn_at(finder->source->warnings, finder->source->path, finder->header->line,
                  _("column “%s” has no unit, and was read as newtons"),
                  finder->header->headings[field]);
    }
    if (factor == 0)
      return fail_on_unit(finder, field, error);
    device->column[quantity][axis] = add_column(finder, field, factor);
  }
  return TRUE;
}

static PlbLayoutDevice *add_device(const Finder *finder, const Group *group, PlbSensorKind kind) {
  GArray *devices = finder->layout->devices;
  PlbLayoutDevice device = {g_strdup(group->name), kind};
  memset(device.column, -1, sizeof device.column);
  g_array_append_val(devices, device);
  return &g_array_index(devices, PlbLayoutDevice, devices->len - 1);
}

static gboolean add_plate(const Finder *finder, const Group *group, gboolean is_alone,
                          GError **error) {
  PlbLayoutDevice *device = add_device(finder, group, PLB_SENSOR_PLATE);
  const char *path = finder->source->path;
  if (!has_load(group) && !is_alone)
    return plb_fail_at(error, path, finder->header->line,
                       _("plate “%s” has no vertical force (Fz) to weight it by"), group->name);
  if (has_load(group) && !take_axes(finder, group, device, PLB_QUANTITY_FORCE, 2, 2, error))
    return FALSE;
  if (has_cop(group))
    return take_axes(finder, group, device, PLB_QUANTITY_COP, 0, 1, error);
  if (finder->source->options->plate_depth_mm != 0) {
    if (!has_axes(group, PLB_QUANTITY_FORCE, 0, 1))
      return plb_fail_at(error, path, finder->header->line,
                         _("a depth needs the horizontal forces Fx and Fy, which are missing"));
    if (!take_axes(finder, group, device, PLB_QUANTITY_FORCE, 0, 1, error))
      return FALSE;
  }
  return take_axes(finder, group, device, PLB_QUANTITY_MOMENT, 0, 1, error);
}

static gboolean add_plates(const Finder *finder, const GArray *groups, GError **error) {
  guint n_plates = 0;
  for (guint g = 0; g < groups->len; g++)
    n_plates += is_plate(&g_array_index(groups, Group, g));
  /* Beside two plates, columns with no number, or called "net", are their sum already. */
  for (guint g = 0; g < groups->len && n_plates > 2; g++) {
    const Group *group = &g_array_index(groups, Group, g);
    static const char *const sums[] = {"", "net", "total", "combined", NULL};
    if (is_plate(group) && g_strv_contains(sums, group->name))
      return add_plate(finder, group, TRUE, error);
  }
  for (guint g = 0; g < groups->len; g++) {
    const Group *group = &g_array_index(groups, Group, g);
    if (is_plate(group) && !add_plate(finder, group, n_plates == 1, error))
      return FALSE;
  }
  const double *offset_mm = finder->source->options->plate_offset_mm;
  if (n_plates > 1 && offset_mm[0] == 0 && offset_mm[1] == 0)
    plb_warn_at(finder->source->warnings, finder->source->path, finder->header->line,
                _("the plates were taken to share one origin; if each measures from its own "
                  "centre, give --plate-offset"));
  return TRUE;
}

static gboolean add_imu(const Finder *finder, const Group *group, GError **error) {
  PlbLayoutDevice *device = add_device(finder, group, PLB_SENSOR_IMU);
  if (!take_axes(finder, group, device, PLB_QUANTITY_ACC, 0, 2, error))
    return FALSE;
  if (!has_axes(group, PLB_QUANTITY_GYR, 0, 2))
    return TRUE;
  for (int axis = 0; axis < 3; axis++) {
    int field = group->field[PLB_QUANTITY_GYR][axis];
    if (factor_of(finder, field) == 0) {
      plb_warn_at(finder->source->warnings, finder->source->path, finder->header->line,
                  _("the gyroscope was left out, because column “%s” has no known unit (%s)"),
                  finder->header->headings[field], plb_unit_examples(PLB_QUANTITY_GYR));
      return TRUE;
    }
  }
  return take_axes(finder, group, device, PLB_QUANTITY_GYR, 0, 2, error);
}

static gboolean add_devices(const Finder *finder, GError **error) {
  g_autoptr(GArray) groups = group_fields(finder, error);
  if (!groups || !add_plates(finder, groups, error))
    return FALSE;
  for (guint g = 0; g < groups->len; g++) {
    const Group *group = &g_array_index(groups, Group, g);
    if (has_axes(group, PLB_QUANTITY_ACC, 0, 2) && !add_imu(finder, group, error))
      return FALSE;
  }
  if (finder->layout->devices->len > 0)
    return TRUE;
  g_autofree char *headings = g_strjoinv(", ", finder->header->headings);
  return plb_fail_at(error, finder->source->path, finder->header->line,
                     _("the columns “%s” are incomplete: a force plate needs COPx and COPy, or Fz, "
                       "Mx and My; an inertial sensor needs acc_x, acc_y and acc_z"),
                     headings);
}

/* Whether a time column advances by fractions below 0.2, as only seconds do at a usable rate. */
static gboolean steps_like_seconds(const Finder *finder, const GPtrArray *lines, int field) {
  double first = NAN;
  double last = NAN;
  guint count = 0;
  for (gsize i = finder->header->first_line - 1; i < lines->len; i++) {
    g_auto(GStrv) fields = plb_fields_dup(lines->pdata[i], finder->header->separator);
    if ((int)g_strv_length(fields) <= field)
      continue;
    last = plb_number_parse(fields[field], finder->header->decimal_mark);
    first = count++ ? first : last;
  }
  return !((last - first) / (count - 1.0) >= 0.2);
}

static gboolean add_time(const Finder *finder, const GPtrArray *lines, GError **error) {
  PlbLayout *layout = finder->layout;
  PlbSource *source = finder->source;
  layout->rate_hz = source->options->rate_hz;
  if (layout->rate_hz > 0)
    return TRUE;
  int unitless = -1;
  for (int field = 0; field < (int)finder->header->names->len; field++) {
    if (name_of(finder, field)->quantity != PLB_QUANTITY_TIME)
      continue;
    double factor = factor_of(finder, field);
    if (factor != 0) {
      layout->time_column = add_column(finder, field, factor);
      return TRUE;
    }
    unitless = unitless < 0 ? field : unitless;
  }
  layout->rate_hz = finder->header->rate_hz;
  if (layout->rate_hz > 0)
    return TRUE;
  if (unitless < 0)
    return plb_fail_at(
        error, source->path, finder->header->line,
        _("there is no time column, so the rate is unknown; add one, or give --rate"));
  if (name_of(finder, unitless)->unit || !steps_like_seconds(finder, lines, unitless))
    return fail_on_unit(finder, unitless, error);
  plb_warn_at(source->warnings, source->path, finder->header->line,
              _("column “%s” has no unit, and was read as seconds"),
              finder->header->headings[unitless]);
  layout->time_column = add_column(finder, unitless, 1);
  return TRUE;
}

PlbLayout *plb_layout_find(PlbSource *source, const GPtrArray *lines, GError **error) {
  g_auto(PlbHeader) header = {0};
  if (!plb_header_find(&header, source, lines, error))
    return NULL;
  g_autoptr(PlbLayout) layout = g_new(PlbLayout, 1);
  *layout = (PlbLayout){.separator = header.separator,
                        .decimal_mark = header.decimal_mark,
                        .first_line = header.first_line,
                        .n_fields = header.names->len,
                        .columns = g_array_new(FALSE, FALSE, sizeof(PlbLayoutColumn)),
                        .devices = g_array_new(FALSE, FALSE, sizeof(PlbLayoutDevice)),
                        .time_column = -1};
  Finder finder = {source, &header, layout};
  if (!add_devices(&finder, error) || !add_time(&finder, lines, error))
    return NULL;
  return g_steal_pointer(&layout);
}

void plb_layout_free(PlbLayout *layout) {
  for (guint i = 0; i < layout->columns->len; i++)
    g_free(g_array_index(layout->columns, PlbLayoutColumn, i).heading);
  for (guint i = 0; i < layout->devices->len; i++)
    g_free(g_array_index(layout->devices, PlbLayoutDevice, i).name);
  g_array_unref(layout->columns);
  g_array_unref(layout->devices);
  g_free(layout);
}
