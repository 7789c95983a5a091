/* The walk through a MATLAB -v7.3 file, by matio. */
#include <glib/gi18n.h>
#include <matio.h>

#include "base/error.h"
#include "formats/h5.h"
#include "formats/stream.h"
#include "formats/worn/mat.h"

enum { MAX_TEXT = 256 };

typedef struct {
  const PlbMatVisitor *visitor;
  gpointer data;
  PlbMatPath path;
} Walk;

static gsize count_elements(const matvar_t *variable) {
  gsize count = variable->rank > 0;
  for (int i = 0; i < variable->rank; i++)
    count *= variable->dims[i];
  return variable->data ? count : 0;
}

static double number_at(const matvar_t *variable, gsize i) {
  const void *data = variable->data;
  switch (variable->data_type) {
  case MAT_T_DOUBLE:
    return ((const double *)data)[i];
  case MAT_T_SINGLE:
    return ((const float *)data)[i];
  case MAT_T_INT64:
    return (double)((const gint64 *)data)[i];
  case MAT_T_UINT64:
    return (double)((const guint64 *)data)[i];
  case MAT_T_UINT32:
    return ((const guint32 *)data)[i];
  case MAT_T_INT8:
    return ((const gint8 *)data)[i];
  case MAT_T_INT32:
    return ((const gint32 *)data)[i];
  case MAT_T_INT16:
    return ((const gint16 *)data)[i];
  case MAT_T_UINT16:
  case MAT_T_UTF16:
    return ((const guint16 *)data)[i];
  case MAT_T_UINT8:
  case MAT_T_UTF8:
    return ((const guint8 *)data)[i];
  default:
    return NAN;
  }
}

static gboolean visit_leaf(Walk *walk, const matvar_t *variable, GError **error) {
  gsize count = variable->isComplex ? 0 : count_elements(variable);
  if (variable->class_type == MAT_C_CHAR) {
    g_autoptr(GString) text = g_string_new(NULL);
    for (gsize i = 0; i < MIN(count, MAX_TEXT); i++)
      g_string_append_c(text, number_at(variable, i) < 128 ? (char)number_at(variable, i) : '?');
    walk->visitor->text(walk->data, &walk->path, text->str);
    return TRUE;
  }
  g_autofree double *converted =
      variable->data_type == MAT_T_DOUBLE ? NULL : g_new(double, count + 1);
  for (gsize i = 0; converted && i < count; i++)
    converted[i] = number_at(variable, i);
  PlbMatNumbers numbers = {count ? variable->dims[0] : 0, count, 0, count,
                           converted ? converted : variable->data};
  return walk->visitor->numbers(walk->data, &walk->path, &numbers, error);
}

static gboolean visit(Walk *walk, matvar_t *variable, const char *name, GError **error) {
  if (!variable || !name || walk->path.depth == PLB_MAX_DEPTH)
    return TRUE;
  walk->path.names[walk->path.depth++] = name;
  gboolean ok = TRUE;
  if (variable->class_type == MAT_C_CHAR ||
      (variable->class_type >= MAT_C_DOUBLE && variable->class_type <= MAT_C_UINT64))
    ok = visit_leaf(walk, variable, error);
  for (gsize entry = 0;
       ok && variable->class_type == MAT_C_STRUCT && entry < count_elements(variable); entry++) {
    for (guint field = 0; ok && field < Mat_VarGetNumberOfFields(variable); field++)
      ok = visit(walk, Mat_VarGetStructFieldByIndex(variable, field, entry),
                 Mat_VarGetStructFieldnames(variable)[field], error);
    ok = ok && (!walk->visitor->leave || walk->visitor->leave(walk->data, &walk->path, error));
  }
  walk->path.depth--;
  return ok;
}

static void ignore_message(int level, const char *message) {}

/* matio follows every link, and allocates whatever a dataset claims to hold. */
static gboolean check_file(const char *path, GError **error) {
  g_auto(PlbH5) file = plb_h5_open(path, error);
  return file >= 0 &&
         (plb_h5_is_self_contained(file) ||
          plb_fail_at(error, path, 0, _("the file is damaged, or keeps its data in other files")));
}

gboolean plb_mat_walk_hdf5(const char *path, const PlbMatVisitor *visitor, gpointer data,
                           GError **error) {
  PLB_H5_LOCKED;
  /* The message is const in matio 1.5.30, and not in 1.5.23. */
  Mat_LogInitFunc("plumbline", (gpointer)ignore_message);
  if (!check_file(path, error))
    return FALSE;
  mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
  if (!file)
    return plb_h5_fail_damaged(error, path);
  Walk walk = {visitor, data};
  gboolean ok = TRUE;
  /* Mat_VarReadNext() answers a failure as it does the end of the file. */
  for (matvar_t *variable; ok && (variable = Mat_VarReadNextInfo(file)); Mat_VarFree(variable)) {
    int status = Mat_VarReadDataAll(file, variable);
    if (status == MATIO_E_GENERIC_READ_ERROR || status == MATIO_E_OUT_OF_MEMORY)
      ok = plb_h5_fail_damaged(error, path);
    else if (status == MATIO_E_NO_ERROR)
      ok = visit(&walk, variable, variable->name, error);
  }
  Mat_Close(file);
  return ok;
}
