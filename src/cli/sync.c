#include "detect/sync.h"
#include "cli/command.h"
#include "project/roster.h"

static char *participant, *offset, *ratio;
static gboolean by_marks;

static const GOptionEntry options[] = {
    {"marks", 0, 0, G_OPTION_ARG_NONE, &by_marks,
     N_("Match a nod or tap at the start and end, not the whole signals")},
    {"offset", 0, 0, G_OPTION_ARG_STRING, &offset,
     N_("Align by hand: where OTHER starts in REFERENCE"), "S"},
    {"ratio", 0, 0, G_OPTION_ARG_STRING, &ratio,
     N_("With --offset: seconds of REFERENCE in one of OTHER (default: 1)"), "R"},
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant,
     N_("Whose recordings they are, if several have the names"), N_("ID")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  PlbSync sync = {0, 1, NAN};
  if ((ratio && !offset) || (offset && by_marks))
    return plb_fail(error, PLB_ERROR_USAGE,
                    _("--ratio needs --offset, and --marks goes with neither"));
  if (!plb_parse_number("--offset", offset, -INFINITY, &sync.offset_s, error) ||
      !plb_parse_number("--ratio", ratio, 0.1, &sync.ratio, error))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_WRITE, error);
  g_autoptr(PlbContent) content = project ? plb_content_ref(plb_project_content(project)) : NULL;
  const PlbRecording *reference =
      content ? plb_content_find_source(content, call->arguments[1], participant, error) : NULL;
  const PlbRecording *other = reference ? plb_content_find_source(content, call->arguments[2],
                                                                  reference->participant, error)
                                        : NULL;
  if (!other)
    return FALSE;
  if (other == reference || !g_str_equal(other->participant, reference->participant))
    return plb_fail(error, PLB_ERROR_USAGE, _("give two recordings of one participant"));
  if (!offset &&
      !plb_sync_find(content, reference, other, by_marks ? PLB_SYNC_MARKS : PLB_SYNC_SIGNALS, &sync,
                     call->job, error))
    return FALSE;
  if (!plb_project_apply(
          project, plb_roster_align(content, reference, other, sync.offset_s, sync.ratio), error))
    return FALSE;
  PlbTable *table = plb_table_new(
      (PlbColumn[]){{"file", PLB_COLUMN_TEXT}, {"offset_s"}, {"ratio"}, {"correlation"}}, 4);
  plb_table_append(table, PLB_TEXT(other->file), PLB_NUMBER(sync.offset_s), PLB_NUMBER(sync.ratio),
                   PLB_NUMBER(sync.correlation));
  return plb_call_write(call, table, error);
}

const PlbCommand plb_command_sync = {"sync",
                                     "PROJECT REFERENCE OTHER",
                                     N_("Align two recordings, so that they share their labels"),
                                     3,
                                     3,
                                     PLB_USES_TABLE_OUTPUT,
                                     options,
                                     run};
