#include "study/learning/run.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "project/sources.h"

#define FIELD(member, type) PLB_FIELD(PlbRunInfo, member, type, "")
/* The project format gives the first run a name of its own. */
#define FIRST_NAME "classification"
#define PREFIX "run-"
/* Well above what every model with every imputer gives. */
enum { MOST_SCORES = 4000 };

static const PlbField fields[] = {
    FIELD(target, TEXT),       FIELD(negative, TEXT),     FIELD(positive, TEXT),
    FIELD(sets, TEXT),         FIELD(signal, TEXT),       FIELD(position, TEXT),
    FIELD(raters, TEXT),       FIELD(fingerprint, TEXT),  FIELD(preset, TEXT),
    FIELD(metric, TEXT),       FIELD(grid, TEXT),         FIELD(where, TEXT),
    FIELD(date, TEXT),         FIELD(is_regression, INT), FIELD(by_row, INT),
    FIELD(outer, INT),         FIELD(n_folds, INT),       FIELD(n_inner, INT),
    FIELD(held_share, NUMBER), FIELD(n_negative, INT),    FIELD(n_positive, INT),
    FIELD(n_rows, INT),        FIELD(n_features, INT),    FIELD(n_flags, INT),
    FIELD(iterations, INT),    FIELD(repeats, INT),       FIELD(permutations, INT),
    FIELD(seed, NUMBER),       FIELD(ignore, TEXT)};
static const PlbRecordType info_type = {sizeof(PlbRunInfo), fields, G_N_ELEMENTS(fields)};

PlbTable *plb_run_info_to_table(const PlbRunInfo *info) {
  g_autoptr(GPtrArray) infos = plb_records_new();
  g_ptr_array_add(infos, plb_record_new(&info_type, info));
  return plb_records_to_table(&info_type, infos);
}

PlbValidation plb_run_info_validation(const PlbRunInfo *info) {
  PlbValidation validation = plb_preset_find(NULL, info->is_regression)->validation;
  validation.iterations = MAX(info->iterations, 0);
  /* A run that names no folds had the thesis'. */
  const PlbMetric *metric = plb_metrics_of(info->is_regression);
  while (metric->name && !g_str_equal(metric->name, info->metric))
    metric++;
  if (info->n_inner > 0 && metric->name)
    validation = (PlbValidation){CLAMP(info->outer, 0, PLB_OUTER_HOLD_OUT),
                                 CLAMP(info->n_folds, 2, PLB_MAX_FOLDS),
                                 fmin(fmax(info->held_share, 0.05), 0.9),
                                 MIN(info->n_inner, PLB_MAX_FOLDS),
                                 validation.iterations,
                                 info->metric};
  return validation;
}

static gboolean is_of(const PlbTable *table, guint row, const PlbEntry *entry) {
  return g_str_equal(plb_table_text(table, row, 0), entry->model) &&
         g_str_equal(plb_table_text(table, row, 1), entry->imputer);
}

PlbTable *plb_run_rows(const PlbRun *run, guint entry, const char *table) {
  const PlbTable *all = g_hash_table_lookup(run->tables, table);
  if (!all || plb_table_n_columns(all) < 2)
    return plb_table_new(NULL, 0);
  PlbTable *rows = plb_table_new_like(all);
  for (guint row = 0; row < plb_table_n_rows(all); row++)
    if (is_of(all, row, plb_run_entry(run, entry)))
      plb_table_copy_row(rows, all, row);
  return rows;
}

PlbScore plb_run_score(const PlbRun *run, guint entry, const char *metric, double *p) {
  static const char *const names[] = {"mean", "sd", "low", "high", "baseline", "p"};
  g_autoptr(PlbTable) scores = plb_run_rows(run, entry, "scores");
  int row = plb_table_find_row(scores, plb_table_find(scores, "metric"), metric);
  double values[G_N_ELEMENTS(names)];
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    values[i] = row < 0 ? NAN : plb_table_number(scores, row, plb_table_find(scores, names[i]));
  if (p)
    *p = values[5];
  return (PlbScore){values[0], values[1], values[2], values[3], values[4]};
}

static int compare_entries(gconstpointer a, gconstpointer b) {
  double first = ((const PlbEntry *)a)->merit;
  double second = ((const PlbEntry *)b)->merit;
  return (first < second) - (first > second);
}

PlbRun *plb_run_new(GHashTable *tables) {
  static const char *const needed[] = {"scores", "folds", "predictions", "run"};
  for (guint i = 0; i < G_N_ELEMENTS(needed); i++) {
    const PlbTable *table = g_hash_table_lookup(tables, needed[i]);
    if (!table || plb_table_n_rows(table) == 0 || plb_table_n_columns(table) < 2)
      return NULL;
  }
  if (plb_table_n_rows(g_hash_table_lookup(tables, "scores")) > MOST_SCORES ||
      plb_table_n_rows(g_hash_table_lookup(tables, "run")) > 1)
    return NULL;
  g_autoptr(GPtrArray) infos =
      plb_records_from_table(&info_type, g_hash_table_lookup(tables, "run"));
  PlbRun *run = g_atomic_rc_box_new0(PlbRun);
  *run = (PlbRun){g_hash_table_ref(tables), plb_record_ref(infos->pdata[0]),
                  g_array_new(FALSE, FALSE, sizeof(PlbEntry))};
  const PlbTable *scores = g_hash_table_lookup(tables, "scores");
  const PlbMetric *metric = plb_metrics_of(run->info->is_regression);
  for (guint row = 0; row < plb_table_n_rows(scores); row++) {
    if (row > 0 && is_of(scores, row, plb_run_entry(run, run->entries->len - 1)))
      continue;
    PlbEntry entry = {plb_table_text(scores, row, 0), plb_table_text(scores, row, 1)};
    guint last = g_array_append_val(run->entries, entry)->len - 1;
    g_array_index(run->entries, PlbEntry, last).merit = fmax(
        plb_metric_merit(metric, plb_run_score(run, last, metric->name, NULL).mean), -INFINITY);
  }
  g_array_sort(run->entries, compare_entries);
  return run;
}

PlbRun *plb_run_ref(const PlbRun *run) {
  return g_atomic_rc_box_acquire((PlbRun *)run);
}

static void run_clear(gpointer data) {
  PlbRun *run = data;
  g_hash_table_unref(run->tables);
  plb_record_unref(run->info);
  g_array_unref(run->entries);
}

void plb_run_unref(PlbRun *run) {
  g_atomic_rc_box_release_full(run, run_clear);
}

static char *name_of(guint number) {
  return number == 1 ? g_strdup(FIRST_NAME) : g_strdup_printf(PREFIX "%u", number);
}

static int compare_descending(gconstpointer a, gconstpointer b) {
  return (*(const guint *)a < *(const guint *)b) - (*(const guint *)a > *(const guint *)b);
}

static GArray *list_numbers(const PlbContent *content) {
  GArray *numbers = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GPtrArray) names = plb_store_list_results(content->path);
  for (guint i = 0; i < names->len; i++) {
    const char *file = names->pdata[i];
    guint64 found =
        g_str_has_prefix(file, PREFIX) ? g_ascii_strtoull(file + strlen(PREFIX), NULL, 10) : 1;
    guint number = CLAMP(found, 1, G_MAXINT);
    g_autofree char *name = name_of(number);
    if (g_str_equal(file, name))
      g_array_append_val(numbers, number);
  }
  g_array_sort(numbers, compare_descending);
  return numbers;
}

PlbRun *plb_run_load(const PlbContent *content, guint number, GError **error) {
  g_autofree char *name = name_of(number);
  g_autoptr(GError) unreadable = NULL;
  g_autoptr(GHashTable) tables = plb_store_load_result(content, name, &unreadable);
  PlbRun *run = tables ? plb_run_new(tables) : NULL;
  if (run)
    run->number = number;
  else if (unreadable)
    g_propagate_error(error, g_steal_pointer(&unreadable));
  else
    plb_fail_at(error, content->path, 0,
                tables ? _("the saved run %u is incomplete or damaged")
                       : _("there is no saved run %u"),
                number);
  return run;
}

PlbRun *plb_run_load_latest(const PlbContent *content, GError **error) {
  g_autoptr(GArray) numbers = list_numbers(content);
  return numbers->len ? plb_run_load(content, g_array_index(numbers, guint, 0), error) : NULL;
}

GPtrArray *plb_runs_load(const PlbContent *content, guint most, GPtrArray *failures) {
  GPtrArray *runs = g_ptr_array_new_with_free_func((GDestroyNotify)plb_run_unref);
  g_autoptr(GArray) numbers = list_numbers(content);
  for (guint i = 0; i < MIN(numbers->len, most); i++) {
    g_autoptr(GError) error = NULL;
    PlbRun *run = plb_run_load(content, g_array_index(numbers, guint, i), &error);
    if (run)
      g_ptr_array_add(runs, run);
    else
      plb_warn(failures, "%s", error->message);
  }
  return runs;
}

/* A long search must not bring back someone who was erased meanwhile. */
static gboolean check_people(const PlbRun *run, const PlbContent *content, GError **error) {
  const PlbTable *predictions = g_hash_table_lookup(run->tables, "predictions");
  g_autoptr(GPtrArray) people =
      plb_table_distinct(predictions, plb_table_find(predictions, "participant"));
  for (guint i = 0; i < people->len; i++)
    if (plb_table_find_row(content->participants, 0, people->pdata[i]) < 0)
      return plb_fail_at(error, content->path, 0, _("there is no participant “%s”"),
                         (char *)people->pdata[i]);
  return TRUE;
}

/* NULL if the study has changed meanwhile, since a recording may then be someone else's. */
static PlbTable *find_sources(const PlbRun *run, const PlbContent *content) {
  const PlbTable *inputs = g_hash_table_lookup(run->tables, "inputs");
  if (!inputs || plb_run_is_stale(run, content))
    return NULL;
  /* These can quote someone who was left out. */
  static const char *const quoting[] = {"notes", "features"};
  g_autoptr(GString) words = g_string_new(NULL);
  g_string_printf(words, "%s\n%s\n%s\n%s", run->info->where, run->info->target, run->info->negative,
                  run->info->positive);
  for (guint i = 0; i < G_N_ELEMENTS(quoting); i++) {
    const PlbTable *table = g_hash_table_lookup(run->tables, quoting[i]);
    for (int c = 0; table && c < (int)plb_table_n_columns(table); c++)
      for (guint row = 0; row < plb_table_n_rows(table); row++)
        g_string_append_printf(words, "\n%s", plb_table_text(table, row, c));
  }
  g_autoptr(GPtrArray) people = plb_table_distinct(inputs, plb_table_find(inputs, "participant"));
  return plb_sources_new(content, people, words->str);
}

gboolean plb_run_save(PlbRun *run, PlbProject *project, GError **error) {
  if (!check_people(run, plb_project_content(project), error))
    return FALSE;
  g_autoptr(GArray) numbers = list_numbers(plb_project_content(project));
  guint number = 1 + (numbers->len ? g_array_index(numbers, guint, 0) : 0);
  g_autofree char *name = name_of(number);
  g_autoptr(PlbTable) sources = find_sources(run, plb_project_content(project));
  if (!plb_project_save_result(project, name, run->tables, sources, error))
    return FALSE;
  run->number = number;
  return TRUE;
}

gboolean plb_run_is_stale(const PlbRun *run, const PlbContent *content) {
  g_autofree char *fingerprint = plb_content_fingerprint(content);
  return !g_str_equal(fingerprint, run->info->fingerprint);
}

PlbTable *plb_runs_table(const GPtrArray *runs, const PlbContent *content) {
  static const char *const texts[] = {"date",   "target", "where", "sets",   "signal",
                                      "preset", "grid",   "model", "impute", "metric"};
  static const char *const numbers[] = {"mean", "low",        "high",    "baseline", "p",
                                        "seed", "iterations", "repeats", "stale"};
  PlbTable *table = plb_table_new(&(PlbColumn){"run"}, 1);
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    plb_table_add_column(table, (PlbColumn){texts[i], PLB_COLUMN_TEXT});
  for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
    plb_table_add_column(table, (PlbColumn){numbers[i]});
  g_autofree char *fingerprint = plb_content_fingerprint(content);
  for (guint i = 0; i < runs->len; i++) {
    const PlbRun *run = runs->pdata[i];
    const PlbRunInfo *info = run->info;
    const char *metric = plb_chance_metric(info->is_regression)->name;
    double p = NAN;
    PlbScore score = plb_run_score(run, 0, metric, &p);
    plb_table_append(
        table, PLB_NUMBER(run->number), PLB_TEXT(info->date), PLB_TEXT(info->target),
        PLB_TEXT(info->where), PLB_TEXT(info->sets), PLB_TEXT(info->signal), PLB_TEXT(info->preset),
        PLB_TEXT(info->grid), PLB_TEXT(plb_run_entry(run, 0)->model),
        PLB_TEXT(plb_run_entry(run, 0)->imputer), PLB_TEXT(metric), PLB_NUMBER(score.mean),
        PLB_NUMBER(score.low), PLB_NUMBER(score.high), PLB_NUMBER(score.baseline), PLB_NUMBER(p),
        PLB_NUMBER(info->seed), PLB_NUMBER(info->iterations), PLB_NUMBER(MAX(info->repeats, 1)),
        PLB_NUMBER(!g_str_equal(fingerprint, info->fingerprint)));
  }
  return table;
}
