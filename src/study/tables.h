/* The tables of a study that can be exported, as one list. */
#pragma once

#include "base/job.h"
#include "project/content.h"

typedef struct {
  const char *name;  /* also the suggested file's */
  const char *title; /* untranslated */
  gboolean needs_trials;
  PlbTable *(*build)(const PlbContent *content, const PlbTable *trials, const char *name,
                     GError **error);
} PlbStudyTable;

/* Ends with a NULL name. */
const PlbStudyTable *plb_study_tables(void);
const PlbStudyTable *plb_study_table_find(const char *name);
PlbTable *plb_study_table_build(const PlbStudyTable *table, const PlbContent *content, PlbJob *job,
                                GError **error);
