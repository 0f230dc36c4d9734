/* What kind of difference a diff has found. The simplest description that holds is given. */
#include "diff/diff_steps.h"
#include "diff/map_diff.h"

enum {
    CHANGES_TRIED = 16,
    MOST_TICKS_MOVED_ON = 3,
    MOST_JUMPS = 8,
    LEAST_CHORDS_IN_STEP = 3, /* on each side of a jump; fewer have only moved */
    STRAYS_ONE_IN = 5 /* at most so many pairs may stray, and the rest still count as steady */
};

/* How the drift strays from a line that is level up to a time of A, and then slopes. */
static struct spread spread_about(const struct diff *diff, double turn_seconds, double slope)
{
    struct spread spread = EMPTY_SPREAD;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (diff_is_paired(diff, i))
            spread_add(&spread, diff_start_drift(diff, i) -
                                    slope * fmax(0, diff->a.spans[i].start - turn_seconds));
    }
    return spread;
}

static struct line_fit fit_between(const struct diff *diff, double from_seconds, double seconds)
{
    struct line_fit fit = {0};

    for (uint32_t i = 0; i < diff->a.count && diff->a.spans[i].start <= seconds; i++) {
        if (diff_is_paired(diff, i) && diff->a.spans[i].start >= from_seconds)
            line_fit_add(&fit, diff->a.spans[i].start, diff_start_drift(diff, i));
    }
    return fit;
}

static bool take_line(struct diff *diff, double slope, double most_miss_seconds)
{
    const struct spread spread = spread_about(diff, 0, slope);

    if (slope <= -1 || spread_radius(spread) > most_miss_seconds)
        return false;
    diff->ratio = 1 + slope;
    diff->offset_seconds = spread_middle(spread);
    return true;
}

static double tick_seconds(const struct song *song, uint64_t tick)
{
    const double next =
        ratio_approximate(ratio_subtract(song_seconds(song, tick + 1), song_seconds(song, tick)));

    return tick == 0 ? next
                     : fmax(next, ratio_approximate(ratio_subtract(song_seconds(song, tick),
                                                                   song_seconds(song, tick - 1))));
}

static double drift_in_ticks(const struct diff *diff, double drift, uint64_t a_tick,
                             uint64_t b_tick)
{
    if (fabs(drift) <= diff->tolerance_seconds)
        return 0;
    return fabs(drift) /
           (0.9999 * fmax(tick_seconds(diff->a.song, a_tick), tick_seconds(diff->b.song, b_tick)));
}

/* Of one division, two songs have other ticks only if their tempos differ, as after baking. */
static bool have_other_ticks(const struct diff *diff)
{
    return diff->a.song->layout.division != diff->b.song->layout.division ||
           (!diff->shares_ticks && map_diff_count(diff->a.song, diff->b.song).in_tempo > 0);
}

/* Rounding the tick of a tempo change shifts the notes after it, on top of their own rounding. */
static double slip_seconds(const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;

    if (map->division.is_smpte || map->changes.count == 1)
        return 0;
    return 1.5 * tempo_map_range(map, 0, song->end_tick).slowest_us / MICROSECONDS_PER_SECOND /
           map->division.ticks_per_quarter;
}

/* An end may be two ticks out, where a start and a length were each rounded. A few notes may be
 * three out, where they were moved on to keep their order. */
static bool is_rounded_to_ticks(const struct diff *diff)
{
    uint32_t moved_on = 0;

    if (!diff_is_of_songs(diff) || !have_other_ticks(diff))
        return false;
    if (diff->a.song->layout.division != diff->b.song->layout.division &&
        ratio_approximate(diff->max_drift_seconds) <
            fmax(slip_seconds(diff->a.song), slip_seconds(diff->b.song)))
        return true;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i))
            continue;

        const struct note *note = &diff->a.notes[i];
        const double start = drift_in_ticks(diff, diff_start_drift(diff, i), note->tick,
                                            diff->b.notes[diff->pairing.partners[i]].tick);
        const double end = diff_has_end(diff, i)
                               ? drift_in_ticks(diff, diff_end_drift(diff, i), note->end_tick,
                                                diff->b.notes[diff->end_partners[i]].end_tick)
                               : 0;

        if (fmax(start, end) >= MOST_TICKS_MOVED_ON)
            return false;
        moved_on += start >= 1 || end >= 2;
    }
    return moved_on <= diff->pairing.count / STRAYS_ONE_IN;
}

/* The first pair from `first` on that cannot share one offset with those before it, which is left
 * in `steady`. */
static uint32_t find_departure(const struct diff *diff, uint32_t first, double within_seconds,
                               struct spread *steady)
{
    uint32_t i = first;

    for (*steady = EMPTY_SPREAD; i < diff->a.count; i++) {
        struct spread widened = *steady;

        if (diff_is_paired(diff, i))
            spread_add(&widened, diff_start_drift(diff, i));
        if (spread_radius(widened) > within_seconds)
            break;
        *steady = widened;
    }
    return i;
}

/* Whether the drift is level but for a few sudden steps. An opening that is on time may be of any
 * length, since it is not what has moved. */
static bool find_jumps(struct diff *diff, double within_seconds)
{
    struct spread opening;
    struct jumps jumps = {.note = find_departure(diff, 0, within_seconds, &opening)};
    struct spread before = opening;

    if (diff_count_paired_chords(diff, 0, jumps.note) < LEAST_CHORDS_IN_STEP &&
        fabs(spread_middle(opening)) > diff->tolerance_seconds)
        return false;
    for (uint32_t first = jumps.note; first < diff->a.count;) {
        struct spread after;
        const uint32_t end = find_departure(diff, first, within_seconds, &after);

        if (jumps.count == MOST_JUMPS ||
            diff_count_paired_chords(diff, first, end) < LEAST_CHORDS_IN_STEP ||
            fmax(after.low - before.high, before.low - after.high) <=
                fmax(diff->tolerance_seconds,
                     2 * fmax(spread_radius(before), spread_radius(after))))
            return false;
        if (jumps.count++ == 0)
            jumps.seconds = spread_middle(after) - spread_middle(before);
        before = after;
        first = end;
    }
    if (jumps.count == 0)
        return false;
    diff->jumps = jumps;
    diff->offset_seconds = spread_middle(opening);
    return true;
}

/* Whether the drift is level up to a time of A, and heads straight for the departure from there. */
static bool turns_at(struct diff *diff, double seconds, uint32_t departure)
{
    const struct line_fit before = fit_between(diff, 0, seconds + JITTER_SECONDS / 1000);
    const double span = diff->a.spans[departure].start - seconds;
    const double slope = span > 0 ? (diff_start_drift(diff, departure) - before.mean_y) / span : 0;

    if (before.count == 0 ||
        fabs(line_fit_at(&before, seconds) - before.mean_y) > diff->tolerance_seconds / 3)
        return false;
    for (uint32_t i = departure; i-- > 0 && diff->a.spans[i].start > seconds;) {
        if (diff_is_paired(diff, i) &&
            fabs(diff_start_drift(diff, i) - before.mean_y -
                 slope * (diff->a.spans[i].start - seconds)) > diff->tolerance_seconds)
            return false;
    }
    diff->offset_seconds = before.mean_y;
    return true;
}

/* Tries the changes of one song that come last before the departure, the latest first. */
static bool find_turn_in(struct diff *diff, const struct song *song, uint64_t tick,
                         double ahead_seconds, uint32_t departure)
{
    size_t change = time_map_changes_before(&song->time, tick + 1);

    for (size_t tried = 0; tried < CHANGES_TRIED && change-- > 1; tried++) {
        const uint64_t change_tick = time_map_change_tick(&song->time, change);
        const double seconds = ratio_approximate(song_seconds(song, change_tick)) - ahead_seconds;

        /* A change that falls on the departure itself has had no time to act, but may be a jump. */
        if (change_tick == tick && change > 1 && tried == 0 &&
            turns_at(diff,
                     ratio_approximate(
                         song_seconds(song, time_map_change_tick(&song->time, change - 1))) -
                         ahead_seconds,
                     departure))
            continue;
        if (turns_at(diff, change_tick == tick ? seconds - JITTER_SECONDS : seconds, departure)) {
            diff->turning_song = song;
            diff->turning_tick = change_tick;
            return true;
        }
    }
    return false;
}

static bool find_turn(struct diff *diff)
{
    struct spread steady;
    const uint32_t departure = find_departure(diff, 0, diff->tolerance_seconds, &steady);

    return departure < diff->a.count &&
           (find_turn_in(diff, diff->a.song, diff->a.notes[departure].tick, 0, departure) ||
            find_turn_in(diff, diff->b.song, diff->b.notes[diff->pairing.partners[departure]].tick,
                         spread_middle(steady), departure));
}

/* The offset that most pairs share, if there is one. */
static double usual_offset(const struct diff *diff, double within_seconds)
{
    double offset = 0;
    uint32_t votes = 0;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i))
            continue;

        const double drift = diff_start_drift(diff, i);

        if (votes == 0)
            offset = fabs(drift) <= within_seconds ? 0 : drift;
        votes = fabs(drift - offset) <= within_seconds ? votes + 1 : votes - 1;
    }
    return offset;
}

/* How the pairs lie about one offset. */
struct scatter {
    struct strays strays;
    uint32_t loose_count;   /* the strays, and those that are nearly so */
    uint32_t closing_count; /* the strays after the last pair that is none */
    uint32_t loose_track;   /* as `stray_track` */
    bool leaves_time;       /* the opening is on time, and the offset is not */
};

static struct scatter scatter_about(const struct diff *diff, double offset, double within_seconds)
{
    struct scatter scatter = {0};
    bool has_begun = false;
    bool has_other_track = false;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i))
            continue;

        const double miss = diff_start_drift(diff, i) - offset;
        const bool is_stray = fabs(miss) > diff->tolerance_seconds;
        const uint32_t track = diff->a.notes[i].track + 1U;

        scatter.leaves_time |= !has_begun && is_stray && fabs(miss + offset) <= within_seconds;
        has_begun = true;
        if (is_stray)
            strays_add(&scatter.strays, miss);
        if (fabs(miss) > within_seconds)
            scatter.loose_track =
                scatter.loose_count++ == 0 || scatter.loose_track == track ? track : 0;
        else if (scatter.loose_count > 0)
            has_other_track |= track != scatter.loose_track;
        scatter.closing_count = is_stray ? scatter.closing_count + 1 : 0;
    }
    if (!has_other_track)
        scatter.loose_track = 0;
    return scatter;
}

/* Whether most pairs, or all but one track's, are so close to one offset. The others must not be
 * simply the song's first or last. */
static bool find_strays(struct diff *diff, double within_seconds)
{
    double offset = 0;
    struct scatter scatter = scatter_about(diff, offset, within_seconds);

    if (scatter.loose_track == 0) {
        offset = usual_offset(diff, within_seconds);
        scatter = scatter_about(diff, offset, within_seconds);
    }
    if (diff->differs_by_tempo || scatter.strays.count == 0 || scatter.leaves_time ||
        (scatter.loose_count > MAX(1, diff->pairing.count / STRAYS_ONE_IN) &&
         scatter.loose_track == 0) ||
        (scatter.closing_count == scatter.strays.count && find_turn(diff)))
        return false;
    diff->offset_seconds = offset;
    diff->strays = scatter.strays;
    diff->stray_track = scatter.loose_track;
    return true;
}

/* A slight drift from a change can pass for a ratio, within the tolerance. */
static bool turn_does_better(struct diff *diff, double line_miss_seconds)
{
    if (!find_turn(diff))
        return false;

    const double seconds = ratio_approximate(song_seconds(diff->turning_song, diff->turning_tick)) -
                           (diff->turning_song == diff->a.song ? 0 : diff->offset_seconds);
    const struct line_fit after = fit_between(diff, seconds, INFINITY);

    return spread_radius(spread_about(diff, seconds, line_fit_slope(&after))) <
           line_miss_seconds * 2 / 3;
}

static bool is_explained_by_rounding(const struct diff *diff)
{
    return diff->explanation_count > 0 && diff->explanations[0].rendition->player->is_rounding;
}

/* Audio gives its times too roughly to tell, and a player or a tempo map that fits says more. */
static bool may_be_sudden(const struct diff *diff)
{
    return diff->b_kind != EVIDENCE_AUDIO && !diff->differs_by_tempo &&
           (diff->explanation_count == 0 ||
            diff->explanations[0].rendition->player == CORRECT_PLAYER);
}

static enum diff_kind kind_of_drift(struct diff *diff)
{
    const struct line_fit fit = fit_between(diff, 0, INFINITY);
    const double slope = line_fit_slope(&fit);
    const double level_miss = spread_radius(spread_about(diff, 0, 0));
    const double line_miss = spread_radius(spread_about(diff, 0, slope));
    const bool is_clearly_sloped =
        line_miss < level_miss / 2 && level_miss > diff->tolerance_seconds / 2;

    if (!is_clearly_sloped && take_line(diff, 0, diff->tolerance_seconds / 4))
        return DIFF_OFFSET;
    if (!is_clearly_sloped && is_rounded_to_ticks(diff))
        return DIFF_ROUNDING;
    if (may_be_sudden(diff) && (find_jumps(diff, diff->tolerance_seconds) ||
                                find_jumps(diff, diff->tolerance_seconds / 4)))
        return DIFF_JUMP;

    /* A line through the middle would spread the fault of a few notes over all. */
    if (may_be_sudden(diff) && !is_clearly_sloped && find_strays(diff, diff->tolerance_seconds / 4))
        return DIFF_MOVED;
    if (!is_clearly_sloped && take_line(diff, 0, diff->tolerance_seconds))
        return DIFF_OFFSET;
    if (line_miss <= diff->tolerance_seconds && turn_does_better(diff, line_miss))
        return DIFF_TEMPO_CHANGE;
    if (take_line(diff, slope, diff->tolerance_seconds))
        return DIFF_RATIO;
    if (is_explained_by_rounding(diff) || is_rounded_to_ticks(diff))
        return DIFF_ROUNDING;
    if (find_strays(diff, diff->tolerance_seconds))
        return DIFF_MOVED;
    return find_turn(diff) ? DIFF_TEMPO_CHANGE : DIFF_IRREGULAR;
}

static enum diff_kind kind_of(struct diff *diff)
{
    if (diff->is_same)
        return diff->first_bar.fault == FAULT_NONE ? DIFF_NONE : DIFF_BAR_LINES;
    if (diff_is_unrelated(diff))
        return DIFF_UNRELATED;
    if (diff->lost_count > 0)
        return DIFF_IRREGULAR;
    if (diff->starts_off > 0)
        return kind_of_drift(diff);
    if (diff->ends_off > 0)
        return is_rounded_to_ticks(diff) ? DIFF_ROUNDING : DIFF_LENGTHS;
    return DIFF_NOTES;
}

static void find_first_start(struct diff *diff)
{
    double lead_in =
        diff->kind == DIFF_TEMPO_CHANGE || diff->kind == DIFF_MOVED || diff->kind == DIFF_JUMP
            ? diff->offset_seconds
            : 0;

    if (diff->explanation_count > 0)
        lead_in = diff->explanations[0].lead_in_seconds;
    diff->has_lead_in = fabs(lead_in) > diff->tolerance_seconds;
    if (!diff->has_lead_in)
        lead_in = 0;
    for (uint32_t i = 0; i < diff->a.count && diff->first_start.fault == FAULT_NONE; i++) {
        if (!diff_is_paired(diff, i)) {
            if (diff->starts_off == 0)
                diff->first_start = diff_describe_missing(diff, i);
        } else if (diff->starts_off > 0 &&
                   fabs(diff_start_drift(diff, i) - lead_in) > diff->tolerance_seconds) {
            diff->first_start = diff_describe_pair(diff, i, FAULT_START);
        }
    }
}

static void count_lengths_off(struct diff *diff)
{
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i) || !diff_has_end(diff, i))
            continue;

        const double on_line = diff->offset_seconds + (diff->ratio - 1) * diff->a.spans[i].end;

        diff->lengths_off += fabs(diff_end_drift(diff, i) - on_line) > 2 * diff->tolerance_seconds;
    }
}

/* Audio is followed from the start of A, so its pairs do not show which part it is. */
static void weigh_extent(struct diff *diff)
{
    if (diff->b_kind == EVIDENCE_AUDIO || diff->is_same || diff->pairing.count == 0 ||
        diff->kind == DIFF_UNRELATED)
        return;
    if (diff_may_be_chance(diff)) {
        diff->kind = DIFF_UNRELATED;
        diff->explanation_count = 0;
        diff->nearest.rendition = NULL;
        return;
    }
    diff_find_excerpt(diff);
    if (diff->excerpt.places > 0 &&
        (diff->kind == DIFF_NOTES || diff->kind == DIFF_LENGTHS || diff->kind == DIFF_OFFSET))
        diff->kind = DIFF_EXCERPT;
}

void diff_classify(struct diff *diff)
{
    diff->kind = kind_of(diff);
    weigh_extent(diff);

    /* `correct` then fits only by a lead-in that is not there. */
    if ((diff->kind == DIFF_MOVED || diff->kind == DIFF_JUMP) && may_be_sudden(diff))
        diff->explanation_count = 0;
    if (diff_is_on_line(diff) && diff->explanation_count == 0)
        count_lengths_off(diff);
    find_first_start(diff);
}
