#include "app/person/printing.h"

#include <glib/gi18n.h>

#include "app/dialogs.h"

gboolean plb_paper_is_letter(void) {
  return g_str_equal(gtk_paper_size_get_default(), GTK_PAPER_NAME_LETTER);
}

static void draw_page(GtkPrintOperation *operation, GtkPrintContext *context, int number,
                      const GPtrArray *reports) {
  guint page = number;
  guint report = 0;
  while (page >= plb_pages_count(reports->pdata[report]))
    page -= plb_pages_count(reports->pdata[report++]);
  const PlbPages *pages = reports->pdata[report];
  cairo_t *cr = gtk_print_context_get_cairo_context(context);
  /* The printer may hold other paper than the report was made for. */
  double scale = fmin(gtk_print_context_get_width(context) / pages->width,
                      gtk_print_context_get_height(context) / pages->height);
  cairo_scale(cr, scale, scale);
  plb_pages_draw(pages, page, cr);
}

static void on_done(GtkPrintOperation *operation, GtkPrintOperationResult result,
                    GtkWidget *parent) {
  g_autoptr(GError) error = NULL;
  if (result != GTK_PRINT_OPERATION_RESULT_ERROR)
    return;
  gtk_print_operation_get_error(operation, &error);
  plb_tell(parent, _("Nothing Was Printed"), error ? error->message : NULL, NULL);
}

void plb_print(GtkWindow *parent, GPtrArray *reports, const char *name) {
  const PlbPages *first = reports->pdata[0];
  guint count = 0;
  for (guint i = 0; i < reports->len; i++)
    count += plb_pages_count(reports->pdata[i]);
  GtkPaperSize *paper =
      gtk_paper_size_new(first->is_letter ? GTK_PAPER_NAME_LETTER : GTK_PAPER_NAME_A4);
  g_autoptr(GtkPageSetup) setup = gtk_page_setup_new();
  gtk_page_setup_set_paper_size(setup, paper);
  g_autoptr(GtkPrintSettings) settings = gtk_print_settings_new();
  gtk_print_settings_set(settings, GTK_PRINT_SETTINGS_OUTPUT_BASENAME, name);
  gtk_paper_size_free(paper);
  g_autoptr(GtkPrintOperation) operation =
      g_object_new(GTK_TYPE_PRINT_OPERATION, "n-pages", (int)count, "default-page-setup", setup,
                   "print-settings", settings, "use-full-page", TRUE, "unit", GTK_UNIT_POINTS,
                   "job-name", first->title, "allow-async", TRUE, "embed-page-setup", TRUE, NULL);
  g_object_set_data_full(G_OBJECT(operation), "reports", g_ptr_array_ref(reports),
                         (GDestroyNotify)g_ptr_array_unref);
  g_signal_connect(operation, "draw-page", G_CALLBACK(draw_page), reports);
  g_signal_connect_object(operation, "done", G_CALLBACK(on_done), parent, 0);
  gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, parent, NULL);
}
