#include "study/agreement.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "project/rating.h"
#include "stats/describe.h"

enum { DIFFERENCE_COLUMN = 4 };

typedef struct {
  PlbAgreement *agreement;
  const PlbRecording *recording; /* whose seconds are used */
  GPtrArray *labels[2];
  GHashTable *seconds[2]; /* each rater's time for each class */
  double total_s, agreed_s;
  guint n_events, n_matched_events;
} Tally;

typedef struct {
  guint index[2];
} Pair;

static PlbSpan span_of(const Tally *tally, const PlbLabel *label) {
  return plb_content_span(tally->agreement->content, label, tally->recording);
}

static const char *task_at(const Tally *tally, int rater, double time_s) {
  for (guint i = 0; i < tally->labels[rater]->len; i++) {
    const PlbLabel *label = tally->labels[rater]->pdata[i];
    if (plb_label_lane(label) == PLB_LANE_TASK && plb_span_holds(span_of(tally, label), time_s))
      return label->kind;
  }
  return "";
}

static double *seconds_of(GHashTable *seconds, const char *kind) {
  if (!g_hash_table_contains(seconds, kind))
    g_hash_table_insert(seconds, (char *)kind, g_new0(double, 1));
  return g_hash_table_lookup(seconds, kind);
}

/* Between two neighbouring edges nothing changes, so the time is added up exactly. */
static void tally_time(Tally *tally) {
  g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(double));
  g_array_append_vals(edges, (double[]){0, plb_recording_duration_s(tally->recording)}, 2);
  for (int rater = 0; rater < 2; rater++) {
    for (guint i = 0; i < tally->labels[rater]->len; i++) {
      PlbSpan span = span_of(tally, tally->labels[rater]->pdata[i]);
      if (plb_label_lane(tally->labels[rater]->pdata[i]) == PLB_LANE_TASK)
        g_array_append_vals(edges, (double[]){span.start_s, span.end_s}, 2);
    }
  }
  const double *times_s = (double *)edges->data;
  g_autofree guint *order = plb_stats_order(times_s, edges->len);
  for (guint i = 1; i < edges->len; i++) {
    double length_s = times_s[order[i]] - times_s[order[i - 1]];
    const char *kinds[2];
    for (int rater = 0; rater < 2; rater++) {
      kinds[rater] = task_at(tally, rater, times_s[order[i - 1]]);
      *seconds_of(tally->seconds[rater], kinds[rater]) += length_s;
    }
    tally->total_s += length_s;
    tally->agreed_s += g_str_equal(kinds[0], kinds[1]) ? length_s : 0;
  }
}

/* For each label of the first rater, the index of its match, or -1: one to one, nearest first. */
static int *match_labels(const Tally *tally) {
  g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  g_autoptr(GArray) distances = g_array_new(FALSE, FALSE, sizeof(double));
  int *matches = g_new0(int, tally->labels[0]->len + 1);
  for (guint i = 0; i < tally->labels[0]->len; i++) {
    matches[i] = -1;
    for (guint j = 0; j < tally->labels[1]->len; j++) {
      const PlbLabel *a = tally->labels[0]->pdata[i];
      const PlbLabel *b = tally->labels[1]->pdata[j];
      double apart_s =
          fabs(plb_span_middle_s(span_of(tally, a)) - plb_span_middle_s(span_of(tally, b)));
      if (plb_labels_compete(tally->agreement->content, a, b) ||
          (g_str_equal(a->kind, b->kind) && apart_s <= PLB_EVENT_TOLERANCE_S)) {
        g_array_append_vals(pairs, &(Pair){{i, j}}, 1);
        g_array_append_val(distances, apart_s);
      }
    }
  }
  g_autofree guint *order = plb_stats_order((double *)distances->data, distances->len);
  g_autofree gboolean *taken = g_new0(gboolean, tally->labels[1]->len + 1);
  for (guint k = 0; k < pairs->len; k++) {
    const guint *index = g_array_index(pairs, Pair, order[k]).index;
    if (matches[index[0]] < 0 && !taken[index[1]]) {
      matches[index[0]] = (int)index[1];
      taken[index[1]] = TRUE;
    }
  }
  return matches;
}

static void add_disagreement(const Tally *tally, const PlbLabel *first, const PlbLabel *second) {
  const PlbContent *content = tally->agreement->content;
  PlbDisagreement disagreement = {{first, second}};
  g_autoptr(GPtrArray) all = plb_content_labels_of(content, tally->recording);
  for (guint i = 0; i < all->len; i++)
    for (int rater = 0;
         rater < 2 && g_str_equal(((PlbLabel *)all->pdata[i])->rater, PLB_RATER_CONSENSUS); rater++)
      disagreement.is_settled |=
          disagreement.labels[rater] &&
          plb_labels_compete(content, all->pdata[i], disagreement.labels[rater]);
  g_array_append_val(tally->agreement->disagreements, disagreement);
}

static void compare_pair(Tally *tally, const PlbLabel *a, const PlbLabel *b) {
  PlbSpan first = span_of(tally, a);
  PlbSpan second = span_of(tally, b);
  double edges_s[2][2] = {{first.start_s, second.start_s}, {first.end_s, second.end_s}};
  gboolean differs = !g_str_equal(a->kind, b->kind) || a->aborted != b->aborted;
  for (int edge = 0; edge < 2; edge++) {
    double difference_s = edges_s[edge][1] - edges_s[edge][0];
    differs |= fabs(difference_s) > PLB_EDGE_TOLERANCE_S;
    plb_table_append(tally->agreement->edges, PLB_TEXT(tally->recording->participant),
                     PLB_TEXT(a->kind), PLB_TEXT(edge ? "end" : "start"),
                     PLB_NUMBER(edges_s[edge][0] + difference_s / 2), PLB_NUMBER(difference_s),
                     PLB_TEXT(a->id));
  }
  tally->n_matched_events += plb_label_lane(a) == PLB_LANE_EVENT;
  if (differs)
    add_disagreement(tally, a, b);
}

static void tally_labels(Tally *tally) {
  g_autofree int *matches = match_labels(tally);
  g_autofree gboolean *taken = g_new0(gboolean, tally->labels[1]->len + 1);
  for (int rater = 0; rater < 2; rater++) {
    for (guint i = 0; i < tally->labels[rater]->len; i++) {
      const PlbLabel *label = tally->labels[rater]->pdata[i];
      tally->n_events += plb_label_lane(label) == PLB_LANE_EVENT;
      if (rater == 0 && matches[i] >= 0) {
        taken[matches[i]] = TRUE;
        compare_pair(tally, label, tally->labels[1]->pdata[matches[i]]);
      } else if (rater == 0 || !taken[i]) {
        add_disagreement(tally, rater ? NULL : label, rater ? label : NULL);
      }
    }
  }
}

static GPtrArray *labels_by(const PlbContent *content, const PlbRecording *recording,
                            const char *rater) {
  GPtrArray *labels = plb_labels_counted(content, recording, rater);
  for (guint i = labels->len; i-- > 0;)
    if (plb_label_is_exclusion(labels->pdata[i]))
      g_ptr_array_remove_index(labels, i);
  return labels;
}

static double kappa_of(const Tally *tally) {
  double by_chance = 0;
  g_autoptr(GList) kinds = g_hash_table_get_keys(tally->seconds[0]);
  for (GList *kind = kinds; kind; kind = kind->next)
    by_chance += *seconds_of(tally->seconds[0], kind->data) *
                 *seconds_of(tally->seconds[1], kind->data) / pow(tally->total_s, 2);
  return by_chance < 1 - 1e-12 ? (tally->agreed_s / tally->total_s - by_chance) / (1 - by_chance)
                               : NAN;
}

PlbAgreement *plb_agreement_new(const PlbContent *content, const char *first, const char *second,
                                GError **error) {
  static const PlbColumn columns[] = {{"participant", PLB_COLUMN_TEXT},
                                      {"kind", PLB_COLUMN_TEXT},
                                      {"edge", PLB_COLUMN_TEXT},
                                      {"mean_s", PLB_COLUMN_NUMBER, "s"},
                                      {"difference_s", PLB_COLUMN_NUMBER, "s"},
                                      {"label", PLB_COLUMN_TEXT}};
  g_autoptr(PlbAgreement) agreement = g_new0(PlbAgreement, 1);
  agreement->content = plb_content_ref(content);
  agreement->edges = plb_table_new(columns, G_N_ELEMENTS(columns));
  agreement->disagreements = g_array_new(FALSE, FALSE, sizeof(PlbDisagreement));
  g_autoptr(GHashTable) first_seconds =
      g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr(GHashTable) second_seconds = g_hash_table_new_similar(first_seconds);
  Tally tally = {agreement, .seconds = {first_seconds, second_seconds}};
  for (guint r = 0; r < content->recordings->len; r++) {
    tally.recording = content->recordings->pdata[r];
    g_autoptr(GPtrArray) a = tally.labels[0] = labels_by(content, tally.recording, first);
    g_autoptr(GPtrArray) b = tally.labels[1] = labels_by(content, tally.recording, second);
    /* Each timeline is compared once, in the seconds of the first rater's recording. */
    if (a->len == 0 || b->len == 0 ||
        !g_str_equal(((PlbLabel *)a->pdata[0])->recording, tally.recording->id))
      continue;
    agreement->n_timelines++;
    tally_time(&tally);
    tally_labels(&tally);
  }
  if (agreement->n_timelines == 0) {
    plb_fail(error, PLB_ERROR_DATA, _("No recording is labelled by both %s and %s."),
             plb_rater_title(first), plb_rater_title(second));
    return NULL;
  }
  g_autofree double *differences_s = plb_table_dup_numbers(agreement->edges, DIFFERENCE_COLUMN);
  PlbSummary summary = plb_stats_summary(differences_s, plb_table_n_rows(agreement->edges));
  agreement->kappa = kappa_of(&tally);
  agreement->event_f1 = tally.n_events ? 2.0 * tally.n_matched_events / tally.n_events : NAN;
  agreement->bias_s = summary.mean;
  agreement->limit_s = 1.96 * summary.sd;
  return g_steal_pointer(&agreement);
}

void plb_agreement_free(PlbAgreement *agreement) {
  plb_content_unref(agreement->content);
  plb_table_unref(agreement->edges);
  g_array_unref(agreement->disagreements);
  g_free(agreement);
}

PlbTable *plb_agreement_scores(const PlbAgreement *agreement) {
  const PlbCell rows[][2] = {
      {PLB_TEXT("kappa"), PLB_NUMBER(agreement->kappa)},
      {PLB_TEXT("event_f1"), PLB_NUMBER(agreement->event_f1)},
      {PLB_TEXT("edge_bias_s"), PLB_NUMBER(agreement->bias_s)},
      {PLB_TEXT("edge_low_s"), PLB_NUMBER(agreement->bias_s - agreement->limit_s)},
      {PLB_TEXT("edge_high_s"), PLB_NUMBER(agreement->bias_s + agreement->limit_s)},
      {PLB_TEXT("timelines"), PLB_NUMBER(agreement->n_timelines)},
      {PLB_TEXT("disagreements"), PLB_NUMBER(agreement->disagreements->len)}};
  PlbTable *table = plb_table_new((PlbColumn[]){{"metric", PLB_COLUMN_TEXT}, {"value"}}, 2);
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++)
    plb_table_add_row(table, rows[i], 2);
  return table;
}
