#include "app/accessibility.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "support/app-support.h"

static double load(gsize index) {
  return 700;
}

static GtkWidget *show_page(PlbWindow *window, const char *name) {
  adw_view_stack_set_visible_child_name(window->pages, name);
  return gtk_window_get_focus(GTK_WINDOW(window));
}

/* With the focus there GTK would leak a page, and so the session and the project's lock. */
static void test_the_focus_stays_in_no_hidden_control(void) {
  g_autoptr(PlbProject) project = support_project();
  support_add_plate(project, 2000, load);
  PlbWindow *window = plb_window_new(NULL);
  PlbSession *session = window->session;
  g_object_add_weak_pointer(G_OBJECT(session), (gpointer *)&session);
  gtk_window_present(GTK_WINDOW(window));
  plb_session_set_project(session, project);
  support_settle(session);
  GtkWidget *control = show_page(window, "predict");
  g_assert_true(gtk_widget_is_ancestor(control, GTK_WIDGET(window->predict_page)));
  show_page(window, "label");
  gtk_widget_hide(control);
  g_assert_true(gtk_widget_get_mapped(show_page(window, "predict")));
  show_page(window, "label");
  g_autoptr(GMenu) menu = g_menu_new();
  g_menu_append(menu, "Search", "win.search");
  while (gtk_widget_get_width(GTK_WIDGET(window->label_page)) == 0)
    g_main_context_iteration(NULL, TRUE);
  plb_menu_popup(GTK_WIDGET(window->label_page), G_MENU_MODEL(menu), 50, 50);
  g_assert_nonnull(
      gtk_widget_get_ancestor(gtk_window_get_focus(GTK_WINDOW(window)), GTK_TYPE_POPOVER));
  g_assert_true(gtk_widget_get_mapped(show_page(window, "compare")));
  gtk_window_destroy(GTK_WINDOW(window));
  for (int i = 0; i < 3000 && session; i++)
    if (!g_main_context_iteration(NULL, FALSE))
      g_usleep(10 * G_TIME_SPAN_MILLISECOND);
  g_assert_null(session);
}

static void test_an_open_menu_goes_with_its_window(void) {
  plb_accessibility_init();
  GtkWidget *menu = g_object_new(GTK_TYPE_POPOVER, "child", gtk_check_button_new(), NULL);
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "popover", menu, NULL);
  GtkWindow *window = g_object_new(GTK_TYPE_WINDOW, "child", button, NULL);
  g_object_add_weak_pointer(G_OBJECT(menu), (gpointer *)&menu);
  gtk_window_present(window);
  while (gtk_widget_get_width(button) == 0)
    g_main_context_iteration(NULL, TRUE);
  gtk_widget_show(menu);
  g_assert_true(gtk_widget_get_mapped(menu));
  gtk_window_destroy(window);
  g_assert_null(menu);
}

int main(int argc, char **argv) {
  app_support_init_windows(&argc, &argv);
  support_add("/window/the-focus-stays-in-no-hidden-control",
              test_the_focus_stays_in_no_hidden_control);
  support_add("/window/an-open-menu-goes-with-its-window", test_an_open_menu_goes_with_its_window);
  return g_test_run();
}
