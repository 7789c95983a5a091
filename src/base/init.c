#include "base/init.h"

#include <glib/gi18n.h>
#include <gsl/gsl_errno.h>
#include <locale.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "config.h"

char *plb_find_own_folder(const char *in_build, const char *in_prefix, const char *file) {
  const char *const places[] = {in_build, in_prefix};
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *top = program ? g_canonicalize_filename("../..", program) : NULL;
  for (guint i = 0; top && i < G_N_ELEMENTS(places); i++) {
    g_autofree char *path = g_build_filename(top, places[i], file, NULL);
    if (g_file_test(path, G_FILE_TEST_EXISTS))
      return g_build_filename(top, places[i], NULL);
  }
  return NULL;
}

static char *find_translations(void) {
  char *folder = plb_find_own_folder("po", "share/locale", "de/LC_MESSAGES/" GETTEXT_PACKAGE ".mo");
  return folder ? folder : g_strdup(PLB_LOCALEDIR);
}

void plb_init(void) {
  setlocale(LC_ALL, "");
  /* The "C" locale would turn every "²" and every accent in a message into a question mark. */
  if (g_str_equal(setlocale(LC_CTYPE, NULL), "C"))
    setlocale(LC_CTYPE, "C.UTF-8");
  g_autofree char *translations = find_translations();
  bindtextdomain(GETTEXT_PACKAGE, translations);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  /* Plumbline has its own lock. This overrides every other setting, and reaches matio too. */
  g_setenv("HDF5_USE_FILE_LOCKING", "FALSE", TRUE);
  /* GSL aborts on an underflow unless told not to. */
  gsl_set_error_handler_off();
#ifdef __GLIBC__
  /* Streaming, and an SVM's search, free and take the same megabytes again and again. Returning
   * them to the system each time would cost a quarter of a week's analysis. */
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

const char *plb_disclaimer(void) {
  return _("Plumbline is a research tool, not a medical device.");
}
