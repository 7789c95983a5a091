/* A drop-down of check boxes. It emits "changed" when the user ticks one. Its property "title" is
 * what a screen reader calls it. */
#pragma once

#include <adwaita.h>

#define PLB_TYPE_CHOICE_BUTTON (plb_choice_button_get_type())
G_DECLARE_FINAL_TYPE(PlbChoiceButton, plb_choice_button, PLB, CHOICE_BUTTON, AdwBin)

void plb_choice_button_clear(PlbChoiceButton *self);
/* `name` must outlive the choice. */
void plb_choice_button_add(PlbChoiceButton *self, const char *name, const char *title);
/* Both have the names separated by commas. */
void plb_choice_button_set(PlbChoiceButton *self, const char *names);
char *plb_choice_button_dup(PlbChoiceButton *self);
/* Whether all of `names` are chosen. */
gboolean plb_choice_button_has(PlbChoiceButton *self, const char *names);
