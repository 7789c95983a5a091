/* An A4 PDF that flows from page to page. Lengths are in points. */
#pragma once

#include "plot/figure.h"

typedef struct PlbDocument PlbDocument;

#define PLB_DOCUMENT_FIGURE_FONT 7.5

/* Every page names the `subject` in its foot, and says so if the data are simulated. */
PlbDocument *plb_document_new(const char *title, const char *subject, gboolean simulated);
void plb_document_free(PlbDocument *document);
gboolean plb_document_save(PlbDocument *document, const char *path, GError **error);

/* Starts a new page unless `keep_height` of what follows fits below the heading. */
void plb_document_heading(PlbDocument *document, const char *text, double keep_height);
void plb_document_paragraph(PlbDocument *document, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Smaller, for captions and notes. */
void plb_document_note(PlbDocument *document, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Shows each cell's text under its column's name. Columns of numbers align right. */
void plb_document_table(PlbDocument *document, const PlbTable *table);

/* Figures side by side in `n_columns`. `headings` and `caption` may be NULL. */
void plb_document_figures(PlbDocument *document, PlbFigure *const *figures,
                          const char *const *headings, guint n_figures, guint n_columns,
                          double height, const char *caption);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbDocument, plb_document_free)
