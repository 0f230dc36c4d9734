#include "player/player.h"
#include "support/commands.h"

/* With its lines joined, so that a test need not know where they wrap. */
static const char *prose(const char *text)
{
    struct text *joined = test_text();

    for (; *text; text++)
        text_add_bytes(joined, *text == '\n' ? " " : text, 1);
    return text_string(joined);
}

static const char *row_of(const char *rows, const char *player)
{
    const char *row = strstr(rows, test_format("{\"player\":\"%s\"", player));

    EXPECT_THAT(row, "no row for %s", player);
    return line_of(row, 0);
}

TEST(json_has_every_player)
{
    const char *rows = output_of("why", WORKED_EXAMPLE, "--json");

    ck_assert_uint_eq(count_lines(rows), player_count);
    EXPECT_FIELDS(line_of(rows, 0),
                  "player=correct seconds=6.641998 drift=0 bars=4 first_tick=null wrong=false");
    EXPECT_FIELDS(row_of(rows, "first-tempo"),
                  "seconds=7.2 drift=0.558002 first_tick=480 wrong=true");
    EXPECT_FIELDS(row_of(rows, "ignores-signature"), "drift=0 bars=3 first_tick=864");
    EXPECT_FIELDS(row_of(rows, "relative-sleep"), "overhead=0.001 drift=0.013");
    ck_assert_ptr_null(json_field(line_of(rows, 0), "fits"));
    ck_assert_uint_eq(count_lines(output_of("why", WORKED_EXAMPLE, "--csv")), player_count + 1);
}

TEST(text_lists_only_those_that_get_it_wrong)
{
    const char *text = output_of("why", WORKED_EXAMPLE);

    ck_assert_str_eq(words_of(strstr(text, "first-tempo"), 0),
                     "first-tempo 0:07.200 +0.558 0.922 2:2:0 0:03.053");
    EXPECT_LACKS(text, "division-96 ");
}

TEST(one_player_that_fits_is_named_with_what_trips_it)
{
    const char *text = prose(output_of(
        "why",
        scratch_song(
            "other.mid",
            "header 1 96; track; 0 tempo 600000; 384 tempo 500000;"
            "track; 0 repeat 48 96 note 1 C4 80 96; track; 3072 tempo 400000; 3840 tempo 450000"),
        "--saw", "end@24.40", "--saw", "bar=3@0:04.4"));

    EXPECT_CONTAINS(text, "A player that reads tempo from the first track only fits both. "
                          "It misses 2 tempo events in track 3, the first at bar 9.");
}

TEST(what_is_simply_correct_is_said_to_be)
{
    const char *text = prose(output_of("why", WORKED_EXAMPLE, "--saw", "bar=2@2.400"));

    ck_assert_ptr_eq(strstr(text, "What you saw is correct"), text);
    EXPECT_CONTAINS(text, "first-tempo");
    EXPECT_LACKS(text, "ignores-signature");
}

TEST(several_that_fit_come_with_a_position_that_parts_them)
{
    const char *text = prose(output_of("why", WORKED_EXAMPLE, "--saw", "end@4.80"));

    EXPECT_CONTAINS(text, "3 players fit what you saw equally well");
    EXPECT_CONTAINS(text, "`--saw bar=2:4@TIME`");
    EXPECT_CONTAINS(
        prose(output_of("why", WORKED_EXAMPLE, "--saw", "end@4.80", "--saw", "bar=2@2.40")),
        "as if it had held from the start fits both.");
}

TEST(correct_comes_first_and_the_fitted_player_last)
{
    const char *rows =
        output_of("why", WORKED_EXAMPLE, "--saw", "end@6.7", "--within", "0.06", "--json");
    size_t last = 0;

    EXPECT_FIELDS(line_of(rows, 0), "player=correct fits=true error=0.058002");
    EXPECT_FIELDS(line_of(rows, 1), "player=ends-at-last-note");
    EXPECT_FIELDS(line_of(rows, 2), "player=ends-at-last-event");
    EXPECT_FIELDS(line_of(rows, 3), "player=rounds-bpm error=0.044444");
    while (strcmp(json_field(line_of(rows, last + 1), "fits"), "true") == 0)
        last++;
    EXPECT_FIELDS(line_of(rows, last - 1), "player=adds-tail tail=0.058002");
    EXPECT_FIELDS(line_of(rows, last),
                  "player=relative-sleep error=0 overhead=0.004462 seconds=6.7");
}

static const struct {
    const char *seen;
    const char *player;
    bool fits;
} sightings[] = {
    {"end@7", "correct", true},
    {"end@7.0", "correct", false},
    {"end@0:06.64", "correct", true},
    {"end@6.640", "correct", false},
    {"bar=2@time=2.35", "correct", false},
    {"tick=400@3", "correct", true},
    {"tick=400@2", "correct", true},
    {"end@6.708", "relative-sleep", false},
    {"end@6.707", "relative-sleep", true},
    {"tick=768@4.000", "own-track-tempo", true},
    {"tick=768@5.042", "own-track-tempo", true},
    {"tick=1056@bar=4", "correct", true},
    {"tick=1056@bar=4:2", "correct", false},
    {"tick=1056@4|1|000", "correct", true},
    {"tick=1056@bar=4.2.0", "correct", false},
    {"bar=2@00:00:02:12", "correct", true},
    {"bar=2@00:00:02:15", "correct", false},
    {"tick=1056@bar=3:7", "correct", false},
    {"tick=1056@bar=3:4", "ignores-signature", true},
    {"end@bar=3", "ignores-signature", true},
};

TEST_EACH(a_player_fits_to_the_last_digit_typed, sightings)
{
    EXPECT_FIELDS(row_of(run("why", WORKED_EXAMPLE, "--json", "--saw", row->seen).out, row->player),
                  row->fits ? "fits=true" : "fits=false");
}

TEST(a_short_length_shows_only_at_the_end)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 250; 384 end");

    EXPECT_FIELDS(
        row_of(output_of("why", path, "--json", "--saw", "end@1.302"), "ends-at-last-note"),
        "fits=true first_tick=null");
    EXPECT_FIELDS(
        row_of(output_of("why", path, "--json", "--saw", "tick=384@2.000"), "ends-at-last-note"),
        "fits=true");
}

TEST(when_none_fits_the_ratio_and_offset_are_given)
{
    const struct outcome one = run("why", WORKED_EXAMPLE, "--saw", "bar=2@3.360");
    const struct outcome two =
        run("why", WORKED_EXAMPLE, "--saw", "bar=2@4.360", "--saw", "tick=400@4.500");
    const struct outcome three = run("why", WORKED_EXAMPLE, "--saw", "bar=2@4.360", "--saw",
                                     "tick=400@4.500", "--saw", "end@9");

    ck_assert_int_eq(one.status, 1);
    EXPECT_CONTAINS(prose(one.out), "an offset of 0.96 s, or else a ratio of 1.4.");
    EXPECT_CONTAINS(prose(two.out), "are the right ones with an offset of 1 s and a ratio of 1.4.");
    EXPECT_CONTAINS(prose(three.out), "No steady speed");
}

static const struct {
    const char *seen;
    const char *complaint;
} mistakes[] = {
    {"end", "give a position, an @"},
    {"end@", "comes a time"},
    {"end@3:75", "comes a time"},
    {"end@-1", "comes a time"},
    {"end@bar=0", "counting from 1"},
    {"end@bar=2.1", "bar=9:2"},
    {"@3", "--saw '@3'"},
    {"verse=2@3", "--saw 'verse=2@3'"},
};

TEST_EACH(a_bad_observation_is_refused, mistakes)
{
    const struct outcome outcome = run("why", WORKED_EXAMPLE, "--saw", row->seen);

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_str_eq(outcome.out, "");
    EXPECT_CONTAINS(outcome.err, row->complaint);
}

static void expect_fits_the_page(const char *text)
{
    for (size_t i = 0; i < count_lines(text); i++)
        EXPECT_THAT(strlen(line_of(text, i)) < 80, "too wide: %s", line_of(text, i));
}

TEST(each_player_is_listed_explained_and_named_in_80_columns)
{
    const char *list = output_of("explain");
    const char *rows = output_of("why", "fixtures/demo.mid", "--json");

    for (size_t i = 0; i < player_count; i++) {
        const char *page = output_of("explain", players[i].name);
        const char *seen = test_format("end@%s", json_field(line_of(rows, i), "seconds"));
        const char *answer = output_of("why", "fixtures/demo.mid", "--saw", seen);

        EXPECT_CONTAINS(list, test_format("  %s ", players[i].name));
        EXPECT_CONTAINS(prose(page), players[i].summary);
        EXPECT_CONTAINS(page, line_of(test_format("%s\n", players[i].right), 0));
        EXPECT(strstr(answer, players[i].name) || strstr(answer, "is correct"));
        expect_fits_the_page(page);
        expect_fits_the_page(answer);
    }
    EXPECT_CONTAINS(run("explain", "no-ancor").err, "did you mean 'no-anchor'");
}

TEST(within_needs_seconds_and_something_seen)
{
    EXPECT_CONTAINS(run("why", WORKED_EXAMPLE, "--within", "1").err, "needs a --saw");
    EXPECT_CONTAINS(run("why", WORKED_EXAMPLE, "--saw", "end@1", "--within", "2 bars").err,
                    "takes seconds");
}

#define SLOWING_END "header 0 96; track; 0 repeat 32 96 note 1 C4 80 96; 2880 tempo 520000"

static const struct {
    const char *saw;
    const char *also_saw;
    const char *words;
} cautions[] = {
    {"--saw=end@bar=9", NULL, "the last bar is 8 (it ends on the line of bar 9)"},
    {"--saw=end@10", "--saw=end@5", "disagree with each other"},
    {"--saw=end@16", NULL, "time it more finely"},
};

TEST_EACH(an_observation_that_settles_little_is_explained, cautions)
{
    const char *path = scratch_song("song.mid", SLOWING_END);

    EXPECT_CONTAINS(run("why", path, row->saw, row->also_saw).out, row->words);
}

TEST(a_time_alone_is_the_length)
{
    const struct outcome spelled_out = run("why", WORKED_EXAMPLE, "--saw", "end@6", "--json");

    EXPECT_CONTAINS(spelled_out.out, "\"fits\":true");
    ck_assert_str_eq(run("why", WORKED_EXAMPLE, "--saw", "0:06", "--json").out, spelled_out.out);
    ck_assert_str_eq(run("why", WORKED_EXAMPLE, "--saw", "end@6s", "--json").out, spelled_out.out);
}

#define RESTING                                                                                    \
    "header 1 480; track; 0 tempo 663130; 3840 tempo 497512; 9000 end; track; 0 repeat 16 480 "    \
    "note 1 C4 80 240; 8000 program 1 3"

/* The right length is 10.653294 s, and bar 3 comes at 5.30504. */
static const struct {
    const char *saw;
    const char *also_saw;
    const char *fields;
    const char *words;
} accounts[] = {
    {"--saw=10.653294001", NULL, "player=correct", "What you saw is correct"},
    {"--saw=10.653294000000000021", NULL, "player=correct", "What you saw is correct"},
    {"--saw=9.036", NULL, "player=ends-at-last-note also=null", "The timing may well be correct"},
    {"--saw=9.617", NULL, "player=ends-at-last-event", "its last channel event fits"},
    {"--saw=12.653", NULL, "player=adds-tail", "the right length, with a tail of 2 s"},
    {"--saw=10.664", NULL, "fits=true", "1.001 times too long"},
    {"--saw=10.279", NULL, "player=first-tempo also=ends-at-last-note",
     "throughout, and also ends the song"},
    {"--saw=9.298", NULL, "player=last-tempo also=rounds-bpm", "by chance"},
    {"--saw=11.328", "--saw=bar=3@3.980", "player=last-tempo also=adds-tail",
     "The tail was chosen to fit"},
    {"--saw=17.653", "--saw=bar=3@12.305", "fits=false", "an offset of 7 s. So the speed is right"},
};

TEST_EACH(the_simplest_account_comes_first, accounts)
{
    const char *path = scratch_song("song.mid", RESTING);

    EXPECT_FIELDS(line_of(run("why", path, "--json", row->saw, row->also_saw).out, 0), row->fields);
    EXPECT_CONTAINS(prose(run("why", path, row->saw, row->also_saw).out), row->words);
}

TEST(two_mistakes_are_not_tried_beside_one_nor_a_tail_fitted_to_one_length)
{
    const char *path = scratch_song("song.mid", RESTING);

    ck_assert_uint_eq(count_lines(output_of("why", path, "--json", "--saw", "12.434")),
                      player_count);
    EXPECT_LACKS(run("why", path, "--json", "--saw", "11.528").out, "\"also\":\"adds-tail\"");
}

/* It lasts 19.2 s, and bar 9 comes at 9.6. */
#define JIG "header 0 480; track; 0 tempo 400000; 0 signature 6/8; 0 repeat 96 240 note 1 C4 80 240"
#define SHORT_JIG "header 0 480; track; 0 signature 6/8; 0 repeat 16 240 note 1 C4 80 240"

/* The last tick lasts 0.8 ms, but 1.25 ms at the first tempo. */
#define LAST_TICK                                                                                  \
    "header 1 480; track; 0 tempo 600000; 3840 tempo 375000; 7680 tempo 380000; track; "           \
    "0 repeat 32 480 note 1 C4 80 479; 15360 end"

/* At the first tempo the last note ends at 9 s, which is also half of the right length. */
#define HALF_BY_CHANCE                                                                             \
    "header 0 96; track; 0 tempo 500000; 0 repeat 18 96 note 1 C4 80 96; 768 tempo 1000000; 2112 " \
    "end"

/* Its tempo is 125, and at 120 it would last exactly 2 s longer. */
#define TWO_SECONDS_SHORT                                                                          \
    "header 0 96; track; 0 tempo 480000; 0 repeat 100 96 note 1 C4 80 96; 0 repeat 1 96 note 1 "   \
    "E4 80 9600"

/* Bars 1 to 4 have 16 gaps in 8 s, and bars 5 to 8 have 128. */
#define QUICKENING                                                                                 \
    "header 0 96; track; 0 repeat 16 96 note 1 C4 80 96; 1536 repeat 128 12 note 1 D4 80 12"
#define EVEN "header 0 96; track; 0 repeat 256 12 note 1 D4 80 12"

static const struct {
    const char *source;
    const char *saw;
    const char *also_saw;
    int status;
    const char *fields;
    const char *words;
} verdicts[] = {
    {JIG, "19.2", NULL, 0, "player=correct sure=true", "is correct"},
    {JIG, "38.4", NULL, 0, "player=times-denominator sure=true", "gives the cure"},
    {JIG, "38", NULL, 0, "player=times-denominator sure=false",
     "This may be chance. A player that multiplies"},
    {JIG, "38", NULL, 0, "sure=false", "To settle it, see when the program reaches bar 9,"},
    {JIG, "38", "bar=9@19", 0, "player=times-denominator sure=true", "over 4 fits both."},
    {JIG, "21", "bar=9@10", 0, "player=48000-at-44100 sure=false", "not yet known"},
    {JIG, "38", "38", 0, "player=times-denominator sure=false", "may be chance"},
    {JIG, "38", "bar=1@0", 0, "player=times-denominator sure=false", "may be chance"},
    {JIG, "9.600", NULL, 0, "sure=false", "2 players fit what you saw equally well"},
    {JIG, "end@bar=8", NULL, 0, "sure=false", "see which bar and beat the program shows"},
    {JIG, "end@bar=8", "bar=9@bar=5", 0, "player=numerator-quarters sure=true", "fits both"},

    /* Pairs. */
    {JIG, "44", NULL, 1, "fits=true also=44100-at-48000 sure=false", "that happens by chance"},
    {"header 1 480; track; 0 tempo 663130; 9000 tempo 497512; 18000 end; track; 0 repeat 16 480 "
     "note 1 C4 80 240",
     "18.595", NULL, 0, "also=rounds-bpm sure=false", "one can fit by chance"},
    {RESTING, "9.298", "bar=2@1.983", 0, "player=last-tempo also=rounds-bpm sure=true",
     "give the cures"},
    {SHORT_JIG, "6.000", "bar=2@2.250", 1, "also=default-100 sure=false", "a ratio of 1.5."},

    /* Endings. */
    {RESTING, "9.036", NULL, 0, "player=ends-at-last-note sure=true", "may well be correct"},
    {LAST_TICK, "19.1988", NULL, 0, "player=first-tempo also=ends-at-last-note sure=true",
     "with its last note or channel event, fits"},
    {HALF_BY_CHANCE, "9.000", NULL, 0, "player=division-192 sure=false",
     "first-tempo + ends-at-last-note"},
    {TWO_SECONDS_SHORT, "50.000", NULL, 0, "sure=false", "adds-tail"},
    {JIG, "40.402", NULL, 1, "fits=true also=adds-tail sure=false", "that happens by chance"},
    {JIG, "40.402", "bar=9@19.200", 0, "player=times-denominator also=adds-tail sure=true",
     "The tail was chosen to fit"},

    /* Fitted numbers. */
    {JIG, "21.203", NULL, 0, "player=adds-tail sure=false", "see when the program reaches bar 16"},
    {JIG, "22.345", NULL, 1, "player=adds-tail sure=false", "an offset of 3.145 s, or else"},
    {JIG, "22.345", "bar=5@4.800", 0, "player=adds-tail sure=false", "was chosen to fit"},
    {JIG, "22.345", "bar=16@18.000", 0, "player=adds-tail sure=true", "with a tail of 3.145 s"},
    {SHORT_JIG, "6.000", NULL, 1, "sure=false", "a dotted beat is 1.5 quarters"},
    {QUICKENING, "16.432", NULL, 1, "sure=false", "only by choosing its overhead"},
    {QUICKENING, "16.432", "bar=5@8.048", 0, "player=relative-sleep sure=true", "gap fits both."},
    {EVEN, "16.768", "bar=5@8.384", 0, "player=relative-sleep sure=false", "a ratio of 1.048."},
};

TEST_EACH(a_cause_is_stated_only_if_it_is_no_chance_and_has_no_rival, verdicts)
{
    const char *path = scratch_song("song.mid", row->source);
    const char *also_saw = row->also_saw ? test_format("--saw=%s", row->also_saw) : NULL;
    const struct outcome rows = run("why", path, "--json", "--saw", row->saw, also_saw);

    ck_assert_int_eq(rows.status, row->status);
    EXPECT_FIELDS(line_of(rows.out, 0), row->fields);
    EXPECT_LACKS(strchr(rows.out, '\n'), "\"sure\":true");
    EXPECT_CONTAINS(prose(run("why", path, "--saw", row->saw, also_saw).out), row->words);
}

TEST(sure_is_the_last_column)
{
    const char *rows =
        output_of("why", scratch_song("song.mid", RESTING), "--csv", "--saw", "10.279");

    EXPECT_CONTAINS(rows, ",fits,tail,also,sure\n");
    EXPECT_CONTAINS(line_of(rows, 1), ",true,,ends-at-last-note,true");
}

TEST(no_whole_second_near_a_short_song_is_sure_of_a_fault)
{
    const char *path = scratch_song("song.mid", JIG);

    for (int seconds = 10; seconds < 39; seconds++) {
        const char *rows = run("why", path, "--json", "--saw", test_format("%d", seconds)).out;

        EXPECT_FIELDS(line_of(rows, 0), seconds == 19 ? "player=correct" : "sure=false");
    }
}

static const struct {
    const char *source;
    const char *words;
} oddities[] = {
    {"header 0 96; track; 0 note 1 C4 80 96", "has no tempo event"},
    {"header 2 96; track; 0 tempo 500000; 96 end; track; 96 end", "format 2, with 2 sequences"},
    {"header 0 96; track; 0 repeat 21 4 tempo 600000", "20 repeated tempos"},
};

TEST_EACH(when_nothing_fits_what_is_unusual_is_mentioned, oddities)
{
    EXPECT_CONTAINS(
        prose(run("why", scratch_song("song.mid", row->source), "--saw", "777.777").out),
        row->words);
}
