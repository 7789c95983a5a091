/* For the commands that spread their work over a job array. */
#pragma once

#include "base/shard.h"
#include "cli/command.h"
#include "study/learning/classify.h"

typedef struct {
  char *shard, *merge, *folder;
} PlbShardOptions;

#define PLB_SHARD_ENTRIES(given)                                                                   \
  {"shard",                                                                                        \
   0,                                                                                              \
   0,                                                                                              \
   G_OPTION_ARG_STRING,                                                                            \
   &(given).shard,                                                                                 \
   N_("Do only part I of N, as one task of a job array"),                                          \
   "I/N"},                                                                                         \
  {                                                                                                \
    "merge", 0, 0, G_OPTION_ARG_STRING, &(given).merge,                                            \
        N_("Put N finished shards together, or name those that are not"), "N"                      \
  }

#define PLB_SHARDS_FOLDER_ENTRY(given)                                                             \
  {                                                                                                \
    "shards", 0, 0, G_OPTION_ARG_FILENAME, &(given).folder,                                        \
        N_("Where the shards keep their parts of the search"), N_("FOLDER")                        \
  }

/* For a search, whose shards need a folder. */
gboolean plb_shard_options_parse(const PlbShardOptions *given, PlbShard *shard, GError **error);

/* plb_train(), whose searches the options may spread over shards. A shard saves its part, and
 * succeeds with no run. */
gboolean plb_call_train(PlbCall *call, const PlbShardOptions *given, const PlbMaterial *material,
                        const PlbTrainOptions *options, PlbRun **run, GError **error);
