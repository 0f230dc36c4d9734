#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#include "cli/commands/follow/follow_rows.h"
#include "cli/commands/follow/follow_summary.h"
#include "support/commands.h"
#include "support/wire.h"

#define SONG "header 0 96; track; 0 note 1 C4 80 90; 2 control 1 64 127; 24 program 1 7"

static const char *from_field(const char *row, const char *name)
{
    const char *found = strstr(row, test_format("\"%s\":", name));

    ck_assert_ptr_nonnull(found);
    return found;
}

static const char *const modes[] = {"--step", "--estimate=raw", "--estimate=smooth"};

TEST_EACH(each_clock_has_the_row_of_a_step, modes)
{
    const char *steps = output_of("step", WORKED_EXAMPLE, "--json");
    const char *rows = output_of("follow", WORKED_EXAMPLE, "--json", *row, "--in",
                                 scratch_bytes("bytes", "FA F8*400"));

    ck_assert_uint_eq(count_lines(rows), 401);
    for (size_t i = 0; i < 400; i++) {
        const char *step = line_of(steps, MIN(i, count_lines(steps) - 1));
        const char *clock = line_of(rows, i + 1);

        ck_assert_str_eq(json_field(clock, "tick"), json_field(step, "tick"));
        ck_assert_str_eq(from_field(clock, "events"),
                         i < count_lines(steps) ? from_field(step, "events") : "\"events\":[]}");
    }
}

TEST(it_moves_by_every_transport_message_and_plays_to_its_output)
{
    const char *out = scratch_path("out");
    const char *rows =
        output_of("follow", scratch_song("song.mid", SONG), "--json", "--out", out, "--in",
                  scratch_bytes("in", "F8 FA 90 F8 01 02 FC F2 01 F8 00 FB F8"));

    expect_json_lines(rows);
    EXPECT_FIELDS(line_of(rows, 0), "message=clock running=false clock=0 raw_qpm=null");
    EXPECT_FIELDS(line_of(rows, 2), "running=true clock=1 events.1.type=control smooth_qpm=null");
    EXPECT_FIELDS(line_of(rows, 5), "message=song_position running=false clock=6 spp=1");
    EXPECT_FIELDS(line_of(rows, 7), "clock=7 events.0.program=7 qpm=120 drift=null");
    ck_assert_str_eq(hex_in_file(out),
                     "90 3C 50 B0 40 7F 80 3C 00 B0 40 00 B0 40 7F C0 07 B0 40 00");
}

TEST(text_has_events_and_faults_under_their_rows_and_a_summary)
{
    const char *text = output_of("follow", scratch_song("song.mid", SONG), "--in",
                                 scratch_bytes("in", "FA F8 F2 00 00 05"));

    ck_assert_str_eq(words_of(text, 0), "message clock bar:beat raw smooth file drift");
    ck_assert_str_eq(words_of(text, 2), "clock 1 1:1:4 - - 120.00 -");
    EXPECT_CONTAINS(words_of(text, 3), "tick 0 trk 1 ch 1 Note On");
    EXPECT_CONTAINS(line_of(text, 6), "[song-position-while-running]");
    EXPECT_CONTAINS(text, "clocks    1 received, 0 lost, 0 doubled\n");
    EXPECT_CONTAINS(text, "1 byte outside any whole message\n");
}

TEST(the_meter_keeps_its_summary_out_of_the_rows)
{
    const struct outcome outcome =
        run("follow", "--json", "--in", scratch_bytes("in", "FA F8 F2 48 01 FB F8 FA"));

    expect_json_lines(outcome.out);
    EXPECT_FIELDS(line_of(outcome.out, 2), "clock=1200 faults.0=song-position-while-running");
    EXPECT_FIELDS(line_of(outcome.out, 4), "clock=1201 spp=200 running=true timecode=null");
    EXPECT_CONTAINS(outcome.err, "1 no-clock-after-start\n");
}

/* No port gives exact times without waiting for them, so the rows are driven directly. */
static const char *meter_text(int64_t period_ns, int64_t step_ns)
{
    const char *path = scratch_path("text");
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    const struct wire_message clock = message_from("F8");
    struct output output = output_open(descriptor, COLOR_NEVER);
    struct follower follower = follower_start(NULL, (struct follow_options){0});
    struct follow_rows rows;

    EXPECT(follow_rows_open(&rows, &output, FORMAT_TEXT, &follower, false));
    for (int i = 0; i < 200; i++) {
        const int64_t at_ns = i * period_ns / step_ns * step_ns;

        follower_receive(&follower, &clock, at_ns);
        follow_rows_write(&rows, STATUS_CLOCK, at_ns, 0);
    }
    write_follow_summary(&output, &follower, &(struct port){0});
    follow_rows_close(&rows);
    EXPECT(output_close(&output));
    close(descriptor);
    return file_contents(path, NULL);
}

TEST(losses_that_a_timer_explains_are_withdrawn_and_the_timer_is_named)
{
    const char *text = meter_text(21 * MS, 20 * MS);

    EXPECT_CONTAINS(text, "note: 2 withdrawn, as later clocks explain them [lost-clock]\n");
    EXPECT_CONTAINS(text, "200 received, 0 lost, 0 doubled\n");
    EXPECT_CONTAINS(text, "timer     clocks come only on steps of 20.000 ms\n");
    EXPECT_CONTAINS(text, "faults    none\ndoubt     so coarse a timer can hide");
}

TEST(with_no_clock_it_says_so_runs_free_and_ctrl_c_releases)
{
    const char *fifo = scratch_fifo("fifo");
    const int leader = open(fifo, O_RDWR | O_CLOEXEC);
    struct background *follow =
        background(MIDISCOPE, "follow", "--in", fifo, "--out", "-",
                   scratch_song("song.mid", "header 0 96; track; 3 note 1 C4 80 9999999"));

    EXPECT(write(leader, "\xFA", 1) == 1);
    AWAIT(strstr(file_contents(follow->err_path, NULL), "[no-clock-after-start]"));
    AWAIT(strstr(hex_in_file(follow->out_path), "90 3C 50"));

    const struct outcome outcome = background_finish(follow, SIGINT);

    ck_assert_int_eq(outcome.status, 0);
    ck_assert_str_eq(hex_of(outcome.out, outcome.out_size), "90 3C 50 80 3C 00");
}

TEST(an_input_that_never_rests_does_not_shut_out_ctrl_c)
{
    struct background *follow = background(MIDISCOPE, "follow", "--in", "/dev/zero");

    AWAIT(strstr(file_contents(follow->out_path, NULL), "message"));
    EXPECT_CONTAINS(background_finish(follow, SIGINT).out, "0 received");
}

TEST(misuses_are_told)
{
    EXPECT_CONTAINS(run("follow").err, "follow needs --in PORT");
    EXPECT_CONTAINS(run("follow", "--in", "-", "--out", "-").err, "--out needs a FILE");
    EXPECT_CONTAINS(run("follow", "--in", scratch_path("none")).err, "none: cannot open: No such");
}

TEST(a_reader_that_has_stopped_does_not_hold_up_a_signal)
{
    const char *song = scratch_song(
        "song.mid", "header 0 96; track; 0 on 1 C4 80; 1 repeat 9000 0 control 1 1 1; 999 end");
    const char *out = scratch_path("out");
    const char *rows = scratch_fifo("rows");
    const int reader = open(rows, O_RDWR);
    struct background *follow =
        background("sh", "-c",
                   test_format("exec " MIDISCOPE " follow %s --json --step --in %s --out %s >%s",
                               song, scratch_bytes("in", "FA F8 F8"), out, rows));

    AWAIT(poll(&(struct pollfd){reader, POLLOUT}, 1, 0) == 0);
    background_finish(follow, SIGTERM);
    EXPECT_CONTAINS(hex_in_file(out), "80 3C 00");
    close(reader);
}
