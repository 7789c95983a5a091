#include "app/sync-window.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "detect/sync.h"
#include "project/roster.h"

G_DECLARE_FINAL_TYPE(PlbSyncWindow, plb_sync_window, PLB, SYNC_WINDOW, PlbSessionWindow)

struct _PlbSyncWindow {
  PlbSessionWindow parent;
  GtkLabel *intro, *status;
  GtkDropDown *other;
  GtkWidget *controls, *separate_button;
  GtkSpinButton *offset, *drift;
  GPtrArray *candidates; /* of PlbRecording, as in the drop-down */
  PlbWork *work;
  gboolean is_showing; /* the widgets are being set, and not by the user */
};

G_DEFINE_FINAL_TYPE(PlbSyncWindow, plb_sync_window, PLB_TYPE_SESSION_WINDOW)

typedef struct {
  PlbContent *content;
  const PlbRecording *reference, *other;
  PlbSyncMethod method;
  PlbSync sync;
} Search;

static const PlbRecording *chosen(PlbSyncWindow *self) {
  guint index = gtk_drop_down_get_selected(self->other);
  return index < self->candidates->len ? self->candidates->pdata[index] : NULL;
}

static void show_alignment(PlbSyncWindow *self) {
  const PlbRecording *reference = plb_session_of(self)->recording;
  const PlbRecording *other = chosen(self);
  gboolean is_aligned = other && reference && plb_recording_shares_timeline(reference, other);
  plb_work_abandon(&self->work);
  self->is_showing = TRUE;
  gtk_spin_button_set_value(self->offset,
                            is_aligned ? plb_recording_map_time(other, reference, 0) : 0);
  gtk_spin_button_set_value(
      self->drift, is_aligned ? 100 * (other->clock_ratio / reference->clock_ratio - 1) : 0);
  self->is_showing = FALSE;
  gtk_widget_set_sensitive(self->controls, other != NULL);
  gtk_widget_set_sensitive(self->separate_button, is_aligned);
  gtk_label_set_text(self->status, !other ? _("This participant has no other recording.")
                                   : is_aligned
                                       ? _("The two share one time axis, and their labels.")
                                       : _("The two are not aligned yet."));
}

static void on_changed(PlbSessionWindow *window, PlbChanges changes) {
  PlbSyncWindow *self = PLB_SYNC_WINDOW(window);
  PlbSession *session = plb_session_of(self);
  if (!(changes & (PLB_CHANGED_CONTENT | PLB_CHANGED_RECORDING)))
    return;
  g_autofree char *id = chosen(self) ? g_strdup(chosen(self)->id) : NULL;
  g_autoptr(GPtrArray) all =
      session->recording
          ? plb_content_recordings_of(session->content, session->recording->participant)
          : g_ptr_array_new();
  g_autoptr(GPtrArray) titles = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_remove(all, session->recording);
  g_ptr_array_unref(self->candidates);
  self->candidates = plb_records_copy(all);
  guint selected = 0;
  for (guint i = 0; i < all->len; i++) {
    const PlbRecording *recording = all->pdata[i];
    g_autofree char *title = plb_recording_title(recording);
    g_ptr_array_add(titles, g_strdup_printf("%s · %s", title, recording->file));
    selected = g_strcmp0(id, recording->id) == 0 ? i : selected;
  }
  plb_drop_down_set_strings(self->other, titles, selected);
  g_autofree char *intro = g_strdup_printf(_("Put this recording on the time axis of %s:"),
                                           session->recording ? session->recording->file : "");
  gtk_label_set_text(self->intro, intro);
  show_alignment(self);
}

/* A read-only project refuses, and the window then shows what still holds. */
static gboolean align(PlbSyncWindow *self, double offset_s, double ratio) {
  PlbSession *session = plb_session_of(self);
  if (chosen(self) &&
      plb_session_apply(session, plb_roster_align(session->content, session->recording,
                                                  chosen(self), offset_s, ratio)))
    return TRUE;
  show_alignment(self);
  return FALSE;
}

static void on_adjusted(PlbSyncWindow *self) {
  if (!self->is_showing)
    align(self, gtk_spin_button_get_value(self->offset),
          1 + gtk_spin_button_get_value(self->drift) / 100);
}

static void on_separate(PlbSyncWindow *self) {
  plb_session_apply(plb_session_of(self), plb_roster_separate(chosen(self)));
}

static void search_free(gpointer data) {
  plb_content_unref(((Search *)data)->content);
  g_free(data);
}

static gboolean find(gpointer data, PlbJob *job, GError **error) {
  Search *search = data;
  return plb_sync_find(search->content, search->reference, search->other, search->method,
                       &search->sync, job, error);
}

static void on_found(gpointer owner, gpointer data, const GError *error) {
  PlbSyncWindow *self = owner;
  PlbSync sync = ((Search *)data)->sync;
  if (!error && !align(self, sync.offset_s, sync.ratio))
    return;
  g_autofree char *text =
      g_strdup_printf(_("Aligned. The movements agree with r = %.2f."), sync.correlation);
  gtk_label_set_text(self->status, error ? error->message : text);
}

static void match(GtkWidget *widget, const char *action, GVariant *by_marks) {
  PlbSyncWindow *self = PLB_SYNC_WINDOW(widget);
  PlbSession *session = plb_session_of(self);
  Search *search = g_new(Search, 1);
  *search = (Search){plb_content_ref(session->content), session->recording, chosen(self),
                     g_variant_get_boolean(by_marks) ? PLB_SYNC_MARKS : PLB_SYNC_SIGNALS};
  gtk_label_set_text(self->status, _("Matching…"));
  plb_work_start(&self->work, self, find, on_found, search, search_free);
}

static void plb_sync_window_dispose(GObject *object) {
  plb_work_abandon(&PLB_SYNC_WINDOW(object)->work);
  G_OBJECT_CLASS(plb_sync_window_parent_class)->dispose(object);
}

static void plb_sync_window_finalize(GObject *object) {
  g_ptr_array_unref(PLB_SYNC_WINDOW(object)->candidates);
  G_OBJECT_CLASS(plb_sync_window_parent_class)->finalize(object);
}

static void plb_sync_window_class_init(PlbSyncWindowClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_sync_window_dispose;
  G_OBJECT_CLASS(class)->finalize = plb_sync_window_finalize;
  PLB_SESSION_WINDOW_CLASS(class)->changed = on_changed;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "sync.match", "b", match);
  PLB_TEMPLATE(class, "sync-window");
  PLB_BIND_CHILD(class, PlbSyncWindow, intro);
  PLB_BIND_CHILD(class, PlbSyncWindow, status);
  PLB_BIND_CHILD(class, PlbSyncWindow, other);
  PLB_BIND_CHILD(class, PlbSyncWindow, controls);
  PLB_BIND_CHILD(class, PlbSyncWindow, separate_button);
  PLB_BIND_CHILD(class, PlbSyncWindow, offset);
  PLB_BIND_CHILD(class, PlbSyncWindow, drift);
  PLB_BIND_CALLBACK(class, show_alignment);
  PLB_BIND_CALLBACK(class, on_adjusted);
  PLB_BIND_CALLBACK(class, on_separate);
}

static void plb_sync_window_init(PlbSyncWindow *self) {
  self->candidates = plb_records_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_spin_button_take_either_mark(self->offset);
  plb_spin_button_take_either_mark(self->drift);
}

void plb_sync_window_show(GtkWidget *parent, PlbSession *session) {
  plb_session_window_show(plb_sync_window_get_type(), parent, session);
}
