#include "formats/csv.h"
#include "support/support.h"

static void assert_reads_as(const char *text, const char *wanted) {
  g_autoptr(GError) error = NULL;
  g_autoptr(PlbTable) table = plb_csv_read(support_write("in.csv", text), NULL, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(GString) written = plb_csv_format(table, ',');
  g_assert_cmpstr(written->str, ==, wanted);
}

static void test_tables_as_people_keep_them(void) {
  const char *clean = "id,name,height\nA,Müller,1.75\nB,Lee,\n";
  assert_reads_as(clean, clean);
  assert_reads_as("id;name;height\r\nA;M\xfcller;1,75\r\nB;Lee;n/a\r\n", clean);
  assert_reads_as("sep=;\nOur study;;\n;;\n id ; name;height;\nA;Müller;1,75;\n\nB;Lee;-;\n",
                  clean);
  assert_reads_as("id\tname\theight\nA\t\"Müller\"\t1.75\nB\tLee\n", clean);
}

static void test_text_survives_a_round_trip(void) {
  const char *texts[] = {"=1+1", "'=x", "@me", "-x", "a,\"b\"\nc", "#1; <b>%s", "汉字"};
  g_autoptr(PlbTable) table =
      plb_table_new((PlbColumn[]){{"text", PLB_COLUMN_TEXT}, {"number"}}, 2);
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    plb_table_append(table, PLB_TEXT(texts[i]), PLB_NUMBER(-0.1 * i));
  g_autoptr(GString) written = plb_csv_format(table, ',');
  assert_contains(written->str, "\n'=1+1,0\n");
  g_autoptr(PlbTable) read = plb_csv_read(support_write("out.csv", written->str), NULL, NULL, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_assert_cmpstr(plb_table_text(read, i, 0), ==, texts[i]);
    assert_near(plb_table_number(read, i, 1), -0.1 * i, 1e-15);
  }
}

static void test_faults_name_their_line(void) {
  const char *cases[][2] = {{"a,b\n1,2\n1,2\n1,2,3\n", "line 4: the line has 3 fields"},
                            {"a,b\n1,\"open\n2,3\n", "line 2: a quotation mark"},
                            {"a,a\n1,2\n", "line 1: two columns"},
                            {"a,b,c\n1,2,3\n1,2", "line 3: the file is cut off"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(plb_csv_read(support_write("bad.csv", cases[i][0]), NULL, NULL, &error));
    assert_contains(error->message, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/csv/tables-as-people-keep-them", test_tables_as_people_keep_them);
  support_add("/csv/text-survives-a-round-trip", test_text_survives_a_round_trip);
  support_add("/csv/faults-name-their-line", test_faults_name_their_line);
  return g_test_run();
}
