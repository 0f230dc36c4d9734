#include "score/draft.h"

#include "smf/writer.h"

uint32_t draft_add_origin(struct draft *draft, struct origin origin)
{
    if (ARRAY_PUSH(&draft->score->origins, origin))
        return (uint32_t)draft->score->origins.count - 1;
    draft->is_out_of_memory = true;
    return NO_ORIGIN;
}

static void add_event(struct draft *draft, struct draft_event event)
{
    event.order = (uint32_t)draft->events.count;
    draft->is_out_of_memory |= !ARRAY_PUSH(&draft->events, event);
}

void draft_add_channel(struct draft *draft, struct draft_place place, uint8_t status, uint8_t first,
                       uint8_t second)
{
    add_event(draft,
              (struct draft_event){.place = place, .status = status, .values = {first, second}});
}

void draft_add_meta(struct draft *draft, struct draft_place place, uint8_t meta_type,
                    const void *data, size_t size)
{
    add_event(draft, (struct draft_event){.place = place,
                                          .data_offset = (uint32_t)draft->data.length,
                                          .data_size = (uint32_t)size,
                                          .status = STATUS_META,
                                          .values = {meta_type}});
    text_add_bytes(&draft->data, data, size);
}

static int compare_events(const void *left, const void *right)
{
    const struct draft_event *a = left;
    const struct draft_event *b = right;

    if (a->place.track != b->place.track)
        return ORDER_OF(a->place.track, b->place.track);
    if (a->place.tick != b->place.tick)
        return ORDER_OF(a->place.tick, b->place.tick);
    if (a->place.rank != b->place.rank)
        return ORDER_OF(a->place.rank, b->place.rank);
    return ORDER_OF(a->order, b->order);
}

static int compare_links(const void *left, const void *right)
{
    const struct origin_link *a = left;
    const struct origin_link *b = right;

    return a->offset != b->offset ? ORDER_OF(a->offset, b->offset) : ORDER_OF(a->origin, b->origin);
}

static void link_event(struct draft *draft, const struct draft_event *event, uint32_t offset)
{
    struct score *score = draft->score;
    struct origin *origin = &score->origins.items[event->place.origin];
    const bool starts_note = (event->status & 0xF0) == STATUS_NOTE_ON && event->values[1] != 0;
    const struct origin_link from_event = {offset, event->place.origin};
    const struct origin_link from_source = {origin->place.span.offset, event->place.origin};

    draft->is_out_of_memory |= !ARRAY_PUSH(&score->by_event, from_event);
    if (origin->event_offset == 0)
        draft->is_out_of_memory |= !ARRAY_PUSH(&score->by_source, from_source);
    if (origin->event_offset == 0 || (starts_note && !origin->starts_note)) {
        origin->event_offset = offset;
        origin->starts_note = starts_note;
    }
}

static void write_event(struct draft *draft, const struct draft_event *event,
                        struct smf_writer *writer)
{
    const uint64_t tick = event->place.tick;
    const size_t offset =
        event->status == STATUS_META
            ? smf_write_meta(writer, tick, event->values[0], draft->data.bytes + event->data_offset,
                             event->data_size)
            : smf_write_channel(writer, tick, event->status, event->values[0], event->values[1]);

    if (event->place.origin != NO_ORIGIN)
        link_event(draft, event, (uint32_t)offset);
}

bool draft_write(struct draft *draft, struct buffer *midi, struct failure *failure)
{
    if (draft->is_out_of_memory || draft->data.is_cut)
        return FAIL_NO_MEMORY(failure);

    struct smf_writer writer = smf_writer_start(draft->format, draft->division, false);
    size_t next = 0;

    ARRAY_SORT(&draft->events, compare_events);
    for (uint16_t track = 0; track < draft->track_count; track++) {
        smf_begin_track(&writer);
        for (; next < draft->events.count && draft->events.items[next].place.track == track; next++)
            write_event(draft, &draft->events.items[next], &writer);
        smf_end_track(&writer, track == 0 ? draft->end_tick : 0);
    }
    ARRAY_SORT(&draft->score->by_source, compare_links);

    const bool is_written = (!draft->is_out_of_memory || FAIL_NO_MEMORY(failure)) &&
                            smf_writer_finish(&writer, failure) &&
                            buffer_copy(midi, writer.bytes.bytes, writer.bytes.length, failure);

    text_free(&writer.bytes);
    return is_written;
}

void draft_free(struct draft *draft)
{
    ARRAY_FREE(&draft->events);
    text_free(&draft->data);
}
