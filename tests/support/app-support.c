#include "support/app-support.h"

#include <adwaita.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

/* GTK's start loads modules and a graphics driver that it never frees. No code of ours runs in it.
 */
static void start_toolkit(void) {
#ifdef __SANITIZE_ADDRESS__
  __lsan_disable();
  adw_init();
  __lsan_enable();
#else
  adw_init();
#endif
}

void app_support_init(int *argc, char ***argv) {
  /* GTK reads the user's folders as it starts, which the tests' isolation forbids. */
  start_toolkit();
  support_init(argc, argv);
}

void app_support_init_windows(int *argc, char ***argv) {
  g_setenv("GSK_RENDERER", "cairo", TRUE);
  /* The test's own folders would hide these, without which icons are not known as SVG. */
  g_content_type_set_mime_dirs(NULL);
  app_support_init(argc, argv);
}

void support_settle(PlbSession *session) {
  while (session->checking)
    g_main_context_iteration(NULL, TRUE);
}

PlbSession *support_session(PlbProject *project) {
  PlbSession *session = plb_session_new();
  plb_session_set_project(session, project);
  support_settle(session);
  return session;
}

void support_resize(PlbTimeline *timeline, int width, int height) {
  gtk_widget_measure(GTK_WIDGET(timeline), GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
  gtk_widget_allocate(GTK_WIDGET(timeline), width, height, -1, NULL);
}

PlbTimeline *support_timeline(PlbSession *session, int width, int height) {
  PlbTimeline *timeline = g_object_ref_sink(g_object_new(PLB_TYPE_TIMELINE, NULL));
  plb_timeline_set_session(timeline, session);
  if (width > 0)
    support_resize(timeline, width, height);
  return timeline;
}

cairo_surface_t *support_frame(PlbTimeline *timeline) {
  GtkWidget *widget = GTK_WIDGET(timeline);
  GtkSnapshot *snapshot = gtk_snapshot_new();
  GTK_WIDGET_GET_CLASS(widget)->snapshot(widget, snapshot);
  GskRenderNode *node = gtk_snapshot_free_to_node(snapshot);
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_RGB24, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
  cairo_t *cr = cairo_create(surface);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  if (node) {
    gsk_render_node_draw(node, cr);
    gsk_render_node_unref(node);
  }
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_flush(surface);
  return surface;
}

void support_drag(PlbTimeline *timeline, const PlbLabel *label, double start_s) {
  timeline->grab = (PlbGrab){PLB_DRAG_MOVE, plb_label_lane(label), label};
  plb_session_set_span(timeline->session,
                       (PlbSpan){start_s, start_s + label->end_s - label->start_s});
}
