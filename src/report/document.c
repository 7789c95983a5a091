#include "report/document.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "plot/parts.h"

PlbTable *plb_places_new(void) {
  static const PlbColumn columns[] = {
      {"label", PLB_COLUMN_TEXT}, {"recording", PLB_COLUMN_TEXT}, {"start_s"}, {"end_s"}};
  return plb_table_new(columns, G_N_ELEMENTS(columns));
}

static void panel_clear(gpointer data) {
  PlbPanel *panel = data;
  g_clear_pointer(&panel->figure, plb_figure_free);
  g_clear_pointer(&panel->places, plb_table_unref);
  g_free(panel->heading);
}

static void piece_free(gpointer data) {
  PlbPiece *piece = data;
  g_free(piece->text);
  g_clear_pointer(&piece->table, plb_table_unref);
  g_clear_pointer(&piece->places, plb_table_unref);
  g_clear_pointer(&piece->panels, g_array_unref);
  g_free(piece);
}

PlbDocument *plb_document_new(const char *title, const char *subject, gboolean simulated) {
  PlbDocument *document = g_new(PlbDocument, 1);
  *document = (PlbDocument){g_strdup(title), g_strdup(subject), simulated,
                            g_ptr_array_new_with_free_func(piece_free),
                            g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
  return document;
}

void plb_document_free(PlbDocument *document) {
  g_free(document->title);
  g_free(document->subject);
  g_ptr_array_unref(document->pieces);
  g_hash_table_unref(document->meanings);
  g_free(document);
}

PlbPiece *plb_document_add(PlbDocument *document, PlbPieceKind kind, const char *text) {
  PlbPiece *piece = g_new(PlbPiece, 1);
  *piece = (PlbPiece){kind, g_strdup(text)};
  g_ptr_array_add(document->pieces, piece);
  return piece;
}

void plb_document_say(PlbDocument *document, PlbPieceKind kind, const char *format, ...) {
  PLB_FORMAT_ARGUMENTS(text, format);
  plb_document_add(document, kind, text);
}

PlbPiece *plb_document_table(PlbDocument *document, const PlbTable *table) {
  if (plb_table_n_rows(table) == 0)
    return NULL;
  PlbPiece *piece = plb_document_add(document, PLB_PIECE_TABLE, NULL);
  piece->table = plb_table_ref(table);
  return piece;
}

PlbTable *plb_facts_new(void) {
  return plb_table_new((PlbColumn[]){{"name", PLB_COLUMN_TEXT},
                                     {"value", PLB_COLUMN_TEXT},
                                     {"label", PLB_COLUMN_TEXT}},
                       3);
}

void plb_document_facts(PlbDocument *document, const PlbTable *facts) {
  if (plb_table_n_rows(facts) > 0)
    plb_document_add(document, PLB_PIECE_FACTS, NULL)->table = plb_table_ref(facts);
}

const char *plb_document_term(PlbDocument *document, const PlbMeasureInfo *measure,
                              PlbSensorKind kind) {
  g_autofree char *term = plb_with_unit(_(measure->title), measure->unit[kind]);
  gpointer kept = NULL;
  g_hash_table_insert(document->meanings, g_strdup(term), _(measure->explanation));
  g_hash_table_lookup_extended(document->meanings, term, &kept, NULL);
  return kept;
}

void plb_document_cite(PlbDocument *document, PlbCitation citation) {
  document->cited |= 1U << citation;
}

PlbPiece *plb_document_figures(PlbDocument *document, guint n_columns, double height_em,
                               const char *caption) {
  PlbPiece *piece = plb_document_add(document, PLB_PIECE_FIGURES, caption);
  piece->panels = g_array_new(FALSE, FALSE, sizeof(PlbPanel));
  g_array_set_clear_func(piece->panels, panel_clear);
  piece->n_columns = n_columns;
  piece->height_em = height_em;
  return piece;
}

void plb_piece_add(PlbPiece *piece, PlbPanel panel) {
  panel.span = MAX(panel.span, 1);
  g_array_append_val(piece->panels, panel);
}

void plb_document_figure(PlbDocument *document, PlbFigure *figure, PlbTable *places,
                         const char *caption) {
  if (figure)
    plb_piece_add(plb_document_figures(document, 1, figure->height_em, caption),
                  (PlbPanel){figure, .places = places});
  else if (places)
    plb_table_unref(places);
}
