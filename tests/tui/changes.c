#include <unistd.h>

#include "support/program.h"
#include "support/scratch.h"
#include "support/wire.h"
#include "tui/rig.h"

#define SONG                                                                                       \
    "header 0 96; track; 0 tempo 500000; 0 signature 4/4; 768 phrase 1 80 C4:96 D4:96 E4:96 "      \
    "F4:96;"                                                                                       \
    "1152 tempo 250000; 1152 phrase 1 80 G4:96 A4:96 B4:96 C5:96"

static struct rig *open_song(void)
{
    return rig_open_with(scratch_song("song.mid", SONG), (struct rig_options){400, 24});
}

static void expect_same_file(const char *path, const char *other_path)
{
    size_t size;
    size_t other_size;
    const char *bytes = file_contents(path, &size);
    const char *other = file_contents(other_path, &other_size);

    ck_assert_uint_eq(size, other_size);
    ck_assert_mem_eq(bytes, other, size);
}

static const char *const fixes[] = {"--division 480",   "--trim-start",          "--bake-tempo",
                                    "--tempo=start@60", "--signature start@3/4", "--format 1"};

TEST_EACH(the_playhead_and_a_breakpoint_stay_on_their_notes, fixes)
{
    struct rig *rig = open_song();

    rig_type(rig, "/On B4\rb/On A4\r\r");
    rig_type(rig, test_format(":fix %s\r", *row));
    EXPECT_SHOWN(rig, "[1 change]");
    rig_type(rig, "e");
    EXPECT_SHOWN(rig, "sounding: ch1 A4");
    rig_type(rig, "cu");
    EXPECT_NOT_SHOWN(rig, "change]");
    EXPECT_SHOWN(rig, "tick 1344 ");
}

TEST(a_pipe_is_not_written_to)
{
    struct rig *rig = rig_open(DEMO);

    rig_type(rig, test_format(":w! %s\r", scratch_fifo("pipe")));
    EXPECT_SHOWN(rig, "only files");
}

TEST(undo_and_redo_walk_the_versions)
{
    struct rig *rig = open_song();

    rig_type(rig, ":fix --division 48\r:fix --division 24\r2u");
    EXPECT_SHOWN(rig, "96 ticks/quarter");
    rig_type(rig, "u");
    EXPECT_SHOWN(rig, "nothing to undo");
    rig_type(rig, "\022");
    EXPECT_SHOWN(rig, "Redone: fix --division 48");
    rig_type(rig, ":fix --division 192\r\022");
    EXPECT_SHOWN(rig, "nothing to redo");
    EXPECT_SHOWN(rig, "[2 changes]");
}

static size_t count_documents(const struct rig *rig)
{
    size_t count = 0;

    for (size_t i = 0; i < rig->app.versions.count; i++)
        count += rig->app.versions.items[i].document != NULL;
    return count;
}

static const char *bytes_shown(const struct rig *rig)
{
    const struct buffer *file = &app_song(&rig->app)->file;
    struct text *hex = test_text();

    for (size_t i = 0; i < file->size; i++)
        text_format(hex, "%02X", file->bytes[i]);
    return text_string(hex);
}

TEST(few_versions_are_kept_and_all_come_back_the_same)
{
    struct rig *rig = open_song();
    const char *versions[12];

    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        versions[i] = bytes_shown(rig);
        rig_type(rig, test_format(":fix --tempo tick=%zu@%zu\r", 96 * i, 60 + i));
        ck_assert_uint_le(count_documents(rig), 3);
    }
    for (size_t i = COUNT_OF(versions); i-- > 0;) {
        rig_type(rig, "u");
        ck_assert_str_eq(bytes_shown(rig), versions[i]);
        ck_assert_uint_le(count_documents(rig), 4);
    }
    rig_type(rig, "9\022");
    ck_assert_str_eq(bytes_shown(rig), versions[9]);
}

static const char *write_beats(const char *times)
{
    return scratch_file("beats.txt", times, strlen(times));
}

#define BEATS "4.0\n4.6\n5.2\n5.8\n6.4\n7.0\n"
#define OTHER_BEATS "4.0\n4.4\n4.8\n5.2\n5.6\n6.0\n"

TEST(undo_gives_the_same_song_after_the_file_of_beats_has_changed)
{
    struct rig *rig = open_song();

    rig_type(rig, test_format(":fix --beats %s\r:fix --division 48\r", write_beats(BEATS)));

    const char *second = bytes_shown(rig);

    rig_type(rig, ":fix --division 24\r:fix --division 12\r:fix --division 6\r");
    write_beats(OTHER_BEATS);
    rig_type(rig, "3u");
    EXPECT_SHOWN(rig, "[2 changes]");
    ck_assert_str_eq(bytes_shown(rig), second);
}

TEST(a_file_of_beats_is_an_input_even_after_its_repair_is_gone)
{
    struct rig *rig = open_song();
    const char *beats = write_beats(BEATS);

    rig_type(rig, test_format(":fix --beats %s\r:w! %s\r", beats, beats));
    EXPECT_SHOWN(rig, "is the input");
    rig_type(rig, test_format("u:fix --division 48\r:w! %s\r", beats));
    EXPECT_SHOWN(rig, "is the input");
    ck_assert_str_eq(file_contents(beats, NULL), BEATS);
}

static void expect_no_command(struct rig *rig, const char *reason)
{
    struct text *on_quitting = test_text();

    rig_type(rig, test_format(":w! %s\r", scratch_path("copy.mid")));
    EXPECT_CONTAINS(rig_line(rig, "No command does the same"), reason);
    EXPECT_NOT_SHOWN(rig, "midiscope fix");
    writing_add_recipe(on_quitting, &rig->app);
    EXPECT_LACKS(text_string(on_quitting), "midiscope fix");
    EXPECT_CONTAINS(text_string(on_quitting), "\n:fix --");
}

TEST(no_command_is_shown_after_a_refused_reload_until_the_file_is_back)
{
    struct rig *rig = open_song();

    rig_type(rig, ":fix --tempo start@77\r");
    scratch_song("song.mid", "header 2 96; track; 0 note 1 C4 80 96; track");
    rig_type(rig, "r");
    EXPECT_SHOWN(rig, "Not reloaded");
    expect_no_command(rig, "song.mid has changed");
    EXPECT_SHOWN(rig, ":fix --tempo start@77");
    ck_assert_int_eq(unlink(rig->app.path), 0);
    expect_no_command(rig, "song.mid has changed");
    scratch_song("song.mid", SONG);
    rig_type(rig, test_format(":w! %s\r", scratch_path("copy.mid")));
    EXPECT_SHOWN(rig, "midiscope fix");
}

TEST(no_command_is_shown_once_the_file_of_beats_has_changed)
{
    struct rig *rig = open_song();

    rig_type(rig, test_format(":fix --beats %s\r:fix --division 48\r", write_beats(BEATS)));
    rig_type(rig, test_format(":w %s\r", scratch_path("copy.mid")));
    EXPECT_SHOWN(rig, "midiscope fix");
    write_beats(OTHER_BEATS);
    expect_no_command(rig, "beats.txt has changed");
}

TEST(no_command_is_shown_for_a_song_from_standard_input)
{
    ck_assert_ptr_nonnull(freopen(scratch_song("song.mid", SONG), "r", stdin));

    struct rig *rig = rig_open_with("-", (struct rig_options){400, 24});

    rig_type(rig, ":fix --division 48\r");
    expect_no_command(rig, "standard input");
}

TEST(a_command_too_long_for_the_screen_is_not_shown_in_part)
{
    struct rig *rig = open_song();

    for (int i = 0; i < 100; i++)
        rig_type_hastily(rig, test_format(":fix --tempo start@%d --pad\r", 60 + i));
    rig_type(rig, test_format(":w %s\r", scratch_path("copy.mid")));
    EXPECT_SHOWN(rig, "Quitting prints the long command");
}

TEST(a_version_whose_copy_is_written_over_is_unwritten_again)
{
    struct rig *rig = open_song();
    const char *copy = scratch_path("copy.mid");

    rig_type(rig,
             test_format(":fix --division 48\r:w %s\r:fix --division 24\r:w! %s\ru", copy, copy));
    EXPECT_SHOWN(rig, "[1 change]");
}

static void expect_command_to_write_the_same(struct rig *rig)
{
    const char *copy = scratch_path("a copy.mid");
    const char *kept = scratch_path("kept.mid");

    rig_type(rig, test_format(":w '%s'\r", copy));
    ck_assert_int_eq(rename(copy, kept), 0);

    const char *script =
        test_format("midiscope() { " MIDISCOPE " \"$@\"; }; %s", rig_line(rig, "midiscope fix"));

    ck_assert_int_eq(run_command(&(struct launch){0}, COMMAND("sh", "-c", script)).status, 0);
    expect_same_file(copy, kept);
}

/* In one command, the places would be those before the silence was dropped. */
TEST(the_command_that_is_shown_writes_the_same_file)
{
    struct rig *rig = open_song();

    rig_type(rig, ":fix --trim-start\r:fix --signature bar=2@3/4 --pad\r");
    expect_command_to_write_the_same(rig);
    EXPECT_SHOWN(rig, "[2 changes, written]");
    rig_type(rig, "q");
    ck_assert(rig->app.wants_to_quit);
}

TEST_SEEDS(the_command_writes_the_same_file_after_any_repairs_and_undoing, 6)
{
    struct rig *rig = open_song();

    for (int i = 0; i < 5; i++)
        rig_type(rig, random_below(random, 4) == 0
                          ? "u"
                          : test_format(":fix %s\r", fixes[random_below(random, COUNT_OF(fixes))]));
    expect_command_to_write_the_same(rig);
}

static const char *const curable[] = {"tempo-mismatch", "meter-mismatch", "downbeat-mismatch",
                                      "stuck-note",     "late-tempo",     "signature-off-bar",
                                      "long-silence"};

TEST_EACH(the_command_writes_the_same_file_after_a_cure, curable)
{
    struct rig *rig =
        rig_open_with(test_format("fixtures/findings/%s.mid", *row), (struct rig_options){400, 24});

    rig_type(rig, test_format("5v/%s\rx", *row));
    EXPECT_SHOWN(rig, "[1 change]");
    expect_command_to_write_the_same(rig);
}

TEST(nothing_is_written_over_unasked_and_the_input_never)
{
    struct rig *rig = open_song();
    const char *same = scratch_song("same.mid", SONG);
    const char *link = scratch_path("link.mid");

    ck_assert_int_eq(symlink(rig->app.path, link), 0);
    rig_type(rig, test_format(":fix --division 48\r:w! %s\r", link));
    EXPECT_SHOWN(rig, "is the input");
    rig_type(rig, test_format(":wq %s\r", same));
    EXPECT_SHOWN(rig, "exists already; :w! replaces it");
    ck_assert(!rig->app.wants_to_quit);
    expect_same_file(rig->app.path, same);
    rig_type(rig, test_format(":w! %s\r", same));
    EXPECT_CONTAINS(rig_line(rig, "midiscope fix"), "--force");
}

TEST(quitting_with_unwritten_changes_asks)
{
    struct rig *rig = open_song();

    rig_type(rig, ":fix --trim-start\rq");
    EXPECT_SHOWN(rig, "Quit anyway?");
    rig_type(rig, "q:q\rn");
    ck_assert(!rig->app.wants_to_quit);
    rig_type(rig, "qy");
    ck_assert(rig->app.wants_to_quit);
}

TEST(a_change_on_disk_keeps_them)
{
    struct rig *rig = open_song();

    rig_type(rig, ":fix --tempo start@77\r:fix --division 48\ru");
    scratch_song("song.mid", SONG "; 2000 note 1 C4 80 96");
    rig_pass_ms(rig, 0);
    rig_pass_ms(rig, 100);
    EXPECT_SHOWN(rig, "your changes are made again");
    EXPECT_SHOWN(rig, "77.000 qpm");
    ck_assert_uint_eq(app_song(&rig->app)->note_count, 9);
    rig_type(rig, "\022");
    EXPECT_SHOWN(rig, "48 ticks/quarter");
    scratch_song("song.mid", "header 2 96; track; 0 note 1 C4 80 96; track");
    rig_type(rig, "r");
    EXPECT_SHOWN(rig, "Not reloaded, to keep your changes");
    EXPECT_SHOWN(rig, "[2 changes]");
}

TEST(x_applies_the_selected_findings_own_repair)
{
    struct rig *rig = rig_open("fixtures/findings/stuck-note.mid");

    EXPECT_SHOWN(rig, "x repair stuck-note");
    rig_type(rig, "5vx");
    EXPECT_SHOWN(rig, "[1 change]");
    rig_type(rig, "j");
    EXPECT_NOT_SHOWN(rig, "warning stuck-note");
    rig_type(rig, "u");
    EXPECT_SHOWN(rig, "warning stuck-note");
}

TEST(an_optional_value_must_follow_an_equals_sign)
{
    struct rig *rig = rig_open("fixtures/waltz.mid");

    rig_type(rig, ":fix --regrid --division 48\r");
    EXPECT_SHOWN(rig, "150.000 qpm 3/4");
    EXPECT_SHOWN(rig, "48 ticks/quarter");
    rig_type(rig, "u:fix --regrid=150\r");
    EXPECT_SHOWN(rig, "fix --regrid=150 ");
}

static const char *const mistakes[][2] = {
    {":fix --tmepo start@90\r", "did you mean --tempo?"},
    {":fix --tempo\r", "--tempo needs a value"},
    {":fix --trim=1\r", "--trim takes no value"},
    {":fix --division 0\r", "takes a whole number"},
    {":fix -o out.mid\r", ":w PATH"},
    {":fix ''\r", "no option"},
    {":fix --sequence 2\r", "not the one shown"},
    {":fix\r", "Nothing needed changing"},
    {":fix --beats -\r", "only a regular file"},
    {":w a b\r", "takes one path"},
    {":w /no/such/folder.mid\r", "No such file"},
};

TEST_EACH(a_mistake_is_named_and_changes_nothing, mistakes)
{
    struct rig *rig = open_song();

    rig_type(rig, (*row)[0]);
    EXPECT_SHOWN(rig, (*row)[1]);
    EXPECT_NOT_SHOWN(rig, "change]");
}
