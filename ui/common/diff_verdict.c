#include "common/diff_verdict.h"

#include "base/number.h"
#include "common/evidence.h"
#include "common/phrases.h"

static bool has_offset(const struct diff *diff, double seconds)
{
    return fabs(seconds) > diff->tolerance_seconds;
}

static void add_same(struct text *text, const struct diff *diff)
{
    if (diff->a.count == 0) {
        text_add(text, "Neither file has any notes.");
        return;
    }
    text_add(text, diff->is_heard_same ? "The notes sound at the same times"
                                       : "The notes are written at the same times");
    if (diff->b_kind == EVIDENCE_AUDIO) {
        text_add(text, ", as far as the audio shows");
    } else if (diff->max_drift_seconds.numerator != 0) {
        text_add(text, ", to within ");
        phrase_amount(text, diff->max_drift_seconds);
    }
    text_add(text, diff->kind == DIFF_BAR_LINES && diff->is_heard_same
                       ? ". Only the bar lines differ."
                       : ".");
}

static void add_releases(struct text *text, const struct diff *diff)
{
    const uint32_t in_a = diff->releases_only_in_a;
    const uint32_t in_b = diff->releases_only_in_b;

    text_format(text, "%c lacks ", in_a > in_b ? 'B' : 'A');
    phrase_count(text, MAX(in_a, in_b) - MIN(in_a, in_b), "release");
    text_format(text, " (Note Off) that %c has.", in_a > in_b ? 'A' : 'B');
}

static void add_lengths(struct text *text, const struct diff *diff)
{
    if ((diff->releases_only_in_a == 0) != (diff->releases_only_in_b == 0)) {
        text_add(text, "The notes start together, but ");
        add_releases(text, diff);
        return;
    }
    text_add(text, "The notes start together, and only their lengths differ: ");
    phrase_count(text, diff->ends_off, "note");
    text_add(text, ", by up to ");
    phrase_amount(text, diff->max_drift_seconds);
    text_add_char(text, '.');
    if (diff->releases_only_in_a != diff->releases_only_in_b) {
        text_add_char(text, ' ');
        add_releases(text, diff);
    }
}

static void add_ratio(struct text *text, const struct diff *diff)
{
    text_add(text, "B is ");
    phrase_speed(text, ratio_near(fmax(diff->ratio, 1e-12)));
    text_add(text, " throughout: a constant ratio of ");
    number_add_trimmed(text, ratio_near(diff->ratio), fabs(diff->ratio - 1) < 0.05 ? 6 : 4);
    if (has_offset(diff, diff->offset_seconds)) {
        text_add(text, ", from a start ");
        phrase_drift(text, ratio_near(diff->offset_seconds));
    }
    text_add_char(text, '.');
    if (fabs(fabs(log(diff->ratio)) - log(1.001)) < 4e-5)
        add_video_ratio(text, diff->ratio > 1);
}

static void add_keeps_time(struct text *text, const struct diff *diff)
{
    text_add(text, "B keeps time");
    if (has_offset(diff, diff->offset_seconds)) {
        text_add(text, ", though ");
        phrase_drift(text, ratio_near(diff->offset_seconds));
        text_add_char(text, ',');
    }
}

static void add_jump(struct text *text, const struct diff *diff)
{
    const struct position place =
        note_list_position(&diff->a, diff->a.notes[diff->jumps.note].tick);

    add_keeps_time(text, diff);
    text_add(text, " and then jumps: from ");
    phrase_position(text, &place);
    text_add(text, " (");
    number_add_duration(text, place.seconds, 3);
    text_add(text, " in A) it is ");
    if (has_offset(diff, diff->offset_seconds)) {
        phrase_amount(text, ratio_near(diff->jumps.seconds));
        text_add(text, diff->jumps.seconds > 0 ? " later than that" : " earlier than that");
    } else {
        phrase_drift(text, ratio_near(diff->jumps.seconds));
    }
    text_add_char(text, '.');
    if (diff->jumps.count > 1) {
        text_add(text, " It jumps ");
        phrase_count(text, diff->jumps.count - 1, "more time");
        text_add(text, " after that.");
    }
}

static void add_turn(struct text *text, const struct diff *diff)
{
    const struct song *song = diff->turning_song;
    const struct position turn = position_at_tick(&song->time, diff->turning_tick);
    const bool is_tempo =
        tempo_map_at(&song->time.tempo, diff->turning_tick)->tick == diff->turning_tick;

    add_keeps_time(text, diff);
    text_format(text, " until %c's %s change at ", song == diff->a.song ? 'A' : 'B',
                is_tempo ? "tempo" : "meter");
    phrase_position(text, &turn);
    text_add(text, ", and drifts from there.");
}

/* "3 ms late", or "early by up to 1.146 s". */
static void add_how_far(struct text *text, const struct diff *diff, struct spread seconds)
{
    if (!has_offset(diff, seconds.high - seconds.low)) {
        phrase_drift(text, ratio_near(spread_middle(seconds)));
        return;
    }
    if (seconds.low > 0)
        text_add(text, "late");
    else
        text_add(text, seconds.high < 0 ? "early" : "early or late");
    text_add(text, " by up to ");
    phrase_amount(text, ratio_near(fmax(-seconds.low, seconds.high)));
}

static void add_moved(struct text *text, const struct diff *diff)
{
    phrase_count(text, diff->strays.count, "note");
    if (diff->stray_track > 0)
        text_format(text, " of track %u", diff->stray_track);
    text_add(text, diff->strays.count == 1 ? " is " : " are ");
    add_how_far(text, diff, diff->strays.seconds);
    text_add(text, has_offset(diff, diff->offset_seconds) ? " against B's other notes, which "
                                                          : " in B, and the rest ");
    if (has_offset(diff, diff->offset_seconds)) {
        text_add(text, "are all ");
        phrase_drift(text, ratio_near(diff->offset_seconds));
    } else {
        text_add(text, "start on time");
    }
    text_add_char(text, '.');
}

static void add_excerpt(struct text *text, const struct diff *diff)
{
    const struct excerpt *excerpt = &diff->excerpt;

    text_add(text, "B is an excerpt: bar");
    if (excerpt->first_bar < excerpt->last_bar) {
        text_add(text, "s ");
        number_add_integer(text, excerpt->first_bar);
        text_add(text, " to");
    }
    text_add_char(text, ' ');
    number_add_integer(text, excerpt->last_bar);
    text_add(text, diff->kind == DIFF_EXCERPT ? " of A, and its notes start in time." : " of A.");
    if (diff->kind == DIFF_EXCERPT && diff->offset_seconds < -diff->tolerance_seconds) {
        text_add(text, " It starts ");
        phrase_amount(text, ratio_near(diff->offset_seconds));
        text_add(text, " into A.");
    } else if (diff->kind == DIFF_EXCERPT && has_offset(diff, diff->offset_seconds)) {
        text_add(text, " It has a lead-in of ");
        phrase_amount(text, ratio_near(diff->offset_seconds));
        text_add_char(text, '.');
    }
    if (diff->b.key_mask == 0)
        text_add(text, " B has no keys, so this goes by rhythm alone.");
    if (excerpt->places > 1) {
        text_add(text, " It fits as well in ");
        phrase_count(text, excerpt->places - 1, "other place");
        text_add(text, " of A; `--from` and `--to` choose one.");
    }
}

static void add_singles(struct text *text, const struct diff *diff)
{
    const uint32_t lacked = diff_only_in_a(diff) - diff->excerpt.notes_outside;

    if (lacked + diff_only_in_b(diff) == 0)
        return;
    text_add(text, diff->excerpt.places > 0 ? " In those bars, B " : " B ");
    if (lacked > 0) {
        text_add(text, "lacks ");
        phrase_count(text, lacked, "note");
        text_add(text, diff_only_in_b(diff) > 0 ? " of A's, and " : " of A's.");
    }
    if (diff_only_in_b(diff) > 0) {
        text_add(text, "has ");
        phrase_count(text, diff_only_in_b(diff), "extra note");
        text_add_char(text, '.');
    }
}

static void add_drift_kind(struct text *text, const struct diff *diff)
{
    switch (diff->kind) {
    case DIFF_OFFSET:
        text_add(text, "B is ");
        phrase_drift(text, ratio_near(diff->offset_seconds));
        text_add(text, " throughout: a constant offset.");
        break;
    case DIFF_RATIO:
        add_ratio(text, diff);
        break;
    case DIFF_TEMPO_CHANGE:
        add_turn(text, diff);
        break;
    case DIFF_JUMP:
        add_jump(text, diff);
        break;
    case DIFF_MOVED:
        add_moved(text, diff);
        break;
    case DIFF_ROUNDING:
        text_add(text, diff->explanation_count > 0 ||
                               diff->a.song->layout.division == diff->b.song->layout.division
                           ? "B differs by rounding."
                           : "B differs by rounding, to the ticks of the coarser division.");
        break;
    default:
        text_add(text, diff->differs_by_tempo
                           ? "The notes are on the same beats, and the tempo maps differ."
                           : "B drifts from A, by no constant offset or ratio.");
    }
}

static void add_pedal(struct text *text, const struct diff *diff)
{
    const struct pedal_difference *pedal = &diff->pedal;

    if (pedal->presses_in_a != pedal->presses_in_b) {
        text_add(text, " The sustain pedal is pressed ");
        phrase_count(text, pedal->presses_in_b, "time");
        text_format(text, " in B, and %u in A.", pedal->presses_in_a);
    } else if (pedal->moves_in_a != pedal->moves_in_b) {
        text_format(text, " In %c the sustain pedal is left down.",
                    pedal->moves_in_a < pedal->moves_in_b ? 'A' : 'B');
    } else if (pedal->strays.count > 0) {
        text_add(text, " The sustain pedal is ");
        add_how_far(text, diff, pedal->strays.seconds);
        text_add(text, " in B");
        if (pedal->strays.count < pedal->moves_in_a)
            text_format(text, ", in %u of its %zu moves", pedal->strays.count, pedal->moves_in_a);
        text_add_char(text, '.');
    }
}

static void add_heard(struct text *text, const struct diff *diff)
{
    const bool is_only_heard = diff->heard_ends_off > 0 && diff->ends_off == 0;

    if (diff->is_heard_same && !diff->is_same) {
        text_add(text,
                 " Yet they are heard alike, since a pedal or another release decides their ends.");
    } else if (is_only_heard) {
        text_add(text, " But they do not sound alike: the heard end differs in ");
        phrase_count(text, diff->heard_ends_off, "note");
        text_add_char(text, '.');
    }
    add_pedal(text, diff);
    if (is_only_heard)
        text_add(text, " `--heard` makes that the verdict.");
}

static void add_lost(struct text *text, const struct diff *diff)
{
    uint32_t first = 0;

    if (diff->kind == DIFF_UNRELATED) {
        text_add(text, "The attacks in B do not lie on the notes of A, at any steady speed. It may "
                       "be audio of another song.");
        return;
    }
    while (diff_is_paired(diff, first))
        first++;
    text_format(text, "The audio cannot be followed for %u of the %u notes, from about bar ",
                diff->lost_count, diff->a.count);
    number_add_integer(text, note_list_position(&diff->a, diff->a.notes[first].tick).bar);
    text_add(text, " on: its attacks lie elsewhere, as after a large change of speed.");
}

void add_diff_kind(struct text *text, const struct diff *diff)
{
    if (diff->lost_count > 0) {
        add_lost(text, diff);
        return;
    }
    if (diff->is_same)
        add_same(text, diff);
    else if (diff->kind == DIFF_UNRELATED)
        text_add(text, diff->b.key_mask != 0
                           ? "The files have few notes in common, if any."
                           : "The times of B do not follow the rhythm of A, so they may be of "
                             "another song. A list with keys would settle it.");
    else if (diff->kind == DIFF_EXCERPT)
        add_excerpt(text, diff);
    else if (diff->kind == DIFF_LENGTHS)
        add_lengths(text, diff);
    else if (diff->kind != DIFF_NOTES)
        add_drift_kind(text, diff);
    else if (diff->pairing.count > 0)
        text_format(text, "The notes that both files have %s at the same times.",
                    diff->heard_ends_off == 0 ? "sound" : "are written");
    add_heard(text, diff);
    if (diff->lengths_off > 0) {
        text_add(text, " Besides that, the length differs in ");
        phrase_count(text, diff->lengths_off, "note");
        text_add_char(text, '.');
    }
    if (diff->excerpt.places > 0 && diff->kind != DIFF_EXCERPT) {
        text_add_char(text, ' ');
        add_excerpt(text, diff);
    }
    if (diff->kind != DIFF_UNRELATED || diff->b.key_mask != 0)
        add_singles(text, diff);
}

/* Only names are given, since to describe one would be to accuse it. */
static void add_tie(struct text *text, const struct diff *diff, const struct explanation *tied,
                    size_t count)
{
    text_format(text, "%zu %s %s, and these notes cannot tell them apart: ", count,
                tied->rendition->combination.count > 1 ? "pairs of players" : "players",
                diff->is_same ? "count A's bars as B does" : "turn A into B");
    for (size_t i = 0; i < count; i++) {
        text_add(text, list_separator(i, count));
        combination_add_names(text, &tied[i].rendition->combination);
    }
    text_add(
        text,
        ". `midiscope explain PLAYER` describes each, and `midiscope probe` tells them apart.");
}

/* A player that is fitted, or misses by far more, is no tie with the best. */
static size_t count_tied(const struct explanation *best, size_t count)
{
    size_t tied = 1;

    while (tied < count &&
           player_is_fitted(best[tied].rendition->player) ==
               player_is_fitted(best->rendition->player) &&
           best[tied].miss_seconds <= 2 * best->miss_seconds + 1e-4)
        tied++;
    return tied;
}

static void add_runners_up(struct text *text, const struct explanation *others, size_t count)
{
    if (count == 0)
        return;
    text_add(text, " Within the tolerance, so ");
    text_add(text, count == 1 ? "does " : "do ");
    for (size_t i = 0; i < count; i++) {
        text_add(text, list_separator(i, count));
        combination_add_names(text, &others[i].rendition->combination);
    }
    text_add_char(text, '.');
}

static void add_culprits(struct text *text, const struct diff *diff, const struct explanation *best,
                         size_t count)
{
    const size_t tied = count_tied(best, count);

    if (tied > 1) {
        add_tie(text, diff, best, tied);
        return;
    }
    add_combination_that(text, &best->rendition->combination);
    text_add(text, diff->is_same ? " counts A's bars as B does" : " turns A into B");
    if (has_offset(diff, best->lead_in_seconds)) {
        text_add(text,
                 best->lead_in_seconds > 0 ? ", after a lead-in of " : ", but for its first ");
        phrase_amount(text, ratio_near(best->lead_in_seconds));
    }
    text_add_char(text, '.');
    evidence_add(text, best->rendition);
    add_runners_up(text, best + 1, count - 1);
    text_add_char(text, ' ');
    add_pointer_to_cures(text, &best->rendition->combination);
}

static void add_nearest(struct text *text, const struct diff *diff)
{
    const struct player *player = diff->nearest.rendition->player;

    text_format(
        text,
        "No known player fits every note, but %s, which %s, fits the starts of %u of the %u."
        " It would fit all with `--within ",
        player->name, player->summary, diff->nearest_fit_count, diff->pairing.count);
    number_add_trimmed(
        text, ratio_of(ratio_floor(ratio_near(diff->nearest.miss_seconds * 1000)) + 1, 1000), 3);
    text_add(text, "`.");
}

static void add_lead_in(struct text *text, const struct diff *diff)
{
    const size_t others = diff->explanation_count - 1;

    text_add(text, "If that is a recording's lead-in, the player is correct.");
    if (others == 0)
        return;
    text_add(text, " If it is not, ");
    for (size_t i = 0; i < others; i++)
        text_format(text, "%s%s", list_separator(i, others),
                    diff->explanations[i + 1].rendition->player->name);
    text_add(text, " would give just that offset.");
}

void add_diff_players(struct text *text, const struct diff *diff)
{
    const struct explanation *best = diff->explanations;
    const bool is_correct =
        diff->explanation_count > 0 && best->rendition->player == CORRECT_PLAYER;

    if (diff->is_same && diff->explanation_count > 1)
        add_culprits(text, diff, best + 1, diff->explanation_count - 1);
    else if (diff->is_same || diff->kind == DIFF_NOTES || diff->kind == DIFF_UNRELATED ||
             (diff->kind == DIFF_EXCERPT && (is_correct || diff->explanation_count == 0)))
        return;
    else if (is_correct && diff->kind == DIFF_OFFSET)
        add_lead_in(text, diff);
    else if (is_correct)
        text_add(text, "That is little enough for a correct player, allowing for a lead-in.");
    else if (diff->explanation_count > 0)
        add_culprits(text, diff, best, diff->explanation_count);
    else if (diff->nearest.rendition)
        add_nearest(text, diff);
    else if (diff->kind != DIFF_ROUNDING)
        text_add(text, "No known player turns A into B.");
    if (diff->step_seconds > 0)
        text_format(text, " This allows for B's times being in steps of %.0f ms.",
                    1000 * diff->step_seconds);
}
