/* Our own synthesizer as an output. Its clock is the count of frames that the device has taken.
 *
 * A keeper thread loads it and opens the device, since both can be slow. An open device costs CPU
 * even in silence, so the keeper of a port that may rest closes it until the next message.
 */
#include "port/driver.h"
#include "synth/synthesizer.h"

#ifdef HAVE_FLUIDSYNTH

#include <stdio.h>
#include <unistd.h>

#include "base/parallel.h"
#include "port/ring.h"
#include "system/bell.h"

#define INAUDIBLE 0.0005F
#define LOOK_EVERY_NS (NANOSECONDS_PER_SECOND / 4)

enum {
    FIRST_RATE = 48000,
    STALLED_LOOKS = 20,
    QUIET_SECONDS_BEFORE_REST = 2,
    LONGEST_TAIL_NAPS = 1500,
    PARTING_NAPS = 60
};

enum keeper_state {
    KEEPER_LOADING,
    KEEPER_READY,
    KEEPER_FAILED
};

struct speaker {
    /* Set before the keeper starts. */
    char system[32];
    char *soundfont;
    bool may_rest;
    struct bell to_keeper;
    struct bell to_port;

    _Atomic enum keeper_state state;
    struct failure failure;
    atomic_int holders; /* of the port and the keeper, the last to let go frees it */
    atomic_bool is_resting;
    atomic_bool is_wanted;
    atomic_bool is_in_use;
    atomic_uint rate;

    /* The audio thread writes these. */
    struct synthesizer *synth;
    _Atomic int64_t frame;
    _Atomic int64_t quiet_frames;
    _Atomic uint64_t late_count;
    uint8_t message[RING_LONGEST_MESSAGE];
    struct ring ring;
};

/* Plays the messages that are due, and returns how many frames may pass before the next. */
static size_t play_due(struct speaker *speaker, size_t most)
{
    struct ring_header header;

    if (!ring_claim(&speaker->ring))
        return most;
    while (ring_peek(&speaker->ring, &header)) {
        const int128 frames_ahead =
            ratio_round(ratio_of((int128)header.at_ns * speaker->rate, NANOSECONDS_PER_SECOND)) -
            speaker->frame;

        if (frames_ahead > 0) {
            most = (size_t)MIN(frames_ahead, (int128)most);
            break;
        }
        speaker->quiet_frames = 0;
        speaker->late_count += header.is_exact && frames_ahead < 0;
        ring_take(&speaker->ring, header, speaker->message);
        synthesizer_receive(speaker->synth, speaker->message, header.size);
    }
    ring_release(&speaker->ring);
    return most;
}

static void fill(void *context, float *left, float *right, size_t count)
{
    struct speaker *speaker = context;

    if (speaker->state != KEEPER_READY || speaker->is_resting) {
        memset(left, 0, count * sizeof *left);
        memset(right, 0, count * sizeof *right);
        return;
    }
    for (size_t done = 0; done < count;) {
        const size_t run = play_due(speaker, count - done);
        const float peak = synthesizer_render(speaker->synth, left + done, right + done, run);

        speaker->quiet_frames = peak > INAUDIBLE ? 0 : speaker->quiet_frames + (int64_t)run;
        speaker->frame += (int64_t)run;
        done += run;
    }
}

static bool start_audio(struct speaker *speaker)
{
    if (!synthesizer_start_audio(speaker->synth, speaker->system, fill, speaker, &speaker->failure))
        return false;
    speaker->rate = synthesizer_rate(speaker->synth);
    speaker->quiet_frames = 0;
    speaker->is_resting = false;
    return true;
}

static void await_port(const struct speaker *speaker, int64_t wait_ns)
{
    wait_for_sources(&(struct pollfd){speaker->to_keeper.descriptor, POLLIN, 0}, 1, wait_ns, NULL);
    bell_clear(&speaker->to_keeper);
}

static bool is_idle(const struct speaker *speaker)
{
    return !speaker->is_in_use && ring_used_bytes(&speaker->ring) == 0;
}

/* The flag goes up before the ring is looked at, so that no message can go unnoticed. */
static bool rest(struct speaker *speaker)
{
    speaker->is_resting = true;
    synthesizer_stop_audio(speaker->synth);
    while (speaker->is_wanted && is_idle(speaker))
        await_port(speaker, WAIT_FOREVER);
    return !speaker->is_wanted || start_audio(speaker);
}

static bool watch_device(struct speaker *speaker)
{
    for (unsigned still_looks = 0; speaker->is_wanted;) {
        const int64_t frame = speaker->frame;

        await_port(speaker, LOOK_EVERY_NS);
        still_looks = speaker->frame == frame ? still_looks + 1 : 0;
        if (still_looks > STALLED_LOOKS)
            return FAIL(&speaker->failure, "the audio device has stopped");
        if (speaker->may_rest && is_idle(speaker) &&
            speaker->quiet_frames > (int64_t)QUIET_SECONDS_BEFORE_REST * speaker->rate &&
            !rest(speaker))
            return false;
    }
    return true;
}

static void announce(struct speaker *speaker, enum keeper_state state)
{
    speaker->state = state;
    bell_ring(&speaker->to_port);
}

static void let_go(struct speaker *speaker)
{
    if (--speaker->holders > 0)
        return;
    bell_close(&speaker->to_keeper);
    bell_close(&speaker->to_port);
    free(speaker->soundfont);
    free(speaker);
}

/* The device comes before the font, which is not worth loading without one. */
static void *keep(void *context)
{
    struct speaker *speaker = context;

    speaker->synth = synthesizer_open(FIRST_RATE, &speaker->failure);

    const bool is_ready =
        speaker->synth && start_audio(speaker) &&
        synthesizer_load_font(speaker->synth, speaker->soundfont, &speaker->failure);

    if (is_ready)
        announce(speaker, KEEPER_READY);
    if (!is_ready || !watch_device(speaker))
        announce(speaker, KEEPER_FAILED);
    synthesizer_close(speaker->synth);
    let_go(speaker);
    return NULL;
}

static bool start_keeper(struct speaker *speaker)
{
    pthread_t thread;

    speaker->holders++;

    const bool has_started = thread_start(&thread, THREAD_FULL_STACK_BYTES, keep, speaker) == 0;

    if (has_started)
        pthread_detach(thread);
    else
        speaker->holders--;
    return has_started;
}

static void check(struct port *port)
{
    struct speaker *speaker = port->device;

    bell_clear(&speaker->to_port);
    speaker->is_in_use = port->is_in_use;
    if (speaker->is_in_use && speaker->is_resting)
        bell_ring(&speaker->to_keeper);

    const enum keeper_state state = speaker->state;

    port->is_loading = state == KEEPER_LOADING;
    port->frames_per_second = speaker->rate;
    port->late_count = speaker->late_count;
    if (state == KEEPER_FAILED) {
        port->state = PORT_FAILED;
        port->failure = speaker->failure;
    }
}

static bool open_speaker(struct port *port, const char *address, const struct port_request *request)
{
    const char *chosen = getenv("MIDISCOPE_AUDIO");
    const char *system = address[0] == '\0' && chosen ? chosen : address;

    if (port->direction == PORT_IN)
        return port_fail_for_direction(port);
    if (strcmp(system, "none") == 0)
        return FAIL_FOR(&port->failure, CAUSE_NO_AUDIO, "the audio system is set to none");
    if (!synthesizer_finds_font(request->soundfont, &port->failure))
        return false;

    struct speaker *speaker = port->device = calloc(1, sizeof *speaker);

    if (!speaker)
        return FAIL_NO_MEMORY(&port->failure);
    snprintf(speaker->system, sizeof speaker->system, "%s", system);
    speaker->soundfont = request->soundfont ? strdup(request->soundfont) : NULL;
    speaker->may_rest = request->is_occasional;
    bell_open(&speaker->to_keeper);
    bell_open(&speaker->to_port);
    port->descriptor = speaker->to_port.descriptor;
    speaker->holders = 1;
    speaker->is_wanted = true;
    speaker->rate = FIRST_RATE;
    port->lead_ns = PORT_LEAD_NS;

    /* FluidSynth would start a JACK server where it finds none. */
    setenv("JACK_NO_START_SERVER", "1", false);
    if (speaker->to_keeper.descriptor < 0 || port->descriptor < 0 ||
        (request->soundfont && !speaker->soundfont) || !start_keeper(speaker))
        return PORT_FAIL(port, "the synthesizer cannot be started: out of memory or files");
    for (check(port); port->is_loading && !request->is_occasional; check(port)) {
        if (!port_nap(port))
            return PORT_FAIL(port, "interrupted while the sound was loading");
    }
    return port->state == PORT_OPEN;
}

static bool is_dying_away(const struct speaker *speaker)
{
    return speaker->state == KEEPER_READY && !speaker->may_rest &&
           speaker->quiet_frames < speaker->rate / 10;
}

/* A keeper that is slow to end, as while it loads, is left to tidy up alone. */
static void close_speaker(struct port *port)
{
    struct speaker *speaker = port->device;

    for (unsigned naps = 0; naps < LONGEST_TAIL_NAPS && is_dying_away(speaker) && port_nap(port);)
        naps++;
    port->late_count = speaker->late_count;
    speaker->is_wanted = false;
    bell_ring(&speaker->to_keeper);
    for (unsigned naps = 0; naps < PARTING_NAPS && speaker->holders > 1; naps++)
        port_nap(port);
    let_go(speaker);
}

static size_t send_message(struct port *port, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct speaker *speaker = port->device;
    const struct ring_header header = {.at_ns = at_ns,
                                       .size = (uint32_t)size,
                                       .is_exact = at_ns != PORT_AT_ONCE && !port->is_closing};

    /* No message that it knows is so long, and it has no use for a clock. */
    if (size > RING_LONGEST_MESSAGE || message_is_transport(bytes[0]))
        return size;

    /* Rather than keep a key waiting, it drops notes that it is far behind with. */
    if (speaker->may_rest && (bytes[0] & 0xF0) == STATUS_NOTE_ON && bytes[2] != 0 &&
        ring_used_bytes(&speaker->ring) > RING_BYTES / 32)
        return size;
    if (!ring_put(&speaker->ring, header, bytes))
        return 0;
    outbox_add(port->outbox, at_ns, bytes, size);
    if (speaker->is_resting)
        bell_ring(&speaker->to_keeper);
    return size;
}

static size_t take_back(struct port *port)
{
    return ring_take_back(&((struct speaker *)port->device)->ring);
}

/* Closing ends the sound, so there is no need to wait for releases that are to be followed by it.
 */
static size_t push(struct port *port)
{
    struct speaker *speaker = port->device;

    if (port->is_closing && (speaker->may_rest || !port_nap(port)))
        return 0;
    return ring_used_bytes(&speaker->ring);
}

static int64_t now_ns(const struct port *port)
{
    const struct speaker *speaker = port->device;

    return port_ns_of_frame(port, speaker->frame);
}

static bool list_speaker(struct port_list *list, struct failure *failure)
{
    const struct port_entry entry = {
        SYNTH_PORT_NAME, "the built-in synthesizer", {[PORT_OUT] = true}};

    return synthesizer_finds_font(NULL, failure) &&
           (ARRAY_PUSH(list, entry) || FAIL_NO_MEMORY(failure));
}

#endif

const struct port_driver synth_driver = {
    .name = "synth",
    .package = SYNTHESIZER_PACKAGE,
#ifdef HAVE_FLUIDSYNTH
    .list = list_speaker,
    .open = open_speaker,
    .close = close_speaker,
    .send = send_message,
    .take_back = take_back,
    .push = push,
    .check = check,
    .now_ns = now_ns,
#endif
};
