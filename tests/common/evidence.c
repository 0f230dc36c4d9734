#include "common/evidence.h"
#include "support/renditions.h"
#include "support/songs.h"
#include "support/suite.h"

#define SONG                                                                                       \
    "header 1 100; track; 0 tempo 400000; 0 tempo 600000; 0 signature 3/4; 400 signature 6/8;"     \
    "450 signature 6/8; 700 tempo 663130; 1200 end; track; 0 repeat 10 100 note 1 C4 80 100; 500 " \
    "tempo 500000"

static const struct {
    const char *player;
    const char *words;
} evidence[] = {
    {"correct", ""},
    {"smpte-as-division", ""},
    {"ignores-tempo",
     " It starts at 120 qpm, not 100. It misses 3 tempo events, the first at bar 1."},
    {"first-track-tempo", " It misses 1 tempo event in track 2, at bar 3:3."},
    {"first-wins", " It starts at 150 qpm, not 100. It misses 1 tempo event in track 1, at bar 1."},
    {"own-track-tempo", " Track 2 misses 2 tempo events in track 1, the first at bar 1."},
    {"no-anchor", " The song has 2 tempo changes, the first at bar 3:3."},
    {"times-denominator", " From bar 3, in 6/8 at 100 qpm, it is 2 times too slow."},
    {"rounds-bpm", " From bar 4, in 6/8 at 90.48 qpm, it is 0.5333% too slow."},
    {"division-480",
     " It counts 480 ticks to a quarter where the file has 100, which is 4.8 times too fast."},
    {"relabels-division",
     " It counts 120 ticks to a quarter where the file has 100, which is 1.2 times too fast."},
    {"drops-meta-delta", " Track 1 loses 1200 ticks that way."},
    {"relative-sleep", " After the song's 12 gaps, each 1 ms too long, it is 12 ms late."},
    {"floors-ms-per-gap", " After the song's 12 gaps it is 0.65 ms early."},
    {"ends-at-last-note", " The song goes on for 1.326 s after that."},
    {"last-signature", " It starts in 6/8, not 3/4. It misses 1 signature in track 1, at bar 1."},
    {"squares-denominator", " It reads the 6/8 at bar 3 as 6/9."},
    {"signature-waits", " The 6/8 at tick 400 should cut short bar 2."},
    {"signature-restarts", " The 6/8 at tick 450 is only a repeat, inside bar 3."},
};

TEST_EACH(what_trips_a_player_is_put_in_words, evidence)
{
    struct text *words = test_text();

    evidence_add(words, rendition_of(song_from(SONG), row->player));
    ck_assert_str_eq(text_string(words), row->words);
}

TEST(a_tempo_between_quarters_and_further_sequences_are_pointed_out)
{
    const struct song *song = song_from(
        "header 2 100; track; 100 tempo 400000; 250 tempo 600000; 400 end; track; 400 end");
    struct text *words = test_text();

    evidence_add(words, rendition_of(song, "tempo-waits-for-beat"));
    evidence_add(words, rendition_of(song, "plays-sequences-in-turn"));
    ck_assert_str_eq(text_string(words),
                     " The tempo change at bar 1:3:50 lies between two quarter notes. The file has "
                     "2 sequences, and this song is number 1.");
}
