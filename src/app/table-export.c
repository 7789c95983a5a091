#include "app/table-export.h"

#include <glib/gi18n.h>

#include "app/settings.h"
#include "base/sandbox.h"
#include "base/text.h"
#include "formats/csv.h"

#define KEY "table-layout"

typedef struct {
  PlbShape shape;
  gboolean with_dictionary;
} Layout;

static Layout *layout(void) {
  static Layout chosen = {PLB_SHAPE_USUAL, TRUE};
  g_autoptr(GVariant) stored = plb_settings_value(KEY);
  const char *shape = NULL;
  if (stored) {
    g_variant_get(stored, "(&sb)", &shape, &chosen.with_dictionary);
    plb_shape_find(shape, &chosen.shape);
  }
  return &chosen;
}

PlbShape plb_chosen_shape(void) {
  return layout()->shape;
}

static void add_choices(GtkFileChooser *chooser) {
  const char *names[PLB_N_SHAPES + 1] = {NULL};
  for (PlbShape shape = 0; shape < PLB_N_SHAPES; shape++)
    names[shape] = plb_shape_name(shape);
  gtk_file_chooser_add_choice(chooser, "shape", _("Shape"), names,
                              (const char *[]){_("As usual"), _("Long: a row for each value"),
                                               _("Wide: a row for each person"), NULL});
  gtk_file_chooser_add_choice(chooser, "dictionary", _("With a data dictionary"), NULL, NULL);
  gtk_file_chooser_set_choice(chooser, "shape", names[layout()->shape]);
  gtk_file_chooser_set_choice(chooser, "dictionary", layout()->with_dictionary ? "true" : "false");
}

static void read_choices(GtkFileChooser *chooser) {
  Layout *chosen = layout();
  plb_shape_find(gtk_file_chooser_get_choice(chooser, "shape"), &chosen->shape);
  chosen->with_dictionary =
      g_strcmp0(gtk_file_chooser_get_choice(chooser, "dictionary"), "false") != 0;
  plb_settings_set_value(
      KEY, g_variant_new("(sb)", plb_shape_name(chosen->shape), chosen->with_dictionary));
}

static void on_chosen(gpointer owner, const char *const *paths, const char *tag) {
  if (plb_csv_can_write(paths[0]))
    ((PlbChosenFunc)g_object_get_data(owner, "table-chosen"))(owner, paths, tag);
  else
    plb_tell(owner, _("Nothing Was Exported"), _("A table is written as .csv, .tsv or .xlsx."),
             NULL);
}

void plb_choose_table_file(GtkWidget *owner, const char *name, const char *tag,
                           PlbChosenFunc chosen) {
  g_object_set_data(G_OBJECT(owner), "table-chosen", (gpointer)chosen);
  plb_choose(owner,
             (PlbChooser){_("Export"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name,
                          .filter_name = _("Tables"), .extensions = "csv tsv xlsx", .tag = tag,
                          .add_choices = add_choices, .read_choices = read_choices},
             on_chosen);
}

static void write_beside(gpointer owner, const char *const *paths, const char *tag) {
  g_autoptr(GError) error = NULL;
  if (!plb_csv_write(g_object_get_data(owner, "beside"), paths[0], &error))
    plb_tell(owner, _("Only the First File Was Saved"), error->message, NULL);
}

void plb_save_beside(GtkWidget *owner, const PlbTable *table, const char *path) {
  g_object_set_data_full(G_OBJECT(owner), "beside", plb_table_ref(table),
                         (GDestroyNotify)plb_table_unref);
  g_autofree char *name = g_path_get_basename(path);
  if (plb_sandbox_is_lone_file(path))
    plb_choose(owner,
               (PlbChooser){_("Save the Second File"), GTK_FILE_CHOOSER_ACTION_SAVE, .name = name},
               write_beside);
  else
    write_beside(owner, &path, NULL);
}

void plb_save_dictionary(GtkWidget *owner, const PlbTable *dictionary, const char *table_path) {
  g_autofree char *path = plb_dictionary_path(table_path);
  if (layout()->with_dictionary)
    plb_save_beside(owner, dictionary, path);
}

static void write_table(gpointer widget, const char *const *paths, const char *tag) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTable) dictionary =
      plb_table_export(g_object_get_data(widget, "exported"), paths[0], layout()->shape,
                       g_object_get_data(widget, "exported-from"), &error);
  if (!dictionary) {
    plb_tell(widget, _("Nothing Was Exported"), error->message, NULL);
    return;
  }
  plb_save_dictionary(widget, dictionary, paths[0]);
  plb_announce_saved(widget, paths[0]);
}

char *plb_export_name(const PlbContent *content, const char *whose, const char *what,
                      const char *extension) {
  g_autofree char *owner = whose ? plb_text_to_file_name(whose) : NULL;
  g_autofree char *part = plb_text_to_file_name(what);
  return g_strconcat(plb_text_or_empty(owner), owner ? " – " : "", part,
                     content->simulated ? _(" (simulated)") : "", *extension ? "." : "", extension,
                     NULL);
}

void plb_save_table(gpointer widget, const PlbContent *content, const PlbTable *table,
                    const char *name) {
  g_object_set_data_full(widget, "exported", plb_table_ref(table), (GDestroyNotify)plb_table_unref);
  g_object_set_data_full(widget, "exported-from", content ? plb_content_ref(content) : NULL,
                         content ? (GDestroyNotify)plb_content_unref : NULL);
  plb_choose_table_file(widget, name, NULL, write_table);
}
