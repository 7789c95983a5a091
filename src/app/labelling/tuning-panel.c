#include "app/labelling/tuning-panel.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/progress.h"
#include "app/widgets.h"
#include "base/number.h"
#include "base/text.h"

struct _PlbTuningPanel {
  AdwBin parent;
  GtkLabel *in_use, *outcome;
  GtkWidget *keep_button;
  GtkBox *cards;
  PlbProgress *progress;
  PlbSession *session;
  PlbTuneOptions options;
  PlbWork *work;
  PlbTuning *tuning;
  PlbDetectorPreset *own; /* the project's, for the chosen position or else the first; or NULL */
};

G_DEFINE_FINAL_TYPE(PlbTuningPanel, plb_tuning_panel, ADW_TYPE_BIN)

static guint preset_changed;

typedef struct {
  PlbContent *content;
  PlbTuneOptions options;
  GPtrArray *warnings;
  PlbTuning *tuning;
} Request;

static void request_free(gpointer data) {
  Request *request = data;
  plb_content_unref(request->content);
  g_free((char *)request->options.reference.rater);
  g_ptr_array_unref(request->warnings);
  g_clear_pointer(&request->tuning, plb_tuning_free);
  g_free(request);
}

static gboolean is_chosen(const PlbTuningPanel *self, PlbPosition position) {
  return !self->options.position || plb_position_parse(self->options.position) == position;
}

static void show_presets(PlbTuningPanel *self) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  g_clear_pointer(&self->own, plb_detector_preset_unref);
  for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PlbDetectorPreset) preset =
        is_chosen(self, position) ? plb_project_preset(self->session->content, position, &error)
                                  : NULL;
    /* A damaged one is listed too, so that it can be removed. */
    if (preset || error)
      g_ptr_array_add(titles, (char *)plb_position_title(position));
    self->own = self->own ? self->own : g_steal_pointer(&preset);
  }
  g_autofree char *list = plb_text_join(titles, ", ");
  g_autofree char *text = g_strdup_printf(_("This project has a preset of its own for: %s"), list);
  gtk_label_set_text(self->in_use,
                     titles->len ? text : _("This project uses the standard presets."));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "tuning.reset", titles->len > 0);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "tuning.export", self->own != NULL);
}

static gboolean save(PlbTuningPanel *self, PlbPosition position, const PlbDetectorPreset *preset,
                     const PlbTable *sources) {
  g_autoptr(GError) error = NULL;
  if (!plb_project_save_preset(self->session->project, position, preset, sources, &error))
    plb_tell(GTK_WIDGET(self), _("The Preset Was Not Saved"), error->message, NULL);
  g_signal_emit(self, preset_changed, 0);
  return error == NULL;
}

static gboolean tune(gpointer data, PlbJob *job, GError **error) {
  Request *request = data;
  request->tuning =
      plb_tuning_new(request->content, request->options, job, request->warnings, error);
  return request->tuning != NULL;
}

static void add_card(PlbTuningPanel *self, const char *name, PlbTally tally) {
  g_autofree char *f1 = plb_number_show_fixed(plb_tally_f1(tally), 3);
  gtk_box_append(
      self->cards,
      plb_score_card_new(
          name, f1, _("Of both kinds of transfer, on people who were left out of the tuning.")));
}

static void on_tuned(gpointer owner, gpointer data, const GError *error) {
  PlbTuningPanel *self = owner;
  Request *request = data;
  gtk_widget_action_set_enabled(owner, "tuning.tune", TRUE);
  if (error) {
    plb_label_widget_show(self->outcome, plb_was_cancelled(error) ? NULL : error->message);
    return;
  }
  const PlbTuning *tuning = self->tuning = g_steal_pointer(&request->tuning);
  add_card(self, _("F1 before"), tuning->before);
  add_card(self, _("F1 after"), tuning->after);
  gtk_widget_set_visible(GTK_WIDGET(self->cards), TRUE);
  g_ptr_array_insert(request->warnings, 0, plb_tuning_describe(tuning));
  gboolean is_worth = plb_tuning_is_worth_keeping(tuning);
  if (is_worth && save(self, tuning->preset->position, tuning->preset, tuning->sources))
    g_ptr_array_add(request->warnings, g_strdup(_("The project now uses this preset.")));
  else if (!is_worth && tuning->preset->is_tuned)
    g_ptr_array_add(request->warnings,
                    g_strdup(_("The preset is not kept, since tuning did harm.")));
  g_autofree char *text = plb_text_join(request->warnings, " ");
  plb_label_widget_show(self->outcome, text);
  gtk_widget_set_visible(self->keep_button, !is_worth && tuning->preset->is_tuned);
}

static void forget_result(PlbTuningPanel *self) {
  g_clear_pointer(&self->tuning, plb_tuning_free);
  plb_box_clear(self->cards);
  plb_label_widget_show(self->outcome, NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->cards), FALSE);
  gtk_widget_set_visible(self->keep_button, FALSE);
}

static void start(GtkWidget *widget, const char *action, GVariant *value) {
  PlbTuningPanel *self = PLB_TUNING_PANEL(widget);
  forget_result(self);
  Request *request = g_new(Request, 1);
  *request = (Request){plb_content_ref(self->session->content), self->options,
                       g_ptr_array_new_with_free_func(g_free)};
  request->options.reference.rater = g_strdup(plb_session_only_rater(self->session));
  request->options.seed = 1;
  gtk_widget_action_set_enabled(widget, action, FALSE);
  plb_work_start(&self->work, self, tune, on_tuned, request, request_free);
  plb_progress_follow(self->progress, &self->work, _("Tuning…"));
}

static void keep(GtkWidget *widget, const char *action, GVariant *value) {
  PlbTuningPanel *self = PLB_TUNING_PANEL(widget);
  if (self->tuning &&
      save(self, self->tuning->preset->position, self->tuning->preset, self->tuning->sources))
    forget_result(self);
}

static void reset(GtkWidget *widget, const char *action, GVariant *value) {
  PlbTuningPanel *self = PLB_TUNING_PANEL(widget);
  forget_result(self);
  gboolean ok = TRUE;
  for (PlbPosition position = PLB_POSITION_EAR; ok && position < PLB_N_POSITIONS; position++)
    ok = !is_chosen(self, position) || save(self, position, NULL, NULL);
}

static void on_chosen(gpointer owner, const char *const *paths, const char *action) {
  PlbTuningPanel *self = owner;
  g_autoptr(GError) error = NULL;
  gboolean imports = g_str_equal(action, "tuning.import");
  g_autoptr(PlbDetectorPreset) preset = imports ? plb_detector_preset_load(paths[0], &error) : NULL;
  if (preset && save(self, preset->position, preset, NULL))
    forget_result(self);
  else if (!imports && self->own)
    plb_detector_preset_export(self->own, paths[0], &error);
  if (error)
    plb_tell(owner, imports ? _("Nothing Was Imported") : _("Nothing Was Exported"), error->message,
             NULL);
}

static void import(GtkWidget *widget, const char *action, GVariant *value) {
  plb_choose(widget,
             (PlbChooser){_("Import a Preset"), GTK_FILE_CHOOSER_ACTION_OPEN,
                          .filter_name = _("Detector presets"), .extensions = "ini",
                          .tag = "tuning.import"},
             on_chosen);
}

static void export(GtkWidget *widget, const char *action, GVariant *value) {
  g_autofree char *name =
      g_strconcat(plb_position_name(PLB_TUNING_PANEL(widget)->own->position), "-tuned.ini", NULL);
  plb_choose(widget,
             (PlbChooser){_("Export the Preset"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name,
                          .tag = "tuning.export"},
             on_chosen);
}

void plb_tuning_panel_set(PlbTuningPanel *self, PlbSession *session, PlbTuneOptions options) {
  g_set_object(&self->session, session);
  self->options = options;
  show_presets(self);
}

static void plb_tuning_panel_dispose(GObject *object) {
  PlbTuningPanel *self = PLB_TUNING_PANEL(object);
  plb_work_abandon(&self->work);
  g_clear_pointer(&self->tuning, plb_tuning_free);
  g_clear_pointer(&self->own, plb_detector_preset_unref);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(plb_tuning_panel_parent_class)->dispose(object);
}

static void plb_tuning_panel_class_init(PlbTuningPanelClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = plb_tuning_panel_dispose;
  preset_changed = g_signal_new("preset-changed", PLB_TYPE_TUNING_PANEL, G_SIGNAL_RUN_LAST, 0, NULL,
                                NULL, NULL, G_TYPE_NONE, 0);
  g_type_ensure(PLB_TYPE_PROGRESS);
  gtk_widget_class_install_action(widget_class, "tuning.tune", NULL, start);
  gtk_widget_class_install_action(widget_class, "tuning.keep", NULL, keep);
  gtk_widget_class_install_action(widget_class, "tuning.reset", NULL, reset);
  gtk_widget_class_install_action(widget_class, "tuning.import", NULL, import);
  gtk_widget_class_install_action(widget_class, "tuning.export", NULL, export);
  PLB_TEMPLATE(class, "tuning-panel");
  PLB_BIND_CHILD(class, PlbTuningPanel, in_use);
  PLB_BIND_CHILD(class, PlbTuningPanel, outcome);
  PLB_BIND_CHILD(class, PlbTuningPanel, keep_button);
  PLB_BIND_CHILD(class, PlbTuningPanel, cards);
  PLB_BIND_CHILD(class, PlbTuningPanel, progress);
}

static void plb_tuning_panel_init(PlbTuningPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
