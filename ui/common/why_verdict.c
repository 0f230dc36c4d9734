#include "common/why_verdict.h"

#include "base/number.h"
#include "common/evidence.h"
#include "common/phrases.h"

enum {
    MANY_REPEATS = 8
};

static const char *all_of_them(const struct diagnosis *diagnosis)
{
    if (diagnosis->observation_count == 1)
        return "what you saw";
    return diagnosis->observation_count == 2 ? "both" : "all that you saw";
}

static bool is_only_an_ending(const struct combination *combination)
{
    return combination->count == 1 && player_is_ending(combination->parts[0]);
}

static void add_ending(struct text *text, const struct diagnosis *diagnosis)
{
    const struct rendition *best = &diagnosis->search.fits[0].report->rendition;

    text_add(text, "The timing may well be correct: ");
    if (best->rules->span.adds_tail) {
        text_add(text, "you saw the right length, with a tail of ");
        phrase_amount(text, best->combination.tail_seconds);
        text_add_char(text, '.');
    } else if (player_search_tie_count(&diagnosis->search) > 1) {
        text_format(text,
                    "a player that ends the song with its last note or channel event fits %s.",
                    all_of_them(diagnosis));
    } else {
        text_format(text, "a player that %s fits %s.", best->player->summary,
                    all_of_them(diagnosis));
    }
}

void add_diagnosis_headline(struct text *text, const struct diagnosis *diagnosis)
{
    const struct fit *best = &diagnosis->search.fits[0];
    const struct combination *combination = &best->combination;
    const size_t leaders = diagnosis_leader_count(diagnosis);

    if (!does_fit(best)) {
        text_format(text, "No known player fits %s.", all_of_them(diagnosis));
    } else if (diagnosis->certainty == CAUSE_UNKNOWN) {
        text_format(text, "No known mistake explains %s.", all_of_them(diagnosis));
    } else if (combination->parts[0] == CORRECT_PLAYER) {
        text_add(text, "What you saw is correct: it is what the file says.");
    } else if (is_only_an_ending(combination)) {
        add_ending(text, diagnosis);
    } else if (diagnosis->certainty == CAUSE_HAS_RIVALS) {
        text_format(text, "%s%zu %s fit %s equally well, so the cause is not yet known.",
                    leaders >= MOST_PAIRS && combination->count > 1 ? "At least " : "", leaders,
                    combination_mistake_count(combination) > 1 ? "explanations" : "players",
                    all_of_them(diagnosis));
    } else {
        /* The doubt comes first, since a screen may cut the rest off. */
        if (diagnosis->certainty != CAUSE_SURE)
            text_add(text, "This may be chance. ");
        if (leaders > 1)
            text_format(
                text,
                "A player that %s, and also ends the song with its last note or channel event,",
                combination->parts[0]->summary);
        else
            add_combination_that(text, combination);
        text_format(text, diagnosis->certainty == CAUSE_SURE ? " fits %s." : " would fit %s.",
                    all_of_them(diagnosis));
    }
}

void add_other_fits(struct text *text, const struct diagnosis *diagnosis)
{
    const size_t others = diagnosis_named_count(diagnosis) - diagnosis_leader_count(diagnosis);

    if (others == 0 || diagnosis->certainty == CAUSE_UNKNOWN)
        return;
    text_add_char(text, ' ');
    if (fit_player(diagnosis->search.fits) == CORRECT_PLAYER) {
        phrase_count(text, others, "faulty player");
        text_format(text, " would pass this test too, and yet get%s the song wrong.",
                    others == 1 ? "s" : "");
    } else {
        phrase_count(text, others, "other explanation");
        text_add(text,
                 others == 1 ? " fits too, but is less simple." : " fit too, but are less simple.");
    }
}

void add_miss(struct text *text, const struct fit *fit)
{
    if (fit->is_miss_in_bars) {
        number_add_trimmed(text, fit->miss, 2);
        text_add(text, ratio_compare(fit->miss, ratio_whole(1)) > 0 ? " bars" : " bar");
    } else {
        phrase_amount(text, fit->miss);
    }
}

static void add_speed(struct text *text, const struct song *song, struct ratio stretch)
{
    const struct tempo_map *map = &song->time.tempo;
    const uint32_t us_per_quarter = map->changes.items[0].us_per_quarter;

    if (stretch.numerator <= 0 || ratio_round(ratio_times(stretch, 10000)) == 10000)
        return;
    text_add(text, " At that ratio it plays ");
    phrase_speed(text, stretch);
    if (map->changes.count == 1 && !map->division.is_smpte) {
        text_add(text, ", as if its ");
        phrase_qpm(text, us_per_quarter);
        text_add(text, " qpm were ");
        number_add_trimmed(text, ratio_divide(quarters_per_minute(us_per_quarter), stretch), 1);
    }
    text_add_char(text, '.');
}

static void add_line(struct text *text, const struct trend *trend)
{
    const bool has_offset = trend->kind != TREND_RATIO;
    const bool has_ratio = trend->kind != TREND_OFFSET &&
                           (trend->kind != TREND_ONE_PLACE || trend->ratio.numerator > 0);

    if (has_offset) {
        text_add(text, "an offset of ");
        number_add_trimmed(text, trend->offset_seconds, 3);
        text_add(text, " s");
    }
    if (has_offset && has_ratio)
        text_add(text, trend->kind == TREND_ONE_PLACE ? ", or else " : " and ");
    if (has_ratio) {
        text_add(text, "a ratio of ");
        number_add_trimmed(text, trend->ratio, 4);
    }
    text_add_char(text, '.');
}

static void add_dotted_beat(struct text *text, const struct song *song)
{
    const struct meter meter = meter_of(position_at_tick(&song->time, 0).signature);

    if (meter.denominator == 8 && meter.numerator % 3 == 0)
        text_format(text,
                    " The song starts in %u/8, where a dotted beat is 1.5 quarters. A program that "
                    "mixes up the two, as it reads or writes a tempo, would give that ratio.",
                    meter.numerator);
}

static void add_trend(struct text *text, const struct song *song, const struct trend *trend)
{
    if (trend->kind == TREND_NO_TIMES)
        return;
    if (trend->kind == TREND_CONTRADICTION) {
        text_add(text, " The times you saw are of one place, and disagree with each other.");
        return;
    }
    if (trend->kind == TREND_ONE_PLACE)
        text_add(text, " The time you saw is the right one with ");
    else if (trend->kind == TREND_CROOKED)
        text_add(text, " No steady speed gives the times you saw. The nearest has ");
    else
        text_add(text, " The times you saw are the right ones with ");
    add_line(text, trend);
    if (trend->kind == TREND_OFFSET)
        text_add(text, " So the speed is right. A latency, a count-in or a clock that starts "
                       "elsewhere would do that.");
    else if (trend->is_video_ratio)
        add_video_ratio(text, ratio_compare(trend->ratio, ratio_whole(1)) > 0);
    else
        add_speed(text, song, trend->ratio);
    if (trend->is_dotted_ratio)
        add_dotted_beat(text, song);
    if (trend->kind == TREND_ONE_PLACE && trend->ratio.numerator > 0)
        text_add(text, " A time at another place would tell an offset from a ratio.");
}

/* Programs differ most on what few files have. */
static void add_what_is_unusual(struct text *text, const struct song *song)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    size_t repeats = 0;

    for (size_t i = 0; i < tempos->count; i++)
        repeats += time_map_status(&song->time, MAP_TEMPO, i) == MAP_REPEAT;
    if (song->time.tempo.division.is_smpte)
        text_add(text, " The file has SMPTE division, which few programs read rightly.");
    else if (tempos->count == 0)
        text_add(text, " The file has no tempo event. It should play at 120 qpm, but a program may "
                       "use a tempo of its own, or that of the last song.");
    if (song->layout.format == 2)
        text_format(text,
                    " The file is of format 2, with %zu sequence%s, and only one is judged here. A "
                    "program may play them all at once, or one after another.",
                    song->file_track_count, PLURAL(song->file_track_count));
    if (repeats >= MANY_REPEATS)
        text_format(text,
                    " The file has %zu repeated tempos, which change nothing. A program may lose a "
                    "little time at each.",
                    repeats);
}

static void add_chance_fits(struct text *text, const struct diagnosis *diagnosis)
{
    const struct player_search *search = &diagnosis->search;
    bool has_pair = false;

    for (const struct fit *fit = search->fits; fit < search->fits + search->count; fit++) {
        if (does_fit(fit) && fit->combination.count == 1)
            text_format(text, " `%s` can be made to fit, but only by choosing its %s.",
                        fit_player(fit)->name,
                        combination_has_tail(&fit->combination) ? "length" : "overhead");
        has_pair |= does_fit(fit) && fit->combination.count > 1;
    }
    if (has_pair)
        text_add(text, " Two players together can fit, but among so many pairs that happens by "
                       "chance.");
}

static void add_doubts_of_fitting(struct text *text, const struct diagnosis *diagnosis)
{
    const struct combination *best = &diagnosis->search.fits[0].combination;

    if (!is_only_an_ending(best))
        text_format(text, " The %s was chosen to fit.",
                    combination_has_tail(best) ? "tail" : "overhead");
    else if (diagnosis->certainty == CAUSE_SURE)
        text_add(text, " Synthesizers add one, so that the last notes can die away.");
    else
        text_add(text, " Synthesizers add one, so that the last notes can die away. But the tail "
                       "was chosen to fit, and a slow drift gives a longer song too.");
}

void add_diagnosis_reasons(struct text *text, const struct diagnosis *diagnosis)
{
    const struct fit *best = &diagnosis->search.fits[0];
    const struct combination *combination = &best->combination;
    const struct trend *trend = &diagnosis->trend;
    const bool is_known = diagnosis->certainty != CAUSE_UNKNOWN;
    const bool is_fitted = combination_is_fitted(combination);
    const bool is_pair = combination_mistake_count(combination) > 1;
    const bool is_doubtful = diagnosis->certainty != CAUSE_SURE && (is_fitted || is_pair);

    if (is_only_an_ending(combination) ? is_known && !is_fitted
                                       : diagnosis->certainty >= CAUSE_POSSIBLE)
        evidence_add(text, &best->report->rendition);
    if (is_known && is_fitted)
        add_doubts_of_fitting(text, diagnosis);
    else if (is_known && is_doubtful)
        text_add(text, " Among so many pairs, one can fit by chance.");
    if (!is_known || (is_doubtful && !is_only_an_ending(combination)))
        add_trend(text, diagnosis->survey.song, trend);
    else if (trend->is_video_ratio && combination->parts[0] != CORRECT_PLAYER)
        add_video_ratio(text, ratio_compare(trend->ratio, ratio_whole(1)) > 0);
    if (!is_known)
        add_chance_fits(text, diagnosis);
    if (!is_known || is_doubtful)
        add_what_is_unusual(text, diagnosis->survey.song);
    if (diagnosis->search.has_left_some_out)
        text_add(text, " The song is so large that some pairs of players were not tried.");
}
