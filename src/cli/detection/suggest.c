#include "study/detection/suggest.h"
#include "cli/detection/commands.h"
#include "project/label-table.h"

static char *participant, *protocol;

static const GOptionEntry options[] = {
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Look only at this person’s recordings"), N_("ID")},
    {"protocol", 0, 0, G_OPTION_ARG_STRING, &protocol, N_("First make this the project’s protocol"),
     N_("ID")},
    {NULL},
};

static gboolean suggest_for(PlbCall *call, PlbProject *project, const PlbRecording *recording,
                            GError **error) {
  const PlbContent *content = plb_project_content(project);
  g_autoptr(GError) cause = NULL;
  g_autoptr(GArray) stretches =
      plb_suggest_find(content, recording, (PlbSpan){-INFINITY, INFINITY},
                       plb_suggest_shortest_s(plb_content_protocol(content)), call->job, &cause);
  PlbEdit *edit = plb_edit_new();
  if (stretches)
    plb_suggest_add(edit, content, recording, stretches, NULL, FALSE);
  else
    plb_warn(call->failures, "%s", cause->message);
  return plb_project_apply(project, edit, error);
}

static gboolean run(PlbCall *call, GError **error) {
  if (protocol && !plb_protocol_find(protocol))
    return plb_fail(error, PLB_ERROR_USAGE, _("there is no protocol “%s”"), protocol);
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_WRITE, error);
  if (!project)
    return FALSE;
  g_autoptr(PlbContent) content = plb_content_ref(plb_project_content(project));
  const char *person = participant ? plb_participant_find(content, participant, error) : NULL;
  if (participant && !person)
    return FALSE;
  PlbEdit *edit = plb_edit_new();
  plb_edit_set_protocol(edit, protocol);
  gboolean ok = plb_project_apply(project, edit, error);
  for (guint i = 0; ok && i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if ((!person || g_str_equal(person, recording->participant)) &&
        plb_content_timeline(content, recording)->pdata[0] == recording)
      ok = suggest_for(call, project, recording, error);
  }
  return ok && plb_call_write(call,
                              plb_label_table(plb_project_content(project),
                                              (PlbLabelFilter){.suggested = TRUE}),
                              error);
}

const PlbCommand plb_command_suggest = {
    "suggest",
    "PROJECT",
    N_("Suggest trials where someone stands quietly, for review in the window"),
    1,
    1,
    PLB_USES_TABLE_OUTPUT,
    options,
    run};
