/* Each person's scores: from their timed tests, and from the items entered for them. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "formats/csv.h"
#include "measures/scores.h"
#include "study/detection/chair-tests.h"
#include "study/detection/transfers.h"
#include "study/person/visits.h"

/* The rows of one person's visit. */
typedef struct {
  const PlbTable *tests;
  guint first, end;
} Visit;

static Visit find_visit(const PlbTable *tests, const char *participant, const char *name) {
  Visit visit = {tests};
  for (guint row = 0; row < plb_table_n_rows(tests); row++) {
    if (g_str_equal(plb_table_text(tests, row, PLB_CHAIR_PARTICIPANT), participant) &&
        g_str_equal(plb_table_text(tests, row, PLB_CHAIR_VISIT), name)) {
      visit.first = visit.end ? visit.first : row;
      visit.end = row + 1;
    }
  }
  return visit;
}

static Visit last_visit(const PlbContent *content, const PlbTable *tests, const char *participant) {
  Visit visit = {tests};
  if (plb_table_find_row(tests, PLB_CHAIR_PARTICIPANT, participant) < 0)
    return visit;
  g_autoptr(GPtrArray) names = plb_visits_of(content, participant);
  for (guint i = names->len; i-- > 0 && visit.end == 0;)
    visit = find_visit(tests, participant, names->pdata[i]);
  return visit;
}

/* The attempt with the lowest `sign` × value, or -1. */
static int best_row(Visit visit, const char *test, int column, int sign) {
  int best = -1;
  double lowest = INFINITY;
  for (guint row = visit.first; row < visit.end; row++) {
    double value = sign * plb_table_number(visit.tests, row, column);
    if (g_str_equal(plb_table_text(visit.tests, row, PLB_CHAIR_TEST), test) && value < lowest) {
      lowest = value;
      best = (int)row;
    }
  }
  return best;
}

static double cell(Visit visit, int row, int column) {
  return row < 0 ? NAN : plb_table_number(visit.tests, row, column);
}

/* INFINITY if every attempt was aborted. */
static double fastest_s(Visit visit, const char *test) {
  int row = best_row(visit, test, PLB_CHAIR_TIME, 1);
  gboolean is_unable =
      cell(visit, best_row(visit, test, PLB_CHAIR_ABORTED, 1), PLB_CHAIR_ABORTED) > 0;
  return is_unable ? INFINITY : cell(visit, row, PLB_CHAIR_TIME);
}

/* A stance that was given up was not held for 10 s, however long its label. */
static double held_s(Visit visit, const char *stance) {
  double longest_s = NAN;
  for (guint row = visit.first; row < visit.end; row++)
    if (g_str_equal(plb_table_text(visit.tests, row, PLB_CHAIR_TEST), stance))
      longest_s = fmax(longest_s, fmin(cell(visit, (int)row, PLB_CHAIR_TIME),
                                       cell(visit, (int)row, PLB_CHAIR_ABORTED) ? 9.99 : INFINITY));
  return longest_s;
}

static void score_visit(PlbTable *table, guint person, Visit visit) {
  int tug = best_row(visit, PLB_TASK_TUG, PLB_CHAIR_TIME, 1);
  double five_s = fastest_s(visit, PLB_TASK_FIVE_RISES);
  double walk_s = fastest_s(visit, PLB_TASK_WALK);
  double balance = plb_sppb_balance(held_s(visit, "side-by-side"), held_s(visit, "semi-tandem"),
                                    held_s(visit, "tandem"));
  const double values[] = {
      five_s,
      cell(visit, best_row(visit, PLB_TASK_CHAIR_STAND, PLB_CHAIR_RISES, -1), PLB_CHAIR_RISES),
      walk_s,
      balance,
      plb_sppb_walk(walk_s),
      plb_sppb_chair(five_s),
      balance + plb_sppb_walk(walk_s) + plb_sppb_chair(five_s),
      cell(visit, tug, PLB_CHAIR_TIME)};
  guint column = 1;
  for (guint i = 0; i < G_N_ELEMENTS(values); i++)
    plb_table_set(table, person, column++, PLB_NUMBER(isfinite(values[i]) ? values[i] : NAN));
  for (PlbTugPhase phase = 0; phase < PLB_N_TUG_PHASES; phase++)
    plb_table_set(table, person, column++, PLB_NUMBER(cell(visit, tug, PLB_CHAIR_PHASES + phase)));
}

static void add_filled_columns(PlbTable *table, const PlbTable *from) {
  for (guint c = 1; c < plb_table_n_columns(from); c++) {
    gboolean is_filled = FALSE;
    for (guint row = 0; row < plb_table_n_rows(from); row++)
      is_filled |= !plb_cell_is_missing(plb_table_get(from, row, (int)c));
    if (is_filled)
      plb_table_copy_column(table, from, c);
  }
}

PlbTable *plb_chair_tests_summarise(const PlbContent *content, const PlbTable *tests,
                                    PlbSignals signals) {
  static const PlbColumn columns[] = {{"five_rises_s", PLB_COLUMN_NUMBER, "s"},
                                      {"rises_in_30s"},
                                      {"walk_4m_s", PLB_COLUMN_NUMBER, "s"},
                                      {"sppb_balance"},
                                      {"sppb_walk"},
                                      {"sppb_chair"},
                                      {"sppb"},
                                      {"tug_s", PLB_COLUMN_NUMBER, "s"}};
  g_autoptr(PlbTable) all = plb_features_new(content->participants);
  for (guint i = 0; i < G_N_ELEMENTS(columns); i++)
    plb_table_add_column(all, columns[i]);
  for (PlbTugPhase phase = 0; phase < PLB_N_TUG_PHASES; phase++) {
    g_autofree char *name =
        g_strconcat("tug_", plb_table_column(tests, PLB_CHAIR_PHASES + phase)->name, NULL);
    plb_table_add_column(all, (PlbColumn){name, PLB_COLUMN_NUMBER, "s"});
  }
  for (guint person = 0; person < plb_table_n_rows(all); person++)
    score_visit(all, person, last_visit(content, tests, plb_table_text(all, person, 0)));
  PlbTable *table = plb_features_new(content->participants);
  add_filled_columns(table, all);
  return table;
}

typedef struct {
  const PlbTable *table;
  guint row;
  GPtrArray *warnings;
} Person;

static double not_understood(Person person, int column) {
  if (!plb_cell_is_missing(plb_table_get(person.table, person.row, column))) {
    g_autofree char *text = plb_table_cell_to_string(person.table, person.row, column);
    g_autofree char *excerpt = plb_text_excerpt(text, 30);
    plb_warn(person.warnings, _("%s: “%s” in the column “%s” is not understood, and is left out."),
             plb_table_text(person.table, person.row, 0), excerpt,
             plb_table_column(person.table, column)->name);
  }
  return NAN;
}

static double amount(Person person, const char *name, double least, double most) {
  int column = plb_table_find(person.table, name);
  double value = plb_table_number(person.table, person.row, column);
  return value >= least && value <= most ? value : not_understood(person, column);
}

static double parse_is_male(const char *word) {
  static const char *const words[2][6] = {{"f", "w", "female", "woman", "weiblich", NULL},
                                          {"m", "male", "man", "männlich", NULL}};
  return g_strv_contains(words[1], word) ? 1 : g_strv_contains(words[0], word) ? 0 : NAN;
}

static double parse_is_met(const char *word) {
  return g_str_equal(word, "1") ? 1 : g_str_equal(word, "0") ? 0 : plb_csv_parse_flag(word);
}

static double answer(Person person, const char *name, double (*parse)(const char *word)) {
  int column = plb_table_find(person.table, name);
  if (column < 0)
    return NAN;
  g_autofree char *text = plb_table_cell_to_string(person.table, person.row, column);
  g_autofree char *word = g_ascii_strdown(g_strstrip(text), -1);
  return isnan(parse(word)) ? not_understood(person, column) : parse(word);
}

static PlbFriedItems read_items(Person person) {
  PlbFriedItems items = {
      answer(person, "sex", parse_is_male),   amount(person, "height_cm", 80, 250),
      amount(person, "mass_kg", 15, 400),     amount(person, "weight_loss_kg", -200, 200),
      amount(person, "exhausted_days", 0, 7), amount(person, "grip_kg", 0, 150),
      amount(person, "walk_15ft_s", 1, 600),  amount(person, "activity_kcal", 0, 1e5)};
  return items;
}

/* Values that cannot be understood are missing, with a warning. */
static PlbTable *fried_table(const PlbTable *participants, GPtrArray *warnings) {
  static const char *const answers[PLB_N_FRIED_CRITERIA] = {"weight_loss", "exhaustion", "weakness",
                                                            "slowness", "low_activity"};
  static const char *const measured[] = {"weight_loss_kg", "exhausted_days", "grip_kg",
                                         "walk_15ft_s", "activity_kcal"};
  PlbTable *table = plb_features_new(participants);
  gboolean has_items = FALSE;
  for (int c = 0; c < PLB_N_FRIED_CRITERIA; c++) {
    g_autofree char *name = g_strconcat("fried_", answers[c], NULL);
    plb_table_add_column(table, (PlbColumn){name});
    has_items |= plb_table_find(participants, measured[c]) >= 0;
  }
  guint score_column = plb_table_add_column(table, (PlbColumn){"fried_score"});
  plb_table_add_column(table, (PlbColumn){"fried_class", PLB_COLUMN_TEXT});
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    Person person = {participants, row, warnings};
    PlbFriedItems items = read_items((Person){participants, row, has_items ? warnings : NULL});
    double met[PLB_N_FRIED_CRITERIA];
    double score = 0;
    for (PlbFriedCriterion c = 0; c < PLB_N_FRIED_CRITERIA; c++) {
      met[c] = answer(person, answers[c], parse_is_met);
      met[c] = isnan(met[c]) ? plb_fried_criterion(&items, c) : met[c];
      score += met[c];
      plb_table_set(table, row, 1 + c, PLB_NUMBER(met[c]));
    }
    plb_table_set(table, row, score_column, PLB_NUMBER(score));
    plb_table_set(table, row, score_column + 1, PLB_TEXT(plb_fried_class(met)));
  }
  return table;
}

PlbTable *plb_clinical_scores(const PlbContent *content, const PlbTable *tests,
                              GPtrArray *warnings) {
  PlbTable *table = plb_chair_tests_summarise(content, tests, PLB_SIGNALS_ALL);
  g_autoptr(PlbTable) fried = fried_table(content->participants, warnings);
  add_filled_columns(table, fried);
  return table;
}
