#include "cli/detection/commands.h"
#include "detect/daily/activity.h"
#include "study/detection/events.h"

static PlbPresetChoice choice;
static GStrv kind_lists;
static char *participant, *min_confidence, *postures;
static gboolean shows_cues, suggests;

static const GOptionEntry options[] = {
    PLB_POSITION_OPTION(&choice.position),
    {"kind", 0, 0, G_OPTION_ARG_STRING_ARRAY, &kind_lists,
     N_("Find only this, such as sit-to-stand, walking or standing; may be repeated"), N_("KIND")},
    PLB_METHOD_OPTION(&choice.method),
    PLB_PRESET_OPTION(&choice.preset),
    PLB_POSTURES_OPTION(&postures),
    {"min-confidence", 0, 0, G_OPTION_ARG_STRING, &min_confidence,
     N_("List candidates down to this confidence (default: 0.5)"), "P"},
    {"cues", 0, 0, G_OPTION_ARG_NONE, &shows_cues, N_("Add what each candidate was judged by")},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Look only at this person’s recordings"), N_("ID")},
    {"suggest", 0, 0, G_OPTION_ARG_NONE, &suggests,
     N_("Keep the events in the project, for review in the window")},
    {NULL},
};

static gboolean check_kinds(const char *const *kinds, GError **error) {
  g_autoptr(GPtrArray) known = plb_detector_kinds();
  g_autofree char *list = plb_text_join(known, ", ");
  for (guint i = 0; kinds && (kinds[i] || i == 0); i++)
    if (!kinds[i] || !g_ptr_array_find_with_equal_func(known, kinds[i], g_str_equal, NULL))
      return plb_fail(error, PLB_ERROR_USAGE, _("there is no kind “%s”; the kinds are: %s"),
                      plb_text_or_empty(kinds[i]), list);
  return TRUE;
}

static gboolean search_project(PlbCall *call, PlbProject *project, const PlbEventSearch *search,
                               GError **error) {
  g_autoptr(PlbContent) content = plb_content_ref(plb_project_content(project));
  const char *person = participant ? plb_participant_find(content, participant, error) : NULL;
  if (participant && !person)
    return FALSE;
  g_autoptr(GPtrArray) recordings =
      plb_events_recordings(content, search->presets, person, suggests, call->warnings);
  g_autoptr(GArray) findings =
      plb_events_in_recordings(content, recordings, search, call->job, error);
  if (!findings)
    return FALSE;
  g_autoptr(PlbTable) table = plb_events_table_new(search, TRUE);
  g_autoptr(PlbEdit) edit = plb_edit_new();
  guint n_open = 0;
  for (guint i = 0; i < findings->len; i++) {
    const PlbFinding *finding = &g_array_index(findings, PlbFinding, i);
    const PlbRecording *recording = finding->recording;
    if (!finding->events) {
      plb_warn(call->failures, "%s", finding->remark);
      continue;
    }
    plb_events_add_rows(table, finding->events, recording->file, recording->sensor,
                        recording->participant);
    plb_events_warn(call->warnings, recording->file, finding->events, finding->remark);
    if (suggests)
      n_open += plb_events_suggest(edit, content, finding, search->kinds, NULL, FALSE);
  }
  for (PlbPosition position = PLB_POSITION_EAR; position < PLB_N_POSITIONS; position++)
    if (search->presets->presets[position] && search->presets->presets[position]->is_tuned)
      plb_warn(call->warnings, _("The preset for “%s” is a tuned one."),
               plb_position_name(position));
  if (suggests && !plb_project_apply(project, g_steal_pointer(&edit), error))
    return FALSE;
  if (suggests)
    plb_warn(call->warnings,
             ngettext("%u suggestion awaits review.", "%u suggestions await review.", n_open),
             n_open);
  return plb_call_write(call, g_steal_pointer(&table), error);
}

static gboolean run(PlbCall *call, GError **error) {
  g_autofree char *joined = kind_lists ? g_strjoinv(",", kind_lists) : NULL;
  g_auto(GStrv) kinds = joined ? plb_parse_list(joined) : NULL;
  PlbEventSearch search = {NULL, (const char *const *)kinds, PLB_CONFIDENT, shows_cues};
  if (!check_kinds(search.kinds, error) || !plb_postures_parse(postures, &search.postures, error) ||
      !plb_parse_between("--min-confidence", min_confidence, 0, 1, &search.min_confidence, error))
    return FALSE;
  gboolean is_project = call->n_arguments == 1 && plb_project_exists(call->arguments[0]);
  if (!is_project && (suggests || participant))
    return plb_fail(error, PLB_ERROR_USAGE, _("--suggest and --participant need a project"));
  g_autoptr(PlbProject) project =
      is_project
          ? plb_project_open(call->arguments[0], suggests ? PLB_OPEN_WRITE : PLB_OPEN_READ, error)
          : NULL;
  if (is_project && !project)
    return FALSE;
  g_autoptr(PlbDetectorPresets) presets =
      plb_detector_presets_choose(project ? plb_project_content(project) : NULL, choice, error);
  if (!presets)
    return FALSE;
  search.presets = presets;
  if (project)
    return search_project(call, project, &search, error);
  PlbFiles files = plb_call_files(call);
  PlbTable *table = plb_events_in_files(&files, &search, error);
  return table && plb_call_write(call, table, error);
}

const PlbCommand plb_command_detect = {"detect",
                                       "FILE…|PROJECT",
                                       N_("Find transfers, walking, steps, turns and postures"),
                                       1,
                                       G_MAXUINT,
                                       PLB_USES_TABLE_OUTPUT | PLB_USES_RECORDINGS,
                                       options,
                                       run};
