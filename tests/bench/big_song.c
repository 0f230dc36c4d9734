#include "bench/big_song.h"

#include <stdio.h>

#include "base/array.h"
#include "smf/writer.h"
#include "support/random.h"

enum {
    DIVISION = 960,
    SMPTE_DIVISION = 0xE728, /* 25 frames of 40 ticks */
    MEAN_DELTA = 47,
    STAGGER_TICKS = 7,
    LOWEST_KEY = 36,
    KEY_COUNT = 60,
    MOST_SOUNDING = 8
};

struct performer {
    struct random *random;
    uint8_t sounding[MOST_SOUNDING];
    size_t sounding_count;
};

static uint8_t random_data(struct performer *performer, unsigned least)
{
    return (uint8_t)(least + random_below(performer->random, 128 - least));
}

static uint8_t start_note(struct performer *performer)
{
    uint8_t key;

    do
        key = (uint8_t)(LOWEST_KEY + random_below(performer->random, KEY_COUNT));
    while (memchr(performer->sounding, key, performer->sounding_count));
    return performer->sounding[performer->sounding_count++] = key;
}

static uint8_t end_oldest_note(struct performer *performer)
{
    const uint8_t key = performer->sounding[0];

    memmove(performer->sounding, performer->sounding + 1, --performer->sounding_count);
    return key;
}

/* Leaves no note sounding, and returns the track's length. */
static uint64_t write_part(struct smf_writer *writer, struct random *random, uint8_t channel,
                           uint32_t events, uint64_t tick)
{
    static const uint8_t deltas[] = {0, 0, 0, 0, 5, 15, 30, 60, 120, 240};
    struct performer performer = {.random = random};

    smf_begin_track(writer);
    for (uint32_t left = events; left > 0; left--) {
        const size_t sounding = performer.sounding_count;
        const uint64_t roll = random_below(random, 100);
        const uint8_t value = random_data(&performer, 1);

        tick += deltas[random_below(random, COUNT_OF(deltas))];
        if (sounding > 0 && (roll < 45 || sounding == MOST_SOUNDING || left <= sounding))
            smf_write_channel(writer, tick, STATUS_NOTE_ON | channel, end_oldest_note(&performer),
                              0);
        else if (roll < 90 && left > sounding + 1)
            smf_write_channel(writer, tick, STATUS_NOTE_ON | channel, start_note(&performer),
                              value);
        else if (roll < 96)
            smf_write_channel(writer, tick, STATUS_CONTROL | channel, CONTROLLER_EXPRESSION, value);
        else
            smf_write_channel(writer, tick, STATUS_PITCH_BEND | channel, random_data(&performer, 0),
                              value);
    }
    smf_end_track(writer, tick);
    return tick;
}

static uint64_t write_chord(struct smf_writer *writer, const struct random *random, uint32_t notes)
{
    smf_begin_track(writer);
    for (uint64_t tick = 0; tick <= DIVISION; tick += DIVISION) {
        struct random keys = *random;

        for (uint32_t i = 0; i < notes; i++)
            smf_write_channel(writer, tick, STATUS_NOTE_ON | i % MIDI_CHANNELS,
                              (uint8_t)random_below(&keys, MIDI_KEYS),
                              tick == 0 ? MIDI_PLAIN_VELOCITY : 0);
    }
    smf_end_track(writer, DIVISION);
    return DIVISION;
}

static uint64_t write_conductor(struct smf_writer *writer, struct random *random, uint32_t tempos,
                                uint64_t gap_ticks)
{
    smf_begin_track(writer);
    smf_write_meta(writer, 0, META_TIME_SIGNATURE, "\4\2\30\10", 4);
    for (uint32_t i = 0; i < tempos; i++)
        smf_write_tempo(writer, i * gap_ticks, 250000 + (uint32_t)random_below(random, 500000));
    smf_end_track(writer, 0);
    return writer->tick;
}

uint64_t big_song_write(const char *path, struct song_shape shape)
{
    struct smf_writer writer =
        smf_writer_start(1, shape.is_smpte ? SMPTE_DIVISION : DIVISION, true);
    struct random random = {.state = 24};
    struct failure failure;
    const uint32_t track_events = shape.events / shape.tracks;
    const uint64_t gap_ticks = MAX(1, (uint64_t)track_events * MEAN_DELTA / shape.tempos);
    uint64_t length = write_conductor(&writer, &random, shape.tempos, gap_ticks);

    for (uint32_t track = 0; track < shape.tracks; track++) {
        const uint64_t end =
            shape.is_one_chord
                ? write_chord(&writer, &random, track_events / 2)
                : write_part(&writer, &random, track % MIDI_CHANNELS, track_events,
                             shape.is_staggered ? (uint64_t)track * STAGGER_TICKS : 0);

        length = MAX(length, end);
    }

    FILE *file = smf_writer_finish(&writer, &failure) ? fopen(path, "we") : NULL;
    bool is_written = file && fwrite(writer.bytes.bytes, writer.bytes.length, 1, file) == 1;

    is_written &= file && fclose(file) == 0;
    text_free(&writer.bytes);
    return is_written ? length : 0;
}
