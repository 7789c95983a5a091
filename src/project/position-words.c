#include "project/position-words.h"

#include <glib/gi18n.h>

const char *plb_position_word(const char *position) {
  /* Translators: where a sensor is worn, as in "Worn sensor (ear)". */
  static const char *const words[] = {N_("ear"),   N_("head"), N_("chest"), N_("lower-back"),
                                      N_("waist"), N_("hip"),  N_("wrist"), N_("thigh")};
  for (guint i = 0; i < G_N_ELEMENTS(words); i++)
    if (g_str_equal(position, words[i]))
      return _(words[i]);
  return position;
}
