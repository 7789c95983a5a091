#include <glib/gi18n.h>

#include "app/about.h"
#include "app/dialogs.h"
#include "app/manual/manual-window.h"
#include "app/preferences.h"
#include "app/window.h"
#include "base/init.h"
#include "config.h"
#include "project/protocol.h"

static gboolean wants_demo, wants_version;

static PlbWindow *present_window(GtkApplication *application) {
  PlbWindow *window = plb_window_new(application);
  gtk_window_present(GTK_WINDOW(window));
  if (plb_protocols_problems()->len > 0)
    plb_tell(GTK_WIDGET(window), _("Some Protocols Could Not Be Read"), NULL,
             plb_protocols_problems());
  return window;
}

static void on_activate(GtkApplication *application) {
  /* A click on a notification. */
  if (gtk_application_get_active_window(application)) {
    gtk_window_present(gtk_application_get_active_window(application));
    return;
  }
  PlbWindow *window = present_window(application);
  if (wants_demo)
    plb_window_open_demo(window);
}

static void on_open(GtkApplication *application, GFile **files, int n_files) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (int i = 0; i < n_files; i++)
    if (g_file_peek_path(files[i]))
      g_strv_builder_add(builder, g_file_peek_path(files[i]));
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  plb_window_open_paths(present_window(application), (const char *const *)paths);
}

static void show_about(GSimpleAction *action, GVariant *value, gpointer application) {
  plb_about_show(gtk_application_get_active_window(application));
}

static void show_help(GSimpleAction *action, GVariant *value, gpointer application) {
  plb_manual_show(gtk_application_get_active_window(application));
}

static void quit(GSimpleAction *action, GVariant *value, gpointer application) {
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
  for (GList *window = windows; window; window = window->next)
    gtk_window_close(window->data);
}

static void on_startup(GtkApplication *application) {
  static const GActionEntry entries[] = {
      {"about", show_about}, {"help", show_help}, {"quit", quit}};
  static const char *const keys[][3] = {
      {"app.quit", "<Control>q"},
      {"app.help", "F1"},
      {"win.shortcuts", "<Control>question"},
      {"win.preferences", "<Control>comma"},
      {"window.close", "<Control>w"},
      {"win.new", "<Control>n"},
      {"win.open", "<Control>o"},
      {"win.import", "<Control>i"},
      {"win.import-folder", "<Control><Shift>i"},
      {"win.report", "<Control>p"},
      {"win.export-table::features", "<Control>e"},
      {"win.participants", "<Control>t"},
      {"win.import-labels", "<Control>l"},
      {"win.search", "<Control>f"},
      {"win.show-page::label", "<Alt>1"},
      {"win.show-page::participant", "<Alt>2"},
      {"win.show-page::compare", "<Alt>3"},
      {"win.show-page::predict", "<Alt>4"},
      {"win.show-page::daily", "<Alt>5"},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(application), entries, G_N_ELEMENTS(entries),
                                  application);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    gtk_application_set_accels_for_action(application, keys[i][0], &keys[i][1]);
  gtk_window_set_default_icon_name(PLB_APP_ID);
  plb_preferences_apply();
}

static int on_options(GApplication *application) {
  if (wants_version)
    g_print("plumbline %s\n", PLB_VERSION);
  return wants_version ? 0 : -1;
}

int main(int argc, char **argv) {
  static const GOptionEntry options[] = {
      {"demo", 0, 0, G_OPTION_ARG_NONE, &wants_demo, N_("Open the simulated demo study")},
      {"version", 0, 0, G_OPTION_ARG_NONE, &wants_version, N_("Print the version")},
      {NULL}};
  plb_init();
  g_set_application_name("Plumbline");
  /* Each window is a process, so that a crash in one study cannot touch another. */
  g_autoptr(AdwApplication) application =
      adw_application_new(PLB_APP_ID, G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE);
  g_application_add_main_option_entries(G_APPLICATION(application), options);
  g_application_set_option_context_parameter_string(G_APPLICATION(application),
                                                    _("[PROJECT | FILE…]"));
  g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
  g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
  g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
  int status = g_application_run(G_APPLICATION(application), argc, argv);
  g_settings_sync();
  return status;
}
