/* Reports on a study and on one person, made of sections that the user chooses. */
#pragma once

#include "report/pages.h"
#include "study/person/mobility.h"

typedef struct {
  const char *name;
  const char *title; /* untranslated */
  gboolean is_usual;
  gboolean is_only_on_paper;
} PlbSectionInfo;

/* NULL past the last. */
const PlbSectionInfo *plb_study_section(guint index);
const PlbSectionInfo *plb_person_section(guint index);
/* Why a section can be empty; translated. */
const char *plb_person_section_lack(guint index);
/* A bit for each section that a list with commas names; NULL gives the usual ones. */
gboolean plb_sections_parse(const PlbSectionInfo *(*section)(guint), const char *names,
                            guint *sections, GError **error);

typedef struct {
  guint sections;
  gboolean is_anonymous; /* leaves out names, dates and file names */
  const char *target;    /* the study's two groups; NULL for those of its last model, if any */
} PlbReportOptions;

PlbDocument *plb_report_study(const PlbPeers *peers, const PlbReportOptions *options, PlbJob *job,
                              GError **error);

/* One visit of one person, and how it is shown. */
typedef struct {
  const PlbPerson *person;
  const char *visit;
  const PlbPerson *other; /* overlaid; may be the same person, or NULL */
  const char *other_visit;
  guint measure; /* that figures compare; one of plb_stance_info() */
  gboolean is_anonymous, is_on_screen;
  PlbJob *job;
  const PlbMobility *mobility; /* of the visit; if NULL, it is measured when a section needs it */
} PlbPortrait;

/* The participants' column that holds notes. */
#define PLB_NOTES_COLUMN "notes"

/* Fails only if cancelled. */
PlbDocument *plb_report_person(const PlbPortrait *portrait, guint chosen, GError **error);
/* "Visit 2" if anonymous; a visit without a name gets its date or number. */
char *plb_visit_title(const PlbPerson *person, const char *visit, gboolean is_anonymous);

/* A person's report on paper. `visit` is as for plb_person_visit(). */
PlbPages *plb_report_pages(const PlbPerson *person, const char *visit,
                           const PlbReportOptions *options, const PlbPaper *paper, PlbJob *job,
                           GError **error);
/* A file for each participant, of `visit` or else of their last, in a folder that is made if need
 * be. Those who lack that visit are named in `warnings`. */
gboolean plb_report_everyone(const PlbPeers *peers, const char *visit,
                             const PlbReportOptions *options, const PlbPaper *paper,
                             const char *folder, PlbJob *job, GPtrArray *warnings, GError **error);
