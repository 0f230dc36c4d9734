#include "support/scores.h"

#include "support/numbers.h"
#include "support/reference.h"
#include "support/scratch.h"

struct text *ratioscore_bytes(const char *lines)
{
    struct text *bytes = test_text();

    for (const char *next = lines; *next; next++) {
        if (*next == '|' || *next == ';')
            text_add(bytes, *next == '|' ? "\t" : "\n");
        else
            text_add_char(bytes, *next);
    }
    text_add_char(bytes, '\n');
    return bytes;
}

struct song *ratioscore_from(const char *lines)
{
    return score_from_bytes(ratioscore_bytes(lines), (struct song_options){0});
}

static void add_number(struct text *bytes, uint32_t value, unsigned size)
{
    while (size-- > 0)
        text_add_char(bytes, (char)(value >> 8 * size));
}

struct text *nmf_bytes(const struct nmf_source *source)
{
    struct text *bytes = test_text();

    add_number(bytes, 1928196216, 4);
    add_number(bytes, 1313818926, 4);
    add_number(bytes, source->basis, 2);
    add_number(bytes, source->section_count, 2);
    add_number(bytes, source->record_count, 4);
    for (size_t i = 0; i < source->section_count; i++)
        add_number(bytes, source->sections[i], 4);
    for (size_t i = 0; i < source->record_count; i++) {
        const struct nmf_record *record = &source->records[i];

        add_number(bytes, record->reference, 4);
        add_number(bytes, (uint32_t)record->weight + 0x80000000U, 4);
        add_number(bytes, (uint32_t)record->pitch + 0x8000U, 2);
        add_number(bytes, record->articulation, 2);
        add_number(bytes, record->section, 2);
        add_number(bytes, record->stored_layer, 2);
    }
    return bytes;
}

static void close_song(void *song)
{
    song_close(song);
}

static struct song *open_bytes(const void *bytes, size_t size, struct song_options options)
{
    struct song *song = test_memory(sizeof *song);
    struct failure failure;

    EXPECT_THAT(song_open_bytes(song, bytes, size, &options, &failure), "%s", failure.message);
    return until_test_ends(song, close_song);
}

struct song *song_at(const char *path)
{
    size_t size;
    const char *bytes = file_contents(path, &size);

    return open_bytes(bytes, size, (struct song_options){0});
}

struct song *score_from_bytes(const struct text *bytes, struct song_options options)
{
    struct song *song = open_bytes(bytes->bytes, bytes->length, options);

    EXPECT(song_is_score(song));
    EXPECT(song->damage.kept.count == 0);
    return song;
}

static const char *list_notes(const struct song *song, bool is_in_seconds)
{
    const struct note_list notes = reference_notes(song);
    struct text *list = test_text();

    for (const struct note *note = notes.items; note < notes.items + notes.count; note++) {
        text_format(
            list, "%s%u:%s-%s", list->length > 0 ? " " : "", note->key,
            decimal_of(is_in_seconds ? song_seconds(song, note->tick) : ratio_whole(note->tick)),
            decimal_of(is_in_seconds ? song_seconds(song, note->end_tick)
                                     : ratio_whole(note->end_tick)));
    }
    return text_string(list);
}

const char *notes_in_ticks(const struct song *song)
{
    return list_notes(song, false);
}

const char *notes_in_seconds(const struct song *song)
{
    return list_notes(song, true);
}

const struct flaw *only_flaw(const struct song *song, enum flaw_kind kind)
{
    const size_t count = song_flaw_count(song);

    EXPECT_THAT(count > 0, "there is no mistake");

    const struct flaw *last = song_flaw(song, count - 1);

    EXPECT_THAT(count == 1 && last->kind == kind, "%zu mistakes; the last: %s", count,
                last->message);
    return last;
}
