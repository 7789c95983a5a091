#include "app/person/report-window.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/learning/analysis.h"
#include "app/learning/refresh.h"
#include "app/person/logo.h"
#include "app/person/printing.h"
#include "app/person/report-work.h"
#include "app/progress.h"
#include "app/settings.h"
#include "app/table-export.h"
#include "app/widgets.h"
#include "base/text.h"

#define PLB_TYPE_REPORT_WINDOW (plb_report_window_get_type())
G_DECLARE_FINAL_TYPE(PlbReportWindow, plb_report_window, PLB, REPORT_WINDOW, PlbSessionWindow)

enum { PREVIEW_WIDTH = 720, A4_WIDTH_PT = 595 };

struct _PlbReportWindow {
  PlbSessionWindow parent;
  char *participant, *visit;
  PlbRefresh preview;
  PlbWork *output;
  GtkDropDown *subject, *paper;
  GtkCheckButton *anonymous;
  GtkEditable *clinic, *target;
  GtkBox *study_sections, *person_sections, *pages;
  GtkWidget *target_box, *remove_logo, *summary_button;
  AdwWindowTitle *heading;
  GtkStack *stack;
  AdwStatusPage *trouble;
  PlbProgress *progress;
};

G_DEFINE_FINAL_TYPE(PlbReportWindow, plb_report_window, PLB_TYPE_SESSION_WINDOW)

static PlbReportSubject subject_of(PlbReportWindow *self) {
  return MIN(gtk_drop_down_get_selected(self->subject), PLB_REPORT_PERSON);
}

static guint read_sections(GtkBox *box) {
  guint sections = 0;
  guint bit = 1;
  for (GtkWidget *check = gtk_widget_get_first_child(GTK_WIDGET(box)); check;
       check = gtk_widget_get_next_sibling(check), bit <<= 1)
    sections |= gtk_check_button_get_active(GTK_CHECK_BUTTON(check)) ? bit : 0;
  return sections;
}

static void start(PlbReportWindow *self, PlbWork **slot, PlbWorkFunc func, PlbDoneFunc done,
                  const char *path) {
  if (!plb_session_of(self)->content)
    return;
  PlbReportSubject subject = subject_of(self);
  PlbReportWork *work = g_new(PlbReportWork, 1);
  *work = (PlbReportWork){
      plb_session_order_peers(plb_session_of(self)),
      subject,
      g_strdup(self->participant),
      g_strdup(self->visit),
      plb_entry_dup_text(self->target),
      plb_entry_dup_text(self->clinic),
      plb_logo_path(),
      read_sections(subject == PLB_REPORT_STUDY ? self->study_sections : self->person_sections),
      gtk_check_button_get_active(self->anonymous),
      gtk_drop_down_get_selected(self->paper) == 1,
      (double)PREVIEW_WIDTH / A4_WIDTH_PT * gtk_widget_get_scale_factor(GTK_WIDGET(self)),
      g_strdup(path)};
  plb_work_start(slot, self, func, done, work, plb_report_work_free);
  plb_progress_follow(self->progress, slot,
                      slot == &self->output ? _("Making the reports…") : _("Making the preview…"));
}

static void on_previewed(gpointer owner, gpointer data, const GError *error) {
  PlbReportWindow *self = owner;
  const PlbReportWork *work = data;
  if (work->order.peers)
    plb_session_keep_peers(plb_session_of(self), work->order.peers);
  if (error) {
    adw_window_title_set_subtitle(self->heading, "");
    plb_stack_show_error(self->stack, self->trouble, error);
    return;
  }
  guint count = work->pictures->len;
  g_autofree char *length = g_strdup_printf(
      work->subject == PLB_REPORT_EVERYONE
          ? ngettext("%u page for the person shown", "%u pages for the person shown", count)
          : ngettext("%u page", "%u pages", count),
      count);
  adw_window_title_set_subtitle(self->heading, length);
  plb_box_clear(self->pages);
  for (guint i = 0; i < work->pictures->len; i++) {
    g_autofree char *name = g_strdup_printf(_("Page %u of %u"), i + 1, work->pictures->len);
    GtkWidget *picture = g_object_new(GTK_TYPE_PICTURE, "paintable", work->pictures->pdata[i],
                                      "css-classes", (const char *[]){"paper", NULL}, NULL);
    plb_widget_set_name(picture, name);
    gtk_box_append(self->pages, picture);
  }
  gtk_stack_set_visible_child_name(self->stack, "ready");
}

static void start_preview(gpointer view) {
  PlbReportWindow *self = view;
  start(self, &self->preview.work, plb_report_work_preview, on_previewed, NULL);
}

static void on_choice(PlbReportWindow *self) {
  if (!self->preview.view)
    return;
  gboolean is_study = subject_of(self) == PLB_REPORT_STUDY;
  g_autofree char *logo = plb_logo_path();
  gtk_widget_set_visible(GTK_WIDGET(self->study_sections), is_study);
  gtk_widget_set_visible(self->target_box, is_study);
  gtk_widget_set_visible(GTK_WIDGET(self->person_sections), !is_study);
  gtk_widget_set_visible(self->summary_button, !is_study);
  gtk_widget_set_visible(self->remove_logo, logo != NULL);
  plb_refresh_soon(&self->preview, 0);
}

/* The summary is the first section. */
static void on_summary_only(PlbReportWindow *self) {
  GtkWidget *first = gtk_widget_get_first_child(GTK_WIDGET(self->person_sections));
  for (GtkWidget *check = first; check; check = gtk_widget_get_next_sibling(check))
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), check == first);
}

static void on_typed(PlbReportWindow *self) {
  plb_refresh_soon(&self->preview, PLB_TYPING_PAUSE_MS);
}

static void on_logo_chosen(gpointer self, const char *const *paths, const char *tag) {
  g_autoptr(GError) error = NULL;
  if (plb_logo_set(paths[0], &error))
    on_choice(self);
  else
    plb_tell(self, _("The Logo Was Not Changed"), error->message, NULL);
}

static void on_choose_logo(PlbReportWindow *self) {
  plb_choose(GTK_WIDGET(self),
             (PlbChooser){_("Import a Logo"), GTK_FILE_CHOOSER_ACTION_OPEN,
                          .filter_name = _("Pictures"), .extensions = "png jpg jpeg svg"},
             on_logo_chosen);
}

static void on_remove_logo(PlbReportWindow *self) {
  plb_logo_remove();
  on_choice(self);
}

static void on_saved(gpointer self, gpointer data, const GError *error) {
  if (!error) {
    plb_announce_saved(self, ((PlbReportWork *)data)->path);
    gtk_window_close(self);
  } else if (!plb_was_cancelled(error)) {
    plb_tell(self, _("Nothing Was Exported"), error->message, NULL);
  }
}

static void on_path_chosen(gpointer owner, const char *const *paths, const char *tag) {
  PlbReportWindow *self = owner;
  start(self, &self->output, plb_report_work_save, on_saved, paths[0]);
}

static char *file_name(PlbReportWindow *self, const char *what, const char *extension) {
  const PlbContent *content = plb_session_of(self)->content;
  const char *whose = subject_of(self) == PLB_REPORT_PERSON ? self->participant : content->name;
  return plb_export_name(content, gtk_check_button_get_active(self->anonymous) ? NULL : whose, what,
                         extension);
}

static void save(GtkWidget *widget, const char *action, GVariant *value) {
  PlbReportWindow *self = PLB_REPORT_WINDOW(widget);
  gboolean is_folder = subject_of(self) == PLB_REPORT_EVERYONE;
  g_autofree char *name =
      is_folder ? file_name(self, _("reports"), "") : file_name(self, _("report"), "pdf");
  plb_choose(
      widget,
      (PlbChooser){_("Export"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name, .is_folder = is_folder},
      on_path_chosen);
}

static void on_laid_out(gpointer self, gpointer data, const GError *error) {
  g_autofree char *name = file_name(self, _("report"), "");
  if (!error)
    plb_print(self, ((PlbReportWork *)data)->reports, name);
  else if (!plb_was_cancelled(error))
    plb_tell(self, _("Nothing Was Printed"), error->message, NULL);
}

static void print(GtkWidget *widget, const char *action, GVariant *value) {
  PlbReportWindow *self = PLB_REPORT_WINDOW(widget);
  start(self, &self->output, plb_report_work_lay_out, on_laid_out, NULL);
}

static void add_sections(PlbReportWindow *self, GtkBox *box,
                         const PlbSectionInfo *(*section)(guint), const char *key) {
  g_autofree char *names = plb_settings() ? g_settings_get_string(plb_settings(), key) : NULL;
  guint chosen = 0;
  if (!names || !*names || !plb_sections_parse(section, names, &chosen, NULL))
    plb_sections_parse(section, NULL, &chosen, NULL);
  for (guint i = 0; section(i); i++) {
    GtkWidget *check = gtk_check_button_new_with_label(_(section(i)->title));
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), (chosen & 1U << i) != 0);
    plb_connect(check, "toggled", on_choice, self);
    gtk_box_append(box, check);
  }
}

static void remember_sections(GtkBox *box, const PlbSectionInfo *(*section)(guint),
                              const char *key) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; section(i); i++)
    if (read_sections(box) & 1U << i)
      g_ptr_array_add(names, (char *)section(i)->name);
  g_autofree char *list = plb_text_join(names, ",");
  g_settings_set_string(plb_settings(), key, list);
}

static void remember(PlbReportWindow *self) {
  if (!plb_settings())
    return;
  remember_sections(self->study_sections, plb_study_section, "study-report-sections");
  remember_sections(self->person_sections, plb_person_section, "person-report-sections");
  g_settings_set_string(plb_settings(), "paper",
                        gtk_drop_down_get_selected(self->paper) == 1 ? "letter" : "a4");
  g_settings_set_string(plb_settings(), "clinic", gtk_editable_get_text(self->clinic));
}

static void on_changed(PlbSessionWindow *window, PlbChanges changes) {
  if (changes & PLB_CHANGED_CONTENT)
    on_typed(PLB_REPORT_WINDOW(window));
}

static void plb_report_window_dispose(GObject *object) {
  PlbReportWindow *self = PLB_REPORT_WINDOW(object);
  plb_refresh_clear(&self->preview);
  plb_work_abandon(&self->output);
  g_clear_pointer(&self->participant, g_free);
  g_clear_pointer(&self->visit, g_free);
  G_OBJECT_CLASS(plb_report_window_parent_class)->dispose(object);
}

static void plb_report_window_class_init(PlbReportWindowClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = plb_report_window_dispose;
  PLB_SESSION_WINDOW_CLASS(class)->changed = on_changed;
  gtk_widget_class_install_action(widget_class, "report.save", NULL, save);
  gtk_widget_class_install_action(widget_class, "report.print", NULL, print);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "report.save",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, GDK_CONTROL_MASK, "report.print",
                                      NULL);
  g_type_ensure(PLB_TYPE_PROGRESS);
  PLB_TEMPLATE(class, "report-window");
  PLB_BIND_CHILD(class, PlbReportWindow, subject);
  PLB_BIND_CHILD(class, PlbReportWindow, paper);
  PLB_BIND_CHILD(class, PlbReportWindow, anonymous);
  PLB_BIND_CHILD(class, PlbReportWindow, clinic);
  PLB_BIND_CHILD(class, PlbReportWindow, target);
  PLB_BIND_CHILD(class, PlbReportWindow, study_sections);
  PLB_BIND_CHILD(class, PlbReportWindow, person_sections);
  PLB_BIND_CHILD(class, PlbReportWindow, pages);
  PLB_BIND_CHILD(class, PlbReportWindow, target_box);
  PLB_BIND_CHILD(class, PlbReportWindow, remove_logo);
  PLB_BIND_CHILD(class, PlbReportWindow, stack);
  PLB_BIND_CHILD(class, PlbReportWindow, trouble);
  PLB_BIND_CHILD(class, PlbReportWindow, progress);
  PLB_BIND_CHILD(class, PlbReportWindow, summary_button);
  PLB_BIND_CHILD(class, PlbReportWindow, heading);
  PLB_BIND_CALLBACK(class, on_summary_only);
  PLB_BIND_CALLBACK(class, on_choice);
  PLB_BIND_CALLBACK(class, on_typed);
  PLB_BIND_CALLBACK(class, on_choose_logo);
  PLB_BIND_CALLBACK(class, on_remove_logo);
  PLB_BIND_CALLBACK(class, remember);
}

static void plb_report_window_init(PlbReportWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  add_sections(self, self->study_sections, plb_study_section, "study-report-sections");
  add_sections(self, self->person_sections, plb_person_section, "person-report-sections");
  g_autofree char *paper = plb_settings() ? g_settings_get_string(plb_settings(), "paper") : NULL;
  g_autofree char *clinic = plb_settings() ? g_settings_get_string(plb_settings(), "clinic") : NULL;
  g_autoptr(GPtrArray) papers = g_ptr_array_new();
  g_ptr_array_add(papers, "A4");
  g_ptr_array_add(papers, _("US Letter"));
  plb_drop_down_set_strings(self->paper, papers,
                            paper && *paper ? g_str_equal(paper, "letter") : plb_paper_is_letter());
  gtk_editable_set_text(self->clinic, plb_text_or_empty(clinic));
  plb_refresh_init(&self->preview, self, start_preview);
}

void plb_report_window_show(GtkWidget *parent, PlbSession *session, const char *participant,
                            const char *visit, gboolean of_study) {
  PlbReportWindow *self = plb_session_window_show(PLB_TYPE_REPORT_WINDOW, parent, session);
  self->participant = g_strdup(participant);
  self->visit = g_strdup(visit);
  g_autofree char *name = participant ? plb_text_excerpt(participant, 24) : NULL;
  g_autoptr(GPtrArray) subjects = g_ptr_array_new();
  g_ptr_array_add(subjects, _("The study"));
  g_ptr_array_add(subjects, _("Each participant"));
  if (name)
    g_ptr_array_add(subjects, name);
  plb_drop_down_set_strings(self->subject, subjects,
                            of_study || !name ? PLB_REPORT_STUDY : PLB_REPORT_PERSON);
  on_choice(self);
}
