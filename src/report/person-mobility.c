/* A person's timed tests, transfers and days at home. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "measures/transfer.h"
#include "plot/daily-figures.h"
#include "plot/parts.h"
#include "report/sections.h"
#include "study/person/mobility.h"

static gboolean is_in(const PlbTable *mobility, guint row, const char *group) {
  return g_str_equal(plb_table_text(mobility, row, PLB_MOBILITY_GROUP), group);
}

static char *title_of(const PlbTable *mobility, guint row) {
  return plb_with_unit(plb_table_text(mobility, row, PLB_MOBILITY_TITLE),
                       plb_table_text(mobility, row, PLB_MOBILITY_UNIT));
}

void plb_mobility_add_facts(PlbTable *facts, const PlbTable *mobility, const char *group) {
  for (guint row = 0; row < plb_table_n_rows(mobility); row++) {
    if (!is_in(mobility, row, group))
      continue;
    double value = plb_table_number(mobility, row, PLB_MOBILITY_VALUE);
    g_autofree char *title = title_of(mobility, row);
    g_autofree char *text =
        value == round(value) ? plb_number_show_fixed(value, 0) : plb_number_show(value);
    plb_table_append(facts, PLB_TEXT(title), PLB_TEXT(text),
                     plb_table_get(mobility, row, PLB_MOBILITY_LABEL));
  }
}

static void add_scores(PlbDocument *document, const PlbTable *mobility, const char *group,
                       const char *heading) {
  g_autoptr(PlbTable) facts = plb_facts_new();
  plb_mobility_add_facts(facts, mobility, group);
  if (plb_table_n_rows(facts) == 0)
    return;
  plb_document_add(document, PLB_PIECE_SUBHEADING, heading);
  plb_document_facts(document, facts);
}

/* A column for each kind of transfer, which leads to the first of them. */
static void add_transfers(PlbDocument *document, const PlbPortrait *portrait,
                          const PlbTable *mobility) {
  g_autoptr(PlbTable) table =
      plb_table_new(&(PlbColumn){_("Mean of the transfers"), PLB_COLUMN_TEXT}, 1);
  g_autoptr(PlbTable) places = plb_places_new();
  plb_table_add_row(places, NULL, 0);
  guint column = 0;
  for (guint row = 0; row < plb_table_n_rows(mobility); row++) {
    const char *group = plb_table_text(mobility, row, PLB_MOBILITY_GROUP);
    if (is_in(mobility, row, PLB_MOBILITY_TESTS) || is_in(mobility, row, PLB_MOBILITY_DAILY))
      continue;
    if (row == 0 || !is_in(mobility, row - 1, group)) {
      g_autofree char *heading =
          g_strdup_printf("%s (n = %.0f)", plb_kind_name(plb_portrait_protocol(portrait), group),
                          plb_table_number(mobility, row, PLB_MOBILITY_N));
      column = plb_table_add_column(table, (PlbColumn){heading});
      plb_table_append(places, plb_table_get(mobility, row, PLB_MOBILITY_LABEL));
    }
    g_autofree char *title = title_of(mobility, row);
    for (PlbTransferMeasure m = 0; m < PLB_N_TRANSFER_MEASURES; m++)
      if (g_str_equal(plb_transfer_info(m)->name,
                      plb_table_text(mobility, row, PLB_MOBILITY_MEASURE)))
        plb_document_term(document, plb_transfer_info(m), PLB_SENSOR_IMU);
    int known = plb_table_find_row(table, 0, title);
    plb_show_number(table, known < 0 ? plb_table_append(table, PLB_TEXT(title)) : (guint)known,
                    column, plb_table_number(mobility, row, PLB_MOBILITY_VALUE));
  }
  if (column == 0)
    return;
  plb_document_add(document, PLB_PIECE_SUBHEADING, _("Rising and sitting down"));
  plb_document_table(document, table)->places = g_steal_pointer(&places);
  plb_document_note(document, "%s", _("Transfers are measured after Popp (2023)."));
  plb_document_cite(document, PLB_CITE_POPP);
}

static void add_week(PlbDocument *document, const PlbCohort *days, const char *participant) {
  const GArray *slots = g_hash_table_lookup(days->slots, participant);
  PlbTable *places = plb_places_new();
  for (guint i = 0; slots && i < slots->len; i++) {
    const PlbSlot *slot = &g_array_index(slots, PlbSlot, i);
    plb_table_append(places, PLB_TEXT(NULL), PLB_TEXT(slot->recording->id),
                     PLB_NUMBER(slot->span.start_s), PLB_NUMBER(slot->span.end_s));
  }
  plb_document_figure(
      document, plb_figure_week(days, participant), places,
      _("What was done through each day, found after Albites-Sanabria et al. (2024)."));
  plb_document_cite(document, PLB_CITE_ALBITES);
}

void plb_section_mobility(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbTable *mobility = portrait->mobility->table;
  const PlbCohort *days = portrait->mobility->days;
  add_scores(document, mobility, PLB_MOBILITY_TESTS, _("Timed tests"));
  if (plb_table_find_row(mobility, PLB_MOBILITY_MEASURE, "sppb") >= 0)
    plb_document_cite(document, PLB_CITE_GURALNIK);
  add_transfers(document, portrait, mobility);
  add_scores(document, mobility, PLB_MOBILITY_DAILY, _("Daily life"));
  /* The days are drawn with their dates. */
  if (days && !portrait->is_anonymous)
    add_week(document, days, portrait->person->participant);
  plb_section_left_out(document, portrait->mobility->problems, portrait->is_anonymous);
}
