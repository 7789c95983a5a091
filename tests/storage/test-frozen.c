/* Every later version must read this project of format version 1 as the first one did. The values
 * are those that tests/makers/frozen.py put in, and for results those that were saved then. */
#include "formats/csv.h"
#include "project/check.h"
#include "project/history.h"
#include "project/samples.h"
#include "project/sources.h"
#include "study/detection/presets.h"
#include "study/estimate/estimator.h"
#include "study/learning/final-model.h"
#include "study/person/norms.h"
#include "support/support.h"

enum { EAR, PLATE, HOME };

static PlbContent *open_frozen(void) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbProject) project = plb_project_open(FROZEN_PROJECT, PLB_OPEN_READ, &error);
  g_assert_no_error(error);
  return plb_content_ref(plb_project_content(project));
}

/* `wanted` is CSV, whose first line picks the columns. */
static void assert_table(const PlbTable *table, const char *wanted) {
  g_autofree char *header = g_strndup(wanted, strcspn(wanted, "\n"));
  g_auto(GStrv) names = g_strsplit(header, ",", -1);
  g_autoptr(PlbTable) part = plb_table_select(table, (const char *const *)names);
  g_autoptr(GString) text = plb_csv_format(part, ',');
  g_assert_cmpstr(text->str, ==, wanted);
}

static void test_nothing_is_damaged(void) {
  g_autoptr(PlbTable) damage = plb_project_check(FROZEN_PROJECT, NULL, NULL, NULL);
  assert_table(damage, "file,problem\n");
}

static void test_catalog_and_participants(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_assert_true(content->simulated);
  g_assert_cmpstr(content->protocol_id, ==, "mctsib");
  assert_table(
      content->participants,
      "participant,age,sex,height/weight %\nS1,81,f,2.5\nUnmeasured,67.5,,1\nZoë 汉,,m,\n");
  g_autoptr(PlbTable) catalog = plb_records_to_table(&plb_recording_type, content->recordings);
  assert_table(catalog, "participant,visit,file,name,format,sensor,kind,position,serial\n"
                        "S1,baseline,ear.cwa,,axivity-cwa,imu,imu,ear,A7\n"
                        "S1,baseline,plate.csv,Left plate,delimited-text,plate,plate,,\n"
                        "Zoë 汉,,home.csv,,delimited-text,imu,imu,lower-back,\n"
                        "Zoë 汉,,trial.cwa,,axivity-cwa,imu,imu,ear,Axivity-4242\n");
  assert_table(catalog, "rate_hz,samples,start_unix_s,offset_s,clock_ratio,lacks_gravity\n"
                        "100,1200,1711850398,1.5,1.0001,0\n"
                        "100,4096,,0,1,0\n"
                        "25,2000,1700000000,0,1,0\n"
                        "100,2040,1711850398,0,1,0\n");
  const PlbRecording *plate = content->recordings->pdata[PLATE];
  g_assert_true(plb_recording_shares_timeline(plate, content->recordings->pdata[EAR]));
  g_assert_false(plb_recording_shares_timeline(plate, content->recordings->pdata[HOME]));
  assert_table(catalog, "video,video_bytes,video_offset_s,video_ratio,video_mark_s\n"
                        ",0,0,0,0\n/videos/S1.mp4,1000,2.5,1.001,3\n,0,0,0,0\n,0,0,0,0\n");
}

static void test_labels_and_their_versions(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_autoptr(PlbTable) labels = plb_records_to_table(&plb_label_type, content->labels);
  assert_table(labels, "kind,lane,start_s,end_s,repeat,aborted,note,state,rater,editor,"
                       "edited_unix_s,detector,confidence\n"
                       "wide-eo,task,0,20,0,0,,,A,,,,\n"
                       "firm-eo,task,1,21,2,0,\"held the rail, twice ½\",,A,B,1700000200,,\n"
                       "firm-eo,task,1.25,21,0,0,,,B,,,,\n"
                       "exclude,event,5,6,0,0,,,A,,,,\n"
                       "foam-ec,task,22,34.5,0,1,,,A,,,,\n"
                       "sit-to-stand,event,36,37.5,0,0,,suggested,A,,,\"kinematic, ear\",0.75\n"
                       "stand-to-sit,event,38,39.5,0,0,,rejected,A,,,\"kinematic, ear\",0.5\n");
  const PlbLabel *first = content->labels->pdata[1];
  g_assert_cmpfloat(first->made_unix_s, ==, 1700000100);
  assert_near(plb_content_span(content, first, content->recordings->pdata[EAR]).end_s,
              19.5 / 1.0001, 1e-12);
  g_autoptr(GArray) versions = plb_history_list(content->path);
  g_autoptr(PlbTable) history = plb_history_table(content, versions, NULL, NULL, NULL);
  assert_table(history, "version,returning,leaving\n4,0,0\n3,0,1\n2,3,4\n1,0,7\n");
}

static void test_samples(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) plate = plb_samples_open(folder, content->recordings->pdata[PLATE], NULL);
  g_auto(PlbBlock) cop = {0};
  g_assert_true(plb_samples_read(plate, PLB_CHANNELS_COP, 0, 4096, &cop, NULL));
  /* The person faced +y. */
  for (int i = 0; i < 4096; i++) {
    if (i >= 4000 && i < 4010) {
      g_assert_true(isnan(cop.values[PLB_CHANNEL_COP_AP][i]));
      continue;
    }
    assert_near(cop.values[PLB_CHANNEL_COP_AP][i], 5 * cos(i / 8.0), 1e-6);
    assert_near(cop.values[PLB_CHANNEL_COP_ML][i], -10 * sin(i / 16.0), 1e-6);
  }
  double low = NAN;
  double high = NAN;
  gsize before = plb_samples_values_read(plate);
  g_assert_true(plb_samples_envelope(plate, PLB_CHANNEL_COP_AP, 0, 40.96, 1, &low, &high, NULL));
  g_assert_cmpuint(plb_samples_values_read(plate) - before, ==, 512);
  assert_near(high - low, 10, 1e-3);

  g_autoptr(PlbSamples) ear = plb_samples_open(folder, content->recordings->pdata[EAR], NULL);
  g_auto(PlbBlock) acc = {0};
  g_assert_true(plb_samples_read(ear, PLB_CHANNELS_ACC, 0, 1200, &acc, NULL));
  /* The sensor counts 256ths of g, and the calibration has a gain of 2 and a bias of 0.5. */
  for (int i = 0; i < 1200; i++)
    assert_near(acc.values[PLB_CHANNEL_ACC_X][i],
                2 * (round(256 * (0.2 + 0.1 * sin(i / 100.0 + 1))) / 256 * 9.80665 - 0.5), 1e-5);
}

static void test_runs(void) {
  static const struct {
    const char *target, *model, *metric;
    double mean;
  } wanted[] = {{"fes_i>22", "logistic", "auc", 0.208333333}, {"age", "mlr", "mae", 9.417586739}};
  g_autoptr(PlbContent) content = open_frozen();
  for (guint i = 0; i < G_N_ELEMENTS(wanted); i++) {
    g_autoptr(PlbRun) run = plb_run_load(content, i + 1, NULL);
    g_assert_cmpstr(run->info->target, ==, wanted[i].target);
    g_assert_cmpstr(plb_run_entry(run, 0)->model, ==, wanted[i].model);
    assert_near(plb_run_score(run, 0, wanted[i].metric, NULL).mean, wanted[i].mean, 1e-8);
    g_autoptr(PlbTable) people = plb_run_people(run, 0);
    g_assert_cmpuint(plb_table_n_rows(people), ==, 30);
    g_autoptr(PlbFinalModel) model = plb_final_model_fit(run, 0, TRUE, NULL, NULL);
    g_assert_cmpuint(model->fitted->n_features, ==, 5);
  }
}

static void test_sources(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_autoptr(GHashTable) run = plb_store_load_result(content, "run-3", NULL);
  const PlbTable *sources = g_hash_table_lookup(run, PLB_SOURCES_TABLE);
  g_assert_cmpuint(plb_table_n_rows(sources), ==, 24);
  g_assert_cmpstr(plb_table_text(sources, 2, plb_table_find(sources, "participant")), ==, "SIM02");
  g_assert_cmpstr(plb_table_text(sources, 2, plb_table_find(sources, "recording")), ==,
                  "7db0d8c0f133cfc3");
}

static void test_other_results(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_autoptr(PlbDetectorPreset) preset = plb_project_preset(content, PLB_POSITION_EAR, NULL);
  g_assert_cmpstr(preset->method->name, ==, "kinematic");
  g_assert_cmpfloat(preset->stage->weight, ==, 0.4);
  g_assert_cmpuint(preset->stage->features->len, ==, 80);

  g_autoptr(PlbTable) norms = plb_norms_load(content, NULL);
  assert_table(norms, "task,measure,unit,n,p5\nwide-eo,rms,mm,30,2.18979560203887\n"
                      "wide-eo,range,mm,30,10.2805027747755\n");

  g_autofree char *name =
      g_strconcat("daily-", ((PlbRecording *)content->recordings->pdata[HOME])->id, NULL);
  g_autoptr(GHashTable) daily = plb_store_load_result(content, name, NULL);
  assert_table(g_hash_table_lookup(daily, "stands"),
               "participant,start_s,end_s\nZoë 汉,12.1,51.8\n");
  g_assert_cmpuint(plb_table_n_rows(g_hash_table_lookup(daily, "steps")), ==, 72);
}

static void test_estimator(void) {
  g_autoptr(PlbContent) content = open_frozen();
  g_autoptr(PlbEstimator) estimator = plb_estimator_load(content, NULL);
  assert_table(estimator->ranking,
               "position,model,participants,trials,mae\near,mlr,12,105,1.30250164501221\n");
  g_autoptr(PlbTable) estimates = plb_estimator_apply(estimator, content, NULL, NULL, NULL, NULL);
  assert_table(estimates, "participant,task\nZoë 汉,wide-eo\n");
  assert_near(plb_table_number(estimates, 0, PLB_ESTIMATE_VALUE), 144.715175, 1e-4);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/frozen/nothing-is-damaged", test_nothing_is_damaged);
  support_add("/frozen/catalog-and-participants", test_catalog_and_participants);
  support_add("/frozen/labels-and-their-versions", test_labels_and_their_versions);
  support_add("/frozen/samples", test_samples);
  support_add("/frozen/runs", test_runs);
  support_add("/frozen/sources", test_sources);
  support_add("/frozen/other-results", test_other_results);
  support_add("/frozen/estimator", test_estimator);
  return g_test_run();
}
