/* Usage: monkey [ACTIONS [SEED [PROJECT]]]. A critical, a crash or a project that no longer opens
 * fails it. It also prints the longest pieces of work on the main thread. The project is changed!
 * A seed fixes the choices, but when background work ends can still differ. */
#include "monkey/monkey.h"

#include <glib/gstdio.h>
#include <time.h>

#include "app/widgets.h"
#include "study/demo.h"
#include "support/app-support.h"

enum { USUAL_ACTIONS = 150, LONG_MS = 100, MOST_LISTED = 12, WAIT_MS = 400, MOST_WAITS = 50 };

Monkey monkey;

typedef struct {
  double ms;
  char *move;
} Stall;

static GArray *stalls;
static guint n_turns;
static GHashTable *living; /* the windows that were used, with our widgets in them, until freed */

guint monkey_roll(guint sides) {
  return g_rand_int_range(monkey.random, 0, (gint32)sides);
}

gpointer monkey_pick(const GPtrArray *array) {
  return array->pdata[monkey_roll(array->len)];
}

static double read_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

/* Of this thread alone, so that a busy machine does not count. */
static double cpu_ms(void) {
  return read_ms(CLOCK_THREAD_CPUTIME_ID);
}

static void note_turn(double since_ms, const char *when) {
  double ms = cpu_ms() - since_ms;
  n_turns++;
  if (ms > LONG_MS)
    g_array_append_vals(stalls, &(Stall){ms, g_strconcat(when, monkey.move->str, NULL)}, 1);
}

static void let_time_pass(gint64 wait_ms) {
  gint64 end_us = g_get_monotonic_time() + 1000 * wait_ms;
  for (int turn = 0; turn < 6 || g_get_monotonic_time() < end_us; turn++) {
    double since_ms = cpu_ms();
    if (g_main_context_iteration(NULL, FALSE))
      note_turn(since_ms, "after ");
    else if (wait_ms > 0)
      g_usleep(2000);
  }
}

/* In a large project, work would else never end, and showing its results would go unmeasured. */
static void let_work_end(void) {
  double before_ms = -INFINITY;
  for (int i = 0; i < MOST_WAITS; i++) {
    double others_ms = read_ms(CLOCK_PROCESS_CPUTIME_ID) - cpu_ms();
    if (others_ms < before_ms + 5)
      return;
    before_ms = others_ms;
    let_time_pass(WAIT_MS);
  }
}

static void on_finalized(gpointer object) {
  g_hash_table_remove(living, object);
}

static void watch(gpointer object) {
  if (g_hash_table_add(living, object))
    g_object_set_data_full(object, "monkey", object, on_finalized);
}

/* Any of ours that outlives its window would keep the session, and so the project's lock. */
static void watch_within(GtkWidget *widget) {
  if (GTK_IS_WINDOW(widget) || g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Plb"))
    watch(widget);
  if (PLB_IS_WINDOW(widget))
    watch(PLB_WINDOW(widget)->session);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    watch_within(child);
}

static GtkWindow *front_window(void) {
  GListModel *all = gtk_window_get_toplevels();
  for (guint i = g_list_model_get_n_items(all); i-- > 0;) {
    g_autoptr(GtkWindow) window = g_list_model_get_item(all, i);
    if (gtk_widget_get_visible(GTK_WIDGET(window)))
      return window;
  }
  return NULL;
}

static void open_a_project(void) {
  plb_window_open_paths(monkey.window, (const char *[]){monkey_pick(monkey.projects), NULL});
}

static void open_window(void) {
  g_set_weak_pointer(&monkey.window, plb_window_new(monkey.application));
  gtk_window_set_default_size(GTK_WINDOW(monkey.window), 1024, 600);
  gtk_window_present(GTK_WINDOW(monkey.window));
  open_a_project();
}

/* A frame would pass before a hand's next action, and move the focus. Until then GTK holds the
 * widget that was hidden with the focus in it, and leaks that one if a second is hidden. */
static void drop_hidden_focus(GtkWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(window);
  if (focus && !gtk_widget_get_mapped(focus))
    gtk_window_set_focus(window, NULL);
}

static void act(void) {
  static const char *const pages[] = {"label",   "label",   "participant",
                                      "compare", "predict", "daily"};
  GtkWindow *front = front_window();
  guint roll = monkey_roll(1000);
  gboolean is_main = front == (GtkWindow *)monkey.window;
  if (front && !g_hash_table_contains(living, front))
    watch_within(GTK_WIDGET(front));
  if (front)
    drop_hidden_focus(front);
  if (monkey_answer_chooser())
    return;
  if (!front || !monkey.window) {
    g_assert_null(monkey.window);
    g_string_assign(monkey.move, "open the window");
    open_window();
  } else if (roll < 2 || (!is_main && roll < 180)) {
    GtkWindow *window = roll < 2 ? GTK_WINDOW(monkey.window) : front;
    g_string_printf(monkey.move, "close %s", G_OBJECT_TYPE_NAME(window));
    gtk_window_close(window);
  } else if (is_main && (roll < 10 || (roll < 400 && !monkey.window->session->project))) {
    g_string_assign(monkey.move, "open a project");
    open_a_project();
  } else if (is_main && roll < 70) {
    const char *page = pages[monkey_roll(G_N_ELEMENTS(pages))];
    g_string_printf(monkey.move, "show %s", page);
    gtk_widget_activate_action(GTK_WIDGET(front), "win.show-page", "s", page);
  } else {
    monkey_use_a_control(front);
  }
}

static void add_file(const char *name, const char *text) {
  char *path = g_build_filename(monkey.folder, "files", name, NULL);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
  g_ptr_array_add(monkey.files, path);
}

static void add_project(const char *name, guint n_people) {
  char *path = g_build_filename(monkey.folder, name, NULL);
  g_autoptr(PlbProject) project = plb_project_create(path, TRUE, NULL);
  PlbDemoOptions demo = {n_people, n_people};
  g_assert_true(plb_project_apply(
      project, plb_demo_generate(plb_project_content(project), demo, NULL, NULL), NULL));
  g_ptr_array_add(monkey.projects, path);
}

static void prepare(const char *project) {
  static const char *const folders[] = {"files", "saved"};
  for (guint i = 0; i < G_N_ELEMENTS(folders); i++) {
    g_autofree char *path = g_build_filename(monkey.folder, folders[i], NULL);
    g_assert_cmpint(g_mkdir_with_parents(path, 0700), ==, 0);
  }
  g_autoptr(GString) rows = g_string_new(NULL);
  for (int i = 0; i < 1500; i++)
    g_string_append_printf(rows, "%d,%d,%d\n", 20 * i, (int)(9 * sin(i / 30.0)), i % 7);
  g_autofree char *plate = g_strconcat("Time[ms],COPx[mm],COPy[mm]\n", rows->str, NULL);
  add_file("plate.csv", plate);
  add_file("unnamed.txt", rows->str);
  add_file("people.csv", "participant,age,falls\nSIM01,71,1\nSIM02,n/a,0\nNew,60,2\n");
  add_file("labels.csv", "file,kind,start_s,end_s\nplate.csv,wide-eo,1,20\n");
  add_file("empty.csv", "");
  if (project) {
    g_ptr_array_add(monkey.projects, g_canonicalize_filename(project, NULL));
  } else {
    add_project("Six.plumbline", 6);
    add_project("Two.plumbline", 2);
  }
}

static int compare_stalls(gconstpointer a, gconstpointer b) {
  return (((const Stall *)a)->ms < ((const Stall *)b)->ms) -
         (((const Stall *)a)->ms > ((const Stall *)b)->ms);
}

static void report_stalls(void) {
  g_array_sort(stalls, compare_stalls);
  g_print("# %u of %u turns of the main loop took over %d ms\n", stalls->len, n_turns, LONG_MS);
  for (guint i = 0; i < stalls->len; i++) {
    const Stall *stall = &g_array_index(stalls, Stall, i);
    if (i < MOST_LISTED || g_test_verbose())
      g_print("# %5.0f ms  %s\n", stall->ms, stall->move);
    g_free(stall->move);
  }
  g_array_unref(stalls);
}

static void on_activate(GtkApplication *application, char **words) {
  guint64 count = words[1] ? g_ascii_strtoull(words[1], NULL, 10) : USUAL_ACTIONS;
  for (guint64 i = 0; i < count; i++) {
    double since_ms = cpu_ms();
    act();
    note_turn(since_ms, "");
    if (g_test_verbose())
      g_print("# %" G_GUINT64_FORMAT " %s\n", i, monkey.move->str);
    /* Mostly the next action comes before the work of this one has ended. */
    gboolean waits = monkey_roll(12) == 0;
    if (waits && monkey.projects->len == 1)
      let_work_end();
    else
      let_time_pass(waits ? WAIT_MS : 0);
  }
  while (monkey_answer_chooser())
    let_time_pass(0);
  for (GtkWindow *window; (window = front_window());)
    gtk_window_destroy(window);
}

static void test_monkey(gconstpointer data) {
  char *const *words = data;
  guint32 seed = words[1] && words[2] ? g_ascii_strtoull(words[2], NULL, 10) : 1;
  g_autoptr(AdwApplication) application = adw_application_new(NULL, G_APPLICATION_NON_UNIQUE);
  /* The program's own style and icons. */
  g_application_set_resource_base_path(G_APPLICATION(application), PLB_RESOURCES);
  monkey = (Monkey){g_rand_new_with_seed(seed),
                    GTK_APPLICATION(application),
                    NULL,
                    g_strdup(g_get_user_cache_dir()),
                    g_ptr_array_new_with_free_func(g_free),
                    g_ptr_array_new_with_free_func(g_free),
                    g_string_new(NULL)};
  living = g_hash_table_new(NULL, NULL);
  stalls = g_array_new(FALSE, FALSE, sizeof(Stall));
  prepare(words[1] && words[2] ? words[3] : NULL);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), (gpointer)words);
  /* This returns once the last work has ended. */
  g_assert_cmpint(g_application_run(G_APPLICATION(application), 0, NULL), ==, 0);
  /* A timer can hold a closed window for a moment, and with it the project's lock. */
  for (int i = 0; i < 100 && (i < 3 || g_hash_table_size(living) > 0); i++)
    let_time_pass(100);
  report_stalls();
  g_autoptr(GList) leaked = g_hash_table_get_keys(living);
  for (GList *object = leaked; object; object = object->next)
    g_print("# %s was not freed\n", G_OBJECT_TYPE_NAME(object->data));
  g_assert_null(leaked);
  for (guint i = 0; i < monkey.projects->len; i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(PlbProject) project =
        plb_project_open(monkey.projects->pdata[i], PLB_OPEN_WRITE, &error);
    g_assert_no_error(error);
    g_assert_nonnull(project);
  }
}

int main(int argc, char **argv) {
  app_support_init_windows(&argc, &argv);
  /* GTK warns of its own blinking cursor when text is set faster than a hand could. */
  g_log_set_always_fatal(G_LOG_FATAL_MASK | G_LOG_LEVEL_CRITICAL);
  g_log_set_fatal_mask(G_LOG_DOMAIN, G_LOG_FATAL_MASK | G_LOG_LEVEL_WARNING);
  g_test_add_data_func("/window/monkey", argv, test_monkey);
  return g_test_run();
}
