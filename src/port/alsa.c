#include "port/driver.h"

#ifdef HAVE_ALSA

#include "port/alsa_library.h"

struct sequencer {
    struct alsa_library alsa;
    snd_seq_t *handle;
    int own_port;
    int watching_port; /* hears the system's announcements */
    bool has_peer;
    int peer_client;
    int peer_port;
};

/* A walk over every port: it lists them, and stops at the first that `address` names. */
struct survey {
    struct port_list *list;
    const char *address; /* NULL to list them all */
    enum port_direction direction;
};

static bool open_sequencer(struct sequencer *sequencer, struct failure *failure)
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
    return true;
}

static void close_sequencer(struct sequencer *sequencer)
{
    if (sequencer->handle)
        sequencer->alsa.lib.seq_close(sequencer->handle);
    alsa_library_close(&sequencer->alsa);
}

/* These two return false when memory runs out. */
static bool survey_client(struct sequencer *sequencer, const struct survey *survey,
                          snd_seq_client_info_t *client, snd_seq_port_info_t *info)
{
    const struct libasound *lib = &sequencer->alsa.lib;

    lib->seq_port_info_set_client(info, lib->seq_client_info_get_client(client));
    lib->seq_port_info_set_port(info, -1);
    while (!sequencer->has_peer && lib->seq_query_next_port(sequencer->handle, info) >= 0) {
        const struct alsa_port port = {
            lib->seq_client_info_get_client(client), lib->seq_port_info_get_port(info),
            lib->seq_client_info_get_name(client), lib->seq_port_info_get_name(info),
            lib->seq_port_info_get_capability(info)};
        const struct port_entry entry = alsa_entry(&port);

        if ((entry.serves[PORT_IN] || entry.serves[PORT_OUT]) && !ARRAY_PUSH(survey->list, entry))
            return false;
        sequencer->has_peer = survey->address && entry.serves[survey->direction] &&
                              alsa_address_names(survey->address, &port);
        sequencer->peer_client = port.client;
        sequencer->peer_port = port.port;
    }
    return true;
}

static bool survey_all(struct sequencer *sequencer, const struct survey *survey)
{
    const struct libasound *lib = &sequencer->alsa.lib;
    snd_seq_client_info_t *client = NULL;
    snd_seq_port_info_t *info = NULL;
    bool has_room =
        lib->seq_client_info_malloc(&client) == 0 && lib->seq_port_info_malloc(&info) == 0;

    if (has_room)
        lib->seq_client_info_set_client(client, -1);
    while (has_room && lib->seq_query_next_client(sequencer->handle, client) >= 0)
        has_room = survey_client(sequencer, survey, client, info);
    lib->seq_port_info_free(info);
    lib->seq_client_info_free(client);
    return has_room;
}

static bool list_alsa(struct port_list *list, struct failure *failure)
{
    struct sequencer sequencer = {0};
    const bool is_listed =
        open_sequencer(&sequencer, failure) &&
        (survey_all(&sequencer, &(struct survey){.list = list}) || FAIL_NO_MEMORY(failure));

    close_sequencer(&sequencer);
    return is_listed;
}

static bool find_peer(struct port *port, const char *address)
{
    struct sequencer *sequencer = port->device;
    struct port_list list = {0};

    if (!survey_all(sequencer, &(struct survey){&list, address, port->direction}))
        (void)FAIL_NO_MEMORY(&port->failure);
    else if (!sequencer->has_peer)
        port_fail_to_find(port, &list);
    ARRAY_FREE(&list);
    return sequencer->has_peer;
}

static bool succeeds(struct port *port, int result, const char *verb)
{
    const struct sequencer *sequencer = port->device;

    return result >= 0 ||
           PORT_FAIL(port, "cannot %s: %s", verb, sequencer->alsa.lib.strerror(result));
}

static bool create_ports(struct port *port)
{
    struct sequencer *sequencer = port->device;
    const struct libasound *lib = &sequencer->alsa.lib;

    sequencer->own_port = lib->seq_create_simple_port(
        sequencer->handle, port_own_name(port),
        port->direction == PORT_IN ? SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE
                                   : SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ,
        SND_SEQ_PORT_TYPE_MIDI_GENERIC | SND_SEQ_PORT_TYPE_APPLICATION);
    sequencer->watching_port = lib->seq_create_simple_port(
        sequencer->handle, "announcements", SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_NO_EXPORT,
        SND_SEQ_PORT_TYPE_APPLICATION);
    return succeeds(port, MIN(sequencer->own_port, sequencer->watching_port), "make our port");
}

static bool connect_to_peer(struct port *port)
{
    const struct sequencer *sequencer = port->device;
    const struct libasound *lib = &sequencer->alsa.lib;

    return succeeds(port,
                    lib->seq_connect_from(sequencer->handle, sequencer->watching_port,
                                          SND_SEQ_CLIENT_SYSTEM, SND_SEQ_PORT_SYSTEM_ANNOUNCE),
                    "watch it") &&
           succeeds(port,
                    (port->direction == PORT_IN ? lib->seq_connect_from : lib->seq_connect_to)(
                        sequencer->handle, sequencer->own_port, sequencer->peer_client,
                        sequencer->peer_port),
                    "connect");
}

static bool open_alsa(struct port *port, const char *address, const struct port_request *request)
{
    struct sequencer *sequencer = calloc(1, sizeof *sequencer);
    struct pollfd source = {.fd = -1};

    (void)request;
    port->device = sequencer;
    if (!sequencer)
        return FAIL_NO_MEMORY(&port->failure);
    if (!open_sequencer(sequencer, &port->failure) ||
        (address[0] != '\0' && !find_peer(port, address)) || !create_ports(port))
        return false;
    sequencer->alsa.lib.seq_poll_descriptors(sequencer->handle, &source, 1, POLLIN);
    port->descriptor = source.fd;
    return !sequencer->has_peer || connect_to_peer(port);
}

static void close_alsa(struct port *port)
{
    close_sequencer(port->device);
    free(port->device);
}

static size_t send_alsa(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct sequencer *sequencer = port->device;
    snd_seq_event_t event;
    const size_t taken = alsa_encode(&sequencer->alsa, bytes, size, &event);

    (void)at_ns;
    if (event.type == SND_SEQ_EVENT_NONE)
        return taken;
    snd_seq_ev_set_source(&event, (unsigned char)sequencer->own_port);
    snd_seq_ev_set_subs(&event);
    snd_seq_ev_set_direct(&event);

    /* A full receiver gives either of these, depending on its kind. */
    const int result = sequencer->alsa.lib.seq_event_output_direct(sequencer->handle, &event);

    return result != -EAGAIN && result != -ENOMEM && succeeds(port, result, "send") ? taken : 0;
}

static bool announces_loss(const struct sequencer *sequencer, const snd_seq_event_t *event)
{
    return event->type == SND_SEQ_EVENT_PORT_EXIT && sequencer->has_peer &&
           event->data.addr.client == sequencer->peer_client &&
           event->data.addr.port == sequencer->peer_port;
}

static bool receive_alsa(struct port *port, struct port_chunk *chunk)
{
    struct sequencer *sequencer = port->device;
    snd_seq_event_t *event = NULL;
    const int result = sequencer->alsa.lib.seq_event_input(sequencer->handle, &event);

    /* The kernel's queue overran, and it does not say by how much. */
    port->lost_count += result == -ENOSPC;
    if (result == -EAGAIN || result == -ENOSPC || !succeeds(port, result, "read") || !event)
        return false;
    if (announces_loss(sequencer, event) && !port->is_closing)
        port_lose_peer(port);
    *chunk = alsa_decode(&sequencer->alsa, event);
    chunk->at_ns = port_now_ns(port);
    return true;
}

/* An output hears nothing but announcements. An input gets its own in turn with the rest. */
static void check_alsa(struct port *port)
{
    struct port_chunk ignored;

    while (port->direction == PORT_OUT && receive_alsa(port, &ignored))
        continue;
}

#endif

const struct port_driver alsa_driver = {
    .name = "alsa",
    .package = "libasound2-dev",
#ifdef HAVE_ALSA
    .list = list_alsa,
    .open = open_alsa,
    .close = close_alsa,
    .send = send_alsa,
    .receive = receive_alsa,
    .check = check_alsa,
#endif
};
