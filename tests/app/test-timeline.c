#include "support/app-support.h"

static double spike(gsize index) {
  return index == 654321 ? 800 : 700 + sin(index / 50.0) / 100;
}

/* The middle of the strongly coloured pixels of a row, right of the scale. */
static double ink_at(cairo_surface_t *picture, PlbRect area, double share) {
  gsize y = (gsize)(area.y + share * area.height);
  const guint32 *row = (guint32 *)(cairo_image_surface_get_data(picture) +
                                   y * cairo_image_surface_get_stride(picture));
  double sum = 0;
  int count = 0;
  for (int x = (int)area.x; x < area.x + area.width; x++) {
    gboolean is_blue = (int)(row[x] & 0xff) - (int)(row[x] >> 16 & 0xff) > 60;
    sum += is_blue * x;
    count += is_blue;
  }
  return count ? sum / count : NAN;
}

static void test_a_label_stays_on_its_spike(void) {
  g_autoptr(PlbProject) project = support_project();
  support_add_label(project, support_add_plate(project, 700000, spike), "stand-to-sit", 6543.205,
                    6543.215);
  g_autoptr(PlbSession) session = support_session(project);
  PlbTimeline *timeline = support_timeline(session, 900, 500);
  for (int zoom = 0; zoom < 8; zoom++) {
    cairo_surface_t *picture = support_frame(timeline);
    double x = plb_timeline_x(timeline, 6543.21);
    assert_near(ink_at(picture, timeline->layout.traces, 0.2), x, 2.5);
    assert_near(ink_at(picture, timeline->layout.lanes[PLB_LANE_EVENT], 0.5), x, 2.5);
    cairo_surface_destroy(picture);
    plb_session_zoom(session, 3, 6543.21);
    assert_near(plb_timeline_x(timeline, 6543.21), x, 1e-3);
    plb_session_pan(session, 0.05 * plb_span_length_s(session->view));
  }
  g_assert_finalize_object(timeline);
}

static void test_the_view_stops_at_the_ends_and_the_zoom_limit(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *first = support_add_plate(project, 1000, spike);
  const PlbRecording *second = support_add_plate(project, 1, spike);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 600, 400);
  for (int i = 0; i < 40; i++) {
    plb_session_zoom(session, 2, session->view.end_s);
    plb_session_pan(session, 1e3);
    cairo_surface_destroy(support_frame(timeline));
  }
  g_assert_cmpfloat(session->view.end_s, ==, 10);
  assert_near(plb_span_length_s(session->view), 0.005, 1e-9);
  plb_session_pan(session, -1e3);
  g_assert_cmpfloat(session->view.start_s, ==, 0);
  plb_session_open_recording(session, second);
  cairo_surface_destroy(support_frame(timeline));
  plb_session_open_recording(session, first);
  g_assert_true(session->view.start_s == 0 && session->view.end_s == 10);
}

static void test_a_pan_reads_little_at_any_zoom(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *recording = support_add_plate(project, 3600000, spike);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 1000, 500);
  cairo_surface_destroy(support_frame(timeline));
  PlbSamples *samples = plb_session_samples(session, recording, NULL);
  for (int zoom = 0; zoom <= 15; zoom++) {
    gsize before = plb_samples_values_read(samples);
    plb_session_set_view(session, (PlbSpan){1, 35999.0 / (1 << zoom) + 1});
    cairo_surface_destroy(support_frame(timeline));
    /* Three channels, and at most 16 pairs for each pixel. */
    g_assert_cmpuint(plb_samples_values_read(samples) - before, <=, 96000);
  }
}

static void test_cursor_and_labels_redraw_no_trace(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbLabel *label =
      support_add_label(project, support_add_plate(project, 6000, spike), "wide-eo", 10, 20);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 600, 400);
  for (int i = 0; i < 10; i++) {
    plb_session_set_cursor(session, i);
    support_drag(timeline, label, i);
    cairo_surface_destroy(support_frame(timeline));
  }
  plb_labelling_move(session, label, session->span);
  support_settle(session);
  cairo_surface_destroy(support_frame(timeline));
  g_assert_cmpuint(plb_timeline_trace_draws(timeline), ==, 1);
}

static void test_drawing_before_layout_and_at_any_size(void) {
  g_autoptr(PlbProject) project = support_project();
  support_add_label(project, support_add_plate(project, 6000, spike), "wide-eo", 10, 20);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 0, 0);
  cairo_surface_destroy(support_frame(timeline));
  g_assert_cmpuint(plb_timeline_trace_draws(timeline), ==, 0);
  const int sizes[][2] = {{1, 1}, {2000, 1}, {1, 900}, {120, 160}, {0, 0}, {1500, 900}, {400, 300}};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    support_resize(timeline, sizes[i][0], sizes[i][1]);
    cairo_surface_destroy(support_frame(timeline));
  }
  assert_near(timeline->layout.traces.x + timeline->layout.traces.width, 400, 16);
  plb_session_set_project(session, NULL);
  cairo_surface_destroy(support_frame(timeline));
}

int main(int argc, char **argv) {
  app_support_init(&argc, &argv);
  support_add("/timeline/a-label-stays-on-its-spike", test_a_label_stays_on_its_spike);
  support_add("/timeline/the-view-stops-at-the-ends-and-the-zoom-limit",
              test_the_view_stops_at_the_ends_and_the_zoom_limit);
  support_add("/timeline/a-pan-reads-little-at-any-zoom", test_a_pan_reads_little_at_any_zoom);
  support_add("/timeline/cursor-and-labels-redraw-no-trace",
              test_cursor_and_labels_redraw_no_trace);
  support_add("/timeline/drawing-before-layout-and-at-any-size",
              test_drawing_before_layout_and_at_any_size);
  return g_test_run();
}
