#include "cli/daily/commands.h"
#include "cli/detection/commands.h"
#include "plot/daily-figures.h"

static char *postures, *kind, *figure_paths[2];
static gboolean lists_edges;

static const GOptionEntry options[] = {
    PLB_POSTURES_OPTION(&postures),
    {"edges", 0, 0, G_OPTION_ARG_NONE, &lists_edges,
     N_("Print each label’s edges beside the detected ones instead")},
    {"starts", 0, 0, G_OPTION_ARG_FILENAME, &figure_paths[0],
     N_("Draw the Bland–Altman plot of starts to a .pdf, .svg or .png file"), N_("FILE")},
    {"ends", 0, 0, G_OPTION_ARG_FILENAME, &figure_paths[1], N_("The same for ends"), N_("FILE")},
    {"kind", 0, 0, G_OPTION_ARG_STRING, &kind, N_("What the plots show (default: standing)"),
     N_("KIND")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  PlbCohortOptions chosen = {call->position, call->rater};
  const char *drawn = kind ? kind : PLB_KIND_STANDING;
  if (!plb_postures_parse(postures, &chosen.postures, error))
    return FALSE;
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  g_auto(PlbStateScores) result = {0};
  if (!content ||
      !plb_states_validate(&result, content, &chosen, call->job, call->warnings, error) ||
      !plb_call_write(call, plb_table_ref(lists_edges ? result.edges : result.scores), error))
    return FALSE;
  plb_call_note_study(call, content);
  for (int of_ends = 0; of_ends < 2; of_ends++) {
    if (!figure_paths[of_ends])
      continue;
    PlbFigure *figure = plb_figure_edges(&result, drawn, of_ends);
    if (!figure)
      return plb_fail(error, PLB_ERROR_DATA, _("no label of “%s” meets a detection"), drawn);
    if (!plb_call_save_figure(figure, content->simulated, figure_paths[of_ends], error))
      return FALSE;
  }
  return TRUE;
}

const PlbCommand plb_command_validate = {
    "validate", "PROJECT", N_("Score the detected walking and postures against the labels"),
    1,          1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS | PLB_USES_FIGURES,
    options,    run};
