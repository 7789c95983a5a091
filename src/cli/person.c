#include "study/person/person.h"
#include "cli/command.h"
#include "study/person/mobility.h"

static char *participant, *visit;
static gboolean mobility;

static const GOptionEntry options[] = {
    {"participant", 0, 0, G_OPTION_ARG_STRING, &participant, N_("This person, and not everyone"),
     N_("ID")},
    {"visit", 0, 0, G_OPTION_ARG_STRING, &visit, N_("This visit, and not every one"), N_("NAME")},
    {"mobility", 0, 0, G_OPTION_ARG_NONE, &mobility,
     N_("Transfers, timed tests and daily life in place of sway")},
    {NULL},
};

static void append(PlbTable **all, const PlbTable *table, int visit_column) {
  *all = *all ? *all : plb_table_new_like(table);
  for (guint row = 0; row < plb_table_n_rows(table); row++)
    if (!visit || plb_text_same(plb_table_text(table, row, visit_column), visit))
      plb_table_copy_row(*all, table, row);
}

static gboolean add_person(PlbCall *call, PlbTable **all, const PlbPerson *person, GError **error) {
  if (!mobility) {
    append(all, person->results, PLB_RESULT_VISIT);
    plb_trials_list_problems(person->trials, call->warnings);
    return TRUE;
  }
  g_autoptr(PlbTable) table =
      plb_person_mobility_by_visit(person, call->job, call->warnings, error);
  if (table)
    append(all, table, PLB_MOBILITY_VISIT);
  return table != NULL;
}

static gboolean run(PlbCall *call, GError **error) {
  g_autoptr(PlbPeers) peers = plb_call_peers(call, error);
  if (!peers)
    return FALSE;
  if (peers->trials->len == 0)
    return plb_fail_at(error, call->arguments[0], 0, _("the project has no participants"));
  g_autoptr(PlbTable) all = NULL;
  guint count = participant ? 1 : peers->trials->len;
  for (guint i = 0; i < count; i++) {
    g_autoptr(PlbPerson) person =
        participant ? plb_person_find(peers, participant, error) : plb_person_new(peers, i);
    if (!person || (participant && !plb_person_visit(person, visit, error)) ||
        !add_person(call, &all, person, error))
      return FALSE;
  }
  return plb_call_write(call, g_steal_pointer(&all), error);
}

const PlbCommand plb_command_person = {
    "person", "PROJECT", N_("Compare each person with the cohort, the norms and their last visit"),
    1,        1,         PLB_USES_TABLE_OUTPUT | PLB_USES_TRIALS,
    options,  run};
