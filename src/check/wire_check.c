#include "check/wire_check.h"

#include "base/heap.h"
#include "base/number.h"

enum {
    LONGEST_UNNOTICED_WAIT_US = 30000,
    NOTE_BYTES = 3,
    TRACK_BITS = 16,
    WIRE_WINDOW_TICKS = 4096
};

/* Reached only when clocks alone overfill the cable for years. */
#define LONGEST_BACKLOG (INT64_MAX / 2)

struct wire_tick {
    uint32_t bytes;
    uint32_t bytes_to_last_note; /* up to the end of its last Note On; 0 if it has none */
};

/* Times are in a unit that makes both a tick and a microsecond whole. */
struct wire_queue {
    uint64_t tick;
    int64_t backlog;
    int64_t drain_per_tick; /* what clocks leave of a tick; negative if they overfill it */
    int64_t worst_wait;
    uint64_t worst_tick;
    uint32_t late_ticks;
};

struct wire_check {
    const struct song *song;
    struct track_reader *readers;
    uint64_t *turns; /* a heap of the tracks that have more, by window and then by track */
    size_t turn_count;
    int64_t units_per_us;
    uint8_t port;
    size_t next_tempo;
    struct wire_queue queue;
    struct wire_tick window[WIRE_WINDOW_TICKS];
    uint64_t ticks_in_use[WIRE_WINDOW_TICKS / 64];
};

/* details: the wait in microseconds, the number of ticks with a late note, and the port. */
static void word_overload(struct text *out, const struct song *song, const struct finding *finding)
{
    const uint32_t others = (uint32_t)finding->details[1] - 1;

    if (song->note_port_count > 1)
        text_format(out, "on the DIN cable of port %u", (unsigned)finding->details[2]);
    else
        text_add(out, "on a DIN cable");
    text_add(out, " a note here would be ");
    number_add_fixed(out, ratio_of(finding->details[0], 1000), 1);
    text_add(out, " ms late");
    if (others > 0)
        text_format(out, ", and over 30 ms at %u other place%s", others, PLURAL(others));
    text_add(out, ". Too many messages fall close together.");
}

static uint64_t turn_of(const struct wire_check *check, size_t track)
{
    const uint64_t tick = track_next_tick(&check->song->tracks[track], &check->readers[track]);

    return tick / WIRE_WINDOW_TICKS << TRACK_BITS | track;
}

static inline bool is_earlier(uint64_t a, uint64_t b)
{
    return a < b;
}

DEFINE_HEAP(turns, uint64_t, is_earlier)

static struct ratio smpte_us_per_tick(const struct tempo_map *map)
{
    return ratio_reduce(ratio_times(map->steady_per_tick, MICROSECONDS_PER_SECOND));
}

static void begin_port(struct wire_check *check, uint16_t port_index)
{
    const struct song *song = check->song;

    check->queue = (struct wire_queue){0};
    check->next_tempo = 0;
    for (size_t i = 0; i < song->track_count; i++) {
        const struct track *track = &song->tracks[i];

        if (track->port_index != port_index || track->event_count == 0)
            continue;
        check->port = track->port;
        check->readers[i] = track_start(track);
        check->turns[check->turn_count++] = turn_of(check, i);
    }
    turns_arrange(check->turns, check->turn_count);
}

static inline void add_to_window(struct wire_check *check, uint64_t place, uint32_t bytes,
                                 uint32_t starts_note)
{
    struct wire_tick *tick = &check->window[place];
    const uint32_t sum = tick->bytes + bytes;

    tick->bytes = sum;
    tick->bytes_to_last_note ^= (tick->bytes_to_last_note ^ sum) & -starts_note;
    check->ticks_in_use[place / 64] |= UINT64_C(1) << place % 64;
}

/* The hot loop. The scan has shown that each of these events is whole. */
static void add_plain_events(struct wire_check *check, size_t track, uint64_t window_tick,
                             uint32_t most)
{
    struct track_reader *reader = &check->readers[track];
    const uint8_t *file = check->song->file.bytes;
    uint64_t place = reader->place.tick - window_tick; /* wraps while the tick lies before */
    uint32_t offset = reader->place.offset;
    uint32_t status = reader->place.running_status;
    uint32_t left = most;

    for (struct plain_event plain; left > 0 && decode_plain(file + offset, status, &plain) &&
                                   place + plain.delta < WIRE_WINDOW_TICKS;
         left--) {
        place += plain.delta;
        offset += plain.size;
        status = plain.status;
        add_to_window(check, place, NOTE_BYTES,
                      (uint32_t)(status >> 4 == STATUS_NOTE_ON >> 4) & (plain.values > 0xFF));
    }
    *reader = (struct track_reader){{window_tick + place, offset, (uint8_t)status},
                                    reader->index + most - left};
}

static uint32_t bytes_on_wire(const struct event *event)
{
    if (event_is_channel(event) || event->type == EVENT_SYSEX)
        return 1 + event->data_size;
    return event->type == EVENT_SYSEX_PACKET ? event->data_size : 0;
}

/* Adds the events that the track at the top of the heap has in its window, and returns how many.
 */
static uint32_t take_turn(struct wire_check *check)
{
    const uint64_t turn = check->turns[0];
    const uint64_t window_tick = (turn >> TRACK_BITS) * WIRE_WINDOW_TICKS;
    const size_t index = (uint16_t)turn;
    const struct track *track = &check->song->tracks[index];
    struct track_reader *reader = &check->readers[index];
    const uint32_t first = reader->index;
    const uint32_t end = track->event_count;
    struct event event;

    do {
        add_plain_events(check, index, window_tick, end - reader->index);
        if (reader->index == end || turn_of(check, index) != turn ||
            !track_read(track, reader, &event))
            break;
        add_to_window(check, event.tick - window_tick, bytes_on_wire(&event),
                      event_starts_note(&event));
    } while (reader->index < end);

    const uint64_t next =
        track_has_more(track, reader) ? turn_of(check, index) : check->turns[--check->turn_count];

    turns_sink(check->turns, check->turn_count, 0, next);
    return reader->index - first;
}

static int64_t drain_per_tick(const struct tempo_map *map, uint32_t us_per_quarter)
{
    const int64_t tick =
        map->division.is_smpte ? (int64_t)smpte_us_per_tick(map).numerator : us_per_quarter;

    return tick - tick * WIRE_US_OF_CLOCKS_PER_QUARTER / us_per_quarter;
}

static uint64_t next_tempo_tick(const struct wire_check *check)
{
    const struct tempo_map *map = &check->song->time.tempo;

    return check->next_tempo < map->changes.count ? map->changes.items[check->next_tempo].tick
                                                  : UINT64_MAX;
}

/* Lets the cable send until a tick, at the present tempo. */
static inline void drain_until(struct wire_queue *queue, uint64_t tick)
{
    const int64_t ticks = (int64_t)MIN(tick - queue->tick, SMF_QUANTITY_MAX);
    const int64_t left = queue->backlog - ticks * queue->drain_per_tick;

    queue->backlog = CLAMP(left, 0, LONGEST_BACKLOG);
    queue->tick = tick;
}

static void run_queue(struct wire_check *check, uint64_t window_tick)
{
    const struct tempo_map *map = &check->song->time.tempo;
    const int64_t byte_time = WIRE_US_PER_BYTE * check->units_per_us;
    const int64_t longest_wait = LONGEST_UNNOTICED_WAIT_US * check->units_per_us;
    const uint64_t setup_tick = check->song->first_note_tick;
    struct wire_queue queue = check->queue;
    uint64_t tempo_tick = next_tempo_tick(check);

    for (size_t word = 0; word < COUNT_OF(check->ticks_in_use); word++) {
        for (uint64_t bits = check->ticks_in_use[word]; bits != 0; bits &= bits - 1) {
            const size_t place = word * 64 + (size_t)__builtin_ctzll(bits);
            const uint64_t tick = window_tick + place;
            const struct wire_tick load = check->window[place];

            for (; tick >= tempo_tick; tempo_tick = next_tempo_tick(check)) {
                drain_until(&queue, tempo_tick);
                queue.drain_per_tick =
                    drain_per_tick(map, map->changes.items[check->next_tempo++].us_per_quarter);
            }
            drain_until(&queue, tick);
            check->window[place] = (struct wire_tick){0};
            if (tick <= setup_tick)
                continue;

            const int64_t wait =
                (queue.backlog + ((int64_t)load.bytes_to_last_note - NOTE_BYTES) * byte_time) &
                -(int64_t)(load.bytes_to_last_note != 0);

            queue.late_ticks += wait > longest_wait;
            if (wait > queue.worst_wait) {
                queue.worst_wait = wait;
                queue.worst_tick = tick;
            }
            queue.backlog += load.bytes * byte_time;
        }
        check->ticks_in_use[word] = 0;
    }
    check->queue = queue;
}

static void report_worst(const struct wire_check *check, struct finding_log *log)
{
    const struct finding finding = {
        .code = FINDING_WIRE_OVERLOAD,
        .tick = check->queue.worst_tick,
        .has_tick = true,
        .wording = word_overload,
        .details = {(uint64_t)(check->queue.worst_wait / check->units_per_us),
                    check->queue.late_ticks, check->port},
    };

    if (check->queue.late_ticks > 0)
        finding_log_add(log, finding);
}

static void check_ports(struct wire_check *check, struct finding_log *log,
                        struct event_tally *tally)
{
    for (uint16_t port_index = 0; port_index < check->song->port_count; port_index++) {
        for (begin_port(check, port_index); check->turn_count > 0;) {
            const uint64_t window = check->turns[0] >> TRACK_BITS;

            if (!event_tally_add(tally, take_turn(check)))
                return;
            if (check->turn_count == 0 || check->turns[0] >> TRACK_BITS != window)
                run_queue(check, window * WIRE_WINDOW_TICKS);
        }
        report_worst(check, log);
    }
}

void check_wire(struct finding_log *log, const struct song *song, struct event_tally *tally)
{
    const struct tempo_map *map = &song->time.tempo;
    struct wire_check check = {
        .song = song,
        .readers = calloc(song->track_count + 1, sizeof *check.readers),
        .turns = calloc(song->track_count + 1, sizeof *check.turns),
        .units_per_us = map->division.is_smpte ? (int64_t)smpte_us_per_tick(map).denominator
                                               : map->division.ticks_per_quarter,
    };

    if (check.readers && check.turns)
        check_ports(&check, log, tally);
    else
        log->is_out_of_memory = true;
    free(check.readers);
    free(check.turns);
}
