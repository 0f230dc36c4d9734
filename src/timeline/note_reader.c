#include "timeline/note_reader.h"

#include "smf/sysex.h"

enum {
    FIRST_QUEUE_SIZE = 1024,
    EVENTS_AT_ONCE = 256
};

bool note_reader_open(struct note_reader *reader, const struct song *song)
{
    *reader = (struct note_reader){
        .queue = calloc(FIRST_QUEUE_SIZE, sizeof *reader->queue),
        .queue_size = FIRST_QUEUE_SIZE,
        .channels = calloc(song_channel_count(song), sizeof *reader->channels),
    };
    if (reader->queue && reader->channels && sweep_open(&reader->sweep, song))
        return true;
    note_reader_close(reader);
    return false;
}

void note_reader_close(struct note_reader *reader)
{
    sweep_close(&reader->sweep);
    hash_map_free(&reader->newest_in_slot);
    free(reader->queue);
    free(reader->channels);
    *reader = (struct note_reader){0};
}

static struct waiting_note *waiting(const struct note_reader *reader, uint32_t number)
{
    return &reader->queue[number & (reader->queue_size - 1)];
}

/* With the queue twice over, each note is at its new place. */
static bool grow_queue(struct note_reader *reader)
{
    const size_t size = reader->queue_size;
    struct waiting_note *queue = array_resize(reader->queue, 2 * size, sizeof *queue);

    if (!queue)
        return false;
    memcpy(queue + size, queue, size * sizeof *queue);
    reader->queue = queue;
    reader->queue_size *= 2;
    return true;
}

static bool start_note(struct note_reader *reader, struct channel_notes *channel,
                       const struct event *event)
{
    if (reader->started_count - reader->given_count == reader->queue_size && !grow_queue(reader))
        return false;

    const struct song *song = reader->sweep.song;
    const uint32_t number = ++reader->started_count;
    uint32_t newest = number;
    const bool has_room = hash_map_swap(&reader->newest_in_slot, note_slot(event), &newest);

    *waiting(reader, number) = (struct waiting_note){
        .note = {.tick = event->tick,
                 .end_tick = song->file_tracks[event->track].end_tick,
                 .heard_end_tick = song->end_tick,
                 .offset = event->offset,
                 .track = event->track,
                 .channel = event_channel(event),
                 .key = event->values[0],
                 .velocity = event->values[1],
                 .program = channel->program},
        .next_in_slot = newest ? waiting(reader, newest)->next_in_slot : number,
        .next_heard = channel->down[event->values[0]],
    };
    if (newest)
        waiting(reader, newest)->next_in_slot = number;
    channel->down[event->values[0]] = number;
    return has_room;
}

static void end_as_written(struct note_reader *reader, const struct event *release)
{
    uint32_t newest = 0;

    /* Most slots hold one note, so the slot is emptied first and put back if need be. */
    hash_map_swap(&reader->newest_in_slot, note_slot(release), &newest);
    if (newest == 0)
        return;

    const uint32_t number = waiting(reader, newest)->next_in_slot;
    struct waiting_note *oldest = waiting(reader, number);

    oldest->note.end_tick = release->tick;
    oldest->note.end_offset = release->offset;
    waiting(reader, newest)->next_in_slot = oldest->next_in_slot;
    if (number != newest)
        reader->is_out_of_memory |=
            !hash_map_set(&reader->newest_in_slot, note_slot(release), newest);
}

static inline __attribute__((always_inline)) void end_as_heard(struct note_reader *reader,
                                                               struct channel_notes *channel,
                                                               struct key_change change,
                                                               uint64_t tick)
{
    while (change.released) {
        const uint8_t key = key_set_take(&change.released);

        for (uint32_t number; (number = channel->down[key]) != 0;) {
            struct waiting_note *note = waiting(reader, number);

            note->note.heard_ending = HEARD_PEDAL_STAYS_DOWN;
            channel->down[key] = note->next_heard;
            note->next_heard = channel->ringing[key];
            channel->ringing[key] = number;
        }
    }
    while (change.ended) {
        uint32_t *ringing = &channel->ringing[key_set_take(&change.ended)];

        for (; *ringing != 0; *ringing = waiting(reader, *ringing)->next_heard) {
            waiting(reader, *ringing)->note.heard_end_tick = tick;
            waiting(reader, *ringing)->note.heard_ending = HEARD_ENDED;
        }
    }
}

static inline void take_event(struct note_reader *reader, const struct event *event)
{
    struct channel_notes *channel = &reader->channels[song_channel_of(reader->sweep.song, event)];

    if (event_starts_note(event)) {
        heard_take(&channel->heard, event);
        reader->is_out_of_memory |= !start_note(reader, channel, event);
    } else if (event_is_channel(event)) {
        if (event_ends_note(event))
            end_as_written(reader, event);
        else if (event->type == EVENT_PROGRAM)
            channel->program = event->values[0];
        end_as_heard(reader, channel, heard_take(&channel->heard, event), event->tick);
    } else if (event_is_reset(event)) {
        for (size_t i = 0; i < MIDI_CHANNELS; i++) {
            end_as_heard(reader, &channel[i], heard_reset(&channel[i].heard), event->tick);
            channel[i].program = 0;
        }
    }
}

/* Once its track is over, no release can come to look for it in its slot. */
static bool first_is_whole(const struct note_reader *reader)
{
    const struct note *note = &waiting(reader, reader->given_count + 1)->note;

    if (reader->given_count == reader->started_count)
        return false;
    return note->heard_ending == HEARD_ENDED &&
           (note->end_offset != 0 || note->end_tick < reader->tick);
}

/* Asking after every event whether a note is whole would cost a wrong guess of the processor's for
 * each note. False at the end of the song. */
static bool take_events(struct note_reader *reader)
{
    struct event event;

    for (unsigned i = 0; i < EVENTS_AT_ONCE && !reader->is_out_of_memory; i++) {
        if (!sweep_next(&reader->sweep, &event))
            return false;
        take_event(reader, &event);
        reader->tick = event.tick;
    }
    return !reader->is_out_of_memory;
}

bool note_reader_next(struct note_reader *reader, struct note *note)
{
    while (!first_is_whole(reader) && take_events(reader))
        continue;
    if (reader->given_count == reader->started_count || reader->is_out_of_memory)
        return false;
    *note = waiting(reader, ++reader->given_count)->note;
    return true;
}
