#pragma once

/* Sets up the locale and the translations. Each front calls this first. */
void plb_init(void);

/* The sentence that the About window and each report carry, translated. */
const char *plb_disclaimer(void);
