#include "study/detection/tuning.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/number.h"
#include "base/text.h"
#include "project/sources.h"
#include "study/detection/events.h"
#include "study/detection/tuner.h"

enum { STANDARD, PARAMETERS, FIRST_MODEL, TUNED = FIRST_MODEL + PLB_TUNER_MODELS, N_STEPS };

typedef struct {
  PlbTuner tuner;
  PlbDetectorPresets *presets;
  GArray *references;
  GArray *before; /* of PlbTally: the standard preset's, for each reference and kind */
  PlbTrained trained[PLB_TUNER_SETS][PLB_TUNER_MODELS];
  PlbTally left_out[N_STEPS][2];
} Work;

static void work_clear(Work *work) {
  for (guint set = 0; set < PLB_TUNER_SETS; set++) {
    g_clear_pointer(&work->tuner.candidates[set], g_ptr_array_unref);
    for (guint m = 0; m < PLB_TUNER_MODELS; m++)
      g_clear_pointer(&work->trained[set][m].stage, plb_stage_unref);
  }
  g_clear_pointer(&work->tuner.shares, plb_shares_free);
  g_free(work->tuner.person);
  g_free(work->tuner.fold);
  g_clear_pointer(&work->references, g_array_unref);
  g_clear_pointer(&work->before, g_array_unref);
  g_clear_pointer(&work->presets, plb_detector_presets_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Work, work_clear)

/* The judged recordings of worn sensors at one position, which `presets` is then limited to. */
static GArray *find_references(const PlbContent *content, PlbDetectorPresets *presets,
                               PlbReferenceOptions options, GError **error) {
  GArray *references = NULL;
  for (int round = 0; round < 2; round++) {
    g_autoptr(GPtrArray) recordings = g_ptr_array_new();
    for (guint i = 0; i < content->recordings->len; i++) {
      const PlbDetectorPreset *preset =
          plb_detector_presets_for_recording(presets, content->recordings->pdata[i]);
      if (preset && (round == 0 || preset->position == presets->position))
        g_ptr_array_add(recordings, content->recordings->pdata[i]);
    }
    g_clear_pointer(&references, g_array_unref);
    references = plb_references_new(content, recordings, options, error);
    if (!references || presets->position)
      break;
    guint counts[PLB_N_POSITIONS] = {0};
    for (guint r = 0; r < references->len; r++) {
      PlbPosition position = plb_position_of(g_array_index(references, PlbReference, r).recording);
      presets->position =
          ++counts[position] > counts[presets->position] ? position : presets->position;
    }
  }
  return references;
}

/* Also takes out the recordings that cannot be read. */
static gboolean score_standard(Work *work, const PlbDetectorPresets *presets, GPtrArray *warnings,
                               GError **error) {
  g_autoptr(GPtrArray) recordings = g_ptr_array_new();
  for (guint r = 0; r < work->references->len; r++)
    g_ptr_array_add(recordings,
                    (gpointer)g_array_index(work->references, PlbReference, r).recording);
  PlbEventSearch search = {presets, plb_detector_transfers.kinds, PLB_CONFIDENT};
  plb_job_stage(work->tuner.job, 0.05);
  g_autoptr(GArray) findings =
      plb_events_in_recordings(work->tuner.content, recordings, &search, work->tuner.job, error);
  work->before = g_array_new(FALSE, FALSE, sizeof(PlbTally));
  for (guint i = 0; findings && i < findings->len; i++) {
    const PlbFinding *finding = &g_array_index(findings, PlbFinding, i);
    guint r = work->before->len / 2;
    if (!finding->events) {
      plb_warn(warnings, "%s", finding->remark);
      g_array_remove_index(work->references, r);
    }
    for (int is_rise = 0; is_rise < 2 && finding->events; is_rise++) {
      g_autoptr(GArray) found = plb_confident_spans(finding->events, is_rise);
      PlbTally tally =
          plb_reference_tally(&g_array_index(work->references, PlbReference, r), is_rise, found);
      g_array_append_val(work->before, tally);
    }
  }
  return findings != NULL;
}

/* Those with an accepted transfer are dealt first, so that every fold gets some. Returns how many
 * they are. The references are in order of participant. */
static guint deal_people(PlbTuner *tuner) {
  guint count = tuner->n_references;
  tuner->person = g_new0(guint, count + 1);
  tuner->fold = g_new0(guint, count + 1);
  g_autofree gboolean *has_any = g_new0(gboolean, count + 1);
  g_autofree guint *order = g_new0(guint, count + 1);
  guint n_people = 0;
  guint n_with_any = 0;
  for (guint r = 0; r < count; r++) {
    const PlbReference *reference = &tuner->references[r];
    n_people += r == 0 || !g_str_equal(reference->recording->participant,
                                       reference[-1].recording->participant);
    guint person = order[n_people - 1] = tuner->person[r] = n_people - 1;
    gboolean holds_any = reference->wanted[0]->len + reference->wanted[1]->len > 0;
    n_with_any += holds_any && !has_any[person];
    has_any[person] |= holds_any;
  }
  plb_random_shuffle(&(PlbRandom){tuner->options.seed}, order, n_people);
  guint n_folds = CLAMP(n_with_any, 1, PLB_TUNER_FOLDS);
  g_autofree guint *fold = g_new0(guint, count + 1);
  guint next[2] = {n_with_any, 0};
  for (guint i = 0; i < n_people; i++)
    fold[order[i]] = next[has_any[order[i]]]++ % n_folds;
  for (guint r = 0; r < count; r++)
    tuner->fold[r] = fold[tuner->person[r]];
  tuner->n_sets = n_folds + 1;
  return n_with_any;
}

/* What a set's own people speak for. NULL keeps the standard preset. */
static PlbDetectorPreset *decide(const Work *work, guint set) {
  const PlbTuner *tuner = &work->tuner;
  const PlbTrained *best = plb_trained_best(work->trained[set]);
  gboolean insists = best && tuner->options.stage == PLB_STAGE_ALWAYS;
  gboolean has_stage = insists || (best && best->gain >= PLB_TUNER_LEAST_GAIN);
  int gain = has_stage ? best->gain : 0;
  for (guint r = 0; r < tuner->n_references; r++)
    for (int is_rise = 0; is_rise < 2 && tuner->fold[r] != set; is_rise++)
      gain += (int)plb_tally_errors(g_array_index(work->before, PlbTally, 2 * r + is_rise)) -
              (int)plb_tally_errors(plb_tuner_tally(
                  &tuner->references[r], tuner->candidates[set]->pdata[r], is_rise, NULL));
  if (!insists && gain < PLB_TUNER_LEAST_GAIN)
    return NULL;
  return plb_detector_preset_new(
      (PlbDetectorPreset){tuner->standard->method, tuner->standard->position, tuner->settings[set],
                          has_stage ? plb_stage_ref(best->stage) : NULL, TRUE});
}

static void score_left_out(Work *work, guint set) {
  const PlbTuner *tuner = &work->tuner;
  g_autoptr(PlbDetectorPreset) tuned = decide(work, set);
  for (guint r = 0; r < tuner->n_references; r++) {
    for (int is_rise = 0; is_rise < 2 && tuner->fold[r] == set; is_rise++) {
      for (int step = 0; step < N_STEPS; step++) {
        const PlbStage *stage = step == TUNED         ? (tuned ? tuned->stage : NULL)
                                : step >= FIRST_MODEL ? work->trained[set][step - FIRST_MODEL].stage
                                                      : NULL;
        plb_tally_add(&work->left_out[step][is_rise],
                      step == STANDARD || (step == TUNED && !tuned)
                          ? g_array_index(work->before, PlbTally, 2 * r + is_rise)
                          : plb_tuner_tally(&tuner->references[r], tuner->candidates[set]->pdata[r],
                                            is_rise, stage));
      }
    }
  }
}

static PlbTally both_kinds(const PlbTally tallies[2]) {
  PlbTally sum = tallies[0];
  plb_tally_add(&sum, tallies[1]);
  return sum;
}

static PlbTable *scores_table(const Work *work) {
  static const PlbColumn columns[] = {{"step", PLB_COLUMN_TEXT}, {"kind", PLB_COLUMN_TEXT}};
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  plb_tally_add_columns(table);
  const PlbTrained *trained = work->trained[work->tuner.n_sets - 1];
  for (int step = 0; step < N_STEPS; step++) {
    gboolean is_model = step >= FIRST_MODEL && step < TUNED;
    const char *name = is_model        ? plb_tuner_model(step - FIRST_MODEL)->name
                       : step == TUNED ? "tuned"
                       : step          ? "parameters"
                                       : "standard";
    for (int kind = 2; kind >= 0 && (!is_model || trained[step - FIRST_MODEL].stage); kind--) {
      PlbTally tally = kind == 2 ? both_kinds(work->left_out[step]) : work->left_out[step][kind];
      if (!isnan(plb_tally_f1(tally)))
        plb_tally_write(table,
                        plb_table_append(table, PLB_TEXT(name),
                                         PLB_TEXT(kind == 2 ? "all" : plb_transfer_kind(kind))),
                        tally);
    }
  }
  return table;
}

static gboolean search(Work *work, GError **error) {
  PlbTuner *tuner = &work->tuner;
  tuner->references = (const PlbReference *)work->references->data;
  tuner->n_references = work->references->len;
  if (deal_people(tuner) < 2)
    return plb_fail(
        error, PLB_ERROR_DATA,
        _("Tuning needs accepted transfers of at least two people, so that it can be checked "
          "on someone it has not seen."));
  if (tuner->options.shard.count > 0) {
    g_autofree char *key = plb_tuner_key(tuner);
    tuner->shares = plb_shares_new(tuner->options.shard, tuner->options.shards_folder, key, error);
    if (!tuner->shares)
      return FALSE;
  }
  return plb_tuner_search_parameters(tuner, error) && plb_tuner_find_candidates(tuner, error) &&
         (tuner->options.stage == PLB_STAGE_NEVER ||
          plb_tuner_train_stages(tuner, work->trained, error));
}

static PlbTuning *conclude(Work *work, GPtrArray *warnings) {
  const PlbTuner *tuner = &work->tuner;
  guint n_folds = tuner->n_sets - 1;
  if (tuner->options.stage != PLB_STAGE_NEVER && !plb_trained_best(work->trained[n_folds]))
    plb_warn(warnings,
             _("A second stage needs ten true and ten false candidates, each from three people."));
  for (guint set = 0; set < n_folds; set++)
    score_left_out(work, set);
  PlbDetectorPreset *tuned = decide(work, n_folds);
  g_autoptr(GPtrArray) people = g_ptr_array_new();
  for (guint i = 0; i < tuner->n_references; i++)
    g_ptr_array_add(people, (char *)tuner->references[i].recording->participant);
  PlbTuning *tuning = g_new(PlbTuning, 1);
  *tuning = (PlbTuning){tuned ? tuned : plb_detector_preset_ref(tuner->standard),
                        tuner->person[tuner->n_references - 1] + 1,
                        n_folds,
                        both_kinds(work->left_out[STANDARD]),
                        both_kinds(work->left_out[TUNED]),
                        scores_table(work),
                        plb_sources_new(tuner->content, people, NULL)};
  return tuning;
}

static gboolean check_models(const char *const *names, GError **error) {
  g_autoptr(GPtrArray) known = g_ptr_array_new();
  for (guint m = 0; m < PLB_TUNER_MODELS; m++)
    g_ptr_array_add(known, (char *)plb_tuner_model(m)->name);
  g_autofree char *list = plb_text_join(known, ", ");
  for (guint i = 0; names && (names[i] || i == 0); i++)
    if (!names[i] || !g_ptr_array_find_with_equal_func(known, names[i], g_str_equal, NULL))
      return plb_fail(error, PLB_ERROR_USAGE, _("there is no model “%s”; the models are: %s"),
                      plb_text_or_empty(names[i]), list);
  return TRUE;
}

static gboolean work_run(Work *work, GPtrArray *warnings, GError **error) {
  const PlbTuneOptions *options = &work->tuner.options;
  const PlbContent *content = work->tuner.content;
  if (!check_models(options->models, error))
    return FALSE;
  work->presets = plb_detector_presets_choose(
      content, (PlbPresetChoice){options->position, options->method, "standard"}, error);
  work->references =
      work->presets ? find_references(content, work->presets, options->reference, error) : NULL;
  if (!work->references || !score_standard(work, work->presets, warnings, error))
    return FALSE;
  work->tuner.standard = work->presets->presets[work->presets->position];
  return search(work, error);
}

PlbTuning *plb_tuning_new(const PlbContent *content, PlbTuneOptions options, PlbJob *job,
                          GPtrArray *warnings, GError **error) {
  g_return_val_if_fail(options.shard.index == 0, NULL);
  g_auto(Work) work = {{content, options, .job = job}};
  return work_run(&work, warnings, error) ? conclude(&work, warnings) : NULL;
}

gboolean plb_tuning_run_shard(const PlbContent *content, PlbTuneOptions options, PlbJob *job,
                              GPtrArray *warnings, GError **error) {
  g_return_val_if_fail(options.shard.index > 0, FALSE);
  g_auto(Work) work = {{content, options, .job = job}};
  return work_run(&work, warnings, error) && plb_shares_save(work.tuner.shares, error);
}

void plb_tuning_free(PlbTuning *tuning) {
  plb_detector_preset_unref(tuning->preset);
  plb_table_unref(tuning->scores);
  plb_table_unref(tuning->sources);
  g_free(tuning);
}

gboolean plb_tuning_is_worth_keeping(const PlbTuning *tuning) {
  return tuning->preset->is_tuned && plb_tally_f1(tuning->after) >= plb_tally_f1(tuning->before);
}

static char *describe_preset(const PlbDetectorPreset *preset) {
  const PlbDetectorPreset *standard =
      plb_detector_preset_standard(preset->method, preset->position);
  g_autoptr(GPtrArray) changes = g_ptr_array_new_with_free_func(g_free);
  for (guint p = 0; p < preset->method->n_parameters; p++)
    if (preset->setting.values[p] != standard->setting.values[p])
      g_ptr_array_add(changes,
                      g_strdup_printf("%s %g → %g", preset->method->parameters[p].name,
                                      standard->setting.values[p], preset->setting.values[p]));
  g_autofree char *list = plb_text_join(changes, "; ");
  GString *text = g_string_new(NULL);
  if (changes->len > 0)
    g_string_printf(text, _("Changed limits: %s."), list);
  else
    g_string_assign(text, _("The limits are the standard ones."));
  g_string_append_c(text, ' ');
  if (preset->stage)
    g_string_append_printf(text, _("Second stage: %s, on %u features, with a weight of %g."),
                           _(preset->stage->model->title), preset->stage->features->len,
                           preset->stage->weight);
  else
    g_string_append(text, _("There is no second stage."));
  return g_string_free(text, FALSE);
}

char *plb_tuning_describe(const PlbTuning *tuning) {
  g_autofree char *before = plb_number_show_fixed(plb_tally_f1(tuning->before), 3);
  g_autofree char *after = plb_number_show_fixed(plb_tally_f1(tuning->after), 3);
  g_autofree char *scores = g_strdup_printf(
      _("On people left out (%u people, %u folds), F1 is %s before tuning and %s after."),
      tuning->n_people, tuning->n_folds, before, after);
  g_autofree char *changes =
      tuning->preset->is_tuned
          ? describe_preset(tuning->preset)
          : g_strdup(_("No change does better on these labels than the standard preset."));
  return g_strjoin(" ", scores, changes, NULL);
}
