/* loop.h - the event loop. It sleeps until a key, a signal, a port, a changed file or a deadline.
 */
#pragma once

#include "tui/state/app.h"

/* Does all that is due at `now_ns`, a slice of any slow work included, and draws. */
void loop_turn(struct app *app, int64_t now_ns);

/* Turns until the user quits, a signal asks to, or the input ends. */
void loop_run(struct app *app, int input_descriptor, int output_descriptor);
