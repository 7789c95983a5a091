/* Steps that several commands take. */
#include <errno.h>
#include <stdio.h>

#include "cli/command.h"
#include "formats/csv.h"
#include "study/export/reshape.h"

PlbFiles plb_call_files(PlbCall *call) {
  return (PlbFiles){(const char *const *)call->arguments, &call->read, call->job, call->failures,
                    call->warnings};
}

static gboolean write_table(const PlbTable *table, const char *path, GError **error) {
  if (path && !g_str_equal(path, "-"))
    return plb_csv_write(table, path, error);
  g_autoptr(GString) text = plb_csv_format(table, ',');
  if (fwrite(text->str, 1, text->len, stdout) != text->len || fflush(stdout) != 0)
    return plb_fail_errno(error, _("standard output"), errno);
  return TRUE;
}

/* The project among the arguments, which knows the tasks' names and the participants' columns. */
static PlbProject *open_any_project(const PlbCall *call) {
  for (guint i = 0; i < call->n_arguments; i++)
    if (plb_project_exists(call->arguments[i]))
      return plb_project_open(call->arguments[i], PLB_OPEN_READ, NULL);
  return NULL;
}

gboolean plb_call_write(PlbCall *call, PlbTable *table, GError **error) {
  g_autoptr(PlbTable) owned = table;
  if (!owned)
    return TRUE;
  if (!call->shape && !call->dictionary)
    return write_table(owned, call->output, error);
  PlbShape shape = PLB_SHAPE_USUAL;
  plb_shape_find(call->shape, &shape);
  g_autoptr(PlbProject) project = open_any_project(call);
  g_auto(PlbShaped) shaped = {0};
  return plb_table_reshape(owned, shape, project ? plb_project_content(project) : NULL, &shaped,
                           error) &&
         write_table(shaped.table, call->output, error) &&
         (!call->dictionary || write_table(shaped.dictionary, call->dictionary, error));
}

static gboolean has_rater(const PlbContent *content, const char *rater) {
  for (guint i = 0; i < content->labels->len; i++)
    if (plb_text_same(rater, ((const PlbLabel *)content->labels->pdata[i])->rater))
      return TRUE;
  return FALSE;
}

void plb_call_note_study(PlbCall *call, const PlbContent *content) {
  if (content->simulated)
    plb_warn(call->warnings, _("These data are simulated."));
  if (call->rater && !has_rater(content, call->rater))
    plb_warn(call->warnings, _("No label is by “%s”."), call->rater);
}

void plb_call_note_raters(PlbCall *call, const PlbTable *trials) {
  g_autoptr(GPtrArray) named = plb_table_distinct(trials, PLB_TRIAL_RATER);
  if (named->len > 0)
    g_ptr_array_add(call->warnings, plb_trials_describe_raters(trials));
}

PlbTable *plb_call_trials(PlbCall *call, const PlbContent *content, GError **error) {
  PlbTrialFilter filter = {.position = call->position, .rater = call->rater};
  PlbTable *trials = plb_trials_measure(content, &filter, call->job, call->warnings, error);
  if (trials) {
    plb_trials_list_problems(trials, call->warnings);
    plb_call_note_raters(call, trials);
  }
  plb_call_note_study(call, content);
  return trials;
}

PlbPeers *plb_call_peers(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  if (!project)
    return NULL;
  plb_call_note_study(call, plb_project_content(project));
  PlbTrialFilter filter = {.position = call->position, .rater = call->rater};
  return plb_peers_new(plb_project_content(project), &filter, NULL, call->job, call->warnings,
                       error);
}

PlbImport *plb_call_begin_import(PlbCall *call, PlbProject *project) {
  PlbImport *import = plb_import_new(plb_project_content(project));
  import->options = call->read;
  call->read = (PlbReadOptions){0};
  return import;
}

gboolean plb_call_finish_import(PlbCall *call, PlbProject *project, PlbImport *import,
                                GError **error) {
  plb_text_append_all(call->failures, import->failures);
  plb_text_append_all(call->warnings, import->warnings);
  return plb_project_apply(project, plb_import_finish(import, plb_project_content(project)), error);
}

PlbProject *plb_call_open_or_create(PlbCall *call, GError **error) {
  const char *path = call->arguments[0];
  return plb_project_exists(path) ? plb_project_open(path, PLB_OPEN_WRITE, error)
                                  : plb_project_create(path, FALSE, error);
}
