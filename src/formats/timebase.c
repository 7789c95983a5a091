#include "formats/timebase.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "formats/bounds.h"
#include "stats/describe.h"

/* The first rows decide the step, and whether the rows are evenly spaced. */
enum { LOOK_AHEAD = 8192 };
/* So many odd steps, evenly spread, come from rounding and not from lost rows. */
enum { LEAST_ODD_STEPS = 16 };
/* Among irregular rows, a pause is this many steps and seconds long at least. */
#define PAUSE_STEPS 5.0
#define PAUSE_S 0.1

struct PlbTimebase {
  const char *path;
  guint width;
  PlbRowFunc func;
  gpointer data;
  GArray *held_times, *held_values, *held_lines;
  double step_s; /* 0 until decided */
  gboolean is_even, may_repeat;
  double jitter_s, least_gap_s; /* of even rows */
  double first_s, pushed_s, placed_s;
  gsize n_pushed, n_placed, n_out;
  gsize n_gaps, first_gap_line;
  double *previous, *scratch;
};

PlbTimebase *plb_timebase_new(const char *path, guint width, PlbRowFunc func, gpointer data) {
  PlbTimebase *timebase = g_new(PlbTimebase, 1);
  *timebase = (PlbTimebase){.path = path,
                            .width = width,
                            .func = func,
                            .data = data,
                            .held_times = g_array_new(FALSE, FALSE, sizeof(double)),
                            .held_values = g_array_new(FALSE, FALSE, sizeof(double)),
                            .held_lines = g_array_new(FALSE, FALSE, sizeof(gsize)),
                            .previous = g_new0(double, width),
                            .scratch = g_new0(double, width)};
  return timebase;
}

void plb_timebase_free(PlbTimebase *timebase) {
  g_array_unref(timebase->held_times);
  g_array_unref(timebase->held_values);
  g_array_unref(timebase->held_lines);
  g_free(timebase->previous);
  g_free(timebase->scratch);
  g_free(timebase);
}

/* The number with the fewest decimals within `tolerance` (relative) of `value`. */
static double roundest(double value, double tolerance) {
  for (int decimals = 0; decimals <= 6; decimals++) {
    double scale = pow(10, decimals);
    double rounded = round(value * scale) / scale;
    if (fabs(rounded - value) <= MAX(tolerance, 1e-9) * value && rounded > 0)
      return rounded;
  }
  return value;
}

static double pause_s(double step_s) {
  return MAX(PAUSE_STEPS * step_s, PAUSE_S);
}

static double mean_below(const double *steps, guint count, double limit) {
  double sum = 0;
  guint n = 0;
  for (guint i = 0; i < count; i++) {
    sum += steps[i] < limit ? steps[i] : 0;
    n += steps[i] < limit;
  }
  return n ? sum / n : 0;
}

/* The mean step, pauses aside. Bursts of equal timestamps can make the median 0. */
static double typical_step(const double *steps, guint count, double median) {
  double rough = median > 0 ? median : mean_below(steps, count, INFINITY);
  return mean_below(steps, count, pause_s(rough));
}

/* Recognises even rows whose times have too few digits: at 960 Hz in milliseconds every 24th step
 * is twice as long, and at 1200 Hz every sixth is none. */
static void look_for_rounding(PlbTimebase *timebase, const double *steps, guint count) {
  double digit_s = INFINITY;
  gboolean repeats = FALSE;
  for (guint i = 0; i < count; i++) {
    digit_s = steps[i] > 0 ? MIN(digit_s, steps[i]) : digit_s;
    repeats |= steps[i] == 0;
  }
  double least_gap_s = (repeats ? 1.5 : 2.5) * digit_s;
  double step_s = mean_below(steps, count, least_gap_s);
  guint counts[3] = {0}; /* of the shorter steps, the longer ones, and the gaps */
  double drift_s = 0;
  double least_s = 0;
  double most_s = 0;
  for (guint i = 0; i < count; i++) {
    gboolean is_gap = steps[i] >= least_gap_s;
    counts[is_gap + (steps[i] >= least_gap_s - digit_s)]++;
    drift_s = is_gap ? 0 : drift_s + steps[i] - step_s;
    least_s = is_gap ? 0 : MIN(least_s, drift_s);
    most_s = is_gap ? 0 : MAX(most_s, drift_s);
    /* One digit of drift is the rounding, and the other the error of the mean step. */
    if (most_s - least_s > 2 * digit_s ||
        (!is_gap && fabs(remainder(steps[i], digit_s)) > digit_s / 100))
      return;
  }
  if (MIN(counts[0], counts[1]) < LEAST_ODD_STEPS * (counts[2] + 1))
    return;
  timebase->is_even = TRUE;
  timebase->may_repeat = repeats;
  timebase->step_s = step_s;
  timebase->jitter_s = digit_s * (counts[2] + 1);
  timebase->least_gap_s = least_gap_s;
}

static gboolean decide(PlbTimebase *timebase, gsize line, GError **error) {
  const double *times = (double *)timebase->held_times->data;
  guint count = timebase->held_times->len - 1;
  g_autofree double *steps = g_new(double, count + 1);
  for (guint i = 0; i < count; i++)
    steps[i] = times[i + 1] - times[i];
  double median = plb_stats_median(steps, count);
  double mean_s = typical_step(steps, count, median);
  if (!(mean_s > 1e-7))
    return plb_fail_at(error, timebase->path, line,
                       _("time does not advance, so the rate is unknown; give --rate"));

  /* Even rows stay near their grid, though rounding moves each by up to half a step. */
  double step_s = mean_below(steps, count, 1.6 * median);
  double drift_s = 0;
  double least_s = 0;
  double most_s = 0;
  gboolean repeats = FALSE;
  for (guint i = 0; i < count && step_s > 0; i++) {
    double n_steps = round(steps[i] / step_s);
    repeats |= n_steps < 1;
    drift_s += n_steps > 1 ? 0 : steps[i] - step_s;
    least_s = MIN(least_s, drift_s);
    most_s = MAX(most_s, drift_s);
  }
  timebase->jitter_s = most_s - least_s;
  timebase->is_even = step_s > 0 && !repeats && timebase->jitter_s < 0.7 * step_s;
  timebase->step_s = timebase->is_even ? step_s : 1 / roundest(1 / mean_s, 1e-3);
  timebase->least_gap_s = 1.5 * step_s;
  look_for_rounding(timebase, steps, count);
  return TRUE;
}

static gboolean emit(PlbTimebase *timebase, const double *values, GError **error) {
  timebase->n_out++;
  return timebase->func(values, timebase->data, error);
}

/* Emits the row `share` of the way from the previous one to `values`; NAN for a missing row. */
static gboolean emit_between(PlbTimebase *timebase, const double *values, double share,
                             GError **error) {
  for (guint i = 0; i < timebase->width; i++)
    timebase->scratch[i] = timebase->previous[i] + share * (values[i] - timebase->previous[i]);
  return emit(timebase, timebase->scratch, error);
}

static gboolean place(PlbTimebase *timebase, double time_s, const double *values, gsize line,
                      GError **error) {
  double before_s = timebase->placed_s;
  double elapsed_s = time_s - before_s;
  double steps = elapsed_s / timebase->step_s;
  timebase->placed_s = time_s;
  timebase->n_placed++;
  if (!plb_gaps_are_credible(timebase->n_out + steps - timebase->n_placed, timebase->n_placed))
    return plb_fail_at(error, timebase->path, line, _("time jumps ahead by %.0f s"), elapsed_s);
  gboolean is_gap = timebase->is_even ? elapsed_s >= timebase->least_gap_s
                                      : elapsed_s > pause_s(timebase->step_s);
  if (is_gap && timebase->n_gaps++ == 0)
    timebase->first_gap_line = line;

  gboolean ok = TRUE;
  if (timebase->is_even) {
    if (elapsed_s == 0 && timebase->n_out > 0 && !timebase->may_repeat)
      return plb_fail_at(error, timebase->path, line, _("the time of the line before is repeated"));
    for (long missing = is_gap ? lround(steps) - 1 : 0; ok && missing > 0; missing--)
      ok = emit_between(timebase, values, NAN, error);
    return ok && emit(timebase, values, error);
  }
  for (double at_s; ok && (at_s = timebase->n_out * timebase->step_s) <= time_s;) {
    if (at_s == time_s)
      ok = emit(timebase, values, error);
    else
      ok = emit_between(timebase, values, is_gap ? NAN : (at_s - before_s) / elapsed_s, error);
  }
  memcpy(timebase->previous, values, timebase->width * sizeof *values);
  return ok;
}

static gboolean release(PlbTimebase *timebase, GError **error) {
  const gsize *lines = (gsize *)timebase->held_lines->data;
  if (!decide(timebase, lines[timebase->held_lines->len - 1], error))
    return FALSE;
  for (gsize i = 0; i < timebase->held_times->len; i++)
    if (!place(timebase, g_array_index(timebase->held_times, double, i),
               &g_array_index(timebase->held_values, double, i * timebase->width), lines[i], error))
      return FALSE;
  return TRUE;
}

gboolean plb_timebase_push(PlbTimebase *timebase, double time_s, const double *values, gsize line,
                           GError **error) {
  if (!isfinite(time_s))
    return plb_fail_at(error, timebase->path, line, _("the time is missing"));
  if (timebase->n_pushed++ == 0)
    timebase->first_s = time_s;
  time_s -= timebase->first_s;
  if (time_s < timebase->pushed_s)
    return plb_fail_at(error, timebase->path, line, _("time runs backwards, by %g s"),
                       timebase->pushed_s - time_s);
  timebase->pushed_s = time_s;
  if (timebase->step_s > 0)
    return place(timebase, time_s, values, line, error);
  g_array_append_val(timebase->held_times, time_s);
  g_array_append_val(timebase->held_lines, line);
  g_array_append_vals(timebase->held_values, values, timebase->width);
  return timebase->n_pushed < LOOK_AHEAD || release(timebase, error);
}

gboolean plb_timebase_finish(PlbTimebase *timebase, double *rate_hz, GPtrArray *warnings,
                             GError **error) {
  g_return_val_if_fail(timebase->n_pushed > 0, FALSE);
  if (timebase->step_s == 0 && !release(timebase, error))
    return FALSE;
  if (timebase->is_even) {
    double span_s = timebase->placed_s;
    *rate_hz = roundest((timebase->n_out - 1.0) / span_s, timebase->jitter_s / span_s);
  } else {
    *rate_hz = roundest(1 / timebase->step_s, 0);
    plb_warn_at(warnings, timebase->path, 0,
                _("the timestamps are irregular; the samples were interpolated to %g Hz"),
                *rate_hz);
  }
  if (timebase->n_gaps > 0)
    plb_warn_at(warnings, timebase->path, timebase->first_gap_line,
                ngettext("samples are missing before this line (%zu gap in the file)",
                         "samples are missing before this line (%zu gaps in the file)",
                         timebase->n_gaps),
                timebase->n_gaps);
  return TRUE;
}
