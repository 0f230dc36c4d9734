#include "tui/document/tempo_rows.h"

size_t tempo_row_count(const struct song *song, bool is_stored)
{
    return is_stored ? time_map_stored_count(&song->time) : song_tempo_row_count(song);
}

static struct tempo_row row_in_force_at(const struct song *song, uint64_t tick)
{
    const struct position position = position_at_tick(&song->time, tick);

    return (struct tempo_row){
        .position = position,
        .tick = tick,
        .next_tick = UINT64_MAX,
        .us_per_quarter = position.us_per_quarter,
        .signature = position.signature,
    };
}

static struct tempo_row stored_row(const struct song *song, size_t index)
{
    const struct map_entry entry = time_map_stored_entry(&song->time, index);
    struct tempo_row row = row_in_force_at(song, entry.event->tick);

    row.sets_tempo = entry.kind == MAP_TEMPO;
    row.sets_meter = entry.kind == MAP_SIGNATURE;
    if (row.sets_tempo)
        row.us_per_quarter = entry.event->us_per_quarter;
    else
        row.signature = entry.event->signature;
    row.status = time_map_status(&song->time, entry.kind, entry.index);
    row.offset = entry.event->offset;
    row.track = song_track_at(song, row.offset)->index;
    return row;
}

struct tempo_row tempo_row_at(const struct song *song, bool is_stored, size_t row)
{
    if (is_stored)
        return stored_row(song, row);

    struct tempo_row found = row_in_force_at(song, song_tempo_row_tick(song, row));

    found.sets_tempo = tempo_map_at(&song->time.tempo, found.tick)->tick == found.tick;
    found.sets_meter =
        row == 0 || !signature_same_meter(found.signature,
                                          meter_map_signature(&song->time.meter, found.tick - 1));
    if (row + 1 < song_tempo_row_count(song))
        found.next_tick = song_tempo_row_tick(song, row + 1);
    return found;
}

size_t tempo_row_in_force(const struct song *song, bool is_stored, uint64_t tick)
{
    const struct time_map *time = &song->time;

    if (is_stored) {
        const size_t passed = ARRAY_COUNT_BEFORE(&time->stored[MAP_TEMPO], tick + 1) +
                              ARRAY_COUNT_BEFORE(&time->stored[MAP_SIGNATURE], tick + 1);

        return MAX(passed, 1) - 1;
    }
    if (tick >= song->end_tick)
        return song_tempo_row_count(song) - 1;
    return time_map_changes_before(time, tick + 1) - 1;
}
