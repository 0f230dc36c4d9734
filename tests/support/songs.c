#include "support/songs.h"

#include "support/smf_source.h"
#include "support/suite.h"
#include "time/position_parser.h"

static void release_song(void *song)
{
    song_close(song);
}

struct text *assembled(const char *source)
{
    struct text *bytes = test_text();
    struct failure failure;

    EXPECT_THAT(smf_source_assemble(source, bytes, &failure), "%s", failure.message);
    return bytes;
}

struct song *song_with_options(const char *source, struct song_options options)
{
    const struct text *bytes = assembled(source);
    struct song *song = test_memory(sizeof *song);
    struct failure failure;

    EXPECT_THAT(song_open_bytes(song, bytes->bytes, bytes->length, &options, &failure), "%s",
                failure.message);
    return until_test_ends(song, release_song);
}

struct song *song_from(const char *source)
{
    return song_with_options(source, (struct song_options){0});
}

struct song *song_fixture(const char *name)
{
    const char *path = test_format("fixtures/%s.mid", name);
    struct song *song = test_memory(sizeof *song);
    struct failure failure;

    EXPECT_THAT(song_open(song, path, &(struct song_options){0}, &failure), "%s: %s", path,
                failure.message);
    return until_test_ends(song, release_song);
}

struct position song_position(const struct song *song, const char *typed)
{
    struct position position;
    struct failure failure;

    EXPECT_THAT(position_parse(&song->time, song->end_tick, typed, &position, &failure), "%s: %s",
                typed, failure.message);
    return position;
}

struct song *crowded_song(void)
{
    struct text *source = test_text();

    text_add(source, "header 1 96;");
    for (int track = 0; track < 600; track++)
        text_format(
            source,
            "track; 0 repeat 4 10 note %d 40,41,42,43,44,45,46,47,48 80 10; 20 control 1 7 %d;",
            1 + track % MIDI_CHANNELS, track % MIDI_KEYS);
    return song_from(text_string(source));
}
