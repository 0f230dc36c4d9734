/* pause.h - making an output fall silent at once, and carrying on later with nothing left out. */
#pragma once

#include "port/port.h"

/* Takes back what has not left, releases the notes and pedals that are then down, and sends Stop if
 * the listener is running. Returns the listener's state before that. */
struct listener_state port_pause(struct port *port);

/* Call it when the process has been stopped and continued: the port's time may yet have to jump. */
void port_catch_up(struct port *port);

/* Presses the pedals again and sends Continue, at `at_ns`. What was taken back follows, with its
 * spacing kept. `next_ns` is when the caller's next message was due, and the result is how much
 * later all now is. */
int64_t port_resume(struct port *port, const struct listener_state *paused, int64_t at_ns,
                    int64_t next_ns);
