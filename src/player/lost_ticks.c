#include "player/lost_ticks.h"

enum {
    EVENTS_PER_SLICE = 1 << 16
};

static size_t checkpoint_count(const struct track *track)
{
    return track->event_count / TRACK_CHECKPOINT_EVENTS;
}

bool lost_ticks_open(struct lost_ticks *lost, const struct song *song,
                     struct map_event_list *tempos)
{
    const size_t most_totals = song->event_count / TRACK_CHECKPOINT_EVENTS + 2 * song->track_count;

    *lost = (struct lost_ticks){
        .song = song,
        .tempos = tempos,
        .totals = calloc(most_totals + 1, sizeof *lost->totals),
        .first_totals = calloc(song->track_count + 1, sizeof *lost->first_totals),
        .reader = track_start(&song->tracks[0]),
    };
    if (!lost->totals || !lost->first_totals) {
        lost_ticks_close(lost);
        return false;
    }
    for (size_t i = 0; i < song->track_count; i++)
        lost->first_totals[i + 1] = lost->first_totals[i] + checkpoint_count(&song->tracks[i]) + 2;
    return true;
}

void lost_ticks_close(struct lost_ticks *lost)
{
    free(lost->totals);
    free(lost->first_totals);
    *lost = (struct lost_ticks){0};
}

static uint32_t loss_at(const struct event *event)
{
    return event->status == STATUS_META ? event->delta : 0;
}

static void finish_track(struct lost_ticks *lost)
{
    lost->totals[lost->first_totals[++lost->track] - 1] = lost->lost;
    lost->lost = 0;
    if (!lost_ticks_are_counted(lost))
        lost->reader = track_start(&lost->song->tracks[lost->track]);
}

void lost_ticks_count_some(struct lost_ticks *lost)
{
    struct event event;

    for (size_t i = 0; i < EVENTS_PER_SLICE && !lost_ticks_are_counted(lost); i++) {
        if (!track_read(&lost->song->tracks[lost->track], &lost->reader, &event)) {
            finish_track(lost);
            continue;
        }
        lost->lost += loss_at(&event);
        if (event.type == EVENT_TEMPO)
            lost->tempos->items[lost->tempos_moved++].tick -= lost->lost;
        if (lost->reader.index % TRACK_CHECKPOINT_EVENTS == 0)
            lost->totals[lost->first_totals[lost->track] +
                         lost->reader.index / TRACK_CHECKPOINT_EVENTS] = lost->lost;
    }
}

struct loss lost_ticks_at(const struct lost_ticks *lost, uint16_t track_index, uint64_t tick)
{
    if (lost->song->track_count == 0)
        return (struct loss){0, UINT64_MAX};

    const struct track *track = &lost->song->file_tracks[track_index];
    const size_t checkpoints = checkpoint_count(track);
    const size_t passed =
        array_count_before(track->checkpoints, checkpoints, sizeof *track->checkpoints, tick + 1);
    const uint64_t *total = &lost->totals[lost->first_totals[track - lost->song->tracks] + passed];
    struct loss loss = {*total,
                        passed < checkpoints ? track->checkpoints[passed].tick : UINT64_MAX};

    if (total[0] == total[1])
        return loss;

    struct track_reader reader =
        track_seek_index(track, (uint32_t)passed * TRACK_CHECKPOINT_EVENTS);
    struct event event;

    while (track_read(track, &reader, &event)) {
        if (event.tick > tick)
            return (struct loss){loss.ticks, event.tick};
        loss.ticks += loss_at(&event);
    }
    return loss;
}
