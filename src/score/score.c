#include "score/score.h"

void score_free(struct score *score)
{
    source_text_close(&score->ratioscore.text);
    ARRAY_FREE(&score->ratioscore.segments);
    ARRAY_FREE(&score->by_source);
    ARRAY_FREE(&score->by_event);
    ARRAY_FREE(&score->origins);
    ARRAY_FREE(&score->flaws.kept);
    buffer_free(&score->source);
    *score = (struct score){0};
}

struct link_search {
    const struct origin_index *index;
    uint32_t offset;
};

static bool link_lies_before(const void *context, size_t index)
{
    const struct link_search *search = context;

    return search->index->items[index].offset < search->offset;
}

static size_t count_links_before(const struct origin_index *index, uint32_t offset)
{
    return bisect(index->count, link_lies_before, &(struct link_search){index, offset});
}

const struct origin *score_origin_of(const struct score *score, uint32_t event_offset)
{
    const struct origin_index *index = &score->by_event;
    const size_t found = count_links_before(index, event_offset);

    if (found == index->count || index->items[found].offset != event_offset)
        return NULL;
    return &score->origins.items[index->items[found].origin];
}

const struct origin *score_origin_at(const struct score *score, uint32_t offset)
{
    const size_t after = count_links_before(&score->by_source, offset + 1);

    if (after == 0)
        return NULL;

    const struct origin *origin = &score->origins.items[score->by_source.items[after - 1].origin];

    return offset - origin->place.span.offset < origin->place.span.size ? origin : NULL;
}

const struct origin *score_origin_near(const struct score *score, uint32_t offset)
{
    const struct source_text *text = &score->ratioscore.text;
    const struct origin *first = score_origin_at(score, offset);

    if (first || score->format != SCORE_RATIOSCORE)
        return first;

    const uint32_t line = source_line_at(text, offset);

    for (size_t i = count_links_before(&score->by_source, source_whole_line(text, line).offset);
         i < score->by_source.count; i++) {
        const struct origin *origin = &score->origins.items[score->by_source.items[i].origin];

        if (origin->place.line != line)
            break;
        if (origin->starts_note)
            return origin;
        first = first ? first : origin;
    }
    return first;
}

void score_add_place(struct text *out, const struct source_place *place)
{
    if (place->line != 0)
        text_format(out, "line %u, column %u", place->line, place->column);
    else if (place->record != 0)
        text_format(out, "record %u, byte %u", place->record, place->span.offset);
    else
        text_format(out, "byte %u", place->span.offset);
}
