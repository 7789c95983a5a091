/* Describing and settling what two raters see differently. */
#include <glib/gi18n.h>

#include "project/rating.h"
#include "study/agreement.h"

char *plb_disagreement_describe(const PlbContent *content, const PlbDisagreement *disagreement) {
  const PlbProtocol *protocol = plb_content_protocol(content);
  const PlbLabel *a = disagreement->labels[0];
  const PlbLabel *b = disagreement->labels[1];
  const PlbLabel *any = plb_disagreement_label(disagreement);
  const char *name = plb_kind_name(protocol, any->kind);
  if (!a || !b)
    return g_strdup_printf(_("Only %s has “%s”"), plb_rater_title(any->rater), name);
  if (!g_str_equal(a->kind, b->kind))
    return g_strdup_printf(_("%s has “%s”, but %s has “%s”"), plb_rater_title(a->rater), name,
                           plb_rater_title(b->rater), plb_kind_name(protocol, b->kind));
  if (a->aborted != b->aborted)
    return g_strdup_printf(_("Only %s has “%s” as aborted"),
                           plb_rater_title((a->aborted ? a : b)->rater), name);
  PlbSpan other = plb_content_span(content, b, plb_content_recording(content, a->recording));
  return g_strdup_printf(_("“%s”: the start of %s differs by %+.1f s, the end by %+.1f s"), name,
                         plb_rater_title(b->rater), other.start_s - a->start_s,
                         other.end_s - a->end_s);
}

PlbTable *plb_agreement_disagreements(const PlbAgreement *agreement) {
  static const PlbColumn columns[] = {
      {"participant", PLB_COLUMN_TEXT},    {"file", PLB_COLUMN_TEXT},
      {"start_s", PLB_COLUMN_NUMBER, "s"}, {"end_s", PLB_COLUMN_NUMBER, "s"},
      {"disagreement", PLB_COLUMN_TEXT},   {"settled"}};
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint i = 0; i < agreement->disagreements->len; i++) {
    const PlbDisagreement *disagreement =
        &g_array_index(agreement->disagreements, PlbDisagreement, i);
    const PlbLabel *label = plb_disagreement_label(disagreement);
    const PlbRecording *recording = plb_content_recording(agreement->content, label->recording);
    g_autofree char *text = plb_disagreement_describe(agreement->content, disagreement);
    plb_table_append(table, PLB_TEXT(recording->participant), PLB_TEXT(recording->file),
                     PLB_NUMBER(label->start_s), PLB_NUMBER(label->end_s), PLB_TEXT(text),
                     PLB_NUMBER(disagreement->is_settled));
  }
  return table;
}

PlbEdit *plb_disagreement_settle(const PlbContent *content, const PlbDisagreement *disagreement,
                                 PlbSettlement settlement, const char *by) {
  const PlbLabel *chosen = disagreement->labels[settlement == PLB_SETTLE_SECOND];
  const PlbLabel *other = disagreement->labels[settlement != PLB_SETTLE_SECOND];
  PlbLabel values = *(chosen ? chosen : plb_disagreement_label(disagreement));
  if (settlement == PLB_SETTLE_MEAN && chosen && other) {
    PlbSpan span =
        plb_content_span(content, other, plb_content_recording(content, chosen->recording));
    values.start_s = (values.start_s + span.start_s) / 2;
    values.end_s = (values.end_s + span.end_s) / 2;
  }
  values.id = NULL;
  values.state = chosen ? NULL : PLB_STATE_REJECTED;
  plb_label_sign(&values, PLB_RATER_CONSENSUS);
  plb_label_touch(&values, by);
  PlbEdit *edit = plb_edit_new();
  const PlbLabel *consensus = plb_edit_label(edit, NULL, &values);
  /* A short event of the other rater may lie beside the consensus, and would still count. */
  for (int rater = 0; rater < 2; rater++) {
    if (!disagreement->labels[rater] ||
        plb_labels_compete(content, consensus, disagreement->labels[rater]))
      continue;
    values = *disagreement->labels[rater];
    values.id = NULL;
    values.state = PLB_STATE_REJECTED;
    plb_label_sign(&values, PLB_RATER_CONSENSUS);
    plb_edit_label(edit, NULL, &values);
  }
  return edit;
}
