#include "app/notify.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/settings.h"
#include "config.h"

#define NOTIFICATION "work-ended"

static gboolean has_focus(void) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *window = windows; window; window = window->next)
    if (gtk_window_is_active(window->data))
      return TRUE;
  return FALSE;
}

/* A click on a notification activates whoever has the application's name on the bus. Each window is
 * a process, so the one that notified last takes it. */
static void take_name(GApplication *application) {
  static guint ownership;
  GDBusConnection *bus = g_application_get_dbus_connection(application);
  g_clear_handle_id(&ownership, g_bus_unown_name);
  ownership = g_bus_own_name_on_connection(
      bus, PLB_APP_ID, G_BUS_NAME_OWNER_FLAGS_ALLOW_REPLACEMENT | G_BUS_NAME_OWNER_FLAGS_REPLACE,
      NULL, NULL, NULL, NULL);
}

static void withdraw(GApplication *application, GtkWindow *window) {
  g_application_withdraw_notification(application, NOTIFICATION);
  g_signal_handlers_disconnect_by_func(window, withdraw, application);
}

static void on_focused(GApplication *application, GParamSpec *property, GtkWindow *window) {
  withdraw(application, window);
  g_signal_handlers_disconnect_by_func(window, on_focused, application);
}

void plb_notify_ended(GtkApplication *application, const char *title, double duration_s,
                      const GError *error) {
  GtkWindow *window = gtk_application_get_active_window(application);
  GSettings *settings = plb_settings();
  if (!window || !g_application_get_dbus_connection(G_APPLICATION(application)) || !settings ||
      !g_settings_get_boolean(settings, "notify") ||
      duration_s < g_settings_get_double(settings, "long-work-s") || has_focus())
    return;
  g_autofree char *work =
      g_strndup(title, strlen(title) - (g_str_has_suffix(title, "…") ? strlen("…") : 0));
  /* Translators: %s is some work, such as "Importing". */
  g_autofree char *heading =
      g_strdup_printf(error ? _("%s: failed") : _("%s: done"), g_strchomp(work));
  g_autoptr(GNotification) notification = g_notification_new(heading);
  /* Notifications show on the lock screen, so an error, which may name a person, stays here. */
  g_notification_set_body(notification, gtk_window_get_title(window));
  take_name(G_APPLICATION(application));
  g_application_send_notification(G_APPLICATION(application), NOTIFICATION, notification);
  g_signal_connect_swapped(window, "notify::is-active", G_CALLBACK(on_focused), application);
  /* A notification outlasts its program, and the bus cannot start this one for a later click. */
  g_signal_connect_swapped(window, "unrealize", G_CALLBACK(withdraw), application);
}
