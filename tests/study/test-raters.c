#include "project/rating.h"
#include "study/agreement.h"
#include "support/support.h"

static double flat(gsize index) {
  return 700;
}

static void add(PlbProject *project, const char *rater, const char *kind, double start_s,
                double end_s) {
  const PlbContent *content = plb_project_content(project);
  PlbLabel values = {.recording = ((PlbRecording *)content->recordings->pdata[0])->id,
                     .start_s = start_s,
                     .end_s = end_s};
  plb_label_set_kind(&values, plb_content_protocol(content), kind);
  plb_label_sign(&values, rater);
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, NULL, &values);
  support_apply(project, edit);
}

static PlbProject *rated_twice(void) {
  PlbProject *project = support_project();
  support_add_plate(project, 10000, flat);
  add(project, "Z", "wide-eo", 10, 50);
  add(project, "Z", "sit-to-stand", 60, 62);
  add(project, "Z", "sit-to-stand", 70, 72);
  add(project, "A", "wide-eo", 20, 50);
  add(project, "A", "sit-to-stand", 60.2, 62.2);
  add(project, "A", "sit-to-stand", 80, 82);
  add(project, "A", "sit-to-stand", 90, 92);
  return project;
}

static void assert_counted(PlbProject *project, const char *rater, const char *wanted) {
  const PlbContent *content = plb_project_content(project);
  g_autoptr(GPtrArray) labels = plb_labels_counted(content, content->recordings->pdata[0], rater);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < labels->len; i++)
    g_string_append_printf(text, "%c%g ", ((PlbLabel *)labels->pdata[i])->rater[0],
                           ((PlbLabel *)labels->pdata[i])->start_s);
  g_assert_cmpstr(text->str, ==, wanted);
}

static void test_agreement(void) {
  g_autoptr(PlbProject) project = rated_twice();
  g_autoptr(PlbAgreement) agreement =
      plb_agreement_new(plb_project_content(project), "Z", "A", NULL);
  /* They agree for 90 of 100 s; by chance they would for 0.4 × 0.3 + 0.6 × 0.7 of them. */
  assert_near(agreement->kappa, (0.9 - 0.54) / (1 - 0.54), 1e-12);
  assert_near(agreement->event_f1, 2.0 / 5, 1e-12);
  assert_near(agreement->bias_s, (10 + 0 + 0.2 + 0.2) / 4, 1e-9);
  g_assert_cmpuint(agreement->disagreements->len, ==, 4);
  g_assert_null(plb_agreement_new(plb_project_content(project), "Z", "nobody", NULL));
}

static void test_the_first_rater_counts_until_a_consensus_does(void) {
  g_autoptr(PlbProject) project = rated_twice();
  assert_counted(project, NULL, "Z10 Z60 Z70 A80 A90 ");
  const PlbSettlement settlements[] = {PLB_SETTLE_MEAN, PLB_SETTLE_SECOND, PLB_SETTLE_SECOND,
                                       PLB_SETTLE_FIRST};
  for (guint i = 0; i < G_N_ELEMENTS(settlements); i++) {
    g_autoptr(PlbAgreement) agreement =
        plb_agreement_new(plb_project_content(project), "Z", "A", NULL);
    const PlbDisagreement *disagreement =
        &g_array_index(agreement->disagreements, PlbDisagreement, i);
    g_assert_true(!disagreement->is_settled && (i == 0 || disagreement[-1].is_settled));
    support_apply(project,
                  plb_disagreement_settle(agreement->content, disagreement, settlements[i], "Z"));
  }
  assert_counted(project, NULL, "c15 Z60 c80 ");
  assert_counted(project, "A", "A20 A60.2 A80 A90 ");
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/raters/agreement", test_agreement);
  support_add("/raters/the-first-rater-counts-until-a-consensus-does",
              test_the_first_rater_counts_until_a_consensus_does);
  return g_test_run();
}
