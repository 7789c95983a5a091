/* A run in plain words. */
#include <glib/gi18n.h>

#include "base/number.h"
#include "base/text.h"
#include "study/learning/compare.h"
#include "study/learning/run.h"

char *plb_run_entry_title(const PlbRun *run, guint entry) {
  const PlbEntry *names = plb_run_entry(run, entry);
  const PlbModel *model = plb_model_find(names->model, run->info->is_regression);
  const PlbImputer *imputer = plb_imputer_find(names->imputer);
  return g_strjoin(" · ", model ? _(model->title) : names->model,
                   !imputer                           ? names->imputer
                   : imputer->kind == PLB_IMPUTE_NONE ? _("gaps kept")
                                                      : _(imputer->title),
                   NULL);
}

static char *show(double value) {
  return fabs(value) < 10 ? plb_number_show_fixed(value, 2) : plb_number_show(value);
}

char *plb_score_show(PlbScore score) {
  g_autofree char *mean = show(score.mean);
  g_autofree char *low = show(score.low);
  g_autofree char *high = show(score.high);
  return isnan(score.low) ? g_steal_pointer(&mean)
                          : g_strdup_printf(_("%s (%s to %s)"), mean, low, high);
}

static char *regression_numbers(const PlbRun *run, guint entry, PlbScore r) {
  PlbScore error = plb_run_score(run, entry, "mae", NULL);
  g_autofree char *own = plb_number_show(error.mean);
  g_autofree char *guessed = plb_number_show(error.baseline);
  return g_strdup_printf(_("It is off by %s on average, and always guessing the mean by %s. Its r "
                           "is %.2f, with a 95%% interval of %.2f to %.2f."),
                         own, guessed, r.mean, r.low, r.high);
}

gboolean plb_run_beats_chance(const PlbRun *run, guint entry) {
  gboolean is_regression = run->info->is_regression;
  double p = NAN;
  PlbScore score = plb_run_score(run, entry, plb_chance_metric(is_regression)->name, &p);
  return score.low > (is_regression ? 0 : 0.5) && p <= PLB_LEVEL;
}

char *plb_run_verdict(const PlbRun *run, guint entry) {
  gboolean is_regression = run->info->is_regression;
  double p = NAN;
  PlbScore score = plb_run_score(run, entry, plb_chance_metric(is_regression)->name, &p);
  if (isnan(score.low))
    return g_strdup(_("The model has no interval to judge it by. Run it again."));
  gboolean is_better = plb_run_beats_chance(run, entry);
  PlbScore error = plb_run_score(run, entry, "mae", NULL);
  const char *verdict =
      !is_better && p <= PLB_LEVEL
          ? _("The model may be better than chance, but there are too few people to be sure.")
      : !is_better     ? _("The model is no better than chance on these data.")
      : !is_regression ? _("The model tells the two groups apart better than chance.")
      : error.mean < error.baseline
          ? _("The model predicts the target better than chance.")
          : _("The model follows the target, but misses it by more than a guess does.");
  g_autofree char *numbers =
      is_regression
          ? regression_numbers(run, entry, score)
          : g_strdup_printf(
                _("The AUC is %.2f, with a 95%% interval of %.2f to %.2f; guessing gives %.2f."),
                score.mean, score.low, score.high, 0.5);
  g_autofree char *shown = plb_describe_p(p);
  g_autofree char *test = g_strdup_printf(_("The permutation test gives %s."), shown);
  return g_strjoin(" ", verdict, numbers, test, NULL);
}

char *plb_run_caution(const PlbRun *run) {
  guint count = run->entries->len;
  if (count < 2)
    return NULL;
  double p = NAN;
  plb_run_score(run, 0, plb_chance_metric(run->info->is_regression)->name, &p);
  g_autofree char *shown = plb_number_show_p(MIN(1, p * count));
  return g_strdup_printf(_("The best of %u models is an optimistic pick: expect less of it on new "
                           "people. Corrected for the choice, its p is %s."),
                         count, shown);
}

char *plb_validation_describe(const PlbValidation *validation) {
  if (validation->outer == PLB_OUTER_EACH_PERSON)
    return g_strdup(_("leaving out one person at a time"));
  if (validation->outer == PLB_OUTER_HOLD_OUT)
    return g_strdup_printf(_("holding out %.0f %% of the people"), 100 * validation->held_share);
  return g_strdup_printf(_("%u-fold cross-validation"), validation->n_folds);
}

static char *describe_features(const PlbRunInfo *info) {
  if (!*info->signal)
    return g_strdup(_("a table"));
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
  g_auto(GStrv) names = g_strsplit(*info->sets ? info->sets : plb_feature_sets()->name, ",", -1);
  PlbSensorKind kind = PLB_SENSOR_PLATE;
  const char *source = !plb_signal_find(info->signal, &kind) ? _("plate and worn sensor")
                       : kind == PLB_SENSOR_PLATE            ? _("force plate")
                                                             : _("worn sensor");
  for (char **name = names; *name; name++) {
    const PlbFeatureSet *set = plb_feature_set_find(*name, NULL);
    g_ptr_array_add(parts, set == plb_feature_sets()
                               ? g_strdup_printf("%s, %s", _(set->title), source)
                               : g_strdup(set                                    ? _(set->title)
                                          : g_str_equal(*name, PLB_SET_CLINICAL) ? _("Clinical")
                                                                                 : *name));
  }
  return plb_text_join(parts, " + ");
}

char *plb_run_title(const PlbRun *run) {
  g_autofree char *features = describe_features(run->info);
  return run->number ? g_strdup_printf("%u. %s · %s", run->number, run->info->target, features)
                     : g_strdup_printf(_("Not saved: %s · %s"), run->info->target, features);
}

char *plb_run_describe(const PlbRun *run) {
  const PlbRunInfo *info = run->info;
  PlbValidation validation = plb_run_info_validation(info);
  g_autofree char *tested = plb_validation_describe(&validation);
  g_autofree char *features = describe_features(info);
  GString *text = g_string_new(NULL);
  if (info->is_regression)
    g_string_printf(text, _("%s (n = %d)"), info->target, info->n_negative);
  else
    g_string_printf(text, _("%s (n = %d) against %s (n = %d)"), info->positive, info->n_positive,
                    info->negative, info->n_negative);
  if (*info->where)
    g_string_append_printf(text, _(" among those with %s"), info->where);
  g_string_append_printf(text,
                         ngettext(", from %d feature (%s), tested by %s.",
                                  ", from %d features (%s), tested by %s.", info->n_features),
                         info->n_features, features, tested);
  if (info->n_rows > info->n_negative + info->n_positive)
    g_string_append_printf(g_string_append_c(text, ' '),
                           _("There are %d rows, and each person’s stay in one fold."),
                           info->n_rows);
  g_string_append_c(text, ' ');
  if (info->repeats > 1)
    g_string_append_printf(text, _("Seeds %.0f to %.0f."), info->seed,
                           info->seed + info->repeats - 1);
  else
    g_string_append_printf(text, _("Seed %.0f."), info->seed);
  if (*info->raters)
    g_string_append_printf(text, " %s", info->raters);
  return g_string_free(text, FALSE);
}

PlbTable *plb_run_show_scores(const PlbRun *run, guint entry) {
  gboolean is_regression = run->info->is_regression;
  PlbTable *table = plb_table_new(&(PlbColumn){C_("of a model", "Score"), PLB_COLUMN_TEXT}, 1);
  const char *by_person = is_regression ? "mae_by_person" : "auc_by_person";
  guint n_units = isnan(plb_run_score(run, entry, by_person, NULL).mean) ? 1 : 2;
  const char *titles[] = {n_units > 1 ? _("By row (95 % interval)") : _("Mean (95 % interval)"),
                          _("By person")};
  for (guint unit = 0; unit < n_units; unit++)
    plb_table_add_column(table, (PlbColumn){titles[unit]});
  plb_table_add_column(
      table, (PlbColumn){is_regression ? _("Guessing the mean") : _("Guessing the majority")});
  for (const PlbMetric *metric = plb_metrics_of(is_regression); metric->name; metric++) {
    guint row = plb_table_append(table, PLB_TEXT(_(metric->title)));
    for (guint unit = 0; unit < n_units; unit++) {
      g_autofree char *name = g_strconcat(metric->name, unit ? "_by_person" : "", NULL);
      g_autofree char *shown = plb_score_show(plb_run_score(run, entry, name, NULL));
      plb_table_set(table, row, 1 + unit, PLB_TEXT(shown));
    }
    g_autofree char *baseline = show(plb_run_score(run, entry, metric->name, NULL).baseline);
    plb_table_set(table, row, 1 + n_units, PLB_TEXT(baseline));
  }
  return table;
}

GPtrArray *plb_run_notes(const PlbRun *run) {
  GPtrArray *notes = g_ptr_array_new_with_free_func(g_free);
  const PlbTable *table = g_hash_table_lookup(run->tables, "notes");
  for (guint row = 0; table && row < plb_table_n_rows(table); row++) {
    const char *note = plb_table_text(table, row, plb_table_find(table, "note"));
    /* The description and the figures say these two. */
    if (!g_str_equal(note, run->info->raters) && !g_str_equal(note, _("These data are simulated.")))
      g_ptr_array_add(notes, g_strdup(note));
  }
  return notes;
}
