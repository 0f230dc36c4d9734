/* What the checks say, and that their fast paths agree with the slow and obvious way. */
#include <stdatomic.h>

#include "check/wire_check.h"
#include "support/checked.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"
#include "support/suite.h"

#define TRACK "header 1 96; track; "

static const struct {
    const char *source;
    enum finding_code code;
    const char *place;
    const char *says;
} messages[] = {
    {TRACK "3070 signature 3/4", FINDING_SIGNATURE_OFF_BAR, "track 1, bar 9:1:0, 15.990 s, byte 22",
     "3/4 begins 2 ticks before bar 9 is due; bar 8 is cut short and later bar lines move. Did the "
     "exporter round?"},
    {TRACK "385 signature 3/4", FINDING_SIGNATURE_OFF_BAR, "bar 3:1:0",
     "1 tick after bar 2 has begun; bar 2 is cut short"},
    {TRACK "624 signature 3/4", FINDING_SIGNATURE_OFF_BAR, "bar 3:1:0", "short bar be 5/8?"},
    {"header 1 smpte 25 40; track; 1990 signature 3/4", FINDING_SIGNATURE_OFF_BAR, "1.990 s",
     "10 ticks before bar 2"},
    {TRACK "0 tempo 400000; track; 0 tempo 0; 0 tempo 600000", FINDING_TEMPO_CONFLICT, "track 2",
     "tempo 600000 (100 qpm) overrides 400000 (150 qpm) in track 1"},
    {TRACK "0 tempo 400000; 0 tempo 600000; 0 tempo 400000; 0 tempo 400000", FINDING_TEMPO_CONFLICT,
     "byte 43", "400000 (150 qpm) overrides 600000 (100 qpm) just before"},
    {TRACK "0 signature 3/4; 0 signature 6/8", FINDING_SIGNATURE_CONFLICT, "byte 30",
     "6/8 overrides 3/4"},
    {TRACK "0 tempo 90", FINDING_TEMPO_IMPLAUSIBLE, "byte 22", "For 90 qpm, store 666667."},
    {TRACK "0 tempo 500", FINDING_TEMPO_IMPLAUSIBLE, "byte 22", "store 500000 (120 qpm)"},
    {TRACK "0 tempo 6000001", FINDING_TEMPO_IMPLAUSIBLE, "byte 22", "last 6 s"},
    {TRACK "10 note 1 C4 80 9; 96 tempo 1000000", FINDING_LATE_TEMPO, "bar 1:2:0, 0.500 s",
     "1000000 (60 qpm), comes 86 ticks after the first note"},
    {TRACK "0 hex FF 58 04 06 08 18 08", FINDING_BAD_SIGNATURE, "byte 22", "for 6/8, store 3"},
    {"header 0 smpte 25 40; track; 59176 end", FINDING_SMPTE_DIVISION, "byte 12",
     "takes 0.500 s, not 59.176 s"},
    {"bytes 00*3; header 0 100; track", FINDING_DIVISION_NOT_CLOCK_MULTIPLE, "byte 15",
     "4.167 ticks"},
    {TRACK "0 note 1 C4 80 48; track; 96 on 2 E4 80; 288 end", FINDING_STUCK_NOTE,
     "track 2, bar 1:2:0, 0.500 s, byte 42", "E4 (64) on channel 2 is never released"},
    {TRACK "0 note 1 C4 80 96; 96 on 10 36 80; 19296 end", FINDING_LONG_SILENCE,
     "track 1, bar 51:2:0", "which ends at 1.500 s"},
    {TRACK "0 note 1 C4 80 96; track; 19296 end", FINDING_LONG_SILENCE, "track 2, bar 51:2:0",
     "100.000 s after its last note"},
    {TRACK "400000 end", FINDING_BEYOND_SPP, "bar 1025:1:0", "Song Position 16666"},
    {TRACK "0 note 1 C4 80 96; 96 text; cut 5", FINDING_TRUNCATED, "track 1, bar 1:2:0", "lost"},
    {TRACK
     "0 note 1 C2 80 9; 96 repeat 34 0 note 1 40..73 80 48; 192 repeat 33 0 note 1 40..72 80 48",
     FINDING_WIRE_OVERLOAD, "bar 1:2:0", "31.7 ms late, and over 30 ms at 1 other place"},
    {"header 0 smpte 25 40; track; 0 note 1 C2 80 1; 9 sysex 00*198 F7; 19 note 1 C4 80 9",
     FINDING_WIRE_OVERLOAD, "0.019 s", "54.2 ms late"},
    {TRACK "0 note 1 C2 80 9; 96 repeat 20 0 note 1 40..59 80 48; track; 0 hex FF 21 01 03;"
           "96 repeat 33 0 note 1 40..72 80 48",
     FINDING_WIRE_OVERLOAD, "bar 1:2:0", "of port 3 a note here would be 30.7 ms late"},
    {"header 0 smpte 40 144; track", FINDING_BAD_DIVISION, "byte 12",
     "D890 is SMPTE at an illegal 40 fps"},
    {TRACK "0 tempo 400000; 0 tempo 400000", FINDING_TEMPO_REPEAT, "bar 1:1:0",
     "some programs refuse"},
    {TRACK "0 note 1 C4 80 384; 96 control 1 123 0", FINDING_CUT_NOTE, "bar 1:1:0",
     "should last 2.000 s, but All Notes Off ends it after 0.500 s"},
    {TRACK "96 note 1 C4 80 96; track; 0 note 1 C4 80 96", FINDING_SILENCED_NOTE,
     "track 1, bar 1:2:0", "another note in track 2 follows on the same tick"},
    {TRACK
     "0 control 1 7 30; 0 control 1 10 0; 0 program 1 5; 1 sysex 7E 7F 09 01 F7; 99 note 1 C4 80 9",
     FINDING_RESET_WIPES_SETUP, "bar 1:1:1",
     "GM System On undoes the program, volume and pan of channel 1"},
    {TRACK "5760 note 1 C4 80 96", FINDING_LONG_GAP, "bar 1:1:0",
     "0:30.000, until the first note, in bar 16"},
    {TRACK "0 on 10 38 80; 5760 on 10 38 80; track; 0 note 1 C4 80 384", FINDING_LONG_GAP,
     "bar 2:1:0", "0:28.000, until the next note"},
};

TEST_EACH(a_message_gives_the_place_and_the_numbers, messages)
{
    const struct checker *checker = checked(song_from(row->source));
    struct text *place = test_text();

    finding_add_place(place, checker->song, first_finding(checker, row->code));
    EXPECT_CONTAINS(text_string(place), row->place);
    EXPECT_CONTAINS(message_of(checker, row->code), row->says);
    ck_assert_uint_eq(checker->counts[row->code], 1);
}

TEST(the_demo_has_no_warning)
{
    const struct checker *checker = checked(song_fixture("demo"));

    ck_assert_uint_eq(checker_count(checker, SEVERITY_ERROR), 0);
    ck_assert_uint_eq(checker_count(checker, SEVERITY_WARNING), 0);
}

TEST(all_are_counted_and_the_earliest_are_kept)
{
    const struct checker *checker =
        checked(song_from(TRACK "0 tempo 500000; 0 signature 4/4; 0 note 2 C4 80 1920; 1000 repeat "
                                "300 2 off 1 C4 0; 1000 repeat 150 1 hex F8;"
                                "track; 1 repeat 300 2 off 1 C4 0"));

    ck_assert_uint_eq(checker->counts[FINDING_ORPHAN_NOTE_OFF], 600);
    ck_assert_uint_eq(checker->counts[FINDING_SYSTEM_MESSAGE], 150);
    ck_assert_uint_eq(checker->findings.count, 2 * (size_t)FINDINGS_KEPT_PER_CODE);
    for (size_t i = 0; i < FINDINGS_KEPT_PER_CODE; i++)
        EXPECT(checker->findings.items[i].tick == 1 + 2 * i &&
               checker->findings.items[i].track_number == 2);
}

TEST(the_cost_does_not_follow_clocks_or_bars)
{
    const struct song *song = song_from("header 0 1; track; 0 tempo 1; 0 signature 1/128;"
                                        "0 repeat 200 200000000 note 1 C4 80 1");

    ck_assert_uint_eq(checked(song)->counts[FINDING_WIRE_OVERLOAD], 1);
}

struct onlooker {
    unsigned stops_at_percent;
    atomic_bool has_stopped;
    atomic_uint highest_percent;
};

static bool look_on(void *context, unsigned percent)
{
    struct onlooker *onlooker = context;

    if (percent > onlooker->highest_percent)
        onlooker->highest_percent = percent;
    if (percent >= onlooker->stops_at_percent)
        onlooker->has_stopped = true;
    return !onlooker->has_stopped;
}

static const struct song *song_for_two_threads(void)
{
    return song_from(TRACK "0 repeat 5000 7 tempo 400000..600000; track; 1 repeat 90000 1 on 1 "
                           "40..90 80; track running; 0 repeat 200000 1 note 2 40..90 80 3");
}

TEST(two_threads_report_their_progress_and_lose_no_finding)
{
    struct onlooker onlooker = {.stops_at_percent = 101};
    struct checker checker;
    struct failure failure;

    ck_assert(checker_run(&checker, song_for_two_threads(), &(struct progress){look_on, &onlooker},
                          &failure));
    ck_assert_uint_ge(onlooker.highest_percent, 80);
    ck_assert_uint_eq(checker.counts[FINDING_STUCK_NOTE], 90000);
    ck_assert_uint_eq(checker.counts[FINDING_OVERLAPPING_NOTE], 289898);
    checker_close(&checker);
}

static const unsigned stopping_percents[] = {0, 10, 50};

TEST_EACH(a_check_that_is_stopped_goes_no_further_and_gives_nothing, stopping_percents)
{
    struct onlooker onlooker = {.stops_at_percent = *row};
    struct checker checker;
    struct failure failure;

    ck_assert(!checker_run(&checker, song_for_two_threads(), &(struct progress){look_on, &onlooker},
                           &failure));
    ck_assert_int_eq(failure.cause, CAUSE_STOPPED);
    ck_assert_uint_le(onlooker.highest_percent, *row + 25);
    ck_assert_uint_eq(checker.findings.count, 0);
}

static bool sounds_at(const struct note *older, const struct note *note)
{
    return older->track == note->track && older->channel == note->channel &&
           older->key == note->key && (older->end_offset == 0 || older->end_offset > note->offset);
}

TEST_SEEDS(notes_are_judged_as_by_pairing_them, 20)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct event_list events = reference_events(song);
    const struct note_list notes = reference_heard_notes(song);
    uint32_t expected[FINDING_CODE_COUNT] = {0};

    for (size_t i = 0; i < events.count; i++)
        expected[FINDING_ORPHAN_NOTE_OFF] += event_ends_note(&events.items[i]);
    for (size_t i = 0; i < notes.count; i++) {
        const struct note *note = &notes.items[i];
        const bool is_drum = note->channel == MIDI_DRUM_CHANNEL;
        bool overlaps = false;

        for (size_t older = 0; older < i; older++)
            overlaps |= sounds_at(&notes.items[older], note);
        expected[FINDING_OVERLAPPING_NOTE] += overlaps && !is_drum;
        expected[FINDING_STUCK_NOTE] += note->heard_ending == HEARD_KEY_STAYS_DOWN && !is_drum;
        expected[FINDING_ORPHAN_NOTE_OFF] -= note->end_offset != 0;
        expected[FINDING_ZERO_LENGTH_NOTE] += note->end_offset != 0 && note->end_tick == note->tick;
    }
    ck_assert_mem_eq(&checked(song)->counts[FINDING_STUCK_NOTE], &expected[FINDING_STUCK_NOTE],
                     4 * sizeof *expected);
}

static const char *busy_source(struct random *random)
{
    struct text *source = test_text();

    text_add(source, "header 1 960; track; 0 tempo 300000; 5000 tempo 90000; 9000 tempo 700000");
    for (unsigned track = random_between(random, 2, 9); track > 0; track--) {
        text_add(source, random_one_in(random, 2) ? "; track" : "; track running");
        text_format(source, "; %u repeat 300 %u note %u 40..90 80 20; %u repeat 12 0 program 1 5",
                    random_between(random, 9, 9000), random_between(random, 1, 60), track,
                    random_between(random, 9, 20000));
    }
    text_add(source, "; 0 note 1 C4 80 1; 8191 sysex 00*140 F7; 8192 note 1 C4 80 1");
    return text_string(source);
}

/* Event by event and clock by clock. Returns the worst wait in microseconds. */
static double simulate_cable(const struct song *song)
{
    const struct event_list events = reference_events(song);
    double free_at = 0;
    double worst = 0;
    uint64_t clock_tick = 0;

    for (size_t i = 0; i < events.count; i++) {
        const struct event *event = &events.items[i];
        const double due = ratio_approximate(song_seconds(song, event->tick)) * 1e6;

        for (; clock_tick <= event->tick;
             clock_tick += song->layout.division / CLOCKS_PER_QUARTER) {
            const double clock_due = ratio_approximate(song_seconds(song, clock_tick)) * 1e6;

            free_at = MAX(free_at, clock_due) + WIRE_US_PER_BYTE;
        }
        if (event_starts_note(event))
            worst = MAX(worst, free_at - due);
        if (event->status != STATUS_META)
            free_at = MAX(free_at, due) + (1.0 + event->data_size) * WIRE_US_PER_BYTE;
    }
    return worst;
}

TEST_SEEDS(the_worst_wait_is_within_a_byte_of_a_simulated_cable, 20)
{
    const struct song *song = song_from(busy_source(random));
    const struct finding *finding = first_finding(checked(song), FINDING_WIRE_OVERLOAD);

    ck_assert_double_eq_tol((double)finding->details[0], simulate_cable(song),
                            WIRE_US_PER_BYTE + 1);
}

/* Each is near a finding, and is what a musician or a sound exporter would write. */
static const struct {
    const char *source;
    enum finding_code code;
} innocents[] = {
    {TRACK "0 on 1 C4 80; 96 control 1 123 0", FINDING_STUCK_NOTE},
    {TRACK "0 on 1 C4 80; track; 96 sysex 7E 7F 09 01 F7", FINDING_STUCK_NOTE},
    {TRACK "0 on 1 C4 80; 48 on 1 C4 80; 96 off 1 C4 0", FINDING_STUCK_NOTE},
    {TRACK "0 on 1 C4 80; 48 on 1 C4 80; 96 off 1 C4 0; 200 note 1 C4 80 0", FINDING_SILENCED_NOTE},
    {TRACK "0 control 1 64 127; 96 note 1 C4 80 96; track; 0 note 1 C4 80 96",
     FINDING_SILENCED_NOTE},
    {TRACK "96 note 1 C4 80 96; track; 0 hex FF 21 01 01; 0 note 1 C4 80 96",
     FINDING_SILENCED_NOTE},
    {TRACK "96 note 10 38 80 96; track; 0 note 10 38 80 96", FINDING_SILENCED_NOTE},
    {TRACK "0 note 1 C4 80 96; 0 program 1 0", FINDING_LATE_PROGRAM},
    {TRACK "0 program 1 5; 0 note 1 C4 80 96; 0 program 1 9; 0 note 1 E4 80 96",
     FINDING_LATE_PROGRAM},
    {TRACK "0 program 1 5; 0 note 1 C4 80 9; 48 control 1 0 8; 96 note 1 C4 80 9",
     FINDING_UNUSED_BANK},
    {TRACK "0 program 1 5; 96 note 1 C4 80 9; track; 0 control 1 0 8", FINDING_UNUSED_BANK},
    {TRACK "0 program 1 5; 0 control 1 0 0; 96 note 1 C4 80 9", FINDING_UNUSED_BANK},
    {TRACK "0 control 1 7 30; 0 note 1 C4 80 9; 48 sysex 7E 7F 09 01 F7; 96 note 1 C4 80 9",
     FINDING_RESET_WIPES_SETUP},
    {TRACK "0 program 1 5; 96 note 1 C4 80 9; track; 48 program 1 9", FINDING_CHANNEL_CONFLICT},
    {TRACK "0 signature 4/4; 384 signature 6/4; 768 signature 4/4", FINDING_PICKUP_BAR},
    {TRACK "0 signature 2/4; 192 signature 4/4; 400 signature 3/4", FINDING_PICKUP_BAR},
    {TRACK "0 signature 1/4; 96 signature 4/4; 0 note 1 C4 80 768", FINDING_ENDS_INSIDE_BAR},
    {TRACK "0 control 1 64 127; 0 note 1 C4 80 9; 19200 control 1 64 0", FINDING_LONG_SILENCE},
    {TRACK "0 note 1 C4 80 19200; 96 control 1 123 0", FINDING_LONG_SILENCE},
    {TRACK "0 note 1 C4 80 9; 268435464 text", FINDING_NEGATIVE_DELTA},
};

TEST_EACH(what_is_meant_is_not_accused, innocents)
{
    ck_assert_uint_eq(checked(song_from(row->source))->counts[row->code], 0);
}

TEST(a_large_song_is_heard_by_two_walks_that_agree)
{
    const struct checker *checker =
        checked(song_from("header 1 96; track; 0 program 1 5; 1 sysex 7E 7F 09 01 F7; 100 repeat "
                          "70000 2 note 1 C4 80 1; "
                          "200000 repeat 110 1 on 1 1..110 80; track; 0 program 2 6; 10000 repeat "
                          "70000 2 note 2 C4 80 1; "
                          "200000 repeat 110 1 on 2 1..110 80; 200200 end"));
    size_t kept = 0;

    for (size_t i = 0; i < checker->findings.count; i++)
        kept += checker->findings.items[i].code == FINDING_STUCK_NOTE;
    ck_assert_uint_eq(checker->counts[FINDING_STUCK_NOTE], 220);
    ck_assert_uint_eq(kept, FINDINGS_KEPT_PER_CODE);
    ck_assert_uint_eq(checker->counts[FINDING_RESET_WIPES_SETUP], 1);
    ck_assert_uint_eq(checker->counts[FINDING_LONG_GAP], 1);
    ck_assert_uint_eq(first_finding(checker, FINDING_LONG_GAP)->tick, 149999);
}
