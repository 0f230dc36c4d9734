#include "player/survey.h"

static bool find_first_off_in_song(struct player_report *report, const struct progress *progress)
{
    const struct event_ticks *ticks = &report->rendition.passes->ticks;

    for (uint64_t tick = 0; tick != UINT64_MAX;) {
        const uint64_t until = rendition_right_until(&report->rendition, WORST_TRACK, tick);

        if (until == tick) {
            report->first_tick = tick;
            break;
        }
        if (!progress_report(progress, 0, 1))
            return false;
        tick = event_ticks_next(ticks, until);
    }
    return true;
}

static bool find_first_off_in_track(struct player_report *report, const struct track *track,
                                    const struct progress *progress)
{
    for (struct track_reader reader = track_start(track);
         track_has_more(track, &reader) && track_next_tick(track, &reader) < report->first_tick;) {
        const uint64_t tick = track_next_tick(track, &reader);
        const uint64_t until = rendition_right_until(&report->rendition, track->index, tick);

        if (until == tick)
            report->first_tick = tick;
        if (!progress_report(progress, 0, 1))
            return false;
        track_skip_to_tick(track, &reader, until);
    }
    return true;
}

bool player_report_measure(struct player_report *report, const struct progress *progress)
{
    const struct song *song = report->rendition.song;
    const bool splits_tracks = player_splits_tracks(report->rendition.rules);

    report->first_tick = UINT64_MAX;
    if (!splits_tracks && !find_first_off_in_song(report, progress))
        return false;
    for (size_t i = 0; splits_tracks && i < song->track_count; i++) {
        if (!find_first_off_in_track(report, &song->tracks[i], progress))
            return false;
    }
    report->seconds = rendition_length_seconds(&report->rendition);
    report->drift_seconds = ratio_subtract(report->seconds, song_seconds(song, song->end_tick));
    report->bars = rendition_bar_count(&report->rendition);
    report->is_wrong = report->first_tick != UINT64_MAX || is_noticeable(report->drift_seconds) ||
                       report->bars != song_bar_count(song);
    return true;
}

bool survey_make(struct survey *survey, const struct song *song, uint32_t export_ticks_per_quarter,
                 const struct progress *progress)
{
    const struct progress merging = progress_part(progress, 0, 1, 4);
    const struct progress playing = progress_part(progress, 1, 4, 4);

    *survey = (struct survey){
        .song = song,
        .reports = calloc(player_count, sizeof *survey->reports),
        .passes = {.song = song, .export_ticks_per_quarter = export_ticks_per_quarter},
    };

    bool is_made = survey->reports && event_ticks_make(&survey->passes.ticks, song, &merging);

    for (size_t i = 0; is_made && i < player_count; i++) {
        const struct progress step = progress_part(&playing, i, i, player_count);
        const struct account account = account_of(&players[i]);

        is_made = rendition_open_account(&survey->reports[i].rendition, &account, &survey->passes,
                                         &step) &&
                  player_report_measure(&survey->reports[i], &step);
    }
    if (!is_made)
        survey_free(survey);
    return is_made;
}

void survey_free(struct survey *survey)
{
    for (size_t i = 0; survey->reports && i < player_count; i++)
        rendition_close(&survey->reports[i].rendition);
    free(survey->reports);
    song_passes_free(&survey->passes);
    *survey = (struct survey){0};
}

struct position song_moment(const struct song *song, size_t moment, size_t count)
{
    const struct position end = song_end(song);
    const struct ratio tick = tempo_map_tick_at_seconds(
        &song->time.tempo, ratio_multiply(end.seconds, ratio_of(moment, count - 1)));

    return position_at_tick(&song->time, tick_key(ratio_round(tick)));
}
