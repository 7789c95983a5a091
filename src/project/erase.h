/* Removing a participant for good. */
#pragma once

#include "project/project.h"

/* Leaves nothing in the project's folder of `participant`, nor of anyone who was removed earlier;
 * NULL erases only those. It cannot be undone. A model or a mean cannot forget one person, so
 * a saved result stays only if all its sources do. `notes` names those that went.
 *
 * The person is the last thing to go. After a failure or a crash they are still listed, and erasing
 * them again finishes the work. */
gboolean plb_project_erase(PlbProject *project, const char *participant, GPtrArray *notes,
                           GError **error);
