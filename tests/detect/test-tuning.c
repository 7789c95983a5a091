/* The second stage, presets as text, and tuning, on simulated people. */
#include "base/error.h"
#include "detect/body.h"
#include "project/erase.h"
#include "project/roster.h"
#include "study/detection/evaluate.h"
#include "study/detection/tuning.h"

#define REFERENCE ((PlbReferenceOptions){NULL, PLB_MATCH_TOLERANCE_S})

static void label(PlbEdit *edit, const PlbRecording *recording, const char *kind, PlbSpan span,
                  const char *state) {
  plb_edit_label(edit, NULL,
                 &(PlbLabel){.recording = recording->id,
                             .kind = kind,
                             .lane = "event",
                             .start_s = span.start_s,
                             .end_s = span.end_s,
                             .state = state});
}

/* Four times up and down, and then `n_fakes` times a movement that is much the same, but with a
 * deeper bow, and that the clinic has rejected. */
static void add_person(PlbProject *project, guint person, double seat_m, guint n_fakes) {
  Body body = {.now_s = 4};
  for (guint i = 0; i < 4 + n_fakes; i++) {
    guint first = body.n_moves;
    double pace_s = 1.4 + 0.1 * ((i + person) % 4);
    rise(&body, pace_s);
    rest(&body, 3);
    sit(&body, pace_s);
    rest(&body, 3);
    for (guint m = first; m < body.n_moves; m++) {
      body.moves[m].change *= body.moves[m].axis == UP ? seat_m / SEAT_DROP_M : 1;
      body.moves[m].change *= body.moves[m].axis == PITCH && i >= 4 ? 1.5 : 1;
    }
  }
  g_autofree char *name = g_strdup_printf("P%u", person);
  const PlbRecording *recording =
      add_worn(project, &body, (Wearing){0, 25, .seed = person}, name, "waist");
  PlbEdit *edit = plb_edit_new();
  for (guint i = 0; i < body.n_rises; i++) {
    label(edit, recording, PLB_KIND_RISE, body.rises[i], i < 4 ? "" : PLB_STATE_REJECTED);
    label(edit, recording, PLB_KIND_SIT, body.sits[i], i < 4 ? "" : PLB_STATE_REJECTED);
  }
  support_apply(project, edit);
}

static PlbTuning *tune(PlbProject *project, PlbTuneOptions options, guint n_threads) {
  options.reference = REFERENCE;
  g_autoptr(PlbJob) job = plb_job_new(n_threads, NULL, NULL);
  g_autoptr(GError) error = NULL;
  PlbTuning *tuning = plb_tuning_new(plb_project_content(project), options, job, NULL, &error);
  g_assert_no_error(error);
  return tuning;
}

static PlbTuning *tune_in_shards(PlbProject *project, PlbTuneOptions options, guint count) {
  options.reference = REFERENCE;
  options.shards_folder = support_path("shards");
  for (guint index = 1; index <= count; index++) {
    options.shard = (PlbShard){index, count};
    g_assert_true(plb_tuning_run_shard(plb_project_content(project), options, NULL, NULL, NULL));
  }
  options.shard.index = 0;
  return tune(project, options, 1);
}

static double f1_in_use(PlbProject *project) {
  const PlbContent *content = plb_project_content(project);
  g_autoptr(PlbDetectorPresets) presets =
      plb_detector_presets_choose(content, (PlbPresetChoice){0}, NULL);
  g_autoptr(PlbEvaluation) evaluation =
      plb_evaluation_new(content, presets, REFERENCE, NULL, NULL, NULL);
  return plb_table_number(evaluation->scores, 0, plb_table_find(evaluation->scores, "f1"));
}

static void test_limits_move_to_fit_high_seats(void) {
  g_autoptr(PlbProject) project = support_project();
  for (guint person = 0; person < 3; person++)
    add_person(project, person, 0.135, 0);
  g_autoptr(PlbTuning) tuning = tune(project, (PlbTuneOptions){0}, 1);
  g_assert_cmpuint(tuning->before.misses, ==, 24);
  g_assert_cmpfloat(plb_tally_f1(tuning->after), ==, 1);
  g_assert_null(tuning->preset->stage);
  g_assert_true(plb_tuning_is_worth_keeping(tuning));
}

/* Only P0 shows that seats can be high, so the fold without P0 cannot know it. */
static void test_people_left_out_teach_nothing(void) {
  g_autoptr(PlbProject) project = support_project();
  add_person(project, 0, 0.135, 0);
  add_person(project, 1, 0.4, 0);
  g_autoptr(PlbTuning) tuning = tune(project, (PlbTuneOptions){0}, 1);
  g_assert_cmpuint(tuning->before.misses, ==, 8);
  g_assert_cmpuint(tuning->after.misses, ==, 8);
}

static void test_a_second_stage_learns_what_was_rejected(void) {
  g_autoptr(PlbProject) project = support_project();
  for (guint person = 0; person < 5; person++)
    add_person(project, person, 0.36 + 0.01 * person, 2);
  PlbTuneOptions options = {.keeps_parameters = TRUE};
  g_autoptr(PlbTuning) tuning = tune(project, options, 1);
  g_assert_cmpuint(tuning->before.false_alarms, ==, 20);
  g_assert_cmpfloat(plb_tally_f1(tuning->after), ==, 1);
  g_assert_nonnull(tuning->preset->stage);
  /* It has met no sensor without a gyroscope, and so leaves those alone. */
  g_assert_cmpuint(tuning->preset->stage->cases, ==, 0xc);

  g_autoptr(PlbTuning) again = tune(project, options, 3);
  g_autofree char *text = plb_detector_preset_to_text(tuning->preset);
  g_autofree char *text_again = plb_detector_preset_to_text(again->preset);
  g_assert_cmpstr(text, ==, text_again);

  g_autoptr(PlbTuning) merged = tune_in_shards(project, options, 7);
  g_autofree char *text_merged = plb_detector_preset_to_text(merged->preset);
  g_assert_cmpstr(text, ==, text_merged);
  g_assert_cmpmem(&merged->after, sizeof(PlbTally), &tuning->after, sizeof(PlbTally));

  assert_near(f1_in_use(project), 0.8, 1e-9);
  g_assert_true(plb_project_save_preset(project, PLB_POSITION_LOWER_BACK, tuning->preset,
                                        tuning->sources, NULL));
  g_assert_cmpfloat(f1_in_use(project), ==, 1);
  g_assert_true(plb_project_save_preset(project, PLB_POSITION_LOWER_BACK, NULL, NULL, NULL));
  assert_near(f1_in_use(project), 0.8, 1e-9);

  support_apply(project, plb_roster_add_participant(plb_project_content(project), "New", NULL));
  g_assert_true(plb_project_save_preset(project, PLB_POSITION_LOWER_BACK, tuning->preset,
                                        tuning->sources, NULL));
  g_assert_true(plb_project_erase(project, "New", NULL, NULL));
  g_assert_cmpfloat(f1_in_use(project), ==, 1);
  g_assert_true(plb_project_erase(project, "P1", NULL, NULL));
  g_assert_null(plb_project_preset(plb_project_content(project), PLB_POSITION_LOWER_BACK, NULL));
}

static void test_one_person_is_too_few(void) {
  g_autoptr(PlbProject) project = support_project();
  add_person(project, 0, 0.4, 0);
  g_autoptr(GError) error = NULL;
  g_assert_null(plb_tuning_new(plb_project_content(project),
                               (PlbTuneOptions){.reference = REFERENCE}, NULL, NULL, &error));
  g_assert_error(error, PLB_ERROR, PLB_ERROR_DATA);
  assert_contains(error->message, "two people");
}

static void test_only_relevant_features_are_kept(void) {
  g_auto(PlbDataset) data = plb_dataset_new(200, PLB_N_STAGE_FEATURES);
  PlbRandom random = {1};
  for (guint row = 0; row < data.n_rows; row++) {
    data.y[row] = row % 2;
    for (guint f = 0; f < data.n_features; f++)
      plb_dataset_feature(&data, f)[row] =
          plb_random_normal(&random) + (f == 3 || f == 40) * data.y[row];
    plb_dataset_feature(&data, PLB_CUE_SURGE)[row] = NAN;
  }
  g_autoptr(GArray) kept = plb_stage_relevant_features(&data);
  const guint expected[] = {3, PLB_FEATURE_IS_RISE, PLB_FEATURE_HAS_GYROSCOPE,
                            PLB_FEATURE_FIRST_STAGE, 40};
  g_assert_cmpmem(kept->data, kept->len * sizeof(guint), expected, sizeof expected);
}

static void test_presets_read_back_and_damage_is_named(void) {
  const PlbDetectorPreset *ear = plb_detector_preset_standard(NULL, PLB_POSITION_EAR);
  g_assert_nonnull(ear->stage);
  g_autofree char *text = plb_detector_preset_to_text(ear);
  g_autoptr(PlbDetectorPreset) read = plb_detector_preset_parse("x", text, strlen(text), NULL);
  g_autofree char *again = plb_detector_preset_to_text(read);
  g_assert_cmpstr(again, ==, text);
  static const char *const damages[][3] = {{"Weight=", "Weight=7", "Weight"},
                                           {"Model=", "Model=x", "Model"},
                                           {"Features=height_m;", "Features=", "Features"},
                                           {"Features=", "Features=x", "xheight_m"},
                                           {"Cases=", "Case=", "Cases"},
                                           {"[fitted]", "[fit]", "[fit]"},
                                           {"inputs=0;", "inputs=9;", "inputs"},
                                           {"min_height_m=", "min_height_m=x", "min_height_m"},
                                           {"max_dip_m", "dip", "dip"},
                                           {"Position=ear", "Position=toe", "toe"}};
  for (guint i = 0; i < G_N_ELEMENTS(damages); i++) {
    g_autoptr(GString) damaged = g_string_new(text);
    g_assert_cmpuint(g_string_replace(damaged, damages[i][0], damages[i][1], 1), ==, 1);
    g_autoptr(GError) error = NULL;
    g_assert_null(plb_detector_preset_parse("mine.ini", damaged->str, damaged->len, &error));
    assert_contains(error->message, "mine.ini");
    assert_contains(error->message, damages[i][2]);
  }
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/tuning/limits-move-to-fit-high-seats", test_limits_move_to_fit_high_seats);
  support_add("/tuning/people-left-out-teach-nothing", test_people_left_out_teach_nothing);
  support_add("/tuning/a-second-stage-learns-what-was-rejected",
              test_a_second_stage_learns_what_was_rejected);
  support_add("/tuning/one-person-is-too-few", test_one_person_is_too_few);
  support_add("/tuning/only-relevant-features-are-kept", test_only_relevant_features_are_kept);
  support_add("/tuning/presets-read-back-and-damage-is-named",
              test_presets_read_back_and_damage_is_named);
  return g_test_run();
}
