/* signals.h - signals, held back except while the loop waits, so that none lands in mid-draw.
 *
 * Curses itself handles a resize and Ctrl-Z.
 */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* Call before curses starts, or it installs handlers of its own that exit. */
void signals_catch(void);

/* The mask to wait with; NULL before signals_catch. */
const sigset_t *signals_waiting_mask(void);

bool signals_ask_to_quit(void);

/* Whether the process has been stopped and continued since the last call. */
bool signals_take_resumed(void);

/* Once the terminal is restored: dies of the signal that asked to quit, if one did. */
void signals_finish(void);
