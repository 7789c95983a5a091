#include "study/agreement.h"
#include "cli/command.h"

static gboolean list_edges, list_disagreements;

static const GOptionEntry options[] = {
    {"edges", 0, 0, G_OPTION_ARG_NONE, &list_edges, N_("List the difference at each edge instead")},
    {"disagreements", 0, 0, G_OPTION_ARG_NONE, &list_disagreements,
     N_("List the disagreements instead")},
    {NULL},
};

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbProject) project = plb_project_open(call->arguments[0], PLB_OPEN_READ, error);
  g_autoptr(PlbAgreement) agreement =
      project ? plb_agreement_new(plb_project_content(project), call->arguments[1],
                                  call->arguments[2], error)
              : NULL;
  if (!agreement)
    return FALSE;
  return plb_call_write(call,
                        list_edges           ? plb_table_ref(agreement->edges)
                        : list_disagreements ? plb_agreement_disagreements(agreement)
                                             : plb_agreement_scores(agreement),
                        error);
}

const PlbCommand plb_command_agreement = {"agreement",
                                          "PROJECT RATER RATER",
                                          N_("Compare the labels of two raters"),
                                          3,
                                          3,
                                          PLB_USES_TABLE_OUTPUT,
                                          options,
                                          run};
