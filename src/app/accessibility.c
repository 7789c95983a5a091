#include "app/accessibility.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets.h"

#define TENDED "plumbline-tended"
#define PUT_AWAY "plumbline-put-away"

/* GTK has no other way to ask than the one for its tests. */
static gboolean has_name(gpointer widget) {
  return gtk_test_accessible_has_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
         gtk_test_accessible_has_relation(widget, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

static GList *add_labels_within(GList *labels, GtkWidget *widget) {
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child)) {
    if (GTK_IS_LABEL(child))
      labels = g_list_append(labels, child);
    else if (!GTK_IS_POPOVER(child) && !GTK_IS_BUTTON(child))
      labels = add_labels_within(labels, child);
  }
  return labels;
}

/* Takes the list, and uses up to three. The name then follows their texts as they change. (Who
 * owns a list that is passed whole depends on the version of GTK.) */
static void name_after(gpointer widget, GList *labels) {
  const GtkAccessibleRelation by = GTK_ACCESSIBLE_RELATION_LABELLED_BY;
  gpointer second = g_list_nth_data(labels, 1);
  gpointer third = g_list_nth_data(labels, 2);
  if (third)
    gtk_accessible_update_relation(widget, by, labels->data, second, third, NULL, -1);
  else if (second)
    gtk_accessible_update_relation(widget, by, labels->data, second, NULL, -1);
  else if (labels)
    gtk_accessible_update_relation(widget, by, labels->data, NULL, -1);
  g_list_free(labels);
}

/* A button would be read twice, and first with the underscore of its mnemonic. */
static void name_once(GtkWidget *button) {
  if (gtk_test_accessible_has_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY))
    gtk_accessible_reset_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

/* GTK names it after its picture. Those without a tooltip are the toolkit's own. */
static void name_icon_button(GtkWidget *button) {
  const char *icon = gtk_button_get_icon_name(GTK_BUTTON(button));
  const char *name = gtk_widget_get_tooltip_text(button);
  if (!name && (strstr(icon, "search") || strstr(icon, "find")))
    name = _("Search");
  if (!name && strstr(icon, "go-previous"))
    name = _("Back");
  if (name &&
      !gtk_test_accessible_has_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL))
    plb_widget_set_name(button, name);
}

static void take_no_focus(GtkWidget *parent) {
  for (GtkWidget *child = gtk_widget_get_first_child(parent); child;
       child = gtk_widget_get_next_sibling(child)) {
    if (gtk_widget_get_focusable(child)) {
      gtk_widget_set_focusable(child, FALSE);
      plb_widget_set_name(child, "");
    }
    take_no_focus(child);
  }
}

/* The focus goes to the button inside, which says what is chosen and then the choice. */
static void name_choice(GtkDropDown *drop_down) {
  GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(drop_down));
  GList *names =
      gtk_test_accessible_has_property(GTK_ACCESSIBLE(drop_down), GTK_ACCESSIBLE_PROPERTY_LABEL)
          ? g_list_append(NULL, drop_down)
          : gtk_widget_list_mnemonic_labels(GTK_WIDGET(drop_down));
  GObject *choice = gtk_drop_down_get_selected_item(drop_down);
  take_no_focus(button);
  name_after(button, names);
  gtk_accessible_update_property(
      GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
      GTK_IS_STRING_OBJECT(choice) ? gtk_string_object_get_string(GTK_STRING_OBJECT(choice)) : "",
      -1);
}

/* GTK would show a button's tooltip over its menu, and over a window that the menu opened. */
static gboolean hold_tooltip(GtkMenuButton *button) {
  GtkPopover *menu = gtk_menu_button_get_popover(button);
  if ((menu && gtk_widget_get_visible(GTK_WIDGET(menu))) ||
      !gtk_window_is_active(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(button)))))
    g_signal_stop_emission_by_name(button, "query-tooltip");
  return FALSE;
}

static void tend_menu_button(GtkWidget *widget) {
  GtkWidget *inner = gtk_widget_get_first_child(widget);
  g_signal_connect(widget, "query-tooltip", G_CALLBACK(hold_tooltip), NULL);
  if (has_name(widget))
    return;
  name_after(widget, add_labels_within(NULL, inner));
  name_after(inner, add_labels_within(NULL, inner));
}

static gboolean leave_on_tab(GtkWidget *list, guint key) {
  if (key != GDK_KEY_Tab && key != GDK_KEY_ISO_Left_Tab)
    return FALSE;
  plb_widget_pass_focus_on(list, key == GDK_KEY_Tab ? GTK_DIR_TAB_FORWARD : GTK_DIR_TAB_BACKWARD);
  return TRUE;
}

/* The arrows move through a list of choices. Tab would stop at each row, and choose it. */
static void make_one_stop(GtkWidget *widget) {
  if (GTK_IS_LIST_BOX(widget)
          ? gtk_list_box_get_selection_mode(GTK_LIST_BOX(widget)) == GTK_SELECTION_NONE
          : G_OBJECT_TYPE(widget) != GTK_TYPE_LIST_VIEW)
    return;
  if (gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER) ||
      gtk_widget_get_ancestor(widget, GTK_TYPE_COLUMN_VIEW))
    return;
  GtkEventController *keys = gtk_event_controller_key_new();
  plb_connect(keys, "key-pressed", leave_on_tab, widget);
  gtk_widget_add_controller(widget, keys);
}

/* A field that has a name of its own would be followed by the label beside it. */
static void drop_second_name(GtkWidget *widget) {
  g_autoptr(GList) labels = gtk_widget_list_mnemonic_labels(widget);
  if (labels && !GTK_IS_BUTTON(widget) && !GTK_IS_CHECK_BUTTON(widget) &&
      !gtk_widget_is_ancestor(labels->data, widget) &&
      gtk_test_accessible_has_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL))
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

/* It is named after its group's title, even if that is empty. */
static gboolean is_untitled_list(GtkWidget *widget) {
  GtkWidget *group =
      GTK_IS_LIST_BOX(widget) ? gtk_widget_get_ancestor(widget, ADW_TYPE_PREFERENCES_GROUP) : NULL;
  return group && !*adw_preferences_group_get_title(ADW_PREFERENCES_GROUP(group));
}

static void tend(GtkWidget *widget) {
  make_one_stop(widget);
  drop_second_name(widget);
  GtkAccessibleRole role = gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget));
  if (GTK_IS_DROP_DOWN(widget)) {
    name_choice(GTK_DROP_DOWN(widget));
    g_signal_connect(widget, "notify::selected-item", G_CALLBACK(name_choice), NULL);
  } else if (GTK_IS_MENU_BUTTON(widget)) {
    tend_menu_button(widget);
  } else if ((GTK_IS_BUTTON(widget) && gtk_button_get_label(GTK_BUTTON(widget)) &&
              gtk_button_get_use_underline(GTK_BUTTON(widget))) ||
             (GTK_IS_CHECK_BUTTON(widget) &&
              gtk_check_button_get_use_underline(GTK_CHECK_BUTTON(widget)))) {
    name_once(widget);
    g_signal_connect(widget, "notify::label", G_CALLBACK(name_once), NULL);
  } else if (GTK_IS_BUTTON(widget) && gtk_button_get_icon_name(GTK_BUTTON(widget))) {
    name_icon_button(widget);
  } else if (has_name(widget) && !is_untitled_list(widget)) {
    return;
  } else if (GTK_IS_SCROLLBAR(widget)) {
    plb_widget_set_name(widget, _("Scroll"));
  } else if (GTK_IS_PANED(widget)) {
    plb_widget_set_name(widget, _("Divider"));
  } else if (GTK_IS_LIST_VIEW(widget) || GTK_IS_LIST_BOX(widget)) {
    plb_widget_set_name(widget, gtk_widget_get_ancestor(widget, GTK_TYPE_POPOVER) ? _("Choices")
                                                                                  : _("Rows"));
  } else if (GTK_IS_BUTTON(widget) || role == GTK_ACCESSIBLE_ROLE_LIST_ITEM ||
             role == GTK_ACCESSIBLE_ROLE_ROW || role == GTK_ACCESSIBLE_ROLE_COLUMN_HEADER) {
    name_after(widget, add_labels_within(NULL, widget));
  } else if (!gtk_widget_get_focusable(widget)) {
    /* An ornament or a container is better nameless than called by its type. */
    plb_widget_set_name(widget, "");
  }
}

static gboolean shows_in_turn(GtkWidget *widget) {
  return GTK_IS_STACK(widget) || ADW_IS_VIEW_STACK(widget) || GTK_IS_REVEALER(widget) ||
         ADW_IS_SQUEEZER(widget) || ADW_IS_LEAFLET(widget);
}

static void put_away_unless_shown(GtkWidget *page) {
  gboolean is_away = !gtk_widget_get_child_visible(page);
  if (!is_away && !g_object_get_data(G_OBJECT(page), PUT_AWAY))
    return;
  g_object_set_data(G_OBJECT(page), PUT_AWAY, is_away ? page : NULL);
  gtk_accessible_update_state(GTK_ACCESSIBLE(page), GTK_ACCESSIBLE_STATE_HIDDEN,
                              is_away || !gtk_widget_get_visible(page), -1);
}

/* A menu that goes with its page or window stays open for GTK: it keeps the keys, and leaks. */
static void close_menu(GtkWidget *menu) {
  GtkRoot *root = gtk_widget_get_root(menu);
  GtkWidget *focus = root ? gtk_root_get_focus(root) : NULL;
  /* GTK holds the last widget that was hidden with the focus in it, and would lose the page. */
  if (focus && (focus == menu || gtk_widget_is_ancestor(focus, menu)))
    gtk_root_set_focus(root, NULL);
  gtk_widget_hide(menu);
}

static gboolean on_map_or_unmap(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                                gpointer data) {
  GtkWidget *widget = g_value_get_object(values);
  if (shows_in_turn(gtk_widget_get_parent(widget)))
    put_away_unless_shown(widget);
  if (GTK_IS_POPOVER(widget) && gtk_widget_get_visible(widget) && !gtk_widget_get_mapped(widget))
    close_menu(widget);
  if (!gtk_widget_get_mapped(widget))
    return TRUE;
  for (GtkWidget *page = shows_in_turn(widget) ? gtk_widget_get_first_child(widget) : NULL; page;
       page = gtk_widget_get_next_sibling(page))
    put_away_unless_shown(page);
  if (!g_object_get_data(G_OBJECT(widget), TENDED)) {
    g_object_set_data(G_OBJECT(widget), TENDED, widget);
    tend(widget);
  }
  return TRUE;
}

void plb_accessibility_init(void) {
  static const char *const signals[] = {"map", "unmap"};
  for (guint i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_add_emission_hook(g_signal_lookup(signals[i], GTK_TYPE_WIDGET), 0, on_map_or_unmap,
                               NULL, NULL);
}
