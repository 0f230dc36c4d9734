/* `diff` with a list of times or audio as B. */
#include "support/commands.h"
#include "support/renders.h"
#include "support/songs.h"
#include "support/takes.h"

#include <math.h>

#define CHANGES                                                                                    \
    "header 1 480; track; 0 tempo 600000; 1920 tempo 400000; track; 0 phrase 1 80 C4:480 D4:480 "  \
    "E4:480 F4:480 G4:480 A4:480 B4:480"
#define SMPTE(rate)                                                                                \
    "header 0 smpte " rate "; track; 0 tempo 600000; 0 phrase 1 80 C4:2400 D4:2400 C4:2400 "       \
    "D4:2400"
#define CHORDS                                                                                     \
    "header 0 480; track; 0 repeat 2 480 note 1 C4 80 240; 0 repeat 2 480 note 1 E4 80 240; 0 "    \
    "repeat 2 480 note 1 G4 80 240"

static struct outcome diff_with(const char *source, const char *list, const char *option)
{
    return run("diff", scratch_song("a.mid", source), scratch_file("b", list, strlen(list)),
               "--json", option);
}

/* The times are worked out on paper. */
static const struct {
    const char *source;
    const char *list;
    const char *fields;
    const char *players;
} lists[] = {
    {CHANGES, "0\n0.6\n1.2\n1.8\n2.4\n2.8\n3.2\n", "same=true matched=7 evidence=list unit=seconds",
     "correct"},
    {CHANGES, "[0, 0.6, 1.2, 1.8, 2.4, 3, 3.6]", "kind=tempo-change tempo_differences=null",
     "first-tempo"},
    {CHANGES, "time_ms,key\n0,60\n600,62\n1800,65\n2400,67\n2800,69\n3200,71\n",
     "kind=notes only_a=1 unit=ms", "correct"},
    {CHANGES, "seconds,duration\n0,.6\n.6,.6\n1.2,.6\n1.8,.6\n2.4,.4\n2.8,.4\n3.2,.1\n",
     "kind=lengths", NULL},
    {CHANGES, "0\n0.78\n1.56\n2.34\n3.12\n3.64\n4.16\n", "kind=ratio ratio=1.3", NULL},
    {CHORDS, "0\n0.5\n", "same=true matched=2", "correct"},
    {CHORDS, "0\n0\n0\n0.5\n0.5\n0.5\n", "same=true matched=6", "correct"},
    {CHORDS, "seconds,key\n.005,60\n.01,64\n.015,67\n.5,60\n.505,64\n.51,67\n1,60\n", "only_b=1",
     "one-event-a-poll"},
    {SMPTE("29 80"), "0\n1.0344828\n2.0689655\n3.1034483\n", "kind=ratio", "smpte-29"},
    {SMPTE("25 40"), "seconds,key\n0,60\n-0.226415,62\n-0.45283,60\n-0.679245,62\n", "same=false",
     "smpte-as-division"},
    {"header 0 480; track; 960 phrase 1 80 C4:480 D4:480", "0\n0.5\n", "kind=offset lead_in=-1",
     "correct\",\"skips-lead-in"},
    {"header 0 480; track; 0 tempo 400000; 0 tempo 663130; 0 repeat 9 480 note 1 C4 80 9; 1920 "
     "tempo 497512",
     "0\n.495868\n.991736\n1.487603\n1.983471\n2.479339\n2.975207\n3.471074\n3.966942\n",
     "also=rounds-bpm", "last-tempo"},
};

TEST_EACH(a_list_is_compared_in_what_it_has, lists)
{
    const struct outcome outcome = diff_with(row->source, row->list, NULL);

    ck_assert_str_eq(outcome.err, "");
    EXPECT_FIELDS(outcome.out, row->fields);
    EXPECT_CONTAINS(outcome.out, row->players
                                     ? test_format("\"explained_by\":[\"%s\"]", row->players)
                                     : "\"explained_by\":[]");
}

TEST(times_from_a_coarse_clock_are_allowed_its_step)
{
    struct text *list = test_text();

    for (int i = 0; i < 64; i++)
        text_format(list, "%.3f\n", ceil((i * 60.0 / 97 + 1e-6) * 200) / 200);
    EXPECT_CONTAINS(diff_with("header 0 480; track; 0 tempo 621556; 0 repeat 64 480 note 1 C4 80 9",
                              text_string(list), NULL)
                        .out,
                    "[\"rounds-bpm\"]");
}

TEST(a_unit_is_never_guessed_in_silence)
{
    const char *ms = "0\n600\n1200\n1800\n2400\n2800\n3200\n";
    const char *samples = "sample\n0\n26460\n52920\n79380\n105840\n123480\n141120\n";

    ck_assert_int_eq(diff_with(CHANGES, ms, NULL).status, 2);
    EXPECT_CONTAINS(diff_with(CHANGES, ms, NULL).err, "say which with --unit");
    ck_assert_int_eq(diff_with(CHANGES, ms, "--unit=ms").status, 0);
    EXPECT_CONTAINS(diff_with(CHANGES, samples, NULL).err, "taken to be at 48000 Hz");
    ck_assert_int_eq(diff_with(CHANGES, samples, "--sample-rate=44100").status, 0);
}

TEST(an_exporter_is_judged_by_the_division_that_it_wrote)
{
    const char *a = scratch_song("a.mid", "header 0 480; track; 0 repeat 60 160 note 1 C4 80 160");
    const char *crept = scratch_song("b.mid", "header 0 32; track; 0 repeat 60 11 note 1 C4 80 11");
    const char *rounded = scratch_path("c.mid");

    EXPECT_CONTAINS(run("diff", a, crept, "--json").out, "[\"rounds-each-delta\"]");
    ck_assert_int_eq(run("fix", a, "--division", "32", "-o", rounded).status, 0);
    EXPECT_CONTAINS(run("diff", a, rounded, "--json").out, "\"explained_by\":[]");
}

#ifdef HAVE_SNDFILE

#define BAR(tick)                                                                                  \
#tick " phrase 1 90 C4:240 E4:120 G4:120 C5:360 B4:120 G4:240 D4:240 F4:160 A4:160 D5:160;"
#define TUNE(program)                                                                              \
    "header 1 480; track; 0 tempo 497200; 5760 tempo 452000; track; 0 program 1 " #program         \
    "; " BAR(480) BAR(2400) BAR(4320) BAR(6240) BAR(8160) "track; 0 program 2 " #program           \
                                                          "; 480 repeat 10 960 note 2 C3 70 800"

static const char *saved(struct take take)
{
    const struct song *song = take_song(take);

    return scratch_file("take.mid", song->file.bytes, song->file.size);
}

static const struct {
    enum synthesizer synthesizer;
    const char *player;
} renders[] = {
    {FLUIDSYNTH, "correct"},    {TIMIDITY, "correct"},       {WILDMIDI, "correct"},
    {FLUIDSYNTH, "floors-bpm"}, {TIMIDITY, "ignores-tempo"}, {WILDMIDI, "44100-at-48000"},
};

TEST_EACH(a_real_render_names_its_player, renders)
{
    const char *audio =
        render_of(saved(take_of(song_from(TUNE(0)), row->player)), row->synthesizer);
    const struct outcome outcome = run("diff", scratch_song("a.mid", TUNE(0)), audio, "--json");

    ck_assert_int_eq(outcome.status, strcmp(row->player, "correct") != 0);
    EXPECT_FIELDS(outcome.out, "evidence=audio only_a=0");
    EXPECT_CONTAINS(outcome.out, test_format("\"explained_by\":[\"%s\"", row->player));
}

TEST(a_drift_of_no_known_kind_is_followed_to_within_5_ms)
{
    const struct take take = take_of(song_from(TUNE(0)), "correct");

    for (size_t i = 0; i < take.count; i++) {
        const double late = take.notes[i].start > 5 ? 0.08 : 0;

        take.notes[i].start += late;
        take.notes[i].end += late;
    }

    const char *a = scratch_song("a.mid", TUNE(0));
    const char *audio = render_of(saved(take), FLUIDSYNTH);
    const char *row = run("diff", a, audio, "--json").out;

    ck_assert_double_eq_tol(strtod(json_field(row, "max_drift"), NULL), 0.08, 0.005);
    EXPECT_CONTAINS(row, "\"explained_by\":[]");
    EXPECT_CONTAINS(run("diff", a, audio).out, "How late each note starts in B");
}

TEST(a_pad_is_too_smooth_to_judge)
{
    const char *a = scratch_song("a.mid", TUNE(89));
    const struct outcome outcome = run("diff", a, render_of(a, FLUIDSYNTH));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "too smooth to judge");
}

TEST(audio_of_another_song_accuses_nobody)
{
    const struct outcome outcome =
        run("diff", "fixtures/demo.mid", render_of(scratch_song("a.mid", TUNE(0)), FLUIDSYNTH),
            "--json");

    ck_assert_int_eq(outcome.status, 1);
    EXPECT_CONTAINS(outcome.out, "\"explained_by\":[]");
}

TEST(broken_audio_is_refused)
{
    EXPECT_CONTAINS(
        run("diff", WORKED_EXAMPLE, scratch_file("b.wav", "RIFF\0\0\0\0WAVEjunk", 16)).err,
        "cannot read the audio");
}

#else

TEST(a_build_without_libsndfile_says_so)
{
    EXPECT_CONTAINS(run("diff", WORKED_EXAMPLE, render_of(WORKED_EXAMPLE, FLUIDSYNTH)).err,
                    "it was made without");
}

#endif
