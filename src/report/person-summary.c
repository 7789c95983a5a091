/* The first page: who was measured, and what was found. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "base/text.h"
#include "report/sections.h"
#include "study/estimate/estimate.h"
#include "study/person/mobility.h"

/* More would push the findings off the page. */
enum { MOST_SCORES = 14, FEW_TASKS_EM = 17 };

static void add_visit(PlbTable *facts, const PlbPortrait *portrait) {
  const PlbPerson *person = portrait->person;
  g_autofree char *date = plb_visit_date(person, portrait->visit);
  if (date && !portrait->is_anonymous)
    plb_table_append(facts, PLB_TEXT(_("Measured on")), PLB_TEXT(date));
}

/* Those for which the page has no room go to `rest`. */
static void add_scores(PlbTable *facts, PlbTable *rest, const PlbPortrait *portrait) {
  const PlbTable *people = portrait->person->peers->content->participants;
  for (guint c = 1; c < plb_table_n_columns(people); c++) {
    PlbCell cell = plb_table_get(people, portrait->person->row, (int)c);
    const char *name = plb_table_column(people, c)->name;
    if (plb_cell_is_missing(cell) || plb_text_same(name, PLB_NOTES_COLUMN) ||
        (portrait->is_anonymous && plb_column_identifies(people, c)))
      continue;
    /* What was typed stays, but a number that was computed is rounded. */
    gboolean is_text = plb_table_column(people, c)->type == PLB_COLUMN_TEXT || isnan(cell.number);
    g_autofree char *text = is_text && cell.text
                                ? g_strdup(cell.text)
                                : plb_number_show_exact(round(100 * cell.number) / 100);
    plb_table_append(plb_table_n_rows(facts) < MOST_SCORES || portrait->is_on_screen ? facts : rest,
                     PLB_TEXT(plb_column_title(name)), PLB_TEXT(text));
  }
}

static void add_mobility(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbTable *mobility = portrait->mobility->table;
  g_autoptr(PlbTable) facts = plb_facts_new();
  plb_mobility_add_facts(facts, mobility, PLB_MOBILITY_TESTS);
  plb_mobility_add_facts(facts, mobility, PLB_MOBILITY_DAILY);
  plb_document_facts(document, facts);
}

static void add_estimates(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbPeers *peers = portrait->person->peers;
  PlbTrialFilter filter = {portrait->person->participant, .rater = peers->rater};
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTable) all = plb_estimates(peers->content, &filter, portrait->job, NULL, &error);
  if (!all) {
    plb_document_note(document, "%s",
                      portrait->is_anonymous ? _("The saved models cannot be read.")
                                             : error->message);
    return;
  }
  PlbColumn columns[] = {{_("Task"), PLB_COLUMN_TEXT},
                         {_("Estimated mean velocity (mm/s)")},
                         /* xgettext:no-c-format */
                         {_("95 % interval (mm/s)")}};
  g_autoptr(PlbTable) table = plb_table_new(columns, G_N_ELEMENTS(columns));
  g_autoptr(PlbTable) own = plb_table_new_like(all);
  for (guint row = 0; row < plb_table_n_rows(all); row++) {
    if (!g_str_equal(plb_table_text(all, row, PLB_ESTIMATE_VISIT), portrait->visit))
      continue;
    const char *task =
        plb_kind_name(plb_portrait_protocol(portrait), plb_table_text(all, row, PLB_ESTIMATE_TASK));
    g_autofree char *value = plb_number_show(plb_table_number(all, row, PLB_ESTIMATE_VALUE));
    g_autofree char *range = plb_show_range(plb_table_number(all, row, PLB_ESTIMATE_LOW),
                                            plb_table_number(all, row, PLB_ESTIMATE_HIGH));
    plb_table_append(table, PLB_TEXT(task), PLB_TEXT(value), PLB_TEXT(range));
    plb_table_copy_row(own, all, row);
  }
  if (plb_table_n_rows(table) == 0)
    return;
  plb_document_add(document, PLB_PIECE_SUBHEADING, _("Estimated without a force plate"));
  plb_document_table(document, table);
  g_autoptr(GPtrArray) notes = plb_table_distinct(own, PLB_ESTIMATE_BASIS);
  g_ptr_array_extend_and_steal(notes, plb_table_distinct(own, PLB_ESTIMATE_NOTE));
  g_ptr_array_add(notes, _("The method is that of Nassajpour et al. (2024)."));
  g_autofree char *text = plb_text_join(notes, " ");
  plb_document_add(document, PLB_PIECE_NOTE, text);
  plb_document_cite(document, PLB_CITE_NASSAJPOUR);
}

static void add_notes(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbTable *people = portrait->person->peers->content->participants;
  const char *notes =
      plb_table_text(people, portrait->person->row, plb_table_find(people, PLB_NOTES_COLUMN));
  /* The page has them in a field of its own. */
  if (!*notes || portrait->is_anonymous || portrait->is_on_screen)
    return;
  plb_document_add(document, PLB_PIECE_SUBHEADING, _("Notes"));
  plb_document_add(document, PLB_PIECE_PARAGRAPH, notes);
}

void plb_section_summary(PlbDocument *document, const PlbPortrait *portrait) {
  g_autoptr(PlbTable) facts = plb_facts_new();
  g_autoptr(PlbTable) rest = plb_facts_new();
  add_visit(facts, portrait);
  add_scores(facts, rest, portrait);
  plb_document_facts(document, facts);
  plb_document_add(document, PLB_PIECE_HEADING, _("What was found"));
  plb_portrait_add_findings(document, portrait);
  add_mobility(document, portrait);

  PlbSensorKind kind = plb_portrait_main_kind(portrait);
  const char *measure = plb_sway_info(PLB_SWAY_MV)->name;
  if (plb_portrait_add_standing(document, portrait, kind, measure, TRUE) ||
      plb_portrait_add_standing(document, portrait, kind, measure, FALSE)) {
    PlbPiece *standing = document->pieces->pdata[document->pieces->len - 1];
    standing->is_prominent = standing->height_em < FEW_TASKS_EM;
    plb_portrait_add_norm_notes(document, portrait, kind, measure);
    plb_document_note(document, "%s",
                      _("Faster sway means more effort to keep balance; by itself it does not tell "
                        "whether someone will fall. A percentile of 80 means that 80 of 100 people "
                        "sway more slowly."));
  }
  add_estimates(document, portrait);
  add_notes(document, portrait);
  PlbPiece *paths = plb_portrait_add_paths(document, portrait, kind);
  if (paths)
    paths->is_optional = TRUE;
  if (plb_table_n_rows(rest) > 0)
    plb_document_add(document, PLB_PIECE_SUBHEADING, _("Further scores"));
  plb_document_facts(document, rest);
}
