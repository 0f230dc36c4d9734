#include "port/driver.h"

#ifdef HAVE_JACK

#include <pthread.h>
#include <unistd.h>

#include "base/library.h"
#include "port/jack_client.h"

enum {
    SHUTDOWN_GRACE_US = 250000,
    SMALLEST_PAGE_BYTES = 4096,

    /* PipeWire repacks a cycle's messages into 32 KiB, and drops them all if they do not fit. */
    PIPEWIRE_CYCLE_BYTES = 32000,
    PIPEWIRE_HEADER_BYTES = 16
};

#define JACK_ENTRY(name) {"jack_" #name, offsetof(struct libjack, name)},

static const struct library_function functions[] = {JACK_FUNCTIONS(JACK_ENTRY)};

static int64_t ns_of_frames(int64_t frames, uint32_t frames_per_second)
{
    return (int64_t)ratio_round(
        ratio_of((int128)frames * NANOSECONDS_PER_SECOND, frames_per_second));
}

static int64_t ns_in_cycle(const struct jack_cycle *cycle, int64_t offset)
{
    return cycle->epoch_ns + ns_of_frames(cycle->frame + offset, cycle->frames_per_second);
}

static int64_t offset_in_cycle(const struct jack_cycle *cycle, int64_t at_ns)
{
    const struct ratio frame = ratio_of(
        (int128)(at_ns - cycle->epoch_ns) * cycle->frames_per_second, NANOSECONDS_PER_SECOND);

    return (int64_t)ratio_round(frame) - cycle->frame;
}

static void note_gap(struct jack_lane *lane)
{
    lane->gap_count += !lane->has_gap;
    lane->has_gap = true;
}

static void take_input(struct jack_client *client, void *buffer)
{
    struct jack_lane *lane = &client->lanes[PORT_IN];
    const uint32_t count = client->lib.midi_get_event_count(buffer);
    jack_midi_event_t event;

    for (uint32_t i = 0; i < count; i++) {
        if (client->lib.midi_event_get(&event, buffer, i) == 0 &&
            ring_put(&lane->ring,
                     (struct ring_header){.at_ns = ns_in_cycle(&client->cycle, event.time),
                                          .size = (uint32_t)event.size,
                                          .follows_gap = lane->has_gap},
                     event.buffer)) {
            lane->has_gap = false;
        } else {
            lane->lost_count++;
            note_gap(lane);
        }
    }
    if (count > 0)
        bell_ring(&lane->bell);
}

/* What does not fit waits for the next cycle, unless it would not fit in any. */
static void give_output(struct jack_client *client, void *buffer)
{
    struct jack_lane *lane = &client->lanes[PORT_OUT];
    size_t used_bytes = 0;
    int64_t offset = 0;
    struct ring_header next;

    client->lib.midi_clear_buffer(buffer);
    if (!ring_claim(&lane->ring))
        return;
    while (ring_peek(&lane->ring, &next)) {
        const int64_t wanted = offset_in_cycle(&client->cycle, next.at_ns);
        const size_t bytes = PIPEWIRE_HEADER_BYTES + (next.size + 7) / 8 * 8;
        uint8_t *room = NULL;

        if (wanted >= client->cycle.length)
            break;
        offset = MAX(offset, wanted);
        if (next.size <= client->lib.midi_max_event_size(buffer) &&
            used_bytes + bytes <= client->most_cycle_bytes)
            room = client->lib.midi_event_reserve(buffer, (jack_nframes_t)offset, next.size);
        if (!room && used_bytes > 0)
            break;
        lane->has_gap = false;
        used_bytes += room ? bytes : 0;
        lane->lost_count += !room;
        lane->late_count += next.is_exact && offset > wanted;
        client->last_sending_cycle = client->cycle_count;
        ring_take(&lane->ring, next, room);
    }
    ring_release(&lane->ring);
}

/* The server's count also jumps when PipeWire moves us to another clock, but then no time passes.
 */
static int64_t frames_missed(const struct jack_cycle *last, const struct jack_cycle *next)
{
    const int64_t step = (int32_t)(next->server_frame - last->server_frame);
    const int64_t usual_step = MAX(last->length, next->length);

    if (step <= usual_step || next->frames_per_second != last->frames_per_second ||
        ns_of_frames(step, last->frames_per_second) >
            next->began_ns - last->began_ns + NANOSECONDS_PER_SECOND)
        return 0;
    return step - last->length;
}

/* A new sample rate makes PipeWire drop the cycle under way, in both directions. */
static void move_to_cycle(struct jack_client *client, struct jack_cycle next)
{
    struct jack_cycle *cycle = &client->cycle;
    const bool keeps_rate = next.frames_per_second == cycle->frames_per_second;
    const int64_t missed = frames_missed(cycle, &next);

    if (keeps_rate) {
        next.epoch_ns = cycle->epoch_ns;
        next.frame = cycle->frame + cycle->length + missed;
    } else {
        next.epoch_ns = ns_in_cycle(cycle, cycle->length);
    }
    *cycle = next;
    for (enum port_direction direction = 0; direction < PORT_DIRECTION_COUNT; direction++) {
        struct jack_lane *lane = &client->lanes[direction];

        if ((!keeps_rate || (missed > 0 && direction == PORT_IN)) && lane->own &&
            client->lib.port_connected(lane->own) > 0)
            note_gap(lane);
    }
}

static void publish_cycle(struct jack_client *client)
{
    const struct jack_cycle *cycle = &client->cycle;

    client->version++;
    client->cycle_start_ns = ns_in_cycle(cycle, 0);
    client->cycle_length_ns = ns_of_frames(cycle->length, cycle->frames_per_second);
    client->server_frame = cycle->server_frame;
    client->frames_per_second = cycle->frames_per_second;
    client->version++;
}

static int process(jack_nframes_t length, void *context)
{
    struct jack_client *client = context;
    const struct libjack *lib = &client->lib;
    const jack_nframes_t rate = lib->get_sample_rate(client->handle);
    const struct jack_cycle next = {
        .frames_per_second = rate > 0 ? rate : client->cycle.frames_per_second,
        .length = length,
        .server_frame = lib->last_frame_time(client->handle),
        .began_ns = monotonic_ns(),
    };
    jack_port_t *in = client->lanes[PORT_IN].own;
    jack_port_t *out = client->lanes[PORT_OUT].own;

    /* After a stall the server may run us twice in one cycle, with the same input. */
    if (client->cycle_count > 0 && next.server_frame == client->cycle.server_frame)
        return 0;
    if (client->cycle_count == 0)
        client->cycle = next;
    else
        move_to_cycle(client, next);
    if (in)
        take_input(client, lib->port_get_buffer(in, length));
    if (out)
        give_output(client, lib->port_get_buffer(out, length));
    publish_cycle(client);
    client->cycle_count++;
    return 0;
}

static void note_shutdown(void *context)
{
    struct jack_client *client = context;

    client->has_lost_server = true;
    for (size_t i = 0; i < PORT_DIRECTION_COUNT; i++)
        bell_ring(&client->lanes[i].bell);
}

static void note_registration(jack_port_id_t id, int is_registered, void *context)
{
    struct jack_client *client = context;

    for (size_t i = 0; i < PORT_DIRECTION_COUNT && !is_registered; i++) {
        struct jack_lane *lane = &client->lanes[i];

        if (lane->peer && lane->peer == client->lib.port_by_id(client->handle, id)) {
            lane->has_lost_peer = true;
            bell_ring(&lane->bell);
        }
    }
}

/* The library would print lines of its own, even across the screen. */
static void say_nothing(const char *message)
{
    (void)message;
}

/* JACK 1 lacks this function. */
static bool is_pipewire(void)
{
    static const struct library_function function = {"jack_get_version_string", 0};
    const char *(*version)(void);
    struct failure failure;

    return library_load("libjack.so.0", &function, 1, (void *)&version, &failure) &&
           strstr(version(), "PipeWire");
}

static bool activate(struct jack_client *client, struct failure *failure)
{
    const struct libjack *lib = &client->lib;

    client->most_cycle_bytes = is_pipewire() ? PIPEWIRE_CYCLE_BYTES : SIZE_MAX;
    client->cycle.frames_per_second = lib->get_sample_rate(client->handle);
    client->cycle.length = lib->get_buffer_size(client->handle);
    if (client->cycle.frames_per_second > 0)
        publish_cycle(client);
    lib->on_shutdown(client->handle, note_shutdown, client);
    return (client->frames_per_second > 0 && client->lanes[PORT_IN].bell.descriptor >= 0 &&
            client->lanes[PORT_OUT].bell.descriptor >= 0 &&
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
    struct jack_client *client = calloc(1, sizeof *client);

    if (!client) {
        (void)FAIL_NO_MEMORY(failure);
        return NULL;
    }

    /* Every page is touched now, so that none faults in a cycle. */
    for (size_t i = 0; i < sizeof *client; i += SMALLEST_PAGE_BYTES)
        ((volatile char *)client)[i] = 0;
    client->user_count = 1;
    for (size_t i = 0; i < PORT_DIRECTION_COUNT; i++)
        bell_open(&client->lanes[i].bell);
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
        bell_close(&client->lanes[i].bell);
    free(client);
}

int64_t jack_client_now_ns(const struct jack_client *client)
{
    for (;;) {
        const unsigned version = client->version;
        const int64_t start_ns = client->cycle_start_ns;
        const int64_t length_ns = client->cycle_length_ns;
        const int32_t frames =
            client->has_lost_server
                ? 0
                : (int32_t)(client->lib.frame_time(client->handle) - client->server_frame);
        const int64_t since_ns = ns_of_frames(frames, client->frames_per_second);

        if (version % 2 == 0 && version == client->version)
            return start_ns + CLAMP(since_ns, 0, length_ns);
    }
}

#endif
