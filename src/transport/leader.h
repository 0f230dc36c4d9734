/* leader.h - playing a song in real time, as the source of the clock.
 *
 * It hands each message to a sink with the time that it is due, and reads no clock itself.
 */
#pragma once

#include "transport/listener.h"
#include "transport/schedule.h"

enum leader_state {
    LEADER_LOCATING, /* each of these names what it will do next */
    LEADER_STARTING,
    LEADER_PLAYING,
    LEADER_DONE
};

struct leader {
    struct wire_sink sink;
    struct schedule schedule;
    enum leader_state state;
    int64_t sent_ns;            /* the time of the last message, which never falls */
    int128 first_waiting_frame; /* the quarter frames that would cut a SysEx short */
    uint64_t waiting_frame_count;

    /* What has been sent. Before it begins, a caller may put in what its port was sent earlier. */
    struct listener device;

    struct channel_state at_lap_from; /* what the song has set where this lap begins */
    struct channel_state at_from;     /* and where the later ones do */
};

/* False when memory runs out. */
bool leader_open(struct leader *leader, const struct song *song, const struct play_plan *plan,
                 struct wire_sink sink);
void leader_close(struct leader *leader);

/* How long before the start of the first lap its first message is due. */
int64_t leader_run_up_ns(const struct leader *leader);

/* Makes the first lap start at `origin_ns`. */
void leader_begin(struct leader *leader, int64_t origin_ns);

/* When the next message is due; INT64_MAX once done. */
int64_t leader_deadline_ns(const struct leader *leader);

/* When the next clock is; or that message, if no clock is to come. */
int64_t leader_next_clock_ns(const struct leader *leader);

/* Whether all that is left of the lap is to release the notes and stop. */
static inline bool leader_is_at_end(const struct leader *leader)
{
    return leader->state == LEADER_PLAYING && leader->schedule.next == DUE_END;
}

enum sent {
    SENT_RUN_UP,
    SENT_WITHIN_LAP,
    SENT_LAP_END
};

/* Sends it, with any that belong to it. It must not be done. */
enum sent leader_send_next(struct leader *leader);

/* Moves all that is left later, as after a pause, and none of it to before `earliest_ns`. */
void leader_postpone(struct leader *leader, int64_t delay_ns, int64_t earliest_ns);
