#include "cli/command.h"
#include "formats/calibration/kept.h"
#include "project/roster.h"

static char *method, *angle, *project_path, *forget;

static const GOptionEntry options[] = {
    {"method", 0, 0, G_OPTION_ARG_STRING, &method,
     N_("ferraris for six sides and three turns (the default), or still for the rests of a long "
        "recording"),
     N_("NAME")},
    {"angle", 0, 0, G_OPTION_ARG_STRING, &angle,
     N_("Degrees of each turn; 0 if there are none (default: 360)"), N_("DEG")},
    {"project", 0, 0, G_OPTION_ARG_FILENAME, &project_path,
     N_("Also calibrate this project’s recordings of the sensor"), N_("PROJECT")},
    {"forget", 0, 0, G_OPTION_ARG_STRING, &forget,
     N_("Remove the calibration that is kept for a sensor"), N_("SERIAL")},
    {NULL},
};

static PlbTable *table_new(void) {
  static const PlbColumn columns[] = {{"serial", PLB_COLUMN_TEXT},
                                      {"method", PLB_COLUMN_TEXT},
                                      {"still_periods"},
                                      {"error_before_mg"},
                                      {"error_after_mg"},
                                      {"acc_gain_x"},
                                      {"acc_gain_y"},
                                      {"acc_gain_z"},
                                      {"acc_bias_x_ms2"},
                                      {"acc_bias_y_ms2"},
                                      {"acc_bias_z_ms2"},
                                      {"gyr_gain_x"},
                                      {"gyr_gain_y"},
                                      {"gyr_gain_z"},
                                      {"gyr_bias_x_dps"},
                                      {"gyr_bias_y_dps"},
                                      {"gyr_bias_z_dps"}};
  return plb_table_new(columns, G_N_ELEMENTS(columns));
}

/* `fit` may be NULL. */
static void add_row(PlbTable *table, const char *serial, const PlbCalibration *found,
                    const PlbCalibrationFit *fit) {
  guint row = plb_table_append(table, PLB_TEXT(serial), PLB_TEXT(plb_calibration_method(found)),
                               PLB_NUMBER(fit ? fit->n_still : NAN),
                               PLB_NUMBER(fit ? fit->error_before_mg : NAN),
                               PLB_NUMBER(fit ? fit->error_after_mg : NAN));
  for (guint axis = 0; axis < 3; axis++) {
    double values[] = {found->acc_gain[axis][axis], found->acc_bias[axis],
                       found->gyr_gain[axis][axis], found->gyr_bias[axis]};
    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
      plb_table_set(table, row, 5 + 3 * i + axis, PLB_NUMBER(values[i]));
  }
}

static gboolean list_kept(PlbTable *table, GError **error) {
  g_autoptr(GPtrArray) serials = plb_calibration_list();
  for (guint i = 0; i < serials->len; i++) {
    PlbCalibration kept;
    if (!plb_calibration_load(serials->pdata[i], &kept, error))
      return FALSE;
    add_row(table, serials->pdata[i], &kept, NULL);
  }
  return TRUE;
}

static gboolean collect_rests(PlbSource *source, guint number, const PlbSensor *sensor,
                              const PlbBlock *block, gpointer data, GError **error) {
  PlbStillness **stillness = data;
  if (sensor->kind != PLB_SENSOR_IMU)
    return TRUE;
  if (!*stillness)
    *stillness = plb_stillness_new(sensor->rate_hz);
  plb_stillness_push(*stillness, block);
  return TRUE;
}

static gboolean apply_to_project(PlbCall *call, const char *serial, const PlbCalibration *found,
                                 GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(project_path, PLB_OPEN_WRITE, error);
  if (!project)
    return FALSE;
  PlbEdit *edit = plb_roster_calibrate(plb_project_content(project), NULL, serial, found);
  guint count = edit->recordings[PLB_EDIT_ADDED]->len;
  plb_warn_at(call->warnings, project_path, 0,
              ngettext("%u recording was calibrated", "%u recordings were calibrated", count),
              count);
  return plb_project_apply(project, edit, error);
}

static gboolean calibrate(PlbCall *call, gboolean is_still, double angle_deg, PlbTable *table,
                          GError **error) {
  const char *path = call->arguments[0];
  call->read.is_raw = TRUE;
  g_autoptr(PlbStillness) stillness = NULL;
  g_autoptr(PlbSource) source = is_still
                                    ? plb_source_read(path, &call->read, collect_rests, &stillness,
                                                      call->job, call->warnings, error)
                                    : plb_source_load(path, &call->read, call->warnings, error);
  if (!source)
    return FALSE;
  const PlbSensor *sensor = source->sensors->pdata[0];
  if (source->sensors->len > 1 || sensor->kind != PLB_SENSOR_IMU)
    return plb_fail_at(error, path, 0, _("a calibration is of one worn sensor; --sensor picks it"));
  if (!*sensor->serial)
    return plb_fail_at(error, path, 0, _("the file does not name its sensor; give --serial"));
  PlbCalibration found;
  PlbCalibrationFit fit;
  g_autoptr(GError) cause = NULL;
  if (!(is_still ? plb_stillness_calibrate(stillness, &found, &fit, &cause)
                 : plb_calibration_ferraris(&g_array_index(source->samples, PlbBlock, 0),
                                            sensor->rate_hz, angle_deg, &found, &fit, &cause)))
    return plb_fail_at(error, path, 0, "%s", cause->message);
  add_row(table, sensor->serial, &found, &fit);
  return plb_calibration_keep(sensor->serial, &found, error) &&
         (!project_path || apply_to_project(call, sensor->serial, &found, error));
}

static gboolean run(PlbCall *call, GError **error) {
  if (call->n_arguments == 0 && (method || angle || project_path))
    return plb_fail(error, PLB_ERROR_USAGE, _("--method, --angle and --project need a recording"));
  double angle_deg = 360;
  if (method && !g_str_equal(method, "ferraris") && !g_str_equal(method, "still"))
    return plb_fail(error, PLB_ERROR_USAGE, _("--method is ferraris or still, not “%s”"), method);
  g_autoptr(PlbTable) table = table_new();
  return plb_parse_number("--angle", angle, 0, &angle_deg, error) &&
         (!forget || plb_calibration_forget(forget, error)) &&
         (call->n_arguments
              ? calibrate(call, g_strcmp0(method, "still") == 0, angle_deg, table, error)
              : list_kept(table, error)) &&
         plb_call_write(call, g_steal_pointer(&table), error);
}

const PlbCommand plb_command_calibrate = {
    "calibrate", "[FILE]", N_("Find and keep a worn sensor’s calibration, or list those kept"),
    0,           1,        PLB_USES_TABLE_OUTPUT | PLB_USES_RECORDINGS,
    options,     run};
