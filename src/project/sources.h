/* Whose data went into a saved result, so that erasing anyone else can leave it. Sources are a
 * table of "participant" and "recording". One without rows says that the result was made elsewhere.
 */
#pragma once

#include "project/content.h"

/* Its name among a result's tables. */
#define PLB_SOURCES_TABLE "sources"

PlbTable *plb_sources_none(void);
/* `people`, with all their recordings. `words` is the result's free text, or NULL: anyone whose
 * name, file or own answer stands in it is a source too. */
PlbTable *plb_sources_new(const PlbContent *content, const GPtrArray *people, const char *words);
/* Whether `content` still has every one of them. */
gboolean plb_sources_remain(const PlbTable *sources, const PlbContent *content);
