/* port.h - MIDI in and out: raw bytes, JACK, the ALSA sequencer and our own synthesizer.
 *
 * Each port keeps time in nanoseconds on a scale of its own. Trouble is remembered, not returned:
 * look at `state` after a round of work. However it is used, an output leaves no note or pedal
 * down when it closes.
 */
#pragma once

#include "base/save.h"
#include "port/backlog.h"
#include "port/outbox.h"
#include "system/wait.h"
#include "transport/pacer.h"
#include "transport/wire.h"

#define PORT_AT_ONCE INT64_MIN
#define SYNTH_PORT_NAME "synth:"

enum port_direction {
    PORT_IN,
    PORT_OUT,
    PORT_DIRECTION_COUNT
};

enum port_state {
    PORT_OPEN,
    PORT_ENDED, /* an input's sender has finished; `failure` may say more, or be empty */
    PORT_FAILED
};

struct port;

/* What a port needs of its program whenever it waits. Any of it may be NULL. */
struct port_host {
    int (*wait)(struct pollfd *sources, size_t count, int64_t deadline_ns); /* a signal ends it */
    bool (*wants_to_stop)(void);
    void (*tell)(const struct port *port, const char *news);
    bool (*wants_to_pause)(void); /* it will then call port_pause */
};

struct port_request {
    const char *name; /* "jack:CLIENT:PORT", "alsa:CLIENT:PORT", "synth:", a path, or "-" */
    enum port_direction direction;
    struct port_host host;
    struct port *sibling;  /* open the other way; two JACK ports share a client */
    const char *song_path; /* never written over, nor is the sibling */
    bool may_replace;      /* an existing regular file */
    bool outlasts_writers; /* a FIFO does not end when they close it */

    /* For the synthesizer. */
    const char *soundfont; /* NULL for the system's */
    bool is_occasional;    /* it loads in the background, and its clock stops in a long silence */
};

struct port {
    const struct port_driver *driver;
    void *device;
    const char *name;
    enum port_direction direction;
    struct port_host host;

    enum port_state state;
    struct failure failure;
    int descriptor;             /* readable when port_receive has work; -1 if it never will */
    bool has_more;              /* it has work now, whatever the descriptor says */
    bool is_loading;            /* it takes nothing until port_check has cleared this */
    bool is_in_use;             /* from the next port_check, its clock runs even in silence */
    bool is_untimed;            /* a regular file, all of which arrives at time 0 */
    uint32_t frames_per_second; /* 0 if its time has no grain */
    int64_t lead_ns;  /* how early it wants its messages; 0 if it sends them as they come */
    int64_t relay_ns; /* the least delay that it can keep exactly; of an input, for an answer */
    uint64_t late_count;
    uint64_t lost_count;
    uint64_t refused_count; /* messages that a listener had no room for; closing then fails it */
    uint64_t gap_count; /* stretches that a stall of ours, or a change in the server, left out */

    struct wire_parser parser;
    struct listener listener; /* once all that the driver has taken has left */
    struct outbox *outbox;    /* NULL unless it queues ahead */
    struct backlog backlog;   /* what a request to pause or stop has kept from the driver */
    bool is_silencing; /* what it sends now goes before the backlog, whatever the host wants */
    bool is_closing;
};

/* A FIFO waits for its reader, or for the host to want to stop. After a failure, whose message
 * does not repeat the name, there is nothing to close. */
bool port_open(struct port *port, const struct port_request *request);

bool port_name_is_synth(const char *name);

/* The last of the song has been sent, so the listener may now go. */
void port_begin_closing(struct port *port);

/* Waits for all to leave, or pauses if the host wants to stop, and releases what is held. `state`
 * and the counts can still be read. */
void port_close(struct port *port);

/* What to put between the name and a message: a colon, unless the name ends in one. */
const char *port_name_ending(const struct port *port);

int64_t port_now_ns(const struct port *port);

/* The nearest time that the port can keep exactly, such as the start of a sample. */
int64_t port_align_ns(const struct port *port, int64_t at_ns);

/* Bytes are not sure to leave before port_flush. Both wait while the port is full, and fail it if
 * that lasts, but a host that wants to pause or stop is not kept waiting. Only a port with a lead
 * looks at the time, which must not fall. */
void port_send(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size);
void port_flush(struct port *port);

/* As port_flush, but it also waits for messages that are not yet due. False if the host's wish cut
 * that short. */
bool port_drain(struct port *port);

struct wire_sink port_sink(struct port *port);

/* When to send, on `out`, an answer to what came in at `at_ns`. */
int64_t port_answer_ns(const struct port *out, const struct port *in, int64_t at_ns);

typedef void port_listener(void *context, const struct wire_message *message, int64_t at_ns);

/* Hands over what has come, without waiting. */
void port_receive(struct port *port, port_listener *hear, void *context);

/* As port_receive, but also all that has piled up, unless the sender outruns it for too long. */
void port_receive_backlog(struct port *port, port_listener *hear, void *context);

/* Notices whether the port, or the one at its other end, has gone. */
void port_check(struct port *port);

/* How long to sleep towards a time of the port's before looking again; under a second. */
int64_t port_sleep_ns(const struct port *port, int64_t until_ns);

/* Sleeps until a time of `port`, a signal, or news on either port. `other` may be NULL. */
void port_wait(struct port *port, struct port *other, int64_t until_ns);
