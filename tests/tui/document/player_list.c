/* What the screen hands to its worker: the players as rows, and a comparison. */
#include "tui/document/player_list.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/takes.h"
#include "tui/document/comparison.h"

static const float *drift_of(const struct player_list *list, const char *name)
{
    size_t row = 0;

    while (fit_player(list->rows[row].fit) != player_find(name))
        row++;
    return list->rows[row].drift;
}

TEST(the_plot_runs_from_the_start_to_the_end)
{
    struct failure failure;
    struct player_list *list = player_list_make(song_fixture("worked-example"), "",
                                                USUAL_OVERHEAD_SECONDS, NULL, &failure);
    const float *early = drift_of(list, "ignores-tempo");
    const float *bars = drift_of(list, "ignores-signature");

    ck_assert_float_eq(early[0], 0);
    ck_assert_float_eq_tol(early[96], -2.5 / 6, 0.01);
    ck_assert_float_eq_tol(early[PLAYER_DRIFT_POINTS - 1], -0.641998, 1e-5);
    ck_assert_float_eq(bars[96], 0);
    ck_assert_float_eq_tol(bars[PLAYER_DRIFT_POINTS - 1], -1.0 / 3, 1e-5);
    player_list_free(list);
}

struct patience {
    size_t most_reports;
    size_t report_count;
    unsigned percent;
};

static bool is_patient(void *context, unsigned percent)
{
    struct patience *patience = context;

    EXPECT(percent >= patience->percent || patience->report_count >= patience->most_reports);
    patience->percent = percent;
    return patience->report_count++ < patience->most_reports;
}

typedef bool job(const struct progress *progress, struct failure *failure);

/* Whenever it is told to stop, it fails and says why. The sanitizers see that it frees all. */
static void expect_stoppable(job *run)
{
    struct patience whole = {.most_reports = SIZE_MAX};
    struct failure failure;

    EXPECT(run(&(struct progress){.report = is_patient, .context = &whole}, &failure));
    EXPECT(whole.report_count > 100);
    for (size_t part = 0; part < 40; part++) {
        struct patience patience = {.most_reports = whole.report_count * part * part / 1600};

        EXPECT(!run(&(struct progress){.report = is_patient, .context = &patience}, &failure));
        EXPECT(failure.cause == CAUSE_STOPPED);
        EXPECT(patience.report_count < patience.most_reports + 10);
    }
}

static bool rank_players(const struct progress *progress, struct failure *failure)
{
    struct player_list *list = player_list_make(song_fixture("worked-example"), "end@7",
                                                USUAL_OVERHEAD_SECONDS, progress, failure);
    const bool is_made = list != NULL;

    player_list_free(list);
    return is_made;
}

TEST(ranking_the_players_can_be_stopped_anywhere)
{
    expect_stoppable(rank_players);
}

static bool compare(const struct progress *progress, struct failure *failure)
{
    const struct song *song = song_fixture("worked-example");
    const struct take take = take_of(song, "first-tempo");

    take.notes[1].key = LEFT_OUT;

    const struct evidence b = {.kind = EVIDENCE_SONG, .song = *take_song(take)};
    struct comparison *comparison = comparison_make(song, &b, progress, failure);
    const bool is_made = comparison != NULL;

    comparison_free(comparison);
    return is_made;
}

TEST(comparing_can_be_stopped_anywhere)
{
    expect_stoppable(compare);
}
