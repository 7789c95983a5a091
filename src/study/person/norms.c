#include "study/person/norms.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "formats/csv.h"
#include "project/sources.h"

#define RESULT "norms"
#define BUILT_IN "/org/plumbline/Plumbline/norms/adults.tsv"

const PlbSwayMeasure plb_headline_measures[PLB_N_HEADLINE_MEASURES] = {
    PLB_SWAY_MV, PLB_SWAY_ELLIPSE95, PLB_SWAY_RMS, PLB_SWAY_RANGE, PLB_SWAY_MPF};

PlbTable *plb_norms_new(void) {
  static const PlbColumn columns[PLB_NORM_PERCENTILES] = {{"source", PLB_COLUMN_TEXT},
                                                          {"signal", PLB_COLUMN_TEXT},
                                                          {"position", PLB_COLUMN_TEXT},
                                                          {"task", PLB_COLUMN_TEXT},
                                                          {"measure", PLB_COLUMN_TEXT},
                                                          {"unit", PLB_COLUMN_TEXT},
                                                          {"duration_s", PLB_COLUMN_NUMBER, "s"},
                                                          {"lowpass_hz", PLB_COLUMN_NUMBER, "Hz"},
                                                          {"n"},
                                                          {"left_out_within"},
                                                          {"age_min"},
                                                          {"age_max"},
                                                          {"age"},
                                                          {"log_per_year"}};
  PlbTable *norms = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (int i = 0; i < PLB_N_PERCENTILES + PLB_N_DECADES; i++) {
    g_autofree char *name = i < PLB_N_PERCENTILES
                                ? g_strdup_printf("p%d", 5 * (i + 1))
                                : g_strdup_printf("n_age_%d", 10 * (i - PLB_N_PERCENTILES));
    plb_table_add_column(norms, (PlbColumn){name});
  }
  return norms;
}

static gpointer read_built_in(gpointer unused) {
  PlbTable *norms = plb_norms_new();
  g_autoptr(GBytes) bytes = g_resources_lookup_data(BUILT_IN, 0, NULL);
  g_auto(GStrv) lines = g_strsplit_set(g_bytes_get_data(bytes, NULL), "\r\n", -1);
  for (guint i = 1; lines[i]; i++) {
    g_auto(GStrv) cells = g_strsplit(lines[i], "\t", (int)plb_table_n_columns(norms));
    guint row = cells[0] ? plb_table_add_row(norms, NULL, 0) : 0;
    for (guint c = 0; cells[c]; c++)
      plb_table_set(norms, row, c,
                    c < PLB_NORM_DURATION ? PLB_TEXT(cells[c])
                                          : PLB_NUMBER(plb_number_parse(cells[c], '.')));
  }
  return norms;
}

const PlbTable *plb_norms_built_in(void) {
  static GOnce once = G_ONCE_INIT;
  return g_once(&once, read_built_in, NULL);
}

/* What is wrong with a row, or NULL. */
static const char *find_fault(const PlbTable *norms, guint row) {
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  const PlbMeasureInfo *measure = plb_sway_find(plb_table_text(norms, row, PLB_NORM_MEASURE));
  if (!measure || !plb_signal_find(plb_table_text(norms, row, PLB_NORM_SIGNAL), &kind))
    return _("the signal or the measure is unknown");
  if (!g_str_equal(plb_table_text(norms, row, PLB_NORM_UNIT), measure->unit[kind]))
    return _("the unit is not that of the measure");
  if (!(plb_table_number(norms, row, PLB_NORM_DURATION) > 0 &&
        plb_table_number(norms, row, PLB_NORM_LOWPASS) >= 0 &&
        plb_table_number(norms, row, PLB_NORM_N) >= PLB_NORM_LEAST_PEOPLE))
    return _("a norm needs a duration, a filter, and at least 20 people");
  double slope = plb_table_number(norms, row, PLB_NORM_LOG_PER_YEAR);
  double age = plb_table_number(norms, row, PLB_NORM_AGE);
  if (!(fabs(slope) < 1) ||
      (slope != 0 && !(plb_table_number(norms, row, PLB_NORM_AGE_MIN) <= age &&
                       age <= plb_table_number(norms, row, PLB_NORM_AGE_MAX))))
    return _("the ages and the change with age do not fit together");
  double last = G_MINDOUBLE;
  for (int i = 0; i < PLB_N_PERCENTILES; i++) {
    double value = plb_table_number(norms, row, PLB_NORM_PERCENTILES + i);
    if (!(value >= last && isfinite(value)))
      return _("the percentiles must be above 0, and must not fall");
    last = value;
  }
  return NULL;
}

PlbTable *plb_norms_parse(const PlbTable *table, const char *path, GError **error) {
  if (plb_table_n_rows(table) == 0) {
    plb_fail_at(error, path, 0, _("the table holds no norms"));
    return NULL;
  }
  g_autoptr(PlbTable) norms = plb_norms_new();
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    plb_table_add_row(norms, NULL, 0);
  for (guint c = 0; c < plb_table_n_columns(norms); c++) {
    int from = plb_csv_column(table, plb_table_column(norms, c)->name, path, error);
    if (from < 0)
      return NULL;
    for (guint row = 0; row < plb_table_n_rows(table); row++)
      plb_table_set(norms, row, c,
                    c < PLB_NORM_DURATION ? PLB_TEXT(plb_table_text(table, row, from))
                                          : PLB_NUMBER(plb_table_number(table, row, from)));
  }
  for (guint row = 0; row < plb_table_n_rows(norms); row++) {
    if (find_fault(norms, row)) {
      plb_fail_at(error, path, plb_table_line(table, row), "%s", find_fault(norms, row));
      return NULL;
    }
  }
  return g_steal_pointer(&norms);
}

PlbTable *plb_norms_load(const PlbContent *content, GError **error) {
  GError *unreadable = NULL;
  g_autoptr(GHashTable) tables = plb_store_load_result(content, RESULT, &unreadable);
  if (unreadable) {
    g_propagate_error(error, unreadable);
    return NULL;
  }
  const PlbTable *saved = tables ? g_hash_table_lookup(tables, RESULT) : NULL;
  return saved && plb_table_n_rows(saved) > 0 ? plb_norms_parse(saved, content->path, error)
                                              : plb_norms_new();
}

gboolean plb_norms_save(PlbProject *project, const PlbTable *norms, const PlbTable *sources,
                        GError **error) {
  g_autoptr(GHashTable) tables = plb_result_new();
  g_hash_table_insert(tables, g_strdup(RESULT), plb_table_ref(norms));
  g_autoptr(PlbTable) none = plb_sources_none();
  return plb_project_save_result(project, RESULT, tables, sources ? sources : none, error);
}

double plb_person_age(const PlbTable *participants, guint row) {
  int column = plb_csv_column(participants, "age age_years age_y age_(years) alter", "", NULL);
  double age = plb_table_number(participants, row, column);
  return age >= 0 && age < 130 ? age : NAN;
}

gboolean plb_norm_covers_age(const PlbTable *norms, guint row, double age) {
  /* Someone of 86 is 86 until their next birthday. */
  return isnan(plb_table_number(norms, row, PLB_NORM_AGE)) ||
         (age >= floor(plb_table_number(norms, row, PLB_NORM_AGE_MIN)) &&
          age < floor(plb_table_number(norms, row, PLB_NORM_AGE_MAX)) + 1);
}

gboolean plb_norm_covers_duration(double norm_s, double measured_s) {
  return fabs(measured_s - norm_s) <= PLB_NORM_DURATION_TOLERANCE * norm_s;
}

double plb_norm_percentile(const PlbTable *norms, guint row, guint index, double age) {
  double slope = plb_table_number(norms, row, PLB_NORM_LOG_PER_YEAR);
  double years = slope == 0 ? 0 : age - plb_table_number(norms, row, PLB_NORM_AGE);
  return plb_table_number(norms, row, PLB_NORM_PERCENTILES + (int)index) * exp(slope * years);
}

double plb_norm_rank(const PlbTable *norms, guint row, double age, double value) {
  for (guint i = 1; i < PLB_N_PERCENTILES; i++) {
    double low = plb_norm_percentile(norms, row, i - 1, age);
    double high = plb_norm_percentile(norms, row, i, age);
    if (value >= low && value <= high)
      return 5 * (i + (high > low ? log(value / low) / log(high / low) : 0.5));
  }
  return NAN;
}

PlbTable *plb_norms_at_age(const PlbTable *norms, double age) {
  PlbTable *moved = plb_norms_new();
  for (guint row = 0; row < plb_table_n_rows(norms); row++) {
    if (!plb_norm_covers_age(norms, row, age))
      continue;
    guint added = plb_table_copy_row(moved, norms, row);
    for (guint i = 0; i < PLB_N_PERCENTILES; i++)
      plb_table_set(moved, added, PLB_NORM_PERCENTILES + i,
                    PLB_NUMBER(plb_norm_percentile(norms, row, i, age)));
    if (!isnan(plb_table_number(norms, row, PLB_NORM_AGE)))
      plb_table_set(moved, added, PLB_NORM_AGE, PLB_NUMBER(age));
  }
  return moved;
}
