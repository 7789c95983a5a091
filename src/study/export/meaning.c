#include "study/export/meaning.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/text.h"
#include "learn/metrics.h"
#include "measures/daily/balance.h"
#include "measures/daily/gait.h"
#include "measures/mctsib.h"
#include "measures/transfer.h"
#include "study/export/glossary.h"
#include "study/person/means.h"

enum { ROWS_COMPARED = 20 };

/* A name, and where it stands. Either pointer may be NULL. */
typedef struct {
  const char *name;
  const PlbTable *table;
  const PlbContent *content;
} Place;

/* Fills `meaning` and returns TRUE if it knows the name. */
typedef gboolean (*Describer)(Place place, PlbMeaning *meaning);

static gboolean describe(Place place, PlbMeaning *meaning);

static gboolean has_column(const PlbTable *table, const char *name) {
  for (guint c = 0; table && c < plb_table_n_columns(table); c++)
    if (g_str_equal(plb_table_column(table, c)->name, name))
      return TRUE;
  return FALSE;
}

static gboolean has_word(const char *names, const char *name) {
  gsize length = strlen(name);
  for (const char *at = names; length > 0 && (at = strstr(at, name)); at += length)
    if ((at == names || at[-1] == ' ') && (at[length] == ' ' || at[length] == 0))
      return !strchr(name, ' ');
  return FALSE;
}

/* A term that needs a neighbour, or one that needs none. */
static const PlbTerm *find_term(const PlbTerm *term, Place place, gboolean is_special) {
  for (; term->names; term++)
    if (!term->beside == !is_special && has_word(term->names, place.name) &&
        (!is_special || has_column(place.table, term->beside)))
      return term;
  return NULL;
}

static const char *unit_in_name(const char *name) {
  static const char *const units[][2] = {
      {"_s", "s"},      {"_min", "min"}, {"_per_h", "1/h"}, {"_h", "h"},   {"_hz", "Hz"},
      {"_mm", "mm"},    {"_cm", "cm"},   {"_kg", "kg"},     {"_mg", "mg"}, {"_pct", "%"},
      {"_ms2", "m/s²"}, {"_dps", "°/s"}, {"_n", "N"},       {"_db", "dB"}, {"_m", "m"},
      {"_ms", "m/s"},   {"_deg", "°"}};
  for (guint i = 0; i < G_N_ELEMENTS(units); i++)
    if (g_str_has_suffix(name, units[i][0]))
      return units[i][1];
  return "";
}

static gboolean use_term(const PlbTerm *term, Place place, PlbMeaning *meaning) {
  if (!term)
    return FALSE;
  gboolean is_inherited = g_strcmp0(term->unit, PLB_UNIT_INHERITED) == 0;
  *meaning = (PlbMeaning){g_strdup(_(term->definition)),
                          g_strdup(is_inherited ? _("see the column “unit”")
                                   : term->unit ? term->unit
                                                : unit_in_name(place.name)),
                          term->role, .has_unit_of_row = is_inherited};
  return TRUE;
}

static gboolean special_term(Place place, PlbMeaning *meaning) {
  return use_term(find_term(plb_column_terms, place, TRUE), place, meaning);
}

static gboolean usual_term(Place place, PlbMeaning *meaning) {
  return use_term(find_term(plb_column_terms, place, FALSE), place, meaning) ||
         use_term(find_term(plb_person_terms, place, FALSE), place, meaning);
}

static char *titled(const char *title, const char *explanation) {
  return g_strdup_printf("%s. %s", _(title), _(explanation));
}

static void add_sentence(PlbMeaning *meaning, const char *sentence) {
  g_autofree char *before = meaning->definition;
  meaning->definition = g_strjoin(" ", before, sentence, NULL);
}

static char *define_measure(const PlbMeasureInfo *measure) {
  for (guint f = 0; f < PLB_N_MCTSIB_FEATURES; f++)
    if (measure == plb_mctsib_info(f))
      return g_strdup_printf("%s · %s. %s", _(measure->title), plb_mctsib_axis_title(f),
                             _(measure->explanation));
  return titled(measure->title, measure->explanation);
}

PlbMeaning plb_measure_meaning(const PlbMeasureInfo *measure) {
  const char *plate = measure->unit[PLB_SENSOR_PLATE];
  const char *worn = measure->unit[PLB_SENSOR_IMU];
  return (PlbMeaning){define_measure(measure),
                      !plate || !worn || g_str_equal(plate, worn)
                          ? g_strdup(plate ? plate : worn)
                          : g_strdup_printf("%s: %s; %s: %s", plb_signal_of(PLB_SENSOR_PLATE)->name,
                                            plate, plb_signal_of(PLB_SENSOR_IMU)->name, worn),
                      .measure = measure};
}

static const PlbMeasureInfo *find_in(PlbMeasureList list, const char *name) {
  for (guint m = 0; m < list.count; m++)
    if (g_str_equal(list.info(m)->name, name))
      return list.info(m);
  return NULL;
}

static const PlbMeasureList ratios = {plb_ratio_info, PLB_N_RATIO_MEASURES};

/* The registries of the measures that features are made of. */
static const PlbMeasureInfo *find_measure(const char *name) {
  const PlbMeasureList lists[] = {{plb_stance_info, PLB_N_STANCE_MEASURES},
                                  ratios,
                                  {plb_transfer_info, PLB_N_TRANSFER_MEASURES},
                                  {plb_mctsib_info, PLB_N_MCTSIB_FEATURES}};
  const PlbMeasureInfo *found = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(lists) && !found; i++)
    found = find_in(lists[i], name);
  return found;
}

static gboolean plain_measure(Place place, PlbMeaning *meaning) {
  const PlbMeasureInfo *measure = find_measure(place.name);
  if (!measure)
    return FALSE;
  *meaning = plb_measure_meaning(measure);
  if (has_column(place.table, "participants"))
    add_sentence(meaning, _("The median over the people, whose repeats are averaged."));
  return TRUE;
}

/* "cop_firm-eo_mv". Tasks and measures may both hold underscores, so the longest measure wins. */
static gboolean feature(Place place, PlbMeaning *meaning) {
  const char *first = strchr(place.name, '_');
  g_autofree char *signal = first ? g_strndup(place.name, first - place.name) : NULL;
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  if (!signal || !plb_signal_find(signal, &kind))
    return FALSE;
  const char *last = strchr(first + 1, '_');
  while (last && !find_measure(last + 1))
    last = strchr(last + 1, '_');
  if (!last)
    return FALSE;
  const PlbMeasureInfo *measure = find_measure(last + 1);
  *meaning =
      (PlbMeaning){define_measure(measure), g_strdup(measure->unit[kind]), .measure = measure,
                   g_steal_pointer(&signal), g_strndup(first + 1, last - first - 1)};
  const PlbProtocol *protocol =
      place.content ? plb_content_protocol(place.content) : plb_protocol_find(PLB_PROTOCOL_DEFAULT);
  g_autofree char *task = find_in(ratios, measure->name)
                              ? plb_ratio_title(meaning->task, protocol)
                              : g_strdup(plb_kind_name(protocol, meaning->task));
  /* Translators: a task, and “Force plate” or “Worn sensor”. */
  g_autofree char *origin = g_strdup_printf(_("The mean over the repeats of “%s” (%s)."), task,
                                            _(plb_sensor_kind_info(kind)->title));
  add_sentence(meaning, origin);
  return TRUE;
}

static gboolean use_daily(const PlbDailyMeasure *measures, guint count, Place place,
                          PlbMeaning *meaning) {
  for (const PlbDailyMeasure *measure = measures; measure < measures + count; measure++) {
    if (g_str_equal(measure->name, place.name)) {
      *meaning =
          (PlbMeaning){titled(measure->title, measure->explanation), g_strdup(measure->unit)};
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean balance(Place place, PlbMeaning *meaning) {
  return use_daily(plb_balance_measures, PLB_N_BALANCE_MEASURES, place, meaning);
}

/* These share some of their names with the sway of the laboratory. */
static gboolean balance_among_its_kind(Place place, PlbMeaning *meaning) {
  return (has_column(place.table, plb_balance_measures[PLB_BALANCE_LDLJ].name) ||
          has_column(place.table, "lab_median")) &&
         balance(place, meaning);
}

static gboolean gait(Place place, PlbMeaning *meaning) {
  return use_daily(plb_gait_measures, PLB_N_GAIT_MEASURES, place, meaning);
}

static gboolean descriptor(Place place, PlbMeaning *meaning) {
  g_auto(GStrv) halves = g_strsplit(place.name, "_", 2);
  const PlbTerm *series =
      halves[0] && halves[1] ? find_term(plb_series_terms, (Place){halves[0]}, FALSE) : NULL;
  const PlbTerm *term = series ? find_term(plb_descriptor_terms, (Place){halves[1]}, FALSE) : NULL;
  if (!term)
    return FALSE;
  *meaning = (PlbMeaning){g_strjoin(" ", _(series->definition), _(term->definition), NULL),
                          g_strdup(term->unit ? series->unit : "")};
  return TRUE;
}

static gboolean metric(Place place, PlbMeaning *meaning) {
  const PlbMetric *found = plb_metric_find(place.name);
  if (found)
    *meaning = (PlbMeaning){titled(found->title, found->explanation), g_strdup("")};
  return found != NULL;
}

static gboolean metric_of_a_model(Place place, PlbMeaning *meaning) {
  return has_column(place.table, "model") && metric(place, meaning);
}

static gboolean stand(Place place, PlbMeaning *meaning) {
  return balance(place, meaning) ||
         (g_str_equal(place.name, "duration_s")
              ? use_term(&(PlbTerm){.definition = N_("The length of the whole stand.")}, place,
                         meaning)
              : usual_term(place, meaning));
}

/* A name that is made from another. */
static gboolean derived(Place place, PlbMeaning *meaning) {
  static const struct {
    const char *prefix;
    Describer rest;
    const char *sentence;
  } prefixes[] = {
      {"daily_", usual_term, N_("The mean over the valid days.")},
      {"day_", usual_term, N_("Of the whole day.")},
      {"home_", stand, N_("The mean over the stands at home.")},
      {"lab_", balance, N_("The mean over the trials of the laboratory’s standing task.")},
      {"gait_", gait, N_("The mean over the minutes of steady walking.")},
      {"tug_", usual_term, N_("Of the fastest attempt.")},
      {PLB_NAMESAKE_PREFIX, describe, N_("The participants’ table has a column of the same name.")},
      {"other_", describe, N_("Of the study, visit or person that is shown beside this one.")},
      {"reference_", describe, N_("Of the sensor that serves as the reference.")},
  };
  for (guint i = 0; i < G_N_ELEMENTS(prefixes); i++) {
    Place rest = {place.name + strlen(prefixes[i].prefix), place.table, place.content};
    if (g_str_has_prefix(place.name, prefixes[i].prefix) && prefixes[i].rest(rest, meaning)) {
      add_sentence(meaning, _(prefixes[i].sentence));
      g_clear_pointer(&meaning->signal, g_free);
      g_clear_pointer(&meaning->task, g_free);
      meaning->measure = NULL;
      return TRUE;
    }
  }
  return FALSE;
}

/* A model's features may come from any table, so that only their names are known. */
static gboolean of_a_feature(Place place, PlbMeaning *meaning) {
  const char *rest = strchr(place.name, '_');
  char *text = g_str_has_prefix(place.name, "shap_")
                   ? g_strdup_printf(_("How far the feature “%s” moved this prediction."), rest + 1)
               : g_str_has_prefix(place.name, "x_")
                   ? g_strdup_printf(_("The value of the feature “%s”."), rest + 1)
               : g_str_has_prefix(place.name, "has_")
                   ? g_strdup_printf(_("1 if “%s” has a value, else 0."), rest + 1)
                   : NULL;
  if (text)
    *meaning = (PlbMeaning){text, g_strdup("")};
  return text != NULL;
}

static gboolean describe(Place place, PlbMeaning *meaning) {
  static const Describer describers[] = {special_term,      balance_among_its_kind,
                                         metric_of_a_model, plain_measure,
                                         usual_term,        gait,
                                         descriptor,        metric,
                                         feature,           derived,
                                         of_a_feature};
  for (guint i = 0; i < G_N_ELEMENTS(describers); i++)
    if (describers[i](place, meaning))
      return TRUE;
  return FALSE;
}

/* Users name their columns freely, so the cells tell whether this is theirs or a namesake. */
static gboolean is_from_participants(const PlbTable *table, guint column, const PlbTable *people) {
  int own = plb_table_find(people, plb_table_column(table, column)->name);
  int id = plb_table_find(table, "participant");
  for (guint row = 0; own > 0 && id >= 0 && row < MIN(plb_table_n_rows(table), ROWS_COMPARED);
       row++) {
    int person = plb_table_find_row(people, 0, plb_table_text(table, row, id));
    g_autofree char *here = plb_table_cell_to_string(table, row, column);
    g_autofree char *there = person < 0 ? NULL : plb_table_cell_to_string(people, person, own);
    if (g_strcmp0(here, there) != 0)
      return FALSE;
  }
  return own > 0 && id >= 0;
}

static PlbMeaning person_meaning(Place place) {
  PlbMeaning meaning = {0};
  if (!use_term(find_term(plb_person_terms, place, FALSE), place, &meaning) &&
      !(g_str_has_prefix(place.name, "tug_") && derived(place, &meaning)))
    meaning =
        (PlbMeaning){g_strdup(_("From the participants’ table, as it was entered.")), g_strdup("")};
  meaning.role = PLB_ROLE_PERSON;
  return meaning;
}

PlbMeaning plb_column_meaning(const PlbTable *table, guint column, const PlbContent *content) {
  const PlbColumn *about = plb_table_column(table, column);
  Place place = {about->name, table, content};
  PlbMeaning meaning = {0};
  if (content && is_from_participants(table, column, content->participants))
    meaning = person_meaning(place);
  else
    describe(place, &meaning);
  if (*about->unit || !meaning.unit) {
    g_free(meaning.unit);
    meaning.unit = g_strdup(about->unit);
  }
  if (about->type == PLB_COLUMN_TEXT && meaning.role == PLB_ROLE_MEASURE)
    meaning.role = PLB_ROLE_DETAIL;
  return meaning;
}

PlbMeaning plb_variable_meaning(const char *name, const PlbTable *table,
                                const PlbContent *content) {
  Place place = {name, table, content};
  PlbMeaning meaning = {0};
  if (content && has_column(content->participants, name))
    return person_meaning(place);
  describe(place, &meaning);
  return meaning;
}

void plb_meaning_clear(PlbMeaning *meaning) {
  g_free(meaning->definition);
  g_free(meaning->unit);
  g_free(meaning->signal);
  g_free(meaning->task);
  *meaning = (PlbMeaning){0};
}
