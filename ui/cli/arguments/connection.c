#include "cli/arguments/connection.h"

#include <inttypes.h>

#include "cli/output/report.h"
#include "common/hints.h"
#include "common/signals.h"
#include "system/machine.h"

const struct option option_in = {.name = "in", .value_name = "PORT", .help = "Listen to this port"};
const struct option option_out = {.name = "out", .value_name = "PORT", .help = "Send to this port"};
const struct option option_force_out = {.name = "force",
                                        .help = "Replace the output, if it is an existing file"};
const struct option option_soundfont = {
    .name = "soundfont",
    .value_name = "FILE",
    .help = "The instruments of the built-in synthesizer (SF2 or SF3)"};
const struct option option_stepped = {
    .name = "step", .help = "Play each incoming clock's events at once, and never run free"};
const struct option option_estimate = {
    .name = "estimate",
    .value_name = "HOW",
    /* in the order of enum estimate */
    .choices = CHOICE_LIST("raw", "smooth"),
    .help = "The rate between incoming clocks (default smooth)",
};

bool require_option(const struct invocation *invocation, const struct option *option)
{
    if (option_is_given(invocation, option))
        return true;
    report_misuse(invocation->command, "%s needs --%s %s", invocation->command->name, option->name,
                  option->value_name);
    return false;
}

struct follow_options read_follow_options(const struct invocation *invocation)
{
    return (struct follow_options){
        .is_stepped = option_is_given(invocation, &option_stepped),
        .estimate = (enum estimate)option_choice(invocation, &option_estimate, ESTIMATE_SMOOTH),
    };
}

static bool is_standard(const char *name)
{
    return name && strcmp(name, "-") == 0;
}

static void tell(const struct port *port, const char *news)
{
    if (is_standard(port->name))
        report("standard %s: %s", port->direction == PORT_IN ? "input" : "output", news);
    else
        report("%s%s %s", port->name, port_name_ending(port), news);
}

static void warn_of_messages(const struct port *port, uint64_t count, const char *fate)
{
    struct text line = TEXT_ON_STACK(256);

    text_format(&line, "warning: %" PRIu64 " message%s %s", count, PLURAL(count), fate);
    if (count > 0)
        tell(port, text_string(&line));
}

static void warn_of_gaps(const struct port *port)
{
    struct text line = TEXT_ON_STACK(256);

    text_format(&line,
                "warning: %" PRIu64
                " gap%s, where %sthe server changed its settings; any messages in %s are lost",
                port->gap_count, PLURAL(port->gap_count),
                port->direction == PORT_IN ? "this computer fell behind or " : "",
                port->gap_count == 1 ? "it" : "them");
    if (port->gap_count > 0)
        tell(port, text_string(&line));
}

static bool open_port(struct connection *connection, struct port_request request,
                      struct port **opened)
{
    struct port *port = &connection->ports[request.direction];

    if (!request.name)
        return true;
    if (!port_open(port, &request)) {
        tell(port, with_hint(&port->failure));
        return false;
    }
    *opened = port;
    return true;
}

bool output_is_synth(const struct invocation *invocation)
{
    const char *name = option_value(invocation, &option_out);

    return !name || port_name_is_synth(name);
}

static const char *output_name(const struct invocation *invocation, enum connection_use use)
{
    const char *name = option_value(invocation, &option_out);

    if (use == CONNECTION_FOR_SCREEN && output_is_synth(invocation))
        return NULL;
    return !name && use == CONNECTION_FOR_PLAYING ? SYNTH_PORT_NAME : name;
}

bool connection_open(struct connection *connection, const struct invocation *invocation,
                     enum connection_use use)
{
    signals_hold();

    struct port_request request = {
        .name = option_value(invocation, &option_in),
        .direction = PORT_IN,
        .host = {signals_wait, signals_ask_to_quit, tell, signals_ask_to_suspend},
        .song_path = invocation->operands.count > 0 ? invocation->operands.items[0] : NULL,
        .may_replace = option_is_given(invocation, &option_force_out),
        .outlasts_writers = use == CONNECTION_FOR_SCREEN,
        .soundfont = option_value(invocation, &option_soundfont),
    };

    connection->in = connection->out = NULL;
    if (is_standard(request.name) && is_standard(request.song_path)) {
        report_misuse(invocation->command, "standard input cannot be both the file and --in");
        return false;
    }

    machine_prefer_exact_waking();
    if (!open_port(connection, request, &connection->in))
        return false;
    request.name = output_name(invocation, use);
    request.direction = PORT_OUT;
    request.sibling = connection->in;
    if (open_port(connection, request, &connection->out))
        return true;
    connection_close(connection);
    return false;
}

bool connection_is_live(const struct connection *connection)
{
    return (!connection->in || connection->in->state == PORT_OPEN) &&
           (!connection->out || connection->out->state == PORT_OPEN) && !signals_ask_to_quit();
}

static bool close_port(struct port *port)
{
    if (!port)
        return true;
    port_close(port);
    warn_of_messages(port, port->late_count, "left late");
    warn_of_messages(port, port->lost_count, "lost: too long, too many at once, or unfinished");
    warn_of_gaps(port);
    if (port->failure.message[0] != '\0')
        tell(port, with_hint(&port->failure));
    return port->state != PORT_FAILED;
}

bool connection_close(struct connection *connection)
{
    const bool has_sent = close_port(connection->out);

    return close_port(connection->in) && has_sent;
}
