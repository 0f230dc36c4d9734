#include "transport/follower.h"
#include "support/random_song.h"
#include "support/songs.h"
#include "support/wire.h"

/* The file's own clock comes every 40 ms, with four ticks to a clock. */
#define SONG                                                                                       \
    "header 0 96; track; 0 tempo 960000; 0 on 1 0 1; 2 on 1 2 1; 4 on 1 4 1; 6 on 1 6 1;"          \
    "10 on 1 10 1; 14 on 1 14 1; 24 on 1 24 1; 30 end"

struct bench {
    struct stepper stepper;
    struct follower follower;
    struct text *played; /* "tick@ms" for each note */
    uint32_t event_count;
    unsigned release_count;
};

static void note_played(void *context, const struct event *event)
{
    struct bench *bench = context;

    bench->event_count++;
    if (event_starts_note(event))
        text_format(bench->played, "%d@%d ", (int)event->tick,
                    (int)(bench->follower.moment_ns / MS));
}

static void note_sent(void *context, struct message message)
{
    ((struct bench *)context)->release_count += message.bytes[0] == STATUS_NOTE_OFF;
}

static void close_bench(void *bench)
{
    stepper_close(&((struct bench *)bench)->stepper);
}

static struct bench *open_bench(const char *source, struct follow_options options)
{
    struct bench *bench = test_memory(sizeof *bench);

    bench->played = test_text();
    EXPECT(stepper_open(&bench->stepper, song_from(source),
                        (struct stepper_listener){note_played, note_sent, bench}));
    bench->follower = follower_start(&bench->stepper, options);
    return until_test_ends(bench, close_bench);
}

/* "0:FA 10:F8 20:F2 01 00 500:" gives each message its time in milliseconds. */
static void hear(struct follower *follower, const char *script)
{
    for (char *rest = NULL; *script != '\0'; script = rest) {
        const int64_t at_ns = strtol(script, &rest, 10) * MS;

        follower_advance(follower, at_ns);
        if (*++rest == '\0')
            return;

        uint8_t bytes[3] = {(uint8_t)strtol(rest, &rest, 16)};

        for (unsigned i = 1; i <= midi_data_bytes(bytes[0]); i++)
            bytes[i] = (uint8_t)strtol(rest, &rest, 16);
        follower_receive(follower, &(struct wire_message){bytes, 1 + midi_data_bytes(bytes[0])},
                         at_ns);
    }
}

#define SMOOTH                                                                                     \
    {                                                                                              \
        .estimate = ESTIMATE_SMOOTH                                                                \
    }

static const struct {
    struct follow_options options;
    const char *heard;
    const char *played;
} scripts[] = {
    /* Stopped, clocks move nothing. */
    {SMOOTH, "0:F8 10:F8 900:", ""},
    /* The file's rate until one is measured, and never past the next clock. */
    {SMOOTH, "0:FA 100:F8 200:F8 9000:", "0@100 2@120 4@200 6@250 "},
    /* An early clock plays what the one before had left. */
    {SMOOTH, "0:FA 100:F8 110:F8 110:", "0@100 2@110 4@110 "},
    /* Clocks before Start teach it the rate. */
    {SMOOTH, "0:F8 10:F8 15:FA 20:F8 29:", "0@20 2@25 "},
    {{.estimate = ESTIMATE_RAW}, "0:FA 0:F8 100:F8 220:F8 900:", "0@0 2@20 4@100 6@150 10@280 "},
    {SMOOTH, "0:FA 0:F8 100:F8 220:F8 900:", "0@0 2@20 4@100 6@150 10@275 "},
    {{.is_stepped = true}, "0:FA 5000:F8 9000:F8", "0@5000 2@5000 4@9000 6@9000 "},
    /* Song Position plays nothing and stops; Continue goes on from there. */
    {SMOOTH, "0:FA 1:F2 01 00 2:F8 900:FB 910:F8", "24@910 "},
    /* With no clock it runs free, by the file's map. */
    {SMOOTH, "0:FA 249:", ""},
    {SMOOTH, "0:FA 9000:", "0@250 2@270 4@290 6@310 10@350 14@390 24@490 "},
    {SMOOTH, "0:FA 275:FC 1000:FB 1010:F8", "0@250 2@270 4@1010 "},
    /* Late clocks take over, and nothing is played again. */
    {SMOOTH, "0:FA 315:F8 415:F8 515:F8 900:", "0@250 2@270 4@290 6@310 10@565 "},
    /* Continue while running changes nothing. */
    {SMOOTH, "0:FA 0:F8 50:FB 9000:", "0@0 2@20 "},
};

TEST_EACH(events_are_played_when_the_messages_say, scripts)
{
    struct bench *bench = open_bench(SONG, row->options);

    hear(&bench->follower, row->heard);
    ck_assert_str_eq(text_string(bench->played), row->played);
}

TEST(stop_releases_and_the_drift_is_against_the_file)
{
    struct bench *bench = open_bench(SONG, (struct follow_options)SMOOTH);

    hear(&bench->follower, "0:FA 7:F8 57:F8 107:F8");
    EXPECT(ratio_compare(bench->follower.drift_seconds, ratio_of(20, 1000)) == 0);
    hear(&bench->follower, "110:FC");
    ck_assert_uint_eq(bench->release_count, 5);
    EXPECT(bench->follower.has_drift);
    EXPECT(follower_deadline_ns(&bench->follower) == INT64_MAX);
}

TEST(running_free_does_not_count_through_billions_of_clocks)
{
    struct bench *bench = open_bench("header 0 1; track; 0 tempo 1; 200000000 on 1 1 1",
                                     (struct follow_options)SMOOTH);

    hear(&bench->follower, "0:FA 100000:F1 00 300000:");
    ck_assert_str_eq(text_string(bench->played), "200000000@200250 ");
}

TEST_SEEDS(however_clocks_stops_and_silences_fall_each_event_is_played_once, 20)
{
    struct bench *bench = open_bench(random_song_source(random, (struct song_shape){"100"}),
                                     (struct follow_options)SMOOTH);
    const struct song *song = bench->stepper.song;
    long ms = 0;

    hear(&bench->follower, "0:FA");
    while (!stepper_is_finished(&bench->stepper)) {
        const char *status = random_one_in(random, 9) ? "FB" : "F8";

        ms += random_between(random, 0, random_one_in(random, 5) ? 600 : 30);
        hear(&bench->follower,
             test_format("%ld:%s", ms, random_one_in(random, 20) ? "FC" : status));
    }
    ck_assert_uint_eq(bench->event_count, song->event_count);
}

static const struct {
    const char *heard;
    enum wire_fault fault; /* FAULT_COUNT for none */
    unsigned position;
} meterings[] = {
    {"0:FA 1:F8 2:FC 3:F2 48 01 4:FB 5:F8 6:FC 7:F8", FAULT_COUNT, 1201},
    {"0:FA 1:F8 2:F2 01 00 3:F8", FAULT_POSITION_WHILE_RUNNING, 6},
    {"0:FA 250:", FAULT_NO_CLOCK, 0},
    {"0:FB 300:F8", FAULT_NO_CLOCK, 1},
    {"0:FA 10:FC", FAULT_NO_CLOCK, 0},
    {"0:FA 0:F8 9:F8 18:F8 27:F8 36:F8 45:F8 63:F8 72:F8", FAULT_LOST_CLOCK, 8},
    {"0:FA 0:F8 9:F8 18:F8 27:F8 36:F8 45:F8 45:F8 54:F8", FAULT_DOUBLED_CLOCK, 8},
    {"0:F1 00 1:F1 20", FAULT_BROKEN_TIMECODE, 0},
};

TEST_EACH(the_meter_counts_its_position_and_names_faults, meterings)
{
    struct follower follower = follower_start(NULL, (struct follow_options)SMOOTH);

    hear(&follower, row->heard);
    ck_assert_uint_eq(follower.meter.position, row->position);
    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++)
        ck_assert_uint_eq(follower.meter.fault_counts[fault], fault == row->fault);
}
