#include "formats/csv.h"
#include "study/quality.h"
#include "study/trials.h"
#include "support/support.h"

/* Off the plate from 20 s to 21 s, and a gap from 70 s to 72 s. */
static double load(gsize index) {
  return index >= 2000 && index < 2100   ? 300
         : index >= 7000 && index < 7200 ? NAN
                                         : 700 + sin(index / 30.0);
}

static void assert_warnings(const PlbTable *warnings, const char *wanted) {
  g_autoptr(PlbTable) part =
      plb_table_select(warnings, (const char *[]){"warning", "start_s", "end_s", NULL});
  g_autoptr(GString) text = plb_csv_format(part, ',');
  g_assert_cmpstr(strchr(text->str, '\n') + 1, ==, wanted);
}

static void test_each_fault_is_placed(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *plate = support_add_plate(project, 10000, load);
  support_add_label(project, plate, "wide-eo", 10, 50);
  g_autoptr(GString) text = g_string_new("t_s,ax_g,ay_g,az_g\n");
  for (int i = 0; i < 3000; i++)
    g_string_append_printf(text, "%g,0,0,%g\n", i / 50.0, i >= 100 && i < 110 ? 2 : 1.0);
  support_import(project,
                 (PlbImportItem){support_write("worn.csv", text->str), "P1", .task = "wide-eo"});
  g_autoptr(PlbContent) before = plb_content_ref(plb_project_content(project));
  g_autoptr(PlbTable) warnings = plb_quality_check(before, NULL, NULL, NULL, NULL);
  assert_warnings(
      warnings,
      "gap,70,72\nshort-trial,10,50\nstep-off,20,21\nclipped,2,2.2\nunequal-lengths,10,50\n");

  support_add_label(project, plate, PLB_KIND_EXCLUDE, 19, 22);
  g_autoptr(PlbTable) after =
      plb_quality_check(plb_project_content(project), before, warnings, NULL, NULL);
  assert_warnings(after, "gap,70,72\nshort-trial,10,50\nclipped,2,2.2\nunequal-lengths,10,50\n");
}

static void test_excluded_spans_stay_out_of_the_measures(void) {
  g_autoptr(PlbProject) project = support_project();
  const PlbRecording *plate = support_add_plate(project, 10000, load);
  support_add_label(project, plate, "wide-eo", 10, 50);
  support_add_label(project, plate, PLB_KIND_EXCLUDE, 19, 22);
  support_add_label(project, plate, PLB_KIND_EXCLUDE, 30, 30.2);
  support_add_label(project, plate, "tug", 80, 90);
  g_autoptr(PlbTable) trials =
      plb_trials_measure(plb_project_content(project), NULL, NULL, NULL, NULL);
  g_assert_cmpuint(plb_table_n_rows(trials), ==, 1);
  g_assert_cmpfloat(plb_table_number(trials, 0, PLB_TRIAL_MEASURED), ==, 28);
  assert_near(plb_table_number(trials, 0, PLB_TRIAL_MEASURES + PLB_SWAY_RANGE), 2 * G_SQRT2, 0.01);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/quality/each-fault-is-placed", test_each_fault_is_placed);
  support_add("/quality/excluded-spans-stay-out-of-the-measures",
              test_excluded_spans_stay_out_of_the_measures);
  return g_test_run();
}
