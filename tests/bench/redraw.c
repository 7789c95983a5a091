/* Frame times of the real timeline, for a minute and for weeks of three channels at 100 Hz. Each
 * frame is drawn in software at 1500 × 800. speed/redraw.py runs it.
 *
 * Usage: bench_redraw WEEKS. Prints a name, a tab and seconds for each kind of frame. */
#include <stdio.h>

#include "base/number.h"
#include "stats/describe.h"
#include "support/app-support.h"

enum { N_FRAMES = 100, MINUTE = 6000, WEEK = 60480000 };
typedef enum { PAN, CURSOR, DRAG } Gesture;

/* Sway and sensor noise, the same at every point of a recording. */
static double simulated(gsize index) {
  PlbRandom random = {index};
  return 700 + 3 * sin(index / 70.0) + 2 * sin(index / 13.0) + plb_random_uniform(&random, -1, 1);
}

static void print_seconds(const char *what, double seconds) {
  char buffer[PLB_NUMBER_SIZE];
  printf("# %s\t%s\n", what, plb_number_write(buffer, seconds));
}

static void time_frames(PlbTimeline *timeline, const char *what, double view_s, Gesture gesture) {
  PlbSession *session = timeline->session;
  double times_s[N_FRAMES];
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
    times_s[i] = (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC;
  }
  g_assert_cmpuint(plb_timeline_trace_draws(timeline) - draws, ==, gesture == PAN ? N_FRAMES : 0);
  print_seconds(what, plb_stats_median(times_s, N_FRAMES));
}

static void run(gconstpointer text) {
  gsize n_samples = WEEK * g_ascii_strtoull(text, NULL, 10);
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *minute = support_add_plate(project, MINUTE + 100, simulated);
  const PlbRecording *weeks = support_add_plate(project, n_samples, simulated);
  support_add_label(project, minute, "wide-eo", 10, 40);
  support_add_label(project, weeks, "wide-eo", 10, 40);
  g_autoptr(PlbSession) session = support_session(project);
  g_autoptr(PlbTimeline) timeline = support_timeline(session, 1500, 800);
  time_frames(timeline, "A minute", 60, PAN);

  gint64 start_us = g_get_monotonic_time();
  plb_session_open_recording(session, weeks);
  cairo_surface_destroy(support_frame(timeline));
  print_seconds("Opening", (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC);
  g_assert_cmpuint(plb_samples_values_read(plb_session_samples(session, weeks, NULL)), <,
                   n_samples / 100);
  double view_s = 0.988 * n_samples / 100;
  time_frames(timeline, "Panning", view_s, PAN);
  time_frames(timeline, "Moving the cursor", view_s, CURSOR);
  time_frames(timeline, "Dragging a label", view_s, DRAG);
}

int main(int argc, char **argv) {
  app_support_init(&argc, &argv);
  g_test_add_data_func("/redraw", argc > 1 ? argv[1] : "1", run);
  return g_test_run();
}
