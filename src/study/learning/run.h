/* Reading a run of models, fresh or saved. docs/models.md describes its tables. */
#pragma once

#include "learn/preset.h"
#include "learn/score.h"
#include "project/project.h"

/* The one row of the table "run". */
typedef struct {
  const char *target;
  const char *negative, *positive;                             /* the names of the classes */
  const char *sets, *signal, *position, *raters, *fingerprint; /* as in a PlbMaterial */
  const char *preset, *metric, *grid, *where, *ignore;
  const char *date;
  int is_regression, by_row;
  int outer, n_folds, n_inner;
  double held_share;
  int n_negative, n_positive; /* people; a regression's are all negative */
  int n_rows, n_features, n_flags;
  int iterations, repeats, permutations;
  double seed;
} PlbRunInfo;

PlbTable *plb_run_info_to_table(const PlbRunInfo *info);
PlbValidation plb_run_info_validation(const PlbRunInfo *info);

/* One model with one imputer. */
typedef struct {
  const char *model, *imputer;
  double merit; /* its first score, signed so that more is better */
} PlbEntry;

typedef struct {
  GHashTable *tables;
  PlbRunInfo *info;
  GArray *entries; /* of PlbEntry, the best first */
  guint number;    /* among a project's runs, from 1; 0 if it is not saved */
} PlbRun;

/* NULL if the tables are not a whole result. */
PlbRun *plb_run_new(GHashTable *tables);
PlbRun *plb_run_ref(const PlbRun *run);
void plb_run_unref(PlbRun *run);

/* At most so many of a project's saved runs, the latest first. Each that cannot be read adds a
 * message to `failures`. */
GPtrArray *plb_runs_load(const PlbContent *content, guint most, GPtrArray *failures);
PlbRun *plb_run_load(const PlbContent *content, guint number, GError **error);
/* NULL without an error if there is none. */
PlbRun *plb_run_load_latest(const PlbContent *content, GError **error);
/* Gives the run the next number. */
gboolean plb_run_save(PlbRun *run, PlbProject *project, GError **error);
gboolean plb_run_is_stale(const PlbRun *run, const PlbContent *content);
/* A row for each of `runs`, with its settings and the score of its best entry. */
PlbTable *plb_runs_table(const GPtrArray *runs, const PlbContent *content);

static inline const PlbEntry *plb_run_entry(const PlbRun *run, guint entry) {
  return &g_array_index(run->entries, PlbEntry, entry);
}
/* An entry's rows of one of the tables; a table without columns if the run lacks it. */
PlbTable *plb_run_rows(const PlbRun *run, guint entry, const char *table);
/* All NAN if there is no such score. `p` may be NULL. */
PlbScore plb_run_score(const PlbRun *run, guint entry, const char *metric, double *p);

/* In run-text.c. */
/* "Random forest · Median" */
char *plb_run_entry_title(const PlbRun *run, guint entry);
/* "0.71 (0.58 to 0.82)" */
char *plb_score_show(PlbScore score);
/* "3. fes_i>22 · Sway, worn sensor" */
char *plb_run_title(const PlbRun *run);
/* Whether the interval lies above chance, and the permutation test agrees. */
gboolean plb_run_beats_chance(const PlbRun *run, guint entry);
/* The same in plain words, with its numbers. */
char *plb_run_verdict(const PlbRun *run, guint entry);
/* That the best of several entries is an optimistic pick; NULL if there is only one. */
char *plb_run_caution(const PlbRun *run);
/* What was predicted from what, and how it was tested. */
char *plb_run_describe(const PlbRun *run);

char *plb_validation_describe(const PlbValidation *validation);
/* For people: each score with its interval and baseline, and by person where they have several
 * rows. The cells are text, and the first column names the score. */
PlbTable *plb_run_show_scores(const PlbRun *run, guint entry);
/* The notes that were made while it ran. */
GPtrArray *plb_run_notes(const PlbRun *run);

/* In run-curves.c. With several seeds, all but the ROC take each row's mean prediction. */
/* fold, false_positive_rate, true_positive_rate; fold 0 is the mean curve. */
PlbTable *plb_run_roc(const PlbRun *run, guint entry);
PlbTable *plb_run_precision_recall(const PlbRun *run, guint entry);
PlbTable *plb_run_calibration(const PlbRun *run, guint entry);
/* actual, predicted, n */
PlbTable *plb_run_confusion(const PlbRun *run, guint entry);
/* participant, actual, predicted, and the lowest and highest over their rows and the seeds. */
enum { PLB_PERSON_ID, PLB_PERSON_ACTUAL, PLB_PERSON_PREDICTED, PLB_PERSON_LOW, PLB_PERSON_HIGH };
PlbTable *plb_run_people(const PlbRun *run, guint entry);
/* feature, shap, value: what moved one person's prediction, the largest part first. */
PlbTable *plb_run_reasons(const PlbRun *run, guint entry, const char *participant);

/* The rows by descending key; those without one come last. */
PlbTable *plb_table_sort_descending(const PlbTable *table, const double *keys);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbRun, plb_run_unref)
