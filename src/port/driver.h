/* driver.h - what each kind of port provides. Only `open` and `catch_up` ever wait. */
#pragma once

#include "port/list.h"

#define PORT_CLIENT_NAME "midiscope"

/* Long enough to ride out a busy machine. A pause takes back what has not left. */
#define PORT_LEAD_NS (NANOSECONDS_PER_SECOND / 5)

struct port_chunk {
    const uint8_t *bytes; /* valid until the driver is next called */
    size_t size;
    int64_t at_ns;
    bool follows_gap;
};

/* In a build without its library a driver has only the first two. */
struct port_driver {
    const char *name;
    const char *package;  /* that a build needs to have it */
    bool takes_any_bytes; /* or else only whole messages */

    bool (*list)(struct port_list *list, struct failure *failure);

    /* `address` is the name without its prefix. Once it has set `device`, `close` will be called.
     */
    bool (*open)(struct port *port, const char *address, const struct port_request *request);
    void (*close)(struct port *port);

    /* Returns how many bytes it had room for, which is never part of a short message. */
    size_t (*send)(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size);

    /* False if nothing has come. */
    bool (*receive)(struct port *port, struct port_chunk *chunk);

    /* For a driver that queues ahead, and adds all that it queues to the port's outbox. It empties
     * its queue, and returns how many entries were in it. */
    size_t (*take_back)(struct port *port);

    /* These may be NULL. The first sends what it can, and returns how much has yet to leave. */
    size_t (*push)(struct port *port);
    void (*check)(struct port *port);
    int64_t (*now_ns)(const struct port *port);
    bool (*catch_up)(struct port *port);
};

extern const struct port_driver jack_driver;
extern const struct port_driver alsa_driver;
extern const struct port_driver raw_driver;
extern const struct port_driver synth_driver;

/* The driver for a name, with what follows its prefix. */
const struct port_driver *port_driver_for(const char *name, const char **address);

/* False, with the reason, in a build without it. */
bool port_driver_is_built(const struct port_driver *driver, struct failure *failure);

/* Our own port's name: "in" or "out". */
static inline const char *port_own_name(const struct port *port)
{
    return port->direction == PORT_IN ? "in" : "out";
}

/* Records the first trouble and yields false. */
#define PORT_FAIL(port, ...)                                                                       \
    ((port)->state != PORT_FAILED &&                                                               \
     ((port)->state = PORT_FAILED, FAIL(&(port)->failure, __VA_ARGS__)))

/* The port at the other end has gone, which ends an input and fails an output. */
void port_lose_peer(struct port *port);

/* For an address that names no port in `list`, or one that goes the wrong way. */
bool port_fail_to_find(struct port *port, const struct port_list *list);

bool port_fail_for_direction(struct port *port);

/* For a port with frames. Each gives the nearest. */
int64_t port_ns_of_frame(const struct port *port, int64_t frame);
int64_t port_frame_at(const struct port *port, int64_t at_ns);

/* Hands bytes to the driver, waiting for room, or else adds them to the backlog. */
void port_deliver(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size);

/* Delivers the backlog `delay_ns` later than it was due, and none of it before `earliest_ns`. */
void port_deliver_backlog(struct port *port, int64_t delay_ns, int64_t earliest_ns);

/* The last step of closing an output. */
void port_fall_silent(struct port *port);

static inline bool port_host_wants_to_stop(const struct port *port)
{
    return port->host.wants_to_stop && port->host.wants_to_stop();
}

/* A millisecond's sleep. False if the host wants to stop. */
bool port_nap(const struct port *port);
