/* Broken files, put through the whole engine. The sanitized run makes the most of these. */
#include "base/unicode.h"
#include "check/damage_text.h"
#include "describe/describe.h"
#include "support/reference.h"
#include "support/scratch.h"
#include "support/suite.h"
#include "transport/stepper.h"

#define VICTIM "fixtures/every-event.mid"

static void expect_printable(struct text *words)
{
    for (size_t index = 0; index < words->length;) {
        const uint32_t character = unicode_read(words->bytes, words->length, &index);

        EXPECT(character != UNICODE_INVALID && !unicode_is_control(character));
    }
    text_clear(words);
}

static void expect_consistent(const struct song *song)
{
    const struct event_list events = reference_events(song);
    struct text words = TEXT_ON_STACK(256);
    struct stepper stepper;
    struct event event;

    for (size_t i = 0; i < song->damage.kept.count; i++) {
        const struct damage *damage = &song->damage.kept.items[i];

        EXPECT((uint64_t)damage->offset + damage->size <= song->file.size);
        damage_add_place(&words, song, damage);
        damage_add_message(&words, song, damage);
        expect_printable(&words);
    }
    EXPECT(song->note_count == reference_notes(song).count);
    EXPECT(stepper_open(&stepper, song, (struct stepper_listener){0}));
    for (size_t i = 0; i < events.count; i++) {
        EXPECT(cursor_next(&stepper.cursor, &event) && same_event(&event, &events.items[i]));
        describe_event(&words, song, &event);
        expect_printable(&words);
    }
    cursor_seek_tick(&stepper.cursor, 0);
    stepper_step(&stepper, STEP_BAR, UINT32_MAX);
    stepper_step(&stepper, STEP_EVENT, UINT32_MAX);
    EXPECT(stepper_is_finished(&stepper) && stepper.cursor.index == events.count);

    const struct position back = stepper_behind(&stepper, STEP_BEAT, 1);

    EXPECT(position_compare(&back, &stepper.position) < 0);
    stepper_jump(&stepper, &back);
    stepper_close(&stepper);
}

TEST(every_truncation_is_reported_and_keeps_the_whole_events)
{
    size_t size = 0;
    const char *bytes = file_contents(VICTIM, &size);
    struct song whole;

    ck_assert(
        song_open_bytes(&whole, bytes, size, &(struct song_options){0}, &(struct failure){0}));
    const struct event_list events = reference_events(&whole);

    for (size_t kept = strlen("MThd"); kept < size; kept++) {
        struct song song;
        size_t whole_events = 0;

        for (size_t i = 0; i < events.count; i++)
            whole_events += events.items[i].offset + events.items[i].size <= kept;
        EXPECT(
            song_open_bytes(&song, bytes, kept, &(struct song_options){0}, &(struct failure){0}));
        EXPECT(song.damage.kept.count > 0 && song.event_count == whole_events);
        expect_consistent(&song);
        song_close(&song);
    }
    song_close(&whole);
}

/* Changes, drops or repeats bytes after MThd, and returns the new size. */
static size_t mutate(struct random *random, uint8_t *bytes, size_t size)
{
    static const uint8_t telling[] = {0x00, 0x01, 0x2F, 0x51, 0x58, 0x7F, 0x80, 0xF0, 0xF7, 0xFF};
    const size_t at = random_between(random, 4, size - 2);

    switch (random_below(random, 4)) {
    case 0:
        bytes[at] = RANDOM_ITEM(random, telling);
        return size;
    case 1:
        bytes[at] = (uint8_t)random_next(random);
        return size;
    case 2:
        memmove(bytes + at, bytes + at + 1, size - at - 1);
        return size - 1;
    default:
        memmove(bytes + at + 1, bytes + at, size - at);
        return size + 1;
    }
}

TEST_SEEDS(a_mutated_file_opens_and_agrees_with_itself, 10)
{
    enum {
        MOST_MUTATIONS = 12
    };
    size_t original_size = 0;
    const char *original = file_contents(VICTIM, &original_size);
    uint8_t *bytes = test_memory(original_size + MOST_MUTATIONS);

    for (int i = 0; i < 200; i++) {
        size_t size = original_size;
        struct song song;

        memcpy(bytes, original, size);
        for (unsigned left = random_between(random, 1, MOST_MUTATIONS); left > 0; left--)
            size = mutate(random, bytes, size);
        EXPECT(
            song_open_bytes(&song, bytes, size, &(struct song_options){0}, &(struct failure){0}));
        expect_consistent(&song);
        song_close(&song);
    }
}
