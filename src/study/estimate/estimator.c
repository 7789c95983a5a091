#include "study/estimate/estimator.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "measures/mctsib.h"
#include "project/position-words.h"
#include "project/sources.h"

#define RESULT "estimator"
#define GROUP "learnt from"
#define TEXT(name)                                                                                 \
  { (name), PLB_COLUMN_TEXT }
#define SPEED(name)                                                                                \
  { (name), PLB_COLUMN_NUMBER, "mm/s" }
enum { PIECE_CHARACTERS = 2000, MOST_RANKS = 1000 };

static void kept_clear(gpointer data) {
  plb_fitted_free(((PlbKeptModel *)data)->fitted);
  g_strfreev(((PlbKeptModel *)data)->tasks);
}

PlbEstimator *plb_estimator_new(void) {
  static const PlbColumn ranking[] = {TEXT("position"),
                                      TEXT("model"),
                                      {"participants"},
                                      {"trials"},
                                      SPEED("mae"),
                                      SPEED("mae_low"),
                                      SPEED("mae_high"),
                                      SPEED("mae_baseline"),
                                      {"r"},
                                      {"r_low"},
                                      {"r_high"},
                                      {"r_within_task"},
                                      {"factor"},
                                      {"coverage"},
                                      {"kept"}};
  static const PlbColumn predictions[] = {TEXT("participant"), SPEED("measured"), SPEED("estimate"),
                                          TEXT("visit"),       TEXT("task"),      {"repeat"},
                                          TEXT("position"),    TEXT("model"),     TEXT("label")};
  static const PlbColumn correlations[] = {
      TEXT("position"), TEXT("feature"), {"trials"}, {"r_with_plate"}};
  PlbEstimator *self = g_new(PlbEstimator, 1);
  *self = (PlbEstimator){plb_table_new(ranking, G_N_ELEMENTS(ranking)),
                         plb_table_new(predictions, G_N_ELEMENTS(predictions)),
                         plb_table_new(correlations, G_N_ELEMENTS(correlations)),
                         g_array_new(FALSE, TRUE, sizeof(PlbKeptModel))};
  g_array_set_clear_func(self->kept, kept_clear);
  return self;
}

void plb_estimator_free(PlbEstimator *self) {
  plb_table_unref(self->ranking);
  plb_table_unref(self->predictions);
  plb_table_unref(self->correlations);
  g_array_unref(self->kept);
  g_free(self->study);
  g_free(self->fingerprint);
  g_free(self);
}

/* A model is the text of a key file. A column's cells are all as wide as its widest, so the text is
 * cut into even pieces. */
static void add_model(PlbTable *pieces, const PlbKeptModel *kept) {
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_key_file_set_string_list(file, GROUP, "tasks", (const char *const *)kept->tasks,
                             g_strv_length(kept->tasks));
  g_key_file_set_double(file, GROUP, "least_sd_ms2", kept->least_sd_ms2);
  g_key_file_set_double(file, GROUP, "most_sd_ms2", kept->most_sd_ms2);
  plb_fitted_save(kept->fitted, file);
  g_autofree char *text = g_key_file_to_data(file, NULL, NULL);
  for (const char *start = text, *end = text; *start; start = end) {
    for (int i = 0; i < PIECE_CHARACTERS && *end; i++)
      end = g_utf8_next_char(end);
    g_autofree char *piece = g_strndup(start, end - start);
    plb_table_append(pieces, PLB_NUMBER(kept->rank), PLB_TEXT(piece));
  }
}

gboolean plb_estimator_save(const PlbEstimator *self, PlbProject *project, GError **error) {
  PlbTable *about =
      plb_table_new((PlbColumn[]){TEXT("study"), TEXT("fingerprint"), {"simulated"}}, 3);
  plb_table_append(about, PLB_TEXT(self->study), PLB_TEXT(self->fingerprint),
                   PLB_NUMBER(self->simulated));
  PlbTable *pieces = plb_table_new((PlbColumn[]){{"rank"}, TEXT("text")}, 2);
  for (guint i = 0; i < self->kept->len; i++)
    add_model(pieces, &g_array_index(self->kept, PlbKeptModel, i));
  g_autoptr(GHashTable) tables = plb_result_new();
  g_hash_table_insert(tables, g_strdup("about"), about);
  g_hash_table_insert(tables, g_strdup("models"), pieces);
  g_hash_table_insert(tables, g_strdup("ranking"), plb_table_ref(self->ranking));
  g_hash_table_insert(tables, g_strdup("predictions"), plb_table_ref(self->predictions));
  g_hash_table_insert(tables, g_strdup("correlations"), plb_table_ref(self->correlations));
  const PlbContent *content = plb_project_content(project);
  g_autofree char *fingerprint = plb_content_fingerprint(content);
  g_autoptr(GPtrArray) people = plb_table_distinct(self->predictions, PLB_HELD_PARTICIPANT);
  /* If the study has changed meanwhile, a recording may be someone else's by now. */
  g_autoptr(PlbTable) sources = g_strcmp0(fingerprint, self->fingerprint) == 0
                                    ? plb_sources_new(content, people, NULL)
                                    : NULL;
  return plb_project_save_result(project, RESULT, tables, sources, error);
}

/* Appends the rows of `from`, which must have each column of `to`. */
static gboolean fill(PlbTable *to, const PlbTable *from) {
  for (guint row = 0; from && row < plb_table_n_rows(from); row++)
    plb_table_add_row(to, NULL, 0);
  for (guint c = 0; c < plb_table_n_columns(to); c++) {
    int column = from ? plb_table_find(from, plb_table_column(to, c)->name) : -1;
    if (column < 0 || plb_table_column(from, column)->type != plb_table_column(to, c)->type)
      return FALSE;
    for (guint row = 0; row < plb_table_n_rows(from); row++)
      plb_table_set(to, row, c, plb_table_get(from, row, column));
  }
  return TRUE;
}

static gboolean read_model(PlbEstimator *self, const PlbTable *pieces, guint rank) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint row = 0; row < plb_table_n_rows(pieces); row++)
    if (plb_table_number(pieces, row, plb_table_find(pieces, "rank")) == rank)
      g_string_append(text, plb_table_text(pieces, row, plb_table_find(pieces, "text")));
  g_autoptr(GKeyFile) file = g_key_file_new();
  g_autoptr(GError) fault = NULL;
  if (!g_key_file_load_from_data(file, text->str, text->len, G_KEY_FILE_NONE, NULL))
    return FALSE;
  PlbKeptModel kept = {rank, plb_fitted_load(file, &fault),
                       g_key_file_get_string_list(file, GROUP, "tasks", NULL, NULL),
                       g_key_file_get_double(file, GROUP, "least_sd_ms2", NULL),
                       g_key_file_get_double(file, GROUP, "most_sd_ms2", NULL)};
  g_array_append_val(self->kept, kept);
  double factor = plb_table_number(self->ranking, rank, PLB_RANK_FACTOR);
  return kept.fitted && kept.tasks && kept.fitted->n_features == PLB_N_MCTSIB_FEATURES &&
         factor >= 1 && isfinite(factor);
}

static gboolean read_tables(PlbEstimator *self, GHashTable *tables) {
  const PlbTable *about = g_hash_table_lookup(tables, "about");
  const PlbTable *pieces = g_hash_table_lookup(tables, "models");
  if (!about || !pieces || plb_table_n_rows(about) != 1 ||
      !fill(self->ranking, g_hash_table_lookup(tables, "ranking")) ||
      !fill(self->predictions, g_hash_table_lookup(tables, "predictions")) ||
      !fill(self->correlations, g_hash_table_lookup(tables, "correlations")) ||
      plb_table_n_rows(self->ranking) > MOST_RANKS)
    return FALSE;
  self->study = g_strdup(plb_table_text(about, 0, plb_table_find(about, "study")));
  self->fingerprint = g_strdup(plb_table_text(about, 0, plb_table_find(about, "fingerprint")));
  self->simulated = plb_table_number(about, 0, plb_table_find(about, "simulated")) != 0;
  for (guint rank = 0; rank < plb_table_n_rows(self->ranking); rank++)
    if (plb_table_number(self->ranking, rank, PLB_RANK_KEPT) == 1 &&
        !read_model(self, pieces, rank))
      return FALSE;
  return self->kept->len > 0;
}

PlbEstimator *plb_estimator_load(const PlbContent *content, GError **error) {
  g_autoptr(GHashTable) tables = plb_store_load_result(content, RESULT, error);
  if (!tables)
    return NULL;
  g_autoptr(PlbEstimator) self = plb_estimator_new();
  if (read_tables(self, tables))
    return g_steal_pointer(&self);
  g_autofree char *path = plb_store_result_path(content->path, RESULT);
  plb_fail_at(error, path, 0, _("the saved models are damaged; train them again"));
  return NULL;
}

PlbEstimator *plb_estimator_borrow(const char *path, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(path, PLB_OPEN_READ, error);
  if (!project)
    return NULL;
  g_autoptr(GError) fault = NULL;
  PlbEstimator *self = plb_estimator_load(plb_project_content(project), &fault);
  if (!self) {
    if (fault)
      g_propagate_error(error, g_steal_pointer(&fault));
    else
      plb_fail_at(error, path, 0, _("this project has no model that stands in for a plate"));
    return NULL;
  }
  g_autoptr(PlbTable) predictions = self->predictions;
  self->predictions = plb_table_new_like(predictions);
  *self->fingerprint = 0;
  return self;
}

gboolean plb_estimator_is_stale(const PlbEstimator *self, const PlbContent *content) {
  g_autofree char *now = plb_content_fingerprint(content);
  return *self->fingerprint && !g_str_equal(self->fingerprint, now);
}

char *plb_estimator_title(const PlbEstimator *self, guint rank) {
  const char *position = plb_table_text(self->ranking, rank, PLB_RANK_POSITION);
  const char *name = plb_table_text(self->ranking, rank, PLB_RANK_MODEL);
  const PlbModel *model = plb_model_find(name, TRUE);
  return g_strjoin(" · ", *position ? plb_position_word(position) : _("Worn sensor"),
                   model ? _(model->title) : name, NULL);
}

char *plb_estimator_describe(const PlbEstimator *self, guint rank) {
  g_autofree char *title = plb_estimator_title(self, rank);
  g_autofree char *mae = plb_number_show(plb_table_number(self->ranking, rank, PLB_RANK_MAE));
  g_autofree char *baseline =
      plb_number_show(plb_table_number(self->ranking, rank, PLB_RANK_MAE_BASELINE));
  g_autofree char *r = plb_number_show_fixed(plb_table_number(self->ranking, rank, PLB_RANK_R), 2);
  GString *text = g_string_new(NULL);
  g_string_printf(
      text,
      _("The model (%s) was fitted to %.0f people. On people it had not seen it was off "
        "by %s mm/s on average (r = %s), and always guessing the mean by %s mm/s."),
      title, plb_table_number(self->ranking, rank, PLB_RANK_PEOPLE), mae, r, baseline);
  if (!(plb_table_number(self->ranking, rank, PLB_RANK_MAE_HIGH) <
        plb_table_number(self->ranking, rank, PLB_RANK_MAE_BASELINE)))
    g_string_append_printf(text, " %s", _("That is not clearly better than guessing."));
  if (self->simulated)
    g_string_append_printf(text, " %s", _("It was fitted to simulated data."));
  return g_string_free(text, FALSE);
}

/* `model` is a column of `table`, or -1. */
static PlbTable *rows_of(const PlbEstimator *self, guint rank, const PlbTable *table, int position,
                         int model) {
  PlbTable *rows = plb_table_new_like(table);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (g_str_equal(plb_table_text(table, row, position),
                    plb_table_text(self->ranking, rank, PLB_RANK_POSITION)) &&
        (model < 0 || g_str_equal(plb_table_text(table, row, model),
                                  plb_table_text(self->ranking, rank, PLB_RANK_MODEL))))
      plb_table_copy_row(rows, table, row);
  return rows;
}

PlbTable *plb_estimator_predictions(const PlbEstimator *self, guint rank) {
  return rows_of(self, rank, self->predictions, PLB_HELD_POSITION, PLB_HELD_MODEL);
}

PlbTable *plb_estimator_correlations(const PlbEstimator *self, guint rank) {
  return rows_of(self, rank, self->correlations, PLB_LINK_POSITION, -1);
}
