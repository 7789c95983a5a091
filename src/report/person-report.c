/* One person's report from its sections, and everyone's in one go. */
#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "report/sections.h"

static void add_methods(PlbDocument *document, const PlbPortrait *portrait) {
  const PlbPerson *person = portrait->person;
  g_autoptr(PlbTable) trials = plb_table_new_like(person->trials);
  for (guint row = 0; row < plb_table_n_rows(person->trials); row++)
    if (g_str_equal(plb_table_text(person->trials, row, PLB_TRIAL_VISIT), portrait->visit))
      plb_table_copy_row(trials, person->trials, row);
  g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);
  plb_trials_list_problems(trials, left_out);
  plb_section_left_out(document, left_out, portrait->is_anonymous);
  plb_section_methods(document,
                      &(PlbMethods){trials, .has_details = TRUE,
                                    .has_ratios = plb_table_n_rows(person->ratios) > 0,
                                    .has_norms = plb_rows_have(person->results, PLB_RESULT_NORM_N),
                                    .has_change = plb_rows_have(person->results, PLB_RESULT_MDC),
                                    .is_anonymous = portrait->is_anonymous});
}

static const struct {
  PlbSectionInfo info;
  PlbPersonSection *add;
  const char *empty; /* what the page says in its place */
} sections[] = {
    {{"summary", N_("Summary"), TRUE}, plb_section_summary},
    {{"measures", N_("Measures"), TRUE},
     plb_section_measures,
     N_("No standing task is labelled for this visit.")},
    {{"paths", N_("Sway Paths"), TRUE},
     plb_section_paths,
     N_("No standing task has been measured.")},
    {{"traces", N_("Traces and Spectra")},
     plb_section_traces,
     N_("No standing task has been measured.")},
    {{"all-measures", N_("All Measures")},
     plb_section_all_measures,
     N_("No standing task has been measured.")},
    {{"change", N_("Change"), TRUE},
     plb_section_change,
     N_("No task of this visit was measured at an earlier one.")},
    {{"mobility", N_("Mobility"), TRUE},
     plb_section_mobility,
     N_("This visit has no labelled transfer or timed test, and there is no recording of daily "
        "life.")},
    {{"methods", N_("Methods"), TRUE, TRUE}, add_methods},
};

const PlbSectionInfo *plb_person_section(guint index) {
  return index < G_N_ELEMENTS(sections) ? &sections[index].info : NULL;
}

const char *plb_person_section_lack(guint index) {
  return sections[index].empty ? _(sections[index].empty) : "";
}

PlbDocument *plb_report_person(const PlbPortrait *portrait, guint chosen, GError **error) {
  const PlbContent *content = portrait->person->peers->content;
  g_autofree char *name = plb_portrait_name(
      &(PlbPortrait){portrait->person, portrait->visit, .is_anonymous = portrait->is_anonymous},
      FALSE);
  g_autoptr(PlbDocument) document = plb_document_new(_("Balance report"), name, content->simulated);
  PlbPortrait shown = *portrait;
  g_autoptr(PlbMobility) mobility = NULL;
  gboolean is_after_summary = FALSE;
  for (guint i = 0; i < G_N_ELEMENTS(sections) && plb_job_check(portrait->job, NULL); i++) {
    if (!(chosen & 1U << i))
      continue;
    guint before = document->pieces->len;
    if (is_after_summary)
      plb_document_add(document, PLB_PIECE_PAGE_BREAK, NULL);
    if (i > 0 && !portrait->is_on_screen)
      plb_document_add(document, PLB_PIECE_HEADING, _(sections[i].info.title));
    guint headed = document->pieces->len;
    if (!shown.mobility &&
        (sections[i].add == plb_section_summary || sections[i].add == plb_section_mobility)) {
      mobility = plb_person_mobility(shown.person, shown.visit, shown.job);
      if (!mobility)
        break;
      shown.mobility = mobility;
    }
    sections[i].add(document, &shown);
    if (document->pieces->len == headed)
      g_ptr_array_set_size(document->pieces, (int)before);
    else
      is_after_summary = i == 0;
  }
  return plb_job_check(portrait->job, error) ? g_steal_pointer(&document) : NULL;
}

typedef struct {
  const PlbPeers *peers;
  const char *visit;
  const PlbReportOptions *options;
  const PlbPaper *paper;
  GPtrArray *paths;
  GError **lacks, **failures; /* one for each participant */
} Batch;

static PlbDocument *compose(const PlbPerson *person, const char *visit,
                            const PlbReportOptions *options, PlbJob *job, GError **error) {
  PlbPortrait portrait = {person, plb_person_visit(person, visit, error), .measure = PLB_SWAY_MV,
                          .is_anonymous = options->is_anonymous, .job = job};
  return portrait.visit ? plb_report_person(&portrait, options->sections, error) : NULL;
}

PlbPages *plb_report_pages(const PlbPerson *person, const char *visit,
                           const PlbReportOptions *options, const PlbPaper *paper, PlbJob *job,
                           GError **error) {
  g_autoptr(PlbDocument) document = compose(person, visit, options, job, error);
  return document ? plb_pages_new(document, paper, error) : NULL;
}

static void write_person(guint index, gpointer data) {
  const Batch *batch = data;
  GError **error = &batch->failures[index];
  g_autoptr(PlbPerson) person = plb_person_new(batch->peers, index);
  if (!plb_person_visit(person, batch->visit, &batch->lacks[index]))
    return;
  g_autoptr(PlbDocument) document = compose(person, batch->visit, batch->options, NULL, error);
  /* Freeing the pages drops fonts too. */
  G_GNUC_UNUSED g_autoptr(GRecMutexLocker) turn = plb_pages_take_turn();
  g_autoptr(PlbPages) pages = document ? plb_pages_new(document, batch->paper, error) : NULL;
  if (pages)
    plb_pages_save(pages, batch->paths->pdata[index], error);
}

/* Names that become alike as file names, in any case, are numbered. */
static GPtrArray *choose_paths(const PlbTable *people, const char *folder, gboolean is_anonymous) {
  GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint row = 0; row < plb_table_n_rows(people); row++) {
    g_autofree char *stem = is_anonymous ? g_strdup_printf("participant-%u", row + 1)
                                         : plb_text_to_file_name(plb_table_text(people, row, 0));
    g_autofree char *name = g_strconcat(stem, ".pdf", NULL);
    for (guint n = 2; !g_hash_table_add(taken, g_utf8_casefold(name, -1)); n++) {
      g_free(name);
      name = g_strdup_printf("%s (%u).pdf", stem, n);
    }
    g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
  }
  return paths;
}

gboolean plb_report_everyone(const PlbPeers *peers, const char *visit,
                             const PlbReportOptions *options, const PlbPaper *paper,
                             const char *folder, PlbJob *job, GPtrArray *warnings, GError **error) {
  if (g_mkdir_with_parents(folder, 0777) != 0)
    return plb_fail_errno(error, folder, errno);
  g_autoptr(GPtrArray) paths =
      choose_paths(peers->content->participants, folder, options->is_anonymous);
  g_autofree GError **lacks = g_new0(GError *, paths->len + 1);
  g_autofree GError **failures = g_new0(GError *, paths->len + 1);
  gboolean ok = plb_job_run(job, paths->len, write_person,
                            &(Batch){peers, visit, options, paper, paths, lacks, failures}, error);
  for (guint i = 0; i < paths->len; i++) {
    if (lacks[i])
      plb_warn(warnings, "%s", lacks[i]->message);
    if (ok && failures[i]) {
      g_propagate_error(error, g_steal_pointer(&failures[i]));
      ok = FALSE;
    }
    g_clear_error(&lacks[i]);
    g_clear_error(&failures[i]);
  }
  return ok;
}
