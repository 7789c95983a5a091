#include "study/export/dictionary.h"

PlbTable *plb_dictionary_new(void) {
  static const PlbColumn columns[] = {{"name", PLB_COLUMN_TEXT},
                                      {"type", PLB_COLUMN_TEXT},
                                      {"unit", PLB_COLUMN_TEXT},
                                      {"definition", PLB_COLUMN_TEXT}};
  return plb_table_new(columns, G_N_ELEMENTS(columns));
}

void plb_dictionary_add(PlbTable *dictionary, const char *name, const char *type, const char *unit,
                        const char *definition) {
  plb_table_append(dictionary, PLB_TEXT(name), PLB_TEXT(type), PLB_TEXT(unit),
                   PLB_TEXT(definition));
}

void plb_dictionary_add_column(PlbTable *dictionary, const PlbColumn *column,
                               const PlbMeaning *meaning) {
  plb_dictionary_add(dictionary, column->name, column->type == PLB_COLUMN_TEXT ? "text" : "number",
                     meaning->unit, meaning->definition);
}

void plb_dictionary_add_variables(PlbTable *dictionary, const PlbTable *table,
                                  const PlbContent *content) {
  static const char *const naming[] = {"feature", "measure", "metric", "channel", NULL};
  for (guint c = 0; c < plb_table_n_columns(table); c++) {
    if (!g_strv_contains(naming, plb_table_column(table, c)->name))
      continue;
    g_autoptr(GPtrArray) names = plb_table_distinct(table, (int)c);
    for (guint i = 0; i < names->len; i++) {
      g_auto(PlbMeaning) meaning = plb_variable_meaning(names->pdata[i], table, content);
      if (meaning.definition)
        plb_dictionary_add(dictionary, names->pdata[i], "variable", meaning.unit,
                           meaning.definition);
    }
  }
}
