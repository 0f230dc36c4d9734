/* The probe files are held to the table of players: each must be found, and found alone. */
#include "probe/judgement.h"
#include "diff/diff.h"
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
        if (players[i].span.plays_sequences_in_turn)
            continue;

        const struct judgement *judgement = judged(answers_of(players[i].name, &notes, &length));

        ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), players[i].name);
        ck_assert_str_eq(names_with(judgement, VERDICT_POSSIBLE), "");
        ck_assert(judgement->has_fault == (i > 0 && !player_is_ending(&players[i])));
    }
}

TEST(full_answers_clear_a_correct_program_of_all_but_a_fault_in_format_2)
{
    ck_assert_str_eq(names_with(judged(answers_of("correct", &notes, &length)), VERDICT_UNTESTED),
                     "plays-sequences-in-turn");
}

static bool moves_starts(const struct player *player)
{
    return player->errs == ERRS_IN_SECONDS && !player_is_ending(player) &&
           !player->clock.freezes_note_lengths && !player->span.plays_sequences_in_turn;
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

TEST(the_tolerance_of_audio_hides_only_the_five_finest_mistakes)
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
    ck_assert_str_eq(
        text_string(hidden),
        " floors-us-per-tick float-time restarts-at-tempo floors-ticks fixed-point-tick");
}

TEST(lengths_that_two_players_give_accuse_neither)
{
    const struct judgement *judgement = judged(answers_of("no-anchor", &length, NULL));

    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert_str_eq(names_with(judgement, VERDICT_POSSIBLE), "last-tempo+no-anchor");
    ck_assert(judgement->has_fault);
}

TEST(one_length_is_not_enough_to_find_two_mistakes_or_a_fitted_number)
{
    static const char *const names[] = {"first-track-tempo+ends-at-last-note", "adds-tail"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct answers *answers = answers_of(names[i], &length, NULL);

        ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), names[i]);
        answers->count = 1;
        ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "");
        ck_assert_str_ne(names_with(judged(answers), VERDICT_POSSIBLE), "");
    }
}

/* So small an overhead gives any length near the right one, and leaves the short file right. */
TEST(a_length_that_is_right_anyway_does_not_confirm_a_fitted_number)
{
    struct answers *answers = answers_of("correct", &length, NULL);

    answers->count = 2;
    answers->items[PROBE_TEMPOS].length_seconds += 0.0655;
    ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "");
    ck_assert_str_eq(names_with(judged(answers), VERDICT_POSSIBLE), "relative-sleep");
}

TEST(mistakes_that_are_alike_are_told_apart_only_by_exact_times)
{
    struct answers *answers = answers_of("fixed-point-tick", &starts, NULL);

    ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "fixed-point-tick");
    for (size_t i = 0; i < answers->items->notes.count; i++)
        answers->items->notes.starts[i] += i % 2 ? 0.001 : 0;
    ck_assert_str_eq(names_with(judged(answers), VERDICT_POSSIBLE), "float-time+fixed-point-tick");
}

static void move_at_random(struct answers *answers, struct random *random, unsigned most_ms)
{
    for (struct answer *answer = answers->items; answer < answers->items + answers->count;
         answer++) {
        for (size_t i = 0; i < answer->notes.count; i++) {
            answer->notes.starts[i] += random_between(random, 0, most_ms) / 1000.0;
            answer->notes.ends[i] += 0.2;
        }
    }
}

TEST_SEEDS(mistakes_are_found_where_they_stand_out_from_other_movement, 2)
{
    struct answers *answers = answers_of("first-wins+rounds-bpm", &notes, NULL);

    move_at_random(answers, random, 20);

    const struct judgement *judgement = judged(answers);

    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "first-wins+rounds-bpm");
    ck_assert_double_eq_tol(judgement->reports->other_movement_seconds, 0.01, 0.002);
    ck_assert(judgement->reports->has_other_lengths);
}

TEST_SEEDS(other_movement_alone_accuses_nobody, 2)
{
    struct answers *answers = answers_of("correct", &starts, NULL);

    move_at_random(answers, random, 20);

    const struct judgement *judgement = judged(answers);

    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert(judgement->has_unexplained);
}

static const struct {
    const char *names;
    const struct answer *form;
    const struct answer *other;
} mixtures[] = {
    {"last-tempo+rounds-bpm", &starts, NULL},
    {"first-track-tempo+ends-at-last-note", &length, NULL},
    {"no-anchor+starts-at-last-tempo", &starts, NULL},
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

/* Mistakes come near to the first three with a fitted overhead, and to the last loosely. */
static const struct {
    double ratio;
    size_t file_count;
} speeds[] = {{0.996, 1}, {1.00096, 1}, {0.99782, 2}, {1.00399, 2}};

TEST_EACH(a_steady_speed_is_blamed_on_nobody, speeds)
{
    struct answers *answers = answers_of("correct", &starts, NULL);

    answers->count = row->file_count;
    for (size_t i = 0; i < answers->count; i++) {
        for (size_t j = 0; j < answers->items[i].notes.count; j++)
            answers->items[i].notes.starts[j] *= row->ratio;
    }

    const struct judgement *judgement = judged(answers);

    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert(judgement->reports->is_steady);
}

TEST(drift_on_the_smpte_file_leaves_the_other_verdicts_standing)
{
    struct answers *answers = answers_of("default-125", &starts, NULL);

    answers->items[PROBE_SMPTE].notes.starts[3] += 0.3;
    ck_assert_str_eq(names_with(judged(answers), VERDICT_FOUND), "default-125");
    ck_assert(judged(answers)->has_unexplained);
}

/* The notes that a combination plays of a file, as a program would list them. */
static void open_list(struct evidence *evidence, const struct probe_file *file,
                      const struct combination *combination)
{
    struct song_passes passes = {.song = &file->song};
    struct text *list = test_text();
    struct rendition rendition;
    struct failure failure;

    EXPECT(rendition_open_combination(&rendition, combination, &passes, NULL));
    text_add(list, "seconds,key,end_seconds\n");
    for (const struct note *note = file->notes; note < file->notes + file->note_count; note++)
        text_format(list, "%.6f,%u,%.6f\n",
                    ratio_approximate(rendition_note_seconds(&rendition, note)), note->key,
                    ratio_approximate(rendition_note_end_seconds(&rendition, note)));
    rendition_close(&rendition);
    song_passes_free(&passes);
    EXPECT(evidence_open_bytes(evidence, (const uint8_t *)list->bytes, list->length, NULL,
                               &(struct evidence_options){0}, NULL, &failure));
}

/* A diff names one mistake where that nearly does, and `probe` may see the second too. */
static bool includes(const struct combination *of_probe, const struct combination *of_diff)
{
    for (size_t i = 0; i < of_diff->count; i++) {
        if (of_diff->parts[i] != CORRECT_PLAYER && !combination_has(of_probe, of_diff->parts[i]))
            return false;
    }
    return true;
}

static bool diff_names_one_of(const struct diff *diff, const struct answer_report *report)
{
    for (size_t i = 0; i < diff->explanation_count; i++) {
        for (size_t j = 0; j < report->own_fit_count; j++) {
            if (includes(&report->own_fits[j], &diff->explanations[i].rendition->combination))
                return true;
        }
    }
    return false;
}

/* Beside it stands a length that nothing gives, so that no player fits the whole. Oversleeping is
 * never tried with another mistake, so for such a pair any name will do, or a steady speed. */
static void expect_named_as_by_diff(const struct probe_file *files, enum probe_kind kind,
                                    const struct combination *combination)
{
    struct answer answers[2] = {0};
    struct judgement judgement;
    struct evidence list;
    struct failure failure;
    struct diff diff;
    struct text *names = test_text();

    combination_add_names(names, combination);
    open_list(&list, &files[kind], combination);
    EXPECT(answers_of_evidence(answers, &files[kind], &list) == 1);
    answers[1] = (struct answer){.file = files, .is_length = true, .length_seconds = 1e9};
    EXPECT(judgement_make(&judgement, answers, 2));
    EXPECT(diff_make(&diff, &files[kind].song, &list, NULL, evidence_usual_within(&list),
                     ENDS_AS_WRITTEN, NULL, &failure));

    const struct answer_report *report = &judgement.reports[0];

    EXPECT_THAT(diff.explanation_count > 0 || combination->count > 1, "%s", text_string(names));
    EXPECT_THAT(diff.explanation_count == 0 || report->is_explained ||
                    diff_names_one_of(&diff, report) ||
                    (combination->count > 1 && combination_is_fitted(combination) &&
                     (report->own_fit_count > 0 || report->is_steady)),
                "%s on %s.mid", text_string(names), files[kind].name);
    diff_free(&diff);
    evidence_close(&list);
}

TEST(an_answer_is_named_as_a_diff_names_it_for_each_player)
{
    const struct probe_file *files = probe_files();

    for (size_t i = 0; i < player_count * PROBE_COUNT; i++) {
        const struct combination alone = combination_of(&players[i / PROBE_COUNT]);

        expect_named_as_by_diff(files, i % PROBE_COUNT, &alone);
    }
}

TEST_SEEDS(an_answer_is_named_as_a_diff_names_it_for_pairs, 40)
{
    const struct probe_file *files = probe_files();
    struct combination pair;

    do
        pair =
            combination_with(combination_of(&players[1 + random_below(random, player_count - 1)]),
                             &players[1 + random_below(random, player_count - 1)]);
    while (!combination_is_possible(&pair));
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++)
        expect_named_as_by_diff(files, kind, &pair);
}

TEST(answers_that_fit_different_players_are_a_fault_and_find_nobody)
{
    struct answers *answers = answers_of("no-anchor", &starts, NULL);

    answers->items[PROBE_DEFAULTS] =
        answers_of("division-24", &starts, NULL)->items[PROBE_DEFAULTS];

    const struct judgement *judgement = judged(answers);

    ck_assert(judgement->has_fault && !judgement->has_unexplained);
    ck_assert_str_eq(names_with(judgement, VERDICT_FOUND), "");
    ck_assert_str_eq(judgement->reports[PROBE_TEMPOS].own_fits->parts[0]->name, "no-anchor");
    ck_assert_str_eq(judgement->reports[PROBE_DEFAULTS].own_fits->parts[0]->name, "division-24");
}

TEST_SEEDS(notes_that_wander_at_random_are_not_named, 10)
{
    struct answers *answers = answers_of("correct", &starts, NULL);

    for (size_t i = 0; i < answers->count; i++) {
        struct played_notes *played = &answers->items[i].notes;

        for (size_t j = 0; j < played->count; j++)
            played->starts[j] += random_between(random, 0, 50) / 1000.0;
    }

    const struct judgement *judgement = judged(answers);

    for (size_t i = 0; i < answers->count; i++)
        ck_assert(answer_is_unexplained(&judgement->reports[i]));
}
