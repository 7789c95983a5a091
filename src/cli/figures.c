/* The options of the commands that draw figures. */
#include "cli/figures.h"

#include "formats/csv.h"
#include "plot/figure-file.h"
#include "study/export/table-file.h"

static char *size_text, *dpi, *text_pt;
static gboolean with_numbers;

const GOptionEntry plb_figure_options[] = {
    {"figure-size", 0, 0, G_OPTION_ARG_STRING, &size_text,
     N_("The size of figures, such as 160x100mm or 6.5x4in (default: 160 mm wide)"), N_("SIZE")},
    {"text-size", 0, 0, G_OPTION_ARG_STRING, &text_pt,
     N_("The size of their text in points (default: 9)"), "N"},
    {"dpi", 0, 0, G_OPTION_ARG_STRING, &dpi, N_("The resolution of a PNG (default: 300)"), "N"},
    {"numbers", 0, 0, G_OPTION_ARG_NONE, &with_numbers,
     N_("Write each figure’s numbers beside it, as NAME-numbers.csv")},
    {NULL},
};

static gboolean parse_size(PlbFigureSize *size, GError **error) {
  *size = PLB_USUAL_FIGURE_SIZE;
  return (!size_text || plb_figure_size_parse(size_text, size, error)) &&
         plb_parse_between("--dpi", dpi, PLB_LEAST_DPI, PLB_MOST_DPI, &size->dpi, error) &&
         plb_parse_between("--text-size", text_pt, PLB_LEAST_TEXT_PT, PLB_MOST_TEXT_PT,
                           &size->text_pt, error);
}

gboolean plb_figure_options_check(GError **error) {
  return parse_size(&(PlbFigureSize){0}, error);
}

gboolean plb_call_save_figure(PlbFigure *figure, gboolean simulated, const char *path,
                              GError **error) {
  g_autoptr(PlbFigure) owned = figure;
  owned->simulated = simulated;
  g_autofree char *beside = plb_numbers_path(path);
  PlbFigureSize size;
  return parse_size(&size, error) && plb_figure_save(owned, path, size, error) &&
         (!with_numbers || plb_csv_can_write(path) || plb_csv_write(owned->table, beside, error));
}
