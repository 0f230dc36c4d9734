#include "synth/wav_render.h"

#include "synth/synthesizer.h"

#ifdef HAVE_FLUIDSYNTH

#include <math.h>

#include "transport/leader.h"

enum {
    PIECE_FRAMES = 8192,
    FADE_FRAMES = 2048,
    TAIL_SECONDS = 2,
    FRAME_BYTES = 4,
    HEADER_BYTES = 44,
    MOST_FRAMES = (UINT32_MAX - HEADER_BYTES) / FRAME_BYTES
};

/* Frames count from the file's first, and the synthesizer runs ahead of them by its delay. */
struct wav_render {
    struct synthesizer *synth;
    struct leader leader;
    struct wire_parser parser;
    uint32_t rate;
    int64_t frame;
    int64_t frame_count;
    bool has_header;
    float left[PIECE_FRAMES];
    float right[PIECE_FRAMES];
    uint8_t bytes[PIECE_FRAMES * FRAME_BYTES];
};

static int64_t frame_at(const struct wav_render *render, int64_t at_ns)
{
    return (int64_t)ratio_round(ratio_of((int128)at_ns * render->rate, NANOSECONDS_PER_SECOND));
}

static void receive(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct wav_render *render = context;
    const uint8_t *end = bytes + size;
    struct wire_message message;

    (void)at_ns;
    if (!midi_is_status(bytes[0]) && !render->parser.is_in_sysex)
        return;
    while (wire_parse(&render->parser, &bytes, end, &message)) {
        if (!message.is_cut)
            synthesizer_receive(render->synth, message.bytes, message.size);
    }
}

/* The header comes first, and only a dry run knows where a faulty player ends. */
static bool measure(struct wav_render *render, const struct song *song, struct play_plan plan,
                    struct failure *failure)
{
    struct schedule schedule;

    plan.click = CLICK_NONE;
    plan.sends_events = plan.rendition != NULL;
    if (!schedule_open(&schedule, song, &plan))
        return FAIL_NO_MEMORY(failure);
    for (schedule_begin(&schedule, 0); schedule.next != DUE_END;)
        schedule_advance(&schedule);
    render->frame_count = frame_at(render, schedule.next_ns) + (int64_t)TAIL_SECONDS * render->rate;
    schedule_close(&schedule);
    return render->frame_count <= MOST_FRAMES ||
           FAIL_FOR(failure, CAUSE_TOO_LONG,
                    "it is too long for a WAV file, which holds %u minutes",
                    MOST_FRAMES / render->rate / 60);
}

static bool prepare(struct wav_render *render, const struct song *song,
                    const struct play_plan *plan, const char *soundfont, struct failure *failure)
{
    render->rate = song->time.samples_per_second;
    render->frame = -SYNTHESIZER_DELAY_FRAMES;
    if (render->rate < SYNTHESIZER_LEAST_RATE || render->rate > SYNTHESIZER_MOST_RATE)
        return FAIL(failure, "sound is made at %d to %d samples a second, not %u",
                    SYNTHESIZER_LEAST_RATE, SYNTHESIZER_MOST_RATE, render->rate);
    if (!measure(render, song, *plan, failure))
        return false;
    render->synth = synthesizer_open(render->rate, failure);
    if (!render->synth || !synthesizer_load_font(render->synth, soundfont, failure))
        return false;
    if (!leader_open(&render->leader, song, plan, (struct wire_sink){receive, render}))
        return FAIL_NO_MEMORY(failure);
    leader_begin(&render->leader, 0);
    return true;
}

struct wav_render *wav_render_open(const struct song *song, const struct play_plan *plan,
                                   const char *soundfont, struct failure *failure)
{
    struct wav_render *render = calloc(1, sizeof *render);

    if (render ? prepare(render, song, plan, soundfont, failure) : FAIL_NO_MEMORY(failure))
        return render;
    wav_render_close(render);
    return NULL;
}

void wav_render_close(struct wav_render *render)
{
    if (!render)
        return;
    leader_close(&render->leader);
    wire_parser_free(&render->parser);
    synthesizer_close(render->synth);
    free(render);
}

static uint8_t *put(uint8_t *out, uint32_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *out++ = (uint8_t)(value >> 8 * i);
    return out;
}

static size_t make_header(struct wav_render *render)
{
    const uint32_t data_bytes = (uint32_t)render->frame_count * FRAME_BYTES;
    uint8_t *out = render->bytes;

    out = put(copy_bytes(out, "RIFF", 4), HEADER_BYTES - 8 + data_bytes, 4);
    out = put(copy_bytes(out, "WAVEfmt ", 8), 16, 4);
    out = put(out, 1, 2); /* plain PCM */
    out = put(out, 2, 2); /* channels */
    out = put(out, render->rate, 4);
    out = put(out, render->rate * FRAME_BYTES, 4);
    out = put(out, FRAME_BYTES, 2);
    out = put(out, 16, 2); /* bits */
    put(copy_bytes(out, "data", 4), data_bytes, 4);
    render->has_header = true;
    return HEADER_BYTES;
}

static void synthesize(struct wav_render *render, int64_t count)
{
    for (int64_t done = 0; done < count;) {
        const int64_t due =
            frame_at(render, leader_deadline_ns(&render->leader)) - SYNTHESIZER_DELAY_FRAMES;
        const int64_t run = MIN(due - render->frame, count - done);

        if (run <= 0) {
            leader_send_next(&render->leader);
            continue;
        }
        synthesizer_render(render->synth, render->left + done, render->right + done, (size_t)run);
        render->frame += run;
        done += run;
    }
}

static size_t make_samples(struct wav_render *render)
{
    if (render->frame < 0)
        synthesize(render, -render->frame);

    const int64_t remaining = render->frame_count - render->frame;
    const int64_t count = MIN(remaining, PIECE_FRAMES);
    uint8_t *out = render->bytes;

    synthesize(render, count);
    for (int64_t i = 0; i < count; i++) {
        const float scale = INT16_MAX * (float)MIN(remaining - i, FADE_FRAMES) / FADE_FRAMES;

        out = put(out, (uint32_t)lrintf(render->left[i] * scale), 2);
        out = put(out, (uint32_t)lrintf(render->right[i] * scale), 2);
    }
    return (size_t)(out - render->bytes);
}

bool wav_render_next(struct wav_render *render, const void **bytes, size_t *size,
                     struct failure *failure)
{
    *bytes = render->bytes;
    *size = render->has_header ? make_samples(render) : make_header(render);
    return !render->leader.schedule.performance.is_out_of_memory || FAIL_NO_MEMORY(failure);
}

struct ratio wav_render_seconds_done(const struct wav_render *render)
{
    return ratio_of(MAX(render->frame, 0), render->rate);
}

struct ratio wav_render_seconds_in_all(const struct wav_render *render)
{
    return ratio_of(render->frame_count, render->rate);
}

#endif
