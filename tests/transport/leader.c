#include "transport/leader.h"
#include "support/random_song.h"
#include "support/renditions.h"
#include "support/songs.h"
#include "support/takes.h"
#include "support/wire.h"
#include "transport/recording.h"

/* A clock every 10 ms and then every 20, with two ticks to a clock. */
#define SONG                                                                                       \
    "header 0 48; track; 0 tempo 240000; 0 program 1 5; 0 control 1 64 127; 1 note 1 C4 80 13;"    \
    "12 tempo 480000; 12 note 1 D4 80 4"

static struct play_plan plan_of(const struct song *song, const char *from, const char *to)
{
    return (struct play_plan){
        .from = song_position(song, from),
        .to = song_position(song, to ? to : "end"),
        .includes_to = !to,
        .pace = {.rate = {1, 1}},
        .sends_clock = true,
        .sends_events = true,
    };
}

static void close_leader(void *leader)
{
    leader_close(leader);
}

static struct leader *begin(const struct song *song, struct play_plan plan, struct wire_sink sink)
{
    struct leader *leader = test_memory(sizeof *leader);

    EXPECT(leader_open(leader, song, &plan, sink));
    leader_begin(leader, 0);
    return until_test_ends(leader, close_leader);
}

static void lead_until(struct leader *leader, int64_t ms)
{
    while (leader_deadline_ns(leader) <= ms * MS)
        leader_send_next(leader);
}

static const char *sent_by(const struct song *song, struct play_plan plan, int64_t ms)
{
    struct capture *capture = capture_open();

    lead_until(begin(song, plan, capture->sink), ms);
    return text_string(capture->timed);
}

TEST(it_starts_clocks_by_the_tempo_map_releases_and_stops)
{
    const struct song *song = song_from(SONG);

    ck_assert_str_eq(sent_by(song, plan_of(song, "start", NULL), 1000),
                     "-1:FA 0:F8 C0 05 B0 40 7F 5:90 3C 50 10:F8 20:F8 30:F8 40:F8 50:F8 "
                     "60:F8 90 3E 50 80:F8 80 3C 40 100:F8 80 3E 40 B0 40 00 FC");
}

TEST(from_restores_and_locates_and_to_is_exclusive)
{
    const struct song *song = song_from(SONG);

    ck_assert_str_eq(sent_by(song, plan_of(song, "spp=1", "clock=7"), 1000),
                     "-51:C0 05 B0 40 7F F2 01 00 -1:FB 0:F8 90 3E 50 20:80 3E 00 B0 40 00 FC");
}

TEST(past_the_last_song_position_it_only_continues)
{
    const struct song *song = song_from("header 0 4; track; 16384 end");

    ck_assert_str_eq(sent_by(song, plan_of(song, "spp=16384", NULL), 10), "-1:FB 0:F8 FC");
    EXPECT_CONTAINS(sent_by(song, plan_of(song, "spp=16383", NULL), 10), "F2 7F 7F -1:FB");
}

TEST(a_loop_keeps_its_pulse_and_restores_each_lap)
{
    const struct song *song = song_from(SONG);
    struct play_plan plan = plan_of(song, "spp=1", NULL);

    plan.loops = true;
    EXPECT_CONTAINS(sent_by(song, plan, 70), "20:F8 80 3C 40 40:80 3E 40 B0 40 00 FC B0 40 7F "
                                             "F2 01 00 FB F8 90 3E 50 60:F8");
}

TEST(laps_do_not_drift)
{
    const struct song *song = song_from("header 0 24; track; 0 tempo 333334; 1 end");
    struct play_plan plan = plan_of(song, "start", NULL);

    plan.loops = true;

    struct leader *leader = begin(song, plan, capture_open()->sink);

    lead_until(leader, 333333);
    ck_assert_int_eq(leader_deadline_ns(leader), 333334 * MS);
}

TEST(the_clock_or_the_events_can_be_left_out_and_the_tempo_replaced)
{
    const struct song *song = song_from(SONG);
    struct play_plan plan = plan_of(song, "spp=1", NULL);

    plan.pace = (struct pace){true, {2, 1}};
    plan.sends_events = false;
    ck_assert_str_eq(sent_by(song, plan, 5000), "-51:F2 01 00 -1:FB 0:F8 500:F8 1000:F8 FC");
    plan.sends_events = true;
    plan.sends_clock = false;
    ck_assert_str_eq(sent_by(song, plan, 5000),
                     "-51:C0 05 B0 40 7F 0:90 3E 50 500:80 3C 40 1000:80 3E 40 B0 40 00");
}

TEST(time_code_starts_with_a_full_frame_and_runs_from_an_even_one)
{
    const struct song *song =
        song_from("header 0 96; track; 0 smpte-offset 21 02 03 00 00; 96 end");
    struct play_plan plan = plan_of(song, "start", NULL);

    plan.sends_clock = false;
    plan.sends_timecode = true;
    ck_assert_str_eq(sent_by(song, plan, 120),
                     "-1:F0 7F 7F 01 01 21 02 03 00 F7 40:F1 01 50:F1 10 60:F1 23 70:F1 30 "
                     "80:F1 42 90:F1 50 100:F1 61 110:F1 72 120:F1 03");
}

TEST(quarter_frames_wait_for_the_end_of_a_sysex_in_packets)
{
    const struct song *song = song_from("header 0 500; track; 0 smpte-offset 20 00 00 00 00; "
                                        "5 sysex 7D 01; 15 packet 02; 25 packet F7; 96 end");
    struct play_plan plan = plan_of(song, "start", NULL);

    plan.sends_clock = false;
    plan.sends_timecode = true;
    EXPECT_CONTAINS(sent_by(song, plan, 30), "0:F1 00 5:F0 7D 01 15:02 25:F7 F1 10 F1 20 30:F1 30");
}

TEST(sysex_and_packets_are_sent_and_stray_system_messages_are_not)
{
    const struct song *song =
        song_from("header 0 96; track; 0 sysex 7D 01; 0 packet 02 F7; 0 hex FC; 0 marker 41");

    ck_assert_str_eq(sent_by(song, plan_of(song, "start", NULL), 10),
                     "-1:FA 0:F8 F0 7D 01 02 F7 FC");
}

TEST(postponing_moves_all_that_is_left)
{
    const struct song *song = song_from(SONG);
    struct capture *capture = capture_open();
    struct leader *leader = begin(song, plan_of(song, "start", NULL), capture->sink);

    lead_until(leader, 15);
    leader_postpone(leader, 980 * MS, 0);
    lead_until(leader, 1010);
    EXPECT_CONTAINS(text_string(capture->timed), "10:F8 1000:F8 1010:F8");
}

static struct play_plan faulty_plan(const struct song *song, const char *player, const char *from,
                                    const char *to)
{
    struct play_plan plan = plan_of(song, from, to);

    plan.rendition = rendition_of(song, player);
    return plan;
}

TEST(a_faulty_player_times_clocks_and_events_alike)
{
    const struct song *song = song_from(SONG);

    ck_assert_str_eq(sent_by(song, faulty_plan(song, "first-tempo", "start", NULL), 1000),
                     "-1:FA 0:F8 C0 05 B0 40 7F 5:90 3C 50 10:F8 20:F8 30:F8 40:F8 50:F8 "
                     "60:F8 90 3E 50 70:F8 80 3C 40 80:F8 80 3E 40 B0 40 00 FC");
    ck_assert_str_eq(sent_by(song, faulty_plan(song, "correct", "spp=1", "tick=16"), 1000),
                     sent_by(song, plan_of(song, "spp=1", "tick=16"), 1000));
}

TEST(a_player_that_ends_with_the_last_note_loops_early)
{
    const struct song *song =
        song_from("header 0 48; track; 0 tempo 48000; 0 note 1 C4 80 10; 30 end");
    struct play_plan plan = faulty_plan(song, "ends-at-last-note", "start", NULL);

    plan.loops = true;
    plan.sends_clock = false;
    ck_assert_str_eq(sent_by(song, plan, 15), "0:90 3C 50 10:80 3C 40 90 3C 50");
}

TEST(a_loop_that_a_player_gives_no_length_still_takes_time)
{
    const struct song *song = song_from("header 0 960; track; 0 tempo 900; 0 note 1 C4 80 10");
    struct play_plan plan = faulty_plan(song, "floors-us-per-tick", "start", NULL);

    plan.loops = true;
    ck_assert_uint_eq(count_parts(sent_by(song, plan, 4), "90 3C"), 5);
}

static void record_message(void *recording, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    EXPECT(recording_add(recording, &(struct wire_message){bytes, size}, at_ns));
}

TEST_SEEDS(what_each_player_plays_is_recorded_and_put_down_to_it, 12)
{
    const struct song *song = song_from(random_piece_source(random, 30));

    for (size_t i = 0; i < player_count && players[i].errs != ERRS_IN_BARS; i++) {
        struct recording recording = {0};
        struct text *file = test_text();
        struct failure failure;

        lead_until(begin(song, faulty_plan(song, players[i].name, "start", NULL),
                         (struct wire_sink){record_message, &recording}),
                   100000000);
        EXPECT(recording_write(&recording, file, &failure));
        recording_free(&recording);

        const struct diff *diff = diff_of(song, song_of_bytes(file));
        const bool is_harmless =
            diff_names(diff, "correct") &&
            diff_names(diff_of(song, take_song(take_of(song, players[i].name))), "correct");

        EXPECT_THAT(diff->pairing.count == song->note_count &&
                        (diff_names(diff, players[i].name) || is_harmless),
                    "%s", players[i].name);
    }
}
