#include "project/history.h"
#include "cli/command.h"

static char *restored, *participant;

static const GOptionEntry options[] = {
    {"restore", 0, 0, G_OPTION_ARG_STRING, &restored,
     N_("First bring this version back; the present labels become a version"), "N"},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Count and restore only this person’s labels"), N_("ID")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  guint64 number = 0;
  if (restored && !g_ascii_string_to_unsigned(restored, 10, 1, G_MAXINT, &number, NULL))
    return plb_fail(error, PLB_ERROR_USAGE, _("%s needs a number, not “%s”"), "--restore",
                    restored);
  g_autoptr(PlbProject) project =
      plb_project_open(call->arguments[0], restored ? PLB_OPEN_WRITE : PLB_OPEN_READ, error);
  if (!project)
    return FALSE;
  const PlbContent *content = plb_project_content(project);
  /* A copy, since restoring replaces the content. */
  g_autofree char *person =
      participant ? g_strdup(plb_participant_find(content, participant, error)) : NULL;
  if (participant && !person)
    return FALSE;
  if (restored) {
    PlbEdit *edit = plb_history_prepare_restore(project, (guint)number, person, error);
    if (!edit || !plb_project_apply(project, edit, error))
      return FALSE;
    content = plb_project_content(project);
  }
  g_autoptr(GArray) versions = plb_history_list(content->path);
  PlbTable *table = plb_history_table(content, versions, person, call->job, error);
  return table && plb_call_write(call, table, error);
}

const PlbCommand plb_command_history = {
    "history", "PROJECT", N_("List or restore earlier versions of the labels"),
    1,         1,         PLB_USES_TABLE_OUTPUT,
    options,   run};
