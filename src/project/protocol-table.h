/* A protocol as a table that can be edited, and back. */
#pragma once

#include "base/table.h"
#include "project/protocol.h"

/* Every cell is text. The type is "stance", "movement" or "event". */
typedef enum {
  PLB_KIND_NAME,
  PLB_KIND_ID,
  PLB_KIND_TYPE,
  PLB_KIND_DURATION,
  PLB_KIND_KEY,
  PLB_KIND_COLOR
} PlbKindColumn;

PlbTable *plb_protocol_to_table(const PlbProtocol *protocol);
/* Checks the table, and saves it among the user's protocols under an id made from `name`. */
const PlbProtocol *plb_protocol_save_table(const char *name, const PlbTable *kinds, GError **error);
