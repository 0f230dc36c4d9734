#include "player/survey.h"

#include <stdatomic.h>

#include "base/parallel.h"

enum {
    EVENTS_PER_THREAD = 100000,
    PASS_COUNT = 2
};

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
        tick = event_ticks_after(ticks, until - 1);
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

/* The passes are the first jobs, and the players the rest. */
struct jobs {
    struct survey *survey;
    const struct progress *progress;
    size_t end;
    atomic_size_t next;
    atomic_bool has_failed;
};

static bool do_job(struct survey *survey, size_t job, const struct progress *progress)
{
    if (job < PASS_COUNT)
        return (job == 0 ? song_passes_make_ticks : song_passes_make_sums)(&survey->passes,
                                                                           progress);

    const struct combination alone = combination_of(&players[job - PASS_COUNT]);
    struct player_report *report = &survey->reports[job - PASS_COUNT];

    return rendition_open_combination(&report->rendition, &alone, &survey->passes, progress) &&
           player_report_measure(report, progress);
}

static void do_jobs(void *context, size_t worker)
{
    struct jobs *jobs = context;

    (void)worker;
    for (size_t job; !jobs->has_failed && (job = jobs->next++) < jobs->end;) {
        const struct progress step =
            progress_part(jobs->progress, job, job, PASS_COUNT + player_count);

        if (!do_job(jobs->survey, job, &step))
            jobs->has_failed = true;
    }
}

static bool share_out(struct survey *survey, size_t first, size_t end,
                      const struct progress *progress)
{
    struct jobs jobs = {survey, progress, end, first, false};

    parallel_run(1 + survey->song->event_count / EVENTS_PER_THREAD, do_jobs, &jobs);
    return !jobs.has_failed;
}

bool survey_make(struct survey *survey, const struct song *song, uint32_t export_ticks_per_quarter,
                 const struct progress *progress)
{
    *survey = (struct survey){
        .song = song,
        .reports = calloc(player_count, sizeof *survey->reports),
        .passes = {.song = song, .export_ticks_per_quarter = export_ticks_per_quarter},
    };
    if (survey->reports && share_out(survey, 0, PASS_COUNT, progress) &&
        share_out(survey, PASS_COUNT, PASS_COUNT + player_count, progress))
        return true;
    survey_free(survey);
    return false;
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
