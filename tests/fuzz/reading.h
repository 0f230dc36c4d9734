/* reading.h - taking a song through the timeline, as the commands that only read it do. */
#pragma once

#include <assert.h>

#include "base/unicode.h"
#include "describe/anatomy.h"
#include "describe/describe.h"
#include "timeline/note_reader.h"
#include "timeline/source.h"
#include "transport/stepper.h"

static void expect_safe(struct text *text)
{
    for (size_t index = 0; index < text->length;) {
        const uint32_t character = unicode_read(text->bytes, text->length, &index);

        assert(character != UNICODE_INVALID && !unicode_is_control(character));
    }
    text_clear(text);
}

static void exercise_events(const struct song *song)
{
    struct text text = TEXT_ON_STACK(512);
    struct cursor cursor;
    struct event event;
    uint64_t tick = 0;

    if (!cursor_open(&cursor, song))
        return;
    while (cursor_next(&cursor, &event)) {
        assert(event.tick >= tick && event.offset + event.size <= song->file.size);
        assert(event.tick == tick || position_at_tick(&song->time, event.tick).bar >= 1);
        tick = event.tick;
        describe_event(&text, song, &event);
        for (size_t i = 0; i < song_column_count(song); i++)
            score_add_cell(&text, song->score, i, event.offset);
        expect_safe(&text);
    }
    assert(cursor.index == song->event_count && tick == song->end_tick);
    cursor_seek_index(&cursor, song->event_count / 2);
    assert(cursor.index == song->event_count / 2);
    cursor_close(&cursor);
}

static void exercise_bytes(const struct song *song)
{
    const uint32_t size = song_source(song)->size;
    struct piece piece;

    for (uint32_t offset = 0; offset < size; offset += 1 + size / 16) {
        anatomy_piece_at(song, offset, &piece);
        assert(piece.offset <= offset && offset - piece.offset < piece.size);
        assert(piece.offset + piece.size <= size);
    }
}

static void exercise_notes_and_steps(const struct song *song)
{
    static struct stepper stepper;
    struct note_reader reader;
    struct note note;
    uint32_t notes = 0;

    if (!note_reader_open(&reader, song) ||
        !stepper_open(&stepper, song, (struct stepper_listener){0}))
        abort();
    for (; note_reader_next(&reader, &note); notes++)
        assert(note.tick <= note.end_tick && note.end_tick <= song->last_note_end_tick);
    assert(notes == song->note_count);
    note_reader_close(&reader);
    for (enum step_unit unit = 0; unit < STEP_UNIT_COUNT; unit++)
        stepper_step(&stepper, unit, 2);

    const struct position back =
        stepper_behind(&stepper, (enum step_unit)(notes % STEP_UNIT_COUNT), 1);

    stepper_jump(&stepper, &back);
    stepper_step(&stepper, STEP_EVENT, UINT32_MAX);
    assert(stepper.cursor.index == song->event_count);
    stepper_close(&stepper);
}

/* False if the bytes are refused. Otherwise the song is left open. */
static bool exercise_reading(struct song *song, const void *bytes, size_t size)
{
    struct failure failure = {""};

    if (!song_open_bytes(song, bytes, size, &(struct song_options){0}, &failure)) {
        assert(failure.message[0] != '\0');
        return false;
    }
    exercise_events(song);
    exercise_bytes(song);
    exercise_notes_and_steps(song);
    return true;
}
