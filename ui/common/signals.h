/* signals.h - signals, taken as requests so that a command can end in good order.
 *
 * Every signal that would end the process asks it to quit instead. From then on a timer interrupts
 * each wait, and frees a write whose reader has stopped.
 */
#pragma once

#include "system/wait.h"

/* Catches those that ask to quit, and holds them back except while waiting, with Ctrl-Z and a
 * resize. Threads that start from here on never get them. */
void signals_hold(void);

/* Makes Ctrl-Z a request too, for a command that has something to put right first. */
void signals_defer_suspend(void);

/* For a command that writes as it plays. Once it is asked to quit, it gives up on this descriptor
 * and on standard error if their reader has stopped. Call it when all threads have started. */
void signals_guard_output(int descriptor);

/* `restore` puts the terminal right at a crash. */
void signals_set_last_resort(void (*restore)(void));

/* As wait_for_sources, until a deadline by the monotonic clock, or WAIT_FOREVER. A signal ends it,
 * even one that has come since the last wait. Only for the thread that called signals_hold. */
int signals_wait(struct pollfd *sources, size_t count, int64_t deadline_ns);

bool signals_ask_to_quit(void);
bool signals_ask_to_suspend(void);
bool signals_ask_anything(void);

/* Returns when the process is continued. */
void signals_suspend(void);

/* Whether the process has been stopped and continued since the last call. */
bool signals_take_resumed(void);

/* Once all is in order: dies of the signal that asked to quit, if one did. */
void signals_finish(void);
