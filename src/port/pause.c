#include "port/pause.h"

#include "port/driver.h"

struct timed_output {
    struct port *port;
    int64_t at_ns;
};

static void send_timed(void *context, struct message message)
{
    const struct timed_output *output = context;

    port_send(output->port, output->at_ns, message.bytes, message.size);
}

static bool peek_taken_back(struct port *port, struct ring_header *header)
{
    return port->outbox && ring_peek(outbox_taken_back(port->outbox), header);
}

/* The bytes are copied, as sending them uses the outbox again. */
static void send_again(struct port *port, struct ring_header header, int64_t at_ns)
{
    uint8_t bytes[RING_LONGEST_MESSAGE];

    ring_take(outbox_taken_back(port->outbox), header, bytes);
    if (port_deliver(port, at_ns, bytes, header.size) == header.size)
        listener_receive(&port->listener, outbox_message(bytes, header.size));
}

/* A SysEx that has begun to leave is not cut short. */
static void take_back(struct port *port)
{
    struct ring_header header;

    outbox_take_back(port->outbox, port->driver->take_back(port));
    port->listener = port->outbox->before;
    while (peek_taken_back(port, &header) && header.continues_sysex)
        send_again(port, header, PORT_AT_ONCE);
}

struct listener_state port_pause(struct port *port)
{
    if (port->outbox && port->state == PORT_OPEN)
        take_back(port);

    const struct listener_state paused = port->listener;

    if (port->state == PORT_OPEN)
        port_release_all(port);
    if (paused.is_running)
        send_timed(&(struct timed_output){port, PORT_AT_ONCE}, message_of(STATUS_STOP, 0, 0));
    return paused;
}

void port_catch_up(struct port *port)
{
    if (port->driver->catch_up && port->state == PORT_OPEN)
        port->driver->catch_up(port);
}

int64_t port_resume(struct port *port, const struct listener_state *paused, int64_t at_ns,
                    int64_t next_ns)
{
    const struct message_sink sink = {send_timed, &(struct timed_output){port, at_ns}};
    struct ring_header header;

    held_press_pedals(&paused->held, &sink);
    if (paused->is_running)
        message_send(&sink, message_of(STATUS_CONTINUE, 0, 0));
    if (peek_taken_back(port, &header))
        next_ns = header.at_ns == PORT_AT_ONCE ? at_ns : header.at_ns;

    const int64_t delay_ns = MAX(at_ns + WIRE_START_GAP_NS - next_ns, 0);

    while (peek_taken_back(port, &header))
        send_again(port, header, MAX(header.at_ns + delay_ns, at_ns));
    return delay_ns;
}
