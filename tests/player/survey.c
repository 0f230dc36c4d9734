/* The survey skips to be quick. These tests go the slow way, and must agree. */
#include "player/survey.h"
#include "support/random_song.h"
#include "support/renditions.h"
#include "support/songs.h"
#include "support/suite.h"

#include <math.h>

struct events {
    struct event *items;
    size_t count;
};

static struct events events_of(const struct song *song)
{
    struct events events = {test_memory((song->event_count + 1) * sizeof *events.items), 0};
    struct cursor cursor;

    EXPECT(cursor_open(&cursor, song));
    while (cursor_next(&cursor, &events.items[events.count]))
        events.count++;
    cursor_close(&cursor);
    return events;
}

static uint64_t first_tick_off(struct rendition *rendition, struct events events)
{
    for (size_t i = 0; i < events.count; i++) {
        const struct event *event = &events.items[i];
        const struct position right = position_at_tick(&rendition->song->time, event->tick);
        const struct position played = rendition_position(rendition, event->track, &right);

        if (played.bar != right.bar || played.beat != right.beat ||
            is_noticeable(ratio_subtract(played.seconds, right.seconds)))
            return event->tick;
    }
    return UINT64_MAX;
}

static void expect_first_ticks(const struct song *song)
{
    const struct events events = events_of(song);
    const struct survey *survey = survey_of(song);

    for (size_t i = 0; i < player_count; i++) {
        struct rendition *fresh = rendition_of(song, players[i].name);

        EXPECT_THAT(survey->reports[i].first_tick == first_tick_off(fresh, events), "%s",
                    players[i].name);
        EXPECT(ratio_compare(survey->reports[i].seconds, rendition_length_seconds(fresh)) == 0);
    }
}

TEST_SEEDS(the_first_tick_off_is_that_of_the_first_event_off, 40)
{
    expect_first_ticks(song_from(random_song_source(random, (struct song_shape){0})));
}

/* Here most players stay right for long, and some drift over the line slowly. */
TEST_SEEDS(a_late_first_tick_is_found_too, 20)
{
    const unsigned late = random_between(random, 2000, 30000);
    const unsigned tempo = random_between(random, 499900, 500100);

    expect_first_ticks(song_from(
        test_format("header 1 480; track; %u tempo %u; %u signature 3/4; +1500 signature 3/4;"
                    "track; 0 repeat 700 50 note 1 C4 80 20; %u lyric \"la\";"
                    "track; 7 repeat 300 130 note 2 C4 80 90; 30001 tempo 500020",
                    late, tempo, late + 77, late + 1001)));
}

/* What a program would do that reads event after event, with one of three mistakes. */
static double naive_seconds(const struct song *song, struct events events, size_t asked,
                            const char *name)
{
    const bool is_own = strcmp(name, "own-track-tempo") == 0;
    const bool is_late = strcmp(name, "tempo-late") == 0;
    const double us_per_tick_unit = 1e6 * song->time.tempo.division.ticks_per_quarter;
    uint32_t tempo = DEFAULT_US_PER_QUARTER;
    uint32_t stale_tempo = DEFAULT_US_PER_QUARTER;
    uint64_t tick = 0;
    double seconds = 0;

    for (size_t i = 0; i <= asked; i++) {
        const struct event *event = &events.items[i];

        if (event->tick > tick) {
            seconds +=
                (double)(event->tick - tick) * (is_late ? stale_tempo : tempo) / us_per_tick_unit;
            stale_tempo = tempo;
            tick = event->tick;
        }
        if (event->type != EVENT_TEMPO || (is_own && event->track != events.items[asked].track))
            continue;
        tempo = event_tempo(event);
    }
    return seconds;
}

static int compare_moved(const void *first, const void *second)
{
    const struct event *a = first;
    const struct event *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->offset, b->offset);
}

/* Leaves each event's true tick in `size`. */
static void drop_meta_deltas(struct events events)
{
    uint64_t lost[8] = {0};

    for (size_t i = 0; i < events.count; i++) {
        struct event *event = &events.items[i];

        lost[event->track] += event->status == STATUS_META ? event->delta : 0;
        event->size = (uint32_t)event->tick;
        event->tick -= lost[event->track];
    }
    qsort(events.items, events.count, sizeof *events.items, compare_moved);
}

TEST_SEEDS(times_asked_in_any_order_are_those_of_a_plain_loop, 6)
{
    static const char *const names[] = {"own-track-tempo", "tempo-late", "drops-meta-delta"};
    const struct song *song = song_from(random_song_source(
        random,
        (struct song_shape){.division = "480", .track_count = 4, .events_per_track = 6000}));

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct rendition *rendition = rendition_of(song, names[i]);
        const struct events events = events_of(song);
        const bool is_moved = rendition->player->ticks.mistake == TICKS_LOSE_META_DELTAS;

        if (is_moved)
            drop_meta_deltas(events);
        for (size_t question = 0; question < 100; question++) {
            const size_t asked = random_below(random, events.count);
            const struct event *event = &events.items[asked];
            const struct ratio seconds = rendition_seconds(
                rendition, event->track, ratio_whole(is_moved ? event->size : event->tick));

            EXPECT_THAT(fabs(ratio_approximate(seconds) -
                             naive_seconds(song, events, asked, names[i])) < 1e-8,
                        "%s at event %zu", names[i], asked);
        }
    }
}

static double fixed_point_gap(uint64_t ticks, uint64_t tempo, uint64_t division)
{
    const uint64_t tick_length = (tempo * 1024 / division + 500) / 1000;
    const uint64_t steps = ticks * tick_length / 4;

    return (double)steps / 256000;
}

static uint32_t tempo_stored_last(struct events events)
{
    uint32_t tempo = DEFAULT_US_PER_QUARTER;
    uint32_t offset = 0;

    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        if (event->type == EVENT_TEMPO && event->offset > offset) {
            tempo = event_tempo(event);
            offset = event->offset;
        }
    }
    return tempo;
}

static const char *const looping_players[] = {"fixed-point-tick", "starts-at-last-tempo",
                                              "relabels-division", "tempo-waits-for-beat"};

static void expect_times_of_a_loop(const struct song *song, const char *name)
{
    const struct events events = events_of(song);
    const struct rendition *rendition = rendition_of(song, name);
    const bool waits = strcmp(name, "tempo-waits-for-beat") == 0;
    uint32_t division = song->time.tempo.division.ticks_per_quarter;
    uint32_t tempo = strcmp(name, "starts-at-last-tempo") == 0 ? tempo_stored_last(events)
                                                               : DEFAULT_US_PER_QUARTER;
    uint32_t next_tempo = tempo;
    uint64_t tick = 0;
    double seconds = 0;

    while (strcmp(name, "relabels-division") == 0 && division % 24 != 0)
        division++;
    for (const struct event *event = events.items; event < events.items + events.count; event++) {
        if (strcmp(name, "fixed-point-tick") == 0) {
            seconds += fixed_point_gap(event->tick - tick, next_tempo, division);
            tick = event->tick;
        }
        for (; tick < event->tick; tick++) {
            tempo = waits && tick % division != 0 ? tempo : next_tempo;
            seconds += tempo / (1e6 * division);
        }
        if (event->type == EVENT_TEMPO)
            next_tempo = event_tempo(event);
        EXPECT_THAT(
            fabs(ratio_approximate(rendition_seconds(rendition, event->track, ratio_whole(tick))) -
                 seconds) < 1e-6,
            "%s at byte %u", name, event->offset);
    }
}

TEST_SEEDS(times_are_those_of_a_loop_over_ticks, 6)
{
    const struct song *song = song_from(random_song_source(
        random, (struct song_shape){.division = test_format("%u", random_between(random, 20, 1000)),
                                    .track_count = 3,
                                    .events_per_track = 400}));

    for (size_t i = 0; i < COUNT_OF(looping_players); i++)
        expect_times_of_a_loop(song, looping_players[i]);
}

TEST_SEEDS(sequences_in_turn_last_as_long_as_each_opened_alone, 6)
{
    struct text *source = test_text();
    struct ratio sum = ratio_whole(0);

    text_add(source, "header 2 120");
    for (size_t i = 0; i < 12; i++)
        text_format(source, "; %s+%u tempo %u; +%u program 1 0", i % 3 == 0 ? "track; " : "",
                    random_between(random, 0, 300), random_between(random, 1, 999999),
                    random_between(random, 0, 300));

    const struct song *song = song_from(text_string(source));

    for (uint32_t sequence = 1; sequence <= song->file_track_count; sequence++) {
        struct song alone;
        struct failure failure;

        EXPECT(song_open_bytes(&alone, song->file.bytes, song->file.size,
                               &(struct song_options){.sequence = sequence}, &failure));
        sum = ratio_add(sum, song_end(&alone).seconds);
        song_close(&alone);
    }
    EXPECT(ratio_compare(rendition_length_seconds(rendition_of(song, "plays-sequences-in-turn")),
                         sum) == 0);
}

/* A queue can reach back over many checkpoints, or none. */
TEST_SEEDS(an_event_waits_for_its_poll_as_in_a_plain_loop, 6)
{
    const struct song *song =
        song_from(test_format("header 1 480; track; 9000 tempo 400000; track; 0 repeat 900 %u "
                              "program 1 0; 9000 repeat 900 %u program 1 0;"
                              "30000 repeat 500 40 note 1 C4 80 3",
                              random_between(random, 0, 9), random_between(random, 0, 9)));
    const struct events events = events_of(song);
    struct rendition *rendition = rendition_of(song, "one-event-a-poll");
    double *sent = test_memory(events.count * sizeof *sent);
    double last[2] = {0};

    for (size_t i = 0; i < events.count; i++) {
        const struct event *event = &events.items[i];

        sent[i] = last[event->track] =
            fmax(last[event->track] + 0.005, ratio_approximate(song_seconds(song, event->tick)));
    }
    for (size_t question = 0; question < 200; question++) {
        const size_t asked = random_below(random, events.count);
        const struct event *event = &events.items[asked];
        const struct ratio seconds = rendition_event_seconds(
            rendition, (struct track_spot){event->track, event->tick, event->offset});

        EXPECT_THAT(fabs(ratio_approximate(seconds) - sent[asked]) < 1e-8, "event %zu", asked);
    }
}

TEST(every_pair_can_be_surveyed_and_is_off_where_it_says)
{
    const struct song *song = song_from(
        "header 1 100; track; 0 signature 3/4; 130 tempo 400000; 130 tempo 663130; 400 signature "
        "6/8; 700 tempo 497512;"
        "track; 100 repeat 9 100 note 1 C4 80 70; 500 tempo 300000; 999 program 1 0; 1200 end");
    const struct events events = events_of(song);
    struct survey *survey = survey_of(song);
    size_t count = 0;

    for (size_t i = player_count; i < player_count * player_count; i++) {
        const struct combination pair = combination_with(combination_of(&players[i / player_count]),
                                                         &players[i % player_count]);
        struct player_report report;

        if (pair.parts[0] >= pair.parts[1] || !combination_is_possible(&pair))
            continue;
        count++;
        EXPECT(rendition_open_combination(&report.rendition, &pair, &survey->passes, NULL));
        EXPECT(player_report_measure(&report, NULL));
        EXPECT_THAT(report.first_tick == first_tick_off(&report.rendition, events), "%s + %s",
                    pair.parts[0]->name, pair.parts[1]->name);
        rendition_close(&report.rendition);
    }
    ck_assert_uint_gt(count, 300);
}

TEST(a_long_song_can_be_asked_anywhere)
{
    const struct survey *survey =
        survey_of(song_from("header 0 96; track running; 1 repeat 50000 1 program 1 0"));

    /* A tick of 5.208 ms is cut to 5. */
    struct rendition *rendition =
        &survey_report(survey, player_find("floors-ms-per-gap"))->rendition;

    for (unsigned tick = 50000; tick > 997; tick -= 997)
        EXPECT(ratio_compare(rendition_seconds(rendition, 0, ratio_whole(tick)),
                             ratio_of(tick, 200)) == 0);
}

TEST(a_song_without_tracks_is_played_right_by_all)
{
    const struct survey *survey = survey_of(song_from("header 1 96"));

    for (size_t i = 0; i < player_count; i++)
        EXPECT(!survey->reports[i].is_wrong);
}

TEST(very_many_tracks_have_their_ticks_merged)
{
    ck_assert_uint_eq(event_ticks_count_before(&survey_of(crowded_song())->passes.ticks, 99), 5);
}

/* So many events make long blocks, and the rests make gaps of more than a byte. */
TEST(ticks_are_counted_and_found_as_in_a_plain_loop)
{
    const struct song *song =
        song_from("header 1 96; track running; 0 repeat 300000 3 program 1 0;"
                  "track; 1 repeat 900 997 program 1 0; 900256 program 1 0; 99000000 end");
    const struct event_ticks *ticks = &survey_of(song)->passes.ticks;
    const struct events events = events_of(song);
    size_t count = 1;

    for (size_t i = 1; i < events.count; i++) {
        const uint64_t tick = events.items[i].tick;
        const uint64_t before = events.items[i - 1].tick;

        if (tick > before)
            EXPECT_THAT(event_ticks_after(ticks, before) == tick &&
                            event_ticks_at(ticks, count) == tick &&
                            event_ticks_count_before(ticks, tick) == count++,
                        "event %zu", i);
    }
    ck_assert_uint_eq(event_ticks_after(ticks, song->end_tick), UINT64_MAX);
    ck_assert_uint_eq(event_ticks_at(ticks, count), UINT64_MAX);
}

/* The first gap makes it 3 ms late, and its speed has made that up by the end. */
TEST(a_drift_that_comes_and_goes_between_two_tempos_is_found)
{
    struct survey *survey =
        survey_of(song_from("header 0 960; track; 0 tempo 400000; 52 program 1 0; 147 end"));
    const struct combination pair =
        combination_with(combination_of(player_find("tempo-late")), player_find("44100-at-48000"));
    struct player_report report;

    ck_assert(rendition_open_combination(&report.rendition, &pair, &survey->passes, NULL));
    ck_assert(player_report_measure(&report, NULL));
    ck_assert_uint_eq(report.first_tick, 52);
    ck_assert(!is_noticeable(report.drift_seconds));
    rendition_close(&report.rendition);
}
