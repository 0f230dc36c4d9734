#include "check/delta_check.h"

#include "base/number.h"

enum {
    LEAST_RISING_DELTAS = 6,
    LEAST_NOTES_TO_JUDGE_DELTAS = 4
};

/* details: the largest delta. */
static void word_absolute(struct text *out, const struct song *song, const struct finding *finding)
{
    text_add(out, "the deltas of this track only ever grow, so it lasts ");
    number_add_duration(
        out, song_seconds(song, song->file_tracks[finding->track_number - 1].end_tick), 3);
    text_add(out, "; read as absolute ticks it lasts ");
    number_add_duration(out, song_seconds(song, finding->details[0]), 3);
    text_add(out, ". Did the exporter forget to subtract?");
}

/* Takes the next delta. False once the trend is known. */
static bool follow_trend(struct delta_trend *trend, const struct track *track,
                         struct track_reader *reader)
{
    struct event event;

    if (!track_read(track, reader, &event) || event.type == EVENT_END_OF_TRACK)
        return false;
    trend->never_falls = event.delta >= trend->largest;
    trend->rises += event.delta > trend->largest;
    trend->largest = event.delta;
    return trend->never_falls;
}

struct delta_trend track_delta_trend(const struct track *track)
{
    struct track_reader reader = track_start(track);
    struct delta_trend trend = {.never_falls = true};

    while (follow_trend(&trend, track, &reader))
        continue;
    return trend;
}

static void judge_trend(struct finding_log *log, const struct track *track,
                        struct delta_trend trend)
{
    if (trend.never_falls && trend.rises >= LEAST_RISING_DELTAS &&
        track->note_count >= LEAST_NOTES_TO_JUDGE_DELTAS)
        finding_log_add(log, (struct finding){.code = FINDING_ABSOLUTE_DELTAS,
                                              .wording = word_absolute,
                                              .track_number = track->index + 1U,
                                              .details = {trend.largest}});
}

void delta_check_work(struct delta_check *check, struct finding_log *log, uint32_t events)
{
    for (; events > 0 && !delta_check_is_done(check); events--) {
        const struct track *track = &check->song->tracks[check->track];

        if (check->reader.index == 0)
            check->reader = track_start(track);
        if (follow_trend(&check->trend, track, &check->reader))
            continue;
        judge_trend(log, track, check->trend);
        *check = (struct delta_check){.song = check->song, .track = check->track + 1};
    }
}
