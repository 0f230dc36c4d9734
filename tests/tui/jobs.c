#include <unistd.h>

#include "support/scratch.h"
#include "support/wire.h"
#include "tui/rig.h"

#define SONG                                                                                       \
    "header 0 96; track; 0 tempo 500000; 0 signature 4/4; 0 repeat 32 96 note 1 C4,D4,E4 80 48"
#define LONG_SONG                                                                                  \
    "header 0 96; track; 0 tempo 500000; 0 signature 4/4; 0 repeat 70000 12 note 1 C4 80 6"

static struct rig *open_song(void)
{
    return rig_open_with(scratch_song("song.mid", SONG), (struct rig_options){200, 30});
}

/* It has one change made and another undone, and a second file. */
static struct rig *open_for_any_job(void)
{
    struct rig *rig = open_song();
    struct failure failure;

    ck_assert(other_open(&rig->app, scratch_song("b.mid", SONG), &(struct evidence_options){0},
                         NULL, &failure));
    rig_type(rig, "1v:fix --division 48\r:fix --division 24\ru");
    return rig;
}

static const struct job_case {
    const char *keys; /* the one that ends in a space is followed by a path */
    const char *activity;
    const char *when_stopped;
    const char *when_done;
} jobs[] = {
    {":fix --division 12\r", "Repairing 0%", "Not repaired: stopped", "12 ticks/quarter"},
    {"u", "Undoing 0%", "Not undone: stopped", "96 ticks/quarter"},
    {"\022", "Redoing 0%", "Not redone: stopped", "24 ticks/quarter"},
    {"r", "Reloading 0%", "Not reloaded: stopped", "Reloaded, and your changes"},
    {":w ", "Writing 0%", "Not written: stopped", "[1 change, written]"},
    {"6v", "Trying the players 0%", "have not been tried", "division-96"},
    {":saw end@0:32\r", "Trying the players 0%", "the ranking is as it was", "Saw end@0:32"},
};

static void start_and_hold(struct rig *rig, const struct job_case *job)
{
    rig_hold_jobs(rig, 0);
    rig_type(rig, job->keys);
    if (job->keys[strlen(job->keys) - 1] == ' ')
        rig_type(rig, test_format("%s\r", scratch_path("copy.mid")));
    EXPECT_SHOWN(rig, job->activity);
}

static void close_port(void *port)
{
    port_close(port);
}

TEST_EACH(keys_and_music_go_on_during_a_job, jobs)
{
    struct rig *rig = open_for_any_job();
    struct port *out = test_memory(sizeof *out);

    EXPECT(port_open(out, &(struct port_request){scratch_path("out"), PORT_OUT}));
    until_test_ends(out, close_port);
    remote_connect(&rig->app, NULL, out, (struct follow_options){0});
    start_and_hold(rig, row);
    rig_type(rig, "]");
    EXPECT_SHOWN(rig, "bar 2:1:0 2.000000 s");
    rig_type(rig, " ");

    const size_t notes = count_parts(hex_in_file(out->name), "90 3C 50");

    for (int i = 0; i < 21; i++)
        rig_pass_ms(rig, 100);
    EXPECT_SHOWN(rig, "bar 3:1:");
    ck_assert_uint_ge(count_parts(hex_in_file(out->name), "90 3C 50"), notes + 4);
    EXPECT_SHOWN(rig, row->activity);
    rig_release_jobs(rig);
    rig_pass_ms(rig, 20);
    EXPECT_SHOWN(rig, row->when_done);
    ck_assert(rig->app.playback.is_playing);
    rig_type(rig, " ");
    remote_connect(&rig->app, NULL, NULL, (struct follow_options){0});
}

TEST_EACH(esc_stops_a_job_and_leaves_all_as_it_was, jobs)
{
    struct rig *rig = open_for_any_job();

    start_and_hold(rig, row);
    rig_type(rig, "\033");
    EXPECT_NOT_SHOWN(rig, row->activity);
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, row->when_stopped);
    EXPECT_SHOWN(rig, "48 ticks/quarter");
    EXPECT_SHOWN(rig, "[1 change]");
    ck_assert_int_ne(access(scratch_path("copy.mid"), F_OK), 0);
}

TEST_EACH(closing_during_a_job_ends_it, jobs)
{
    struct rig *rig = open_for_any_job();

    start_and_hold(rig, row);
    rig_type(rig, ":fix --division 6\r:q!\r");
    ck_assert(rig->app.wants_to_quit);
    rig->holds_jobs = false;
    ck_assert(worker_close(&rig->app));
    ck_assert_uint_ne(app_song(&rig->app)->time.tempo.division.ticks_per_quarter, 6);
}

TEST(esc_while_the_result_is_compared_drops_it_too)
{
    struct rig *rig = open_for_any_job();

    rig_hold_jobs(rig, 51);
    rig_type(rig, ":fix --division 12\r\033");
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "Not repaired: stopped");
    EXPECT_SHOWN(rig, "48 ticks/quarter");
}

TEST(b_is_read_again_by_a_job)
{
    struct rig *rig = open_for_any_job();

    rig_type(rig, "7v");
    rig_hold_jobs(rig, 0);
    scratch_song("b.mid", SONG "; 3100 note 1 G4 80 10");
    rig_pass_ms(rig, 0);
    rig_pass_ms(rig, 600);
    EXPECT_SHOWN(rig, "Comparing 0%");
    EXPECT_NOT_SHOWN(rig, "only in B");
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "only in B");
}

static struct rig *open_long_song_held_in_its_check(void)
{
    struct rig *rig = rig_open_with(scratch_song("long.mid", LONG_SONG),
                                    (struct rig_options){.is_not_started = true});

    rig_hold_jobs(rig, 1);
    rig_type(rig, "");
    EXPECT_SHOWN(rig, " checking");
    return rig;
}

TEST(a_long_check_can_be_stopped_and_carried_on)
{
    struct rig *rig = open_long_song_held_in_its_check();

    EXPECT_NOT_SHOWN(rig, "Esc cancel");
    rig_type(rig, "5v");
    EXPECT_SHOWN(rig, "Checking 15%");
    rig_type(rig, "\033");
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "Not checked");
    rig_type(rig, "\r");
    EXPECT_SHOWN(rig, "note beyond-spp");
}

TEST(a_check_gives_way_to_a_repair_and_starts_again_on_the_result)
{
    struct rig *rig = open_long_song_held_in_its_check();

    rig_type(rig, "5v:fix --division 48\r");
    ck_assert(rig->app.worker.running->should_stop);
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "[1 change]");
    rig_type(rig, "j");
    EXPECT_SHOWN(rig, "note beyond-spp");
}

TEST(a_run_to_a_finding_waits_for_the_check)
{
    struct rig *rig = open_long_song_held_in_its_check();

    rig_type(rig, ":break finding\rc");
    EXPECT_SHOWN(rig, "Checking 15%");
    rig_type(rig, "\033");
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "tick 0 ");
    EXPECT_SHOWN(rig, "not checked");
    rig_type(rig, "c");
    EXPECT_NOT_SHOWN(rig, "not checked");
}

TEST(commands_that_are_given_during_a_job_act_in_their_order)
{
    struct rig *rig = open_song();
    const char *copy = scratch_path("copy.mid");

    rig_hold_jobs(rig, 0);
    rig_type(rig, ":fix --division 48\r:fix --division 24\ru");
    scratch_song("song.mid", SONG "; 3100 note 1 G4 80 10");
    rig_type(rig, test_format("rr:fix --tempo start@60\r:wq %s\r", copy));
    ck_assert(!rig->app.wants_to_quit);
    rig_release_jobs(rig);
    ck_assert(rig->app.wants_to_quit);
    EXPECT_SHOWN(rig, "[2 changes, written]");
    EXPECT_SHOWN(rig, "48 ticks/quarter");
    EXPECT_SHOWN(rig, "60.000 qpm");
    ck_assert_uint_eq(app_song(&rig->app)->note_count, 3 * 32 + 1);
}

static const char *const mishaps[][3] = {
    {":fix --sequence 2\r", "", "were not run"},
    {":fix --tempo start@60\r", "\033", "Not repaired: stopped"},
};

TEST_EACH(what_builds_on_a_repair_is_dropped_with_it, mishaps)
{
    struct rig *rig = open_song();
    const char *copy = scratch_path("copy.mid");

    rig_hold_jobs(rig, 0);
    rig_type(rig, test_format("%s:fix --division 48\r:wq %s\r%s", (*row)[0], copy, (*row)[1]));
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, (*row)[2]);
    EXPECT_SHOWN(rig, "96 ticks/quarter");
    ck_assert(!rig->app.wants_to_quit && access(copy, F_OK) != 0);
}

TEST(quitting_asks_during_a_repair_and_waits_for_a_write)
{
    struct rig *rig = open_song();

    rig_hold_jobs(rig, 0);
    rig_type(rig, ":fix --division 48\rq");
    EXPECT_SHOWN(rig, "Quit anyway?");
    rig_release_jobs(rig);
    rig_type(rig, "y");
    ck_assert_msg(!rig->app.wants_to_quit, "a key answered a question that was no longer shown");
    rig_hold_jobs(rig, 0);
    rig_type(rig, test_format(":w %s\rq", scratch_path("copy.mid")));
    EXPECT_SHOWN(rig, "Writing 0%");
    rig_release_jobs(rig);
    ck_assert(rig->app.wants_to_quit);
}

TEST(a_finding_of_a_song_that_is_about_to_change_is_not_cured)
{
    struct rig *rig = rig_open("fixtures/waltz.mid");

    rig_hold_jobs(rig, 0);
    rig_type(rig, ":fix --division 48\rx");
    EXPECT_SHOWN(rig, "about to change");
    rig_release_jobs(rig);
    EXPECT_SHOWN(rig, "[1 change]");
}

/* Nothing waits here, so the sanitizers see the two threads meet at many points. */
TEST_SEEDS(keys_may_come_at_any_moment_of_any_job, 4)
{
    static const char *const keys[] = {":fix --division 96\r",
                                       ":fix --tempo start@90\r",
                                       ":fix --pad\r",
                                       ":saw end@0:32\r",
                                       ":saw\r",
                                       "u",
                                       "2u",
                                       "\022",
                                       "r",
                                       "x",
                                       "\033",
                                       " ",
                                       "w",
                                       "]",
                                       "G",
                                       "v",
                                       "6v",
                                       "j\r"};
    struct rig *rig = open_for_any_job();

    for (int i = 0; i < 150; i++) {
        rig->now_ns += NANOSECONDS_PER_SECOND / 50;
        rig_type_hastily(rig, keys[random_below(random, COUNT_OF(keys))]);
    }
    rig_type(rig, "");
    rig_type(rig, "99u");
    ck_assert_uint_eq(rig->app.versions.current, 0);
    EXPECT_SHOWN(rig, "96 ticks/quarter");
}
