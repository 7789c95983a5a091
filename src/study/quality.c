#include "study/quality.h"

#include <glib/gi18n.h>

#include "detect/faults.h"
#include "project/rating.h"
#include "study/learning/correlate.h"

/* A completed trial shorter than this share of the protocol's length is too short. */
#define SHORT_SHARE 0.9
/* Of a longer recording only the labelled tasks are read, so that opening a week stays quick. */
#define READ_WHOLE_S 7200.0

static const PlbColumn columns[] = {
    {"participant", PLB_COLUMN_TEXT},  {"file", PLB_COLUMN_TEXT},
    {"warning", PLB_COLUMN_TEXT},      {"start_s", PLB_COLUMN_NUMBER, "s"},
    {"end_s", PLB_COLUMN_NUMBER, "s"}, {"message", PLB_COLUMN_TEXT},
    {"recording", PLB_COLUMN_TEXT}};

typedef struct {
  const PlbContent *content, *earlier;
  const PlbTable *earlier_warnings;
  const char *position;
  GPtrArray *tables; /* one for each participant */
} Run;

/* Takes the message. */
static void warn(PlbTable *table, const PlbRecording *recording, const char *kind, PlbSpan span,
                 char *message) {
  plb_table_append(table, PLB_TEXT(recording->participant), PLB_TEXT(recording->file),
                   PLB_TEXT(kind), PLB_NUMBER(span.start_s), PLB_NUMBER(span.end_s),
                   PLB_TEXT(message), PLB_TEXT(recording->id));
  g_free(message);
}

static gboolean is_excluded(const PlbContent *content, const PlbRecording *recording,
                            const GPtrArray *labels, PlbSpan span) {
  for (guint i = 0; i < labels->len; i++)
    if (plb_label_is_exclusion(labels->pdata[i]) &&
        plb_span_overlap_s(plb_content_span(content, labels->pdata[i], recording), span) >
            0.9 * plb_span_length_s(span))
      return TRUE;
  return FALSE;
}

static gboolean check_span(PlbTable *table, const PlbContent *content,
                           const PlbRecording *recording, const GPtrArray *labels,
                           PlbSamples *samples, PlbSpan span, guint wanted, GError **error) {
  static const char *const names[PLB_N_FAULTS] = {"gap", "step-off", "clipped"};
  const char *texts[PLB_N_FAULTS] = {_("Samples are missing"), _("A step off the plate"),
                                     _("The sensor is at its limit")};
  g_autoptr(GArray) faults = plb_detect_faults(samples, span, error);
  for (guint i = 0; faults && i < faults->len; i++) {
    const PlbFault *fault = &g_array_index(faults, PlbFault, i);
    if ((wanted & 1U << fault->kind) && !is_excluded(content, recording, labels, fault->span))
      warn(table, recording, names[fault->kind], fault->span,
           g_strdup_printf(_("%s (%.2f s)"), texts[fault->kind], plb_span_length_s(fault->span)));
  }
  return faults != NULL;
}

static void check_recording(PlbTable *table, const PlbContent *content,
                            const PlbRecording *recording) {
  g_autoptr(GPtrArray) labels = plb_labels_counted(content, recording, NULL);
  g_autoptr(GError) error = NULL;
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, &error);
  PlbSpan whole = {0, plb_recording_duration_s(recording)};
  /* Stepping off is a fault only during a trial. */
  guint anywhere = whole.end_s <= READ_WHOLE_S ? 1U << PLB_FAULT_GAP | 1U << PLB_FAULT_CLIPPED : 0;
  gboolean ok = samples && (!anywhere || check_span(table, content, recording, labels, samples,
                                                    whole, anywhere, &error));
  for (guint i = 0; i < labels->len; i++) {
    const PlbLabel *label = labels->pdata[i];
    if (!plb_label_is_stance(label, plb_content_protocol(content)) || label->aborted)
      continue;
    PlbSpan span = plb_content_span(content, label, recording);
    const PlbLabelKind *kind = plb_protocol_kind(plb_content_protocol(content), label->kind);
    if (kind && g_str_equal(label->recording, recording->id) &&
        plb_span_length_s(span) < SHORT_SHARE * kind->duration_s)
      warn(table, recording, "short-trial", span,
           g_strdup_printf(_("“%s” lasts %.1f s, not %g s"), kind->name, plb_span_length_s(span),
                           kind->duration_s));
    if (ok && (!anywhere || plb_recording_kind(recording) == PLB_SENSOR_PLATE) &&
        plb_span_length_s(span) <= PLB_MAX_TRIAL_S)
      ok = check_span(table, content, recording, labels, samples, span, ~anywhere, &error);
  }
  if (error)
    warn(table, recording, "unreadable", whole, g_strdup(error->message));
}

static void check_pairs(PlbTable *table, const PlbContent *content, const char *participant,
                        const char *position) {
  g_autoptr(PlbTable) trials = plb_trials_measure(
      content, &(PlbTrialFilter){participant, position, .list_only = TRUE}, NULL, NULL, NULL);
  for (guint row = 0; row < plb_table_n_rows(trials); row++)
    if (plb_trials_are_unequal_pair(trials, row))
      warn(table, plb_content_recording(content, plb_table_text(trials, row, PLB_TRIAL_RECORDING)),
           "unequal-lengths", plb_trial_span(trials, row),
           g_strdup_printf(_("“%s” lasts %.1f s on the plate, but %.1f s at the worn sensor"),
                           plb_kind_name(plb_content_protocol(content),
                                         plb_table_text(trials, row, PLB_TRIAL_TASK)),
                           plb_span_length_s(plb_trial_span(trials, row)),
                           plb_span_length_s(plb_trial_span(trials, row + 1))));
}

static void check_participant(guint index, gpointer data) {
  const Run *run = data;
  PlbTable *table = run->tables->pdata[index];
  const char *participant = plb_table_text(run->content->participants, index, 0);
  if (plb_trials_are_unchanged(run->content, run->earlier, participant)) {
    for (guint row = 0; row < plb_table_n_rows(run->earlier_warnings); row++)
      if (g_str_equal(plb_table_text(run->earlier_warnings, row, PLB_WARNING_PARTICIPANT),
                      participant))
        plb_table_copy_row(table, run->earlier_warnings, row);
    return;
  }
  g_autoptr(GPtrArray) recordings = plb_content_recordings_of(run->content, participant);
  for (guint i = 0; i < recordings->len; i++)
    check_recording(table, run->content, recordings->pdata[i]);
  check_pairs(table, run->content, participant, run->position);
}

PlbTable *plb_quality_check(const PlbContent *content, const PlbContent *earlier,
                            const PlbTable *earlier_warnings, PlbJob *job, GError **error) {
  g_autoptr(GPtrArray) tables = g_ptr_array_new_with_free_func((GDestroyNotify)plb_table_unref);
  for (guint i = 0; i < plb_table_n_rows(content->participants); i++)
    g_ptr_array_add(tables, plb_table_new(columns, G_N_ELEMENTS(columns)));
  if (!plb_job_run(job, tables->len, check_participant,
                   &(Run){content, earlier, earlier_warnings,
                          plb_trials_usual_position(content, NULL), tables},
                   error))
    return NULL;
  PlbTable *all = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (guint i = 0; i < tables->len; i++)
    for (guint row = 0; row < plb_table_n_rows(tables->pdata[i]); row++)
      plb_table_copy_row(all, tables->pdata[i], row);
  return all;
}
