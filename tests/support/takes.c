#include "support/takes.h"

#include "smf/writer.h"
#include "support/renditions.h"
#include "support/suite.h"
#include "timeline/note_reader.h"

enum {
    TAKE_DIVISION = 25000
};

struct take take_of(const struct song *song, const char *player_name)
{
    struct rendition *rendition = rendition_of(song, player_name);
    struct take take = {test_memory((2 * (size_t)song->note_count + 1) * sizeof *take.notes), 0};
    struct note_reader reader;
    struct note note;

    EXPECT(note_reader_open(&reader, song));
    while (note_reader_next(&reader, &note)) {
        take.notes[take.count++] = (struct taken_note){
            .start = ratio_approximate(rendition_note_seconds(rendition, &note)),
            .end = ratio_approximate(rendition_note_end_seconds(rendition, &note)),
            .channel = note.channel,
            .key = note.key,
        };
    }
    note_reader_close(&reader);
    return take;
}

void take_delay(struct take take, struct random *random, double lead_in_seconds,
                double jitter_seconds)
{
    for (size_t i = 0; i < take.count; i++) {
        struct taken_note *note = &take.notes[i];

        note->start += lead_in_seconds + jitter_seconds * random_between(random, 0, 1000) / 1000;
        note->end += lead_in_seconds + jitter_seconds * random_between(random, 0, 1000) / 1000;
        note->end = fmax(note->end, note->start);
    }
}

struct stroke {
    uint64_t tick;
    size_t order; /* twice the note's index, and 1 more for its end */
};

static int compare_strokes(const void *first, const void *second)
{
    const struct stroke *a = first;
    const struct stroke *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->order, b->order);
}

static struct text *take_bytes(struct take take)
{
    struct stroke *strokes = test_memory((2 * take.count + 1) * sizeof *strokes);
    struct smf_writer writer = smf_writer_start(0, TAKE_DIVISION, true);
    struct text *bytes = test_text();
    struct failure failure;

    for (size_t i = 0; i < 2 * take.count; i++) {
        const double seconds = i % 2 ? take.notes[i / 2].end : take.notes[i / 2].start;

        strokes[i] = (struct stroke){(uint64_t)llround(fmax(0, seconds) * 2 * TAKE_DIVISION), i};
    }
    qsort(strokes, 2 * take.count, sizeof *strokes, compare_strokes);
    smf_begin_track(&writer);
    for (size_t i = 0; i < 2 * take.count; i++) {
        const struct taken_note *note = &take.notes[strokes[i].order / 2];

        if (note->key != LEFT_OUT)
            smf_write_channel(&writer, strokes[i].tick, STATUS_NOTE_ON | note->channel, note->key,
                              strokes[i].order % 2 ? 0 : 80);
    }
    smf_end_track(&writer, 0);
    EXPECT(smf_writer_finish(&writer, &failure));
    *bytes = writer.bytes;
    return bytes;
}

static void close_song(void *song)
{
    song_close(song);
}

const struct song *song_of_bytes(const struct text *bytes)
{
    struct song *song = test_memory(sizeof *song);
    struct failure failure;

    EXPECT(song_open_bytes(song, bytes->bytes, bytes->length, &(struct song_options){0}, &failure));
    return until_test_ends(song, close_song);
}

const struct song *take_song(struct take take)
{
    return song_of_bytes(take_bytes(take));
}

static void add_changes(struct text *source, struct random *random, unsigned length_ticks)
{
    static const char *const meters[] = {"4/4", "3/4", "6/8", "2/2", "12/8", "5/8"};

    for (unsigned left = random_between(random, 0, 3); left > 0; left--) {
        const unsigned tick =
            random_one_in(random, 3) ? 0 : random_between(random, 1, length_ticks);

        text_format(source, "%u tempo %u\n", tick, random_between(random, 300000, 900000));
        if (random_one_in(random, 2))
            text_format(source, "%u signature %s\n", tick, RANDOM_ITEM(random, meters));
    }
}

static void add_part(struct text *source, struct random *random, unsigned step_ticks,
                     unsigned note_count)
{
    const unsigned channel = random_between(random, 1, 3);
    const unsigned lowest_key = random_between(random, 55, 65);
    const unsigned key_count = random_between(random, 1, 12);
    unsigned tick = 0;

    for (unsigned i = 0; i < note_count; i++) {
        const unsigned ticks = step_ticks << random_between(random, 0, 2);
        const unsigned key = lowest_key + (unsigned)random_below(random, key_count);

        text_format(source, "%u note %u %u", tick, channel, key);
        if (random_one_in(random, 5))
            text_format(source, ",%u,%u", key + 4, key + 7);
        text_format(source, " 80 %u\n", random_one_in(random, 2) ? ticks : ticks / 2);
        if (random_one_in(random, 40))
            text_format(source, "%u lyric \"la\"\n", tick + ticks / 4);
        tick += ticks;
    }
}

const char *random_piece_source(struct random *random, unsigned notes_per_part)
{
    static const unsigned divisions[] = {48, 96, 100, 120, 256, 480, 960};
    const unsigned division = RANDOM_ITEM(random, divisions);
    const bool is_smpte = random_one_in(random, 10);
    const unsigned length_ticks = notes_per_part * division / 2;
    struct text *source = test_text();

    text_format(source, "header 1 %s\ntrack\n",
                is_smpte ? "smpte 25 40" : test_format("%u", division));
    add_changes(source, random, length_ticks);
    for (unsigned left = random_between(random, 1, 4); left > 0; left--) {
        text_add(source, "track\n");
        add_part(source, random, division / 4, notes_per_part);
        if (random_one_in(random, 3))
            add_changes(source, random, length_ticks);
    }
    return text_string(source);
}

static void free_diff(void *diff)
{
    diff_free(diff);
}

struct diff *diff_of(const struct song *a, const struct song *b)
{
    struct diff *diff = test_memory(sizeof *diff);

    struct evidence *evidence = test_memory(sizeof *evidence);
    struct failure failure;

    /* It only borrows the song, and so is never closed. */
    *evidence = (struct evidence){.kind = EVIDENCE_SONG, .song = *b};
    EXPECT(diff_make(diff, a, evidence, NULL, ratio_of(2, 1000), ENDS_AS_WRITTEN, NULL, &failure));
    return until_test_ends(diff, free_diff);
}

bool diff_names(const struct diff *diff, const char *player_name)
{
    for (size_t i = 0; i < diff->explanation_count; i++) {
        if (strcmp(diff->explanations[i].rendition->player->name, player_name) == 0)
            return true;
    }
    return false;
}
