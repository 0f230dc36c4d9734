#include "port/pause.h"

#include "port/driver.h"

struct timed_output {
    struct port *port;
    int64_t at_ns;
};

/* Not by port_send, whose parser may hold the first packets of a SysEx. */
static void deliver_message(void *context, struct message message)
{
    const struct timed_output *output = context;

    port_deliver(output->port, output->at_ns, message.bytes, message.size);
}

static void deliver_status(struct port *port, uint8_t status)
{
    port_deliver(port, PORT_AT_ONCE, &status, 1);
}

/* `held` is a copy, so that the listener's own still has whatever fails to go. */
static void release(struct port *port, struct held held)
{
    held_release(
        &held, &(struct message_sink){deliver_message, &(struct timed_output){port, PORT_AT_ONCE}});
}

static void take_back(struct port *port)
{
    struct backlog later = port->backlog;
    struct backlog_entry entry;

    port->backlog = (struct backlog){0};
    outbox_take_back(port->outbox, port->driver->take_back(port),
                     &(struct wire_sink){backlog_add, &port->backlog});
    port->listener = port->outbox->before;
    for (size_t place = 0; backlog_next(&later, &place, &entry);)
        backlog_add(&port->backlog, entry.at_ns, entry.bytes, entry.size);
    port->backlog.records.is_cut |= later.records.is_cut;
    text_free(&later.records);
}

int64_t port_cancel_after(struct port *port, int64_t until_ns)
{
    struct backlog_entry entry;

    if (!port->outbox || port->state != PORT_OPEN)
        return until_ns;
    take_back(port);
    until_ns = MAX(until_ns, port->outbox->left_ns);

    struct backlog taken = port->backlog;

    port->backlog = (struct backlog){0};
    for (size_t place = 0; backlog_next(&taken, &place, &entry) && entry.at_ns <= until_ns;)
        port_deliver(port, entry.at_ns, entry.bytes, entry.size);
    text_free(&taken.records);
    return until_ns;
}

/* A SysEx under way can go on after the pause, unless a release must come first. */
struct listener port_pause(struct port *port)
{
    if (port->outbox && port->state == PORT_OPEN)
        take_back(port);

    const struct listener paused = port->listener;

    port->is_silencing = true;
    if (paused.parser.is_in_sysex &&
        memcmp(&paused.held, &(struct held){0}, sizeof paused.held) != 0) {
        deliver_status(port, STATUS_SYSEX_END);
        port->lost_count++;
    }
    release(port, paused.held);
    if (paused.is_running)
        deliver_status(port, STATUS_STOP);
    port_drain(port);
    port->is_silencing = false;
    return paused;
}

void port_catch_up(struct port *port)
{
    if (port->driver->catch_up && port->state == PORT_OPEN)
        port->driver->catch_up(port);
}

static int64_t first_due_ns(const struct backlog *backlog, bool must_be_clock, int64_t next_ns)
{
    struct backlog_entry entry;

    for (size_t place = 0; backlog_next(backlog, &place, &entry);) {
        if (!must_be_clock || entry.bytes[0] == STATUS_CLOCK)
            return entry.at_ns;
    }
    return next_ns;
}

struct resumption port_resume(struct port *port, const struct listener *paused, int64_t next_ns)
{
    port_catch_up(port);

    const int64_t due_ns = first_due_ns(&port->backlog, paused->is_running, next_ns);
    const int64_t at_ns = due_ns == PORT_AT_ONCE ? PORT_AT_ONCE : port_now_ns(port) + port->lead_ns;
    const int64_t delay_ns =
        due_ns == PORT_AT_ONCE ? 0 : MAX(at_ns + WIRE_START_GAP_NS - due_ns, 0);
    const struct message_sink sink = {deliver_message, &(struct timed_output){port, at_ns}};

    port->is_silencing = true;
    held_press_pedals(&paused->held, &sink);
    if (paused->is_running)
        message_send(&sink, message_of(STATUS_CONTINUE, 0, 0));
    port->is_silencing = false;
    port_deliver_backlog(port, delay_ns, at_ns);
    port_flush(port);
    return (struct resumption){at_ns, delay_ns};
}

/* A port that failed earlier gets another try: others may be listening, or its reader may be back.
 * A gap may have swallowed any release, so after one every key that was used gets its own. */
void port_fall_silent(struct port *port)
{
    const enum port_state state = port->state;
    const struct failure failure = port->failure;

    if (state != PORT_OPEN && port->is_closing)
        return;
    port->state = PORT_OPEN;
    port->host.wants_to_pause = NULL;
    port_begin_closing(port);
    if (port_host_wants_to_stop(port) || !port_drain(port))
        port_pause(port);
    port->is_silencing = true;
    if (port->listener.parser.is_in_sysex)
        deliver_status(port, STATUS_SYSEX_END);
    release(port, port->listener.held);
    if (port->gap_count > 0)
        release(port, port->listener.ever_held);
    port_drain(port);
    if (state != PORT_OPEN) {
        port->state = state;
        port->failure = failure;
    }
}
