#include "app/labelling/label-list.h"

#include <glib/gi18n.h>

#include "app/labelling/labelling.h"
#include "app/table-editor.h"
#include "app/widgets.h"
#include "base/number.h"
#include "project/rating.h"

G_DECLARE_FINAL_TYPE(PlbLabelList, plb_label_list, PLB, LABEL_LIST, PlbSessionWindow)

struct _PlbLabelList {
  PlbSessionWindow parent;
  AdwToastOverlay *toasts;
  PlbTableEditor *editor;
  /* Rows keep their places while times are typed, so that Tab stays within the same label. */
  GPtrArray *ids;
};

G_DEFINE_FINAL_TYPE(PlbLabelList, plb_label_list, PLB_TYPE_SESSION_WINDOW)

enum { ID, KIND, START, END, LENGTH, ABORTED, NOTE, RATER };
enum { DECIMALS = 3 };

static void offer(GPtrArray *kinds, const char *kind) {
  if (!g_ptr_array_find_with_equal_func(kinds, kind, g_str_equal, NULL))
    g_ptr_array_add(kinds, (char *)kind);
}

/* The choice is among the protocol's kinds, and the others that the project has. */
static void set_up(PlbLabelList *self, const PlbContent *content) {
  const PlbProtocol *protocol = plb_content_protocol(content);
  g_autoptr(GPtrArray) kinds = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  for (guint i = 0; i < protocol->kinds->len; i++)
    offer(kinds, ((PlbLabelKind *)protocol->kinds->pdata[i])->id);
  offer(kinds, PLB_KIND_EXCLUDE);
  for (guint i = 0; i < content->labels->len; i++)
    offer(kinds, ((PlbLabel *)content->labels->pdata[i])->kind);
  for (guint i = 0; i < kinds->len; i++)
    g_ptr_array_add(names, (char *)plb_kind_name(protocol, kinds->pdata[i]));
  plb_table_editor_set_style(
      self->editor,
      (PlbEditorStyle){1U << LENGTH | 1U << RATER, 1U << ID, KIND, (const char **)kinds->pdata,
                       (const char **)names->pdata, .can_remove = TRUE, .ticks = 1U << ABORTED});
}

static void add_row(PlbTable *table, PlbSession *session, const PlbLabel *label) {
  PlbSpan span = plb_session_span_of(session, label);
  g_autofree char *start = plb_number_show_time(span.start_s, DECIMALS);
  g_autofree char *end = plb_number_show_time(span.end_s, DECIMALS);
  g_autofree char *length = plb_number_show_fixed(plb_span_length_s(span), 2);
  plb_table_append(
      table, PLB_TEXT(label->id), PLB_TEXT(label->kind), PLB_TEXT(start), PLB_TEXT(end),
      PLB_TEXT(length), PLB_TEXT(label->aborted ? PLB_EDITOR_TICKED : ""), PLB_TEXT(label->note),
      PLB_TEXT(plb_label_is_suggested(label) ? _("(suggested)") : plb_rater_title(label->rater)));
}

static void on_changed(PlbSessionWindow *window, PlbChanges changes) {
  PlbLabelList *self = PLB_LABEL_LIST(window);
  PlbSession *session = plb_session_of(self);
  if (changes & PLB_CHANGED_PROJECT)
    set_up(self, session->content);
  if (!(changes & PLB_CHANGED_CONTENT))
    return;
  const char *names[] = {"id",         C_("noun", "Label"), _("Start"),  _("End"), _("Length (s)"),
                         _("Aborted"), _("Note"),           _("Made by")};
  g_autoptr(PlbTable) table = plb_table_new(NULL, 0);
  for (guint c = 0; c < G_N_ELEMENTS(names); c++)
    plb_table_add_column(table, (PlbColumn){names[c], PLB_COLUMN_TEXT});
  g_autoptr(GHashTable) unlisted = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < session->labels->len; i++)
    g_hash_table_insert(unlisted, (char *)((PlbLabel *)session->labels->pdata[i])->id,
                        session->labels->pdata[i]);
  for (guint i = 0; i < self->ids->len; i++) {
    gpointer label = NULL;
    if (g_hash_table_steal_extended(unlisted, self->ids->pdata[i], NULL, &label))
      add_row(table, session, label);
  }
  for (guint i = 0; i < session->labels->len; i++) {
    const PlbLabel *label = session->labels->pdata[i];
    if (g_hash_table_contains(unlisted, label->id)) {
      g_ptr_array_add(self->ids, g_strdup(label->id));
      add_row(table, session, label);
    }
  }
  plb_table_editor_set_table(self->editor, table);
  /* Undo can take back the import of the last recording. */
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "labels.add", session->recording != NULL);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "labels.undo",
                                plb_project_can_undo(session->project));
}

static void say(PlbLabelList *self, const char *text) {
  plb_toast(self->toasts, text, NULL, NULL, NULL);
}

/* The commands act on the selection, which the timeline behind then shows too. */
static const PlbLabel *select_row(PlbLabelList *self, const PlbTable *table, guint row) {
  PlbSession *session = plb_session_of(self);
  const PlbLabel *label = plb_content_label(session->content, plb_table_text(table, row, ID));
  if (label)
    plb_session_go_to(session, label);
  return label;
}

static void set_edge(PlbLabelList *self, const PlbLabel *label, int column, const char *text) {
  PlbSession *session = plb_session_of(self);
  PlbSpan span = plb_session_span_of(session, label);
  double time_s = plb_number_parse_time(text, FALSE);
  *(column == START ? &span.start_s : &span.end_s) = time_s;
  double slack_s = pow(10, -DECIMALS);
  if (isnan(time_s))
    plb_session_say(session, _("“%s” is not a time such as 1:30"), text);
  else if (time_s < session->extent.start_s - slack_s || time_s > session->extent.end_s + slack_s)
    plb_session_say(session, _("“%s” lies outside the recording"), text);
  else if (span.end_s <= span.start_s)
    plb_session_say(session, _("A label must end after it starts"));
  else
    plb_labelling_move(session, label, plb_span_intersect(span, session->extent));
}

static void on_edited(PlbLabelList *self, const PlbTable *table, guint row, int column,
                      const char *text) {
  PlbSession *session = plb_session_of(self);
  const PlbLabel *label = select_row(self, table, row);
  if (!label)
    return;
  if (column == KIND)
    plb_labelling_rename(session, text);
  else if (column == NOTE)
    plb_labelling_set_note(session, label, text);
  else if (column == ABORTED && plb_label_lane(label) != PLB_LANE_TASK)
    plb_session_say(session, _("Only a task can be aborted"));
  else if (column == ABORTED)
    plb_labelling_set_aborted(session, *text != 0);
  else
    set_edge(self, label, column, text);
  /* Puts back a cell that was refused. */
  on_changed(PLB_SESSION_WINDOW(self), PLB_CHANGED_CONTENT);
}

static void on_removed(PlbLabelList *self, const PlbTable *table, guint row) {
  if (select_row(self, table, row))
    plb_labelling_delete(plb_session_of(self));
}

/* The protocol's next task follows the last label, or ends with the recording. */
static void add(GtkWidget *widget, const char *action, GVariant *value) {
  plb_table_editor_commit(PLB_LABEL_LIST(widget)->editor);
  PlbSession *session = plb_session_of(widget);
  const PlbLabelKind *kind = plb_labelling_next_kind(session, PLB_LANE_TASK);
  kind = kind ? kind : plb_content_protocol(session->content)->kinds->pdata[0];
  double start_s = session->extent.start_s;
  for (guint i = 0; i < session->labels->len; i++)
    start_s = fmax(start_s, plb_session_span_of(session, session->labels->pdata[i]).end_s);
  start_s = fmin(start_s, session->extent.end_s - kind->duration_s);
  plb_labelling_add(session, kind->id, (PlbSpan){start_s, start_s + kind->duration_s});
}

static void undo(GtkWidget *widget, const char *action, GVariant *value) {
  plb_table_editor_commit(PLB_LABEL_LIST(widget)->editor);
  plb_session_undo(plb_session_of(widget));
}

static gboolean on_close(PlbLabelList *self) {
  plb_table_editor_commit(self->editor);
  return FALSE;
}

static void plb_label_list_finalize(GObject *object) {
  g_ptr_array_unref(PLB_LABEL_LIST(object)->ids);
  G_OBJECT_CLASS(plb_label_list_parent_class)->finalize(object);
}

static void plb_label_list_class_init(PlbLabelListClass *class) {
  G_OBJECT_CLASS(class)->finalize = plb_label_list_finalize;
  PLB_SESSION_WINDOW_CLASS(class)->changed = on_changed;
  g_type_ensure(PLB_TYPE_TABLE_EDITOR);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "labels.add", NULL, add);
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "labels.undo", NULL, undo);
  PLB_TEMPLATE(class, "label-list");
  PLB_BIND_CHILD(class, PlbLabelList, toasts);
  PLB_BIND_CHILD(class, PlbLabelList, editor);
  PLB_BIND_CALLBACK(class, on_edited);
  PLB_BIND_CALLBACK(class, on_removed);
  PLB_BIND_CALLBACK(class, on_close);
}

static void plb_label_list_init(PlbLabelList *self) {
  self->ids = g_ptr_array_new_with_free_func(g_free);
  gtk_widget_init_template(GTK_WIDGET(self));
}

void plb_label_list_show(GtkWidget *parent, PlbSession *session) {
  PlbLabelList *self = plb_session_window_show(plb_label_list_get_type(), parent, session);
  plb_connect(session, "message", say, self);
}
