#include "project/rating.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/text.h"

gboolean plb_labels_compete(const PlbContent *content, const PlbLabel *a, const PlbLabel *b) {
  gboolean same_kind = g_str_equal(a->kind, b->kind);
  if (!same_kind && (plb_label_lane(a) != PLB_LANE_TASK || plb_label_lane(b) != PLB_LANE_TASK))
    return FALSE;
  PlbSpan first = {a->start_s, a->end_s};
  PlbSpan second = plb_content_span(content, b, plb_content_recording(content, a->recording));
  double shared_s = plb_span_length_s(plb_span_intersect(first, second));
  double shorter_s = MIN(plb_span_length_s(first), plb_span_length_s(second));
  /* Neighbouring tasks may overlap a little. */
  return (same_kind && shared_s > 0) || shared_s >= shorter_s / 2;
}

/* When each rater began on this timeline; the consensus comes before all. */
static GHashTable *rank_raters(const GPtrArray *labels) {
  GHashTable *ranks = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  for (guint i = 0; i < labels->len; i++) {
    const PlbLabel *label = labels->pdata[i];
    double rank =
        g_str_equal(label->rater, PLB_RATER_CONSENSUS) ? -INFINITY : fmax(label->made_unix_s, 0);
    const double *known = g_hash_table_lookup(ranks, label->rater);
    if (!known || rank < *known)
      g_hash_table_insert(ranks, (char *)label->rater, g_memdup2(&rank, sizeof rank));
  }
  return ranks;
}

static gboolean outranks(GHashTable *ranks, const PlbLabel *a, const PlbLabel *b) {
  double first = *(double *)g_hash_table_lookup(ranks, a->rater);
  double second = *(double *)g_hash_table_lookup(ranks, b->rater);
  if (first != second)
    return first < second;
  /* One rater may have labelled two sensors before they were synchronised. */
  int order = strcmp(a->rater, b->rater);
  return (order ? order : strcmp(a->recording, b->recording)) < 0;
}

GPtrArray *plb_labels_counted(const PlbContent *content, const PlbRecording *recording,
                              const char *rater) {
  g_autoptr(GPtrArray) all = plb_content_labels_of(content, recording);
  g_autoptr(GPtrArray) claims = g_ptr_array_new();
  gboolean has_rivals = FALSE;
  for (guint i = 0; i < all->len; i++) {
    const PlbLabel *label = all->pdata[i];
    /* A rejected label of the consensus says that nothing happened there. */
    gboolean is_claim =
        plb_label_is_accepted(label) || g_str_equal(label->rater, PLB_RATER_CONSENSUS);
    if (!is_claim ||
        (rater && !plb_text_same(rater, label->rater) && !plb_label_is_exclusion(label)))
      continue;
    const PlbLabel *first = claims->len ? claims->pdata[0] : label;
    has_rivals |= !g_str_equal(first->rater, label->rater) ||
                  !g_str_equal(first->recording, label->recording);
    g_ptr_array_add(claims, (gpointer)label);
  }
  g_autoptr(GHashTable) ranks = rank_raters(claims);
  GPtrArray *counted = g_ptr_array_new();
  for (guint i = 0; i < claims->len; i++) {
    const PlbLabel *label = claims->pdata[i];
    gboolean counts = plb_label_is_accepted(label);
    for (guint j = 0; j < claims->len && counts && has_rivals && !plb_label_is_exclusion(label);
         j++)
      counts = !plb_labels_compete(content, claims->pdata[j], label) ||
               !outranks(ranks, claims->pdata[j], label);
    if (counts)
      g_ptr_array_add(counted, (gpointer)label);
  }
  return counted;
}

GPtrArray *plb_content_raters(const PlbContent *content) {
  GPtrArray *raters = g_ptr_array_new();
  for (guint i = 0; i < content->labels->len; i++) {
    const PlbLabel *label = content->labels->pdata[i];
    if (plb_label_is_accepted(label) && !g_str_equal(label->rater, PLB_RATER_CONSENSUS) &&
        !g_ptr_array_find_with_equal_func(raters, label->rater, g_str_equal, NULL))
      g_ptr_array_add(raters, (char *)label->rater);
  }
  plb_text_sort(raters);
  return raters;
}

const char *plb_rater_title(const char *rater) {
  return *rater ? rater : _("(unnamed)");
}
