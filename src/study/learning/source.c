#include "study/learning/source.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "study/learning/target.h"

struct PlbStudySource {
  PlbContent *content;
  char *rater;
  GMutex mutex;
  GHashTable *rows, *warnings; /* by set and position */
};

PlbStudySource *plb_study_source_new(const PlbContent *content, const char *rater) {
  PlbStudySource *source = g_atomic_rc_box_new0(PlbStudySource);
  source->content = plb_content_ref(content);
  source->rater = g_strdup(rater);
  g_mutex_init(&source->mutex);
  source->rows =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)plb_table_unref);
  source->warnings =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
  return source;
}

PlbStudySource *plb_study_source_ref(PlbStudySource *source) {
  return g_atomic_rc_box_acquire(source);
}

static void source_clear(gpointer data) {
  PlbStudySource *source = data;
  plb_content_unref(source->content);
  g_free(source->rater);
  g_mutex_clear(&source->mutex);
  g_hash_table_unref(source->rows);
  g_hash_table_unref(source->warnings);
}

void plb_study_source_unref(PlbStudySource *source) {
  g_atomic_rc_box_release_full(source, source_clear);
}

const PlbContent *plb_study_source_content(const PlbStudySource *source) {
  return source->content;
}

PlbTable *plb_study_source_rows(PlbStudySource *source, const PlbFeatureSet *set,
                                const char *position, PlbJob *job, GPtrArray *warnings,
                                GError **error) {
  g_autofree char *key = g_strjoin(" ", set->name, plb_text_or_empty(position), NULL);
  G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&source->mutex);
  PlbTable *rows = g_hash_table_lookup(source->rows, key);
  if (!rows) {
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
    rows = set->measure(source->content,
                        &(PlbTrialFilter){.position = position, .rater = source->rater}, job, notes,
                        error);
    if (!rows)
      return NULL;
    if (set == plb_feature_sets())
      plb_trials_list_problems(rows, notes);
    g_hash_table_insert(source->rows, g_strdup(key), rows);
    g_hash_table_insert(source->warnings, g_strdup(key), g_steal_pointer(&notes));
  }
  if (warnings)
    plb_text_append_all(warnings, g_hash_table_lookup(source->warnings, key));
  return plb_table_ref(rows);
}

PlbMaterial *plb_material_from_table(const PlbTable *table) {
  PlbMaterial *material = g_new(PlbMaterial, 1);
  *material = (PlbMaterial){plb_table_ref(table), g_ptr_array_new_with_free_func(g_free),
                            g_strdup(""),         g_strdup(""),
                            g_strdup(""),         g_strdup(""),
                            g_strdup("")};
  return material;
}

void plb_material_free(PlbMaterial *material) {
  plb_table_unref(material->table);
  g_ptr_array_unref(material->ignore);
  char *texts[] = {material->sets, material->signal, material->position, material->raters,
                   material->fingerprint};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_free(material);
}

static void replace(char **text, char *with) {
  g_free(*text);
  *text = with;
}

/* A column of the rows is a measure if a feature of the summary is named after it. */
static GArray *find_measures(const PlbTable *rows, const PlbTable *summary) {
  GArray *measures = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint c = 1; c < plb_table_n_columns(rows); c++) {
    g_autofree char *ending = g_strconcat("_", plb_table_column(rows, c)->name, NULL);
    guint f = 1;
    while (summary && f < plb_table_n_columns(summary) &&
           !g_str_has_suffix(plb_table_column(summary, f)->name, ending))
      f++;
    if ((!summary || f < plb_table_n_columns(summary)) &&
        plb_table_column(rows, c)->type == PLB_COLUMN_NUMBER)
      g_array_append_val(measures, c);
  }
  return measures;
}

/* Adds a block of columns for the measures of one signal and task; returns the first. */
static guint add_block(PlbTable *table, const PlbTable *rows, const PlbTable *summary,
                       const GArray *measures, const char *prefix) {
  guint first = plb_table_n_columns(table);
  for (guint m = 0; m < measures->len; m++) {
    PlbColumn column = *plb_table_column(rows, g_array_index(measures, guint, m));
    g_autofree char *name = g_strconcat(prefix, column.name, NULL);
    int averaged = summary ? plb_table_find(summary, name) : -1;
    plb_features_add_column(
        table, (PlbColumn){name, PLB_COLUMN_NUMBER,
                           averaged < 0 ? column.unit : plb_table_column(summary, averaged)->unit});
  }
  return first;
}

/* `summary` is NULL if every column of numbers is a measure. */
static void append_rows(PlbTable *table, const PlbTable *people, const PlbTable *rows,
                        const PlbTable *summary, const PlbSelection *selection) {
  g_autoptr(GArray) measures = find_measures(rows, summary);
  g_autoptr(GHashTable) blocks = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  int signal_column = plb_table_find(rows, "signal");
  int task_column = selection->rows == PLB_ROWS_BY_REPEAT ? plb_table_find(rows, "task") : -1;
  for (guint row = 0; row < plb_table_n_rows(rows); row++) {
    const char *signal = plb_table_text(rows, row, signal_column);
    const char *task = plb_table_text(rows, row, task_column);
    int person = plb_table_find_row(people, 0, plb_table_text(rows, row, 0));
    PlbSensorKind kind = PLB_SENSOR_IMU;
    if (person < 0 || (plb_signal_find(signal, &kind) && !(selection->signals & 1U << kind)))
      continue;
    g_autofree char *prefix = g_strconcat(signal, *signal ? "_" : "", task, *task ? "_" : "", NULL);
    const guint *known = g_hash_table_lookup(blocks, prefix);
    guint first = known ? *known : add_block(table, rows, summary, measures, prefix);
    if (!known)
      g_hash_table_insert(blocks, g_strdup(prefix), g_memdup2(&first, sizeof first));
    guint added = plb_table_add_row(table, NULL, 0);
    for (guint c = 0; c < plb_table_n_columns(people); c++)
      plb_table_set(table, added, c, plb_table_get(people, person, (int)c));
    for (guint m = 0; m < measures->len; m++)
      plb_table_set(table, added, first + m,
                    plb_table_get(rows, row, (int)g_array_index(measures, guint, m)));
  }
}

static void note_origin(PlbMaterial *material, const PlbFeatureSet *set, const PlbTable *rows,
                        PlbSignals signals) {
  int column = plb_table_find(rows, "position");
  int signal = plb_table_find(rows, "signal");
  const char *plate = plb_signal_of(PLB_SENSOR_PLATE)->name;
  for (guint row = 0; row < plb_table_n_rows(rows) && !*material->position; row++)
    if (signals & 1U << PLB_SENSOR_IMU && !g_str_equal(plb_table_text(rows, row, signal), plate))
      replace(&material->position, g_strdup(plb_table_text(rows, row, column)));
  if (set != plb_feature_sets())
    return;
  g_autoptr(GPtrArray) present = plb_table_distinct(rows, PLB_TRIAL_SIGNAL);
  if (present->len == 1)
    replace(&material->signal, g_strdup(present->pdata[0]));
  replace(&material->raters, plb_trials_describe_raters(rows));
}

/* FALSE unless the rows have both visits. */
static gboolean add_visits(PlbTable *table, const PlbContent *content, const PlbFeatureSet *set,
                           const PlbTable *rows, const PlbSelection *selection) {
  int column = plb_table_find(rows, "visit");
  for (int side = 0; side < 2; side++)
    if (!selection->visits[side] || plb_table_match_row(rows, column, selection->visits[side]) < 0)
      return FALSE;
  for (int side = 0; side < 2; side++) {
    const char *visit =
        plb_table_text(rows, plb_table_match_row(rows, column, selection->visits[side]), column);
    g_autoptr(PlbTable) own = plb_table_new_like(rows);
    for (guint row = 0; row < plb_table_n_rows(rows); row++)
      if (plb_text_same(plb_table_text(rows, row, column), visit))
        plb_table_copy_row(own, rows, row);
    g_autoptr(PlbTable) summary = set->summarise(content, own, selection->signals);
    for (guint c = 1; c < plb_table_n_columns(summary); c++) {
      const PlbColumn *of = plb_table_column(summary, c);
      g_autofree char *name = g_strjoin("_", selection->visits[side], of->name, NULL);
      guint added = plb_table_add_column(table, (PlbColumn){name, of->type, of->unit});
      for (guint row = 0; row < plb_table_n_rows(table); row++)
        plb_table_set(table, row, added, plb_table_get(summary, row, (int)c));
    }
  }
  return TRUE;
}

static void add_features(PlbMaterial *material, const PlbTable *features) {
  for (guint c = 1; c < plb_table_n_columns(features); c++) {
    guint at = 0;
    if (!plb_features_join(material->table, features, c) &&
        g_ptr_array_find_with_equal_func(material->ignore, plb_table_column(features, c)->name,
                                         g_str_equal, &at))
      g_ptr_array_remove_index(material->ignore, at);
  }
}

static gboolean add_set(PlbMaterial *material, PlbStudySource *source, const char *name,
                        const PlbSelection *selection, PlbJob *job, GPtrArray *warnings,
                        GError **error) {
  const PlbFeatureSet *set = plb_feature_set_find(name, error);
  plb_job_stage(job, 0.05);
  g_autoptr(PlbTable) rows =
      set ? plb_study_source_rows(source, set, selection->position, job, warnings, error) : NULL;
  plb_job_stage(job, 1);
  if (!rows)
    return FALSE;
  g_autoptr(PlbTable) summary = set->summarise(source->content, rows, selection->signals);
  if (plb_table_n_columns(summary) == 1 || plb_table_n_rows(rows) == 0)
    return plb_fail(error, PLB_ERROR_DATA, "%s",
                    plb_table_n_rows(rows)
                        ? _("Nothing is labelled on a sensor of the chosen kind.")
                        : _(set->empty));
  note_origin(material, set, rows, selection->signals);
  g_autoptr(PlbTable) items =
      selection->rows == PLB_ROWS_EACH && set->itemise ? set->itemise(rows) : NULL;
  if (items && plb_table_n_rows(items) == 0)
    return plb_fail(error, PLB_ERROR_DATA,
                    _("The set “%s” has no single rows that a model can learn from."), set->name);
  if (selection->rows != PLB_ROWS_BY_PERSON)
    append_rows(material->table, source->content->participants, items ? items : rows,
                items ? NULL : summary, selection);
  else if (!add_visits(material->table, source->content, set, rows, selection))
    add_features(material, summary);
  return TRUE;
}

PlbMaterial *plb_material_from_study(PlbStudySource *source, const PlbSelection *selection,
                                     PlbJob *job, GPtrArray *warnings, GError **error) {
  const PlbTable *people = source->content->participants;
  const char *sets =
      selection->sets && *selection->sets ? selection->sets : plb_feature_sets()->name;
  g_auto(GStrv) names = g_strsplit(sets, ",", -1);
  gboolean is_clinical = g_str_equal(sets, PLB_SET_CLINICAL);
  g_autoptr(PlbTable) table = selection->rows == PLB_ROWS_BY_PERSON || is_clinical
                                  ? plb_table_copy_without(people, -1)
                                  : plb_table_new_like(people);
  g_autoptr(PlbMaterial) material = plb_material_from_table(table);
  material->rows = selection->rows;
  replace(&material->sets, g_strdup(sets));
  replace(&material->fingerprint, plb_content_fingerprint(source->content));
  replace(&material->signal, g_strdup("both"));
  for (guint c = 1; c < plb_table_n_columns(people); c++)
    g_ptr_array_add(material->ignore, g_strdup(plb_table_column(people, c)->name));
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  for (char **name = names; *name; name++)
    if (g_hash_table_add(seen, g_strstrip(*name)) && !g_str_equal(*name, PLB_SET_CLINICAL) &&
        !add_set(material, source, *name, selection, job, warnings, error))
      return NULL;
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++)
    if (selection->signals == 1U << kind)
      replace(&material->signal, g_strdup(plb_signal_of(kind)->name));
  if (g_hash_table_contains(seen, PLB_SET_CLINICAL))
    g_ptr_array_set_size(material->ignore, 0);
  return g_steal_pointer(&material);
}

PlbTable *plb_table_where(const PlbTable *table, const PlbTable *facts, const char *where,
                          GError **error) {
  if (!where || !*where)
    return plb_table_ref(table);
  g_autoptr(PlbTarget) subgroup = plb_target_new(facts, where, NULL, error);
  if (!subgroup)
    return NULL;
  if (subgroup->counts[1] == 0) {
    plb_fail(error, PLB_ERROR_DATA, _("Nobody has %s."), subgroup->names[1]);
    return NULL;
  }
  PlbTable *kept = plb_table_new_like(table);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (subgroup->classes[row] == 1)
      plb_table_copy_row(kept, table, row);
  return kept;
}

void plb_material_ignore(PlbMaterial *material, const char *names) {
  g_auto(GStrv) list = g_strsplit(plb_text_or_empty(names), ",", -1);
  for (char **name = list; *name; name++)
    if (*g_strstrip(*name))
      g_ptr_array_add(material->ignore, g_strdup(*name));
}

gboolean plb_material_keep(PlbMaterial *material, const char *where, GError **error) {
  PlbTable *kept = plb_table_where(material->table, material->table, where, error);
  if (kept) {
    plb_table_unref(material->table);
    material->table = kept;
  }
  return kept != NULL;
}

/* "cop_firm-eo_mv" or "cop_mv"; a task may hold underscores, but a signal or measure does not. */
static const PlbMeasureInfo *parse(const char *name, PlbSensorKind *kind, char **task) {
  const char *first = strchr(name, '_');
  const char *last = strrchr(name, '_');
  g_autofree char *signal = first ? g_strndup(name, first - name) : NULL;
  const PlbMeasureInfo *measure =
      last && signal && plb_signal_find(signal, kind) ? plb_sway_find(last + 1) : NULL;
  if (measure && task)
    *task = g_strndup(first + 1, last > first ? last - first - 1 : 0);
  return measure;
}

const PlbMeasureInfo *plb_feature_measure(const char *name, char **task) {
  return parse(name, &(PlbSensorKind){0}, task);
}

char *plb_feature_title(const char *name, const PlbProtocol *protocol) {
  gboolean is_flag = g_str_has_prefix(name, "has_");
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  g_autofree char *task = NULL;
  const PlbMeasureInfo *measure = parse(name + (is_flag ? strlen("has_") : 0), &kind, &task);
  if (!measure || !protocol)
    return g_strdup(name);
  return g_strjoin(" · ", is_flag ? _("Completed") : _(measure->title),
                   kind == PLB_SENSOR_PLATE ? _("plate") : _("worn"),
                   *task ? plb_kind_name(protocol, task) : NULL, NULL);
}
