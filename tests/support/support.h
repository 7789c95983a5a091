/* What the core's tests share. Every file that they read is generated. */
#pragma once

#include <string.h>

#include "base/random.h"
#include "project/import.h"
#include "project/project.h"

void support_init(int *argc, char ***argv);
/* As g_test_add_func(), without the leak of the test's isolated folders' names. */
void support_add(const char *path, GTestFunc test);
/* A path in a folder that is removed after the test. It lasts until the program ends. */
const char *support_path(const char *name);
const char *support_write(const char *name, const char *text);
const char *support_write_bytes(const char *name, gconstpointer bytes, gsize size);

/* A plate file at 100 Hz whose centre of pressure goes round a circle once in two seconds. */
const char *support_write_circle(const char *name, double radius_mm, double duration_s);
/* The same for a worn sensor at 50 Hz. */
const char *support_write_worn(const char *name, double radius_ms2, double duration_s);

PlbProject *support_project(void);
/* Imports one file, which must succeed, and returns its recording. */
const PlbRecording *support_import(PlbProject *project, PlbImportItem item);
/* Adds a recording of one plate whose channels are `value(index)`. */
const PlbRecording *support_add_plate(PlbProject *project, gsize n_samples,
                                      double (*value)(gsize index));
void support_apply(PlbProject *project, PlbEdit *edit);
const PlbLabel *support_add_label(PlbProject *project, const PlbRecording *recording,
                                  const char *kind, double start_s, double end_s);
/* Every field of every label, as text. */
char *support_dump_labels(const PlbContent *content);

#define assert_near(a, b, tolerance) g_assert_cmpfloat_with_epsilon((a), (b), (tolerance))
#define assert_contains(text, part) support_assert_contains((text), (part), __FILE__, __LINE__)
void support_assert_contains(const char *text, const char *part, const char *file, int line);
