/* jack_client.h - our client of a JACK server, and all that runs on the server's threads.
 *
 * Those threads meet the rest of the program only in rings and atomics.
 */
#pragma once

#include <jack/jack.h>
#include <jack/midiport.h>

#include "port/driver.h"
#include "port/ring.h"
#include "system/bell.h"

// clang-format off
#define JACK_FUNCTIONS(X) \
    X(activate) X(client_close) X(client_open) X(connect) X(frame_time) X(free) \
    X(get_buffer_size) X(get_ports) X(get_sample_rate) X(last_frame_time) X(midi_clear_buffer) \
    X(midi_event_get) X(midi_event_reserve) X(midi_get_event_count) X(midi_max_event_size) \
    X(on_shutdown) X(port_by_id) X(port_by_name) X(port_connected) \
    X(port_flags) X(port_get_buffer) X(port_name) \
    X(port_register) X(port_type) X(set_error_function) X(set_info_function) \
    X(set_port_registration_callback) X(set_process_callback)
// clang-format on

#define JACK_POINTER(name) __typeof__(jack_##name) *(name);

struct libjack {
    JACK_FUNCTIONS(JACK_POINTER)
};

/* One direction. */
struct jack_lane {
    _Atomic(jack_port_t *) own; /* NULL until it is opened */
    _Atomic(jack_port_t *) peer;
    atomic_bool has_lost_peer;
    struct bell bell; /* rung when there is news */
    struct ring ring;
    atomic_uint late_count;
    atomic_uint lost_count;
    atomic_uint gap_count;
    bool has_gap; /* since the last message */
};

/* Frames are counted here, from the last change of sample rate. The server's own count wraps, and
 * servers differ in how it steps when the length of a cycle changes. */
struct jack_cycle {
    int64_t epoch_ns;
    int64_t frame;
    uint32_t frames_per_second;
    uint32_t length;
    jack_nframes_t server_frame;
    int64_t began_ns; /* by the computer's clock */
};

struct jack_client {
    struct libjack lib;
    jack_client_t *handle;
    unsigned user_count;
    size_t most_cycle_bytes; /* that one cycle's messages may take in the server */
    struct jack_cycle cycle; /* for the server's thread alone */

    /* As of the last cycle to have finished. `version` is odd while they are being changed. */
    atomic_uint version;
    _Atomic int64_t cycle_start_ns;
    _Atomic int64_t cycle_length_ns;
    atomic_uint server_frame;
    atomic_uint frames_per_second;

    _Atomic int64_t cycle_count;
    _Atomic int64_t last_sending_cycle;
    atomic_bool has_lost_server;

    struct jack_lane lanes[PORT_DIRECTION_COUNT];
    uint8_t received[RING_LONGEST_MESSAGE];
};

/* Never starts a server. Only an active client has cycles. NULL after a failure. */
struct jack_client *jack_client_join(bool is_active, struct failure *failure);

/* The last of its users frees it. */
void jack_client_leave(struct jack_client *client);

/* It stands still while the server is late. */
int64_t jack_client_now_ns(const struct jack_client *client);
