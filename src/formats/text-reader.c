#include "formats/text-reader.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "formats/code-page.h"
#include "formats/encoding.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum { CHUNK_SIZE = 1 << 16, MAX_STRAYS = 4 };

struct PlbTextReader {
  char *path;
  PlbByteReader *bytes;
  GPtrArray *warnings;
  GIConv wide;       /* from UTF-16 or UTF-32, or NULL */
  GString *unparsed; /* bytes that `wide` has yet to convert */
  char *code_page;
  GString *buffer;
  gsize position;
  gboolean keeps_all; /* while peeking */
  gboolean folds, has_strays;
  gboolean is_surveyed, holds_pairs;
  gboolean at_end;
  gboolean is_ascii; /* all of `buffer` */
  gsize line;
  gboolean line_is_open;
  GString *current;
};

static gboolean read_chunk(PlbTextReader *reader, GString *into, GError **error) {
  g_autoptr(GError) cause = NULL;
  gsize held = into->len;
  g_string_set_size(into, held + CHUNK_SIZE);
  gssize count = plb_byte_reader_read(reader->bytes, into->str + held, CHUNK_SIZE, &cause);
  g_string_set_size(into, held + MAX(count, 0));
  reader->at_end = count == 0;
  return count >= 0 || plb_fail_at(error, reader->path, reader->line + 1, "%s", cause->message);
}

static gboolean convert_wide(PlbTextReader *reader, GError **error) {
  char *in = reader->unparsed->str;
  gsize in_left = reader->unparsed->len;
  gsize out_left = 2 * in_left;
  gsize held = reader->buffer->len;
  g_string_set_size(reader->buffer, held + out_left);
  char *out = reader->buffer->str + held;
  gboolean invalid = g_iconv(reader->wide, &in, &in_left, &out, &out_left) == (gsize)-1 &&
                     (errno != EINVAL || reader->at_end);
  g_string_set_size(reader->buffer, out - reader->buffer->str);
  g_string_erase(reader->unparsed, 0, in - reader->unparsed->str);
  if (invalid && reader->buffer->len == held)
    return plb_fail_at(error, reader->path, reader->line + 1,
                       _("the Unicode text is damaged or cut off"));
  return TRUE;
}

static gboolean all_ascii(const GString *text) {
  guint64 seen = 0;
  gsize i = 0;
  for (guint64 word = 0; i + sizeof word <= text->len; i += sizeof word) {
    memcpy(&word, text->str + i, sizeof word);
    seen |= word;
  }
  for (; i < text->len; i++)
    seen |= (guchar)text->str[i];
  return (seen & 0x8080808080808080U) == 0;
}

static gboolean refill(PlbTextReader *reader, GError **error) {
  if (!reader->keeps_all) {
    g_string_erase(reader->buffer, 0, (gssize)reader->position);
    reader->position = 0;
  }
  gboolean ok = reader->wide
                    ? read_chunk(reader, reader->unparsed, error) && convert_wide(reader, error)
                    : read_chunk(reader, reader->buffer, error);
  reader->is_ascii = all_ascii(reader->buffer);
  return ok;
}

static gboolean start(PlbTextReader *reader, GError **error) {
  GString *buffer = reader->buffer;
  if (!read_chunk(reader, buffer, error))
    return FALSE;
  const char *wide = plb_encoding_wide(buffer->str, buffer->len);
  if (wide) {
    reader->wide = g_iconv_open("UTF-8", wide);
    g_string_append_len(reader->unparsed, buffer->str, (gssize)buffer->len);
    g_string_truncate(buffer, 0);
    if (!convert_wide(reader, error))
      return FALSE;
  }
  while (g_str_has_prefix(buffer->str, BYTE_ORDER_MARK))
    g_string_erase(buffer, 0, strlen(BYTE_ORDER_MARK));
  if (strspn(buffer->str, " \t\r\n") == buffer->len && buffer->len < CHUNK_SIZE / 4)
    return plb_fail_at(error, reader->path, 1, _("the file is empty"));
  const char *binary = plb_encoding_find_binary(buffer->str, buffer->len);
  if (binary) {
    gsize line = 1;
    for (const char *p = buffer->str; p < binary; p++)
      line += *p == '\n';
    return plb_fail_at(error, reader->path, line, _("the file is binary, not text (byte 0x%02x)"),
                       (guchar)*binary);
  }
  reader->is_ascii = all_ascii(buffer);
  return TRUE;
}

PlbTextReader *plb_text_reader_open(const char *path, const char *encoding, GPtrArray *warnings,
                                    GError **error) {
  return plb_text_reader_new(plb_byte_reader_open(path, error), encoding, warnings, error);
}

PlbTextReader *plb_text_reader_new(PlbByteReader *bytes, const char *encoding, GPtrArray *warnings,
                                   GError **error) {
  if (!bytes)
    return NULL;
  g_autoptr(PlbTextReader) reader = g_new0(PlbTextReader, 1);
  reader->path = g_strdup(plb_byte_reader_name(bytes));
  reader->bytes = bytes;
  reader->warnings = warnings;
  reader->code_page = g_strdup(encoding);
  reader->unparsed = g_string_new(NULL);
  reader->buffer = g_string_new(NULL);
  reader->current = g_string_new(NULL);
  return start(reader, error) ? g_steal_pointer(&reader) : NULL;
}

void plb_text_reader_free(PlbTextReader *reader) {
  if (reader->wide)
    g_iconv_close(reader->wide);
  plb_byte_reader_free(reader->bytes);
  g_string_free(reader->unparsed, TRUE);
  g_string_free(reader->buffer, TRUE);
  g_string_free(reader->current, TRUE);
  g_free(reader->code_page);
  g_free(reader->path);
  g_free(reader);
}

/* UTF-8 into which a few bytes of Western Windows have strayed, or NULL if the line is not that. */
static char *mend_strays(const GString *line) {
  g_autoptr(GString) text = g_string_new(NULL);
  gsize n_strays = 0;
  for (const char *p = line->str, *end = NULL; *p; p = end + (*end != 0)) {
    g_utf8_validate(p, -1, &end);
    g_autofree char *stray =
        g_convert_with_fallback(end, *end != 0, "UTF-8", "WINDOWS-1252", "?", NULL, NULL, NULL);
    g_string_append(g_string_append_len(text, p, end - p), stray ? stray : "?");
    n_strays += *end != 0;
    if (n_strays > MAX_STRAYS)
      return NULL;
  }
  gsize n_letters = 0;
  for (const char *p = text->str; *p; p++)
    n_letters += (guchar)*p >= 0xC0;
  return n_letters >= 3 * n_strays ? g_string_free(g_steal_pointer(&text), FALSE) : NULL;
}

static void fold(GString *line) {
  char *out = line->str;
  for (const char *p = line->str, *next = NULL; *p; p = next) {
    gunichar c = g_utf8_get_char(p);
    next = g_utf8_next_char(p);
    out += g_unichar_to_utf8(plb_encoding_fold(c), out);
  }
  g_string_truncate(line, out - line->str);
}

void plb_text_reader_fold(PlbTextReader *reader) {
  reader->folds = TRUE;
}

/* Whether the text is all in an East Asian code page. Its first line that is not ASCII decides. */
static gboolean holds_pairs(PlbTextReader *reader) {
  const GString *buffer = reader->buffer;
  const char *end = NULL;
  if (!reader->is_surveyed && !g_utf8_validate_len(buffer->str, buffer->len, &end) &&
      g_utf8_get_char_validated(end, buffer->str + buffer->len - end) != (gunichar)-2) {
    g_autofree char *guess =
        reader->code_page ? NULL : plb_code_page_guess(buffer->str, buffer->len);
    reader->holds_pairs =
        plb_code_page_holds_pairs(guess ? guess : reader->code_page, buffer->str, buffer->len);
  }
  reader->is_surveyed = TRUE;
  return reader->holds_pairs;
}

static gboolean decode_current(PlbTextReader *reader, GError **error) {
  GString *current = reader->current;
  if (!holds_pairs(reader) && g_utf8_validate_len(current->str, current->len, NULL)) {
    /* Joined files repeat the mark, and macOS writes accents apart from their letters. */
    g_string_replace(current, BYTE_ORDER_MARK, "", 0);
    g_autofree char *composed = g_utf8_normalize(current->str, -1, G_NORMALIZE_NFC);
    g_string_assign(current, composed);
    return TRUE;
  }
  g_autofree char *mended = reader->code_page || reader->holds_pairs ? NULL : mend_strays(current);
  if (mended) {
    plb_warn_at(reader->has_strays ? NULL : reader->warnings, reader->path, reader->line,
                _("a byte is not UTF-8, and was read as WINDOWS-1252"));
    reader->has_strays = TRUE;
    g_string_assign(current, mended);
    return TRUE;
  }
  if (!reader->code_page) {
    reader->code_page = plb_code_page_guess(reader->buffer->str, reader->buffer->len);
    plb_warn_at(reader->warnings, reader->path, reader->line,
                _("the text is not UTF-8 and was read as %s; if letters look wrong, save it as "
                  "UTF-8 or give --encoding"),
                reader->code_page);
  }
  g_autofree char *text =
      g_convert(current->str, (gssize)current->len, "UTF-8", reader->code_page, NULL, NULL, NULL);
  if (!text)
    return plb_fail_at(error, reader->path, reader->line,
                       _("the text is neither UTF-8 nor %s; save it as UTF-8 or give --encoding"),
                       reader->code_page);
  g_string_assign(current, text);
  return TRUE;
}

/* Makes sure that the buffer holds the next line and its whole ending; gives the line's length. */
static gboolean find_line(PlbTextReader *reader, gsize *length, GError **error) {
  for (;;) {
    const char *text = reader->buffer->str + reader->position;
    gsize left = reader->buffer->len - reader->position;
    *length = strcspn(text, "\r\n");
    if (*length > PLB_MAX_LINE_BYTES)
      return plb_fail_at(error, reader->path, reader->line + 1, _("the line is longer than %d MB"),
                         PLB_MAX_LINE_BYTES >> 20);
    if (*length < left && !text[*length])
      return plb_fail_at(error, reader->path, reader->line + 1,
                         _("the text gives way to binary data (byte 0x00)"));
    if (reader->at_end || *length + 1 < left || text[*length] == '\n')
      return TRUE;
    if (!refill(reader, error))
      return FALSE;
  }
}

gboolean plb_text_reader_next(PlbTextReader *reader, char **line, GError **error) {
  *line = NULL;
  gsize length = 0;
  if (!find_line(reader, &length, error))
    return FALSE;
  const char *text = reader->buffer->str + reader->position;
  const char *ending = text + length;
  /* DOS ends a file with Ctrl+Z. */
  if (!*ending && (length == 0 || g_str_equal(text, "\x1a")))
    return TRUE;
  reader->line++;
  reader->line_is_open = !*ending;
  reader->position += length + (*ending != 0) + (*ending == '\r' && ending[1] == '\n');
  g_string_set_size(reader->current, length);
  memcpy(reader->current->str, text, length);
  gboolean is_plain = reader->is_ascii || g_str_is_ascii(reader->current->str);
  if (!is_plain && !decode_current(reader, error))
    return FALSE;
  if (!is_plain && reader->folds)
    fold(reader->current);
  *line = reader->current->str;
  return TRUE;
}

GPtrArray *plb_text_reader_peek(PlbTextReader *reader, guint count, GError **error) {
  g_return_val_if_fail(reader->line == 0, NULL);
  g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
  reader->keeps_all = TRUE;
  while (lines->len < count && reader->position <= PLB_MAX_LINE_BYTES) {
    char *line = NULL;
    if (!plb_text_reader_next(reader, &line, error))
      return NULL;
    if (!line)
      break;
    g_ptr_array_add(lines, g_strdup(line));
  }
  reader->keeps_all = FALSE;
  reader->position = 0;
  reader->line = 0;
  return g_steal_pointer(&lines);
}

gsize plb_text_reader_line(const PlbTextReader *reader) {
  return reader->line;
}

gboolean plb_text_reader_line_is_open(const PlbTextReader *reader) {
  return reader->line_is_open;
}

const char *plb_text_reader_path(const PlbTextReader *reader) {
  return reader->path;
}
