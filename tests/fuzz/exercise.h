/* exercise.h - taking a song through the timeline, the checks and the repair, as the commands do.
 */
#pragma once

#include "check/checker.h"
#include "check/lost_byte.h"
#include "fuzz/reading.h"
#include "repair/repair.h"

/* Returns the number of errors. */
static uint64_t exercise_checks(const struct song *song)
{
    struct text text = TEXT_ON_STACK(1024);
    struct checker checker;

    if (!checker_run(&checker, song, NULL, &(struct failure){0}))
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

    if (!repair_song(&repair, song, edits, NULL, &failure))
        return;

    const struct song *mended = &repair.song;

    assert(exercise_checks(mended) == 0);
    if (edits->count == 0) {
        assert(mended->note_count == song->note_count || lost_bytes_find(song).count > 0);
        if (!repair_song(&again, mended, edits, NULL, &failure))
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
        {EDIT_FORMAT, .number = 0},
        {EDIT_FORMAT, .number = 1},
        {EDIT_DIVISION, .number = 25},
        {EDIT_BAKE_TEMPO},
        {EDIT_TRIM},
        {EDIT_TRIM_START},
        {EDIT_PAD},
        {EDIT_MEND, .code = FINDING_SILENCED_NOTE},
        {EDIT_MEND, .code = FINDING_LATE_PROGRAM},
        {EDIT_MEND, .code = FINDING_LONG_GAP},
        {EDIT_MEND, .code = FINDING_TRACK_DRIFT},
        {EDIT_REGRID},
        {EDIT_PICKUP, .signature = {1, 3, 12, 8}},
        {EDIT_TEMPO, .us_per_quarter = 645161, .place = {PLACE_QUARTER, {4, 1}}},
        {EDIT_SIGNATURE, .signature = {7, 3, 12, 8}, .place = {PLACE_QUARTER, {4, 1}}},
    };
    struct edit chosen[COUNT_OF(choices)];
    struct edit_list edits = {chosen};
    struct song song;

    if (!exercise_reading(&song, bytes, size))
        return;
    exercise_checks(&song);
    exercise_repair(&song, &edits);
    for (size_t i = 0; i < COUNT_OF(choices); i++) {
        if ((size * 2654435761U >> 2 * i & 3) == 0)
            chosen[edits.count++] = choices[i];
    }
    exercise_repair(&song, &edits);
    song_close(&song);
}
