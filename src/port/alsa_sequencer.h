/* alsa_sequencer.h - our client of the ALSA sequencer: its ports, its queue, and who else is there.
 *
 * The queue stamps input as it comes and sends output when it is due, all within the kernel, so
 * that this program being late moves nothing.
 */
#pragma once

#include "port/alsa_library.h"

struct sequencer {
    struct alsa_library alsa;
    snd_seq_t *handle;
    snd_seq_client_info_t *client_info; /* these four are room for the kernel's answers */
    snd_seq_port_info_t *port_info;
    snd_seq_queue_status_t *queue_status;
    snd_seq_query_subscribe_t *subscription;
    int queue;
    snd_seq_addr_t own;
    bool has_peer;
    snd_seq_addr_t peer;
};

struct queue_state {
    int64_t now_ns;
    size_t event_count; /* not yet due */
};

/* Close it even after a failure. */
bool sequencer_open(struct sequencer *sequencer, struct failure *failure);
void sequencer_close(struct sequencer *sequencer);

bool sequencer_list(struct sequencer *sequencer, struct port_list *list, struct failure *failure);

/* Makes our port, starts the queue, and connects to `address` unless that is empty. */
bool sequencer_connect(struct sequencer *sequencer, struct port *port, const char *address);

struct queue_state sequencer_queue_state(const struct sequencer *sequencer);

/* Returns how many events will now never be sent. */
size_t sequencer_empty_queue(const struct sequencer *sequencer, struct port *port);

bool sequencer_peer_exists(const struct sequencer *sequencer);

/* Whether what we send comes to a hardware port, directly or by Midi Through. */
bool sequencer_reaches_hardware(const struct sequencer *sequencer);

/* Fails the port if a result of the library's is an error. */
bool sequencer_succeeds(const struct sequencer *sequencer, struct port *port, int result,
                        const char *verb);

static inline int64_t alsa_time_ns(const snd_seq_real_time_t *time)
{
    return (int64_t)time->tv_sec * NANOSECONDS_PER_SECOND + time->tv_nsec;
}
