#include "app/learning/analysis.h"

#include <glib/gi18n.h>

#include "app/table-export.h"
#include "app/widgets.h"
#include "base/text.h"
#include "study/learning/compare.h"

PlbStudySource *plb_session_dup_source(PlbSession *session) {
  PlbStudySource *source = g_object_get_data(G_OBJECT(session), "study-source");
  if (!source || plb_study_source_content(source) != session->content) {
    source = plb_study_source_new(session->content, NULL);
    g_object_set_data_full(G_OBJECT(session), "study-source", source,
                           (GDestroyNotify)plb_study_source_unref);
  }
  return plb_study_source_ref(source);
}

void plb_features_offer(PlbChoiceButton *button) {
  plb_choice_button_add(button, plb_signal_of(PLB_SENSOR_IMU)->name, _("Worn sway"));
  plb_choice_button_add(button, plb_signal_of(PLB_SENSOR_PLATE)->name, _("Plate sway"));
  for (const PlbFeatureSet *set = plb_feature_sets() + 1; set->name; set++)
    plb_choice_button_add(button, set->name, _(set->title));
  plb_choice_button_add(button, PLB_SET_CLINICAL, _("Clinical"));
}

void plb_features_choose(PlbChoiceButton *button, const PlbContent *content,
                         const PlbRunInfo *run) {
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  for (guint i = 0; i < content->recordings->len; i++)
    kind = MAX(kind, plb_recording_kind(content->recordings->pdata[i]));
  gboolean is_one = !run || plb_signal_find(run->signal, &kind);
  g_autofree char *signals = g_strjoin(",", plb_signal_of(is_one ? kind : PLB_SENSOR_PLATE)->name,
                                       plb_signal_of(is_one ? kind : PLB_SENSOR_IMU)->name, NULL);
  const char *sway = plb_feature_sets()->name;
  g_autoptr(GString) names = g_string_new(run && *run->sets          ? run->sets
                                          : content->recordings->len ? sway
                                                                     : PLB_SET_CLINICAL);
  g_string_replace(names, sway, signals, 1);
  plb_choice_button_set(button, names->str);
}

char *plb_features_dup_sets(PlbChoiceButton *button, PlbSignals *signals) {
  g_autofree char *chosen = plb_choice_button_dup(button);
  g_auto(GStrv) names = g_strsplit(chosen, ",", -1);
  g_autoptr(GPtrArray) sets = g_ptr_array_new();
  *signals = 0;
  for (char **name = names; *name; name++) {
    PlbSensorKind kind = PLB_SENSOR_PLATE;
    gboolean is_sway = plb_signal_find(*name, &kind);
    if (!is_sway || !*signals)
      g_ptr_array_add(sets, is_sway ? (char *)plb_feature_sets()->name : *name);
    *signals |= is_sway ? 1U << kind : 0;
  }
  *signals = *signals ? *signals : PLB_SIGNALS_ALL;
  return plb_text_join(sets, ",");
}

void plb_corrections_offer(GtkDropDown *drop_down, PlbCorrection selected) {
  g_autoptr(GPtrArray) titles = g_ptr_array_new();
  for (PlbCorrection correction = 0; correction < PLB_N_CORRECTIONS; correction++)
    g_ptr_array_add(titles, _(plb_correction_info(correction)->title));
  plb_drop_down_set_strings(drop_down, titles, selected);
}

char *plb_targets_offer(GMenu *menu, const PlbContent *content, const char *action) {
  g_autoptr(GPtrArray) suggestions = plb_target_suggest(content->participants);
  g_menu_remove_all(menu);
  for (guint i = 0; i < suggestions->len; i++)
    plb_menu_append(menu, suggestions->pdata[i], action, suggestions->pdata[i], NULL);
  return g_strdup(suggestions->len ? suggestions->pdata[0] : "");
}

GPtrArray *plb_score_columns(const PlbTable *table) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (int c = 1; c < (int)plb_table_n_columns(table); c++) {
    const char *name = plb_table_column(table, c)->name;
    g_autoptr(PlbTarget) score = plb_target_new_number(table, name, NULL, NULL);
    if (score && plb_target_find_values(table, c, (guint[2]){0}) > 2)
      g_ptr_array_add(names, g_strdup(name));
  }
  return names;
}

void plb_drop_down_offer(GtkDropDown *drop_down, GPtrArray *names, const GPtrArray *titles,
                         const char *wanted, guint fallback) {
  guint selected = fallback;
  if (wanted && !g_ptr_array_find_with_equal_func(names, wanted, g_str_equal, &selected))
    selected = fallback;
  g_autoptr(GPtrArray) shown = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < titles->len; i++)
    g_ptr_array_add(shown, plb_text_excerpt(titles->pdata[i], 30));
  g_object_set_data_full(G_OBJECT(drop_down), "names", g_ptr_array_ref(names),
                         (GDestroyNotify)g_ptr_array_unref);
  plb_drop_down_set_strings(drop_down, shown, selected);
  gtk_widget_set_sensitive(GTK_WIDGET(drop_down), names->len > 0);
}

const char *plb_drop_down_name(GtkDropDown *drop_down) {
  const GPtrArray *names = g_object_get_data(G_OBJECT(drop_down), "names");
  guint selected = gtk_drop_down_get_selected(drop_down);
  return names && selected < names->len ? names->pdata[selected] : NULL;
}

void plb_open_span(gpointer widget, PlbSession *session, const PlbRecording *recording,
                   PlbSpan span) {
  plb_session_open_recording(session, recording);
  plb_session_set_view(session, span);
  plb_session_set_cursor(session, span.start_s);
  gtk_widget_activate_action(widget, "win.show-page", "s", "label");
}

void plb_open_trial(gpointer widget, PlbSession *session, const char *participant,
                    const char *task) {
  g_autoptr(PlbTable) trials = plb_trials_measure(
      session->content, &(PlbTrialFilter){participant, .list_only = TRUE}, NULL, NULL, NULL);
  int row = task ? plb_table_find_row(trials, PLB_TRIAL_TASK, task) : -1;
  if (row >= 0)
    gtk_widget_activate_action(widget, "win.show-label", "s",
                               plb_table_text(trials, row, PLB_TRIAL_LABEL));
  else if (plb_session_open_participant(session, participant))
    gtk_widget_activate_action(widget, "win.show-page", "s", "label");
  else
    plb_session_say(session, _("%s has no recording"), participant);
}

void plb_export_table(gpointer widget, const PlbContent *content, const PlbTable *table,
                      const char *what) {
  g_autofree char *name = plb_export_name(content, content->name, what, "csv");
  plb_save_table(widget, content, table, name);
}

void plb_notes_button_update(GtkButton *button, const GPtrArray *notes) {
  g_autofree char *label = g_strdup_printf(ngettext("%u Note", "%u Notes", notes->len), notes->len);
  gtk_button_set_label(button, label);
  gtk_widget_set_visible(GTK_WIDGET(button), notes->len > 0);
}

void plb_stack_show_error(GtkStack *stack, AdwStatusPage *page, const GError *error) {
  g_autofree char *reason = g_markup_escape_text(error->message, -1);
  adw_status_page_set_description(page, reason);
  gtk_stack_set_visible_child_name(stack, "empty");
}
