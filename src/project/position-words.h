/* Where a sensor was worn, as people read it. */
#pragma once

/* A usual position in the interface's language, and any other as it is. */
const char *plb_position_word(const char *position);
