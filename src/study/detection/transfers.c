#include "study/detection/transfers.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/text.h"
#include "detect/position.h"
#include "detect/scan.h"
#include "project/rating.h"
#include "project/samples.h"
#include "study/trials.h"

static const PlbColumn columns[PLB_TRANSFERS_MEASURES] = {
    {"participant", PLB_COLUMN_TEXT},  {"visit", PLB_COLUMN_TEXT},
    {"kind", PLB_COLUMN_TEXT},         {"task", PLB_COLUMN_TEXT},
    {"signal", PLB_COLUMN_TEXT},       {"position", PLB_COLUMN_TEXT},
    {"file", PLB_COLUMN_TEXT},         {"start_s", PLB_COLUMN_NUMBER, "s"},
    {"end_s", PLB_COLUMN_NUMBER, "s"}, {"rater", PLB_COLUMN_TEXT},
    {"problem", PLB_COLUMN_TEXT},      {"recording", PLB_COLUMN_TEXT},
    {"label", PLB_COLUMN_TEXT},
};

typedef struct {
  const PlbRecording *recording;
  const PlbLabel *label;
  const char *task;
  PlbSpan span;
  PlbTransferMeasures measures;
  GError *error;
} Transfer;

gboolean plb_label_is_transfer(const PlbLabel *label) {
  return g_str_equal(label->kind, PLB_KIND_RISE) || g_str_equal(label->kind, PLB_KIND_SIT);
}

gboolean plb_span_read(const PlbContent *content, const PlbRecording *recording, PlbSpan *span,
                       PlbBlock *block, GError **error) {
  g_autofree char *folder = plb_content_samples_folder(content);
  g_autoptr(PlbSamples) samples = plb_samples_open(folder, recording, error);
  if (!samples)
    return FALSE;
  const PlbSensor *sensor = plb_samples_sensor(samples);
  gsize first = plb_sensor_index(sensor, span->start_s - PLB_TRANSFER_CONTEXT_S);
  gsize end = plb_sensor_index(sensor, span->end_s + PLB_TRANSFER_CONTEXT_S);
  double origin_s = first / sensor->rate_hz;
  *span = (PlbSpan){span->start_s - origin_s, span->end_s - origin_s};
  return plb_samples_read(samples, PLB_CHANNELS_ACC | PLB_CHANNELS_GYR, first, end, block, error);
}

gboolean plb_span_transfer(const PlbContent *content, const PlbRecording *recording, PlbSpan span,
                           PlbTransferMeasures *measures, GError **error) {
  PlbSensor sensor = plb_recording_sensor(recording);
  g_auto(PlbBlock) block = {0};
  if (sensor.kind == PLB_SENSOR_IMU && plb_span_length_s(span) <= PLB_TRANSFER_MAX_S &&
      !plb_span_read(content, recording, &span, &block, error))
    return FALSE;
  return plb_transfer_measure(&sensor, &block, span, measures, error);
}

/* "" fits any position. */
static const char *position_of(const PlbRecording *recording) {
  PlbPosition position = plb_position_of(recording);
  return position ? plb_position_name(position) : plb_trial_position_of(recording);
}

static void add_transfers_of(GArray *transfers, const PlbContent *content,
                             const PlbRecording *recording, const char *rater) {
  g_autoptr(GPtrArray) labels = plb_labels_counted(content, recording, rater);
  g_autoptr(GPtrArray) covers = g_ptr_array_new();
  for (guint i = 0; i < labels->len; i++)
    if (plb_label_is_exclusion(labels->pdata[i]) ||
        plb_label_lane(labels->pdata[i]) == PLB_LANE_TASK)
      g_ptr_array_add(covers, labels->pdata[i]);
  for (guint i = 0; i < labels->len; i++) {
    const PlbLabel *label = labels->pdata[i];
    Transfer transfer = {recording, label, "", plb_content_span(content, label, recording)};
    double middle_s = plb_span_middle_s(transfer.span);
    gboolean counts = plb_label_is_transfer(label) &&
                      plb_span_holds((PlbSpan){0, plb_recording_duration_s(recording)}, middle_s);
    for (guint c = 0; c < covers->len && counts; c++) {
      const PlbLabel *cover = covers->pdata[c];
      if (plb_span_holds(plb_content_span(content, cover, recording), middle_s)) {
        counts = !plb_label_is_exclusion(cover);
        transfer.task = cover->kind;
      }
    }
    if (counts)
      g_array_append_val(transfers, transfer);
  }
}

/* A rise looks different at the ear and at the back, so they do not mix. */
static void keep_one_position(GArray *transfers, const char *wanted, GPtrArray *warnings) {
  g_autoptr(GPtrArray) positions = g_ptr_array_new();
  for (guint i = 0; i < transfers->len; i++)
    g_ptr_array_add(positions,
                    (char *)position_of(g_array_index(transfers, Transfer, i).recording));
  PlbPosition known = plb_position_parse(wanted);
  wanted = known    ? plb_position_name(known)
           : wanted ? wanted
                    : plb_commonest_position(positions, warnings);
  for (guint i = transfers->len; i-- > 0;) {
    const char *position = positions->pdata[i];
    if (*position && !plb_text_same(position, wanted))
      g_array_remove_index(transfers, i);
  }
}

typedef struct {
  const PlbContent *content;
  GArray *transfers;
} Run;

static void measure_transfer(guint index, gpointer data) {
  const Run *run = data;
  Transfer *transfer = &g_array_index(run->transfers, Transfer, index);
  plb_span_transfer(run->content, transfer->recording, transfer->span, &transfer->measures,
                    &transfer->error);
}

static PlbTable *to_table(const GArray *transfers, gboolean is_measured, GPtrArray *warnings) {
  PlbTable *table = plb_table_new(columns, G_N_ELEMENTS(columns));
  for (PlbTransferMeasure m = 0; m < PLB_N_TRANSFER_MEASURES; m++)
    plb_table_add_column(table, (PlbColumn){plb_transfer_info(m)->name, PLB_COLUMN_NUMBER,
                                            plb_transfer_info(m)->unit[PLB_SENSOR_IMU]});
  for (guint d = 0; d < PLB_N_TRANSFER_DESCRIPTORS; d++) {
    g_autofree char *name = plb_transfer_descriptor_name(d);
    plb_table_add_column(table, (PlbColumn){name});
  }
  for (guint i = 0; i < transfers->len; i++) {
    const Transfer *transfer = &g_array_index(transfers, Transfer, i);
    const PlbRecording *recording = transfer->recording;
    const char *problem = transfer->error ? transfer->error->message : NULL;
    plb_table_append(table, PLB_TEXT(recording->participant), PLB_TEXT(recording->visit),
                     PLB_TEXT(transfer->label->kind), PLB_TEXT(transfer->task),
                     PLB_TEXT(plb_signal_of(plb_recording_kind(recording))->name),
                     PLB_TEXT(position_of(recording)), PLB_TEXT(recording->file),
                     PLB_NUMBER(transfer->span.start_s), PLB_NUMBER(transfer->span.end_s),
                     PLB_TEXT(transfer->label->rater), PLB_TEXT(problem), PLB_TEXT(recording->id),
                     PLB_TEXT(transfer->label->id));
    if (problem)
      plb_warn_at(warnings, recording->file, 0, _("%s, “%s” at %g s has no measures: %s"),
                  recording->participant, transfer->label->kind, transfer->span.start_s, problem);
    if (problem || !is_measured)
      continue;
    guint column = PLB_TRANSFERS_MEASURES;
    for (PlbTransferMeasure m = 0; m < PLB_N_TRANSFER_MEASURES; m++)
      plb_table_set(table, i, column++, PLB_NUMBER(transfer->measures.values[m]));
    for (guint d = 0; d < PLB_N_TRANSFER_DESCRIPTORS; d++)
      plb_table_set(table, i, column++, PLB_NUMBER(transfer->measures.descriptors[d]));
  }
  return table;
}

static void transfer_clear(gpointer data) {
  g_clear_error(&((Transfer *)data)->error);
}

PlbTable *plb_transfers_measure(const PlbContent *content, const PlbTrialFilter *filter,
                                PlbJob *job, GPtrArray *warnings, GError **error) {
  PlbTrialFilter wanted = filter ? *filter : (PlbTrialFilter){0};
  g_autoptr(GArray) transfers = g_array_new(FALSE, FALSE, sizeof(Transfer));
  g_array_set_clear_func(transfers, transfer_clear);
  for (guint i = 0; i < content->recordings->len; i++) {
    const PlbRecording *recording = content->recordings->pdata[i];
    if (!wanted.participant || g_str_equal(wanted.participant, recording->participant))
      add_transfers_of(transfers, content, recording, wanted.rater);
  }
  keep_one_position(transfers, wanted.position, warnings);
  if (!wanted.list_only &&
      !plb_job_run(job, transfers->len, measure_transfer, &(Run){content, transfers}, error))
    return NULL;
  return to_table(transfers, !wanted.list_only, warnings);
}

const char *plb_transfer_group(const PlbTable *transfers, guint row) {
  const char *kind = plb_table_text(transfers, row, PLB_TRANSFERS_KIND);
  const char *task = plb_table_text(transfers, row, PLB_TRANSFERS_TASK);
  if (!g_str_equal(task, PLB_TASK_FIVE_RISES) && !g_str_equal(task, PLB_TASK_CHAIR_STAND))
    return kind;
  return g_str_equal(kind, PLB_KIND_RISE) ? task : "";
}

static void add_means(PlbTable *features, const PlbTable *transfers, PlbSensorKind kind,
                      const char *group) {
  g_autofree int *people = g_new0(int, plb_table_n_rows(transfers) + 1);
  gboolean occurs = FALSE;
  for (guint row = 0; row < plb_table_n_rows(transfers); row++) {
    gboolean belongs = g_str_equal(plb_transfer_group(transfers, row), group) &&
                       g_str_equal(plb_table_text(transfers, row, PLB_TRANSFERS_SIGNAL),
                                   plb_signal_of(kind)->name);
    people[row] = belongs ? plb_table_find_row(features, 0, plb_table_text(transfers, row, 0)) : -1;
    occurs |= belongs;
  }
  guint n_measures = kind == PLB_SENSOR_PLATE ? PLB_TRANSFER_DURATION + 1 : PLB_N_TRANSFER_MEASURES;
  for (PlbTransferMeasure m = 0; m < n_measures && occurs; m++) {
    const PlbMeasureInfo *info = plb_transfer_info(m);
    g_autofree char *name = plb_feature_name(kind, group, info->name);
    plb_features_add_mean(features, (PlbColumn){name, PLB_COLUMN_NUMBER, info->unit[kind]},
                          transfers, PLB_TRANSFERS_MEASURES + m, people);
  }
}

PlbTable *plb_transfers_summarise(const PlbContent *content, const PlbTable *transfers,
                                  PlbSignals signals) {
  static const char *const groups[] = {PLB_KIND_RISE, PLB_KIND_SIT, PLB_TASK_FIVE_RISES,
                                       PLB_TASK_CHAIR_STAND};
  PlbTable *features = plb_features_new(content->participants);
  for (PlbSensorKind kind = 0; kind < PLB_N_SENSOR_KINDS; kind++)
    for (guint g = 0; g < G_N_ELEMENTS(groups) && (signals & 1U << kind); g++)
      add_means(features, transfers, kind, groups[g]);
  return features;
}

PlbTable *plb_transfers_for_frailty(const PlbTable *transfers) {
  g_autoptr(PlbTable) rises = plb_table_new_like(transfers);
  for (guint row = 0; row < plb_table_n_rows(transfers); row++)
    if (g_str_equal(plb_transfer_group(transfers, row), PLB_KIND_RISE) &&
        !isnan(plb_table_number(transfers, row, PLB_TRANSFERS_MEASURES + PLB_TRANSFER_VELOCITY)))
      plb_table_copy_row(rises, transfers, row);
  PlbTable *table = plb_features_new(rises);
  for (guint c = PLB_TRANSFERS_MEASURES; c < plb_table_n_columns(rises); c++)
    plb_table_copy_column(table, rises, c);
  return table;
}
