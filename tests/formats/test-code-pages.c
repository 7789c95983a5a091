#include "formats/csv.h"
#include "support/support.h"

static void assert_reads_as(const char *bytes, const char *encoding, const char *wanted) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTable) table =
      plb_csv_read(support_write("in.csv", bytes), &(PlbCsvOptions){encoding}, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(GString) written = plb_csv_format(table, ',');
  g_assert_cmpstr(written->str, ==, wanted);
}

static void test_a_few_words_are_enough(void) {
  static const char *const cases[][2] = {
      {"GBK", "id,sex\nA,男\nB,女\n"},
      {"GBK", "编号,年龄,跌倒\nA,70,是\nB,81,否\n"},
      {"GBK", "id,name\nA,王芳\nB,欧阳修\n"},
      {"BIG5", "編號,年齡,性別\nA,70,男\n"},
      {"CP949", "id,sex\nA,남\nB,여\n"},
      {"CP949", "id,name\nA,김민준\nB,홍길동\n"},
      {"CP932", "id,name\nA,山田太郎\nB,さくら\n"},
      {"CP932", "id,転倒\nA,あり\nB,なし\n"},
      {"CP1251", "id,name\nA,Иванов\n"},
      {"CP1251", "id,пол\nA,м\nB,ж\n"},
      {"CP1251", "id,ПАДЕНИЯ\nA,да\nB,нет\n"},
      {"CP1253", "id,name\nA,Παπαδόπουλος\nB,Μαρία\n"},
      {"CP1252", "id,Größe\nA,groß\n"},
      {"CP1252", "id,name\nA,Conceição\nB,Åsa Öberg\n"},
      {"CP1252", "id,note\nA,à été créé\nB,20 °C ± 2\n"},
      {"CP1252", "id,note\nA,„Übung“ – µV\n"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *bytes = g_convert(cases[i][1], -1, cases[i][0], "UTF-8", NULL, NULL, NULL);
    assert_reads_as(bytes, NULL, cases[i][1]);
  }
}

/* In GBK, the first name is C2 B3, which is "³" in UTF-8. */
static void test_a_pair_that_is_utf8_by_chance(void) {
  const char *bytes = "id,name\nA,\xc2\xb3\nB,\xcd\xf5\xb7\xbc\n";
  assert_reads_as(bytes, NULL, "id,name\nA,鲁\nB,王芳\n");
  assert_reads_as(bytes, "GBK", "id,name\nA,鲁\nB,王芳\n");
}

static void test_utf8_with_a_western_line_stays_utf8(void) {
  assert_reads_as("id,name\nA,Müller\nB,M\xfcller\nC,王芳\n", NULL,
                  "id,name\nA,Müller\nB,Müller\nC,王芳\n");
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/code-pages/a-few-words-are-enough", test_a_few_words_are_enough);
  support_add("/code-pages/a-pair-that-is-utf8-by-chance", test_a_pair_that_is_utf8_by_chance);
  support_add("/code-pages/utf8-with-a-western-line-stays-utf8",
              test_utf8_with_a_western_line_stays_utf8);
  return g_test_run();
}
