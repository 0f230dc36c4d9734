/* The model of what is heard, against the audio of a real synthesizer. */
#include <math.h>

#include "support/program.h"
#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"
#include "timeline/note_reader.h"

#define SOUND_FONT "/usr/share/sounds/sf2/TimGM6mb.sf2"

/* A drawbar organ holds its level, and stops within a tenth of a second. A tick is 5 ms. */
#define ORGAN "header 1 100; track; 0 program 1 16; 400 end; track; 0 on 1 C4 100;"

enum {
    SAMPLES_PER_SECOND = 8000
};

static const struct {
    const char *events;
    uint64_t heard_end_tick;
} cases[] = {
    {"100 off 1 C4 0", 100},
    {"track; 150 off 1 C4 0", 150},
    {"300 off 1 C4 0; track; 50 note 1 C4 100 50", 100},
    {"100 on 1 C4 100; 100 off 1 C4 0; 300 off 1 C4 0", 100},
    {"50 control 1 64 127; 100 off 1 C4 0; 250 control 1 64 63", 250},
    {"100 off 1 C4 0; 150 control 1 64 127; 250 control 1 64 0", 100},
    {"50 control 1 66 127; 100 off 1 C4 0; 250 control 1 66 0", 250},
    {"20 off 1 C4 0; 50 control 1 66 127; 100 note 1 E4 100 50; 300 control 1 66 0", 150},
    {"20 control 1 64 127; 30 control 1 66 127; 50 off 1 C4 0; 100 control 1 64 0; 200 control 1 "
     "66 0",
     200},
    {"100 control 1 123 0", 100},
    {"50 control 1 64 127; 100 control 1 123 0; 250 control 1 64 0", 250},
    {"50 control 1 64 127; 100 control 1 120 0", 100},
    {"50 control 1 64 127; 60 off 1 C4 0; 200 control 1 121 0", 200},
    {"50 control 1 64 127; track; 150 sysex 7E 7F 09 01 F7", 150},
    {"track; 150 sysex 41 10 42 12 40 00 7F 00 41 F7", 150},
    {"track; 150 sysex 43 10 4C 00 00 7E 00 F7", 150},
};

static uint64_t last_heard_tick(const struct song *song)
{
    struct note_reader reader;
    struct note note;
    uint64_t tick = 0;

    ck_assert(note_reader_open(&reader, song));
    while (note_reader_next(&reader, &note))
        tick = MAX(tick, note.heard_end_tick);
    note_reader_close(&reader);
    return tick;
}

/* When it last reaches a tenth of its peak. */
static double last_loud_seconds(const char *source)
{
    const char *audio = scratch_path("audio.raw");
    const struct outcome outcome = run_command(
        &(struct launch){0},
        COMMAND("fluidsynth", "-niq", "-R0", "-C0", "-r", "8000", "-o", "synth.device-id=16", "-T",
                "raw", "-O", "s16", "-F", audio, SOUND_FONT, scratch_song("song.mid", source)));
    size_t size = 0;
    const char *bytes = file_contents(audio, &size);
    int16_t *samples = memcpy(test_memory(size), bytes, size);
    size_t count = size / sizeof *samples;
    int peak = 0;

    ck_assert_msg(outcome.status == 0, "fluidsynth: %s", outcome.err);
    for (size_t i = 0; i < count; i++)
        peak = MAX(peak, abs(samples[i]));
    ck_assert_int_gt(peak, 100);
    while (abs(samples[count - 1]) < peak / 10)
        count--;
    return (double)count / 2 / SAMPLES_PER_SECOND;
}

TEST_EACH(fluidsynth_falls_silent_when_the_model_does, cases)
{
    const char *source = test_format(ORGAN "%s", row->events);

    ck_assert_uint_eq(last_heard_tick(song_from(source)), row->heard_end_tick);
    ck_assert_double_eq_tol(last_loud_seconds(source), (double)row->heard_end_tick / 200, 0.1);
}
