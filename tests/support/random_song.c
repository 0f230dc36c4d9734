#include "support/random_song.h"

#include "support/suite.h"

static const char *const divisions[] = {"1",   "7",   "24",          "96",          "100",
                                        "480", "960", "smpte 25 40", "smpte 29 80", "smpte 24 4"};
static const unsigned channels[] = {1, 1, 2, 10, 16};
static const unsigned controllers[] = {0,  32, 1, 7,  10, 11, 64,  64,  66,  67,  74,
                                       91, 6,  6, 38, 98, 99, 100, 101, 120, 121, 123};
static const unsigned values[] = {0, 0, 1, 2, 64, 127};

static void add_song_event(struct text *source, struct random *random)
{
    const unsigned kind = random_between(random, 0, 9);

    if (kind < 5) {
        text_format(source, "tempo %u", random_between(random, 200000, 1200000));
    } else if (kind < 8) {
        const unsigned numerator = random_between(random, 1, 9);

        text_format(source, "signature %u/%u", numerator, 1U << random_between(random, 1, 5));
    } else {
        text_add(source, kind == 8 ? "marker \"here\"" : "sysex 7E 7F 09 01 F7");
    }
}

static void add_channel_event(struct text *source, struct random *random)
{
    const unsigned channel = RANDOM_ITEM(random, channels);
    const unsigned key = random_between(random, 60, 63);
    const unsigned value = RANDOM_ITEM(random, values);
    const unsigned kind = random_between(random, 0, 19);

    if (kind < 6)
        text_format(source, "on %u %u %u", channel, key, value);
    else if (kind < 10)
        text_format(source, "off %u %u %u", channel, key, value);
    else if (kind < 16)
        text_format(source, "control %u %u %u", channel, RANDOM_ITEM(random, controllers), value);
    else if (kind == 16)
        text_format(source, "program %u %u", channel, value);
    else if (kind == 17)
        text_format(source, "bend %u %u", channel, value * 128 + key);
    else if (kind == 18)
        text_format(source, "pressure %u %u", channel, value);
    else
        text_format(source, "key-pressure %u %u %u", channel, key, value);
}

const char *random_song_source(struct random *random, struct song_shape shape)
{
    struct text *source = test_text();
    const char *division = shape.division ? shape.division : RANDOM_ITEM(random, divisions);
    const unsigned track_count =
        shape.track_count ? shape.track_count : random_between(random, 1, 5);
    const unsigned ticks_per_quarter = (unsigned)strtoul(division, NULL, 10);
    const unsigned longest_delta = ticks_per_quarter ? ticks_per_quarter / 3 + 1 : 160;

    text_format(source, "header 1 %s\n", division);
    for (unsigned track = 0; track < track_count; track++) {
        const unsigned count =
            shape.events_per_track ? shape.events_per_track : random_between(random, 0, 400);

        text_add(source, random_one_in(random, 2) ? "track running\n" : "track\n");
        if (shape.has_ports)
            text_format(source, "0 hex FF 21 01 0%u\n", random_between(random, 0, 1));
        for (unsigned i = 0; i < count; i++) {
            text_format(source, "+%u ",
                        random_one_in(random, 2) ? 0 : random_between(random, 1, longest_delta));
            if (random_one_in(random, 12))
                add_song_event(source, random);
            else
                add_channel_event(source, random);
            text_add_char(source, '\n');
        }
    }
    return text_string(source);
}
