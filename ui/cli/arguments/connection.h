/* connection.h - the ports that --in and --out name. Whatever fails here has been reported. */
#pragma once

#include "cli/arguments/arguments.h"
#include "port/port.h"
#include "transport/follower.h"

extern const struct option option_in;
extern const struct option option_out;
extern const struct option option_force_out;
extern const struct option option_soundfont;
extern const struct option option_stepped;
extern const struct option option_estimate;

#define FOLLOW_OPTIONS &option_stepped, &option_estimate

/* It must not move once open. */
struct connection {
    struct port *in; /* each NULL if it was not asked for */
    struct port *out;
    struct port ports[PORT_DIRECTION_COUNT];
};

/* For an option that the command cannot do without. */
bool require_option(const struct invocation *invocation, const struct option *option);

struct follow_options read_follow_options(const struct invocation *invocation);

enum connection_use {
    CONNECTION_PLAIN,
    CONNECTION_FOR_PLAYING, /* without --out, the output is the synthesizer */
    CONNECTION_FOR_SCREEN   /* an input outlasts its writers, and the synthesizer is left to it */
};

/* From here on signals are held. After a failure there is nothing to close. */
bool connection_open(struct connection *connection, const struct invocation *invocation,
                     enum connection_use use);

/* Whether --out names the synthesizer, or is not given. */
bool output_is_synth(const struct invocation *invocation);

/* Whether the work can go on: no port has ended or failed, and no signal asks to quit. */
bool connection_is_live(const struct connection *connection);

/* Leaves nothing sounding, and tells of any trouble. False if a port has failed. */
bool connection_close(struct connection *connection);
