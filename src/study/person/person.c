#include "study/person/person.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "study/person/means.h"
#include "study/person/norms.h"
#include "study/person/visits.h"

/* Most measures depend on the length of a trial, so visits must agree in it to this share. */
#define LENGTH_TOLERANCE 0.2

static const PlbColumn columns[PLB_N_RESULT_COLUMNS] = {{"participant", PLB_COLUMN_TEXT},
                                                        {"visit", PLB_COLUMN_TEXT},
                                                        {"task", PLB_COLUMN_TEXT},
                                                        {"measure", PLB_COLUMN_TEXT},
                                                        {"signal", PLB_COLUMN_TEXT},
                                                        {"unit", PLB_COLUMN_TEXT},
                                                        {"trials"},
                                                        {"aborted"},
                                                        {"value"},
                                                        {"cohort_n"},
                                                        {"cohort_p5"},
                                                        {"cohort_p50"},
                                                        {"cohort_p95"},
                                                        {"cohort_percentile"},
                                                        {"norm_n"},
                                                        {"norm_p5"},
                                                        {"norm_p50"},
                                                        {"norm_p95"},
                                                        {"norm_percentile"},
                                                        {"norm_value"},
                                                        {"norm_rating", PLB_COLUMN_TEXT},
                                                        {"norm_n_decade"},
                                                        {"norm_source", PLB_COLUMN_TEXT},
                                                        {"norm_note", PLB_COLUMN_TEXT},
                                                        {"earlier_visit", PLB_COLUMN_TEXT},
                                                        {"earlier_value"},
                                                        {"change"},
                                                        {"mdc"},
                                                        {"noise_low"},
                                                        {"noise_high"},
                                                        {"verdict", PLB_COLUMN_TEXT},
                                                        {"label", PLB_COLUMN_TEXT}};

/* Of a row of the means or the ratios. */
static guint add_result(const PlbPerson *person, const PlbTable *table, guint row,
                        const PlbMeasureInfo *measure) {
  PlbSensorKind kind = plb_trial_kind(table, row);
  const char *task = plb_table_text(table, row, PLB_TRIAL_TASK);
  double value = plb_table_number(table, row, plb_table_find(table, measure->name));
  PlbStanding standing = plb_peers_standing(person->peers, kind, task, measure->name, value);
  guint added = plb_table_append(
      person->results, PLB_TEXT(person->participant), plb_table_get(table, row, PLB_TRIAL_VISIT),
      PLB_TEXT(task), PLB_TEXT(measure->name), plb_table_get(table, row, PLB_TRIAL_SIGNAL),
      PLB_TEXT(measure->unit[kind]), plb_table_get(table, row, plb_table_find(table, "repeat")),
      plb_table_get(table, row, plb_table_find(table, "aborted")), PLB_NUMBER(value),
      PLB_NUMBER(standing.n), PLB_NUMBER(standing.p5), PLB_NUMBER(standing.p50),
      PLB_NUMBER(standing.p95), PLB_NUMBER(standing.percentile));
  plb_table_set(person->results, added, PLB_RESULT_LABEL,
                plb_table_get(table, row, plb_table_find(table, "label")));
  return added;
}

/* The same task at the latest earlier visit that measured it, or -1. */
static int find_earlier(const PlbPerson *person, guint visit, guint mean) {
  while (visit-- > 0) {
    int row = plb_means_find(person->means, 0, person->visits->pdata[visit],
                             plb_trial_kind(person->means, mean),
                             plb_table_text(person->means, mean, PLB_TRIAL_TASK));
    if (row >= 0 && plb_table_number(person->means, row, PLB_TRIAL_MEASURED) > 0)
      return row;
  }
  return -1;
}

static void add_change(const PlbPerson *person, guint row, guint mean, guint earlier,
                       guint measure) {
  const PlbTable *means = person->means;
  double before = plb_table_number(means, earlier, PLB_TRIAL_MEASURES + (int)measure);
  double now = plb_table_number(person->results, row, PLB_RESULT_VALUE);
  if (isnan(now - before))
    return;
  PlbNoise noise = plb_peers_noise(person->peers, plb_trial_kind(means, mean),
                                   plb_table_text(means, mean, PLB_TRIAL_TASK),
                                   plb_stance_info(measure)->name, before);
  double lengths_s[] = {plb_table_number(means, earlier, PLB_TRIAL_MEASURED),
                        plb_table_number(means, mean, PLB_TRIAL_MEASURED)};
  gboolean is_unequal =
      fabs(lengths_s[1] - lengths_s[0]) > LENGTH_TOLERANCE * fmax(lengths_s[0], lengths_s[1]);
  noise = is_unequal ? (PlbNoise){NAN, NAN} : noise;
  const PlbCell cells[] = {plb_table_get(means, earlier, PLB_TRIAL_VISIT),
                           PLB_NUMBER(before),
                           PLB_NUMBER(now - before),
                           PLB_NUMBER(now < before ? before - noise.low : noise.high - before),
                           PLB_NUMBER(noise.low),
                           PLB_NUMBER(noise.high),
                           PLB_TEXT(is_unequal         ? "unequal-lengths"
                                    : isnan(noise.low) ? "no-repeats"
                                    : now < noise.low  ? "lower"
                                    : now > noise.high ? "higher"
                                                       : "noise")};
  for (guint i = 0; i < G_N_ELEMENTS(cells); i++)
    plb_table_set(person->results, row, PLB_RESULT_EARLIER_VISIT + i, cells[i]);
}

static void add_task(const PlbPerson *person, guint visit, guint mean) {
  int earlier = find_earlier(person, visit, mean);
  guint first = plb_table_n_rows(person->results);
  for (guint m = 0; m < PLB_N_STANCE_MEASURES; m++) {
    if (m >= PLB_N_SWAY_MEASURES &&
        isnan(plb_table_number(person->means, mean, PLB_TRIAL_MEASURES + (int)m)))
      continue;
    guint row = add_result(person, person->means, mean, plb_stance_info(m));
    if (earlier >= 0)
      add_change(person, row, mean, earlier, m);
  }
  plb_person_compare_with_norms(person, first, mean);
}

PlbPerson *plb_person_new(const PlbPeers *peers, guint row) {
  const char *participant = plb_table_text(peers->content->participants, row, 0);
  PlbPerson *person = g_new(PlbPerson, 1);
  *person = (PlbPerson){plb_peers_ref(peers),
                        row,
                        participant,
                        plb_visits_of(peers->content, participant),
                        peers->trials->pdata[row],
                        plb_means_by_visit(peers->trials->pdata[row])};
  person->ratios = plb_ratios_of(person->means);
  person->results = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint v = 0; v < person->visits->len; v++) {
    const char *visit = person->visits->pdata[v];
    for (guint i = 0; i < plb_table_n_rows(person->means); i++)
      if (g_str_equal(plb_table_text(person->means, i, PLB_TRIAL_VISIT), visit))
        add_task(person, v, i);
    for (guint i = 0; i < plb_table_n_rows(person->ratios) * PLB_N_RATIO_MEASURES; i++)
      if (g_str_equal(plb_table_text(person->ratios, i / PLB_N_RATIO_MEASURES, PLB_TRIAL_VISIT),
                      visit))
        add_result(person, person->ratios, i / PLB_N_RATIO_MEASURES,
                   plb_ratio_info(i % PLB_N_RATIO_MEASURES));
  }
  return person;
}

PlbPerson *plb_person_find(const PlbPeers *peers, const char *participant, GError **error) {
  const char *id = plb_participant_find(peers->content, participant, error);
  return id ? plb_person_new(peers, plb_table_find_row(peers->content->participants, 0, id)) : NULL;
}

void plb_person_free(PlbPerson *person) {
  g_ptr_array_unref(person->visits);
  plb_table_unref(person->means);
  plb_table_unref(person->ratios);
  plb_table_unref(person->results);
  plb_peers_unref(person->peers);
  g_free(person);
}

const char *plb_person_visit(const PlbPerson *person, const char *visit, GError **error) {
  const GPtrArray *visits = person->visits;
  for (guint v = visits->len; v-- > 0;)
    if (visit ? plb_text_same(visit, visits->pdata[v])
              : plb_table_find_row(person->trials, PLB_TRIAL_VISIT, visits->pdata[v]) >= 0)
      return visits->pdata[v];
  if (!visit)
    return visits->len > 0 ? visits->pdata[visits->len - 1] : "";
  plb_fail_at(error, person->peers->content->path, 0, _("%s has no visit “%s”"),
              person->participant, visit);
  return NULL;
}

int plb_person_result(const PlbPerson *person, const char *visit, PlbSensorKind kind,
                      const char *task, const char *measure) {
  const PlbTable *results = person->results;
  for (guint row = 0; row < plb_table_n_rows(results); row++)
    if (g_str_equal(plb_table_text(results, row, PLB_RESULT_MEASURE), measure) &&
        g_str_equal(plb_table_text(results, row, PLB_RESULT_TASK), task) &&
        g_str_equal(plb_table_text(results, row, PLB_RESULT_VISIT), visit) &&
        plb_trial_kind(results, row) == kind)
      return (int)row;
  return -1;
}

const PlbMeasureInfo *plb_result_measure(const char *name) {
  for (guint m = 0; m < PLB_N_RATIO_MEASURES; m++)
    if (g_str_equal(plb_ratio_info(m)->name, name))
      return plb_ratio_info(m);
  return plb_stance_find(name) < 0 ? NULL : plb_stance_info(plb_stance_find(name));
}
