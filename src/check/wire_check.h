/* wire_check.h - how late the notes would be if each port were one DIN cable.
 *
 * Messages queue in the order of play, each with its status byte. Clocks take their share of the
 * cable evenly, which is right to within a byte and costs nothing per clock. What is sent up to the
 * first note is set-up, which a listener does not wait for.
 *
 * Merging events one by one would cost more than all other checks together. Instead each track in
 * turn adds its bytes to a window of ticks, and the queue is then run over the window.
 */
#pragma once

#include "check/event_tally.h"
#include "check/finding_log.h"

enum {
    WIRE_US_PER_BYTE = 320,
    WIRE_US_OF_CLOCKS_PER_QUARTER = WIRE_US_PER_BYTE * CLOCKS_PER_QUARTER
};

void check_wire(struct finding_log *log, const struct song *song, struct event_tally *tally);
