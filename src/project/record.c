#include "project/record.h"

#include <string.h>

#include "base/text.h"

#define MEMBER(Type, record, field) G_STRUCT_MEMBER(Type, (record), (field)->offset)

gpointer plb_record_new(const PlbRecordType *type, gconstpointer values) {
  /* The texts follow the struct in one allocation. */
  gsize size = type->size;
  for (const PlbField *field = type->fields; field < type->fields + type->n_fields; field++)
    if (field->type == PLB_FIELD_TEXT)
      size += strlen(plb_text_or_empty(MEMBER(char *, values, field))) + 1;
  char *record = g_atomic_rc_box_alloc(size);
  memcpy(record, values, type->size);
  char *free_space = record + type->size;
  for (const PlbField *field = type->fields; field < type->fields + type->n_fields; field++) {
    if (field->type != PLB_FIELD_TEXT)
      continue;
    MEMBER(char *, record, field) = free_space;
    free_space = g_stpcpy(free_space, plb_text_or_empty(MEMBER(char *, values, field))) + 1;
  }
  return record;
}

gpointer plb_record_ref(gconstpointer record) {
  return g_atomic_rc_box_acquire((gpointer)record);
}

void plb_record_unref(gpointer record) {
  g_atomic_rc_box_release(record);
}

GPtrArray *plb_records_new(void) {
  return g_ptr_array_new_with_free_func(plb_record_unref);
}

GPtrArray *plb_records_copy(const GPtrArray *records) {
  GPtrArray *copy = plb_records_new();
  for (guint i = 0; i < records->len; i++)
    g_ptr_array_add(copy, plb_record_ref(records->pdata[i]));
  return copy;
}

gboolean plb_records_same(const GPtrArray *a, const GPtrArray *b) {
  return a->len == b->len &&
         (a->len == 0 || memcmp(a->pdata, b->pdata, a->len * sizeof(gpointer)) == 0);
}

static PlbCell field_to_cell(const PlbField *field, gconstpointer record) {
  if (field->type == PLB_FIELD_TEXT)
    return PLB_TEXT(MEMBER(char *, record, field));
  return PLB_NUMBER(field->type == PLB_FIELD_INT ? MEMBER(int, record, field)
                                                 : MEMBER(double, record, field));
}

gboolean plb_record_equal(const PlbRecordType *type, gconstpointer a, gconstpointer b) {
  for (guint f = 0; f < type->n_fields; f++) {
    PlbCell first = field_to_cell(&type->fields[f], a);
    PlbCell second = field_to_cell(&type->fields[f], b);
    if (g_strcmp0(first.text, second.text) != 0 ||
        (first.number != second.number && !(isnan(first.number) && isnan(second.number))))
      return FALSE;
  }
  return TRUE;
}

PlbTable *plb_records_to_table(const PlbRecordType *type, const GPtrArray *records) {
  PlbTable *table = plb_table_new(NULL, 0);
  /* Rows first, so that each column is allocated once. */
  for (guint row = 0; row < records->len; row++)
    plb_table_add_row(table, NULL, 0);
  for (const PlbField *field = type->fields; field < type->fields + type->n_fields; field++)
    plb_table_add_column(
        table, (PlbColumn){field->name,
                           field->type == PLB_FIELD_TEXT ? PLB_COLUMN_TEXT : PLB_COLUMN_NUMBER,
                           field->unit});
  for (guint row = 0; row < records->len; row++)
    for (guint f = 0; f < type->n_fields; f++)
      plb_table_set(table, row, f, field_to_cell(&type->fields[f], records->pdata[row]));
  return table;
}

GPtrArray *plb_records_from_table(const PlbRecordType *type, const PlbTable *table) {
  g_autofree int *columns = g_new(int, type->n_fields);
  for (guint f = 0; f < type->n_fields; f++)
    columns[f] = plb_table_find(table, type->fields[f].name);
  GPtrArray *records = plb_records_new();
  g_autofree gpointer values = g_malloc0(type->size);
  for (guint row = 0; row < plb_table_n_rows(table); row++) {
    for (guint f = 0; f < type->n_fields; f++) {
      const PlbField *field = &type->fields[f];
      PlbCell cell = plb_table_get(table, row, columns[f]);
      if (field->type == PLB_FIELD_TEXT)
        MEMBER(const char *, values, field) = cell.text;
      else if (field->type == PLB_FIELD_NUMBER)
        MEMBER(double, values, field) = cell.number;
      else
        MEMBER(int, values, field) = fabs(cell.number) <= G_MAXINT ? (int)cell.number : 0;
    }
    g_ptr_array_add(records, plb_record_new(type, values));
  }
  return records;
}
