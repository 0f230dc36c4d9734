/* probe_folder.h - a folder of probe files, and the answers that a user has saved beside them.
 *
 * Whatever fails here has been reported.
 */
#pragma once

#include "cli/commands/probe/sitting.h"

/* Makes the folder if need be. A file that is already as it should be is left alone. */
bool probe_folder_write(const struct sitting *sitting, const char *folder, bool may_replace);

/* An answer is any file that is named after a probe file, such as tempos.wav or tempos-out.mid. */
bool probe_folder_read(struct sitting *sitting, const char *folder);
