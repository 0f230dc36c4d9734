/* The way of bytes to a driver, and all the waiting for it. */
#include "port/driver.h"

enum {
    STALL_NAPS = 5000,
    CLOSING_STALL_NAPS = 2000
};

static bool must_yield(const struct port *port)
{
    return !port->is_silencing && (port_host_wants_to_stop(port) ||
                                   (port->host.wants_to_pause && port->host.wants_to_pause()));
}

/* Naps are counted rather than timed, so that being suspended is not taken for a stall. */
static bool wait_for_room(struct port *port, unsigned *naps)
{
    port_check(port);
    if (port->state != PORT_OPEN || must_yield(port))
        return false;
    if (++*naps > (port->is_closing ? CLOSING_STALL_NAPS : STALL_NAPS))
        return PORT_FAIL(port, "it has stopped taking bytes");
    port_nap(port);
    return true;
}

/* Returns how many of the bytes are done with. Notes are followed in the bytes themselves, since a
 * packet can hide one. */
static size_t hand_to_driver(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    size_t done = 0;
    unsigned naps = 0;

    /* The rest of a SysEx that a pause has cut would pass for running status. */
    if (size > 0 && !midi_is_status(bytes[0]) && !port->listener.parser.is_in_sysex)
        return size;
    while (done < size && port->state == PORT_OPEN) {
        const size_t taken = port->driver->send(port, at_ns, bytes + done, size - done);

        listener_receive(&port->listener, bytes + done, taken);
        done += taken;
        if (taken > 0)
            naps = 0;
        else if (!wait_for_room(port, &naps))
            break;
    }
    return done;
}

void port_deliver(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const bool is_next = port->is_silencing || backlog_is_empty(&port->backlog);
    const size_t done = is_next ? hand_to_driver(port, at_ns, bytes, size) : 0;

    if (done < size && port->state == PORT_OPEN)
        backlog_add(&port->backlog, at_ns, bytes + done, size - done);
}

void port_deliver_backlog(struct port *port, int64_t delay_ns, int64_t earliest_ns)
{
    struct backlog backlog = port->backlog;
    struct backlog_entry entry;

    port->backlog = (struct backlog){0};
    port->lost_count += backlog.records.is_cut;
    for (size_t place = 0; backlog_next(&backlog, &place, &entry);)
        port_deliver(port,
                     entry.at_ns == PORT_AT_ONCE ? PORT_AT_ONCE
                                                 : MAX(entry.at_ns + delay_ns, earliest_ns),
                     entry.bytes, entry.size);
    text_free(&backlog.records);
}

/* The host may have been suspended and continued with no pause of ours. */
static void deliver_forgotten_backlog(struct port *port)
{
    if (!backlog_is_empty(&port->backlog) && !port->is_silencing && !must_yield(port))
        port_deliver_backlog(port, 0, PORT_AT_ONCE);
}

void port_send(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const bool is_raw = port->driver->takes_any_bytes;
    const uint8_t *end = bytes + size;
    struct wire_message message;

    /* The rest of a SysEx whose start was jumped over would pass for running status. */
    if (size > 0 && !midi_is_status(bytes[0]) && !port->parser.is_in_sysex) {
        port->lost_count++;
        return;
    }
    deliver_forgotten_backlog(port);
    port->parser.skips_sysex = is_raw;
    if (is_raw)
        port_deliver(port, at_ns, bytes, size);
    while (wire_parse(&port->parser, &bytes, end, &message)) {
        if (message.is_cut)
            port->lost_count++;
        else if (!is_raw)
            port_deliver(port, at_ns, message.bytes, message.size);
    }
}

static void send_for_sink(void *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    port_send(port, at_ns, bytes, size);
}

struct wire_sink port_sink(struct port *port)
{
    return (struct wire_sink){send_for_sink, port};
}

bool port_drain(struct port *port)
{
    unsigned naps = 0;

    deliver_forgotten_backlog(port);
    for (size_t before = SIZE_MAX; port->driver->push && port->state == PORT_OPEN;) {
        const size_t left = port->driver->push(port);

        if (left == 0)
            return backlog_is_empty(&port->backlog);
        if (left < before)
            naps = 0;
        if (!wait_for_room(port, &naps))
            break;
        before = left;
    }
    return !must_yield(port);
}

void port_flush(struct port *port)
{
    if (port->lead_ns == 0)
        port_drain(port);
}

void port_begin_closing(struct port *port)
{
    port->is_closing = true;
}
