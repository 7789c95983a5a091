/* What a report says: headings, text, tables and figures, one after another. pages.h sets it on
 * paper, and the Participant page shows it as widgets, so the two cannot disagree. */
#pragma once

#include "plot/figure.h"
#include "report/citations.h"

typedef enum {
  PLB_PIECE_HEADING,
  PLB_PIECE_SUBHEADING,
  PLB_PIECE_PARAGRAPH,
  PLB_PIECE_FINDING, /* an item of a list */
  PLB_PIECE_NOTE,    /* smaller, for captions */
  PLB_PIECE_FACTS,   /* a table from plb_facts_new() */
  PLB_PIECE_TABLE,
  PLB_PIECE_FIGURES,
  PLB_PIECE_PAGE_BREAK,
} PlbPieceKind;

/* Where a figure leads: to a label, or else to a span of a recording. */
typedef enum {
  PLB_PLACE_LABEL,
  PLB_PLACE_RECORDING,
  PLB_PLACE_START,
  PLB_PLACE_END
} PlbPlaceColumn;
PlbTable *plb_places_new(void);

typedef struct {
  PlbFigure *figure; /* NULL leaves a place of the grid empty */
  char *heading;     /* or NULL */
  PlbTable *places;  /* a row for each item, or one for all; or NULL */
  guint span;        /* of columns; 0 means 1 */
} PlbPanel;

typedef struct {
  PlbPieceKind kind;
  char *text; /* of figures, the caption or NULL */
  /* Shows each cell's text under its column's name. Columns of numbers align right. */
  PlbTable *table;
  PlbTable *places; /* of a table: a row for each column; or NULL */
  GArray *panels;   /* of PlbPanel */
  guint n_columns;
  double height_em;      /* of a row of figures */
  gboolean is_prominent; /* with type as large as the text's */
  gboolean is_optional;  /* left out on paper, rather than start a page */
} PlbPiece;

typedef struct {
  char *title, *subject;
  gboolean simulated;
  GPtrArray *pieces;
  GHashTable *meanings; /* of texts in tables, for tooltips */
  guint cited;          /* a bit for each PlbCitation */
} PlbDocument;

PlbDocument *plb_document_new(const char *title, const char *subject, gboolean simulated);
void plb_document_free(PlbDocument *document);

PlbPiece *plb_document_add(PlbDocument *document, PlbPieceKind kind, const char *text);
void plb_document_say(PlbDocument *document, PlbPieceKind kind, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
#define plb_document_paragraph(document, ...)                                                      \
  plb_document_say(document, PLB_PIECE_PARAGRAPH, __VA_ARGS__)
#define plb_document_note(document, ...) plb_document_say(document, PLB_PIECE_NOTE, __VA_ARGS__)
/* A table without rows is left out, and gives NULL. */
PlbPiece *plb_document_table(PlbDocument *document, const PlbTable *table);
/* A table of names and values, as text, and of the label that each leads to, if any. */
typedef enum { PLB_FACT_NAME, PLB_FACT_VALUE, PLB_FACT_LABEL } PlbFactColumn;
PlbTable *plb_facts_new(void);
void plb_document_facts(PlbDocument *document, const PlbTable *facts);
/* "Range (mm)", whose meaning the document then knows. */
const char *plb_document_term(PlbDocument *document, const PlbMeasureInfo *measure,
                              PlbSensorKind kind);
void plb_document_cite(PlbDocument *document, PlbCitation citation);

PlbPiece *plb_document_figures(PlbDocument *document, guint n_columns, double height_em,
                               const char *caption);
/* Takes what the panel holds. */
void plb_piece_add(PlbPiece *piece, PlbPanel panel);
/* A figure across the page, which it takes. NULL adds nothing. */
void plb_document_figure(PlbDocument *document, PlbFigure *figure, PlbTable *places,
                         const char *caption);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbDocument, plb_document_free)
