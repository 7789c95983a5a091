#include <locale.h>

#include "plot/axes.h"
#include "plot/figure-file.h"
#include "plot/person-figures.h"
#include "plot/signal-figure.h"
#include "plot/stabilogram.h"
#include "study/export/meaning.h"
#include "support/support.h"

typedef struct {
  int left, top, right, bottom;
} Bounds;

static cairo_t *white_picture(int width, int height) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
  cairo_t *cr = cairo_create(surface);
  cairo_surface_destroy(surface);
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  return cr;
}

/* Destroys the picture, and returns the bounds of its strongly blue or green pixels below row
 * `from`. */
static Bounds find_data(cairo_t *cr, int from) {
  cairo_surface_t *surface = cairo_get_target(cr);
  cairo_surface_flush(surface);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  Bounds bounds = {G_MAXINT, G_MAXINT, -1, -1};
  for (int y = from; y < cairo_image_surface_get_height(surface); y++) {
    const guint32 *row = (guint32 *)(cairo_image_surface_get_data(surface) +
                                     (gsize)y * cairo_image_surface_get_stride(surface));
    for (int x = 0; x < cairo_image_surface_get_width(surface); x++)
      if ((int)MAX(row[x] & 0xff, row[x] >> 8 & 0xff) - (int)(row[x] >> 16 & 0xff) > 25)
        bounds = (Bounds){MIN(bounds.left, x), MIN(bounds.top, y), MAX(bounds.right, x),
                          MAX(bounds.bottom, y)};
  }
  cairo_destroy(cr);
  return bounds;
}

static double wave(gsize index) {
  return sin(index / 3.0);
}

static void test_the_trace_is_drawn_at_every_zoom(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *recording = support_add_plate(project, 700000, wave);
  g_autofree char *folder = plb_content_samples_folder(plb_project_content(project));
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, NULL);
  PlbTheme theme = plb_theme_paper(12);
  /* The last views lie between two samples. */
  for (int zoom = 0; zoom < 22; zoom++) {
    double half_s = 3400.0 / (1 << zoom);
    PlbTrace trace = {samples, PLB_CHANNEL_COP_AP, {3500.005 - half_s, 3500.005 + half_s}};
    cairo_t *cr = white_picture(600, 200);
    {
      g_auto(PlbCanvas) canvas = plb_canvas_begin(cr, 600, 200, &theme);
      plb_stabilogram_draw(&canvas, (PlbRect){100, 0, 500, 200}, trace.span, &trace, 1);
    }
    Bounds bounds = find_data(cr, 0);
    assert_near(bounds.left, 100, 3);
    assert_near(bounds.right, 599, 3);
  }
}

static void test_a_circle_stays_round_at_any_size(void) {
  double x[1000];
  double y[1000];
  for (int i = 0; i < 1000; i++) {
    x[i] = 5 * cos(G_PI * i / 100);
    y[i] = 5 * sin(G_PI * i / 100);
  }
  g_autoptr(PlbFigure) figure =
      plb_figure_statokinesigram(&(PlbSwayPath){PLB_SENSOR_PLATE, 100, 0, 1000, x, y}, 0);
  PlbTheme theme = plb_theme_paper(12);
  const int sizes[][2] = {{300, 300}, {900, 300}, {250, 280}, {0, 0}, {1, 500}, {100, 80}};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    cairo_t *cr = white_picture(sizes[i][0], sizes[i][1]);
    plb_figure_draw(figure, cr, sizes[i][0], sizes[i][1], &theme, NULL);
    Bounds bounds = find_data(cr, 45);
    if (i < 3) {
      assert_near(bounds.right - bounds.left, bounds.bottom - bounds.top, 2.5);
      g_assert_cmpfloat(bounds.right - bounds.left, >, 0.35 * MIN(sizes[i][0], sizes[i][1]));
    }
  }
  const char *formats[][2] = {
      {"a.pdf", "%PDF"}, {"a.SVG", "<?xml"}, {"a.png", "\x89PNG"}, {"a.csv", "time_s,cop_ap_mm"}};
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_autofree char *bytes = NULL;
    g_assert_true(
        plb_figure_save(figure, support_path(formats[i][0]), PLB_USUAL_FIGURE_SIZE, NULL));
    g_assert_true(g_file_get_contents(support_path(formats[i][0]), &bytes, NULL, NULL) &&
                  g_str_has_prefix(bytes, formats[i][1]));
  }
}

static void note_locale(cairo_surface_t *observer, cairo_surface_t *target, void *seen) {
  g_string_assign(seen, setlocale(LC_NUMERIC, NULL));
}

static void test_a_stroke_leaves_other_threads_their_locale(void) {
  g_autofree char *before = g_strdup(setlocale(LC_NUMERIC, NULL));
  g_assert_nonnull(setlocale(LC_NUMERIC, "C.UTF-8"));
  g_autoptr(GString) seen = g_string_new(NULL);
  cairo_t *picture = white_picture(50, 50);
  cairo_surface_t *observer =
      cairo_surface_create_observer(cairo_get_target(picture), CAIRO_SURFACE_OBSERVER_NORMAL);
  cairo_surface_observer_add_stroke_callback(observer, note_locale, seen);
  cairo_t *cr = cairo_create(observer);
  PlbTheme theme = plb_theme_paper(12);
  {
    g_auto(PlbCanvas) canvas = plb_canvas_begin(cr, 50, 50, &theme);
    PlbAxes axes = plb_axes_whole(&canvas);
    plb_axes_line(&axes, (PlbPen){theme.trace, 1}, 2, (double[]){5, 45}, (double[]){5, 45});
  }
  g_assert_cmpstr(seen->str, ==, "C.UTF-8");
  cairo_destroy(cr);
  cairo_surface_destroy(observer);
  cairo_destroy(picture);
  setlocale(LC_NUMERIC, before);
}

static void test_the_signals_in_view_have_their_numbers(void) {
  enum { TIME, LABEL = 3, VALUE = 5, GREATEST };
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *recording = support_add_plate(project, 100000, wave);
  support_add_label(project, recording, "wide-eo", 11, 20);
  const PlbContent *content = plb_project_content(project);
  PlbShownSensor sensor = {recording, PLB_CHANNELS_COP};
  g_autoptr(PlbFigure) near =
      plb_figure_signals(content, &sensor, 1, (PlbSpan){10, 12}, content->labels, NULL);
  g_assert_cmpuint(plb_table_n_rows(near->table), ==, 400);
  for (guint row = 0; row < 200; row++) {
    assert_near(plb_table_number(near->table, row, TIME), 10 + row / 100.0, 1e-12);
    assert_near(plb_table_number(near->table, row, VALUE), wave(1000 + row), 1e-6);
    g_assert_cmpstr(plb_table_text(near->table, row, LABEL), ==, row < 100 ? "" : "wide-eo");
  }
  g_autoptr(PlbFigure) far =
      plb_figure_signals(content, &sensor, 1, (PlbSpan){0, 1000}, content->labels, NULL);
  g_assert_cmpuint(plb_table_n_rows(far->table), ==, 4000);
  assert_near(plb_table_number(far->table, 700, VALUE), -1, 0.02);
  assert_near(plb_table_number(far->table, 700, GREATEST), 1, 0.02);
  cairo_t *cr = white_picture(640, 400);
  cairo_scale(cr, 4, 4);
  plb_figure_print(far, cr, (PlbFigureSize){160, 100, 9});
  assert_near(find_data(cr, 100).right, 633, 3);
  sensor.channels = 0;
  g_assert_null(plb_figure_signals(content, &sensor, 1, (PlbSpan){0, 1}, content->labels, NULL));
}

static void test_the_numbers_of_a_path_are_defined_and_described(void) {
  double x[500];
  for (gsize i = 0; i < G_N_ELEMENTS(x); i++)
    x[i] = wave(i);
  for (int is_worn = 0; is_worn < 2; is_worn++) {
    PlbSwayPath path = {is_worn, 50, 0, 400, x, x + 5, is_worn};
    PlbFigure *figures[] = {plb_figure_statokinesigram(&path, 0),
                            plb_figure_stabilogram(&path, &path, "B", 0),
                            plb_figure_spectrum(&path, &path, "B")};
    plb_statokinesigram_overlay(figures[0], &path, "B");
    g_assert_cmpint(plb_table_find(figures[0]->table, "other_ellipse_major"), >, 0);
    g_autofree char *description = plb_figure_describe(figures[0]);
    assert_contains(description, "400 rows of: time_s");
    for (guint i = 0; i < G_N_ELEMENTS(figures); i++) {
      for (guint c = 0; c < plb_table_n_columns(figures[i]->table); c++) {
        g_auto(PlbMeaning) meaning = plb_column_meaning(figures[i]->table, c, NULL);
        g_assert_true(meaning.definition && *meaning.unit);
      }
      plb_figure_free(figures[i]);
    }
  }
}

/* The two overlays visit the same points in another order, so only their lines differ. */
static void test_an_overlay_draws_its_own_path(void) {
  enum { COUNT = 100, SIDE = 300 };
  cairo_t *pictures[2];
  for (int i = 0; i < 2; i++) {
    double x[2][COUNT];
    double y[2][COUNT];
    for (int k = 0; k < 2 * COUNT; k++) {
      double angle_rad = 2 * G_PI * k * (i && k >= COUNT ? 37 : 1) / COUNT;
      x[k / COUNT][k % COUNT] = cos(angle_rad);
      y[k / COUNT][k % COUNT] = sin(angle_rad);
    }
    g_autoptr(PlbFigure) figure =
        plb_figure_statokinesigram(&(PlbSwayPath){PLB_SENSOR_PLATE, 10, 0, COUNT, x[0], y[0]}, 1);
    plb_statokinesigram_overlay(figure, &(PlbSwayPath){PLB_SENSOR_PLATE, 10, 0, COUNT, x[1], y[1]},
                                "B");
    PlbTheme theme = plb_theme_paper(12);
    pictures[i] = white_picture(SIDE, SIDE);
    plb_figure_draw(figure, pictures[i], SIDE, SIDE, &theme, NULL);
    cairo_surface_flush(cairo_get_target(pictures[i]));
  }
  const guint32 *first = (guint32 *)cairo_image_surface_get_data(cairo_get_target(pictures[0]));
  const guint32 *second = (guint32 *)cairo_image_surface_get_data(cairo_get_target(pictures[1]));
  guint n_different = 0;
  for (int i = 0; i < SIDE * SIDE; i++)
    n_different += first[i] != second[i];
  g_assert_cmpuint(n_different, >, 5000);
  cairo_destroy(pictures[0]);
  cairo_destroy(pictures[1]);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/plot/the-trace-is-drawn-at-every-zoom", test_the_trace_is_drawn_at_every_zoom);
  support_add("/plot/a-circle-stays-round-at-any-size", test_a_circle_stays_round_at_any_size);
  support_add("/plot/a-stroke-leaves-other-threads-their-locale",
              test_a_stroke_leaves_other_threads_their_locale);
  support_add("/plot/the-signals-in-view-have-their-numbers",
              test_the_signals_in_view_have_their_numbers);
  support_add("/plot/the-numbers-of-a-path-are-defined-and-described",
              test_the_numbers_of_a_path_are_defined_and_described);
  support_add("/plot/an-overlay-draws-its-own-path", test_an_overlay_draws_its_own_path);
  return g_test_run();
}
