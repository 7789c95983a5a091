#include "app/figure-window.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"
#include "app/settings.h"
#include "app/table-export.h"
#include "app/widgets.h"
#include "app/work.h"
#include "base/text.h"
#include "formats/csv.h"
#include "plot/figure-file.h"

#define KEY "figure-choices"
#define KEY_TYPE "(sbddddb)"
enum { PREVIEW_MARGIN = 12 };

static const char *const extensions[] = {".pdf", ".svg", ".png"};
enum { PNG = 2 };

typedef struct {
  guint format;
  gboolean in_inches, with_numbers;
  PlbFigureSize size;
} Choices;

G_DECLARE_FINAL_TYPE(PlbFigureWindow, plb_figure_window, PLB, FIGURE_WINDOW, AdwWindow)

struct _PlbFigureWindow {
  AdwWindow parent;
  GtkDrawingArea *preview;
  GtkDropDown *format, *unit;
  GtkSpinButton *width, *height, *text_size, *resolution;
  GtkCheckButton *with_numbers;
  GtkLabel *summary;
  GtkWidget *save_button;
  PlbFigure *figure;
  PlbWork *saving;
  /* The size is the one wished for. The figure may need more, and a list starts with just that. */
  Choices choices;
  gboolean is_showing;
};

G_DEFINE_FINAL_TYPE(PlbFigureWindow, plb_figure_window, ADW_TYPE_WINDOW)

static Choices *remembered(void) {
  static Choices choices = {0, FALSE, TRUE, {160, 110, 9, 300}};
  g_autoptr(GVariant) stored = plb_settings_value(KEY);
  const char *extension = "";
  PlbFigureSize *size = &choices.size;
  if (stored)
    g_variant_get(stored, "(&sbddddb)", &extension, &choices.in_inches, &size->width_mm,
                  &size->height_mm, &size->text_pt, &size->dpi, &choices.with_numbers);
  for (guint i = 0; i < G_N_ELEMENTS(extensions); i++)
    choices.format = g_str_equal(extension, extensions[i]) ? i : choices.format;
  size->text_pt = fmin(fmax(size->text_pt, PLB_LEAST_TEXT_PT), PLB_MOST_TEXT_PT);
  size->dpi = fmin(fmax(size->dpi, PLB_LEAST_DPI), PLB_MOST_DPI);
  return &choices;
}

static void remember(PlbFigureWindow *self) {
  Choices *kept = remembered();
  /* A list's height suits no other figure. */
  double height_mm = (self->figure->height_em > 0 ? kept : &self->choices)->size.height_mm;
  *kept = self->choices;
  kept->size.height_mm = height_mm;
  plb_settings_set_value(KEY, g_variant_new(KEY_TYPE, extensions[kept->format], kept->in_inches,
                                            kept->size.width_mm, height_mm, kept->size.text_pt,
                                            kept->size.dpi, kept->with_numbers));
}

static PlbFigureSize size_of(PlbFigureWindow *self) {
  PlbFigureSize size = self->choices.size;
  PlbFigureSize least = plb_figure_least_size(self->figure, size.text_pt);
  size.width_mm = fmin(fmax(size.width_mm, least.width_mm), PLB_MOST_FIGURE_MM);
  size.height_mm = fmin(fmax(size.height_mm, least.height_mm), PLB_MOST_FIGURE_MM);
  return size;
}

static double unit_mm(PlbFigureWindow *self) {
  return self->choices.in_inches ? PLB_MM_PER_INCH : 1;
}

static void show_length(PlbFigureWindow *self, GtkSpinButton *button, double mm, double least_mm) {
  double step = self->choices.in_inches ? 0.1 : 5;
  gtk_spin_button_set_digits(button, self->choices.in_inches ? 2 : 0);
  gtk_adjustment_configure(gtk_spin_button_get_adjustment(button), mm / unit_mm(self),
                           fmin(least_mm, mm) / unit_mm(self), PLB_MOST_FIGURE_MM / unit_mm(self),
                           step, 10 * step, 0);
}

static void show_choices(PlbFigureWindow *self) {
  PlbFigureSize size = size_of(self);
  PlbFigureSize least = plb_figure_least_size(self->figure, size.text_pt);
  self->is_showing = TRUE;
  gtk_drop_down_set_selected(self->format, self->choices.format);
  gtk_drop_down_set_selected(self->unit, self->choices.in_inches);
  show_length(self, self->width, size.width_mm, least.width_mm);
  show_length(self, self->height, size.height_mm, least.height_mm);
  gtk_spin_button_set_value(self->text_size, size.text_pt);
  gtk_spin_button_set_value(self->resolution, size.dpi);
  gtk_check_button_set_active(self->with_numbers, self->choices.with_numbers);
  self->is_showing = FALSE;
  gtk_widget_set_sensitive(GTK_WIDGET(self->resolution), self->choices.format == PNG);
  g_autofree char *pixels =
      g_strdup_printf(_("%.0f × %.0f pixels"), round(size.width_mm / PLB_MM_PER_INCH * size.dpi),
                      round(size.height_mm / PLB_MM_PER_INCH * size.dpi));
  gtk_label_set_text(self->summary,
                     self->choices.format == PNG ? pixels : _("Stays sharp at any size"));
  gtk_widget_queue_draw(GTK_WIDGET(self->preview));
}

static void on_changed(PlbFigureWindow *self) {
  if (self->is_showing || !self->figure)
    return;
  Choices *choices = &self->choices;
  choices->format = gtk_drop_down_get_selected(self->format);
  choices->in_inches = gtk_drop_down_get_selected(self->unit) == 1;
  choices->with_numbers = gtk_check_button_get_active(self->with_numbers);
  choices->size.text_pt = gtk_spin_button_get_value(self->text_size);
  choices->size.dpi = gtk_spin_button_get_value(self->resolution);
  show_choices(self);
}

static void on_length_changed(PlbFigureWindow *self, GtkSpinButton *button) {
  if (self->is_showing || !self->figure)
    return;
  PlbFigureSize shown = size_of(self);
  double mm = gtk_spin_button_get_value(button) * unit_mm(self);
  /* Leaving a field reads its rounded text back, which is no wish. */
  if (fabs(mm - (button == self->width ? shown.width_mm : shown.height_mm)) < 0.13)
    return;
  *(button == self->width ? &self->choices.size.width_mm : &self->choices.size.height_mm) = mm;
  show_choices(self);
}

static void draw_preview(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer self) {
  PlbFigureSize size = size_of(self);
  double scale = fmin((width - 2 * PREVIEW_MARGIN) / size.width_mm,
                      (height - 2 * PREVIEW_MARGIN) / size.height_mm);
  if (scale <= 0)
    return;
  cairo_translate(cr, round((width - scale * size.width_mm) / 2),
                  round((height - scale * size.height_mm) / 2));
  cairo_rectangle(cr, -1, -1, scale * size.width_mm + 2, scale * size.height_mm + 2);
  cairo_set_source_rgba(cr, 0.5, 0.5, 0.5, 0.5);
  cairo_fill(cr);
  cairo_scale(cr, scale, scale);
  plb_figure_print(PLB_FIGURE_WINDOW(self)->figure, cr, size);
}

static gboolean close_now(gpointer window) {
  if (gtk_widget_get_visible(window))
    gtk_window_close(window);
  return G_SOURCE_REMOVE;
}

/* The timer holds no reference: a closed window that outlives its parent still points at it. */
static void close_after(gpointer window, guint wait_ms) {
  g_autoptr(GSource) timer = g_timeout_source_new(wait_ms);
  g_source_set_closure(timer, g_cclosure_new_object(G_CALLBACK(close_now), window));
  g_source_attach(timer, NULL);
}

static void close_soon(GtkWindow *window) {
  if (gtk_window_is_active(window))
    close_after(window, 200);
}

typedef struct {
  PlbFigure *figure;
  char *path;
  PlbFigureSize size;
} Saving;

static void saving_free(gpointer data) {
  Saving *saving = data;
  plb_figure_free(saving->figure);
  g_free(saving->path);
  g_free(saving);
}

static gboolean save(gpointer data, PlbJob *job, GError **error) {
  const Saving *saving = data;
  return plb_figure_save(saving->figure, saving->path, saving->size, error);
}

static void on_saved(gpointer owner, gpointer data, const GError *error) {
  PlbFigureWindow *self = owner;
  const Saving *saving = data;
  if (error) {
    plb_tell(owner, _("The Figure Was Not Saved"), error->message, NULL);
    return;
  }
  g_autofree char *beside = plb_numbers_path(saving->path);
  if (self->choices.with_numbers && !plb_csv_can_write(saving->path))
    plb_save_beside(GTK_WIDGET(gtk_window_get_transient_for(owner)), self->figure->table, beside);
  plb_announce_saved(owner, saving->path);
  /* Going together with the chooser can leave no window with the focus, so wait for it to return.
   */
  plb_connect(owner, "notify::is-active", close_soon, owner);
  close_soon(owner);
  close_after(owner, 1000);
}

static void save_to(gpointer owner, const char *const *paths, const char *tag) {
  PlbFigureWindow *self = owner;
  remember(self);
  Saving *saving = g_new(Saving, 1);
  *saving = (Saving){plb_figure_ref(self->figure), g_strdup(paths[0]), size_of(self)};
  plb_work_start(&self->saving, self, save, on_saved, saving, saving_free);
}

static void on_save(PlbFigureWindow *self) {
  GtkSpinButton *buttons[] = {self->text_size, self->width, self->height, self->resolution};
  for (guint i = 0; i < G_N_ELEMENTS(buttons); i++)
    gtk_spin_button_update(buttons[i]);
  g_autofree char *stem = plb_text_to_file_name(self->figure->title);
  g_autofree char *name = g_strconcat(stem, extensions[self->choices.format], NULL);
  plb_choose(GTK_WIDGET(self),
             (PlbChooser){_("Save As"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name}, save_to);
}

void plb_figure_window_open(GtkWidget *parent, PlbFigure *figure) {
  PlbFigureWindow *self = g_object_new(plb_figure_window_get_type(), "transient-for",
                                       gtk_widget_get_root(parent), NULL);
  self->figure = plb_figure_ref(figure);
  self->choices = *remembered();
  if (figure->height_em > 0)
    self->choices.size.height_mm = 0;
  gtk_drawing_area_set_draw_func(self->preview, draw_preview, self, NULL);
  show_choices(self);
  gtk_window_present(GTK_WINDOW(self));
  gtk_widget_grab_focus(self->save_button);
}

static void plb_figure_window_finalize(GObject *object) {
  g_clear_pointer(&PLB_FIGURE_WINDOW(object)->figure, plb_figure_free);
  G_OBJECT_CLASS(plb_figure_window_parent_class)->finalize(object);
}

static void plb_figure_window_class_init(PlbFigureWindowClass *class) {
  G_OBJECT_CLASS(class)->finalize = plb_figure_window_finalize;
  gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, "window.close",
                                      NULL);
  PLB_TEMPLATE(class, "figure-window");
  PLB_BIND_CHILD(class, PlbFigureWindow, preview);
  PLB_BIND_CHILD(class, PlbFigureWindow, format);
  PLB_BIND_CHILD(class, PlbFigureWindow, unit);
  PLB_BIND_CHILD(class, PlbFigureWindow, width);
  PLB_BIND_CHILD(class, PlbFigureWindow, height);
  PLB_BIND_CHILD(class, PlbFigureWindow, text_size);
  PLB_BIND_CHILD(class, PlbFigureWindow, resolution);
  PLB_BIND_CHILD(class, PlbFigureWindow, with_numbers);
  PLB_BIND_CHILD(class, PlbFigureWindow, summary);
  PLB_BIND_CHILD(class, PlbFigureWindow, save_button);
  PLB_BIND_CALLBACK(class, on_changed);
  PLB_BIND_CALLBACK(class, on_length_changed);
  PLB_BIND_CALLBACK(class, on_save);
}

static void plb_figure_window_init(PlbFigureWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  plb_spin_button_take_either_mark(self->width);
  plb_spin_button_take_either_mark(self->height);
  plb_spin_button_take_either_mark(self->text_size);
}
