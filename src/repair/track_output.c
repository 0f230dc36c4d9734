#include "repair/track_output.h"

#include "smf/layout.h"
#include "smf/names.h"

enum {
    LONGEST_FIXED_META = 5,
    NEEDLESS_DELTA_BYTE = 0x80
};

static const struct map_event *next_planned(const struct track_output *output, enum map_kind kind)
{
    if (!output->maps || output->planned[kind] == output->maps->stored[kind].count)
        return NULL;
    return &output->maps->stored[kind].items[output->planned[kind]];
}

static void write_planned(struct track_output *output, enum map_kind kind)
{
    const struct map_event *event = next_planned(output, kind);

    output->planned[kind]++;
    if (kind == MAP_TEMPO)
        smf_write_tempo(&output->writer, event->tick, event->us_per_quarter);
    else
        smf_write_meta(&output->writer, event->tick, META_TIME_SIGNATURE, &event->signature,
                       sizeof event->signature);
}

/* One that was in these tracks waits to be met there. One from elsewhere goes after the names and
 * texts at the start of its tick, and before anything that sounds. */
static bool is_due(const struct track_output *output, const struct map_event *event, uint64_t tick,
                   bool sounds)
{
    if (!event || event->tick != tick)
        return event && event->tick < tick;
    return sounds && event->offset >= output->source_end_offset;
}

static void write_planned_before(struct track_output *output, uint64_t tick, bool sounds)
{
    while (output->maps) {
        const struct map_event *tempo = next_planned(output, MAP_TEMPO);
        const struct map_event *signature = next_planned(output, MAP_SIGNATURE);
        const bool tempo_is_due = is_due(output, tempo, tick, sounds);

        if (is_due(output, signature, tick, sounds) &&
            (!tempo_is_due || signature->tick < tempo->tick))
            write_planned(output, MAP_SIGNATURE);
        else if (tempo_is_due)
            write_planned(output, MAP_TEMPO);
        else
            return;
    }
}

static void copy_meta(struct track_output *output, const struct event *event, uint64_t tick)
{
    const uint8_t standard_size = event_kinds[event->type].meta_size;
    uint8_t data[LONGEST_FIXED_META] = {0};

    if (event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE) {
        const enum map_kind kind = event->type == EVENT_TEMPO ? MAP_TEMPO : MAP_SIGNATURE;
        const struct map_event *planned = next_planned(output, kind);

        if (planned && planned->offset == event->offset && planned->tick == tick)
            write_planned(output, kind);
    } else if (standard_size == 0) {
        smf_write_meta(&output->writer, tick, event->meta_type, event->data, event->data_size);
    } else if (!event_is_too_short(event)) {
        memcpy(data, event->data, MIN(event->data_size, standard_size));
        if (event->type != EVENT_KEY_SIGNATURE || names_key_signature(data[0], data[1]))
            smf_write_meta(&output->writer, tick, event->meta_type, data, standard_size);
    }
}

void track_output_copy(struct track_output *output, const struct event *event, uint64_t tick)
{
    write_planned_before(output, tick, event_is_channel(event));
    output->writer.uses_running_status = event->flags & EVENT_RUNNING_STATUS;
    if (event_is_channel(event))
        smf_write_channel(&output->writer, tick, event->status, event->values[0], event->values[1]);
    else
        copy_meta(output, event, tick);
}

void track_output_copy_stored(struct track_output *output, const struct track *track,
                              struct track_reader *reader)
{
    struct smf_writer *writer = &output->writer;
    struct track_reader ahead = *reader;
    struct track_place *place = &ahead.place;
    uint64_t due_tick = UINT64_MAX;
    struct plain_event plain;

    if (writer->tick != place->tick || writer->running_status != place->running_status)
        return;
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        if (next_planned(output, kind))
            due_tick = MIN(due_tick, next_planned(output, kind)->tick);
    }
    for (;
         track_has_more(track, &ahead) &&
         decode_plain(track->file + place->offset, place->running_status, &plain) &&
         track->file[place->offset] != NEEDLESS_DELTA_BYTE && place->tick + plain.delta < due_tick;
         ahead.index++)
        *place = (struct track_place){place->tick + plain.delta, place->offset + plain.size,
                                      (uint8_t)plain.status};
    if (ahead.index > reader->index)
        text_add_bytes(&writer->bytes, (const char *)track->file + reader->place.offset,
                       place->offset - reader->place.offset);
    writer->tick = place->tick;
    writer->running_status = place->running_status;
    *reader = ahead;
}

void track_output_sysex(struct track_output *output, uint8_t status, const struct text *data,
                        uint64_t tick)
{
    write_planned_before(output, tick, true);
    smf_write_sysex(&output->writer, tick, status, data->bytes, (uint32_t)data->length);
    output->writer.bytes.is_cut |= data->is_cut;
}

void track_output_finish(struct track_output *output, struct smf_writer *file)
{
    struct text *bytes = &output->writer.bytes;

    write_planned_before(output, UINT64_MAX, true);
    smf_end_track(&output->writer, output->end_tick);
    file->bytes.is_cut |= bytes->is_cut;
    if (!bytes->is_cut)
        smf_add_track(file, bytes->bytes + CHUNK_HEADER_BYTES, bytes->length - CHUNK_HEADER_BYTES);
    text_free(bytes);
}
