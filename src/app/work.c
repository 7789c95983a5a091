#include "app/work.h"

#include "app/notify.h"

struct PlbWork {
  PlbWork **slot; /* NULL once abandoned */
  gpointer owner;
  PlbWorkFunc func;
  PlbDoneFunc done;
  gpointer data;
  GDestroyNotify free_data;
  PlbJob *job;
  GError *error;
  GApplication *application;
  char *title; /* or NULL */
  gint64 started_us;
};

/* How much work was abandoned, and has not ended yet. */
static int n_abandoned;

void plb_work_await_abandoned(PlbJob *job) {
  while (g_atomic_int_get(&n_abandoned) > 0 && plb_job_check(job, NULL))
    g_usleep(10 * G_TIME_SPAN_MILLISECOND);
}

static void run(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  PlbWork *work = data;
  g_task_return_boolean(task, work->func(work->data, work->job, &work->error));
}

/* A control that loses the focus as its window goes can start work after the owner's last word. */
static void on_owner_gone(gpointer data, GObject *owner) {
  PlbWork *work = data;
  work->owner = NULL;
  plb_work_abandon(work->slot);
}

static void let_go(PlbWork *work) {
  if (work->owner)
    g_object_weak_unref(work->owner, on_owner_gone, work);
  *work->slot = NULL;
  work->slot = NULL;
}

static void finish(GObject *source, GAsyncResult *result, gpointer data) {
  PlbWork *work = data;
  if (work->slot) {
    let_go(work);
    if (work->title && GTK_IS_APPLICATION(work->application) && !plb_was_cancelled(work->error))
      plb_notify_ended(GTK_APPLICATION(work->application), work->title,
                       (double)(g_get_monotonic_time() - work->started_us) / G_USEC_PER_SEC,
                       work->error);
    work->done(work->owner, work->data, work->error);
  } else {
    g_atomic_int_add(&n_abandoned, -1);
  }
  work->free_data(work->data);
  plb_job_free(work->job);
  g_clear_error(&work->error);
  if (work->application)
    g_application_release(work->application);
  g_free(work->title);
  g_free(work);
}

void plb_work_start(PlbWork **slot, gpointer owner, PlbWorkFunc func, PlbDoneFunc done,
                    gpointer data, GDestroyNotify free_data) {
  plb_work_abandon(slot);
  PlbWork *work = *slot = g_new(PlbWork, 1);
  *work = (PlbWork){slot,
                    owner,
                    func,
                    done,
                    data,
                    free_data,
                    plb_job_new(0, NULL, NULL),
                    .application = g_application_get_default(),
                    .started_us = g_get_monotonic_time()};
  g_object_weak_ref(owner, on_owner_gone, work);
  /* The program must not exit under a thread that is writing. */
  if (work->application)
    g_application_hold(work->application);
  g_autoptr(GTask) task = g_task_new(NULL, NULL, finish, work);
  g_task_set_task_data(task, work, NULL);
  g_task_run_in_thread(task, run);
}

void plb_work_abandon(PlbWork **slot) {
  PlbWork *work = *slot;
  if (!work)
    return;
  let_go(work);
  g_atomic_int_inc(&n_abandoned);
  plb_job_cancel(work->job);
}

void plb_work_set_title(PlbWork *work, const char *title) {
  if (!work)
    return;
  g_free(work->title);
  work->title = g_strdup(title);
}

PlbJob *plb_work_job(PlbWork *work) {
  return work ? work->job : NULL;
}
