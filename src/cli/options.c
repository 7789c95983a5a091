/* Reading the command line. */
#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/number.h"
#include "cli/command.h"
#include "cli/figures.h"
#include "formats/csv.h"
#include "formats/fields.h"
#include "formats/units.h"
#include "study/export/reshape.h"
#include "study/learning/classify.h"

enum { MAX_THREADS = 1024 };

/* Numbers arrive as text, because GLib would read them by the locale. */
typedef struct {
  int threads;
  gint64 seed;
  char *rate, *depth, *offset, *facing, *min_load, *separator;
  int first_line;
} Given;

static void given_clear(Given *given) {
  g_free(given->rate);
  g_free(given->depth);
  g_free(given->offset);
  g_free(given->facing);
  g_free(given->min_load);
  g_free(given->separator);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Given, given_clear)

gboolean plb_parse_number(const char *option, const char *text, double least, double *value,
                          GError **error) {
  if (!text)
    return TRUE;
  g_autofree char *plain = g_strdelimit(g_strdup(text), ",", '.');
  const char *end = plb_number_scan(plain, '.', value);
  if (!end || *end)
    return plb_fail(error, PLB_ERROR_USAGE, _("%s needs a number, not “%s”"), option, text);
  if (*value < least)
    return plb_fail(error, PLB_ERROR_USAGE, _("%s must be at least %g, not %s"), option, least,
                    text);
  return TRUE;
}

gboolean plb_check_between(const char *option, double value, double least, double most,
                           GError **error) {
  return (value >= least && value <= most) ||
         plb_fail(error, PLB_ERROR_USAGE, _("%s must lie between %.10g and %.10g"), option, least,
                  most);
}

gboolean plb_parse_between(const char *option, const char *text, double least, double most,
                           double *value, GError **error) {
  return !text || (plb_parse_number(option, text, -INFINITY, value, error) &&
                   plb_check_between(option, *value, least, most, error));
}

GStrv plb_parse_list(const char *text) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_auto(GStrv) parts = g_strsplit(plb_text_or_empty(text), ",", -1);
  for (guint i = 0; parts[i]; i++)
    if (*g_strstrip(parts[i]))
      g_strv_builder_add(builder, parts[i]);
  return g_strv_builder_end(builder);
}

gboolean plb_parse_signals(const char *text, PlbSignals *signals, GError **error) {
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  if (!text || g_str_equal(text, "both"))
    *signals = PLB_SIGNALS_ALL;
  else if (plb_signal_find(text, &kind))
    *signals = 1U << kind;
  else
    return plb_fail(error, PLB_ERROR_USAGE, _("--signal is cop, acc or both, not “%s”"), text);
  return TRUE;
}

static void add_reading_options(GOptionContext *context, PlbReadOptions *read, Given *given) {
  const GOptionEntry entries[] = {
      {"rate", 0, 0, G_OPTION_ARG_STRING, &given->rate,
       N_("Sampling rate, in place of a time column"), N_("HZ")},
      {"unit", 0, 0, G_OPTION_ARG_STRING, &read->units,
       N_("Units of columns that have none, such as mm, or g,deg/s"), N_("UNIT,…")},
      {"columns", 0, 0, G_OPTION_ARG_STRING, &read->columns,
       N_("Headings for a file without them, such as time_s,cop_x_mm,cop_y_mm"), N_("NAME,…")},
      {"separator", 0, 0, G_OPTION_ARG_STRING, &given->separator,
       N_("With --columns: a comma, a semicolon, a bar, tab or space"), N_("SIGN")},
      {"first-line", 0, 0, G_OPTION_ARG_INT, &given->first_line,
       N_("With --columns: the line on which the samples start"), "N"},
      {"format", 0, 0, G_OPTION_ARG_STRING, &read->format,
       N_("Read the files as this format, whatever they look like"), N_("NAME")},
      {"sensor", 0, 0, G_OPTION_ARG_STRING, &read->sensor,
       N_("Read only this sensor of a file that has several"), N_("NAME")},
      {"facing", 0, 0, G_OPTION_ARG_STRING, &given->facing,
       N_("The axis along which the person on a plate looked: +x (the default), -x, +y or -y"),
       N_("AXIS")},
      {"lab-axes", 0, 0, G_OPTION_ARG_NONE, &read->lab_axes,
       N_("Give a single plate in the lab’s axes, if the file has its corners")},
      {"min-load", 0, 0, G_OPTION_ARG_STRING, &given->min_load,
       N_("Newtons below which a plate has no centre of pressure (default: 20)"), "N"},
      {"plate-depth", 0, 0, G_OPTION_ARG_STRING, &given->depth,
       N_("Depth below the plate’s surface at which moments are measured"), N_("MM")},
      {"plate-offset", 0, 0, G_OPTION_ARG_STRING, &given->offset,
       N_("Centre of the second plate from the first, in mm: forward, sideways"), N_("X,Y")},
      {"serial", 0, 0, G_OPTION_ARG_STRING, &read->serial,
       N_("The worn sensor’s serial number, by which its calibration is kept"), N_("NAME")},
      {"raw", 0, 0, G_OPTION_ARG_NONE, &read->is_raw, N_("Apply no calibration")},
      {NULL},
  };
  g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

static void add_shared_options(GOptionContext *context, PlbUses uses, PlbCall *call, Given *given) {
  if (uses & PLB_USES_RECORDINGS)
    add_reading_options(context, &call->read, given);
  if (uses & PLB_USES_FIGURES)
    g_option_context_add_main_entries(context, plb_figure_options, GETTEXT_PACKAGE);
  const struct {
    PlbUses uses;
    GOptionEntry entry;
  } shared[] = {
      {PLB_USES_TABLE_OUTPUT,
       {"output", 'o', 0, G_OPTION_ARG_FILENAME, &call->output,
        N_("Write the table to a .csv, .tsv or .xlsx file"), N_("FILE")}},
      {PLB_USES_TABLE_OUTPUT,
       {"shape", 0, 0, G_OPTION_ARG_STRING, &call->shape,
        N_("long for a row for each value, or wide for a row for each participant"), N_("NAME")}},
      {PLB_USES_TABLE_OUTPUT,
       {"dictionary", 0, 0, G_OPTION_ARG_FILENAME, &call->dictionary,
        N_("Write the columns’ names, units and definitions to this file"), N_("FILE")}},
      {PLB_USES_RECORDINGS | PLB_USES_ENCODING,
       {"encoding", 0, 0, G_OPTION_ARG_STRING, &call->read.encoding,
        N_("Encoding of text that is not Unicode, such as windows-1250"), N_("NAME")}},
      {PLB_USES_TRIALS,
       {"position", 0, 0, G_OPTION_ARG_STRING, &call->position,
        N_("Use the sensors worn here (default: the commonest position)"), N_("NAME")}},
      {PLB_USES_TRIALS | PLB_USES_RATER,
       {"rater", 0, 0, G_OPTION_ARG_STRING, &call->rater, N_("Use only this rater’s labels"),
        N_("NAME")}},
      {0,
       {"threads", 0, 0, G_OPTION_ARG_INT, &given->threads,
        N_("Number of threads (default: all cores)"), "N"}},
      {0,
       {"seed", 0, 0, G_OPTION_ARG_INT64, &given->seed, N_("Seed of anything random (default: 1)"),
        "N"}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(shared); i++)
    if (!shared[i].uses || (shared[i].uses & uses))
      g_option_context_add_main_entries(context, (GOptionEntry[]){shared[i].entry, {NULL}},
                                        GETTEXT_PACKAGE);
}

static gboolean check_layout(PlbReadOptions *read, const Given *given, GError **error) {
  if (read->format && !plb_format_find(read->format)) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (const PlbFormat *const *format = plb_formats(); *format; format++)
      g_ptr_array_add(names, (char *)(*format)->name);
    g_autofree char *list = plb_text_join(names, ", ");
    return plb_fail(error, PLB_ERROR_USAGE, _("--format: “%s” is none of %s"), read->format, list);
  }
  if (given->facing && !plb_facing_parse(given->facing, &read->facing))
    return plb_fail(error, PLB_ERROR_USAGE, _("“%s” is not a direction: +x, -x, +y or -y"),
                    given->facing);
  if ((given->separator || given->first_line) && (!read->columns || given->first_line < 0))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--separator and --first-line go with --columns, and lines count from 1"));
  const char *sign = plb_text_or_empty(given->separator);
  sign = g_str_equal(sign, "tab") ? "\t" : g_str_equal(sign, "space") ? " " : sign;
  if (*sign && (sign[1] || !strchr(PLB_SEPARATORS, *sign)))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--separator is a comma, a semicolon, a bar, tab or space, not “%s”"), sign);
  read->separator = *sign;
  read->first_line = given->first_line;
  read->has_min_load = given->min_load != NULL;
  return plb_parse_number("--min-load", given->min_load, 0, &read->min_load_n, error);
}

static gboolean check_reading(PlbReadOptions *read, const Given *given, GError **error) {
  g_auto(GStrv) offset = plb_parse_list(given->offset);
  if (given->offset && g_strv_length(offset) != 2)
    return plb_fail(error, PLB_ERROR_USAGE, _("--plate-offset needs two numbers, such as 0,500"));
  for (guint axis = 0; offset[axis]; axis++)
    if (!plb_parse_number("--plate-offset", offset[axis], -INFINITY, &read->plate_offset_mm[axis],
                          error))
      return FALSE;
  g_auto(GStrv) units = plb_parse_list(read->units);
  for (guint i = 0; units[i]; i++)
    if (!plb_unit_is_known(units[i]))
      return plb_fail(error, PLB_ERROR_USAGE, _("--unit: “%s” is not a known unit"), units[i]);
  g_autofree char *probe =
      read->encoding ? g_convert("", 0, "UTF-8", read->encoding, NULL, NULL, NULL) : NULL;
  if (read->encoding && !probe)
    return plb_fail(error, PLB_ERROR_USAGE, _("--encoding: “%s” is not a known encoding"),
                    read->encoding);
  return plb_parse_number("--rate", given->rate, 0.001, &read->rate_hz, error) &&
         plb_parse_number("--plate-depth", given->depth, 0, &read->plate_depth_mm, error);
}

gboolean plb_call_check_output(const PlbCall *call, const char *path, GError **error) {
  GStatBuf output;
  GStatBuf input;
  if (!path || g_stat(path, &output) != 0 || !S_ISREG(output.st_mode))
    return TRUE;
  for (guint i = 0; i < call->n_arguments; i++)
    if (g_stat(call->arguments[i], &input) == 0 && input.st_dev == output.st_dev &&
        input.st_ino == output.st_ino)
      return plb_fail(error, PLB_ERROR_USAGE,
                      _("“%s” is being read, so the result needs another file"), path);
  return TRUE;
}

static gboolean check_output(const PlbCall *call, GError **error) {
  const char *paths[] = {call->output, call->dictionary};
  for (guint i = 0; i < G_N_ELEMENTS(paths); i++) {
    if (paths[i] && !plb_csv_can_write(paths[i]))
      return plb_fail(error, PLB_ERROR_USAGE,
                      _("a table is written as .csv, .tsv or .xlsx, not as “%s”"), paths[i]);
    if (!plb_call_check_output(call, paths[i], error))
      return FALSE;
  }
  if (call->dictionary && g_str_equal(call->dictionary, call->output ? call->output : "-"))
    return plb_fail(error, PLB_ERROR_USAGE, _("the table and its dictionary need different files"));
  return plb_shape_find(call->shape, &(PlbShape){0}) ||
         plb_fail(error, PLB_ERROR_USAGE, _("--shape is long or wide, not “%s”"), call->shape);
}

static void show_progress(double fraction, gpointer data) {
  static int shown = -1;
  int percent = (int)(100 * fraction + 1e-6);
  if (percent != shown && percent < 100)
    fprintf(stderr, "%3d %%\r", percent);
  else if (percent != shown)
    fputs("     \r", stderr);
  shown = percent;
}

static char *translate_arguments(const char *arguments) {
  /* Translators: arguments in a line of usage. */
  static const char *const words[] = {N_("FILE"),    N_("FOLDER"), N_("MODEL"),     N_("OTHER"),
                                      N_("PROJECT"), N_("RATER"),  N_("REFERENCE"), N_("TABLE")};
  GString *text = g_string_new(arguments);
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    g_string_replace(text, words[i], _(words[i]), 0);
  return g_string_free(text, FALSE);
}

gboolean plb_call_parse(PlbCall *call, const PlbCommand *command, char **words, GError **error) {
  call->failures = g_ptr_array_new_with_free_func(g_free);
  call->warnings = g_ptr_array_new_with_free_func(g_free);
  g_auto(Given) given = {.seed = PLB_DEFAULT_SEED};
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_set_summary(context, _(command->summary));
  if (command->options)
    g_option_context_add_main_entries(context, command->options, GETTEXT_PACKAGE);
  add_shared_options(context, command->uses, call, &given);
  g_autofree char *usage = translate_arguments(command->arguments);
  GOptionEntry rest[] = {
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &call->arguments, NULL, usage},
      {NULL}};
  g_option_context_add_main_entries(context, rest, NULL);
  g_auto(GStrv) copy = g_strdupv(words);
  if (!g_option_context_parse_strv(context, &copy, error))
    return FALSE;

  call->n_arguments = call->arguments ? g_strv_length(call->arguments) : 0;
  if (call->n_arguments < command->min_arguments || call->n_arguments > command->max_arguments)
    return plb_fail(error, PLB_ERROR_USAGE, _("usage: %s %s"), g_get_prgname(), usage);
  if ((given.threads && !plb_check_between("--threads", given.threads, 1, MAX_THREADS, error)) ||
      !plb_check_between("--seed", (double)given.seed, 0, G_MAXUINT32, error) ||
      !check_output(call, error) || !plb_figure_options_check(error))
    return FALSE;
  call->seed = (guint32)given.seed;
  call->job = plb_job_new(given.threads, isatty(STDERR_FILENO) ? show_progress : NULL, NULL);
  return check_layout(&call->read, &given, error) && check_reading(&call->read, &given, error);
}

void plb_call_clear(PlbCall *call) {
  g_strfreev(call->arguments);
  g_free(call->output);
  g_free(call->shape);
  g_free(call->dictionary);
  g_free(call->position);
  g_free(call->rater);
  plb_read_options_clear(&call->read);
  g_clear_pointer(&call->job, plb_job_free);
  g_clear_pointer(&call->failures, g_ptr_array_unref);
  g_clear_pointer(&call->warnings, g_ptr_array_unref);
}
