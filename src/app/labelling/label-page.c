#include <glib/gi18n.h>

#include "app/labelling/label-page-private.h"
#include "app/labelling/labelling.h"
#include "app/widgets.h"
#include "base/number.h"
#include "base/text.h"
#include "project/rating.h"

enum { MAX_LISTED_WARNINGS = 20 };

G_DEFINE_FINAL_TYPE(PlbLabelPage, plb_label_page, ADW_TYPE_BIN)

static void fill_menus(PlbLabelPage *self) {
  const PlbProtocol *protocol = plb_content_protocol(self->session->content);
  if (protocol == self->listed_protocol)
    return;
  self->listed_protocol = protocol;
  g_menu_remove_all(self->task_menu);
  g_menu_remove_all(self->event_menu);
  g_menu_remove_all(self->protocol_menu);
  for (guint i = 0; i < protocol->kinds->len; i++) {
    const PlbLabelKind *kind = protocol->kinds->pdata[i];
    plb_menu_append(kind->lane == PLB_LANE_TASK ? self->task_menu : self->event_menu, kind->name,
                    "label.choose-kind", kind->id,
                    kind->key ? gdk_keyval_name(gdk_unicode_to_keyval(kind->key)) : NULL);
  }
  const GPtrArray *all = plb_protocols();
  for (guint i = 0; i < all->len; i++)
    plb_menu_append(self->protocol_menu, ((PlbProtocol *)all->pdata[i])->name, "label.protocol",
                    ((PlbProtocol *)all->pdata[i])->id, NULL);
  gtk_label_set_text(self->protocol_name, protocol->name);
}

static void show_recording(PlbLabelPage *self) {
  const PlbRecording *recording = self->session->recording;
  g_autofree char *sensor = plb_recording_title(recording);
  g_autofree char *title = g_strdup_printf("%s · %s", recording->participant, sensor);
  g_autofree char *duration = plb_number_show_time(plb_recording_duration_s(recording), 0);
  g_autofree char *subtitle =
      g_strdup_printf(_("%s · %g Hz · %s"), recording->file, recording->rate_hz, duration);
  gtk_label_set_text(self->title, title);
  gtk_label_set_text(self->subtitle, subtitle);
}

static char *describe_origin(PlbSession *session, const PlbLabel *label) {
  if (plb_label_is_suggested(label) && !isnan(label->confidence))
    return g_strdup_printf(
        _("Confidence %.0f %%. Suggested by the detector “%s”; it does not count yet"),
        floor(100 * label->confidence), label->detector);
  if (plb_label_is_suggested(label))
    return g_strdup_printf(_("Suggested by the detector “%s”; it does not count yet"),
                           label->detector);
  g_autoptr(GDateTime) made = fabs(label->made_unix_s) < 1e11
                                  ? g_date_time_new_from_unix_local((gint64)label->made_unix_s)
                                  : NULL;
  g_autofree char *when = made ? g_date_time_format(made, ", %F %R") : g_strdup("");
  GString *text = g_string_new(NULL);
  g_string_printf(text, *label->detector ? _("Accepted by %s%s") : _("By %s%s"),
                  plb_rater_title(label->rater), when);
  if (*label->editor && !g_str_equal(label->editor, label->rater))
    g_string_append_printf(text, _("; changed by %s"), label->editor);
  if (!plb_session_counts(session, label))
    g_string_append(text, _("; another label counts here instead"));
  return g_string_free(text, FALSE);
}

static void show_selection(PlbLabelPage *self) {
  PlbSession *session = self->session;
  const PlbLabel *label = plb_session_label(session);
  PlbSpan span = plb_session_focus(session);
  guint count = session->selected->len;
  g_autofree char *several = g_strdup_printf(ngettext("%u Label", "%u Labels", count), count);
  gtk_label_set_text(self->kind_label,
                     count > 1 ? several
                     : label   ? plb_kind_name(plb_content_protocol(session->content), label->kind)
                     : plb_span_is_set(span) ? _("Label Selection As…")
                                             : _("Add Label at Cursor…"));
  gtk_widget_set_visible(self->delete_button, label != NULL);
  gtk_widget_set_visible(self->aborted, label && plb_label_lane(label) == PLB_LANE_TASK);
  g_autofree char *start = plb_session_show_time(session, plb_span_is_set(span) ? span.start_s : 0);
  g_autofree char *end = plb_session_show_time(session, plb_span_is_set(span) ? span.end_s : 0);
  g_autofree char *times =
      g_strdup_printf(_("%s–%s (%.1f s)"), start, end, plb_span_length_s(span));
  g_autofree char *origin = label ? describe_origin(session, label) : NULL;
  gtk_label_set_text(self->selection_times, plb_span_is_set(span) ? times : "");
  plb_label_widget_show(self->provenance, origin);
  plb_label_widget_show(self->note, label ? label->note : NULL);
  gboolean is_transfer = plb_transfer_panel_measures(label);
  gtk_widget_set_visible(GTK_WIDGET(self->transfer_panel), is_transfer);
  gtk_widget_set_visible(GTK_WIDGET(self->sway_panel), !is_transfer);
}

static void show_review(PlbLabelPage *self) {
  PlbSession *session = self->session;
  guint n_suggested = plb_labelling_count_suggestions(session);
  guint n_doubtful = plb_labelling_count_doubtful(session);
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, ngettext("%u suggestion", "%u suggestions", n_suggested), n_suggested);
  if (n_doubtful > 0)
    g_string_append_printf(text, ngettext(", %u doubtful", ", %u doubtful", n_doubtful),
                           n_doubtful);
  gtk_label_set_text(self->review_text, text->str);
  gtk_widget_set_visible(self->review_bar, n_suggested > 0);
  gboolean has_confidence = FALSE;
  for (guint i = 0; i < session->labels->len && !has_confidence; i++) {
    const PlbLabel *label = session->labels->pdata[i];
    has_confidence = plb_label_is_suggested(label) && !isnan(label->confidence);
  }
  gtk_widget_set_visible(self->doubt_button, has_confidence);
}

static void show_warnings(PlbLabelPage *self) {
  PlbSession *session = self->session;
  g_autoptr(GArray) warnings = plb_session_warnings_of(session, session->recording->participant);
  g_autofree char *count = g_strdup_printf("%u", warnings->len);
  adw_button_content_set_label(self->warnings_content, count);
  gtk_widget_set_visible(GTK_WIDGET(self->warnings_button), warnings->len > 0);
  g_menu_remove_all(self->warnings_menu);
  for (guint i = 0; i < MIN(warnings->len, MAX_LISTED_WARNINGS); i++) {
    const PlbWarning *warning = &g_array_index(warnings, PlbWarning, i);
    g_autofree char *time = plb_number_show_time(warning->span.start_s, 0);
    g_autofree char *file = plb_text_excerpt(warning->recording->file, 24);
    g_autofree char *message = plb_text_excerpt(warning->message, 80);
    g_autofree char *text = g_strdup_printf("%s · %s · %s", file, time, message);
    plb_menu_append_value(self->warnings_menu, text, "label.to-warning",
                          g_variant_new_int32((int)i), NULL);
  }
}

static void on_channel_toggled(PlbLabelPage *self, GtkCheckButton *button) {
  const PlbChannel *channel = g_object_get_data(G_OBJECT(button), "channel");
  plb_session_show_channel(self->session, g_object_get_data(G_OBJECT(button), "recording"),
                           *channel, gtk_check_button_get_active(button));
}

static void list_channels(PlbLabelPage *self) {
  PlbSession *session = self->session;
  plb_box_clear(self->channel_list);
  for (guint r = 0; r < session->together->len; r++) {
    const PlbRecording *recording = session->together->pdata[r];
    g_autofree char *title = plb_recording_title(recording);
    GtkBox *column = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_box_append(column, plb_label_widget_new(title, "heading"));
    for (PlbChannel c = 0; c < PLB_N_CHANNELS; c++) {
      if (!plb_channels_have(plb_channels_from_string(recording->channels), c))
        continue;
      GObject *button =
          g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _(plb_channel_info(c)->title), "active",
                       plb_channels_have(plb_session_channels(session, recording), c), NULL);
      g_object_set_data_full(button, "recording", plb_record_ref(recording), plb_record_unref);
      g_object_set_data_full(button, "channel", g_memdup2(&c, sizeof c), g_free);
      plb_connect(button, "toggled", on_channel_toggled, self);
      gtk_box_append(column, GTK_WIDGET(button));
    }
    gtk_box_append(self->channel_list, GTK_WIDGET(column));
  }
}

/* Playback stops at the end of the selection that it is in, or of the timeline. */
static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data) {
  PlbLabelPage *self = PLB_LABEL_PAGE(widget);
  PlbSession *session = self->session;
  PlbSpan focus = plb_session_focus(session);
  double end_s = plb_span_holds(focus, session->cursor_s) ? focus.end_s : session->extent.end_s;
  double sample_us = G_USEC_PER_SEC / session->recording->rate_hz;
  /* Whole samples are taken off the time, so that rounding does not add up. */
  double n_samples = floor((double)(g_get_monotonic_time() - self->tick_us) / sample_us);
  self->tick_us += (gint64)(n_samples * sample_us);
  double time_s = session->cursor_s + n_samples / session->recording->rate_hz;
  plb_session_set_cursor(session, MIN(time_s, end_s));
  if (!plb_span_holds(session->view, session->cursor_s))
    plb_session_pan(session, session->cursor_s - session->view.start_s);
  if (time_s >= end_s - 1e-6)
    plb_session_set_playing(session, FALSE);
  return G_SOURCE_CONTINUE;
}

static void follow_playing(PlbLabelPage *self) {
  gboolean is_playing = self->session->is_playing;
  if (self->tick)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
  self->tick = is_playing ? gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL) : 0;
  self->tick_us = g_get_monotonic_time();
  gtk_button_set_icon_name(self->play_button, is_playing ? "media-playback-pause-symbolic"
                                                         : "media-playback-start-symbolic");
}

static void on_changed(PlbLabelPage *self, PlbChanges changes) {
  PlbSession *session = self->session;
  gtk_stack_set_visible_child_name(self->stack, session->recording ? "recording" : "empty");
  if (changes & PLB_CHANGED_PLAYING)
    follow_playing(self);
  if (changes & PLB_CHANGED_RECORDING)
    plb_work_abandon(&self->work);
  if (changes & PLB_CHANGED_PROJECT)
    plb_work_abandon(&self->project_work);
  if (changes & PLB_CHANGED_SELECTION)
    plb_label_page_update_actions(self);
  if (!session->recording)
    return;
  if (changes & PLB_CHANGED_CONTENT) {
    g_autofree char *rater = plb_text_excerpt(session->rater, 14);
    fill_menus(self);
    adw_button_content_set_label(self->rater_content, rater);
    adw_button_content_set_icon_name(self->rater_content, session->is_blind
                                                              ? "view-conceal-symbolic"
                                                              : "avatar-default-symbolic");
  }
  if (changes & PLB_CHANGED_RECORDING) {
    show_recording(self);
    list_channels(self);
  }
  if (changes & (PLB_CHANGED_WARNINGS | PLB_CHANGED_RECORDING))
    show_warnings(self);
  if (changes & PLB_CHANGED_SELECTION) {
    show_selection(self);
    show_review(self);
  }
  if (changes & PLB_CHANGED_CURSOR) {
    g_autofree char *time = plb_session_show_time(session, session->cursor_s);
    gtk_label_set_text(self->cursor_time, time);
  }
}

void plb_label_page_set_session(PlbLabelPage *self, PlbSession *session) {
  g_set_object(&self->session, session);
  plb_timeline_set_session(self->timeline, session);
  plb_video_panel_set_session(self->video_panel, session);
  plb_sway_panel_set_session(self->sway_panel, session);
  plb_transfer_panel_set_session(self->transfer_panel, session);
  plb_connect(session, "changed", on_changed, self);
}

static gboolean plb_label_page_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(PLB_LABEL_PAGE(widget)->timeline));
}

static void plb_label_page_dispose(GObject *object) {
  PlbLabelPage *self = PLB_LABEL_PAGE(object);
  plb_work_abandon(&self->work);
  plb_work_abandon(&self->project_work);
  if (self->detector_window)
    gtk_window_destroy(self->detector_window);
  g_clear_weak_pointer(&self->detector_window);
  g_clear_object(&self->session);
  g_clear_object(&self->actions);
  G_OBJECT_CLASS(plb_label_page_parent_class)->dispose(object);
}

static void plb_label_page_class_init(PlbLabelPageClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_label_page_dispose;
  GTK_WIDGET_CLASS(class)->grab_focus = plb_label_page_grab_focus;
  GTK_WIDGET_CLASS(class)->focus = plb_bin_focus_child;
  g_type_ensure(PLB_TYPE_TIMELINE);
  g_type_ensure(PLB_TYPE_SWAY_PANEL);
  g_type_ensure(PLB_TYPE_TRANSFER_PANEL);
  g_type_ensure(PLB_TYPE_VIDEO_PANEL);
  g_type_ensure(PLB_TYPE_PROGRESS);
  PLB_TEMPLATE(class, "label-page");
  PLB_BIND_CHILD(class, PlbLabelPage, stack);
  PLB_BIND_CHILD(class, PlbLabelPage, video_panel);
  PLB_BIND_CHILD(class, PlbLabelPage, progress);
  PLB_BIND_CHILD(class, PlbLabelPage, provenance);
  PLB_BIND_CHILD(class, PlbLabelPage, note);
  PLB_BIND_CHILD(class, PlbLabelPage, review_text);
  PLB_BIND_CHILD(class, PlbLabelPage, review_bar);
  PLB_BIND_CHILD(class, PlbLabelPage, cursor_time);
  PLB_BIND_CHILD(class, PlbLabelPage, warnings_button);
  PLB_BIND_CHILD(class, PlbLabelPage, warnings_content);
  PLB_BIND_CHILD(class, PlbLabelPage, warnings_menu);
  PLB_BIND_CHILD(class, PlbLabelPage, rater_content);
  PLB_BIND_CHILD(class, PlbLabelPage, play_button);
  PLB_BIND_CHILD(class, PlbLabelPage, channel_list);
  PLB_BIND_CHILD(class, PlbLabelPage, timeline);
  PLB_BIND_CHILD(class, PlbLabelPage, sway_panel);
  PLB_BIND_CHILD(class, PlbLabelPage, transfer_panel);
  PLB_BIND_CHILD(class, PlbLabelPage, doubt_button);
  PLB_BIND_CHILD(class, PlbLabelPage, title);
  PLB_BIND_CHILD(class, PlbLabelPage, subtitle);
  PLB_BIND_CHILD(class, PlbLabelPage, selection_times);
  PLB_BIND_CHILD(class, PlbLabelPage, protocol_name);
  PLB_BIND_CHILD(class, PlbLabelPage, kind_button);
  PLB_BIND_CHILD(class, PlbLabelPage, kind_label);
  PLB_BIND_CHILD(class, PlbLabelPage, delete_button);
  PLB_BIND_CHILD(class, PlbLabelPage, aborted);
  PLB_BIND_CHILD(class, PlbLabelPage, task_menu);
  PLB_BIND_CHILD(class, PlbLabelPage, event_menu);
  PLB_BIND_CHILD(class, PlbLabelPage, protocol_menu);
}

static void plb_label_page_init(PlbLabelPage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_timeline_set_menu(self->timeline, gtk_menu_button_get_menu_model(self->kind_button));
  plb_widget_let_labels_shrink(self->review_bar);
  plb_widget_let_labels_shrink(GTK_WIDGET(self->rater_content));
  self->warning_index = -1;
  self->actions = g_simple_action_group_new();
  plb_label_page_add_actions(self);
  plb_label_page_add_suggesting(self);
  plb_label_page_add_activity(self);
  plb_label_page_add_scoring(self);
  plb_label_page_add_figure(self);
  plb_label_page_add_navigation(self);
  plb_label_page_add_keys(self);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "label", G_ACTION_GROUP(self->actions));
}
