#include "app/learning/predict-form.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/learning/analysis.h"
#include "app/widgets.h"
#include "base/text.h"

struct _PlbPredictForm {
  AdwBin parent;
  GtkEditable *target, *where, *ignore, *grid;
  GMenu *suggestions;
  GtkLabel *groups, *about;
  PlbChoiceButton *features, *models, *imputers;
  GtkDropDown *preset, *outer, *metric;
  GtkSpinButton *folds, *held, *inner, *iterations, *repeats, *seed, *permutations;
  GtkCheckButton *each_row;
  GtkWidget *folds_row, *held_row, *train_button, *whole_button;
  PlbContent *content;
  char *first_target;
  gboolean is_regression, has_target, is_busy, is_being_set;
};

G_DEFINE_FINAL_TYPE(PlbPredictForm, plb_predict_form, ADW_TYPE_BIN)

static guint submitted_signal;

static const PlbPreset *preset_of(PlbPredictForm *self) {
  return plb_preset_find(plb_drop_down_name(self->preset), self->is_regression);
}

static void check(PlbPredictForm *self) {
  gboolean is_whole = self->has_target && !self->is_busy;
  PlbChoiceButton *buttons[] = {self->features, self->models, self->imputers};
  for (guint i = 0; i < G_N_ELEMENTS(buttons); i++) {
    g_autofree char *chosen = plb_choice_button_dup(buttons[i]);
    is_whole &= *chosen != 0;
  }
  gtk_widget_set_sensitive(self->train_button, is_whole);
  gtk_widget_set_sensitive(self->whole_button,
                           !plb_choice_button_has(self->models, preset_of(self)->models) ||
                               !plb_choice_button_has(self->imputers, preset_of(self)->imputers));
  gtk_widget_set_visible(self->folds_row,
                         gtk_drop_down_get_selected(self->outer) == PLB_OUTER_K_FOLD);
  gtk_widget_set_visible(self->held_row,
                         gtk_drop_down_get_selected(self->outer) == PLB_OUTER_HOLD_OUT);
}

static void show_validation(PlbPredictForm *self, PlbValidation validation) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  for (const PlbMetric *metric = plb_metrics_of(self->is_regression); metric->name; metric++) {
    g_ptr_array_add(names, (char *)metric->name);
    g_ptr_array_add(titles, _(metric->title));
  }
  plb_drop_down_offer(self->metric, names, titles, validation.metric, 0);
  gtk_drop_down_set_selected(self->outer, validation.outer);
  gtk_spin_button_set_value(self->folds,
                            validation.outer == PLB_OUTER_K_FOLD ? validation.n_folds : 5);
  gtk_spin_button_set_value(
      self->held, validation.outer == PLB_OUTER_HOLD_OUT ? 100 * validation.held_share : 30);
  gtk_spin_button_set_value(self->inner, validation.n_inner);
  gtk_spin_button_set_value(self->iterations, validation.iterations);
}

static void show_preset(PlbPredictForm *self) {
  const PlbPreset *preset = preset_of(self);
  gtk_label_set_text(self->about, _(preset->explanation));
  plb_choice_button_set(self->models, preset->models);
  plb_choice_button_set(self->imputers, preset->imputers);
  show_validation(self, preset->validation);
  gtk_check_button_set_active(self->each_row, preset->rows_of != NULL);
  if (preset->rows_of)
    plb_choice_button_set(self->features, preset->rows_of);
}

/* Whoever picks a protocol gets the paper's whole table. */
static void on_preset(PlbPredictForm *self) {
  if (!self->is_being_set) {
    show_preset(self);
    check(self);
  }
}

static void on_whole(PlbPredictForm *self) {
  plb_choice_button_set(self->models, preset_of(self)->models);
  plb_choice_button_set(self->imputers, preset_of(self)->imputers);
  check(self);
}

/* At first only the quickest part of the protocol is ticked. */
static void offer_kind(PlbPredictForm *self, gboolean is_regression, const char *wanted) {
  self->is_regression = is_regression;
  plb_choice_button_clear(self->models);
  for (const PlbModel *const *model = plb_models(is_regression); *model; model++)
    plb_choice_button_add(self->models, (*model)->name, _((*model)->title));
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  for (const PlbPreset *preset = plb_presets(); preset->name; preset++) {
    if (preset->is_regression == is_regression) {
      g_ptr_array_add(names, (char *)preset->name);
      g_ptr_array_add(titles, _(preset->title));
    }
  }
  self->is_being_set = TRUE;
  plb_drop_down_offer(self->preset, names, titles, wanted, 0);
  self->is_being_set = FALSE;
  show_preset(self);
  plb_choice_button_set(self->models, is_regression ? "mlr,svr" : "rf");
  plb_choice_button_set(self->imputers, plb_imputers()->name);
}

static void on_target(PlbPredictForm *self) {
  if (!self->content)
    return;
  const PlbTable *people = self->content->participants;
  g_autofree char *text = plb_entry_dup_text(self->target);
  g_autoptr(GPtrArray) scores = plb_score_columns(people);
  gboolean is_score =
      g_ptr_array_find_with_equal_func(scores, text, (GEqualFunc)plb_text_same, NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTarget) target =
      *text ? (is_score ? plb_target_new_number : plb_target_new)(people, text, NULL, &error)
            : NULL;
  g_autofree char *groups =
      !target ? g_strdup(error ? error->message
                               : _("A score, a column with two values, or a comparison"))
      : is_score
          ? g_strdup_printf(
                _("The score itself, which %u have. Add a limit such as >22 to predict a group."),
                target->counts[0])
          : g_strdup_printf(_("%u with %s\n%u with %s"), target->counts[1], target->names[1],
                            target->counts[0], target->names[0]);
  gtk_label_set_text(self->groups, groups);
  plb_widget_set_class(self->groups, "error", error != NULL);
  self->has_target = target != NULL;
  if (target && is_score != self->is_regression)
    offer_kind(self, is_score, NULL);
  check(self);
}

static void use_target(GtkWidget *widget, const char *action, GVariant *expression) {
  gtk_editable_set_text(PLB_PREDICT_FORM(widget)->target, g_variant_get_string(expression, NULL));
}

void plb_predict_form_set_content(PlbPredictForm *self, const PlbContent *content) {
  g_clear_pointer(&self->content, plb_content_unref);
  self->content = plb_content_ref(content);
  g_free(self->first_target);
  self->first_target = plb_targets_offer(self->suggestions, content, "form.use-target");
  g_autoptr(GPtrArray) scores = plb_score_columns(content->participants);
  g_autoptr(GMenu) section = g_menu_new();
  for (guint i = 0; i < scores->len; i++)
    plb_menu_append(section, scores->pdata[i], "form.use-target", scores->pdata[i], NULL);
  g_menu_append_section(self->suggestions, _("The Score Itself"), G_MENU_MODEL(section));
  if (!*gtk_editable_get_text(self->target))
    plb_predict_form_reset(self, NULL);
  on_target(self);
}

static void choose_entries(PlbPredictForm *self, const PlbRun *run) {
  g_autoptr(GString) models = g_string_new(NULL);
  g_autoptr(GString) imputers = g_string_new(NULL);
  for (guint entry = 0; entry < run->entries->len; entry++) {
    g_string_append_printf(models, "%s,", plb_run_entry(run, entry)->model);
    g_string_append_printf(imputers, "%s,", plb_run_entry(run, entry)->imputer);
  }
  plb_choice_button_set(self->models, models->str);
  plb_choice_button_set(self->imputers, imputers->str);
  show_validation(self, plb_run_info_validation(run->info));
}

void plb_predict_form_reset(PlbPredictForm *self, const PlbRun *run) {
  const PlbRunInfo *info = run ? run->info
                               : &(PlbRunInfo){self->first_target, .grid = "", .where = "",
                                               .ignore = "", .seed = PLB_DEFAULT_SEED};
  gtk_editable_set_text(self->target, info->target);
  offer_kind(self, info->is_regression != 0, info->preset);
  plb_features_choose(self->features, self->content, run ? info : NULL);
  if (run)
    choose_entries(self, run);
  gtk_editable_set_text(self->where, info->where);
  gtk_editable_set_text(self->ignore, info->ignore);
  gtk_editable_set_text(self->grid, info->grid);
  gtk_spin_button_set_value(self->repeats, info->repeats);
  gtk_spin_button_set_value(self->seed, fmax(info->seed, 0));
  gtk_spin_button_set_value(self->permutations, info->permutations);
  gtk_check_button_set_active(self->each_row, info->by_row != 0);
  on_target(self);
}

void plb_predict_form_set_busy(PlbPredictForm *self, gboolean is_busy) {
  self->is_busy = is_busy;
  check(self);
}

/* Takes the text. */
static const char *keep(GStringChunk *texts, char *text) {
  g_autofree char *owned = text;
  return g_string_chunk_insert(texts, owned);
}

static guint number_in(GtkSpinButton *button) {
  gtk_spin_button_update(button);
  return (guint)gtk_spin_button_get_value(button);
}

PlbRequest plb_predict_form_request(PlbPredictForm *self) {
  GStringChunk *texts = g_string_chunk_new(256);
  guint permutations = number_in(self->permutations);
  PlbRequest request = {
      {.rows = gtk_check_button_get_active(self->each_row) ? PLB_ROWS_EACH : PLB_ROWS_BY_PERSON},
      {keep(texts, plb_entry_dup_text(self->target)),
       keep(texts, plb_entry_dup_text(self->where)),
       preset_of(self),
       keep(texts, plb_choice_button_dup(self->models)),
       keep(texts, plb_choice_button_dup(self->imputers)),
       keep(texts, plb_entry_dup_text(self->grid)),
       {gtk_drop_down_get_selected(self->outer), number_in(self->folds),
        number_in(self->held) / 100.0, number_in(self->inner), number_in(self->iterations),
        plb_drop_down_name(self->metric)},
       number_in(self->seed),
       number_in(self->repeats),
       permutations ? MAX(permutations, PLB_LEAST_PERMUTATIONS) : 0,
       TRUE,
       keep(texts, plb_entry_dup_text(self->ignore))},
      texts};
  request.selection.sets =
      keep(texts, plb_features_dup_sets(self->features, &request.selection.signals));
  return request;
}

void plb_request_clear(PlbRequest *request) {
  g_clear_pointer(&request->texts, g_string_chunk_free);
}

static void on_submit(PlbPredictForm *self) {
  if (gtk_widget_get_sensitive(self->train_button))
    g_signal_emit(self, submitted_signal, 0);
}

static void plb_predict_form_dispose(GObject *object) {
  g_clear_pointer(&PLB_PREDICT_FORM(object)->content, plb_content_unref);
  g_clear_pointer(&PLB_PREDICT_FORM(object)->first_target, g_free);
  G_OBJECT_CLASS(plb_predict_form_parent_class)->dispose(object);
}

static void plb_predict_form_class_init(PlbPredictFormClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_predict_form_dispose;
  g_type_ensure(PLB_TYPE_CHOICE_BUTTON);
  submitted_signal = g_signal_new("submitted", PLB_TYPE_PREDICT_FORM, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "form.use-target", "s", use_target);
  PLB_TEMPLATE(class, "predict-form");
  PLB_BIND_CHILD(class, PlbPredictForm, target);
  PLB_BIND_CHILD(class, PlbPredictForm, where);
  PLB_BIND_CHILD(class, PlbPredictForm, ignore);
  PLB_BIND_CHILD(class, PlbPredictForm, grid);
  PLB_BIND_CHILD(class, PlbPredictForm, suggestions);
  PLB_BIND_CHILD(class, PlbPredictForm, groups);
  PLB_BIND_CHILD(class, PlbPredictForm, about);
  PLB_BIND_CHILD(class, PlbPredictForm, features);
  PLB_BIND_CHILD(class, PlbPredictForm, models);
  PLB_BIND_CHILD(class, PlbPredictForm, imputers);
  PLB_BIND_CHILD(class, PlbPredictForm, preset);
  PLB_BIND_CHILD(class, PlbPredictForm, outer);
  PLB_BIND_CHILD(class, PlbPredictForm, metric);
  PLB_BIND_CHILD(class, PlbPredictForm, folds);
  PLB_BIND_CHILD(class, PlbPredictForm, held);
  PLB_BIND_CHILD(class, PlbPredictForm, inner);
  PLB_BIND_CHILD(class, PlbPredictForm, iterations);
  PLB_BIND_CHILD(class, PlbPredictForm, repeats);
  PLB_BIND_CHILD(class, PlbPredictForm, seed);
  PLB_BIND_CHILD(class, PlbPredictForm, permutations);
  PLB_BIND_CHILD(class, PlbPredictForm, each_row);
  PLB_BIND_CHILD(class, PlbPredictForm, folds_row);
  PLB_BIND_CHILD(class, PlbPredictForm, held_row);
  PLB_BIND_CHILD(class, PlbPredictForm, train_button);
  PLB_BIND_CHILD(class, PlbPredictForm, whole_button);
  PLB_BIND_CALLBACK(class, on_whole);
  PLB_BIND_CALLBACK(class, check);
  PLB_BIND_CALLBACK(class, on_preset);
  PLB_BIND_CALLBACK(class, on_target);
  PLB_BIND_CALLBACK(class, on_submit);
}

static void plb_predict_form_init(PlbPredictForm *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_features_offer(self->features);
  for (const PlbImputer *imputer = plb_imputers(); imputer->name; imputer++)
    plb_choice_button_add(self->imputers, imputer->name,
                          imputer->kind == PLB_IMPUTE_NONE ? _("Nothing (boosting only)")
                                                           : _(imputer->title));
}
