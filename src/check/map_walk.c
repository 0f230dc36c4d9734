#include "check/map_walk.h"

static bool agree(const struct map_event *a, const struct map_event *b, enum map_kind kind)
{
    return kind == MAP_TEMPO ? a->us_per_quarter == b->us_per_quarter
                             : signature_same_meter(a->signature, b->signature);
}

bool map_walk_next(struct map_walk *walk)
{
    const struct time_map *time = &walk->song->time;

    if (walk->next == time->stored[walk->kind].count)
        return false;
    if (walk->event && walk->status != MAP_INVALID)
        walk->previous = walk->event;
    walk->event = &time->stored[walk->kind].items[walk->next];
    walk->status = time_map_status(time, walk->kind, walk->next++);
    if (!walk->previous || walk->status == MAP_INVALID)
        return true;
    if (walk->previous->tick != walk->event->tick) {
        walk->in_force = walk->previous;
        walk->rival = NULL;
    } else if (!agree(walk->previous, walk->event, walk->kind)) {
        walk->rival = walk->previous;
    }
    return true;
}

void map_walk_report(struct finding_log *log, const struct map_walk *walk, enum finding_code code,
                     finding_wording *wording)
{
    struct finding finding =
        finding_at_event(code, wording, walk->event->tick, walk->event->offset);

    finding.details[0] = walk->next - 1;
    if (walk->rival)
        finding.details[1] = (uint64_t)(walk->rival - walk->song->time.stored[walk->kind].items);
    finding_log_add(log, finding);
}

void map_walk_add_winner(struct text *out, const struct song *song, enum map_kind kind,
                         const struct finding *finding)
{
    const struct map_event *rival = &song->time.stored[kind].items[finding->details[1]];
    const uint32_t rival_track = song_track_at(song, rival->offset)->index + 1U;

    if (rival_track == finding->track_number)
        text_add(out, " just before it at the same tick; the later wins, but some players keep "
                      "the first. Did the exporter write a default before the real value?");
    else
        text_format(out,
                    " in track %u at the same tick; the later track wins, but some players keep "
                    "the first. Were the tracks taken from different songs?",
                    rival_track);
}
