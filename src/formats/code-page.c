/* uchardet needs some lines of prose, and a table often has only a few names. Those are read in
 * each usual page, and the reading whose letters are likeliest wins. The chances are rough
 * estimates. */
#include "formats/code-page.h"

#include <math.h>
#include <string.h>
#include <uchardet.h>

enum { ENOUGH_FOR_UCHARDET_BYTES = 400, MOST_SAMPLE_BYTES = 4000 };
#define RARE 1e-4

typedef struct {
  const char *name;
  float prior;
  GUnicodeScript script;
  const char *common;           /* its commonest characters; of an alphabet, the commonest first */
  guint8 first_lead, last_lead; /* of its everyday characters, if they have two bytes */
} Page;

static const Page pages[] = {
    {"WINDOWS-1252", 100, G_UNICODE_SCRIPT_LATIN, "éüäöß°èáíóñçà²µãêøåúâôîëïæõ–’“”„·±³€«»×"},
    {"WINDOWS-1251", 1, G_UNICODE_SCRIPT_CYRILLIC, "оаеинвтрслкмдпуяыьгзбчйжхшюцщфэіёъїє"},
    {"WINDOWS-1253", 0.1F, G_UNICODE_SCRIPT_GREEK, "αοιτενςπηρκυμλσάίόέωδγήύχθφώβξζψ"},
    {"WINDOWS-1255", 0.02F, G_UNICODE_SCRIPT_HEBREW, ""},
    {"WINDOWS-1256", 0.02F, G_UNICODE_SCRIPT_ARABIC, ""},
    {"GBK", 1, G_UNICODE_SCRIPT_HAN,
     "男女是否有无年龄性别姓名号身高体重左右时间日期的一不人中大小上下王李张刘陈杨黄赵吴周徐孙马"
     "朱胡林郭何罗明华国文建平英芳伟丽",
     0xb0, 0xd7},
    {"BIG5", 0.3F, G_UNICODE_SCRIPT_HAN,
     "男女是否有無年齡性別姓名號身高體重左右時間日期的一不人中大小上下王李張劉陳楊黃趙吳周徐孫馬"
     "朱胡林郭何羅明華國文建平英芳偉麗",
     0xa4, 0xc6},
    {"CP949", 1, G_UNICODE_SCRIPT_HANGUL,
     "남여녀예아니오나이성별름번호키체중좌우시간일자의다는에하가고지기사김박최정강조윤장임한서신"
     "권황안송전홍영수순희숙민현경미은준",
     0xb0, 0xc8},
    {"CP932", 1, G_UNICODE_SCRIPT_HAN,
     "男女有無年齢性別氏名番号身長体重左右時間日付人中大小上下田山本藤佐木村川井野高子郎一", 0x88,
     0x98},
};

/* The different words that are not UTF-8, each with a space after it. No page has a second byte
 * below 0x40, so those part the words. */
static GString *collect_words(const char *bytes, gsize size) {
  GString *sample = g_string_new(NULL);
  for (gsize start = 0, end = 0; start < size && sample->len < MOST_SAMPLE_BYTES; start = end + 1) {
    for (end = start; end < size && (guchar)bytes[end] >= 0x40;)
      end++;
    if (!g_utf8_validate_len(bytes + start, end - start, NULL) &&
        !memmem(sample->str, sample->len, bytes + start, end - start))
      g_string_append_c(g_string_append_len(sample, bytes + start, (gssize)(end - start)), ' ');
  }
  return sample;
}

static double chance_of_pair(const Page *page, gunichar c, const guint8 pair[2]) {
  GUnicodeScript script = g_unichar_get_script(c);
  gboolean is_kana = script == G_UNICODE_SCRIPT_HIRAGANA || script == G_UNICODE_SCRIPT_KATAKANA;
  if (g_utf8_strchr(page->common, -1, c) || (is_kana && pair[0] < 0xa0))
    return 0.004;
  gboolean is_everyday = script == page->script && pair[0] >= page->first_lead &&
                         pair[0] <= page->last_lead && (page->first_lead < 0xb0 || pair[1] > 0xa0);
  return is_everyday ? 0.5 / (94 * (page->last_lead - page->first_lead + 1)) : RARE / 100;
}

static double chance_of_letter(const Page *page, gunichar c, gunichar before) {
  const char *listed = g_utf8_strchr(page->common, -1, g_unichar_tolower(c));
  double chance = listed ? 0.5 / (double)(g_utf8_pointer_to_offset(page->common, listed) + 5)
                  : !*page->common && g_unichar_get_script(c) == page->script ? 0.03
                                                                              : RARE;
  if (g_unichar_isupper(c))
    chance *= g_unichar_islower(before) ? 0.001 : 0.5;
  /* Accents seldom follow each other. */
  return page->script == G_UNICODE_SCRIPT_LATIN && before > 127 ? chance / 20 : chance;
}

static double log_chance(const Page *page, const GString *sample) {
  /* The last word may be cut in the middle of a character. */
  g_autofree char *text =
      g_convert(sample->str, (gssize)sample->len - 1, "UTF-8", page->name, &(gsize){0}, NULL, NULL);
  if (!text || !*text)
    return -INFINITY;
  double sum = log((double)page->prior);
  const guint8 *byte = (const guint8 *)sample->str;
  gunichar before = ' ';
  for (const char *p = text; *p; p = g_utf8_next_char(p)) {
    gunichar c = g_utf8_get_char(p);
    /* Japanese has narrow syllables of one byte too. */
    gboolean is_pair = page->first_lead && *byte > 127 && !(c >= 0xff61 && c <= 0xff9f);
    sum += log(c < 128   ? 0.05
               : is_pair ? chance_of_pair(page, c, byte)
                         : chance_of_letter(page, c, before));
    /* A word has one script. */
    if (page->script != G_UNICODE_SCRIPT_LATIN && before != ' ' && c != ' ' &&
        (c < 128) != (before < 128))
      sum += log(0.01);
    byte += 1 + is_pair;
    before = c;
  }
  return sum;
}

char *plb_code_page_guess(const char *bytes, gsize size) {
  g_autoptr(GString) sample = collect_words(bytes, size);
  const Page *best = pages;
  double most = -INFINITY;
  for (const Page *page = pages; sample->len > 0 && page < pages + G_N_ELEMENTS(pages); page++) {
    double chance = log_chance(page, sample);
    best = chance > most ? page : best;
    most = fmax(most, chance);
  }
  if (isfinite(most) && (best == pages || sample->len < ENOUGH_FOR_UCHARDET_BYTES))
    return g_strdup(best->name);
  uchardet_t detector = uchardet_new();
  uchardet_handle_data(detector, bytes, size);
  uchardet_data_end(detector);
  const char *found = uchardet_get_charset(detector);
  char *name = g_strdup(*found ? found : best->name);
  uchardet_delete(detector);
  return name;
}

gboolean plb_code_page_holds_pairs(const char *page, const char *bytes, gsize size) {
  g_autofree char *pair = g_convert("\xb0\xa1", 2, "UTF-8", page, NULL, NULL, NULL);
  g_autofree char *all =
      pair && g_utf8_strlen(pair, -1) == 1
          ? g_convert(bytes, (gssize)size, "UTF-8", page, &(gsize){0}, NULL, NULL)
          : NULL;
  return all != NULL;
}
