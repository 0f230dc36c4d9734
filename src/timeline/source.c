#include "timeline/source.h"

#include "score/score.h"

void song_add_container_name(struct text *out, const struct song *song)
{
    const struct packing *packing = &song->packing;

    for (size_t i = 0; i < packing->layer_count; i++)
        text_format(out, "%s%s", i > 0 ? "+" : "", packing_name(packing->layers[i]));
    if (packing->layer_count > 0 && !song->score && song->layout.container.kind == CONTAINER_SMF)
        return;
    text_add(out, packing->layer_count > 0 ? "+" : "");
    if (song->score)
        text_add(out, song->score->format == SCORE_NMF ? "nmf" : "ratioscore");
    else
        text_add(out, container_name(song->layout.container.kind));
}

const struct buffer *song_source(const struct song *song)
{
    return song->score ? &song->score->source : &song->file;
}

const struct encoding *song_source_encoding(const struct song *song)
{
    return song->score ? &song->score->ratioscore.text.encoding : &song->encoding;
}

bool song_source_of(const struct song *song, uint32_t event_offset, struct source_place *place)
{
    struct event event;

    if (song->score) {
        const struct origin *origin = score_origin_of(song->score, event_offset);

        if (origin)
            *place = origin->place;
        return origin != NULL;
    }
    if (!song_event_at(song, event_offset, &event))
        return false;
    *place = (struct source_place){.span = {event.offset, event.size}};
    return true;
}

bool song_event_at_source(const struct song *song, uint32_t offset, struct event *event)
{
    if (!song->score)
        return song_event_at(song, offset, event);

    const struct origin *origin = score_origin_near(song->score, offset);

    return origin && song_event_at(song, origin->event_offset, event);
}

size_t song_flaw_count(const struct song *song)
{
    return song->packing.flaws.kept.count + (song->score ? song->score->flaws.kept.count : 0);
}

const struct flaw *song_flaw(const struct song *song, size_t index)
{
    const struct flaw_log *outer = &song->packing.flaws;

    if (index < outer->kept.count)
        return &outer->kept.items[index];
    return &song->score->flaws.kept.items[index - outer->kept.count];
}

uint32_t song_flaw_total(const struct song *song, enum flaw_kind kind)
{
    return song->packing.flaws.counts[kind] + (song->score ? song->score->flaws.counts[kind] : 0);
}

bool song_has_hits_on(const struct song *song, uint8_t channel)
{
    return song->score && song->score->format == SCORE_RATIOSCORE && channel == MIDI_DRUM_CHANNEL;
}

size_t song_column_count(const struct song *song)
{
    return song->score ? score_column_count(song->score) : 0;
}
