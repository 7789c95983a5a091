#include "cli/command.h"
#include "project/importing/pattern.h"
#include "project/importing/plan.h"

static char *manifest, *participant, *visit, *task, *position, *pattern;
static gboolean preview;

static const GOptionEntry options[] = {
    {"manifest", 0, 0, G_OPTION_ARG_FILENAME, &manifest,
     N_("A table of file, participant and optionally task, repeat, position, visit and more"),
     "CSV"},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Whose the files are (default: each file’s name)"), N_("ID")},
    {"visit", 0, 0, G_OPTION_ARG_STRING, &visit, N_("The visit that the files belong to"),
     N_("NAME")},
    {"task", 0, 0, G_OPTION_ARG_STRING, &task, N_("Label each whole file as this task"),
     N_("NAME")},
    {"position", 0, 0, G_OPTION_ARG_STRING, &position, N_("Where the sensor was worn"), N_("NAME")},
    {"pattern", 0, 0, G_OPTION_ARG_STRING, &pattern,
     N_("What the paths say, such as {participant}/{visit}/{task}_{repeat} (guessed for a folder)"),
     N_("PATTERN")},
    {"preview", 0, 0, G_OPTION_ARG_NONE, &preview,
     N_("Print what would be imported, as a manifest, and write nothing")},
    {NULL},
};

static PlbPlan *make_plan(PlbCall *call, GError **error) {
  g_autoptr(PlbPlan) plan =
      plb_plan_new((const char *const *)call->arguments + 1, &call->read, call->job, error);
  if (!plan)
    return NULL;
  gboolean guesses = !pattern && !participant && plb_table_n_rows(plan->recordings) > 0;
  g_autofree char *guess = guesses ? plb_plan_guess_pattern(plan) : NULL;
  if (guess)
    plb_warn(call->warnings, _("the paths were read as %s; --pattern says otherwise"), guess);
  return !(pattern || guess) || plb_plan_apply_pattern(plan, pattern ? pattern : guess, error)
             ? g_steal_pointer(&plan)
             : NULL;
}

static gboolean has_folder(const PlbCall *call) {
  for (guint i = 1; i < call->n_arguments; i++)
    if (g_file_test(call->arguments[i], G_FILE_TEST_IS_DIR))
      return TRUE;
  return FALSE;
}

static gboolean show_plan(PlbCall *call, PlbPlan *plan, GError **error) {
  const char *given[PLB_N_PATH_FIELDS] = {participant, visit, task, NULL, position};
  for (guint row = 0; row < plb_table_n_rows(plan->recordings); row++) {
    for (int field = 0; field < PLB_N_PATH_FIELDS; field++)
      if (!*plb_table_text(plan->recordings, row, PLB_PLAN_FIELDS + field))
        plb_table_set(plan->recordings, row, PLB_PLAN_FIELDS + field, PLB_TEXT(given[field]));
    const char *fault =
        g_hash_table_lookup(plan->unexplained, plan->paths[PLB_FILE_RECORDING]->pdata[row]);
    if (fault)
      plb_warn(call->warnings, "%s", fault);
  }
  for (guint i = 0; i < plan->skipped->len; i++)
    plb_warn(call->warnings, _("skipped %s"), (char *)plan->skipped->pdata[i]);
  return plb_call_write(call, plb_table_ref(plan->recordings), error);
}

static gboolean run(PlbCall *call, GError **error) {
  if ((!manifest || preview) && call->n_arguments == 1)
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("give the files or folders to import, or --manifest"));
  if (call->n_arguments == 1 && (participant || visit || task || position || pattern))
    plb_warn(call->warnings, _("A manifest’s columns say who and what each file is; --participant, "
                               "--visit, --task, --position and --pattern do not apply to it."));
  gboolean has_plan = (pattern && call->n_arguments > 1) || preview || has_folder(call);
  g_autoptr(PlbPlan) plan = has_plan ? make_plan(call, error) : NULL;
  if (has_plan && (!plan || preview))
    return plan && show_plan(call, plan, error);
  g_autoptr(PlbProject) project = plb_call_open_or_create(call, error);
  if (!project)
    return FALSE;
  g_autoptr(PlbImport) import = plb_call_begin_import(call, project);
  if (manifest)
    plb_import_add_manifest(import, manifest);
  PlbImportItem item = {NULL, participant, visit, position, task};
  for (guint i = 1; !plan && (item.path = call->arguments[i]); i++)
    plb_import_add(import, &item);
  if (!(plan ? plb_plan_import(plan, &item, import, call->job, error)
             : plb_import_run(import, call->job, error)))
    return FALSE;
  if (plan && plb_table_n_rows(plan->recordings) + plan->paths[PLB_FILE_MANIFEST]->len == 0)
    plb_warn_at(import->failures, call->arguments[1], 0, _("no recording was found"));
  return plb_call_finish_import(call, project, import, error);
}

const PlbCommand plb_command_import = {"import",
                                       "PROJECT [FILE|FOLDER…]",
                                       N_("Add recordings to a project, creating it if need be"),
                                       1,
                                       G_MAXUINT,
                                       PLB_USES_RECORDINGS,
                                       options,
                                       run};
