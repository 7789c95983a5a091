#include "base/job.h"
#include "support/support.h"

static void count(guint index, gpointer data) {
  g_atomic_int_inc(&((int *)data)[index]);
}

static void test_every_item_runs_once(void) {
  g_autoptr(PlbJob) job = plb_job_new(8, NULL, NULL);
  int counts[1000] = {0};
  plb_job_stage(job, 0.25);
  g_assert_true(plb_job_run(job, G_N_ELEMENTS(counts), count, counts, NULL));
  assert_near(plb_job_fraction(job), 0.25, 1e-9);
  g_assert_true(plb_job_run(job, G_N_ELEMENTS(counts), count, counts, NULL));
  assert_near(plb_job_fraction(job), 1, 1e-9);
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++)
    g_assert_cmpint(counts[i], ==, 2);
}

static void cancel_at_ten(guint index, gpointer job) {
  g_assert_cmpuint(index, <=, 10);
  if (index == 10)
    plb_job_cancel(job);
}

static void test_cancel_stops_the_rest(void) {
  g_autoptr(PlbJob) job = plb_job_new(1, NULL, NULL);
  g_autoptr(GError) error = NULL;
  g_assert_false(plb_job_run(job, 100, cancel_at_ten, job, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/job/every-item-runs-once", test_every_item_runs_once);
  support_add("/job/cancel-stops-the-rest", test_cancel_stops_the_rest);
  return g_test_run();
}
