#include "bench/beats_faults.h"

#include <math.h>

#include "bench/measure.h"
#include "smf/writer.h"
#include "timeline/note_reader.h"

enum {
    CAPTURE_DIVISION = 480,
    CAPTURE_TICKS_PER_SECOND = 2 * CAPTURE_DIVISION
};

struct message_at {
    uint64_t tick;
    uint8_t status;
    uint8_t key;
    uint8_t velocity;
};

struct player {
    const struct song *song;
    struct fault fault;
    ARRAY(double) eighths; /* the seconds of each */
};

static double bell(struct random *random)
{
    double sum = -6;

    for (int i = 0; i < 12; i++)
        sum += (double)random_below(random, 1000) / 1000;
    return sum;
}

static double eighths_at(const struct song *song, uint64_t tick)
{
    return 2 * ratio_approximate(tempo_map_quarter(&song->time.tempo, ratio_whole(tick)));
}

static void time_eighths(struct player *player, struct random *random)
{
    const size_t count = (size_t)eighths_at(player->song, player->song->end_tick) + 2;
    double seconds = player->fault.lead_in_seconds;
    double slowness = 0;

    for (size_t i = 0; i < count; i++) {
        if (!ARRAY_PUSH(&player->eighths, seconds))
            give_up("memory");
        slowness = 0.9 * slowness + player->fault.rubato * bell(random);
        seconds += 30 / player->fault.qpm[3 * i / count] * exp(slowness);
    }
}

static uint64_t new_tick(const struct player *player, uint64_t tick, double jitter)
{
    const double place = eighths_at(player->song, tick);

    if (player->eighths.count == 0)
        return tick + (uint64_t)player->fault.quarters_late * player->song->layout.division;

    const double *eighth = &player->eighths.items[(size_t)place];

    return (uint64_t)llround(
        CAPTURE_TICKS_PER_SECOND *
        fmax(*eighth + (place - floor(place)) * (eighth[1] - *eighth) + jitter, 0));
}

static int compare_messages(const void *first, const void *second)
{
    const struct message_at *a = first;
    const struct message_at *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : memcmp(&a->status, &b->status, 3);
}

static void write_maps(struct smf_writer *file, const struct player *player)
{
    const struct tempo_map *map = &player->song->time.tempo;

    smf_begin_track(file);
    smf_write_meta(file, 0, META_TIME_SIGNATURE, &player->fault.signature,
                   sizeof player->fault.signature);
    for (size_t i = 0; i < map->changes.count && player->eighths.count == 0; i++)
        smf_write_tempo(file, i == 0 ? 0 : new_tick(player, map->changes.items[i].tick, 0),
                        map->changes.items[i].us_per_quarter);
    smf_end_track(file, 0);
}

static void write_notes(struct smf_writer *file, const struct player *player, size_t track,
                        struct random *random)
{
    ARRAY(struct message_at) messages = {0};
    struct note_reader reader;
    struct note note;

    if (!note_reader_open(&reader, player->song))
        give_up("memory");
    while (note_reader_next(&reader, &note)) {
        if (note.track != track)
            continue;

        if (player->fault.slowness > 0 && track == player->fault.drifting_track) {
            note.tick = (uint64_t)llround((double)note.tick * player->fault.slowness);
            note.end_tick = (uint64_t)llround((double)note.end_tick * player->fault.slowness);
        }

        const double jitter = player->fault.jitter_seconds * bell(random);
        const uint64_t tick = new_tick(player, note.tick, jitter);

        if (!ARRAY_PUSH(&messages, (struct message_at){tick, STATUS_NOTE_ON | note.channel,
                                                       note.key, note.velocity}) ||
            !ARRAY_PUSH(&messages,
                        (struct message_at){MAX(new_tick(player, note.end_tick, jitter), tick + 1),
                                            STATUS_NOTE_OFF | note.channel, note.key, 0}))
            give_up("memory");
    }
    note_reader_close(&reader);
    ARRAY_SORT(&messages, compare_messages);
    smf_begin_track(file);
    for (size_t i = 0; i < messages.count; i++)
        smf_write_channel(file, messages.items[i].tick, messages.items[i].status,
                          messages.items[i].key, messages.items[i].velocity);
    smf_end_track(file, 0);
    ARRAY_FREE(&messages);
}

void open_with_fault(struct song *copy, const struct song *song, struct fault fault,
                     struct random *random)
{
    const bool is_capture = fault.qpm[0] > 0;
    struct smf_writer file =
        smf_writer_start(1, is_capture ? CAPTURE_DIVISION : song->layout.division, true);
    struct player player = {song, fault, {0}};
    struct failure failure;

    if (fault.signature.numerator == 0)
        player.fault.signature =
            is_capture ? DEFAULT_SIGNATURE : meter_map_signature(&song->time.meter, 0);
    if (is_capture)
        time_eighths(&player, random);
    write_maps(&file, &player);
    for (size_t i = 0; i < song->track_count; i++)
        write_notes(&file, &player, song->tracks[i].index, random);
    if (!smf_writer_finish(&file, &failure) || !song_open_like(copy, &file.bytes, song, &failure))
        give_up(failure.message);
    text_free(&file.bytes);
    ARRAY_FREE(&player.eighths);
}
