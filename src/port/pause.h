/* pause.h - making an output fall silent at once, and carrying on later with nothing left out. */
#pragma once

#include "port/port.h"

/* Takes back what has not left, releases the notes and pedals that are then down, sends Stop if the
 * listener is running, and waits for that to leave. Returns the listener as it was before. */
struct listener port_pause(struct port *port);

/* Drops for good what it has been given for after a time. Returns that time, or a later one if some
 * had already left. */
int64_t port_cancel_after(struct port *port, int64_t until_ns);

/* Call it when the process has been stopped and continued: the port's time may yet have to jump. */
void port_catch_up(struct port *port);

struct resumption {
    int64_t at_ns;
    int64_t delay_ns; /* how much later all now is */
};

/* Presses the pedals again, sends Continue, and then what was taken back, with its spacing kept.
 * A running listener's next clock comes straight after Continue, or it would trail. `next_ns` is
 * when the caller's own next clock, or else its next message, was due. */
struct resumption port_resume(struct port *port, const struct listener *paused, int64_t next_ns);
