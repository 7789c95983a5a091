/* Times the edits that the window saves on its main thread. Usage: bench_save PROJECT [ROUNDS]
 * The project is changed, so give it a copy. */
#include <time.h>

#include "base/init.h"
#include "project/project.h"
#include "project/roster.h"
#include "stats/describe.h"

static PlbEdit *move_label(const PlbContent *content, guint round) {
  const PlbLabel *label = content->labels->pdata[round % content->labels->len];
  PlbLabel moved = *label;
  moved.end_s += 0.01;
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, label, &moved);
  return edit;
}

/* The longest note sets the width of every row's. */
static PlbEdit *write_note(const PlbContent *content, guint round) {
  const PlbLabel *label = content->labels->pdata[round % content->labels->len];
  g_autofree char *note = g_strnfill(1000, 'x');
  PlbLabel noted = *label;
  noted.note = note;
  PlbEdit *edit = plb_edit_new();
  plb_edit_label(edit, label, &noted);
  return edit;
}

static PlbEdit *set_cell(const PlbContent *content, guint round, int column) {
  const PlbTable *people = content->participants;
  g_autofree char *text = g_strdup_printf("%u", g_random_int());
  return plb_roster_set_cell(content, plb_table_text(people, round % plb_table_n_rows(people), 0),
                             plb_table_column(people, column)->name, text, NULL);
}

static PlbEdit *set_detail(const PlbContent *content, guint round) {
  return set_cell(content, round, 1);
}

static PlbEdit *rename_person(const PlbContent *content, guint round) {
  return set_cell(content, round, 0);
}

static double now_ms(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    PlbEdit *(*make)(const PlbContent *content, guint round);
  } edits[] = {{"label", move_label},
               {"detail", set_detail},
               {"rename", rename_person},
               {"note", write_note}};
  plb_init();
  g_autoptr(PlbProject) project = argc > 1 ? plb_project_open(argv[1], PLB_OPEN_WRITE, NULL) : NULL;
  const PlbContent *content = project ? plb_project_content(project) : NULL;
  guint count = argc > 2 ? g_ascii_strtoull(argv[2], NULL, 10) : 20;
  if (!content || content->labels->len == 0 || plb_table_n_columns(content->participants) < 2) {
    g_printerr("give a project with labels and details of its participants\n");
    return 2;
  }
  g_print("%u people, %u recordings, %u labels\n", plb_table_n_rows(content->participants),
          content->recordings->len, content->labels->len);
  g_autofree double *cpu_ms = g_new0(double, count + 1);
  g_autofree double *wall_ms = g_new0(double, count + 1);
  for (guint e = 0; e < G_N_ELEMENTS(edits); e++) {
    for (guint i = 0; i < count; i++) {
      cpu_ms[i] = -now_ms(CLOCK_THREAD_CPUTIME_ID);
      wall_ms[i] = -now_ms(CLOCK_MONOTONIC);
      if (!plb_project_apply(project, edits[e].make(plb_project_content(project), i), NULL))
        return 1;
      cpu_ms[i] += now_ms(CLOCK_THREAD_CPUTIME_ID);
      wall_ms[i] += now_ms(CLOCK_MONOTONIC);
    }
    g_print("%s: median %.1f ms of CPU, at most %.1f; median %.1f ms by the clock\n", edits[e].name,
            plb_stats_median(cpu_ms, count), plb_stats_summary(cpu_ms, count).max,
            plb_stats_median(wall_ms, count));
  }
  return 0;
}
