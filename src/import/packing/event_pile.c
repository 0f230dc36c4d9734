#include "import/packing/event_pile.h"

#include "smf/writer.h"

void event_pile_add(struct event_pile *pile, struct piled_event event, const void *data,
                    size_t size)
{
    event.data_offset = pile->data.length;
    event.data_size = (uint32_t)size;
    if (size > 0)
        text_add_bytes(&pile->data, data, size);

    /* So that no two events share an offset, and each has two bytes to read. */
    text_add_char(&pile->data, 0);
    pile->data.is_cut |= !ARRAY_PUSH(&pile->events, event);
}

static int compare_events(const void *left, const void *right)
{
    const struct piled_event *a = left;
    const struct piled_event *b = right;

    if (a->track != b->track)
        return ORDER_OF(a->track, b->track);
    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick)
                              : ORDER_OF(a->data_offset, b->data_offset);
}

static void write_event(struct smf_writer *writer, const struct piled_event *event,
                        const uint8_t *data)
{
    if (event->status < STATUS_SYSEX)
        smf_write_channel(writer, event->tick, event->status, data[0], data[1]);
    else if (event->status != STATUS_META)
        smf_write_sysex(writer, event->tick, event->status, data, event->data_size);
    else if (event->meta_type != META_END_OF_TRACK)
        smf_write_meta(writer, event->tick, event->meta_type, data, event->data_size);
}

bool event_pile_write(struct event_pile *pile, uint16_t format, uint16_t division, struct text *out,
                      struct failure *failure)
{
    if (pile->data.is_cut)
        return FAIL_NO_MEMORY(failure);
    ARRAY_SORT(&pile->events, compare_events);

    struct smf_writer writer = smf_writer_start(format, division, true);

    for (size_t i = 0; i < pile->events.count; i++) {
        const struct piled_event *event = &pile->events.items[i];

        if (i == 0 || event[-1].track != event->track)
            smf_begin_track(&writer);
        write_event(&writer, event, (const uint8_t *)pile->data.bytes + event->data_offset);
        if (i + 1 == pile->events.count || event[1].track != event->track)
            smf_end_track(&writer, event->tick);
    }

    const bool is_written = smf_writer_finish(&writer, failure);

    *out = writer.bytes;
    return is_written;
}

void event_pile_free(struct event_pile *pile)
{
    ARRAY_FREE(&pile->events);
    text_free(&pile->data);
}
