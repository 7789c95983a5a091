#include <glib/gi18n.h>

#include "app/accessibility.h"
#include "app/dialogs.h"
#include "app/preferences.h"
#include "app/roster-window.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/sandbox.h"
#include "base/text.h"

G_DEFINE_FINAL_TYPE(PlbWindow, plb_window, ADW_TYPE_APPLICATION_WINDOW)

void plb_window_toast(PlbWindow *self, const char *text, const char *button, const char *action,
                      GVariant *target) {
  plb_toast(self->toasts, text, button, action, target);
}

static void on_message(PlbWindow *self, const char *text) {
  plb_window_toast(self, text, NULL, NULL, NULL);
}

void plb_window_start(PlbWindow *self, const char *title, PlbWorkFunc func, PlbDoneFunc done,
                      gpointer data, GDestroyNotify free_data) {
  plb_work_start(&self->work, self, func, done, data, free_data);
  plb_progress_follow(self->progress, &self->work, title);
  plb_window_update_actions(self);
}

void plb_window_update_actions(PlbWindow *self) {
  PlbProject *project = self->session->project;
  gboolean is_idle = !self->work;
  const struct {
    const char *name;
    gboolean enabled;
  } actions[] = {
      {"new", is_idle},
      {"open", is_idle},
      {"open-path", is_idle},
      {"demo", is_idle},
      {"close-project", is_idle && project},
      {"import", is_idle && (!project || plb_project_check_writable(project, NULL))},
      {"import-folder", is_idle && (!project || plb_project_check_writable(project, NULL))},
      {"calibrate", is_idle && self->session->recording &&
                        plb_recording_kind(self->session->recording) == PLB_SENSOR_IMU},
      {"export-table", is_idle && project},
      {"export-workbook", is_idle && project},
      {"export-recording", is_idle && self->session->recording},
      {"export-project", is_idle && self->session->recording},
      {"export-report", is_idle && project},
      {"export-participant", is_idle && project},
      {"report", is_idle && project},
      {"undo", is_idle && project && plb_project_can_undo(project)},
      {"redo", is_idle && project && plb_project_can_redo(project)},
      {"save-elsewhere", is_idle && project},
      {"check", is_idle && project},
      {"history", is_idle && project},
      {"erase", is_idle && project && plb_project_check_writable(project, NULL)},
      {"search", project != NULL},
      {"participants", is_idle && project},
      {"export-labels", is_idle && self->session->recording},
      {"import-labels", is_idle && self->session->recording},
  };
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    g_simple_action_set_enabled(
        G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), actions[i].name)),
        actions[i].enabled);
}

static void list_recent(PlbWindow *self) {
  plb_list_box_clear(self->recent);
  g_auto(GStrv) paths = plb_settings_recent();
  for (guint i = 0; paths[i]; i++) {
    g_autofree char *name = plb_text_file_stem(paths[i]);
    g_autofree char *folder = g_path_get_dirname(paths[i]);
    g_autofree char *title = g_markup_escape_text(name, -1);
    g_autofree char *place = plb_sandbox_display_name(folder);
    g_autofree char *subtitle = g_markup_escape_text(g_str_equal(place, "…") ? "" : place, -1);
    gtk_list_box_append(self->recent,
                        g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                     "title-lines", 1, "subtitle-lines", 1, "activatable", TRUE,
                                     "action-target", g_variant_new_string(paths[i]), "action-name",
                                     "win.open-path", NULL));
  }
  gtk_widget_set_visible(GTK_WIDGET(self->recent), paths[0] != NULL);
}

static void show_banner(PlbWindow *self) {
  PlbSession *session = self->session;
  g_autoptr(GError) read_only = NULL;
  g_autofree char *text = NULL;
  if (session->save_error)
    text = g_strdup_printf(_("Your latest changes are not saved yet. %s"),
                           session->save_error->message);
  else if (session->project && !plb_project_check_writable(session->project, &read_only))
    text = g_strdup_printf(_("Read only. %s"), read_only->message);
  if (text)
    gtk_label_set_text(self->banner_text, text);
  gtk_widget_set_visible(self->retry_button, session->save_error != NULL);
  gtk_revealer_set_reveal_child(self->banner, text != NULL);
}

static gboolean has_hidden_focus(PlbWindow *self) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  return focus && !gtk_widget_get_mapped(focus);
}

static void on_page_changed(PlbWindow *self) {
  gboolean is_labelling =
      adw_view_stack_get_visible_child(self->pages) == GTK_WIDGET(self->label_page);
  /* The other pages are about everyone, and need the room. */
  gtk_widget_set_visible(self->side, is_labelling);
  if (is_labelling)
    gtk_widget_grab_focus(GTK_WIDGET(self->label_page));
  else
    plb_session_set_playing(self->session, FALSE);
  /* The stack gives the focus back to where it was, even if that is now a closed menu. */
  if (has_hidden_focus(self) && gtk_widget_get_mapped(GTK_WIDGET(self))) {
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
    gtk_widget_child_focus(GTK_WIDGET(self), GTK_DIR_TAB_FORWARD);
  }
}

/* A menu that opens a dialog can keep the focus after it has closed, and then no key arrives. */
static void on_activated(PlbWindow *self) {
  if (!gtk_window_is_active(GTK_WINDOW(self)) || !has_hidden_focus(self))
    return;
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  if (self->session && self->session->content)
    on_page_changed(self);
}

static void show_project(PlbWindow *self) {
  const PlbContent *content = self->session->content;
  g_autofree char *title = !content ? g_strdup("Plumbline")
                           : content->simulated
                               ? g_strdup_printf(_("%s (simulated) – Plumbline"), content->name)
                               : g_strdup_printf("%s – Plumbline", content->name);
  gtk_window_set_title(GTK_WINDOW(self), title);
  gtk_stack_set_visible_child_name(self->stack, content ? "study" : "welcome");
  if (!content) {
    list_recent(self);
    return;
  }
  gtk_label_set_text(self->study_name, content->name);
  gtk_widget_set_visible(self->simulated_badge, content->simulated);
  adw_view_stack_set_visible_child(self->pages, GTK_WIDGET(self->label_page));
  on_page_changed(self);
}

static void on_changed(PlbWindow *self, PlbChanges changes) {
  if (changes & PLB_CHANGED_PROJECT)
    show_project(self);
  if (changes & (PLB_CHANGED_CONTENT | PLB_CHANGED_RECORDING)) {
    show_banner(self);
    plb_window_update_actions(self);
  }
}

PLB_WINDOW_ACTION(undo) {
  plb_session_undo(PLB_WINDOW(self)->session);
}

PLB_WINDOW_ACTION(redo) {
  plb_session_redo(PLB_WINDOW(self)->session);
}

PLB_WINDOW_ACTION(retry_save) {
  plb_session_save(PLB_WINDOW(self)->session);
}

PLB_WINDOW_ACTION(show_page) {
  adw_view_stack_set_visible_child_name(PLB_WINDOW(self)->pages, g_variant_get_string(value, NULL));
}

PLB_WINDOW_ACTION(edit_participants) {
  plb_roster_window_show(self, PLB_WINDOW(self)->session, "participants");
}

PLB_WINDOW_ACTION(show_preferences) {
  plb_preferences_show(self, PLB_WINDOW(self)->session);
}

/* GTK would build this window with every main one, if it found it under its usual name. */
PLB_WINDOW_ACTION(show_shortcuts) {
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(PLB_RESOURCES "shortcuts.ui");
  GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
  /* Two columns of shortcuts fit a small screen only if their titles wrap. */
  plb_widget_wrap_labels(GTK_WIDGET(window), 20);
  gtk_window_set_transient_for(window, self);
  gtk_window_present(window);
}

PLB_WINDOW_ACTION(search) {
  adw_view_stack_set_visible_child_name(PLB_WINDOW(self)->pages, "label");
  gtk_widget_grab_focus(GTK_WIDGET(PLB_WINDOW(self)->sidebar));
}

PLB_WINDOW_ACTION(show_label) {
  PlbSession *session = PLB_WINDOW(self)->session;
  const PlbLabel *label =
      session->content ? plb_content_label(session->content, g_variant_get_string(value, NULL))
                       : NULL;
  if (!label)
    return;
  plb_session_open_label(session, label);
  adw_view_stack_set_visible_child_name(PLB_WINDOW(self)->pages, "label");
  gtk_widget_activate_action(GTK_WIDGET(PLB_WINDOW(self)->label_page), "label.zoom-to-selection",
                             NULL);
}

static gboolean on_drop(PlbWindow *self, const GValue *value) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (GSList *file = g_value_get_boxed(value); file; file = file->next)
    if (g_file_peek_path(file->data))
      g_strv_builder_add(builder, g_file_peek_path(file->data));
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  plb_window_open_paths(self, (const char *const *)paths);
  return paths[0] != NULL;
}

static gboolean plb_window_close_request(GtkWindow *window) {
  PlbWindow *self = PLB_WINDOW(window);
  plb_person_page_flush(self->person_page);
  plb_settings_save_window(window);
  if (plb_session_save(self->session))
    return GTK_WINDOW_CLASS(plb_window_parent_class)->close_request(window);
  plb_window_offer_elsewhere(self, TRUE);
  return TRUE;
}

static void plb_window_dispose(GObject *object) {
  PlbWindow *self = PLB_WINDOW(object);
  plb_work_abandon(&self->work);
  g_clear_pointer(&self->import_notes, g_ptr_array_unref);
  G_OBJECT_CLASS(plb_window_parent_class)->dispose(object);
  g_clear_object(&self->session);
}

static void plb_window_class_init(PlbWindowClass *class) {
  plb_accessibility_init();
  G_OBJECT_CLASS(class)->dispose = plb_window_dispose;
  GTK_WINDOW_CLASS(class)->close_request = plb_window_close_request;
  GType used[] = {PLB_TYPE_SIDEBAR,      PLB_TYPE_LABEL_PAGE,   PLB_TYPE_PERSON_PAGE,
                  PLB_TYPE_COMPARE_PAGE, PLB_TYPE_PREDICT_PAGE, PLB_TYPE_DAILY_PAGE,
                  PLB_TYPE_PROGRESS};
  for (guint i = 0; i < G_N_ELEMENTS(used); i++)
    g_type_ensure(used[i]);
  PLB_TEMPLATE(class, "window");
  PLB_BIND_CHILD(class, PlbWindow, toasts);
  PLB_BIND_CHILD(class, PlbWindow, stack);
  PLB_BIND_CHILD(class, PlbWindow, pages);
  PLB_BIND_CHILD(class, PlbWindow, study_name);
  PLB_BIND_CHILD(class, PlbWindow, simulated_badge);
  PLB_BIND_CHILD(class, PlbWindow, side);
  PLB_BIND_CHILD(class, PlbWindow, sidebar);
  PLB_BIND_CHILD(class, PlbWindow, label_page);
  PLB_BIND_CHILD(class, PlbWindow, person_page);
  PLB_BIND_CHILD(class, PlbWindow, compare_page);
  PLB_BIND_CHILD(class, PlbWindow, predict_page);
  PLB_BIND_CHILD(class, PlbWindow, daily_page);
  PLB_BIND_CHILD(class, PlbWindow, progress);
  PLB_BIND_CHILD(class, PlbWindow, banner);
  PLB_BIND_CHILD(class, PlbWindow, banner_text);
  PLB_BIND_CHILD(class, PlbWindow, retry_button);
  PLB_BIND_CHILD(class, PlbWindow, recent);
  PLB_BIND_CHILD(class, PlbWindow, table_menu);
  PLB_BIND_CHILD(class, PlbWindow, workbook_menu);
}

static void plb_window_init(PlbWindow *self) {
  static const GActionEntry entries[] = {{"undo", undo},
                                         {"redo", redo},
                                         {"retry-save", retry_save},
                                         {"show-page", show_page, "s"},
                                         {"search", search},
                                         {"shortcuts", show_shortcuts},
                                         {"preferences", show_preferences},
                                         {"participants", edit_participants},
                                         {"show-label", show_label, "s"}};
  self->session = plb_session_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
  plb_window_add_project_actions(self);
  plb_window_add_import_actions(self);
  plb_window_add_export_actions(self);
  plb_window_add_calibrate_action(self);
  plb_window_add_care_actions(self);
  plb_window_add_erase_action(self);
  plb_sidebar_set_session(self->sidebar, self->session);
  plb_label_page_set_session(self->label_page, self->session);
  plb_person_page_set_session(self->person_page, self->session);
  plb_compare_page_set_session(self->compare_page, self->session);
  plb_predict_page_set_session(self->predict_page, self->session);
  plb_daily_page_set_session(self->daily_page, self->session);
  g_signal_connect(self, "notify::is-active", G_CALLBACK(on_activated), NULL);
  plb_connect(self->session, "changed", on_changed, self);
  plb_connect(self->session, "message", on_message, self);
  plb_connect(self->pages, "notify::visible-child", on_page_changed, self);
  plb_connect(self->sidebar, "opened", gtk_widget_grab_focus, self->label_page);

  GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  plb_connect(drop, "drop", on_drop, self);
  gtk_widget_add_controller(GTK_WIDGET(self->toasts), GTK_EVENT_CONTROLLER(drop));
  plb_settings_restore_window(GTK_WINDOW(self));
  if (plb_settings())
    plb_connect(plb_settings(), "changed::recent-projects", list_recent, self);
  plb_session_set_project(self->session, NULL);
}

PlbWindow *plb_window_new(GtkApplication *application) {
  return g_object_new(PLB_TYPE_WINDOW, "application", application, NULL);
}
