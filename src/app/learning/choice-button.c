#include "app/learning/choice-button.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "base/text.h"

struct _PlbChoiceButton {
  AdwBin parent;
  GtkWidget *button;
  GtkLabel *summary;
  GtkBox *list;
  gboolean is_being_set;
};

G_DEFINE_FINAL_TYPE(PlbChoiceButton, plb_choice_button, ADW_TYPE_BIN)

static guint changed_signal;

static char *join_chosen(PlbChoiceButton *self, gboolean titles) {
  g_autoptr(GPtrArray) chosen = g_ptr_array_new();
  for (GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(self->list)); check;
       check = gtk_widget_get_next_sibling(check))
    if (gtk_check_button_get_active(GTK_CHECK_BUTTON(check)))
      g_ptr_array_add(chosen, titles ? (char *)gtk_check_button_get_label(GTK_CHECK_BUTTON(check))
                                     : g_object_get_data(G_OBJECT(check), "name"));
  return plb_text_join(chosen, titles ? ", " : ",");
}

static void summarise(PlbChoiceButton *self) {
  g_autofree char *titles = join_chosen(self, TRUE);
  gtk_label_set_text(self->summary, *titles ? titles : _("Choose…"));
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 titles, -1);
}

static void on_toggled(PlbChoiceButton *self) {
  summarise(self);
  if (!self->is_being_set)
    g_signal_emit(self, changed_signal, 0);
}

void plb_choice_button_clear(PlbChoiceButton *self) {
  plb_box_clear(self->list);
}

void plb_choice_button_add(PlbChoiceButton *self, const char *name, const char *title) {
  GtkWidget *check = gtk_check_button_new_with_label(title);
  g_object_set_data(G_OBJECT(check), "name", (char *)name);
  plb_connect(check, "toggled", on_toggled, self);
  gtk_box_append(self->list, check);
}

void plb_choice_button_set(PlbChoiceButton *self, const char *names) {
  g_auto(GStrv) chosen = g_strsplit(names, ",", -1);
  self->is_being_set = TRUE;
  for (GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(self->list)); check;
       check = gtk_widget_get_next_sibling(check))
    gtk_check_button_set_active(
        GTK_CHECK_BUTTON(check),
        g_strv_contains((const char *const *)chosen, g_object_get_data(G_OBJECT(check), "name")));
  self->is_being_set = FALSE;
  summarise(self);
}

char *plb_choice_button_dup(PlbChoiceButton *self) {
  return join_chosen(self, FALSE);
}

gboolean plb_choice_button_has(PlbChoiceButton *self, const char *names) {
  g_autofree char *list = plb_choice_button_dup(self);
  g_auto(GStrv) chosen = g_strsplit(list, ",", -1);
  g_auto(GStrv) wanted = g_strsplit(names, ",", -1);
  for (char **name = wanted; *name; name++)
    if (!g_strv_contains((const char *const *)chosen, *name))
      return FALSE;
  return TRUE;
}

static void set_title(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  plb_widget_set_name(PLB_CHOICE_BUTTON(object)->button, g_value_get_string(value));
}

static void plb_choice_button_class_init(PlbChoiceButtonClass *class) {
  G_OBJECT_CLASS(class)->set_property = set_title;
  g_object_class_install_property(G_OBJECT_CLASS(class), 1,
                                  g_param_spec_string("title", NULL, NULL, NULL, G_PARAM_WRITABLE));
  changed_signal = g_signal_new("changed", PLB_TYPE_CHOICE_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
  PLB_TEMPLATE(class, "choice-button");
  PLB_BIND_CHILD(class, PlbChoiceButton, button);
  PLB_BIND_CHILD(class, PlbChoiceButton, summary);
  PLB_BIND_CHILD(class, PlbChoiceButton, list);
}

static void plb_choice_button_init(PlbChoiceButton *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  /* A menu button centres its child, where a drop-down spreads it. */
  gtk_widget_set_halign(
      gtk_widget_get_parent(gtk_menu_button_get_child(GTK_MENU_BUTTON(self->button))),
      GTK_ALIGN_FILL);
}
