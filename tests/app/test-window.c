#include "app/accessibility.h"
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
static void test_a_hidden_control_gets_no_focus_back(void) {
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
  g_setenv("GSK_RENDERER", "cairo", TRUE);
  /* The test's own folders would hide these, without which icons are not known as SVG. */
  g_content_type_set_mime_dirs(NULL);
  app_support_init(&argc, &argv);
  support_add("/window/a-hidden-control-gets-no-focus-back",
              test_a_hidden_control_gets_no_focus_back);
  support_add("/window/an-open-menu-goes-with-its-window", test_an_open_menu_goes_with_its_window);
  return g_test_run();
}
