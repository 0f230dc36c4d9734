#include "port/driver.h"

#ifdef HAVE_JACK

#include <errno.h>
#include <stdio.h>

#include "port/jack_client.h"

enum {
    SETTLING_CYCLES = 2, /* for a connection to take effect, or a message to be read */
    MOST_SETTLING_NAPS = 10000
};

static struct jack_lane *lane_of(const struct port *port)
{
    return &((struct jack_client *)port->device)->lanes[port->direction];
}

static bool list_ports(const struct jack_client *client, struct port_list *list)
{
    const struct libjack *lib = &client->lib;
    const char **names = lib->get_ports(client->handle, NULL, JACK_DEFAULT_MIDI_TYPE, 0);
    bool has_room = true;

    for (size_t i = 0; names && names[i] && has_room; i++) {
        const jack_port_t *found = lib->port_by_name(client->handle, names[i]);
        const int flags = found ? lib->port_flags(found) : 0;
        struct port_entry entry = {
            .serves = {[PORT_IN] = flags & JackPortIsOutput, [PORT_OUT] = flags & JackPortIsInput}};

        snprintf(entry.name, sizeof entry.name, "jack:%s", names[i]);
        snprintf(entry.description, sizeof entry.description, "%s",
                 flags & JackPortIsPhysical ? "hardware" : "program");
        has_room = !found || ARRAY_PUSH(list, entry);
    }
    if (names)
        lib->free((void *)names);
    return has_room;
}

static bool list_jack(struct port_list *list, struct failure *failure)
{
    struct jack_client *client = jack_client_join(false, failure);

    if (!client)
        return false;

    const bool is_listed = list_ports(client, list) || FAIL_NO_MEMORY(failure);

    jack_client_leave(client);
    return is_listed;
}

static bool find_peer(struct port *port, const char *address)
{
    const struct jack_client *client = port->device;
    const struct libjack *lib = &client->lib;
    const int wanted_flag = port->direction == PORT_IN ? JackPortIsOutput : JackPortIsInput;
    jack_port_t *peer = lib->port_by_name(client->handle, address);
    struct port_list list = {0};

    if (peer && lib->port_flags(peer) & wanted_flag &&
        strcmp(lib->port_type(peer), JACK_DEFAULT_MIDI_TYPE) == 0) {
        lane_of(port)->peer = peer;
        return true;
    }
    list_ports(client, &list);
    port_fail_to_find(port, &list);
    ARRAY_FREE(&list);
    return false;
}

static bool connect_to_peer(struct port *port, const char *address)
{
    const struct jack_client *client = port->device;
    const char *own = client->lib.port_name(lane_of(port)->own);
    const int error = port->direction == PORT_IN
                          ? client->lib.connect(client->handle, address, own)
                          : client->lib.connect(client->handle, own, address);

    return error == 0 || error == EEXIST || PORT_FAIL(port, "the JACK server would not connect it");
}

static bool settle(struct port *port)
{
    const struct jack_client *client = port->device;
    const int64_t settled_count = client->cycle_count + SETTLING_CYCLES;

    for (unsigned naps = 0; client->cycle_count < settled_count; naps++) {
        if (client->has_lost_server || naps == MOST_SETTLING_NAPS)
            return PORT_FAIL(port, "the JACK server does not answer");
        if (!port_nap(port))
            break;
    }
    return true;
}

/* JACK numbers a client whose name is taken. */
static void tell_if_renamed(const struct port *port)
{
    const struct jack_client *client = port->device;
    const char *own = client->lib.port_name(lane_of(port)->own);
    struct text news = TEXT_ON_STACK(256);

    text_format(&news, "the usual name is taken, so our port is %s", own);
    if (strncmp(own, PORT_CLIENT_NAME ":", strlen(PORT_CLIENT_NAME ":")) != 0 && port->host.tell)
        port->host.tell(port, text_string(&news));
}

/* The server may change either at any time. An input's time runs a cycle ahead, as a cycle's
 * messages are stamped with their places in it, and all come at its start. */
static void follow_server(struct port *port)
{
    const struct jack_client *client = port->device;

    port->frames_per_second = client->frames_per_second;
    port->relay_ns = (port->direction == PORT_IN ? 1 : 2) * client->cycle_length_ns;
    port->lead_ns = PORT_LEAD_NS + port->relay_ns;
}

static bool open_jack(struct port *port, const char *address, const struct port_request *request)
{
    const bool has_peer = address[0] != '\0';
    const bool shares = request->sibling && request->sibling->driver == port->driver;
    struct jack_client *client =
        shares ? request->sibling->device : jack_client_join(true, &port->failure);

    if (!client)
        return false;
    client->user_count += shares;
    port->device = client;
    port->descriptor = lane_of(port)->bell.descriptor;
    if (has_peer && !find_peer(port, address))
        return false;
    lane_of(port)->own = client->lib.port_register(
        client->handle, port_own_name(port), JACK_DEFAULT_MIDI_TYPE,
        port->direction == PORT_IN ? JackPortIsInput : JackPortIsOutput, 0);
    if (!lane_of(port)->own)
        return PORT_FAIL(port, "the JACK server has no room for our port");
    if (!has_peer)
        tell_if_renamed(port);
    if ((has_peer && !connect_to_peer(port, address)) || !settle(port))
        return false;
    follow_server(port);
    return true;
}

static void close_jack(struct port *port)
{
    port->late_count += lane_of(port)->late_count;
    port->lost_count += lane_of(port)->lost_count;
    port->gap_count = lane_of(port)->gap_count;
    jack_client_leave(port->device);
}

static int64_t now_ns(const struct port *port)
{
    const struct jack_client *client = port->device;

    return jack_client_now_ns(client) + (port->direction == PORT_IN ? client->cycle_length_ns : 0);
}

/* "At once" is a cycle from now, which keeps the spacing of messages that are sent so. */
static size_t send_jack(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const struct jack_client *client = port->device;
    const bool is_exact = at_ns != PORT_AT_ONCE;
    const struct ring_header header = {
        .at_ns = is_exact ? at_ns : jack_client_now_ns(client) + client->cycle_length_ns,
        .size = (uint32_t)size,
        .is_exact = is_exact,
    };

    follow_server(port);
    if (size > RING_LONGEST_MESSAGE) {
        port->lost_count++;
        return size;
    }
    if (!ring_put(&lane_of(port)->ring, header, bytes))
        return 0;
    outbox_add(port->outbox, at_ns, bytes, size);
    return size;
}

static size_t take_back_jack(struct port *port)
{
    return ring_take_back(&lane_of(port)->ring);
}

/* A port that closed at once would take its last messages with it. */
static size_t push_jack(struct port *port)
{
    const struct jack_client *client = port->device;
    const size_t queued = ring_used_bytes(&lane_of(port)->ring);

    port->gap_count = lane_of(port)->gap_count;
    return queued + (client->cycle_count <= client->last_sending_cycle + SETTLING_CYCLES);
}

/* An input ends only once all that came before has been read. */
static void check_jack(struct port *port)
{
    const struct jack_client *client = port->device;
    const struct jack_lane *lane = lane_of(port);

    bell_clear(&lane->bell);

    const bool has_lost_server = client->has_lost_server;
    const bool has_lost_peer = lane->has_lost_peer;

    port->has_more = port->direction == PORT_IN && ring_used_bytes(&lane->ring) > 0;
    if (port->has_more)
        return;
    if (has_lost_server)
        (void)PORT_FAIL(port, "the JACK server has gone away");
    else if (has_lost_peer && !port->is_closing)
        port_lose_peer(port);
}

static bool receive_jack(struct port *port, struct port_chunk *chunk)
{
    struct jack_client *client = port->device;
    struct ring *ring = &lane_of(port)->ring;
    struct ring_header header;

    follow_server(port);
    if (!ring_peek(ring, &header)) {
        check_jack(port);
        return false;
    }
    ring_take(ring, header, client->received);
    *chunk = (struct port_chunk){client->received, header.size, header.at_ns, header.follows_gap};
    return true;
}

#endif

const struct port_driver jack_driver = {
    .name = "jack",
    .package = "libjack-jackd2-dev",
#ifdef HAVE_JACK
    .list = list_jack,
    .open = open_jack,
    .close = close_jack,
    .send = send_jack,
    .receive = receive_jack,
    .take_back = take_back_jack,
    .push = push_jack,
    .check = check_jack,
    .now_ns = now_ns,
    .catch_up = settle,
#endif
};
