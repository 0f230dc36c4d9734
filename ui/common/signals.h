/* signals.h - signals, held back except while waiting, so that a command can end in good order. */
#pragma once

#include <signal.h>
#include <stdbool.h>

/* Catches those that ask to quit, and holds back Ctrl-Z and a resize with them. */
void signals_hold(void);

/* Makes Ctrl-Z a request, for a command that has notes to release first. Whatever handled it until
 * now does so again in signals_suspend. */
void signals_defer_suspend(void);

/* The mask to wait with; NULL before signals_hold. */
const sigset_t *signals_waiting_mask(void);

bool signals_ask_to_quit(void);
bool signals_ask_to_suspend(void);

/* Returns when the process is continued. */
void signals_suspend(void);

/* Whether the process has been stopped and continued since the last call. */
bool signals_take_resumed(void);

/* Once all is in order: dies of the signal that asked to quit, if one did. */
void signals_finish(void);
