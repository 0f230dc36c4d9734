/* The probe files are held to the table of players: each must be found, and found alone. */
#include "probe/judgement.h"
#include "support/suite.h"

#include <math.h>

static void close_files(void *files)
{
    probe_files_close(files);
}

static const struct probe_file *probe_files(void)
{
    struct probe_file *files = test_memory(PROBE_COUNT * sizeof *files);
    struct failure failure;

    EXPECT(probe_files_open(files, &failure));
    return until_test_ends(files, close_files);
}

static const struct answer starts = {.kind = EVIDENCE_LIST, .within_seconds = 0.002};
static const struct answer notes = {.kind = EVIDENCE_LIST,
                                    .has_ends = true,
                                    .has_bars = true,
                                    .has_beats = true,
                                    .within_seconds = 0.002};
static const struct answer length = {
    .kind = EVIDENCE_LIST, .is_length = true, .within_seconds = 0.001};
static const struct answer audio = {.kind = EVIDENCE_AUDIO, .within_seconds = 0.02};

struct answers {
    struct answer items[MOST_ANSWERS];
    size_t count;
};

/* `names` are joined by '+', and `other` may be NULL. */
static struct answers *answers_of(const char *names, const struct answer *form,
                                  const struct answer *other)
{
    const struct probe_file *files = probe_files();
    struct answers *answers = test_memory(sizeof *answers);
    struct combination combination = combination_of(CORRECT_PLAYER);
    struct trial trial;

    for (const char *name = names; *name; name += strspn(name, "+")) {
        combination = combination_with(
            combination, player_find(test_format("%.*s", (int)strcspn(name, "+"), name)));
        name += strcspn(name, "+");
    }
    for (size_t i = 0; i < PROBE_COUNT * (other ? 2U : 1U); i++) {
        struct answer *answer = &answers->items[answers->count++];

        *answer = other && i % 2 ? *other : *form;
        answer->file = &files[other ? i / 2 : i];
        answer->has_bars &= answer->file != &files[PROBE_SMPTE];
    }

    trial_open(&trial, answers->items, answers->count);
    for (size_t i = 0; i < answers->count; i++)
        answers->items[i] = trial_answer_of(&trial, &combination, i);
    trial_close(&trial);
    return answers;
}

static const struct judgement *judged(const struct answers *answers)
{
    struct judgement *judgement = test_memory(sizeof *judgement);

    EXPECT(judgement_make(judgement, answers->items, answers->count));
    return judgement;
}

static const char *names_with(const struct judgement *judgement, enum verdict verdict)
{
    struct text *names = test_text();

    for (size_t i = 0; i < player_count; i++) {
        if (judgement->verdicts[i] == verdict)
            text_format(names, "%s%s", names->length > 0 ? "+" : "", players[i].name);
    }
    return text_string(names);
}

TEST(full_answers_find_every_player_alone)
{
    for (size_t i = 0; i < player_count; i++) {
        const struct judgement *judgement = judged(answers_of(players[i].name, &notes, &length));

        ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), players[i].name);
        ck_assert_str_eq(names_with(judgement, VERDICT_POSSIBLE), "");
        ck_assert(judgement->has_fault == (i > 0 && !player_is_ending(&players[i])));
    }
}

TEST(full_answers_clear_a_correct_program_of_everything)
{
    ck_assert_str_eq(names_with(judged(answers_of("correct", &notes, &length)), VERDICT_UNTESTED),
                     "");
}

static bool moves_starts(const struct player *player)
{
    return player->errs == ERRS_IN_SECONDS && !player_is_ending(player) &&
           !player->clock.freezes_note_lengths;
}

TEST(starts_alone_find_each_player_that_moves_them_and_leave_the_rest_untested)
{
    for (size_t i = 1; i < player_count; i++) {
        const struct judgement *judgement = judged(answers_of(players[i].name, &starts, NULL));

        ck_assert_str_eq(names_with(judgement, VERDICT_FOUND),
                         moves_starts(&players[i]) ? players[i].name : "correct");
        ck_assert(moves_starts(&players[i]) || judgement->verdicts[i] == VERDICT_UNTESTED);
    }
}

TEST(the_tolerance_of_audio_hides_only_the_four_finest_mistakes)
{
    struct text *hidden = test_text();

    for (size_t i = 1; i < player_count; i++) {
        if (!moves_starts(&players[i]))
            continue;

        const struct judgement *judgement = judged(answers_of(players[i].name, &audio, NULL));

        if (judgement->verdicts[i] == VERDICT_UNTESTED)
            text_format(hidden, " %s", players[i].name);
        else
            ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), players[i].name);
    }
    ck_assert_str_eq(text_string(hidden),
                     " floors-us-per-tick float-time restarts-at-tempo floors-ticks");
}

TEST(lengths_that_two_players_give_accuse_neither)
{
    const struct judgement *judgement = judged(answers_of("no-anchor", &length, NULL));

    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert_str_eq(names_with(judgement, VERDICT_POSSIBLE), "last-tempo+no-anchor");
    ck_assert(judgement->has_fault);
}

static const struct {
    const char *names;
    const struct answer *form;
    const struct answer *other;
} mixtures[] = {
    {"last-tempo+rounds-bpm", &starts, NULL},
    {"first-track-tempo+ends-at-last-note", &length, NULL},
    {"default-100+smpte-29", &audio, NULL},
    {"smpte-as-division+ends-at-last-event+unsorted-tempos", &starts, &length},
    {"first-tempo+ignores-signature", &notes, NULL},
    {"first-wins+rounds-bpm+one-event-a-poll", &starts, NULL},
};

TEST_EACH(several_mistakes_are_found_together, mixtures)
{
    ck_assert_str_eq(
        names_with(judged(answers_of(row->names, row->form, row->other)), VERDICT_FOUND),
        row->names);
}

TEST(a_coarse_clock_is_allowed_for)
{
    struct answers *answers = answers_of("rounds-bpm", &starts, NULL);

    for (struct answer *answer = answers->items; answer < answers->items + answers->count;
         answer++) {
        answer->coarseness_seconds = 0.005;
        for (size_t i = 0; i < answer->notes.count; i++)
            answer->notes.starts[i] = ceil(answer->notes.starts[i] * 100) / 100;
    }
    ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "rounds-bpm");
}

TEST(a_drift_of_no_known_kind_accuses_nobody)
{
    struct answers *answers = answers_of("correct", &starts, NULL);

    for (struct answer *answer = answers->items; answer < answers->items + answers->count;
         answer++) {
        for (size_t i = 0; i < answer->notes.count; i++)
            answer->notes.starts[i] *= 1.013;
    }

    const struct judgement *judgement = judged(answers);

    ck_assert(judgement->has_unexplained && judgement->has_fault &&
              judgement->reports[0].is_steady);
    ck_assert_double_eq_tol(judgement->reports[0].ratio, 1.013, 1e-9);
    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert_str_eq(names_with(judgement, VERDICT_POSSIBLE), "");
}

TEST(drift_on_the_smpte_file_leaves_the_other_verdicts_standing)
{
    struct answers *answers = answers_of("default-125", &starts, NULL);

    answers->items[PROBE_SMPTE].notes.starts[3] += 0.3;
    ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "default-125");
    ck_assert(judged(answers)->has_unexplained);
}
