#include "player/survey.h"

/* Work is counted in units of about a tenth of a microsecond: one question to one player. */
enum {
    WORK_PER_SLICE = 8192,
    EVENTS_PER_WORK = 16
};

bool survey_start_with(struct survey *survey, const struct song *song,
                       const struct account *accounts, size_t count,
                       uint32_t export_ticks_per_quarter)
{
    count = accounts ? count : player_count;
    *survey = (struct survey){
        .song = song,
        .reports = calloc(count, sizeof *survey->reports),
        .report_count = count,
        .groundwork = {.song = song, .export_ticks_per_quarter = export_ticks_per_quarter},
    };

    bool is_open = survey->reports && event_ticks_open(&survey->groundwork.ticks, song);

    for (size_t i = 0; is_open && i < count; i++) {
        struct player_report *report = &survey->reports[i];
        const struct account account = accounts ? accounts[i] : account_of(&players[i]);

        report->seconds = report->drift_seconds = ratio_whole(0);
        report->first_tick = UINT64_MAX;
        report->first_track = WORST_TRACK;
        is_open = rendition_open_account(&report->rendition, &account, &survey->groundwork);
    }
    if (!is_open)
        survey_close(survey);
    return is_open;
}

bool survey_start(struct survey *survey, const struct song *song)
{
    return survey_start_with(survey, song, NULL, 0, 0);
}

void survey_close(struct survey *survey)
{
    for (size_t i = 0; survey->reports && i < survey->report_count; i++)
        rendition_close(&survey->reports[i].rendition);
    free(survey->reports);
    groundwork_close(&survey->groundwork);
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
    if (++survey->player == survey->report_count)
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
            ratio_subtract(rendition_plotted_seconds(rendition, right->tick), right->seconds));

    const struct counted_beat beat = bar_counter_locate(&rendition->bar_counter, right);

    if (beat.bar == right->bar && beat.beat == right->beat)
        return 0;
    return bars_into(beat.bar, beat.beat, beat.meter.numerator) -
           bars_into(right->bar, right->beat, right->signature.numerator);
}

static size_t plot_moment(struct survey *survey)
{
    const struct position position = survey_moment(survey->song, survey->moment);

    for (size_t i = 0; i < survey->report_count; i++) {
        struct player_report *report = &survey->reports[i];

        report->drift[survey->moment] = (float)drift_at(&report->rendition, &position);
    }
    if (++survey->moment < SURVEY_MOMENTS) {
        const struct position next = survey_moment(survey->song, survey->moment);

        survey->moment_tick = position_next_tick(&next);
    }
    return 4 * (survey->report_count + 8 * MIN(survey->song->track_count, MANY_TRACKS));
}

static size_t count_ticks(const struct tick_block *block)
{
    return array_count_before(block->ticks, TICKS_PER_BLOCK, sizeof *block->ticks, UINT64_MAX);
}

/* Looks for the first tick that is off among those of one block, and returns the work done. */
static size_t check_ticks(struct player_report *report, const uint64_t *ticks, size_t count)
{
    size_t work = 0;

    while (report->unchecked_tick <= ticks[count - 1]) {
        const size_t i = array_count_before(ticks, count, sizeof *ticks, report->unchecked_tick);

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
static size_t check_block(struct survey *survey, const struct tick_block *block)
{
    const struct tick_block kept = *block;
    const size_t count = count_ticks(&kept);
    size_t work = TICKS_PER_BLOCK / 2;

    survey->block++;
    for (size_t i = 0; i < survey->report_count; i++) {
        struct player_report *report = &survey->reports[i];

        if (player_splits_tracks(report->rendition.rules))
            continue;

        /* One that goes gap by gap must keep up, or its next time would take a long pass. */
        if (player_errs_gap_by_gap(report->rendition.rules))
            rendition_seconds(&report->rendition, WORST_TRACK, ratio_whole(kept.ticks[0]));
        work += check_ticks(report, kept.ticks, count);
    }
    return work;
}

static size_t walk_song(struct survey *survey)
{
    struct event_ticks *ticks = &survey->groundwork.ticks;
    const size_t events_before = ticks->events_read;

    if (!event_ticks_prepare(ticks, survey->block,
                             song_slice_events(survey->song, WORK_PER_SLICE * EVENTS_PER_WORK)))
        return WORK_PER_SLICE;

    const struct tick_block *block = event_ticks_block(ticks, survey->block);
    const size_t work = 1 + (ticks->events_read - events_before) / EVENTS_PER_WORK;

    if (survey->moment < SURVEY_MOMENTS && (!block || survey->moment_tick < block->ticks[0]))
        return work + plot_moment(survey);
    if (block)
        return work + check_block(survey, block);
    begin_stage(survey, SURVEY_WALKING_TRACKS);
    return work;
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
    if (++survey->player == survey->report_count)
        begin_stage(survey, SURVEY_SUMMING_UP);
    return 1;
}

static void sum_up_report(struct player_report *report)
{
    const struct song *song = report->rendition.song;

    report->seconds = rendition_length_seconds(&report->rendition);
    report->drift_seconds = ratio_subtract(report->seconds, song_seconds(song, song->end_tick));
    report->bars = rendition_bar_count(&report->rendition);
    report->is_wrong = report->first_tick != UINT64_MAX || is_noticeable(report->drift_seconds) ||
                       report->bars != song_bar_count(song);
}

static size_t sum_up(struct survey *survey)
{
    if (!rendition_measure(&survey->reports[survey->player].rendition))
        return WORK_PER_SLICE;
    sum_up_report(&survey->reports[survey->player]);
    if (++survey->player == survey->report_count)
        survey->stage = SURVEY_DONE;
    return 8 + MIN(survey->song->track_count, MANY_TRACKS);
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

static void walk_again(struct survey *survey, struct player_report *report)
{
    const struct tick_block *block;

    report->first_tick = UINT64_MAX;
    report->unchecked_tick = 0;
    for (size_t number = 0; report->unchecked_tick != UINT64_MAX &&
                            (block = event_ticks_block(&survey->groundwork.ticks, number));
         number++) {
        const struct tick_block kept = *block;

        check_ticks(report, kept.ticks, count_ticks(&kept));
    }
    for (size_t moment = 0; moment < SURVEY_MOMENTS; moment++) {
        const struct position position = survey_moment(survey->song, moment);

        report->drift[moment] = (float)drift_at(&report->rendition, &position);
    }
}

/* A tail moves no event. */
void survey_review(struct survey *survey, struct player_report *report)
{
    if (report->rendition.rules->clock.oversleeps)
        walk_again(survey, report);
    sum_up_report(report);
}

unsigned survey_percent(const struct survey *survey)
{
    if (survey->stage == SURVEY_PREPARING)
        return 0;
    if (survey->stage == SURVEY_WALKING_SONG)
        return 5 + (unsigned)(90 * survey->moment / SURVEY_MOMENTS);
    return survey_is_done(survey) ? 100 : 95;
}
