#include "port/port.h"

#include <inttypes.h>

#include "port/driver.h"

#define NAP_NS (NANOSECONDS_PER_SECOND / 1000)

/* Linux lets a sleep overrun by a thousandth of its length. */
#define LONGEST_TIMED_SLEEP_NS (NANOSECONDS_PER_SECOND / 20)

#define LONGEST_BACKLOG_NS (NANOSECONDS_PER_SECOND / 2)

enum {
    MOST_CHUNKS_AT_ONCE = 64
};

const char *port_name_ending(const struct port *port)
{
    const size_t length = strlen(port->name);

    return length > 0 && port->name[length - 1] == ':' ? "" : ":";
}

int64_t port_now_ns(const struct port *port)
{
    if (port->is_untimed)
        return 0;
    return port->driver->now_ns ? port->driver->now_ns(port) : monotonic_ns();
}

int64_t port_ns_of_frame(const struct port *port, int64_t frame)
{
    return (int64_t)ratio_round(
        ratio_of((int128)frame * NANOSECONDS_PER_SECOND, port->frames_per_second));
}

int64_t port_frame_at(const struct port *port, int64_t at_ns)
{
    return (int64_t)ratio_round(
        ratio_of((int128)at_ns * port->frames_per_second, NANOSECONDS_PER_SECOND));
}

int64_t port_align_ns(const struct port *port, int64_t at_ns)
{
    if (port->frames_per_second == 0)
        return at_ns;
    return port_ns_of_frame(port, port_frame_at(port, at_ns));
}

static void wait_on(const struct port *port, struct pollfd *sources, size_t count, int64_t wait_ns)
{
    if (port->host.wait)
        port->host.wait(sources, count,
                        wait_ns == WAIT_FOREVER ? wait_ns : monotonic_ns() + wait_ns);
    else
        wait_for_sources(sources, count, wait_ns, NULL);
}

bool port_nap(const struct port *port)
{
    wait_on(port, NULL, 0, NAP_NS);
    return !port_host_wants_to_stop(port);
}

static bool make_outbox(struct port *port)
{
    if (port->direction == PORT_IN || !port->driver->take_back)
        return true;
    port->outbox = calloc(1, sizeof *port->outbox);
    if (!port->outbox)
        return FAIL_NO_MEMORY(&port->failure);
    listener_init(&port->outbox->before);
    return true;
}

bool port_open(struct port *port, const struct port_request *request)
{
    const char *address = NULL;

    *port = (struct port){
        .driver = port_driver_for(request->name, &address),
        .name = request->name,
        .direction = request->direction,
        .host = request->host,
        .descriptor = -1,
    };
    listener_init(&port->listener);
    if (port_driver_is_built(port->driver, &port->failure) && make_outbox(port) &&
        port->driver->open(port, address, request))
        return true;
    port->state = PORT_FAILED;
    if (port->device)
        port->driver->close(port);
    free(port->outbox);
    return false;
}

void port_check(struct port *port)
{
    if (port->driver->check && port->state == PORT_OPEN)
        port->driver->check(port);
}

void port_lose_peer(struct port *port)
{
    if (port->state != PORT_OPEN)
        return;
    port->state = port->direction == PORT_IN ? PORT_ENDED : PORT_FAILED;
    failure_set(&port->failure, "the port has gone away");
}

void port_close(struct port *port)
{
    if (port->direction == PORT_OUT)
        port_fall_silent(port);
    port->driver->close(port);
    if (port->refused_count > 0)
        (void)PORT_FAIL(port,
                        "a listener did not read in time, and lost at least %" PRIu64 " message%s",
                        port->refused_count, PLURAL(port->refused_count));
    wire_parser_free(&port->parser);
    text_free(&port->backlog.records);
    free(port->outbox);
}

int64_t port_answer_ns(const struct port *out, const struct port *in, int64_t at_ns)
{
    return out->device == in->device ? at_ns + in->relay_ns : PORT_AT_ONCE;
}

/* A sender that never rests must not keep the caller from its other work. */
void port_receive(struct port *port, port_listener *hear, void *context)
{
    struct port_chunk chunk;
    struct wire_message message;

    port->has_more = false;
    for (unsigned i = 0; i < MOST_CHUNKS_AT_ONCE; i++) {
        if (port->state != PORT_OPEN || !port->driver->receive(port, &chunk))
            return;

        const uint8_t *end = chunk.bytes + chunk.size;

        if (chunk.follows_gap)
            wire_parser_skip_gap(&port->parser);

        /* Only a cable leaves a status out. Here it would be a SysEx that has lost its start. */
        port->parser.has_running_status &= port->driver->takes_any_bytes;

        while (wire_parse(&port->parser, &chunk.bytes, end, &message))
            hear(context, &message, chunk.at_ns);
    }
    port->has_more = true;
}

void port_receive_backlog(struct port *port, port_listener *hear, void *context)
{
    const int64_t until_ns =
        monotonic_ns() + (port->driver->takes_any_bytes ? 0 : LONGEST_BACKLOG_NS);

    do
        port_receive(port, hear, context);
    while (port->has_more && monotonic_ns() < until_ns);
}

/* A port with a lead has time in hand, and its clock stands still while its server is late. */
int64_t port_sleep_ns(const struct port *port, int64_t until_ns)
{
    const int64_t wait_ns = until_ns - port_now_ns(port);

    if (port->has_more || wait_ns <= 0)
        return 0;
    return CLAMP(wait_ns, port->lead_ns > 0 ? NAP_NS : 0, LONGEST_TIMED_SLEEP_NS);
}

void port_wait(struct port *port, struct port *other, int64_t until_ns)
{
    const bool is_endless = until_ns == INT64_MAX && !port->has_more;
    struct pollfd sources[] = {
        {.fd = port->descriptor, .events = POLLIN},
        {.fd = other ? other->descriptor : -1, .events = POLLIN},
    };

    wait_on(port, sources, COUNT_OF(sources),
            is_endless ? WAIT_FOREVER : port_sleep_ns(port, until_ns));
    if (sources[0].revents)
        port_check(port);
    if (other && sources[1].revents)
        port_check(other);
}
