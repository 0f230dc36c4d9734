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

struct delta_trend track_delta_trend(const struct track *track)
{
    struct track_reader reader = track_start(track);
    struct delta_trend trend = {.never_falls = true};
    struct event event;

    while (trend.never_falls && track_read(track, &reader, &event) &&
           event.type != EVENT_END_OF_TRACK) {
        trend.never_falls = event.delta >= trend.largest;
        trend.rises += event.delta > trend.largest;
        trend.largest = event.delta;
    }
    return trend;
}

void check_deltas(struct finding_log *log, const struct song *song)
{
    for (const struct track *track = song->tracks; track < song->tracks + song->track_count;
         track++) {
        const struct delta_trend trend = track_delta_trend(track);

        if (trend.never_falls && trend.rises >= LEAST_RISING_DELTAS &&
            track->note_count >= LEAST_NOTES_TO_JUDGE_DELTAS)
            finding_log_add(log, (struct finding){.code = FINDING_ABSOLUTE_DELTAS,
                                                  .wording = word_absolute,
                                                  .track_number = track->index + 1U,
                                                  .details = {trend.largest}});
    }
}
