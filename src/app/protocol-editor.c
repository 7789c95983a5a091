#include "app/protocol-editor.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/table-editor.h"
#include "app/widgets.h"
#include "project/protocol-table.h"

G_DECLARE_FINAL_TYPE(PlbProtocolEditor, plb_protocol_editor, PLB, PROTOCOL_EDITOR, PlbSessionWindow)

struct _PlbProtocolEditor {
  PlbSessionWindow parent;
  GtkEditable *name;
  PlbTableEditor *editor;
  GtkLabel *problem;
  PlbTable *kinds;
};

G_DEFINE_FINAL_TYPE(PlbProtocolEditor, plb_protocol_editor, PLB_TYPE_SESSION_WINDOW)

/* Takes the table. */
static void show(PlbProtocolEditor *self, PlbTable *kinds) {
  g_clear_pointer(&self->kinds, plb_table_unref);
  self->kinds = kinds;
  plb_table_editor_set_table(self->editor, kinds);
  plb_label_widget_show(self->problem, NULL);
}

static void on_edited(PlbProtocolEditor *self, const PlbTable *table, guint row, int column,
                      const char *text) {
  PlbTable *kinds = plb_table_copy_without(self->kinds, -1);
  if (row < plb_table_n_rows(kinds))
    plb_table_set(kinds, row, column, PLB_TEXT(text));
  show(self, kinds);
}

static void on_removed(PlbProtocolEditor *self, const PlbTable *table, guint row) {
  show(self, plb_table_copy_without(self->kinds, (int)row));
}

static void on_add(PlbProtocolEditor *self) {
  plb_table_editor_commit(self->editor);
  PlbTable *kinds = plb_table_copy_without(self->kinds, -1);
  plb_table_append(kinds, PLB_TEXT(_("New task")), PLB_TEXT(NULL), PLB_TEXT("stance"),
                   PLB_TEXT("30"), PLB_TEXT(NULL), PLB_TEXT("#56B4E9"));
  show(self, kinds);
}

static void on_save(PlbProtocolEditor *self) {
  plb_table_editor_commit(self->editor);
  g_autofree char *name = plb_entry_dup_text(self->name);
  g_autoptr(GError) error = NULL;
  const PlbProtocol *protocol = plb_protocol_save_table(name, self->kinds, &error);
  if (!protocol) {
    plb_label_widget_show(self->problem, error->message);
    return;
  }
  PlbEdit *edit = plb_edit_new();
  plb_edit_set_protocol(edit, protocol->id);
  plb_session_apply(plb_session_of(self), edit);
  gtk_window_close(GTK_WINDOW(self));
}

static void plb_protocol_editor_finalize(GObject *object) {
  g_clear_pointer(&PLB_PROTOCOL_EDITOR(object)->kinds, plb_table_unref);
  G_OBJECT_CLASS(plb_protocol_editor_parent_class)->finalize(object);
}

static void plb_protocol_editor_class_init(PlbProtocolEditorClass *class) {
  G_OBJECT_CLASS(class)->finalize = plb_protocol_editor_finalize;
  g_type_ensure(PLB_TYPE_TABLE_EDITOR);
  PLB_TEMPLATE(class, "protocol-editor");
  PLB_BIND_CHILD(class, PlbProtocolEditor, name);
  PLB_BIND_CHILD(class, PlbProtocolEditor, editor);
  PLB_BIND_CHILD(class, PlbProtocolEditor, problem);
  PLB_BIND_CALLBACK(class, on_edited);
  PLB_BIND_CALLBACK(class, on_removed);
  PLB_BIND_CALLBACK(class, on_add);
  PLB_BIND_CALLBACK(class, on_save);
}

static void plb_protocol_editor_init(PlbProtocolEditor *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_table_editor_set_style(
      self->editor,
      (PlbEditorStyle){.choice_column = PLB_KIND_TYPE,
                       .choices = (const char *[]){"stance", "movement", "event", NULL},
                       .choice_titles =
                           (const char *[]){_("Standing task"), _("Moving task"), _("Event"), NULL},
                       .can_remove = TRUE});
}

void plb_protocol_editor_show(GtkWidget *parent, PlbSession *session) {
  PlbProtocolEditor *self =
      plb_session_window_show(plb_protocol_editor_get_type(), parent, session);
  const PlbProtocol *protocol = plb_content_protocol(session->content);
  g_autofree char *name = protocol->is_built_in ? g_strdup_printf(_("%s (ours)"), protocol->name)
                                                : g_strdup(protocol->name);
  gtk_editable_set_text(self->name, name);
  show(self, plb_protocol_to_table(protocol));
}
