/* The session's project and recording. Its view and selection are in session-view.c. */
#include "app/session.h"

#include "app/settings.h"
#include "base/error.h"

G_DEFINE_FINAL_TYPE(PlbSession, plb_session, G_TYPE_OBJECT)

static guint changed_signal, message_signal;

void plb_session_changed(PlbSession *self, PlbChanges changes) {
  g_signal_emit(self, changed_signal, 0, changes);
}

void plb_session_say(PlbSession *self, const char *format, ...) {
  PLB_FORMAT_ARGUMENTS(text, format);
  g_signal_emit(self, message_signal, 0, text);
}

/* Sets `recording`, `together` and `extent`. Returns whether any of the recordings is new. */
static gboolean load_timeline(PlbSession *self, const PlbRecording *recording) {
  g_autoptr(GPtrArray) before = self->together;
  self->together = plb_records_new();
  self->recording = (PlbRecording *)recording;
  self->extent = (PlbSpan){0, recording ? 0 : 1};
  const GPtrArray *all = recording ? plb_content_timeline(self->content, recording) : NULL;
  for (guint i = 0; all && i < all->len; i++) {
    const PlbRecording *other = all->pdata[i];
    g_ptr_array_insert(self->together, other == recording ? 0 : -1, plb_record_ref(other));
    self->extent.start_s = fmin(self->extent.start_s, plb_recording_map_time(other, recording, 0));
    self->extent.end_s =
        fmax(self->extent.end_s,
             plb_recording_map_time(other, recording, plb_recording_duration_s(other)));
  }
  return !plb_records_same(before, self->together);
}

/* Sets `labels`, and keeps those selected that are still there, in their new versions. */
static void load_labels(PlbSession *self) {
  g_autoptr(GPtrArray) found =
      self->recording ? plb_content_labels_of(self->content, self->recording) : g_ptr_array_new();
  g_ptr_array_unref(self->labels);
  self->labels = plb_records_copy(found);
  g_autoptr(GPtrArray) before = self->selected;
  self->selected = plb_records_new();
  for (guint s = 0; s < before->len; s++)
    for (guint i = 0; i < found->len; i++)
      if (g_str_equal(((PlbLabel *)before->pdata[s])->id, ((PlbLabel *)found->pdata[i])->id))
        g_ptr_array_add(self->selected, plb_record_ref(found->pdata[i]));
}

static PlbChanges open_recording(PlbSession *self, const PlbRecording *recording) {
  g_autoptr(PlbRecording) before = self->recording ? plb_record_ref(self->recording) : NULL;
  gboolean same_timeline = before && recording && plb_recording_shares_timeline(before, recording);
  PlbChanges changes =
      load_timeline(self, recording)
          ? PLB_CHANGED_RECORDING | PLB_CHANGED_CHANNELS | PLB_CHANGED_VIEW | PLB_CHANGED_CURSOR
          : 0;
  load_labels(self);
  if (changes)
    self->span = PLB_NO_SPAN;
  if (same_timeline && changes) {
    self->view = (PlbSpan){plb_recording_map_time(before, recording, self->view.start_s),
                           plb_recording_map_time(before, recording, self->view.end_s)};
    self->view = plb_span_fit(self->view, self->extent);
    self->cursor_s =
        plb_session_round(self, plb_recording_map_time(before, recording, self->cursor_s));
  } else if (!same_timeline) {
    g_hash_table_remove_all(self->samples);
    self->view = self->extent;
    self->cursor_s = 0;
    for (guint i = 0; i < self->labels->len && self->selected->len == 0; i++)
      if (plb_label_lane(self->labels->pdata[i]) == PLB_LANE_TASK)
        g_ptr_array_add(self->selected, plb_record_ref(self->labels->pdata[i]));
  }
  return changes | PLB_CHANGED_SELECTION;
}

void plb_session_open_recording(PlbSession *self, const PlbRecording *recording) {
  if (recording != self->recording)
    plb_session_changed(self, open_recording(self, recording));
}

static const PlbRecording *first_recording(const PlbContent *content, const char *participant) {
  g_autoptr(GPtrArray) recordings = plb_content_recordings_of(content, participant);
  for (guint i = 0; i < recordings->len; i++)
    if (plb_recording_kind(recordings->pdata[i]) == PLB_SENSOR_PLATE)
      return recordings->pdata[i];
  return recordings->len ? recordings->pdata[0] : NULL;
}

gboolean plb_session_open_participant(PlbSession *self, const char *participant) {
  const PlbRecording *recording = first_recording(self->content, participant);
  if (recording)
    plb_session_open_recording(self, recording);
  return recording != NULL;
}

static PlbChanges follow_content(PlbSession *self) {
  self->content = self->project ? plb_project_content(self->project) : NULL;
  const PlbRecording *recording = NULL;
  if (self->content && self->recording) {
    recording = plb_content_recording(self->content, self->recording->id);
    recording =
        recording ? recording : first_recording(self->content, self->recording->participant);
  }
  if (!recording && self->content && self->content->recordings->len > 0)
    recording = first_recording(self->content,
                                ((PlbRecording *)self->content->recordings->pdata[0])->participant);
  return open_recording(self, recording) | PLB_CHANGED_CONTENT;
}

void plb_session_set_project(PlbSession *self, PlbProject *project) {
  open_recording(self, NULL);
  g_set_object(&self->project, project);
  g_clear_error(&self->save_error);
  follow_content(self);
  plb_session_changed(self, PLB_CHANGED_ALL);
}

static gboolean change_project(PlbSession *self, gboolean (*change)(PlbProject *, GError **)) {
  g_clear_error(&self->save_error);
  gboolean saved = change(self->project, &self->save_error);
  plb_session_changed(self, follow_content(self));
  return saved;
}

gboolean plb_session_apply(PlbSession *self, PlbEdit *edit) {
  g_autoptr(GError) error = NULL;
  if (!plb_project_check_writable(self->project, &error)) {
    plb_edit_free(edit);
    plb_session_say(self, "%s", error->message);
    return FALSE;
  }
  plb_project_apply(self->project, edit, &error);
  if (error || !plb_project_has_unsaved(self->project)) {
    g_clear_error(&self->save_error);
    self->save_error = g_steal_pointer(&error);
  }
  plb_session_changed(self, follow_content(self));
  return TRUE;
}

void plb_session_undo(PlbSession *self) {
  change_project(self, plb_project_undo);
}

void plb_session_redo(PlbSession *self) {
  change_project(self, plb_project_redo);
}

gboolean plb_session_save(PlbSession *self) {
  return !self->project || !plb_project_has_unsaved(self->project) ||
         change_project(self, plb_project_save);
}

PlbSamples *plb_session_samples(PlbSession *self, const PlbRecording *recording, GError **error) {
  PlbSamples *samples = g_hash_table_lookup(self->samples, recording->id);
  if (samples)
    return samples;
  g_autofree char *folder = plb_content_samples_folder(self->content);
  samples = plb_samples_open(folder, recording, error);
  if (samples)
    g_hash_table_insert(self->samples, g_strdup(recording->id), samples);
  return samples;
}

PlbChannels plb_session_channels(PlbSession *self, const PlbRecording *recording) {
  return self->shown[plb_recording_kind(recording)] & plb_channels_from_string(recording->channels);
}

void plb_session_show_channel(PlbSession *self, const PlbRecording *recording, PlbChannel channel,
                              gboolean show) {
  PlbChannels *shown = &self->shown[plb_recording_kind(recording)];
  *shown = show ? *shown | PLB_CHANNEL_BIT(channel) : *shown & ~PLB_CHANNEL_BIT(channel);
  plb_session_changed(self, PLB_CHANGED_CHANNELS);
}

static void plb_session_finalize(GObject *object) {
  PlbSession *self = PLB_SESSION(object);
  g_hash_table_unref(self->samples);
  g_ptr_array_unref(self->together);
  g_ptr_array_unref(self->labels);
  g_ptr_array_unref(self->selected);
  g_clear_error(&self->save_error);
  g_clear_object(&self->project);
  g_free(self->rater);
  G_OBJECT_CLASS(plb_session_parent_class)->finalize(object);
}

static void plb_session_class_init(PlbSessionClass *class) {
  G_OBJECT_CLASS(class)->finalize = plb_session_finalize;
  changed_signal = g_signal_new("changed", PLB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_UINT);
  message_signal = g_signal_new("message", PLB_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void plb_session_init(PlbSession *self) {
  self->rater = plb_settings_rater();
  self->together = plb_records_new();
  self->labels = plb_records_new();
  self->selected = plb_records_new();
  self->samples =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)plb_samples_free);
  self->extent = self->view = (PlbSpan){0, 1};
  self->span = PLB_NO_SPAN;
  self->shown[PLB_SENSOR_PLATE] = PLB_CHANNELS_COP | PLB_CHANNEL_BIT(PLB_CHANNEL_FZ);
  self->shown[PLB_SENSOR_IMU] = PLB_CHANNELS_ACC;
}

PlbSession *plb_session_new(void) {
  return g_object_new(PLB_TYPE_SESSION, NULL);
}
