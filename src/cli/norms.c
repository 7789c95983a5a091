#include "study/person/norms.h"
#include "base/file.h"
#include "cli/command.h"
#include "formats/csv.h"
#include "project/folder.h"

static char *source, *where, *age, *duration, *lowpass, *keeper;
static gboolean saved;

static const GOptionEntry options[] = {
    {"where", 0, 0, G_OPTION_ARG_STRING, &where, N_("Only a subgroup, such as falls_12m=0"),
     N_("EXPR")},
    {"source", 0, 0, G_OPTION_ARG_STRING, &source, N_("Whom reports credit with the norms"),
     N_("NAME")},
    {"duration", 0, 0, G_OPTION_ARG_STRING, &duration, N_("The length of a table’s trials"),
     N_("S")},
    {"lowpass", 0, 0, G_OPTION_ARG_STRING, &lowpass,
     N_("The filter of a table’s trials; 0 for none"), N_("HZ")},
    {"age", 0, 0, G_OPTION_ARG_STRING, &age, N_("Print the percentiles at this age"), N_("YEARS")},
    {"saved", 0, 0, G_OPTION_ARG_NONE, &saved,
     N_("The norms that the project keeps, and no new ones")},
    {"save-in", 0, 0, G_OPTION_ARG_FILENAME, &keeper,
     N_("Use the norms in this project from now on"), N_("PROJECT")},
    {NULL},
};

/* Norms that exist are taken as they are. */
static gboolean check_nothing_is_made(const PlbCall *call, GError **error) {
  return !(where || source || duration || lowpass || call->position || call->rater) ||
         plb_fail(error, PLB_ERROR_USAGE,
                  _("norms that are already made take only --age and --save-in"));
}

static PlbTable *from_project(PlbCall *call, PlbTable **sources, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  if (!content || saved)
    return content && check_nothing_is_made(call, error) ? plb_norms_load(content, error) : NULL;
  g_autoptr(PlbTable) trials = plb_call_trials(call, content, error);
  *sources = trials ? plb_norms_sources(content, trials, where) : NULL;
  return trials ? plb_norms_from_trials(content, trials, source, where, error) : NULL;
}

static PlbTable *from_table(PlbCall *call, GError **error) {
  const char *path = call->arguments[0];
  g_autoptr(PlbTable) table =
      plb_csv_read(path, &(PlbCsvOptions){call->read.encoding}, call->warnings, error);
  if (!table || plb_table_find(table, "log_per_year") >= 0)
    return table && check_nothing_is_made(call, error) ? plb_norms_parse(table, path, error) : NULL;
  g_autofree char *stem = plb_text_file_stem(path);
  PlbNormOrigin origin = {source ? source : stem, call->position, where, NAN, -1};
  if (!duration)
    plb_fail(error, PLB_ERROR_USAGE, _("say how long the table’s trials were with --duration"));
  return duration && plb_parse_number("--duration", duration, 1, &origin.duration_s, error) &&
                 plb_parse_number("--lowpass", lowpass, 0, &origin.lowpass_hz, error)
             ? plb_norms_from_features(table, origin, error)
             : NULL;
}

static gboolean keep(const PlbCall *call, const PlbTable *norms, const PlbTable *sources,
                     GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(keeper, PLB_OPEN_WRITE, error);
  if (!project)
    return FALSE;
  g_autofree char *origin = call->n_arguments ? plb_folder_of(call->arguments[0]) : NULL;
  gboolean is_own = origin && plb_file_is_one(origin, plb_project_content(project)->path);
  /* Saving its own again would only forget whose data they hold. */
  return (is_own && saved) || plb_norms_save(project, norms, is_own ? sources : NULL, error);
}

static gboolean run(PlbCall *call, GError **error) {
  double years = NAN;
  if (!plb_parse_number("--age", age, 0, &years, error) ||
      (call->n_arguments == 0 && !check_nothing_is_made(call, error)))
    return FALSE;
  gboolean is_project = call->n_arguments > 0 && plb_project_exists(call->arguments[0]);
  if (is_project ? duration || lowpass : saved)
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--saved is for a project, and --duration and --lowpass for a table"));
  g_autoptr(PlbTable) sources = NULL;
  g_autoptr(PlbTable) norms = call->n_arguments == 0 ? plb_table_ref(plb_norms_built_in())
                              : is_project           ? from_project(call, &sources, error)
                                                     : from_table(call, error);
  if (!norms || (keeper && !keep(call, norms, sources, error)))
    return FALSE;
  return plb_call_write(call, age ? plb_norms_at_age(norms, years) : plb_table_ref(norms), error);
}

const PlbCommand plb_command_norms = {"norms",
                                      "[PROJECT|TABLE]",
                                      N_("Make norms by age, or print the built-in ones"),
                                      0,
                                      1,
                                      PLB_USES_TABLE_OUTPUT | PLB_USES_ENCODING | PLB_USES_TRIALS,
                                      options,
                                      run};
