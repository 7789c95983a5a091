/* What the commands of plumbline-cli share. A new command is a file with a descriptor, and a row
 * in its group's list. */
#pragma once

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "project/import.h"
#include "project/project.h"
#include "study/features.h"
#include "study/files.h"
#include "study/person/peers.h"

/* Groups of options that several commands take. Every command takes --threads and --seed. */
typedef enum {
  PLB_USES_TABLE_OUTPUT = 1 << 0,
  PLB_USES_ENCODING = 1 << 1,
  PLB_USES_RECORDINGS = 1 << 2,
  PLB_USES_TRIALS = 1 << 3,
  PLB_USES_FIGURES = 1 << 4,
  PLB_USES_RATER = 1 << 5, /* without the position that trials have too */
} PlbUses;

typedef struct {
  GStrv arguments;
  guint n_arguments;
  char *output, *shape, *dictionary;
  guint32 seed;
  PlbReadOptions read;
  char *position, *rater;
  PlbJob *job;
  /* Printed at the end. A failure makes the exit status 1, and stops nothing. */
  GPtrArray *failures, *warnings;
} PlbCall;

typedef struct {
  const char *name;
  const char *arguments; /* for the usage line */
  const char *summary;   /* untranslated */
  guint min_arguments, max_arguments;
  PlbUses uses;
  const GOptionEntry *options; /* its own, or NULL */
  gboolean (*run)(PlbCall *call, GError **error);
} PlbCommand;

extern const PlbCommand plb_command_info, plb_command_convert, plb_command_sway, plb_command_demo,
    plb_command_import, plb_command_participants, plb_command_labels, plb_command_features,
    plb_command_report, plb_command_quality, plb_command_sync, plb_command_agreement,
    plb_command_calibrate, plb_command_export, plb_command_person, plb_command_norms,
    plb_command_table;

extern const PlbCommand plb_command_check, plb_command_history, plb_command_erase;

/* Parses the words after "plumbline-cli", the command's name first. */
gboolean plb_call_parse(PlbCall *call, const PlbCommand *command, char **words, GError **error);
void plb_call_clear(PlbCall *call);
/* Leaves `*value` alone if `text` is NULL. */
gboolean plb_parse_number(const char *option, const char *text, double least, double *value,
                          GError **error);
/* The same, with both limits. */
gboolean plb_parse_between(const char *option, const char *text, double least, double most,
                           double *value, GError **error);
gboolean plb_check_between(const char *option, double value, double least, double most,
                           GError **error);
/* Fails if `path`, which may be NULL, is a file among the arguments. */
gboolean plb_call_check_output(const PlbCall *call, const char *path, GError **error);
/* Splits at commas; NULL gives an empty list. */
GStrv plb_parse_list(const char *text);
/* "cop", "acc" or "both"; NULL is both. */
gboolean plb_parse_signals(const char *text, PlbSignals *signals, GError **error);

PlbFiles plb_call_files(PlbCall *call);
/* Takes the table, and writes it to the output. NULL writes nothing. */
gboolean plb_call_write(PlbCall *call, PlbTable *table, GError **error);
/* Says if the data are simulated, or if --rater is nobody. */
void plb_call_note_study(PlbCall *call, const PlbContent *content);
void plb_call_note_raters(PlbCall *call, const PlbTable *trials);
PlbTable *plb_call_trials(PlbCall *call, const PlbContent *content, GError **error);
/* Everyone in the project of the first argument. */
PlbPeers *plb_call_peers(PlbCall *call, GError **error);
PlbImport *plb_call_begin_import(PlbCall *call, PlbProject *project);
gboolean plb_call_finish_import(PlbCall *call, PlbProject *project, PlbImport *import,
                                GError **error);
/* The project of the first argument, for writing. */
PlbProject *plb_call_open_or_create(PlbCall *call, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PlbCall, plb_call_clear)
