#include "study/learning/design.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"
#include "project/import.h"
#include "stats/describe.h"

PlbTable *plb_recipe_new(void) {
  static const PlbColumn columns[] = {{"feature", PLB_COLUMN_TEXT}, {"column", PLB_COLUMN_TEXT},
                                      {"unit", PLB_COLUMN_TEXT},    {"zero", PLB_COLUMN_TEXT},
                                      {"one", PLB_COLUMN_TEXT},     {"is_flag"}};
  return plb_table_new(columns, G_N_ELEMENTS(columns));
}

static double value_of(PlbCell cell, const char *zero, const char *one) {
  if (plb_target_is_missing(cell))
    return NAN;
  if (!*one)
    return fabs(cell.number) <= PLB_LARGEST_VALUE ? cell.number : NAN;
  return plb_target_compare(cell, PLB_TEXT(one)) == 0    ? 1
         : plb_target_compare(cell, PLB_TEXT(zero)) == 0 ? 0
                                                         : NAN;
}

static void make_feature(const PlbTable *recipe, guint feature, const PlbTable *table, int column,
                         double *values, GPtrArray *warnings) {
  const char *zero = plb_table_text(recipe, feature, PLB_RECIPE_ZERO);
  const char *one = plb_table_text(recipe, feature, PLB_RECIPE_ONE);
  gboolean is_flag = plb_table_number(recipe, feature, PLB_RECIPE_IS_FLAG) == 1;
  g_autofree char *odd = NULL;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    PlbCell cell = plb_table_get(table, row, column);
    double value = value_of(cell, zero, one);
    if (isnan(value) && !odd && !is_flag && !plb_target_is_missing(cell))
      odd = plb_table_cell_to_string(table, row, column);
    values[row] = is_flag ? !isnan(value) : value;
  }
  if (odd)
    plb_warn(warnings,
             _("Cells of column “%s” such as “%s” are no usable numbers, and count as missing."),
             plb_table_column(table, column)->name, odd);
}

PlbDataset plb_recipe_apply(const PlbTable *recipe, const PlbTable *table, GPtrArray *absent,
                            GPtrArray *warnings) {
  PlbDataset data = plb_dataset_new(plb_table_n_rows(table), plb_table_n_rows(recipe));
  for (guint f = 0; f < data.n_features; f++) {
    const char *name = plb_table_text(recipe, f, PLB_RECIPE_COLUMN);
    int column = plb_table_find(table, name);
    if (column < 0 && plb_table_number(recipe, f, PLB_RECIPE_IS_FLAG) != 1)
      g_ptr_array_add(absent, (char *)name);
    make_feature(recipe, f, table, column, plb_dataset_feature(&data, f), warnings);
  }
  return data;
}

static int participant_column(const PlbTable *table) {
  return plb_csv_column(table, PLB_PARTICIPANT_HEADINGS, "", NULL);
}

GPtrArray *plb_table_participants(const PlbTable *table) {
  GPtrArray *participants = g_ptr_array_new_with_free_func(g_free);
  int column = participant_column(table);
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    g_autofree char *id = column < 0 ? NULL : plb_table_cell_to_string(table, row, column);
    g_ptr_array_add(participants, id && *id ? g_steal_pointer(&id)
                                            : g_strdup_printf(column < 0 ? "%u" : "#%u", row + 1));
  }
  return participants;
}

void plb_dataset_group_by(PlbDataset *data, const GPtrArray *participants) {
  g_autoptr(GHashTable) groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint row = 0; row < data->n_rows; row++) {
    /* A group is numbered after its first row. */
    g_autofree char *key = plb_text_key(participants->pdata[row]);
    const guint *first = g_hash_table_lookup(groups, key);
    data->group[row] = first ? *first : row;
    if (!first)
      g_hash_table_insert(groups, g_steal_pointer(&key), &data->group[row]);
  }
}

static gboolean *find_excluded(const PlbMaterial *material, const PlbTarget *target,
                               GError **error) {
  const PlbTable *table = material->table;
  g_autofree gboolean *excluded = g_new0(gboolean, plb_table_n_columns(table) + 1);
  for (guint i = 0; i < material->ignore->len; i++) {
    int column = plb_target_find_column(table, material->ignore->pdata[i], error);
    if (column < 0)
      return NULL;
    excluded[column] = TRUE;
  }
  int id_column = participant_column(table);
  if (id_column >= 0)
    excluded[id_column] = TRUE;
  if (target) {
    g_autofree char *name =
        g_strconcat(PLB_NAMESAKE_PREFIX, plb_table_column(table, target->column)->name, NULL);
    int namesake = plb_table_find(table, name);
    excluded[target->column] = TRUE;
    if (namesake >= 0)
      excluded[namesake] = TRUE;
  }
  return g_steal_pointer(&excluded);
}

/* A column of text is usable if it holds two words, or numbers with a few words among them. */
static gboolean add_to_recipe(PlbTable *recipe, const PlbTable *table, int column) {
  const PlbColumn *info = plb_table_column(table, column);
  guint n_numbers = 0;
  guint n_words = 0;
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    PlbCell cell = plb_table_get(table, row, column);
    n_numbers += !isnan(cell.number);
    n_words += isnan(cell.number) && !plb_target_is_missing(cell);
  }
  guint rows[2] = {0};
  gboolean has_words = n_words > 0 && n_words >= n_numbers;
  if (has_words && plb_target_find_values(table, column, rows) != 2)
    return FALSE;
  g_autofree char *zero = has_words ? plb_table_cell_to_string(table, rows[0], column) : NULL;
  g_autofree char *one = has_words ? plb_table_cell_to_string(table, rows[1], column) : NULL;
  plb_table_append(recipe, PLB_TEXT(info->name), PLB_TEXT(info->name), PLB_TEXT(info->unit),
                   PLB_TEXT(zero), PLB_TEXT(one), PLB_NUMBER(0));
  return TRUE;
}

enum { TEXT, EMPTY, CONSTANT, N_CAUSES };

/* Sentences that name the columns left out, by cause. */
static GPtrArray *explain_idle(GPtrArray *const idle[N_CAUSES]) {
  GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
  for (int cause = 0; cause < N_CAUSES; cause++) {
    g_autofree char *all = plb_text_join(idle[cause], "”, “");
    g_autofree char *list = plb_text_excerpt(all, 160);
    guint n = idle[cause]->len;
    if (n > 0)
      plb_warn(sentences,
               cause == TEXT    ? ngettext("Column “%s” holds text, and is left out.",
                                           "Columns “%s” hold text, and are left out.", n)
               : cause == EMPTY ? ngettext("Column “%s” is empty, and is left out.",
                                           "Columns “%s” are empty, and are left out.", n)
                                : ngettext("Column “%s” is constant, and is left out.",
                                           "Columns “%s” are constant, and are left out.", n),
               list);
  }
  return sentences;
}

/* Fills the recipe, and returns the values of each feature that varies among the rows that have a
 * target. */
static GPtrArray *gather_features(PlbTable *recipe, const PlbTable *table, const PlbTarget *target,
                                  const gboolean *excluded, GPtrArray *warnings, GError **error) {
  g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) texts = g_ptr_array_new();
  g_autoptr(GPtrArray) empty = g_ptr_array_new();
  g_autoptr(GPtrArray) constant = g_ptr_array_new();
  g_autoptr(PlbTable) tried = plb_recipe_new();
  guint n_rows = plb_table_n_rows(table);
  for (int c = 0; c < (int)plb_table_n_columns(table); c++) {
    char *name = (char *)plb_table_column(table, c)->name;
    if (excluded[c])
      continue;
    if (!add_to_recipe(tried, table, c)) {
      g_ptr_array_add(texts, name);
      continue;
    }
    g_autofree double *values = g_new0(double, 2 * (gsize)n_rows + 1);
    make_feature(tried, plb_table_n_rows(tried) - 1, table, c, values, warnings);
    for (guint row = 0; row < n_rows; row++)
      values[n_rows + row] = target && target->classes[row] < 0 ? NAN : values[row];
    PlbSummary summary = plb_stats_summary(values + n_rows, n_rows);
    if (summary.min < summary.max) {
      g_ptr_array_add(columns, g_steal_pointer(&values));
      plb_table_copy_row(recipe, tried, plb_table_n_rows(tried) - 1);
    } else {
      g_ptr_array_add(summary.n ? constant : empty, name);
    }
  }
  g_autoptr(GPtrArray) sentences = explain_idle((GPtrArray *[]){texts, empty, constant});
  if (columns->len > 0 && warnings)
    plb_text_append_all(warnings, sentences);
  if (columns->len > 0)
    return g_steal_pointer(&columns);
  g_ptr_array_insert(sentences, 0, g_strdup(_("There is no measure that varies.")));
  g_autofree char *message = plb_text_join(sentences, " ");
  plb_fail(error, PLB_ERROR_DATA, "%s", message);
  return NULL;
}

static GArray *usable_rows(const GPtrArray *columns, const PlbTarget *target, guint n_rows,
                           GPtrArray *warnings) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(guint));
  guint n_blank = 0;
  guint n_unknown = 0;
  for (guint row = 0; row < n_rows; row++) {
    gboolean any = FALSE;
    for (guint f = 0; f < columns->len && !any; f++)
      any = !isnan(((double *)columns->pdata[f])[row]);
    gboolean is_known = !target || target->classes[row] >= 0;
    n_blank += !any;
    n_unknown += any && !is_known;
    if (any && is_known)
      g_array_append_val(rows, row);
  }
  if (n_blank > 0)
    plb_warn(warnings,
             ngettext("%u row has no measures, and is left out.",
                      "%u rows have no measures, and are left out.", n_blank),
             n_blank);
  if (n_unknown > 0)
    plb_warn(warnings,
             ngettext("%u row has no value for the target, and is left out.",
                      "%u rows have no value for the target, and are left out.", n_unknown),
             n_unknown);
  return rows;
}

/* The features of one task are missing together, so each pattern of gaps gives one flag. A flag
 * depends on its own row alone, and nothing about it is fitted. */
static void add_completion_flags(PlbDesign *design, GPtrArray *columns, const GArray *rows,
                                 guint n_rows) {
  g_autoptr(GHashTable) patterns = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(PlbTable) plain = plb_table_copy_without(design->recipe, -1);
  for (guint f = 0; f < plb_table_n_rows(plain); f++) {
    const double *values = columns->pdata[f];
    g_autofree char *pattern = g_new0(char, rows->len + 1);
    gboolean has_gaps = FALSE;
    for (guint i = 0; i < rows->len; i++) {
      pattern[i] = isnan(values[g_array_index(rows, guint, i)]) ? '0' : '1';
      has_gaps |= pattern[i] == '0';
    }
    if (!has_gaps || !g_hash_table_add(patterns, g_steal_pointer(&pattern)))
      continue;
    double *flags = g_new(double, n_rows);
    for (guint row = 0; row < n_rows; row++)
      flags[row] = !isnan(values[row]);
    g_ptr_array_add(columns, flags);
    g_autofree char *name = g_strconcat("has_", plb_design_feature(design, f), NULL);
    guint added = plb_table_copy_row(design->recipe, plain, f);
    plb_table_set(design->recipe, added, PLB_RECIPE_FEATURE, PLB_TEXT(name));
    plb_table_set(design->recipe, added, PLB_RECIPE_UNIT, PLB_TEXT(NULL));
    plb_table_set(design->recipe, added, PLB_RECIPE_IS_FLAG, PLB_NUMBER(1));
    design->n_flags++;
  }
}

static void fill_rows(PlbDesign *design, const PlbTable *table, const GPtrArray *columns,
                      const GArray *rows, const PlbTarget *target) {
  design->data = plb_dataset_new(rows->len, columns->len);
  g_autoptr(GPtrArray) everyone = plb_table_participants(table);
  g_autofree double *values = g_new0(double, rows->len + 1);
  for (guint i = 0; i < rows->len; i++) {
    guint row = g_array_index(rows, guint, i);
    g_ptr_array_add(design->participants, g_strdup(everyone->pdata[row]));
    design->data.y[i] = target ? target->classes[row] : 0;
    values[i] = target ? plb_table_number(table, row, target->column) : 0;
  }
  for (guint f = 0; f < columns->len; f++)
    for (guint i = 0; i < rows->len; i++)
      plb_dataset_feature(&design->data, f)[i] =
          ((double *)columns->pdata[f])[g_array_index(rows, guint, i)];
  plb_dataset_group_by(&design->data, design->participants);
  if (target && target->is_number)
    plb_dataset_set_values(&design->data, values);
}

PlbDesign *plb_design_new(const PlbMaterial *material, const PlbTarget *target, gboolean with_flags,
                          GPtrArray *warnings, GError **error) {
  const PlbTable *table = material->table;
  g_autoptr(PlbDesign) design = g_new0(PlbDesign, 1);
  design->participants = g_ptr_array_new_with_free_func(g_free);
  design->recipe = plb_recipe_new();
  g_autofree gboolean *excluded = find_excluded(material, target, error);
  g_autoptr(GPtrArray) columns =
      excluded ? gather_features(design->recipe, table, target, excluded, warnings, error) : NULL;
  if (!columns)
    return NULL;
  g_autoptr(GArray) rows = usable_rows(columns, target, plb_table_n_rows(table), warnings);
  if (rows->len > PLB_MAX_DATASET_ROWS) {
    plb_fail(error, PLB_ERROR_DATA, _("There are more than %d rows."), PLB_MAX_DATASET_ROWS);
    return NULL;
  }
  if (with_flags)
    add_completion_flags(design, columns, rows, plb_table_n_rows(table));
  fill_rows(design, table, columns, rows, target);
  return g_steal_pointer(&design);
}

static void average(const double *values, const guint *person, guint n_rows, double *means,
                    guint n_people) {
  g_autofree double *counts = g_new0(double, n_people + 1);
  for (guint i = 0; i < n_people; i++)
    means[i] = 0;
  for (guint row = 0; row < n_rows; row++)
    if (!isnan(values[row]))
      means[person[row]] += (values[row] - means[person[row]]) / ++counts[person[row]];
  for (guint i = 0; i < n_people; i++)
    means[i] = counts[i] > 0 ? means[i] : NAN;
}

void plb_design_average(PlbDesign *design, GPtrArray *warnings) {
  const PlbDataset *data = &design->data;
  g_autofree guint *known = g_new0(guint, 2 * (gsize)data->n_rows + 1); /* from 1 */
  g_autofree guint *person = g_new0(guint, data->n_rows + 1);
  g_autofree guint *firsts = g_new0(guint, data->n_rows + 1);
  guint count = 0;
  gboolean is_mixed = FALSE;
  for (guint row = 0; row < data->n_rows; row++) {
    gsize key = 2 * (gsize)data->group[row] + (data->value ? 0 : data->y[row]);
    firsts[count] = row;
    known[key] = known[key] ? known[key] : ++count;
    person[row] = known[key] - 1;
    is_mixed |= known[key ^ 1] != 0;
  }
  if (is_mixed)
    plb_warn(warnings, _("Some participants have rows in both groups, which the test takes for "
                         "independent. A paired comparison suits them better."));
  if (count == data->n_rows)
    return;
  plb_warn(warnings, _("Each participant’s rows are averaged, so that nobody counts twice."));
  PlbDataset means = plb_dataset_rows(data, firsts, count);
  for (guint f = 0; f < data->n_features; f++)
    average(plb_dataset_feature(data, f), person, data->n_rows, plb_dataset_feature(&means, f),
            count);
  if (data->value && means.value)
    average(data->value, person, data->n_rows, means.value, count);
  GPtrArray *people = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(people, g_strdup(design->participants->pdata[firsts[i]]));
  plb_dataset_clear(&design->data);
  g_ptr_array_unref(design->participants);
  design->data = means;
  design->participants = people;
}

void plb_design_free(PlbDesign *design) {
  plb_dataset_clear(&design->data);
  g_ptr_array_unref(design->participants);
  plb_table_unref(design->recipe);
  g_free(design);
}
