#include "player/survey.h"

/* Work is counted in units of about a tenth of a microsecond: one question to one player. */
enum {
    WORK_PER_SLICE = 8192,
    EVENTS_PER_WORK = 4
};

bool survey_start(struct survey *survey, const struct song *song)
{
    *survey =
        (struct survey){.song = song, .reports = calloc(player_count, sizeof *survey->reports)};

    bool is_open = survey->reports && event_ticks_open(&survey->ticks, song);

    for (size_t i = 0; is_open && i < player_count; i++) {
        struct player_report *report = &survey->reports[i];

        report->seconds = report->drift_seconds = ratio_whole(0);
        report->first_tick = UINT64_MAX;
        report->first_track = WORST_TRACK;
        is_open = rendition_open(&report->rendition, song, &players[i], &survey->ticks);
    }
    if (!is_open)
        survey_close(survey);
    return is_open;
}

void survey_close(struct survey *survey)
{
    for (size_t i = 0; survey->reports && i < player_count; i++)
        rendition_close(&survey->reports[i].rendition);
    free(survey->reports);
    event_ticks_close(&survey->ticks);
    *survey = (struct survey){0};
}

static void begin_stage(struct survey *survey, enum survey_stage stage)
{
    survey->stage = stage;
    survey->player = 0;
    survey->track = 0;
    survey->reader = track_start(&survey->song->tracks[0]);
}

static size_t prepare(struct survey *survey)
{
    if (!rendition_prepare(&survey->reports[survey->player].rendition))
        return WORK_PER_SLICE;
    if (++survey->player == player_count)
        begin_stage(survey, SURVEY_WALKING_SONG);
    return 1;
}

struct position survey_moment(const struct song *song, size_t moment)
{
    const struct position end = song_end(song);
    const struct ratio tick = tempo_map_tick_at_seconds(
        &song->time.tempo, ratio_multiply(end.seconds, ratio_of(moment, SURVEY_MOMENTS - 1)));

    return position_at_tick(&song->time, tick_key(ratio_round(tick)));
}

/* Whole bars, and the part of one that its beats make. */
static double bars_into(int128 bar, uint32_t beat, uint8_t beats_per_bar)
{
    return (double)bar + (double)(beat - 1) / beats_per_bar;
}

static double drift_at(struct rendition *rendition, const struct position *right)
{
    if (rendition->rules->errs != ERRS_IN_BARS)
        return ratio_approximate(
            ratio_subtract(rendition_seconds(rendition, WORST_TRACK, right->tick), right->seconds));

    const struct counted_beat beat = bar_counter_locate(&rendition->bar_counter, right);

    if (beat.bar == right->bar && beat.beat == right->beat)
        return 0;
    return bars_into(beat.bar, beat.beat, beat.meter.numerator) -
           bars_into(right->bar, right->beat, right->signature.numerator);
}

static size_t plot_moment(struct survey *survey, const struct position *position)
{
    for (size_t i = 0; i < player_count; i++) {
        struct player_report *report = &survey->reports[i];

        report->drift[survey->moment] = (float)drift_at(&report->rendition, position);
    }
    survey->moment++;
    return 4 * (player_count + survey->song->track_count);
}

/* Looks for the first tick that is off among those of one block, and returns the work done. */
static size_t check_ticks(struct player_report *report, const uint64_t *ticks, size_t count)
{
    size_t work = 0;

    for (size_t i = 0; i < count && report->unchecked_tick <= ticks[count - 1]; i++) {
        if (ticks[i] < report->unchecked_tick)
            continue;
        report->unchecked_tick = rendition_right_until(&report->rendition, WORST_TRACK, ticks[i]);
        if (report->unchecked_tick == ticks[i]) {
            report->first_tick = ticks[i];
            report->unchecked_tick = UINT64_MAX;
        }
        work += 2;
    }
    return work;
}

/* All players cross a block together, so that the tracks are merged only once. */
static size_t check_block(struct survey *survey)
{
    const uint32_t events_before = survey->ticks.cursor.index;
    uint64_t ticks[TICKS_PER_BLOCK];
    size_t count = 0;
    size_t work = (size_t)4 * TICKS_PER_BLOCK;

    while (count < TICKS_PER_BLOCK &&
           (ticks[count] = event_ticks_at(&survey->ticks, survey->tick_number + count)) !=
               UINT64_MAX)
        count++;
    survey->tick_number += count;
    if (count == 0)
        return 1;

    const struct position last = position_at_tick(&survey->song->time, ticks[count - 1]);

    for (size_t i = 0; i < player_count; i++) {
        struct player_report *report = &survey->reports[i];

        if (player_splits_tracks(report->rendition.rules))
            continue;
        work += check_ticks(report, ticks, count);

        /* One that is known to be off must keep up, or its next time would take a long pass. */
        if (report->unchecked_tick == UINT64_MAX)
            rendition_position(&report->rendition, WORST_TRACK, &last);
    }
    return work +
           (MAX(survey->ticks.cursor.index, events_before) - events_before) / EVENTS_PER_WORK;
}

static size_t walk_song(struct survey *survey)
{
    const uint64_t next_tick = event_ticks_at(&survey->ticks, survey->tick_number);

    if (survey->moment < SURVEY_MOMENTS) {
        const struct position moment = survey_moment(survey->song, survey->moment);

        if (position_next_tick(&moment) < next_tick)
            return plot_moment(survey, &moment);
    }
    if (next_tick != UINT64_MAX)
        return check_block(survey);
    begin_stage(survey, SURVEY_WALKING_TRACKS);
    return 1;
}

/* Checks one event of a track, and skips those that it vouches for. False at the track's end. */
static bool check_in_track(struct survey *survey, struct player_report *report)
{
    const struct track *track = &survey->song->tracks[survey->track];

    if (!track_has_more(track, &survey->reader))
        return false;

    const uint64_t tick = track_next_tick(track, &survey->reader);

    if (tick >= report->first_tick)
        return false;

    const uint64_t until = rendition_right_until(&report->rendition, track->index, tick);

    if (until == tick) {
        report->first_tick = tick;
        report->first_track = track->index;
    }
    track_skip_to_tick(track, &survey->reader, until);
    return true;
}

static size_t walk_tracks(struct survey *survey)
{
    const struct song *song = survey->song;
    struct player_report *report = &survey->reports[survey->player];

    if (player_splits_tracks(report->rendition.rules) && survey->track < song->track_count) {
        if (!check_in_track(survey, report) && ++survey->track < song->track_count)
            survey->reader = track_start(&song->tracks[survey->track]);
        return 8;
    }
    survey->track = 0;
    survey->reader = track_start(&song->tracks[0]);
    if (++survey->player == player_count)
        begin_stage(survey, SURVEY_SUMMING_UP);
    return 1;
}

static size_t sum_up(struct survey *survey)
{
    const struct song *song = survey->song;
    struct player_report *report = &survey->reports[survey->player];

    report->seconds = rendition_length_seconds(&report->rendition);
    report->drift_seconds = ratio_subtract(report->seconds, song_seconds(song, song->end_tick));
    report->bars = rendition_bar_count(&report->rendition);
    report->is_wrong = report->first_tick != UINT64_MAX || is_noticeable(report->drift_seconds) ||
                       report->bars != song_bar_count(song);
    if (++survey->player == player_count)
        survey->stage = SURVEY_DONE;
    return 8 + song->track_count;
}

void survey_work(struct survey *survey)
{
    static size_t (*const stages[])(struct survey *) = {
        [SURVEY_PREPARING] = prepare,
        [SURVEY_WALKING_SONG] = walk_song,
        [SURVEY_WALKING_TRACKS] = walk_tracks,
        [SURVEY_SUMMING_UP] = sum_up,
    };

    for (size_t work = 0; work < WORK_PER_SLICE && !survey_is_done(survey);)
        work += stages[survey->stage](survey);
}

void survey_finish(struct survey *survey)
{
    while (!survey_is_done(survey))
        survey_work(survey);
}

unsigned survey_percent(const struct survey *survey)
{
    if (survey->stage == SURVEY_PREPARING)
        return 0;
    if (survey->stage == SURVEY_WALKING_SONG)
        return 5 + (unsigned)(90 * survey->moment / SURVEY_MOMENTS);
    return survey_is_done(survey) ? 100 : 95;
}
