#include "app/sidebar.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets.h"
#include "base/text.h"
#include "project/rating.h"
#include "study/summary.h"

/* The model holds a participant's or a recording's id behind one of these letters. */
#define PERSON 'p'
#define RECORDING 'r'

/* GTK makes widgets for about 200 rows whatever is in sight, so those come a few at a time. */
enum { ROWS_WITH_WIDGETS = 210, ROWS_AT_A_TIME = 30 };

typedef struct {
  GtkListItem *item;
  GtkImage *icon;
  GtkLabel *title, *subtitle, *count;
  GtkWidget *warning;
} Row;

struct _PlbSidebar {
  AdwBin parent;
  GtkSearchEntry *search;
  GtkListView *list;
  GtkStringList *keys;
  GPtrArray *bound; /* of Row */
  PlbSession *session;
  guint filling;    /* the idle source that adds the next rows */
  gboolean follows; /* to the open recording, once all rows are there */
};

G_DEFINE_FINAL_TYPE(PlbSidebar, plb_sidebar, ADW_TYPE_BIN)

static guint opened_signal;

static gboolean is_open(PlbSidebar *self, const char *participant) {
  return self->session->recording &&
         g_str_equal(self->session->recording->participant, participant);
}

/* The list's own widget around the box has the focus, and so needs the name. */
static void describe(const Row *row, const char *text) {
  GtkWidget *box = gtk_list_item_get_child(row->item);
  g_autofree char *warnings =
      gtk_widget_get_visible(row->warning)
          ? g_strconcat("\n", gtk_widget_get_tooltip_text(row->warning), NULL)
          : NULL;
  g_autofree char *name = g_strconcat(text, warnings, NULL);
  gtk_widget_set_tooltip_text(box, text);
  if (gtk_widget_get_parent(box))
    plb_widget_set_name(gtk_widget_get_parent(box), name);
}

static void show_person(PlbSidebar *self, const Row *row, const char *participant) {
  const PlbContent *content = self->session->content;
  g_autoptr(GPtrArray) recordings = plb_content_recordings_of(content, participant);
  guint total = plb_content_protocol(content)->n_tasks;
  guint done = plb_summary_tasks_done(content, recordings, plb_session_only_rater(self->session));
  g_autofree char *count = g_strdup_printf("%s%u/%u", done == total ? "✓ " : "", done, total);
  g_autofree char *tip =
      g_strdup_printf(_("%s\n%u of %u tasks are labelled"), participant, done, total);
  gtk_image_set_from_icon_name(row->icon, is_open(self, participant) ? "pan-down-symbolic"
                                                                     : "pan-end-symbolic");
  gtk_label_set_text(row->title, participant);
  plb_label_widget_show(row->subtitle, recordings->len ? NULL : _("No recordings"));
  plb_label_widget_show(row->count, recordings->len && total ? count : NULL);
  plb_widget_set_class(row->count, "success", done == total);
  plb_widget_set_class(row->count, "dim-label", done != total);
  describe(row, tip);
}

/* A recording of a single task goes by that task. */
static void show_recording(PlbSidebar *self, const Row *row, const PlbRecording *recording) {
  const PlbContent *content = self->session->content;
  g_autoptr(GPtrArray) labels =
      plb_labels_counted(content, recording, plb_session_only_rater(self->session));
  const PlbLabel *only = labels->len == 1 && !*recording->name ? labels->pdata[0] : NULL;
  g_autofree char *sensor = plb_recording_title(recording);
  g_autofree char *file = *recording->visit
                              ? g_strdup_printf("%s · %s", recording->visit, recording->file)
                              : g_strdup(recording->file);
  g_autofree char *tip = g_strdup_printf("%s\n%s", sensor, file);
  g_autofree char *repeat = only && only->repeat ? g_strdup_printf("%d", only->repeat) : NULL;
  gtk_image_set_from_icon_name(row->icon, plb_recording_kind(recording) == PLB_SENSOR_PLATE
                                              ? "plumbline-plate-symbolic"
                                              : "plumbline-worn-symbolic");
  gtk_label_set_text(row->title,
                     only ? plb_kind_name(plb_content_protocol(content), only->kind) : sensor);
  plb_label_widget_show(row->subtitle, file);
  plb_label_widget_show(row->count, repeat);
  plb_widget_set_class(row->count, "success", FALSE);
  plb_widget_set_class(row->count, "dim-label", TRUE);
  describe(row, tip);
}

static void show_warnings(PlbSidebar *self, const Row *row, const char *participant,
                          const PlbRecording *recording) {
  g_autoptr(GArray) warnings = plb_session_warnings_of(self->session, participant);
  guint count = 0;
  for (guint i = 0; i < warnings->len; i++)
    count += !recording || g_array_index(warnings, PlbWarning, i).recording == recording;
  g_autofree char *text = g_strdup_printf(ngettext("%u warning", "%u warnings", count), count);
  gtk_widget_set_visible(row->warning, count > 0);
  gtk_widget_set_tooltip_text(row->warning, text);
  plb_widget_set_name(row->warning, text);
}

static void show_row(PlbSidebar *self, const Row *row) {
  const char *key = gtk_string_object_get_string(gtk_list_item_get_item(row->item));
  const PlbContent *content = self->session->content;
  const PlbRecording *recording =
      content && key[0] == RECORDING ? plb_content_recording(content, key + 1) : NULL;
  GtkWidget *box = gtk_list_item_get_child(row->item);
  plb_widget_set_class(box, "recording", key[0] == RECORDING);
  plb_widget_set_class(box, "current", recording && recording == self->session->recording);
  show_warnings(self, row, recording ? recording->participant : key + 1, recording);
  if (recording)
    show_recording(self, row, recording);
  else if (content && key[0] == PERSON)
    show_person(self, row, key + 1);
}

static void on_setup(PlbSidebar *self, GtkListItem *item) {
  Row *row = g_new(Row, 1);
  *row = (Row){item,
               GTK_IMAGE(gtk_image_new()),
               GTK_LABEL(plb_label_widget_new("", NULL)),
               GTK_LABEL(plb_label_widget_new("", "detail")),
               GTK_LABEL(gtk_label_new("")),
               gtk_image_new_from_icon_name("dialog-warning-symbolic")};
  gtk_widget_add_css_class(row->warning, "error");
  gtk_label_set_ellipsize(row->subtitle, PANGO_ELLIPSIZE_MIDDLE);
  gtk_widget_add_css_class(GTK_WIDGET(row->count), "numeric");
  GtkBox *texts = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                               TRUE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_box_append(texts, GTK_WIDGET(row->title));
  gtk_box_append(texts, GTK_WIDGET(row->subtitle));
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
  gtk_box_append(box, GTK_WIDGET(row->icon));
  gtk_box_append(box, GTK_WIDGET(texts));
  gtk_box_append(box, row->warning);
  gtk_box_append(box, GTK_WIDGET(row->count));
  gtk_list_item_set_child(item, GTK_WIDGET(box));
  g_object_set_data_full(G_OBJECT(item), "row", row, g_free);
}

static void on_bind(PlbSidebar *self, GObject *item) {
  Row *row = g_object_get_data(item, "row");
  g_ptr_array_add(self->bound, row);
  show_row(self, row);
}

static void on_unbind(PlbSidebar *self, GObject *item) {
  g_ptr_array_remove_fast(self->bound, g_object_get_data(item, "row"));
}

static GPtrArray *list_keys(PlbSidebar *self) {
  GPtrArray *keys = g_ptr_array_new_with_free_func(g_free);
  const PlbContent *content = self->session->content;
  g_autofree char *wanted = plb_text_key(gtk_editable_get_text(GTK_EDITABLE(self->search)));
  for (guint row = 0; content && row < plb_table_n_rows(content->participants); row++) {
    const char *participant = plb_table_text(content->participants, row, 0);
    g_autofree char *name = plb_text_key(participant);
    if (!strstr(name, wanted))
      continue;
    g_ptr_array_add(keys, g_strdup_printf("%c%s", PERSON, participant));
    g_autoptr(GPtrArray) recordings =
        is_open(self, participant) ? plb_content_recordings_of(content, participant) : NULL;
    for (guint i = 0; recordings && i < recordings->len; i++)
      g_ptr_array_add(
          keys, g_strdup_printf("%c%s", RECORDING, ((PlbRecording *)recordings->pdata[i])->id));
  }
  return keys;
}

static void scroll_to_recording(PlbSidebar *self) {
  const char *key = NULL;
  for (guint i = 0; self->session->recording && (key = gtk_string_list_get_string(self->keys, i));
       i++)
    if (key[0] == RECORDING && g_str_equal(key + 1, self->session->recording->id))
      gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", i);
}

static guint n_listed(PlbSidebar *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->keys));
}

/* Changes only the rows that differ, so that the list keeps its place. */
static gboolean fill(gpointer data) {
  PlbSidebar *self = data;
  g_autoptr(GPtrArray) keys = list_keys(self);
  g_clear_handle_id(&self->filling, g_source_remove);
  if (n_listed(self) < ROWS_WITH_WIDGETS && keys->len > n_listed(self) + ROWS_AT_A_TIME) {
    g_ptr_array_set_size(keys, (int)n_listed(self) + ROWS_AT_A_TIME);
    self->filling = g_idle_add(fill, self);
  }
  g_autoptr(GHashTable) wanted = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < keys->len; i++)
    g_hash_table_add(wanted, keys->pdata[i]);
  for (guint at = 0; at <= keys->len; at++) {
    guint n_gone = 0;
    const char *old = NULL;
    while ((old = gtk_string_list_get_string(self->keys, at + n_gone)) &&
           (at == keys->len || !g_hash_table_contains(wanted, old)))
      n_gone++;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint first = at;
    for (; at < keys->len && g_strcmp0(keys->pdata[at], old) != 0; at++)
      g_strv_builder_add(builder, keys->pdata[at]);
    g_auto(GStrv) added = g_strv_builder_end(builder);
    if (n_gone > 0 || added[0])
      gtk_string_list_splice(self->keys, first, n_gone, (const char *const *)added);
  }
  gtk_string_list_splice(self->keys, keys->len, n_listed(self) - keys->len, NULL);
  if (self->follows && !self->filling) {
    self->follows = FALSE;
    scroll_to_recording(self);
  }
  return G_SOURCE_REMOVE;
}

static void refresh(PlbSidebar *self) {
  fill(self);
  for (guint i = 0; i < self->bound->len; i++)
    show_row(self, self->bound->pdata[i]);
}

/* Taking rows out here and there would make widgets for all that move up. */
static void start_over(PlbSidebar *self) {
  gtk_string_list_splice(self->keys, 0, n_listed(self), NULL);
  fill(self);
}

static void on_changed(PlbSidebar *self, PlbChanges changes) {
  if (changes & PLB_CHANGED_RECORDING)
    self->follows = !(changes & PLB_CHANGED_PROJECT);
  if (changes & PLB_CHANGED_PROJECT)
    start_over(self);
  else if (changes & (PLB_CHANGED_CONTENT | PLB_CHANGED_RECORDING | PLB_CHANGED_WARNINGS))
    refresh(self);
}

static void on_search_changed(PlbSidebar *self) {
  self->follows = !*gtk_editable_get_text(GTK_EDITABLE(self->search));
  start_over(self);
}

static void on_activate(PlbSidebar *self, guint position) {
  g_autofree char *key = g_strdup(gtk_string_list_get_string(self->keys, position));
  if (!key)
    return;
  if (key[0] == RECORDING)
    plb_session_open_recording(self->session,
                               plb_content_recording(self->session->content, key + 1));
  else if (!is_open(self, key + 1) && !plb_session_open_participant(self->session, key + 1))
    plb_session_say(self->session, _("%s has no recordings yet"), key + 1);
  g_signal_emit(self, opened_signal, 0);
}

static void on_search_activate(PlbSidebar *self) {
  start_over(self);
  on_activate(self, 0);
}

void plb_sidebar_set_session(PlbSidebar *self, PlbSession *session) {
  g_set_object(&self->session, session);
  plb_connect(session, "changed", on_changed, self);
}

static gboolean plb_sidebar_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(PLB_SIDEBAR(widget)->search));
}

static void plb_sidebar_dispose(GObject *object) {
  PlbSidebar *self = PLB_SIDEBAR(object);
  g_clear_handle_id(&self->filling, g_source_remove);
  G_OBJECT_CLASS(plb_sidebar_parent_class)->dispose(object);
}

static void plb_sidebar_finalize(GObject *object) {
  PlbSidebar *self = PLB_SIDEBAR(object);
  g_clear_object(&self->session);
  g_ptr_array_unref(self->bound);
  G_OBJECT_CLASS(plb_sidebar_parent_class)->finalize(object);
}

static void plb_sidebar_class_init(PlbSidebarClass *class) {
  G_OBJECT_CLASS(class)->dispose = plb_sidebar_dispose;
  G_OBJECT_CLASS(class)->finalize = plb_sidebar_finalize;
  GTK_WIDGET_CLASS(class)->grab_focus = plb_sidebar_grab_focus;
  GTK_WIDGET_CLASS(class)->focus = plb_bin_focus_child;
  opened_signal = g_signal_new("opened", PLB_TYPE_SIDEBAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                               G_TYPE_NONE, 0);
  PLB_TEMPLATE(class, "sidebar");
  PLB_BIND_CHILD(class, PlbSidebar, search);
  PLB_BIND_CHILD(class, PlbSidebar, list);
  PLB_BIND_CHILD(class, PlbSidebar, keys);
  PLB_BIND_CALLBACK(class, on_search_changed);
  PLB_BIND_CALLBACK(class, on_search_activate);
  PLB_BIND_CALLBACK(class, on_activate);
  PLB_BIND_CALLBACK(class, on_setup);
  PLB_BIND_CALLBACK(class, on_bind);
  PLB_BIND_CALLBACK(class, on_unbind);
}

static void plb_sidebar_init(PlbSidebar *self) {
  self->bound = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}
