/* Files of labels. A new format is a file with a descriptor, and a row in label-format.c. */
#pragma once

#include "base/table.h"
#include "formats/format.h"

/* Every format is read into, and written from, a table with these columns. */
typedef enum {
  PLB_LABEL_FILE, /* the recording's source; may be empty when reading */
  PLB_LABEL_KIND,
  PLB_LABEL_START,
  PLB_LABEL_END,
  PLB_LABEL_PARTICIPANT,
  PLB_LABEL_RATER,
  PLB_LABEL_ABORTED,
  PLB_LABEL_REPEAT,
  PLB_LABEL_NOTE,
  PLB_N_LABEL_COLUMNS,
} PlbLabelColumn;

typedef enum {
  PLB_TIME_SECONDS,
  PLB_TIME_SAMPLES,
  PLB_TIME_CLOCK,         /* what a wall clock showed, counted like Unix time */
  PLB_TIME_CLOCK_NO_YEAR, /* the same, with the year taken as 2000 */
} PlbTimeUnit;

typedef struct PlbLabelFormat PlbLabelFormat;

typedef struct {
  char *path;
  const PlbLabelFormat *format;
  PlbTable *table;
  PlbTimeUnit unit; /* of the starts and ends */
  /* For formats, while they read. */
  const char *encoding;
  GPtrArray *warnings;
} PlbLabelFile;

struct PlbLabelFormat {
  const char *title;                  /* untranslated */
  const char *extension;              /* picks it for writing; NULL if it is only read */
  PlbRank (*probe)(const char *head); /* the first lines, as UTF-8 */
  gboolean (*read)(PlbLabelFile *file, GError **error);
  GString *(*write)(const PlbTable *labels);
};

extern const PlbLabelFormat plb_labels_csv, plb_labels_bids, plb_labels_elan, plb_labels_audacity,
    plb_labels_mad_gui, plb_labels_atimelogger, plb_labels_eargait, plb_labels_of_recording;

/* The format that writes a file of this name, or NULL. */
const PlbLabelFormat *plb_label_format_for_name(const char *path);
/* Whether a file's content is clearly that of labels. */
gboolean plb_label_file_is_recognised(const char *path);

PlbTable *plb_label_table_new(void);
PlbLabelFile *plb_label_file_read(const char *path, const char *encoding, GPtrArray *warnings,
                                  GError **error);
void plb_label_file_free(PlbLabelFile *file);
gboolean plb_label_file_write(const PlbTable *labels, const char *path, GError **error);
/* Fails as that would for a name of no known format. */
gboolean plb_label_file_can_write(const char *path, GError **error);

/* For formats that have one text for a label: " | name=value" for each of `columns` (bits) that a
 * row has, and the way back. */
char *plb_label_details_format(const PlbTable *labels, guint row, guint wanted);
/* Sets the cells that `text` names, and cuts them off it. */
void plb_label_details_parse(char *text, PlbTable *labels, guint row);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PlbLabelFile, plb_label_file_free)
