#include "check/damage_text.h"
#include "support/songs.h"
#include "support/suite.h"

static const struct {
    const char *source;
    const char *severity;
    const char *place;
    const char *says;
} reports[] = {
    {"bytes 00*3; header 0 96; track", "warning", "byte 0", "3 bytes before MThd"},
    {"header 0 96; track; header 1 96; track; track", "note", "byte 26", "2 more tracks"},
    {"header 0 96; track; bytes \"XFIH\" 00*4", "note", "byte 26", "\"XFIH\""},
    {"header 1 96 tracks=3; track", "warning", "byte 10", "promises 3 tracks and the file has 1"},
    {"header 1 96; track; track length=9", "error", "track 2, byte 30", "claims 9 bytes and has 4"},
    {"header 0 96; track; 0 text; cut 2", "error", "track 1, byte 28", "6 of the track's 8 bytes"},
    {"header 0 96; track; 400 tempo 0", "error", "track 1, bar 2:1:16, byte 22", "ignored"},
    {"header 0 96; track; 0 hex 90 3C C8", "error", "track 1, bar 1:1:0, byte 22", "C8"},
    {"header 0 96; track; 0 hex FF 58 02 03 02", "warning", "track 1, bar 1:1:0, byte 22",
     "Time Signature has 2 bytes, not 4; still used"},
    {"header 2 96; track; track; 400 hex F8", "warning", "track 2, byte 34", "F8"},
};

TEST_EACH(a_report_gives_the_level_the_place_and_the_numbers, reports)
{
    const struct song *song = song_from(row->source);
    const struct damage *damage = song->damage.kept.items;
    struct text *place = test_text();
    struct text *message = test_text();

    ck_assert_uint_eq(song->damage.kept.count, 1);
    damage_add_place(place, song, damage);
    damage_add_message(message, song, damage);
    ck_assert_str_eq(severity_name(damage_severity(damage->kind)), row->severity);
    ck_assert_str_eq(text_string(place), row->place);
    EXPECT_CONTAINS(text_string(message), row->says);
}

TEST(no_kind_borrows_the_words_of_another)
{
    const struct song *song = song_from("header 0 96; track");
    const char *messages[DAMAGE_KIND_COUNT];

    for (enum damage_kind kind = 0; kind < DAMAGE_KIND_COUNT; kind++) {
        struct text *message = test_text();

        damage_add_message(message, song, &(struct damage){.kind = kind});
        messages[kind] = text_string(message);
        for (size_t other = 0; other < kind; other++)
            EXPECT_THAT(strcmp(messages[kind], messages[other]) != 0, "%s", messages[kind]);
    }
}
