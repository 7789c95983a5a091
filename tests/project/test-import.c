#include "base/text.h"
#include "formats/csv.h"
#include "project/label-table.h"
#include "support/support.h"

/* Imports a table, and returns its failures and warnings. */
static char *import_table(PlbProject *project, void (*read)(PlbImport *, const char *),
                          const char *text) {
  g_autoptr(PlbImport) import = plb_import_new(plb_project_content(project));
  read(import, support_write("table.csv", text));
  g_assert_true(plb_import_run(import, NULL, NULL));
  support_apply(project, plb_import_finish(import, plb_project_content(project)));
  plb_text_append_all(import->failures, import->warnings);
  return plb_text_join(import->failures, "\n");
}

static void read_labels(PlbImport *import, const char *path) {
  g_autoptr(PlbLabelFile) file = plb_label_file_read(path, NULL, NULL, NULL);
  plb_import_labels(import, file);
}

static void assert_table(PlbTable *table, const char *wanted) {
  g_autoptr(GString) text = plb_csv_format(table, ',');
  g_assert_cmpstr(text->str, ==, wanted);
  plb_table_unref(table);
}

static void test_bad_files_do_not_stop_the_others(void) {
  g_autoptr(PlbProject) project = support_project();
  support_write_circle("a.csv", 5, 2);
  support_write_worn("b.csv", 0.1, 2);
  support_write("empty.csv", "");
  g_autofree char *messages =
      import_table(project, plb_import_add_manifest,
                   "File;Participant;Task;Repeat\nempty.csv;P1;x;1\n.\\A.CSV;P1;x;1\nnone.csv;P1;x;"
                   "1\nb.csv;p1;x;1\na.csv;P1;x;2\nb.csv;;x;1\nb.csv;P2;x;two\n");
  assert_contains(messages, "empty.csv, line 1: the file is empty");
  assert_contains(messages, "line 4: the file “none.csv” does not exist");
  assert_contains(messages, "line 7: the row has no “Participant”");
  assert_contains(messages, "line 8: “two” in column “repeat”");
  assert_contains(messages, "already has this recording");
  const PlbContent *content = plb_project_content(project);
  g_assert_true(content->recordings->len == 2 && content->labels->len == 2);
  assert_table(plb_table_ref(content->participants), "participant\nP1\n");
}

static void test_participants_merge(void) {
  g_autoptr(PlbProject) project = support_project();
  g_free(import_table(project, plb_import_participants, "age;ID;tug\n70;007;9,5\n81;P10;unable\n"));
  g_autofree char *messages =
      import_table(project, plb_import_participants,
                   "participant,Age,a/b\np10,,1\nP2,60,2\nP2,61,3\nTotal,121,6\n");
  assert_contains(messages, "line 4: “P2” is already on line 3");
  g_autoptr(PlbProject) again =
      plb_project_open(support_path("Test.plumbline"), PLB_OPEN_READ, NULL);
  assert_table(plb_table_ref(plb_project_content(again)->participants),
               "participant,age,tug,a/b\n007,70,9.5,\nP2,60,,2\nP10,81,unable,1\n");

  /* One word hides none of its column's numbers, at once or after opening again. */
  g_free(import_table(project, plb_import_participants, "id,tug\nP2,11\n"));
  g_autoptr(PlbProject) later =
      plb_project_open(support_path("Test.plumbline"), PLB_OPEN_READ, NULL);
  g_assert_cmpfloat(plb_table_number(plb_project_content(project)->participants, 0, 2), ==, 9.5);
  g_assert_cmpfloat(plb_table_number(plb_project_content(later)->participants, 0, 2), ==, 9.5);
}

static void test_overlapping_labels_are_kept_and_reported(void) {
  g_autoptr(PlbProject) project = support_project();
  support_import(project, (PlbImportItem){support_write_circle("a.csv", 5, 10), "P1"});
  const char *text = "file,kind,start_s,end_s\na.csv,x,1,3\nsome/"
                     "a.csv,y,2,4\nb.csv,x,1,2\na.csv,x,5,4\na.csv,x,50,60\n";
  g_autofree char *messages = import_table(project, read_labels, text);
  assert_contains(messages, "line 3: “y” overlaps “x”");
  assert_contains(messages, "line 4: the project has no recording from “b.csv”");
  assert_contains(messages, "line 5: the label ends before it starts");
  assert_contains(messages, "line 6: the label lies outside");
  g_autofree char *again = import_table(project, read_labels, text);
  assert_contains(again, "2 labels were in the project already");
  g_autoptr(PlbTable) labels = plb_label_table(plb_project_content(project), (PlbLabelFilter){0});
  assert_table(plb_table_select(labels, (const char *[]){"kind", "start_s", "end_s", NULL}),
               "kind,start_s,end_s\nx,1,3\ny,2,4\n");
}

static void test_roles_come_from_the_header(void) {
  g_assert_cmpint(plb_import_guess_role(support_write("a", "file,participant\nx,y\n")), ==,
                  PLB_FILE_MANIFEST);
  g_assert_cmpint(plb_import_guess_role(support_write("a", "ID;age\nx;1\ny;2\n")), ==,
                  PLB_FILE_PARTICIPANTS);
  g_assert_cmpint(plb_import_guess_role(support_write("a", "file,kind,start_s,end_s\n")), ==,
                  PLB_FILE_LABELS);
  g_assert_cmpint(
      plb_import_guess_role(support_write("a", "id,time_s,copx_mm,copy_mm\n1,0,1,1\n2,0.01,1,1\n")),
      ==, PLB_FILE_RECORDING);
}

static void test_protocols(void) {
  g_assert_cmpuint(plb_protocol_find("ten-stances")->n_tasks, ==, 10);
  g_assert_cmpuint(plb_protocol_find("mctsib")->n_tasks, ==, 4);
  g_autoptr(GError) error = NULL;
  const char *text = "[Task one-leg]\nName=One leg\n";
  g_assert_null(plb_protocol_parse("own", text, strlen(text), &error));
  assert_contains(error->message, "[Task one-leg] needs a Duration");
}

int main(int argc, char **argv) {
  support_init(&argc, &argv);
  support_add("/import/bad-files-do-not-stop-the-others", test_bad_files_do_not_stop_the_others);
  support_add("/import/participants-merge", test_participants_merge);
  support_add("/import/overlapping-labels-are-kept-and-reported",
              test_overlapping_labels_are_kept_and_reported);
  support_add("/import/roles-come-from-the-header", test_roles_come_from_the_header);
  support_add("/import/protocols", test_protocols);
  return g_test_run();
}
