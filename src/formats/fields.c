#include "formats/fields.h"

#include <string.h>

#include "base/text.h"

static gboolean is_separator(char c, char separator) {
  return c == separator || (separator == ' ' && c == '\t');
}

static char *skip_padding(char *p, char separator) {
  while (*p == ' ' || (*p == '\t' && separator != '\t'))
    p++;
  return p;
}

/* Copies the quoted text that starts after `read` to `*write`. NULL if the quote stays open. */
static char *unquote(char *read, char **write) {
  for (read++; *read; read++) {
    if (*read == '"' && *++read != '"')
      return read;
    *(*write)++ = *read;
  }
  **write = 0;
  return NULL;
}

gboolean plb_fields_split(char *line, char separator, GPtrArray *fields) {
  g_ptr_array_set_size(fields, 0);
  for (char *read = line;; read++) {
    read = skip_padding(read, separator);
    char *field = read;
    char *write = read;
    if (*read == '"' && !(read = unquote(read, &write))) {
      g_ptr_array_add(fields, field);
      return FALSE;
    }
    /* Between spaces, "Time [s]" is still one name. */
    while (*read && (!is_separator(*read, separator) ||
                     (separator == ' ' && (read[1] == '[' || read[1] == '('))))
      *write++ = *read++;
    gboolean is_last = !*read;
    *write = 0;
    g_ptr_array_add(fields, plb_text_trim(field));
    if (is_last)
      return TRUE;
  }
}

GStrv plb_fields_dup(const char *line, char separator) {
  g_autofree char *copy = g_strdup(line);
  g_autoptr(GPtrArray) fields = g_ptr_array_new();
  plb_fields_split(copy, separator, fields);
  while (fields->len > 0 && !*(char *)fields->pdata[fields->len - 1])
    g_ptr_array_set_size(fields, (int)fields->len - 1);
  g_ptr_array_add(fields, NULL);
  return g_strdupv((char **)fields->pdata);
}

gboolean plb_fields_line_is_blank(const char *line) {
  return !line[strspn(line, PLB_SEPARATORS "\"")] || g_str_has_prefix(line, "```");
}

gboolean plb_fields_line_is_comment(const char *line) {
  /* A spreadsheet's "#DIV/0!" or "#N/A" is a faulty value. */
  gsize length = strspn(line, "#/0ABCDEFGHIJKLMNOPQRSTUVWXYZ");
  gboolean is_fault = line[length] == '!' || line[length] == '?' || g_str_has_prefix(line, "#N/A");
  return (line[0] == '#' && !is_fault) || line[0] == '%' || g_str_has_prefix(line, "//");
}
