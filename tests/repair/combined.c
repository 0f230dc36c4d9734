/* Whatever a repair lists as done is in the file, whichever options come together. */
#include <math.h>
#include <stdio.h>

#include "support/checked.h"
#include "support/reference.h"
#include "support/repairs.h"
#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"

enum {
    DIVISION = 96,
    MARKED_KEY = 100,
    MARKED_TEMPO = 777777
};

struct sketch {
    const struct song *song;
    unsigned marked_tick; /* a bar line, with the only note of MARKED_KEY */
};

/* Silence, a tune in two meters and tempos with a gap in it, and silence again. */
static struct sketch random_sketch(struct random *random)
{
    const unsigned beats = random_between(random, 3, 4);
    const unsigned bar = beats * DIVISION;
    const unsigned upbeat = random_one_in(random, 4) ? DIVISION : 0;
    const unsigned start = upbeat + random_below(random, 4) * bar;
    const unsigned marked = start + 2 * bar;
    const unsigned change = start + 6 * bar;
    const unsigned resumed = change + 5 * DIVISION * (random_one_in(random, 3) ? 14 : 2);
    struct text *source = test_text();

    text_format(source, "header 1 %d; track; 0 tempo 500000; %s %u signature %u/4;", DIVISION,
                upbeat ? "0 signature 1/4;" : "", upbeat, beats);
    if (start > upbeat && random_one_in(random, 2))
        text_format(source, "%u tempo 600000; %u signature %u/4;", start, start, beats);
    text_format(source, "%u signature 5/4; %u tempo %u; track;", change, change + DIVISION,
                random_one_in(random, 3) ? 110 : 450000);
    text_format(source, "%u repeat %u 96 note 1 60..67 80 90; %u note 1 %d 80 90;",
                start + (unsigned)random_below(random, beats) * DIVISION, 6 * beats + 4, marked,
                MARKED_KEY);
    text_format(source, "%u repeat 7 96 note 1 60..67 80 90; %u end", resumed,
                resumed + 7 * DIVISION + (unsigned)random_below(random, 3) * 1000);
    return (struct sketch){song_from(text_string(source)), marked};
}

static const char *random_option(struct random *random, unsigned kind, const struct sketch *sketch)
{
    static const char *const fixed[] = {
        "--trim-start",    "--trim",        "--pad",
        "--bake-tempo",    "--format 0",    "--tempo start@90",
        "--pickup 1/4",    "--pickup 3/8",  "--signature start@7/8",
        "--division 480",  "--division 24", "--mend tempo-implausible",
        "--mend long-gap",
    };
    struct text *taps = test_text();

    if (kind < COUNT_OF(fixed))
        return fixed[kind];
    if (kind == COUNT_OF(fixed))
        return test_format("--tempo tick=%u@%dus", sketch->marked_tick, MARKED_TEMPO);
    if (kind == COUNT_OF(fixed) + 1)
        return "--signature bar=5@6/8";
    for (unsigned i = 0, ms = random_below(random, 900); i < 40; i++)
        text_format(taps, "%.3f\n", (ms += random_between(random, 450, 650)) / 1000.0);
    return test_format("--beats %s", scratch_file("taps.txt", taps->bytes, taps->length));
}

enum {
    OPTION_KINDS = 16
};

static struct position listed_position(const struct song *fixed, const char *line)
{
    char bar[32] = "";

    EXPECT(sscanf(strstr(line, " at bar "), " at bar %31[0-9:.]", bar) == 1);
    return song_position(fixed, test_format("bar=%s", bar));
}

static bool is_signature(const char *listed, struct signature signature)
{
    struct text *stored = test_text();

    signature_add(stored, signature);
    return strcmp(listed, text_string(stored)) == 0;
}

static bool is_number(const char *listed, uint64_t number)
{
    return strtoull(listed, NULL, 10) == number;
}

static bool has_pickup(const struct song *fixed, const char *upbeat, const char *meter,
                       const char *tick)
{
    const struct position line = song_position(fixed, test_format("tick=%s", tick));
    const struct signature first = meter_map_signature(&fixed->time.meter, 0);

    return is_signature(upbeat, first) && is_signature(meter, line.signature) &&
           ratio_compare(line.quarter, signature_bar_quarters(first)) == 0;
}

static bool is_in_file(const struct song *fixed, const char *line)
{
    const struct tempo_map *tempos = &fixed->time.tempo;
    char words[3][32];

    if (sscanf(line, "set tempo %31s", words[0]) == 1)
        return is_number(words[0], listed_position(fixed, line).us_per_quarter);
    if (sscanf(line, "set the meter to %31[0-9/]", words[0]) == 1)
        return is_signature(words[0], meter_map_signature(&fixed->time.meter, 0));
    if (sscanf(line, "set %31[0-9/]", words[0]) == 1)
        return is_signature(words[0], listed_position(fixed, line).signature);
    if (sscanf(line, "declare a pickup of %31[0-9/], so that %31s starts at tick %31s", words[0],
               words[1], words[2]) == 3)
        return has_pickup(fixed, words[0], words[1], words[2]);
    if (sscanf(line, "add %*s s of silence, to end on the line of bar %31s", words[0]) == 1)
        return ratio_floor(song_position(fixed, test_format("bar=%s", words[0])).tick) ==
               fixed->end_tick;
    if (sscanf(line, "rescale from %*s %*s to %31s", words[0]) == 1)
        return is_number(words[0], tempos->division.ticks_per_quarter);
    if (sscanf(line, "replace %*s tempo %*s by one of %31s", words[0]) == 1)
        return fixed->time.stored[MAP_TEMPO].count == 1 &&
               is_number(words[0], tempos->changes.items->us_per_quarter);
    return true;
}

static bool has(const char *options, const char *part)
{
    return strstr(options, part) != NULL;
}

static uint64_t marked_tick_of(const struct song *song)
{
    const struct note *note = reference_notes(song).items;

    while (note->key != MARKED_KEY)
        note++;
    return note->tick;
}

/* Rounding may adjust a tempo a little. */
static bool has_tempo(const struct song *fixed, uint64_t tick, double us_per_quarter)
{
    const struct tempo_change *change = tempo_map_at(&fixed->time.tempo, tick);

    return change->tick == tick && fabs(change->us_per_quarter / us_per_quarter - 1) < 0.02;
}

/* Apart from the list: what was asked for holds at its place in the music. NULL if all does. */
static const char *wish_not_met(const struct song *fixed, const char *options, const char *lines)
{
    const bool keeps_bars = !has(options, "--bake");
    const bool keeps_tempos = keeps_bars && !has(options, "--beats");

    if (keeps_tempos && has(options, "--tempo tick") &&
        !has_tempo(fixed, marked_tick_of(fixed), MARKED_TEMPO))
        return "the tempo at the marked note";
    if (keeps_bars && has(options, "start@90") && !has_tempo(fixed, 0, 6e7 / 90))
        return "the first tempo";
    if (has(options, "tempo-implausible") &&
        tempo_map_range(&fixed->time.tempo, 0, fixed->end_tick).fastest_us < 100000)
        return "the cure of the tempo";
    if (has(options, "--pickup") && !has(lines, "declare a pickup of"))
        return "the pickup";
    if (has(options, "start@7/8") && !has(options, "bar=5") && !has(lines, "set 7/8 at bar"))
        return "the first signature";
    if (keeps_bars && has(options, "--trim-start") &&
        position_at_tick(&fixed->time, fixed->first_note_tick).bar > 1 + has(options, "--pickup"))
        return "the trimmed start";
    if (keeps_bars && !has(options, "--signature") &&
        checked(fixed)->counts[FINDING_SIGNATURE_OFF_BAR] > 0)
        return "the bar line of a later signature";
    return NULL;
}

static void expect_list_to_be_true(const struct sketch *sketch, const char *options)
{
    struct repair *repair = repair_of(sketch->song, options);
    const char *lines = text_string(&repair->changes.lines);

    EXPECT(repair->song.note_count == sketch->song->note_count);
    for (const char *line = lines; *line != '\0'; line = strchr(line, '\n') + 1)
        EXPECT_THAT(is_in_file(&repair->song, line), "%s does not %s", options, line);

    const char *wish = wish_not_met(&repair->song, options, lines);

    EXPECT_THAT(!wish, "%s misses %s:\n%s", options, wish, lines);
}

TEST_SEEDS(every_pair_of_options, 8)
{
    const struct sketch sketch = random_sketch(random);

    for (unsigned first = 0; first < OPTION_KINDS; first++) {
        for (unsigned second = 0; second < OPTION_KINDS; second++) {
            const char *option = random_option(random, first, &sketch);

            expect_list_to_be_true(
                &sketch, test_format("%s %s", option, random_option(random, second, &sketch)));
        }
    }
}

TEST_SEEDS(triples_of_options, 24)
{
    const struct sketch sketch = random_sketch(random);

    for (unsigned round = 0; round < 60; round++) {
        struct text *options = test_text();

        for (unsigned i = 0; i < 3; i++)
            text_format(options, " %s",
                        random_option(random, random_below(random, OPTION_KINDS), &sketch));
        expect_list_to_be_true(&sketch, text_string(options));
    }
}
