#include "port/driver.h"

#ifdef HAVE_ALSA

#include "port/alsa_sequencer.h"

#define MILLISECOND_NS (NANOSECONDS_PER_SECOND / 1000)
#define RELAY_NS (25 * MILLISECOND_NS)

enum {
    KERNEL_ERROR_EVENT = 150, /* a bounce from older kernels, which alsa-lib does not name */

    /* A program has room for 200 cells unless it asks for more, and loses them all if one more
     * comes. A short message is one cell. */
    BURST_CELLS = 100,
    CELL_NS = 250000,
    BURST_CELLS_NS = BURST_CELLS * CELL_NS,

    /* A hardware port takes 4096 bytes, and drops the rest without a word. */
    BURST_CABLE_BYTES = 512,
    CABLE_BYTE_NS = 320000,
    BURST_CABLE_NS = BURST_CABLE_BYTES * CABLE_BYTE_NS
};

struct alsa_device {
    struct sequencer sequencer;
    int64_t latest_now_ns;

    /* Of an output. */
    bool reaches_hardware;
    int64_t last_due_ns;
    int64_t cells_read_ns; /* when a slow program, or a cable, will have taken all that was sent */
    int64_t cable_free_ns;
};

static bool list_alsa(struct port_list *list, struct failure *failure)
{
    struct sequencer sequencer = {0};
    const bool is_listed =
        sequencer_open(&sequencer, failure) && sequencer_list(&sequencer, list, failure);

    sequencer_close(&sequencer);
    return is_listed;
}

static bool open_alsa(struct port *port, const char *address, const struct port_request *request)
{
    struct alsa_device *device = calloc(1, sizeof *device);
    struct pollfd source = {.fd = -1};

    (void)request;
    port->device = device;
    if (!device)
        return FAIL_NO_MEMORY(&port->failure);

    struct sequencer *sequencer = &device->sequencer;

    if (!sequencer_open(sequencer, &port->failure) || !sequencer_connect(sequencer, port, address))
        return false;
    sequencer->alsa.lib.seq_poll_descriptors(sequencer->handle, &source, 1, POLLIN);
    port->descriptor = source.fd;
    if (port->direction == PORT_OUT) {
        port->lead_ns = PORT_LEAD_NS;
        port->relay_ns = RELAY_NS;
        device->reaches_hardware = sequencer_reaches_hardware(sequencer);
    }
    return true;
}

static void close_alsa(struct port *port)
{
    struct alsa_device *device = port->device;

    sequencer_close(&device->sequencer);
    free(device);
}

/* Between two ticks of its timer a queue estimates the time, and a late tick takes some back. */
static int64_t now_ns(const struct port *port)
{
    struct alsa_device *device = port->device;
    const int64_t queue_ns = sequencer_queue_state(&device->sequencer).now_ns;

    device->latest_now_ns = MAX(device->latest_now_ns, queue_ns);
    return device->latest_now_ns;
}

/* Receiving */

static void take_announcement(struct port *port, const snd_seq_event_t *event)
{
    struct alsa_device *device = port->device;
    const struct sequencer *sequencer = &device->sequencer;

    if (event->type == SND_SEQ_EVENT_PORT_EXIT && sequencer->has_peer && !port->is_closing &&
        event->data.addr.client == sequencer->peer.client &&
        event->data.addr.port == sequencer->peer.port)
        port_lose_peer(port);
    else if (event->type == SND_SEQ_EVENT_PORT_SUBSCRIBED ||
             event->type == SND_SEQ_EVENT_PORT_UNSUBSCRIBED)
        device->reaches_hardware = sequencer_reaches_hardware(sequencer);
    else if (event->type == SND_SEQ_EVENT_BOUNCE || event->type == KERNEL_ERROR_EVENT)
        port->refused_count += port->direction == PORT_OUT;
}

/* The kernel has emptied our queue, with any announcements in it, and does not say how much that
 * was. Only bounces can fill an output's. */
static void take_overrun(struct port *port)
{
    const struct alsa_device *device = port->device;

    port->gap_count += port->direction == PORT_IN;
    port->refused_count += port->direction == PORT_OUT;
    if (device->sequencer.has_peer && !sequencer_peer_exists(&device->sequencer))
        port_lose_peer(port);
}

static bool receive_alsa(struct port *port, struct port_chunk *chunk)
{
    struct sequencer *sequencer = &((struct alsa_device *)port->device)->sequencer;
    snd_seq_event_t *event = NULL;
    const int result = sequencer->alsa.lib.seq_event_input(sequencer->handle, &event);

    if (result == -ENOSPC) {
        take_overrun(port);
        *chunk = (struct port_chunk){.bytes = sequencer->alsa.decoded, .follows_gap = true};
        return true;
    }
    if (result == -EAGAIN || !sequencer_succeeds(sequencer, port, result, "read") || !event)
        return false;
    take_announcement(port, event);
    *chunk = alsa_decode(&sequencer->alsa, event);
    chunk->at_ns = event->queue == sequencer->queue && snd_seq_ev_is_real(event)
                       ? alsa_time_ns(&event->time.time)
                       : now_ns(port);
    return true;
}

/* An output hears nothing but announcements. An input gets its own in turn with the rest. */
static void check_alsa(struct port *port)
{
    struct port_chunk ignored;

    while (port->direction == PORT_OUT && receive_alsa(port, &ignored))
        continue;
}

/* Sending */

static int64_t soonest_room_ns(const struct alsa_device *device)
{
    const int64_t for_programs = device->cells_read_ns - BURST_CELLS_NS;
    const int64_t for_cable = device->cable_free_ns - BURST_CABLE_NS;

    return MAX(for_programs, for_cable);
}

static void take_room(struct alsa_device *device, const snd_seq_event_t *event, size_t size,
                      int64_t at_ns)
{
    const size_t cells =
        1 + (snd_seq_ev_is_variable(event) ? (size + sizeof *event - 1) / sizeof *event : 0);

    device->cells_read_ns = MAX(device->cells_read_ns, at_ns) + (int64_t)cells * CELL_NS;
    if (device->reaches_hardware)
        device->cable_free_ns = MAX(device->cable_free_ns, at_ns) + (int64_t)size * CABLE_BYTE_NS;
}

/* Nothing is ever sent twice: by the time that one listener refuses an event, the others have it.
 * Only our own pool being full is an error here, and then the event has gone nowhere. */
static bool schedule(struct port *port, snd_seq_event_t *event, int64_t due_ns)
{
    const struct sequencer *sequencer = &((struct alsa_device *)port->device)->sequencer;
    const snd_seq_real_time_t time = {(unsigned)(due_ns / NANOSECONDS_PER_SECOND),
                                      (unsigned)(due_ns % NANOSECONDS_PER_SECOND)};

    snd_seq_ev_set_source(event, sequencer->own.port);
    snd_seq_ev_set_subs(event);
    event->flags |= SND_SEQ_TIME_STAMP_REAL | SND_SEQ_TIME_MODE_ABS;
    event->time.time = time;
    event->queue = (unsigned char)sequencer->queue;

    const int result = sequencer->alsa.lib.seq_event_output_direct(sequencer->handle, event);

    return result != -EAGAIN && result != -ENOMEM &&
           sequencer_succeeds(sequencer, port, result, "send");
}

/* A backlog waits here rather than in the queue, so that closing need not wait for it. */
static size_t send_alsa(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct alsa_device *device = port->device;
    const int64_t present_ns = now_ns(port);
    const int64_t soonest_ns = MAX(soonest_room_ns(device), device->last_due_ns);
    const int64_t leaves_ns = MAX(MAX(at_ns, present_ns), soonest_ns);
    snd_seq_event_t event;
    const size_t taken = alsa_encode(&device->sequencer.alsa, bytes, size, &event);

    /* With the time of the last event it goes straight after that, and waits for no tick. */
    const int64_t due_ns = leaves_ns > present_ns ? leaves_ns : device->last_due_ns;

    if (event.type == SND_SEQ_EVENT_NONE)
        return taken;
    if (soonest_ns > present_ns + port->lead_ns + RELAY_NS || !schedule(port, &event, due_ns))
        return 0;
    port->late_count += at_ns != PORT_AT_ONCE && !wire_continues_sysex(bytes[0]) &&
                        leaves_ns > at_ns + MILLISECOND_NS;
    device->last_due_ns = due_ns;
    outbox_add(port->outbox, at_ns, bytes, taken);
    take_room(device, &event, taken, leaves_ns);
    return taken;
}

/* What did leave may have used up a burst, so what follows is paced from its start. */
static size_t take_back_alsa(struct port *port)
{
    struct alsa_device *device = port->device;
    const size_t count = sequencer_empty_queue(&device->sequencer, port);
    const int64_t present_ns = now_ns(port);

    device->last_due_ns = MIN(device->last_due_ns, present_ns);
    device->cells_read_ns = MIN(device->cells_read_ns, present_ns + BURST_CELLS_NS);
    device->cable_free_ns = MIN(device->cable_free_ns, present_ns + BURST_CABLE_NS);
    return count;
}

static size_t push_alsa(struct port *port)
{
    const struct alsa_device *device = port->device;
    const size_t queued = sequencer_queue_state(&device->sequencer).event_count;

    check_alsa(port);
    return queued;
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
    .take_back = take_back_alsa,
    .push = push_alsa,
    .check = check_alsa,
    .now_ns = now_ns,
#endif
};
