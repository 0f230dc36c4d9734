/* Lists of note times, read and then compared with a song. */
#include <assert.h>

#include "diff/diff.h"

static const char song_bytes[] = "MThd\0\0\0\6\0\0\0\1\0\x60"
                                 "MTrk\0\0\0\x1F"
                                 "\0\x90\x3C\x40\0\x40\x40"
                                 "\x60\x3C\0\0\x40\0"
                                 "\0\xFF\x51\3\x09\x27\xC0"
                                 "\0\x90\x3E\x40\x60\x3E\0"
                                 "\0\xFF\x2F\0";

static void expect_sound(const struct time_list *list)
{
    assert(list->notes.count > 0 || list->has_length);
    for (size_t i = 0; i < list->notes.count; i++) {
        const struct listed_note *note = &list->notes.items[i];

        assert(i == 0 || note[-1].start_us <= note->start_us);
        assert(llabs(note->start_us) <= LIST_MOST_US && llabs(note->end_us) <= LIST_MOST_US);
        assert(note->key < MIDI_KEYS && note->line > 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct failure failure = {""};
    struct song song;
    struct evidence evidence;
    struct diff diff;

    if (!song_open_bytes(&song, song_bytes, sizeof song_bytes - 1, &(struct song_options){0},
                         &failure))
        abort();
    if (!evidence_open_bytes(&evidence, bytes, size, &song, &(struct evidence_options){0}, NULL,
                             &failure)) {
        assert(failure.message[0] != '\0');
    } else if (evidence.kind == EVIDENCE_LIST) {
        expect_sound(&evidence.list);

        /* A diff takes far longer than reading does. */
        if (size % 16 == 0 && diff_make(&diff, &song, &evidence, NULL, ratio_of(2, 1000),
                                        ENDS_AS_WRITTEN, NULL, &failure))
            diff_free(&diff);
    }
    evidence_close(&evidence);
    song_close(&song);
    return 0;
}
