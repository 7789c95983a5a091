/* Frame times of the real timeline, for a minute and for a week of three channels at 100 Hz.
 * Each frame is drawn in software at 1500 × 800. Run it with: meson test --benchmark -v */
#include <stdio.h>

#include "stats/describe.h"
#include "support/app-support.h"

enum { N_FRAMES = 100, MINUTE = 6000, HOURS_10 = 3600000, WEEK = 60480000 };
typedef enum { PAN, CURSOR, DRAG } Gesture;

/* Sway and sensor noise, the same at every point of a recording. */
static double simulated(gsize index) {
  PlbRandom random = {index};
  return 700 + 3 * sin(index / 70.0) + 2 * sin(index / 13.0) + plb_random_uniform(&random, -1, 1);
}

static double frame_ms(PlbTimeline *timeline, const char *what, double view_s, Gesture gesture) {
  PlbSession *session = timeline->session;
  double times_ms[N_FRAMES];
  plb_session_set_view(session, (PlbSpan){0, view_s});
  cairo_surface_destroy(support_frame(timeline));
  guint draws = plb_timeline_trace_draws(timeline);
  for (int i = 0; i < N_FRAMES; i++) {
    gint64 start_us = g_get_monotonic_time();
    if (gesture == PAN)
      plb_session_pan(session, view_s / 10000);
    else if (gesture == CURSOR)
      plb_session_set_cursor(session, view_s * (i + 1) / 200);
    else
      support_drag(timeline, session->labels->pdata[0], view_s * i / 200);
    cairo_surface_destroy(support_frame(timeline));
    times_ms[i] = (double)(g_get_monotonic_time() - start_us) / 1000;
  }
  double median_ms = plb_stats_median(times_ms, N_FRAMES);
  printf("# %-32s %6.1f ms, traces drawn in %u of %d frames\n", what, median_ms,
         plb_timeline_trace_draws(timeline) - draws, N_FRAMES);
  return median_ms;
}

static void run(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *minute = support_add_plate(project, MINUTE + 100, simulated);
  const PlbRecording *hours = support_add_plate(project, HOURS_10, simulated);
  const PlbRecording *week = support_add_plate(project, WEEK, simulated);
  support_add_label(project, minute, "wide-eo", 10, 40);
  support_add_label(project, week, "wide-eo", 10, 40);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 1500, 800);
  double minute_ms = frame_ms(timeline, "a minute", 60, PAN);

  plb_session_open_recording(session, hours);
  double close_ms = frame_ms(timeline, "panning 1 s of 10 hours", 1, PAN);
  double wide_ms = frame_ms(timeline, "panning all 10 hours", 35500, PAN);

  gint64 start_us = g_get_monotonic_time();
  plb_session_open_recording(session, week);
  cairo_surface_destroy(support_frame(timeline));
  printf("# opening the week: %.1f ms, %zu values read of %d\n",
         (double)(g_get_monotonic_time() - start_us) / 1000,
         plb_samples_values_read(plb_session_samples(session, week, NULL)), 3 * WEEK);
  double week_ms = frame_ms(timeline, "a week", 598000, PAN);
  frame_ms(timeline, "moving the cursor over the week", 598000, CURSOR);
  frame_ms(timeline, "dragging a label over the week", 598000, DRAG);
  printf("# week / minute: %.2f; zoomed in / zoomed out: %.2f\n", week_ms / minute_ms,
         close_ms / wide_ms);
}

int main(int argc, char **argv) {
  app_support_init(&argc, &argv);
  g_test_add_func("/redraw", run);
  return g_test_run();
}
