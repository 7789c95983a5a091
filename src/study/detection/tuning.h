/* Tuning a detector to a project's labels (Popp, 2023, sections 4.3 and 4.4): a search of the first
 * stage's parameters, and then a second stage. All of it is done again without each fifth of the
 * people, to tell how the result does on people that it has not seen. */
#pragma once

#include "base/shard.h"
#include "study/detection/reference.h"

typedef enum { PLB_STAGE_IF_BETTER, PLB_STAGE_ALWAYS, PLB_STAGE_NEVER } PlbStageWish;

typedef struct {
  const char *position; /* NULL: the one that most judged recordings are from */
  const char *method;   /* NULL: the default */
  PlbReferenceOptions reference;
  gboolean keeps_parameters;
  PlbStageWish stage;
  const char *const *models; /* ends with NULL; NULL tries knn, tree, svm-linear, svm-rbf and rf */
  double weight;             /* of the second stage, up to 1; 0 leaves it to the inner folds */
  gboolean is_thorough;      /* searches the models' settings as widely as Popp's Table 4.2 */
  guint64 seed;
  PlbShard shard;            /* the searches of each training set are dealt to shards */
  const char *shards_folder; /* where they keep their results */
} PlbTuneOptions;

typedef struct {
  PlbDetectorPreset *preset; /* tuned on everyone; the standard one if nothing did better */
  guint n_people, n_folds;
  /* Both kinds together, on people left out: of the standard preset, and of the whole tuning. */
  PlbTally before, after;
  /* The same in detail: step ("standard", "parameters", each model's name, "tuned"), kind (also
   * "all"), and the tally's columns. */
  PlbTable *scores;
  PlbTable *sources; /* see project/sources.h */
} PlbTuning;

/* Fails with PLB_ERROR_DATA unless transfers of two people have been judged. */
PlbTuning *plb_tuning_new(const PlbContent *content, PlbTuneOptions options, PlbJob *job,
                          GPtrArray *warnings, GError **error);
/* Instead of that, for a shard: saves its part of the searches, for the merge to use. */
gboolean plb_tuning_run_shard(const PlbContent *content, PlbTuneOptions options, PlbJob *job,
                              GPtrArray *warnings, GError **error);
void plb_tuning_free(PlbTuning *tuning);

/* Whether the preset differs from the standard one, and tuning did no harm on people left out. */
gboolean plb_tuning_is_worth_keeping(const PlbTuning *tuning);
/* Sentences for people: the scores before and after, and what the preset changes. */
char *plb_tuning_describe(const PlbTuning *tuning);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbTuning, plb_tuning_free)
