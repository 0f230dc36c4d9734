#include "port/driver.h"

#ifdef HAVE_ALSA

#include "port/alsa_sequencer.h"

enum {
    MOST_POOL_EVENTS = 2000, /* that the kernel grants a client, each way */
    INPUT_BUFFER_BYTES = (MOST_POOL_EVENTS + 1) * sizeof(snd_seq_event_t),
    OUTPUT_TICKS_PER_SECOND = 5000, /* a queue sends only on a tick; it stamps between them too */
    THROUGH_CLIENT = 14,
    MOST_REACHED_PORTS = 64
};

bool sequencer_open(struct sequencer *sequencer, struct failure *failure)
{
    const struct libasound *lib = &sequencer->alsa.lib;

    if (!alsa_library_open(&sequencer->alsa, failure))
        return false;

    const int error =
        lib->seq_open(&sequencer->handle, "default", SND_SEQ_OPEN_DUPLEX, SND_SEQ_NONBLOCK);

    if (error < 0) {
        sequencer->handle = NULL;
        return FAIL(failure, "no ALSA sequencer at /dev/snd/seq: %s", lib->strerror(error));
    }
    lib->seq_set_client_name(sequencer->handle, PORT_CLIENT_NAME);
    return (lib->seq_client_info_malloc(&sequencer->client_info) == 0 &&
            lib->seq_port_info_malloc(&sequencer->port_info) == 0 &&
            lib->seq_queue_status_malloc(&sequencer->queue_status) == 0 &&
            lib->seq_query_subscribe_malloc(&sequencer->subscription) == 0) ||
           FAIL_NO_MEMORY(failure);
}

void sequencer_close(struct sequencer *sequencer)
{
    const struct libasound *lib = &sequencer->alsa.lib;

    if (sequencer->handle) {
        lib->seq_query_subscribe_free(sequencer->subscription);
        lib->seq_queue_status_free(sequencer->queue_status);
        lib->seq_port_info_free(sequencer->port_info);
        lib->seq_client_info_free(sequencer->client_info);
        lib->seq_close(sequencer->handle);
    }
    alsa_library_close(&sequencer->alsa);
}

bool sequencer_succeeds(const struct sequencer *sequencer, struct port *port, int result,
                        const char *verb)
{
    return result >= 0 ||
           PORT_FAIL(port, "cannot %s: %s", verb, sequencer->alsa.lib.strerror(result));
}

/* Other clients */

/* A walk over every port: it lists them, and stops at the first that `address` names. */
struct survey {
    struct port_list *list;
    const char *address; /* NULL to list them all */
    enum port_direction direction;
    bool has_met_wrong_way;
};

/* These two return false when memory runs out. */
static bool survey_client(struct sequencer *sequencer, struct survey *survey)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    snd_seq_client_info_t *client = sequencer->client_info;
    snd_seq_port_info_t *info = sequencer->port_info;

    lib->seq_port_info_set_client(info, lib->seq_client_info_get_client(client));
    lib->seq_port_info_set_port(info, -1);
    while (!sequencer->has_peer && lib->seq_query_next_port(sequencer->handle, info) >= 0) {
        const struct alsa_port port = {
            lib->seq_client_info_get_client(client), lib->seq_port_info_get_port(info),
            lib->seq_client_info_get_name(client), lib->seq_port_info_get_name(info),
            lib->seq_port_info_get_capability(info)};
        const struct port_entry entry = alsa_entry(&port);

        if (!entry.serves[PORT_IN] && !entry.serves[PORT_OUT])
            continue;
        if (!ARRAY_PUSH(survey->list, entry))
            return false;
        if (survey->address && alsa_address_names(survey->address, &port)) {
            sequencer->has_peer = entry.serves[survey->direction];
            sequencer->peer = (snd_seq_addr_t){(uint8_t)port.client, (uint8_t)port.port};
            survey->has_met_wrong_way |= !sequencer->has_peer;
        }
    }
    return true;
}

static bool survey_all(struct sequencer *sequencer, struct survey *survey)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    bool has_room = true;

    lib->seq_client_info_set_client(sequencer->client_info, -1);
    while (has_room && lib->seq_query_next_client(sequencer->handle, sequencer->client_info) >= 0)
        has_room = survey_client(sequencer, survey);
    return has_room;
}

bool sequencer_list(struct sequencer *sequencer, struct port_list *list, struct failure *failure)
{
    return survey_all(sequencer, &(struct survey){.list = list}) || FAIL_NO_MEMORY(failure);
}

static bool find_peer(struct sequencer *sequencer, struct port *port, const char *address)
{
    struct port_list list = {0};
    struct survey survey = {.list = &list, .address = address, .direction = port->direction};

    if (!survey_all(sequencer, &survey))
        (void)FAIL_NO_MEMORY(&port->failure);
    else if (!sequencer->has_peer && survey.has_met_wrong_way)
        port_fail_for_direction(port);
    else if (!sequencer->has_peer)
        port_fail_to_find(port, &list);
    ARRAY_FREE(&list);
    return sequencer->has_peer;
}

static int look_up(const struct sequencer *sequencer, snd_seq_addr_t address)
{
    return sequencer->alsa.lib.seq_get_any_port_info(sequencer->handle, address.client,
                                                     address.port, sequencer->port_info);
}

bool sequencer_peer_exists(const struct sequencer *sequencer)
{
    return look_up(sequencer, sequencer->peer) >= 0;
}

static bool find_listener(const struct sequencer *sequencer, snd_seq_addr_t sender, int index,
                          snd_seq_addr_t *listener)
{
    const struct libasound *lib = &sequencer->alsa.lib;

    lib->seq_query_subscribe_set_root(sequencer->subscription, &sender);
    lib->seq_query_subscribe_set_type(sequencer->subscription, SND_SEQ_QUERY_SUBS_READ);
    lib->seq_query_subscribe_set_index(sequencer->subscription, index);
    if (lib->seq_query_port_subscribers(sequencer->handle, sequencer->subscription) < 0)
        return false;
    *listener = *lib->seq_query_subscribe_get_addr(sequencer->subscription);
    return true;
}

bool sequencer_reaches_hardware(const struct sequencer *sequencer)
{
    snd_seq_addr_t senders[MOST_REACHED_PORTS] = {sequencer->own};
    snd_seq_addr_t listener;

    for (size_t i = 0, count = 1; i < count; i++) {
        for (int index = 0; find_listener(sequencer, senders[i], index, &listener); index++) {
            if (look_up(sequencer, listener) >= 0 &&
                sequencer->alsa.lib.seq_port_info_get_type(sequencer->port_info) &
                    SND_SEQ_PORT_TYPE_HARDWARE)
                return true;
            if (listener.client == THROUGH_CLIENT && count < COUNT_OF(senders))
                senders[count++] = listener;
        }
    }
    return false;
}

/* Our own side. These return a result of the library's. */

/* An event that a listener has no room for comes back to us. */
static int prepare_client(const struct sequencer *sequencer)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    int result = lib->seq_get_client_info(sequencer->handle, sequencer->client_info);

    lib->seq_client_info_set_error_bounce(sequencer->client_info, true);
    if (result >= 0)
        result = lib->seq_set_client_info(sequencer->handle, sequencer->client_info);
    if (result >= 0)
        result = lib->seq_set_client_pool_input(sequencer->handle, MOST_POOL_EVENTS);
    if (result >= 0)
        result = lib->seq_set_client_pool_output(sequencer->handle, MOST_POOL_EVENTS);
    return result < 0 ? result
                      : lib->seq_set_input_buffer_size(sequencer->handle, INPUT_BUFFER_BYTES);
}

static int quicken_timer(const struct sequencer *sequencer)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    snd_seq_queue_timer_t *timer = NULL;
    int result = lib->seq_queue_timer_malloc(&timer);

    if (result >= 0)
        result = lib->seq_get_queue_timer(sequencer->handle, sequencer->queue, timer);
    if (result >= 0) {
        lib->seq_queue_timer_set_resolution(timer, OUTPUT_TICKS_PER_SECOND);
        result = lib->seq_set_queue_timer(sequencer->handle, sequencer->queue, timer);
    }
    lib->seq_queue_timer_free(timer);
    return result;
}

static int control_queue(const struct sequencer *sequencer, snd_seq_event_type_t order)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    const int result = lib->seq_control_queue(sequencer->handle, sequencer->queue, order, 0, NULL);

    return result < 0 ? result : lib->seq_drain_output(sequencer->handle);
}

static int start_queue(struct sequencer *sequencer, enum port_direction direction)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    int result = sequencer->queue = lib->seq_alloc_queue(sequencer->handle);

    if (result >= 0 && direction == PORT_OUT)
        result = quicken_timer(sequencer);
    return result < 0 ? result : control_queue(sequencer, SND_SEQ_EVENT_START);
}

/* An output is writable too, or no bounce could reach it. */
static int create_own_port(struct sequencer *sequencer, const struct port *port)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    const int number = lib->seq_create_simple_port(
        sequencer->handle, port_own_name(port),
        SND_SEQ_PORT_CAP_WRITE |
            (port->direction == PORT_IN ? SND_SEQ_PORT_CAP_SUBS_WRITE
                                        : SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ),
        SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION);

    sequencer->own =
        (snd_seq_addr_t){(uint8_t)lib->seq_client_id(sequencer->handle), (uint8_t)number};
    if (number < 0 || port->direction == PORT_OUT)
        return number;

    const int result = look_up(sequencer, sequencer->own);

    lib->seq_port_info_set_timestamping(sequencer->port_info, true);
    lib->seq_port_info_set_timestamp_real(sequencer->port_info, true);
    lib->seq_port_info_set_timestamp_queue(sequencer->port_info, sequencer->queue);
    return result < 0 ? result
                      : lib->seq_set_port_info(sequencer->handle, number, sequencer->port_info);
}

static int hear_announcements(const struct sequencer *sequencer)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    const int number = lib->seq_create_simple_port(
        sequencer->handle, "announcements", SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
        SND_SEQ_PORT_TYPE_APPLICATION);

    return number < 0 ? number
                      : lib->seq_connect_from(sequencer->handle, number, SND_SEQ_CLIENT_SYSTEM,
                                              SND_SEQ_PORT_SYSTEM_ANNOUNCE);
}

static int connect_to_peer(const struct sequencer *sequencer, enum port_direction direction)
{
    const struct libasound *lib = &sequencer->alsa.lib;

    if (!sequencer->has_peer)
        return 0;
    return (direction == PORT_IN ? lib->seq_connect_from : lib->seq_connect_to)(
        sequencer->handle, sequencer->own.port, sequencer->peer.client, sequencer->peer.port);
}

bool sequencer_connect(struct sequencer *sequencer, struct port *port, const char *address)
{
    return (address[0] == '\0' || find_peer(sequencer, port, address)) &&
           sequencer_succeeds(sequencer, port, prepare_client(sequencer), "set up our client") &&
           sequencer_succeeds(sequencer, port, start_queue(sequencer, port->direction),
                              "start a queue") &&
           sequencer_succeeds(sequencer, port, create_own_port(sequencer, port), "make our port") &&
           sequencer_succeeds(sequencer, port, hear_announcements(sequencer), "watch it") &&
           sequencer_succeeds(sequencer, port, connect_to_peer(sequencer, port->direction),
                              "connect");
}

struct queue_state sequencer_queue_state(const struct sequencer *sequencer)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    snd_seq_queue_status_t *status = sequencer->queue_status;

    lib->seq_get_queue_status(sequencer->handle, sequencer->queue, status);
    return (struct queue_state){alsa_time_ns(lib->seq_queue_status_get_real_time(status)),
                                (size_t)lib->seq_queue_status_get_events(status)};
}

/* The queue stands still while it is counted. The nap lets a tick under way finish. */
size_t sequencer_empty_queue(const struct sequencer *sequencer, struct port *port)
{
    if (sequencer_queue_state(sequencer).event_count == 0 ||
        !sequencer_succeeds(sequencer, port, control_queue(sequencer, SND_SEQ_EVENT_STOP),
                            "stop our queue"))
        return 0;
    port_nap(port);

    const size_t count = sequencer_queue_state(sequencer).event_count;
    const bool is_emptied = sequencer_succeeds(
        sequencer, port, sequencer->alsa.lib.seq_drop_output(sequencer->handle), "empty our queue");

    sequencer_succeeds(sequencer, port, control_queue(sequencer, SND_SEQ_EVENT_CONTINUE),
                       "restart our queue");
    return is_emptied ? count : 0;
}

#endif
