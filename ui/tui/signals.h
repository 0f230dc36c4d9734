/* signals.h - the screen's signals. None lands in mid-draw, and none leaves the terminal raw.
 *
 * Curses itself handles a resize and Ctrl-Z.
 */
#pragma once

#include "common/signals.h"

/* Call before curses starts, or it installs handlers of its own that exit. */
void signals_catch(void);
