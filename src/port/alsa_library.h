/* alsa_library.h - alsa-lib, and the parts of an ALSA port that need no sequencer. */
#pragma once

#include <alsa/asoundlib.h>

#include "port/driver.h"

// clang-format off
#define ALSA_FUNCTIONS(X) \
    X(lib_error_set_handler) X(midi_event_decode) X(midi_event_encode) X(midi_event_free) \
    X(midi_event_new) X(midi_event_no_status) X(midi_event_reset_encode) X(seq_alloc_queue) \
    X(seq_client_id) X(seq_client_info_free) X(seq_client_info_get_client) \
    X(seq_client_info_get_name) X(seq_client_info_malloc) X(seq_client_info_set_client) \
    X(seq_client_info_set_error_bounce) X(seq_close) X(seq_connect_from) X(seq_connect_to) \
    X(seq_control_queue) X(seq_create_simple_port) X(seq_drain_output) X(seq_drop_output) \
    X(seq_event_input) X(seq_event_output_direct) X(seq_get_any_port_info) X(seq_get_client_info) \
    X(seq_get_queue_status) X(seq_get_queue_timer) X(seq_open) X(seq_poll_descriptors) \
    X(seq_port_info_free) X(seq_port_info_get_capability) X(seq_port_info_get_name) \
    X(seq_port_info_get_port) X(seq_port_info_get_type) X(seq_port_info_malloc) \
    X(seq_port_info_set_client) X(seq_port_info_set_port) X(seq_port_info_set_timestamp_queue) \
    X(seq_port_info_set_timestamp_real) X(seq_port_info_set_timestamping) X(seq_query_next_client) \
    X(seq_query_next_port) X(seq_query_port_subscribers) X(seq_query_subscribe_free) \
    X(seq_query_subscribe_get_addr) X(seq_query_subscribe_malloc) X(seq_query_subscribe_set_index) \
    X(seq_query_subscribe_set_root) X(seq_query_subscribe_set_type) X(seq_queue_status_free) \
    X(seq_queue_status_get_events) X(seq_queue_status_get_real_time) X(seq_queue_status_malloc) \
    X(seq_queue_timer_free) X(seq_queue_timer_malloc) X(seq_queue_timer_set_resolution) \
    X(seq_set_client_info) X(seq_set_client_name) X(seq_set_client_pool_input) \
    X(seq_set_client_pool_output) X(seq_set_input_buffer_size) X(seq_set_port_info) \
    X(seq_set_queue_timer) X(strerror)
// clang-format on

#define ALSA_POINTER(name) __typeof__(snd_##name) *(name);

struct libasound {
    ALSA_FUNCTIONS(ALSA_POINTER)
};

enum {
    ALSA_SYSEX_PIECE = 256,   /* what the kernel's own MIDI ports send at a time */
    ALSA_LONGEST_DECODED = 12 /* a parameter's number and value, as four controllers */
};

struct alsa_library {
    struct libasound lib;
    snd_midi_event_t *coder;
    uint8_t piece[ALSA_SYSEX_PIECE];
    uint8_t decoded[ALSA_LONGEST_DECODED];
};

/* Close it even after a failure. */
bool alsa_library_open(struct alsa_library *alsa, struct failure *failure);
void alsa_library_close(struct alsa_library *alsa);

/* Takes a whole message, or any part of a SysEx, and returns how much of it the event holds.
 * Its type is SND_SEQ_EVENT_NONE for a status that MIDI does not define. */
size_t alsa_encode(struct alsa_library *alsa, const uint8_t *bytes, size_t size,
                   snd_seq_event_t *event);

/* No bytes for an event that is not MIDI. */
struct port_chunk alsa_decode(struct alsa_library *alsa, const snd_seq_event_t *event);

struct alsa_port {
    int client;
    int port;
    const char *client_name;
    const char *port_name;
    unsigned capabilities;
};

/* It serves neither way if it may not be connected to. */
struct port_entry alsa_entry(const struct alsa_port *port);

/* Whether "CLIENT:PORT" or "CLIENT" names it. Each is a number, or a name or the start of one. */
bool alsa_address_names(const char *address, const struct alsa_port *port);
