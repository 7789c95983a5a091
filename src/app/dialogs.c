#include "app/dialogs.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets.h"
#include "base/sandbox.h"
#include "base/text.h"

enum { MAX_DETAILS = 200 };

typedef struct {
  GWeakRef owner;
  PlbChosenFunc chosen;
  char *tag, *extension;
  char *child; /* the name of a folder to make in the chosen one, or NULL */
  void (*read_choices)(GtkFileChooser *chooser);
} Choice;

/* Where the last file was saved. The portal keeps its own, and its paths name no real folder. */
static GFile *saving_folder;

static void choice_free(gpointer data) {
  Choice *choice = data;
  g_weak_ref_clear(&choice->owner);
  g_free(choice->tag);
  g_free(choice->extension);
  g_free(choice->child);
  g_free(choice);
}

static char *complete(const Choice *choice, const char *path) {
  if (choice->child)
    return g_build_filename(path, choice->child, NULL);
  g_autofree char *name = g_path_get_basename(path);
  g_autofree char *completed = g_strconcat(path, choice->extension, NULL);
  /* The chooser has asked about replacing only the name that was typed, and the portal grants no
   * other. */
  return strchr(name, '.') || g_file_test(completed, G_FILE_TEST_EXISTS) ||
                 plb_sandbox_is_lone_file(path)
             ? g_strdup(path)
             : g_steal_pointer(&completed);
}

static void on_chosen(GtkNativeDialog *dialog, int response, Choice *choice) {
  g_autoptr(GtkWidget) owner = g_weak_ref_get(&choice->owner);
  g_autoptr(GListModel) files = gtk_file_chooser_get_files(GTK_FILE_CHOOSER(dialog));
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; response == GTK_RESPONSE_ACCEPT && i < g_list_model_get_n_items(files); i++) {
    g_autoptr(GFile) file = g_list_model_get_item(files, i);
    g_autofree char *path =
        g_file_peek_path(file) ? complete(choice, g_file_peek_path(file)) : NULL;
    if (path)
      g_strv_builder_add(builder, path);
  }
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  if (paths[0] && !plb_sandbox_is_active() &&
      gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_SAVE) {
    g_autofree char *folder = g_path_get_dirname(paths[0]);
    g_clear_object(&saving_folder);
    saving_folder = g_file_new_for_path(folder);
  }
  if (paths[0] && choice->read_choices)
    choice->read_choices(GTK_FILE_CHOOSER(dialog));
  if (owner && gtk_widget_get_root(owner) && paths[0])
    choice->chosen(owner, (const char *const *)paths, choice->tag);
  choice_free(choice);
  g_object_unref(dialog);
}

static void add_filters(GtkFileChooser *chooser, const char *name, const char *extensions) {
  g_autoptr(GtkFileFilter) known = gtk_file_filter_new();
  g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
  g_auto(GStrv) suffixes = g_strsplit(extensions, " ", -1);
  for (guint i = 0; suffixes[i]; i++)
    gtk_file_filter_add_suffix(known, suffixes[i]);
  gtk_file_filter_set_name(known, name);
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_filter_set_name(all, _("All Files"));
  gtk_file_chooser_add_filter(chooser, known);
  gtk_file_chooser_add_filter(chooser, all);
}

static void show_chooser(GtkWidget *owner, PlbChooser chooser, Choice *choice) {
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
      chooser.title, GTK_WINDOW(gtk_widget_get_root(owner)), chooser.action, NULL, NULL);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
  gtk_file_chooser_set_select_multiple(GTK_FILE_CHOOSER(dialog), chooser.multiple);
  if (chooser.name && saving_folder && g_file_query_exists(saving_folder, NULL))
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), saving_folder, NULL);
  if (chooser.name)
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), chooser.name);
  if (chooser.extensions)
    add_filters(GTK_FILE_CHOOSER(dialog), chooser.filter_name, chooser.extensions);
  if (chooser.add_choices)
    chooser.add_choices(GTK_FILE_CHOOSER(dialog));
  g_signal_connect(dialog, "response", G_CALLBACK(on_chosen), choice);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static void on_folder_named(gpointer owner, GtkWidget *entry) {
  Choice *choice = g_object_steal_data(G_OBJECT(entry), "choice");
  g_autofree char *typed = plb_entry_dup_text(entry);
  g_autofree char *name =
      plb_text_to_file_name(*typed ? typed : gtk_entry_get_placeholder_text(GTK_ENTRY(entry)));
  choice->child = choice->extension && g_str_has_suffix(name, choice->extension)
                      ? g_steal_pointer(&name)
                      : g_strconcat(name, choice->extension, NULL);
  show_chooser(owner, (PlbChooser){_("Choose a Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER},
               choice);
}

/* The portal's dialog for saving grants a file, which cannot become a folder. */
static void ask_name_then_place(GtkWidget *owner, PlbChooser chooser, Choice *choice) {
  g_autofree char *stem =
      g_strndup(chooser.name, strlen(chooser.name) - strlen(plb_text_or_empty(choice->extension)));
  GtkWidget *entry = plb_entry_new(_("Name"), stem);
  gtk_entry_set_placeholder_text(GTK_ENTRY(entry), stem);
  g_object_set_data_full(G_OBJECT(entry), "choice", choice, choice_free);
  plb_ask(owner, chooser.title, _("Give it a name, and then choose the folder to keep it in."),
          _("Choose _Folder…"), entry, on_folder_named);
}

void plb_choose(GtkWidget *owner, PlbChooser chooser, PlbChosenFunc chosen) {
  Choice *choice = g_new0(Choice, 1);
  choice->read_choices = chooser.read_choices;
  g_weak_ref_init(&choice->owner, owner);
  choice->chosen = chosen;
  choice->tag = g_strdup(chooser.tag);
  const char *extension = chooser.name ? strrchr(chooser.name, '.') : NULL;
  /* A dot in a study's name starts no extension. */
  choice->extension = extension && !strchr(extension, ' ') ? g_strdup(extension) : NULL;
  if (chooser.is_folder && chooser.name && plb_sandbox_is_active())
    ask_name_then_place(owner, chooser, choice);
  else
    show_chooser(owner, chooser, choice);
}

void plb_announce_saved(GtkWidget *widget, const char *path) {
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(widget));
  while (gtk_window_get_transient_for(window))
    window = gtk_window_get_transient_for(window);
  gtk_widget_activate_action(GTK_WIDGET(window), "win.announce-file", "^ay", path);
}

static AdwMessageDialog *dialog_new(GtkWidget *parent, const char *heading, const char *body) {
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
  GtkWidget *dialog = adw_message_dialog_new(window, heading, body);
  gtk_window_set_title(GTK_WINDOW(dialog), heading);
  gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
  return ADW_MESSAGE_DIALOG(dialog);
}

static GtkWidget *details_new(const GPtrArray *details) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < MIN(details->len, MAX_DETAILS); i++)
    g_string_append_printf(text, "%s%s", i ? "\n\n" : "", (char *)details->pdata[i]);
  if (details->len > MAX_DETAILS)
    g_string_append_printf(g_string_append(text, "\n\n"), _("… and %u more."),
                           details->len - MAX_DETAILS);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text->str, "wrap", TRUE, "wrap-mode",
                                  PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "yalign", 0.0, "selectable",
                                  TRUE, "can-focus", FALSE, NULL);
  gtk_widget_add_css_class(label, "padded");
  GtkWidget *scroller =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy", GTK_POLICY_NEVER,
                   "min-content-height", details->len > 2 ? 260 : 150, "width-request", 480, NULL);
  gtk_widget_add_css_class(scroller, "card");
  return scroller;
}

void plb_tell(GtkWidget *parent, const char *heading, const char *body, const GPtrArray *details) {
  AdwMessageDialog *dialog = dialog_new(parent, heading, body);
  adw_message_dialog_add_response(dialog, "close", _("_Close"));
  adw_message_dialog_set_default_response(dialog, "close");
  if (details && details->len > 0)
    adw_message_dialog_set_extra_child(dialog, details_new(details));
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_accepted(AdwMessageDialog *dialog, const char *response, gpointer owner) {
  PlbAcceptedFunc accepted = (PlbAcceptedFunc)g_object_get_data(G_OBJECT(dialog), "accepted");
  accepted(owner, adw_message_dialog_get_extra_child(dialog));
}

AdwMessageDialog *plb_ask(GtkWidget *owner, const char *heading, const char *body,
                          const char *button, GtkWidget *child, PlbAcceptedFunc accepted) {
  AdwMessageDialog *dialog = dialog_new(owner, heading, body);
  adw_message_dialog_add_responses(dialog, "close", _("_Cancel"), "accept", button, NULL);
  adw_message_dialog_set_response_appearance(dialog, "accept", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "accept");
  adw_message_dialog_set_extra_child(dialog, child);
  g_object_set_data(G_OBJECT(dialog), "accepted", (gpointer)accepted);
  g_signal_connect_object(dialog, "response::accept", G_CALLBACK(on_accepted), owner, 0);
  gtk_window_present(GTK_WINDOW(dialog));
  while (child && !gtk_widget_grab_focus(child))
    child = gtk_widget_get_first_child(child);
  return dialog;
}

GtkWidget *plb_entry_new(const char *name, const char *text) {
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text, "placeholder-text", name,
                                  "activates-default", TRUE, "hexpand", TRUE, NULL);
  plb_widget_set_name(entry, name);
  return entry;
}

char *plb_entry_dup_text(gpointer entry) {
  g_autofree char *text = g_strdup(gtk_editable_get_text(entry));
  return g_strdup(plb_text_trim(text));
}
