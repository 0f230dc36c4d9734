/* exercise.h - taking a song through the timeline, the checks and the repair, as the commands do.
 */
#pragma once

#include <assert.h>

#include "base/unicode.h"
#include "check/checker.h"
#include "check/lost_byte.h"
#include "describe/anatomy.h"
#include "describe/describe.h"
#include "repair/repair.h"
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
    stepper_step_back(&stepper, (enum step_unit)(notes % STEP_UNIT_COUNT), 1);
    stepper_step(&stepper, STEP_EVENT, UINT32_MAX);
    assert(stepper.cursor.index == song->event_count);
    stepper_close(&stepper);
}

/* Returns the number of errors. */
static uint64_t exercise_checks(const struct song *song)
{
    struct text text = TEXT_ON_STACK(1024);
    struct checker checker;

    if (!checker_run(&checker, song))
        abort();
    for (size_t i = 0; i < checker.findings.count; i++) {
        finding_add_place(&text, song, &checker.findings.items[i]);
        finding_add_message(&text, song, &checker.findings.items[i]);
        expect_safe(&text);
    }

    const uint64_t errors = checker_count(&checker, SEVERITY_ERROR);

    checker_close(&checker);
    return errors;
}

/* A repair has no errors, and a plain one has the song's notes and needs no second. */
static void exercise_repair(const struct song *song, const struct edit_list *edits)
{
    struct repair repair;
    struct repair again;
    struct failure failure;

    if (!repair_song(&repair, song, edits, &failure))
        return;

    const struct song *mended = &repair.song;

    assert(exercise_checks(mended) == 0);
    if (edits->count == 0) {
        assert(mended->note_count == song->note_count || lost_bytes_find(song).count > 0);
        if (!repair_song(&again, mended, edits, &failure))
            abort();
        assert(again.song.file.size == mended->file.size);
        assert(memcmp(again.song.file.bytes, mended->file.bytes, mended->file.size) == 0);
        repair_free(&again);
    }
    repair_free(&repair);
}

/* The input's size chooses the options of the second repair. */
static void exercise(const uint8_t *bytes, size_t size)
{
    static const struct edit choices[] = {
        {EDIT_FORMAT, 0},
        {EDIT_FORMAT, 1},
        {EDIT_DIVISION, 25},
        {EDIT_BAKE_TEMPO},
        {EDIT_TRIM},
        {EDIT_TRIM_START},
        {EDIT_PAD},
        {EDIT_MEND, FINDING_SILENCED_NOTE},
        {EDIT_MEND, FINDING_LATE_PROGRAM},
        {EDIT_MEND, FINDING_LONG_GAP},
        {EDIT_MEND, FINDING_TRACK_DRIFT},
        {EDIT_REGRID},
        {EDIT_PICKUP, .text = "1/8"},
        {EDIT_TEMPO, .text = "bar=2@93"},
        {EDIT_SIGNATURE, .text = "bar=2@7/8"},
    };
    struct edit chosen[COUNT_OF(choices)];
    struct edit_list edits = {chosen};
    struct failure failure = {""};
    struct song song;

    if (!song_open_bytes(&song, bytes, size, &(struct song_options){0}, &failure)) {
        assert(failure.message[0] != '\0');
        return;
    }
    exercise_events(&song);
    exercise_bytes(&song);
    exercise_notes_and_steps(&song);
    exercise_checks(&song);
    exercise_repair(&song, &edits);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if ((size * 2654435761U >> 2 * i & 3) == 0)
            chosen[edits.count++] = choices[i];
    }
    exercise_repair(&song, &edits);
    song_close(&song);
}
