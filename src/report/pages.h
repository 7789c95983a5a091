/* A document set on paper. Its pages are kept as drawings, for a PDF, a printer or a preview.
 * Lengths are in points. */
#pragma once

#include "report/document.h"

typedef struct {
  gboolean is_letter; /* or else A4 */
  const char *clinic; /* heads the first page; may be NULL */
  const char *logo;   /* the path of a PNG file, or NULL */
  gboolean is_undated;
} PlbPaper;

typedef struct {
  double width, height;
  char *title;
  gboolean is_letter, is_undated;
  GPtrArray *drawings; /* private */
} PlbPages;

/* Fails if the logo cannot be read. */
PlbPages *plb_pages_new(const PlbDocument *document, const PlbPaper *paper, GError **error);
void plb_pages_free(PlbPages *pages);
guint plb_pages_count(const PlbPages *pages);
void plb_pages_draw(const PlbPages *pages, guint page, cairo_t *cr);
gboolean plb_pages_save(const PlbPages *pages, const char *path, GError **error);
/* Keeps other threads from making, drawing or saving pages, where cairo needs that; else NULL. */
GRecMutexLocker *plb_pages_take_turn(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbPages, plb_pages_free)
