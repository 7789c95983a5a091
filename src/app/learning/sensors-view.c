#include "app/learning/sensors-view.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/figure-view.h"
#include "app/learning/analysis.h"
#include "app/learning/refresh.h"
#include "app/widgets.h"
#include "base/text.h"
#include "project/position-words.h"

typedef struct {
  PlbStudySource *source;
  char *position, *against, *where;
  gboolean by_rank;
  PlbCorrection correction;
  PlbComparison *comparison;
  char *raters;
  GPtrArray *notes;
} Analysis;

struct _PlbSensorsView {
  AdwBin parent;
  GtkDropDown *position, *against, *method, *correction;
  GtkEditable *where;
  GtkStack *stack;
  AdwStatusPage *empty;
  PlbFigureView *r_view, *p_view, *scatter_view, *beside_view;
  GtkButton *notes_button;
  GtkCheckButton *all_tasks;
  GtkLabel *explanation, *raters, *p_note;
  PlbSession *session;
  PlbRefresh refresh;
  Analysis *shown;
  int cell;
  PlbTable *other; /* another study's correlations, or NULL */
  char *other_name;
};

G_DEFINE_FINAL_TYPE(PlbSensorsView, plb_sensors_view, ADW_TYPE_BIN)

static void analysis_clear(gpointer data) {
  Analysis *analysis = data;
  plb_study_source_unref(analysis->source);
  g_free(analysis->position);
  g_free(analysis->against);
  g_free(analysis->where);
  g_free(analysis->raters);
  g_clear_pointer(&analysis->comparison, plb_comparison_free);
  g_ptr_array_unref(analysis->notes);
}

static void analysis_unref(gpointer analysis) {
  g_rc_box_release_full(analysis, analysis_clear);
}

static gboolean analyse(gpointer data, PlbJob *job, GError **error) {
  Analysis *self = data;
  PlbCorrelateOptions options = {self->position, self->against, self->where, self->by_rank,
                                 self->correction};
  self->comparison = plb_correlate_study(self->source, &options, job, self->notes, error);
  if (!self->comparison)
    return FALSE;
  g_autoptr(PlbTable) trials =
      plb_study_source_rows(self->source, plb_feature_sets(), self->position, NULL, NULL, NULL);
  self->raters = plb_trials_describe_raters(trials);
  return TRUE;
}

static const char *cell_text(PlbSensorsView *self, PlbCorrelationColumn column) {
  return plb_table_text(self->shown->comparison->correlations, self->cell, column);
}

static void show_beside(PlbSensorsView *self) {
  gtk_widget_set_visible(GTK_WIDGET(self->beside_view), self->other != NULL);
  if (!self->other)
    return;
  const PlbContent *content = plb_study_source_content(self->shown->source);
  const char *task = cell_text(self, PLB_CORRELATION_TASK);
  g_autoptr(GError) error = NULL;
  PlbTable *both = plb_comparison_beside(self->shown->comparison, task, self->other, &error);
  if (both)
    plb_figure_view_set(self->beside_view,
                        plb_figure_beside(both, plb_kind_name(plb_content_protocol(content), task),
                                          self->other_name),
                        content->simulated);
  else
    plb_figure_view_set_message(self->beside_view, error->message);
}

static void show_scatter(PlbSensorsView *self) {
  const PlbContent *content = plb_study_source_content(self->shown->source);
  const PlbComparison *comparison = self->shown->comparison;
  plb_figure_view_set(
      self->scatter_view,
      gtk_check_button_get_active(self->all_tasks)
          ? plb_figure_pooled(comparison, self->cell)
          : plb_figure_scatter(comparison, self->cell, plb_content_protocol(content)),
      content->simulated);
}

static void on_cell_picked(PlbSensorsView *self, int cell) {
  self->cell = cell;
  plb_figure_view_select(self->r_view, cell);
  plb_figure_view_select(self->p_view, cell);
  show_scatter(self);
  gtk_label_set_text(self->explanation,
                     _(plb_sway_find(cell_text(self, PLB_CORRELATION_FEATURE))->explanation));
  show_beside(self);
}

static void on_point_picked(PlbSensorsView *self, int point) {
  const PlbTable *points = plb_figure_view_get(self->scatter_view)->table;
  int task = plb_table_find(points, "task");
  plb_open_trial(self, self->session, plb_table_text(points, point, 0),
                 task < 0 ? cell_text(self, PLB_CORRELATION_TASK)
                          : plb_table_text(points, point, task));
}

static void on_analysed(gpointer owner, gpointer data, const GError *error) {
  PlbSensorsView *self = owner;
  if (error) {
    plb_stack_show_error(self->stack, self->empty, error);
    return;
  }
  g_clear_pointer(&self->shown, analysis_unref);
  self->shown = g_rc_box_acquire(data);
  const PlbComparison *comparison = self->shown->comparison;
  const PlbContent *content = plb_study_source_content(self->shown->source);
  for (int is_p = 0; is_p < 2; is_p++)
    plb_figure_view_set(is_p ? self->p_view : self->r_view,
                        plb_figure_heatmap(comparison,
                                           is_p ? PLB_CORRELATION_P_ADJUSTED : PLB_CORRELATION_R,
                                           plb_content_protocol(content)),
                        content->simulated);
  guint count = plb_table_n_rows(comparison->correlations);
  on_cell_picked(self, self->cell >= 0 && self->cell < (int)count
                           ? self->cell
                           : MAX(plb_comparison_strongest(comparison), 0));
  g_autofree char *corrected =
      g_strdup_printf(_("The p value of each correlation, corrected for all %u (%s)."), count,
                      _(plb_correction_info(comparison->correction)->title));
  gtk_label_set_text(self->p_note, comparison->correction != PLB_CORRECTION_NONE
                                       ? corrected
                                       : _("The p value of each correlation. Among so many, a few "
                                           "fall below 0.05 by luck alone."));
  gtk_label_set_text(self->raters, self->shown->raters);
  plb_notes_button_update(self->notes_button, self->shown->notes);
  gtk_stack_set_visible_child_name(self->stack, "results");
}

/* "" stands for the usual choice: the commonest worn sensor, or the plate. */
static void offer_sensors(GtkDropDown *drop_down, const PlbContent *content, const char *usual) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(names, g_strdup(""));
  g_ptr_array_add(titles, g_strdup(usual));
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (plb_recording_kind(recording) != PLB_SENSOR_IMU ||
        g_ptr_array_find_with_equal_func(names, recording->position, g_str_equal, NULL))
      continue;
    g_ptr_array_add(names, g_strdup(recording->position));
    g_ptr_array_add(titles, g_strdup_printf(_("Worn: %s"), plb_position_word(recording->position)));
  }
  plb_drop_down_offer(drop_down, names, titles, plb_drop_down_name(drop_down), 0);
}

static char *dup_position(GtkDropDown *drop_down) {
  return *plb_drop_down_name(drop_down) ? g_strdup(plb_drop_down_name(drop_down)) : NULL;
}

static void start(gpointer view) {
  PlbSensorsView *self = view;
  if (!self->session->content)
    return;
  offer_sensors(self->position, self->session->content, _("Worn sensor"));
  offer_sensors(self->against, self->session->content, _("Force plate"));
  Analysis *analysis = g_rc_box_new(Analysis);
  *analysis = (Analysis){plb_session_dup_source(self->session),
                         dup_position(self->position),
                         dup_position(self->against),
                         plb_entry_dup_text(self->where),
                         gtk_drop_down_get_selected(self->method) == 1,
                         gtk_drop_down_get_selected(self->correction),
                         .notes = g_ptr_array_new_with_free_func(g_free)};
  plb_work_start(&self->refresh.work, self, analyse, on_analysed, analysis, analysis_unref);
}

static void on_chosen(PlbSensorsView *self) {
  plb_refresh_soon(&self->refresh, 0);
}

static void on_typed(PlbSensorsView *self) {
  plb_refresh_soon(&self->refresh, PLB_TYPING_PAUSE_MS);
}

static void on_notes(PlbSensorsView *self) {
  plb_tell(GTK_WIDGET(self), _("What Was Left Out"), NULL, self->shown->notes);
}

static void on_export(PlbSensorsView *self) {
  plb_export_table(self, self->session->content, self->shown->comparison->correlations,
                   "correlations");
}

static void read_other(gpointer owner, const char *const *paths, const char *tag) {
  PlbSensorsView *self = owner;
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  PlbTable *other = plb_other_study_read(paths[0], NULL, notes, &error);
  if (!other) {
    plb_tell(owner, _("The Table Was Not Read"), error->message, NULL);
    return;
  }
  g_clear_pointer(&self->other, plb_table_unref);
  g_free(self->other_name);
  self->other = other;
  self->other_name = plb_text_file_stem(paths[0]);
  show_beside(self);
  if (notes->len > 0)
    plb_tell(owner, _("What Was Left Out"), NULL, notes);
}

static void on_beside(PlbSensorsView *self) {
  plb_choose(GTK_WIDGET(self),
             (PlbChooser){_("Import Another Study’s Correlations"), GTK_FILE_CHOOSER_ACTION_OPEN},
             read_other);
}

static void on_changed(PlbSensorsView *self, PlbChanges changes) {
  if (changes & PLB_CHANGED_PROJECT) {
    self->cell = -1;
    g_clear_pointer(&self->other, plb_table_unref);
    gtk_editable_set_text(self->where, "");
  }
  if (changes & PLB_CHANGED_CONTENT) {
    gtk_stack_set_visible_child_name(self->stack, "working");
    on_chosen(self);
  }
}

void plb_sensors_view_set_session(PlbSensorsView *self, PlbSession *session) {
  g_set_object(&self->session, session);
  plb_refresh_init(&self->refresh, self, start);
  plb_connect(session, "changed", on_changed, self);
}

static void plb_sensors_view_dispose(GObject *object) {
  PlbSensorsView *self = PLB_SENSORS_VIEW(object);
  plb_refresh_clear(&self->refresh);
  g_clear_pointer(&self->shown, analysis_unref);
  g_clear_pointer(&self->other, plb_table_unref);
  g_clear_pointer(&self->other_name, g_free);
  g_clear_object(&self->session);
  G_OBJECT_CLASS(plb_sensors_view_parent_class)->dispose(object);
}

static void plb_sensors_view_class_init(PlbSensorsViewClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_sensors_view_dispose;
  g_type_ensure(PLB_TYPE_FIGURE_VIEW);
  PLB_TEMPLATE(class, "sensors-view");
  PLB_BIND_CHILD(class, PlbSensorsView, position);
  PLB_BIND_CHILD(class, PlbSensorsView, against);
  PLB_BIND_CHILD(class, PlbSensorsView, method);
  PLB_BIND_CHILD(class, PlbSensorsView, correction);
  PLB_BIND_CHILD(class, PlbSensorsView, where);
  PLB_BIND_CHILD(class, PlbSensorsView, stack);
  PLB_BIND_CHILD(class, PlbSensorsView, empty);
  PLB_BIND_CHILD(class, PlbSensorsView, r_view);
  PLB_BIND_CHILD(class, PlbSensorsView, p_view);
  PLB_BIND_CHILD(class, PlbSensorsView, scatter_view);
  PLB_BIND_CHILD(class, PlbSensorsView, beside_view);
  PLB_BIND_CHILD(class, PlbSensorsView, notes_button);
  PLB_BIND_CHILD(class, PlbSensorsView, explanation);
  PLB_BIND_CHILD(class, PlbSensorsView, raters);
  PLB_BIND_CHILD(class, PlbSensorsView, p_note);
  PLB_BIND_CHILD(class, PlbSensorsView, all_tasks);
  PLB_BIND_CALLBACK(class, show_scatter);
  PLB_BIND_CALLBACK(class, on_cell_picked);
  PLB_BIND_CALLBACK(class, on_point_picked);
  PLB_BIND_CALLBACK(class, on_chosen);
  PLB_BIND_CALLBACK(class, on_typed);
  PLB_BIND_CALLBACK(class, on_notes);
  PLB_BIND_CALLBACK(class, on_export);
  PLB_BIND_CALLBACK(class, on_beside);
}

static void plb_sensors_view_init(PlbSensorsView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_corrections_offer(self->correction, PLB_CORRECTION_NONE);
}
