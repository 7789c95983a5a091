/* Creating, opening and closing projects. */
#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/settings.h"
#include "app/window-private.h"
#include "study/demo.h"

#define WAITING "paths-waiting-for-a-project"

gboolean plb_window_set_project(PlbWindow *self, PlbProject *project) {
  plb_person_page_flush(self->person_page);
  if (!plb_session_save(self->session)) {
    plb_window_offer_elsewhere(self, FALSE);
    return FALSE;
  }
  if (project)
    plb_settings_add_recent(plb_project_content(project)->path);
  plb_session_set_project(self->session, project);
  return TRUE;
}

typedef struct {
  char *path;
  GStrv files;        /* to import afterwards, or NULL */
  GPtrArray *repairs; /* or NULL */
  PlbProject *project;
} Opening;

static void opening_free(gpointer data) {
  Opening *opening = data;
  g_free(opening->path);
  g_strfreev(opening->files);
  g_clear_pointer(&opening->repairs, g_ptr_array_unref);
  g_clear_object(&opening->project);
  g_free(opening);
}

static gboolean load(gpointer data, PlbJob *job, GError **error) {
  Opening *opening = data;
  opening->project = plb_project_open(opening->path, PLB_OPEN_PREFER_WRITE, error);
  return opening->project && plb_job_check(job, error);
}

static void import_any(PlbWindow *self, char *const *files) {
  if (files && files[0])
    plb_window_import(self, (const char *const *)files);
}

static void on_loaded(gpointer self, gpointer data, const GError *error) {
  const Opening *opening = data;
  plb_window_update_actions(self);
  if (error && !plb_was_cancelled(error))
    plb_window_explain_unopened(self, opening->path, error);
  if (error || !plb_window_set_project(self, opening->project))
    return;
  if (opening->repairs)
    plb_tell(self, _("The Project Was Repaired"), NULL, opening->repairs);
  import_any(self, opening->files);
}

static gboolean check_idle(PlbWindow *self) {
  if (self->work)
    plb_session_say(self->session, _("Wait until the work in progress has ended"));
  return !self->work;
}

void plb_window_open_project(PlbWindow *self, const char *path, GStrv files, GPtrArray *repairs) {
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  if (!check_idle(self))
    return;
  if (self->session->content && g_str_equal(self->session->content->path, absolute) &&
      plb_project_check_writable(self->session->project, NULL)) {
    import_any(self, files);
    return;
  }
  Opening *opening = g_new(Opening, 1);
  *opening = (Opening){g_strdup(path), g_strdupv(files), repairs ? g_ptr_array_ref(repairs) : NULL};
  plb_window_start(self, _("Opening the project…"), load, on_loaded, opening, opening_free);
}

static gboolean create_project(PlbWindow *self, const char *path, gboolean simulated) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbProject) project = plb_project_create(path, simulated, &error);
  if (!project)
    plb_tell(GTK_WIDGET(self), _("The Project Cannot Be Created"), error->message, NULL);
  return project && plb_window_set_project(self, project);
}

gboolean plb_window_create_default_project(PlbWindow *self) {
  const char *documents = g_get_user_special_dir(G_USER_DIRECTORY_DOCUMENTS);
  for (int number = 1;; number++) {
    g_autofree char *name = g_strdup_printf(_("Study %d"), number);
    g_autofree char *path = g_strdup_printf("%s/%s" PLB_PROJECT_EXTENSION,
                                            documents ? documents : g_get_home_dir(), name);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
      return create_project(self, path, FALSE);
  }
}

void plb_window_open_paths(PlbWindow *self, const char *const *paths) {
  if (!check_idle(self) || plb_window_ask_for_access(self, paths))
    return;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  const char *project = NULL;
  for (; *paths; paths++) {
    if (plb_project_exists(*paths) || g_str_has_suffix(*paths, PLB_PROJECT_EXTENSION))
      project = *paths;
    else
      g_strv_builder_add(builder, *paths);
  }
  g_auto(GStrv) files = g_strv_builder_end(builder);
  if (project)
    plb_window_open_project(self, project, files, NULL);
  else
    import_any(self, files);
}

typedef struct {
  PlbProject *project;
  PlbContent *content;
  PlbEdit *edit;
} Demo;

static void demo_free(gpointer data) {
  Demo *demo = data;
  g_object_unref(demo->project);
  plb_content_unref(demo->content);
  g_clear_pointer(&demo->edit, plb_edit_free);
  g_free(demo);
}

static gboolean simulate(gpointer data, PlbJob *job, GError **error) {
  Demo *demo = data;
  demo->edit = plb_demo_generate(demo->content, PLB_DEMO_DEFAULTS, job, error);
  return demo->edit != NULL;
}

static void on_simulated(gpointer self, gpointer data, const GError *error) {
  Demo *demo = data;
  g_autoptr(GError) unsaved = NULL;
  plb_window_update_actions(self);
  if (!error && plb_project_apply(demo->project, g_steal_pointer(&demo->edit), &unsaved)) {
    plb_project_forget_history(demo->project);
    plb_window_set_project(self, demo->project);
  } else if (!plb_was_cancelled(error)) {
    plb_tell(self, _("The Project Cannot Be Created"), (error ? error : unsaved)->message, NULL);
  }
}

/* The demo study is kept, so that labels made for practice are still there next time. */
void plb_window_open_demo(PlbWindow *self) {
  g_autofree char *path = g_build_filename(g_get_user_data_dir(), "plumbline",
                                           "Demo study" PLB_PROJECT_EXTENSION, NULL);
  if (self->session->content && g_str_equal(self->session->content->path, path))
    return;
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbProject) project = plb_project_exists(path)
                                      ? plb_project_open(path, PLB_OPEN_PREFER_WRITE, &error)
                                      : plb_project_create(path, TRUE, &error);
  if (!project) {
    plb_window_explain_unopened(self, path, error);
  } else if (plb_project_content(project)->recordings->len > 0 ||
             !plb_project_check_writable(project, NULL)) {
    plb_window_set_project(self, project);
  } else {
    Demo *demo = g_new(Demo, 1);
    *demo = (Demo){g_object_ref(project), plb_content_ref(plb_project_content(project))};
    plb_window_start(self, _("Simulating the demo study…"), simulate, on_simulated, demo,
                     demo_free);
  }
}

static void on_named(gpointer self, const char *const *paths, const char *tag) {
  g_auto(GStrv) files = g_object_steal_data(self, WAITING);
  if (create_project(self, paths[0], FALSE))
    import_any(self, files);
}

static void on_picked(gpointer self, const char *const *paths, const char *tag) {
  plb_window_open_project(self, paths[0], NULL, NULL);
}

void plb_window_create_project_for(PlbWindow *self, const char *const *paths) {
  g_object_set_data_full(G_OBJECT(self), WAITING, g_strdupv((char **)paths),
                         (GDestroyNotify)g_strfreev);
  g_autofree char *name = g_strconcat(_("My Study"), PLB_PROJECT_EXTENSION, NULL);
  plb_choose(
      GTK_WIDGET(self),
      (PlbChooser){_("New Project"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name, .is_folder = TRUE},
      on_named);
}

PLB_WINDOW_ACTION(new_project) {
  plb_window_create_project_for(self, NULL);
}

PLB_WINDOW_ACTION(open_project) {
  plb_choose(self, (PlbChooser){_("Open Project"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER},
             on_picked);
}

PLB_WINDOW_ACTION(open_path) {
  plb_window_open_project(self, g_variant_get_string(value, NULL), NULL, NULL);
}

PLB_WINDOW_ACTION(open_demo) {
  plb_window_open_demo(self);
}

PLB_WINDOW_ACTION(close_project) {
  plb_window_set_project(self, NULL);
}

void plb_window_add_project_actions(PlbWindow *self) {
  static const GActionEntry entries[] = {{"new", new_project},
                                         {"open", open_project},
                                         {"open-path", open_path, "s"},
                                         {"demo", open_demo},
                                         {"close-project", close_project}};
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
