#include "port/driver.h"

#ifdef HAVE_JACK

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/library.h"
#include "port/jack_client.h"

enum {
    SHUTDOWN_GRACE_US = 250000
};

#define JACK_ENTRY(name) {"jack_" #name, offsetof(struct libjack, name)},

static const struct library_function functions[] = {JACK_FUNCTIONS(JACK_ENTRY)};

static int64_t frames_since(int64_t earlier, jack_nframes_t wrapped)
{
    return (int32_t)(wrapped - (jack_nframes_t)earlier);
}

/* What a cycle is given was played during the one before, and is stamped so. */
static void take_input(struct jack_client *client, void *buffer, int64_t first_frame)
{
    struct jack_lane *lane = &client->lanes[PORT_IN];
    const uint32_t count = client->lib.midi_get_event_count(buffer);
    jack_midi_event_t event;

    for (uint32_t i = 0; i < count; i++) {
        if (client->lib.midi_event_get(&event, buffer, i) != 0 ||
            !ring_put(&lane->ring,
                      (struct ring_header){first_frame + event.time, (uint32_t)event.size, true},
                      event.buffer))
            lane->lost_count++;
    }
    if (count > 0)
        eventfd_write(lane->bell, 1);
}

/* What does not fit waits for the next cycle, unless it would not fit in any. */
static void give_output(struct jack_client *client, void *buffer, int64_t first_frame,
                        jack_nframes_t length)
{
    struct jack_lane *lane = &client->lanes[PORT_OUT];
    int64_t frame = first_frame;
    struct ring_header next;

    client->lib.midi_clear_buffer(buffer);
    for (bool is_empty = true;
         ring_peek(&lane->ring, &next) && next.frame < first_frame + length;) {
        uint8_t *room = NULL;

        frame = MAX(frame, next.frame);
        if (next.size <= client->lib.midi_max_event_size(buffer))
            room = client->lib.midi_event_reserve(buffer, (jack_nframes_t)(frame - first_frame),
                                                  next.size);
        if (!room && !is_empty)
            break;
        is_empty &= !room;
        lane->lost_count += !room;
        lane->late_count += next.is_exact && frame > next.frame;
        client->last_sending_cycle = client->cycle_count;
        ring_take(&lane->ring, next, room);
    }
}

static int process(jack_nframes_t length, void *context)
{
    struct jack_client *client = context;
    const struct libjack *lib = &client->lib;
    const jack_nframes_t wrapped = lib->last_frame_time(client->handle);
    const int64_t frame = client->cycle_count == 0
                              ? wrapped
                              : client->cycle_frame + frames_since(client->cycle_frame, wrapped);
    jack_port_t *in = client->lanes[PORT_IN].own;
    jack_port_t *out = client->lanes[PORT_OUT].own;

    if (in)
        take_input(client, lib->port_get_buffer(in, length), frame - length);
    if (out)
        give_output(client, lib->port_get_buffer(out, length), frame, length);
    client->cycle_length = length;
    client->cycle_frame = frame;
    client->cycle_count++;
    return 0;
}

static void note_shutdown(void *context)
{
    struct jack_client *client = context;

    client->has_lost_server = true;
    for (size_t i = 0; i < PORT_DIRECTION_COUNT; i++)
        eventfd_write(client->lanes[i].bell, 1);
}

static void note_registration(jack_port_id_t id, int is_registered, void *context)
{
    struct jack_client *client = context;

    for (size_t i = 0; i < PORT_DIRECTION_COUNT && !is_registered; i++) {
        struct jack_lane *lane = &client->lanes[i];

        if (lane->peer && lane->peer == client->lib.port_by_id(client->handle, id)) {
            lane->has_lost_peer = true;
            eventfd_write(lane->bell, 1);
        }
    }
}

/* The library would print lines of its own, even across the screen. */
static void say_nothing(const char *message)
{
    (void)message;
}

static bool activate(struct jack_client *client, struct failure *failure)
{
    const struct libjack *lib = &client->lib;

    client->frames_per_second = lib->get_sample_rate(client->handle);
    client->cycle_length = lib->get_buffer_size(client->handle);
    lib->on_shutdown(client->handle, note_shutdown, client);
    return (client->frames_per_second > 0 && client->lanes[PORT_IN].bell >= 0 &&
            client->lanes[PORT_OUT].bell >= 0 &&
            lib->set_process_callback(client->handle, process, client) == 0 &&
            lib->set_port_registration_callback(client->handle, note_registration, client) == 0 &&
            lib->activate(client->handle) == 0) ||
           FAIL(failure, "the JACK server would not run our client");
}

/* One that only looks must not take the name from one that is about to start. */
static bool reach_server(struct jack_client *client, bool is_active, struct failure *failure)
{
    const char *server = getenv("JACK_DEFAULT_SERVER");
    jack_status_t status = 0;

    client->lib.set_error_function(say_nothing);
    client->lib.set_info_function(say_nothing);
    client->handle = client->lib.client_open(
        is_active ? PORT_CLIENT_NAME : PORT_CLIENT_NAME "-ports", JackNoStartServer, &status);
    if (client->handle)
        return true;
    if (!(status & JackServerFailed))
        return FAIL(failure, "the JACK server refused our client (status 0x%X)", (unsigned)status);
    if (server)
        return FAIL(failure, "no JACK server named '%s' is running", server);
    return FAIL(failure, "no JACK server is running; start one, or for PipeWire use pw-jack");
}

/* The library's threads inherit this one's mask, and no signal is meant for them. */
static bool start(struct jack_client *client, bool is_active, struct failure *failure)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);

    const bool has_started =
        library_load("libjack.so.0", functions, COUNT_OF(functions), &client->lib, failure) &&
        reach_server(client, is_active, failure) && (!is_active || activate(client, failure));

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return has_started;
}

struct jack_client *jack_client_join(bool is_active, struct failure *failure)
{
    struct jack_client *client = malloc(sizeof *client);

    if (!client) {
        (void)FAIL_NO_MEMORY(failure);
        return NULL;
    }

    /* Every page is touched now, so that none faults in a cycle. */
    explicit_bzero(client, sizeof *client);
    client->user_count = 1;
    for (size_t i = 0; i < PORT_DIRECTION_COUNT; i++)
        client->lanes[i].bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (start(client, is_active, failure))
        return client;
    jack_client_leave(client);
    return NULL;
}

void jack_client_leave(struct jack_client *client)
{
    if (--client->user_count > 0)
        return;

    /* A server that is shutting down still writes to its clients, and dies untidily if one has
     * gone. */
    if (client->has_lost_server)
        usleep(SHUTDOWN_GRACE_US);
    if (client->handle)
        client->lib.client_close(client->handle);
    for (size_t i = 0; i < PORT_DIRECTION_COUNT; i++)
        close(client->lanes[i].bell);
    free(client);
}

int64_t jack_client_frame(const struct jack_client *client)
{
    const int64_t frame = client->cycle_frame;
    const int64_t length = client->cycle_length;
    const int64_t since =
        client->has_lost_server ? 0 : frames_since(frame, client->lib.frame_time(client->handle));

    return frame + CLAMP(since, 0, length);
}

#endif
