/* A line of a Ratioscore, token by token. A line with many tokens makes several pieces. */
#include "base/number.h"
#include "describe/describe.h"
#include "describe/piece.h"
#include "import/ratioscore/values.h"
#include "score/score.h"

enum {
    BEAT_DECIMALS = 6,
    TIME_TOKEN_BYTES = 128
};

struct dissection {
    const struct song *song;
    const struct source_text *text;
    const struct segment *segment;
    enum line_kind line_kind;
    struct piece *piece;
};

struct segment_search {
    const struct segment *segments;
    uint32_t line;
};

static bool segment_is_over(const void *context, size_t index)
{
    const struct segment_search *search = context;

    return search->segments[index].end_line <= search->line;
}

static const struct segment *segment_of(const struct segment_list *segments, uint32_t line)
{
    return &segments->items[bisect(segments->count, segment_is_over,
                                   &(struct segment_search){segments->items, line})];
}

static struct text begin_token(const struct dissection *dissection, struct source_span token,
                               enum part_kind kind, const char *label)
{
    struct piece *piece = dissection->piece;

    piece->size = token.offset - piece->offset;

    struct text meaning = piece_begin_part(piece, kind, label, token.size);

    text_format(&meaning, "%s", source_quote(dissection->text, token).text);
    return meaning;
}

static void add_time(struct text *meaning, const struct source_text *text, struct source_span token,
                     enum spine_kind timeline)
{
    struct text written = TEXT_ON_STACK(TIME_TOKEN_BYTES);
    struct ratio beats;

    source_add_text(&written, text, token);
    if (value_read_beats(text_string(&written), timeline, &beats) != READING_GOOD)
        return;
    text_add(meaning, spine_gives_positions(timeline) ? "  at " : "  lasts ");
    number_add_trimmed(meaning, beats, BEAT_DECIMALS);
    text_add(meaning, ratio_compare(beats, ratio_whole(1)) == 0 ? " beat" : " beats");
}

static void add_token(const struct dissection *dissection, struct source_span token, uint32_t field,
                      enum spine_kind spine)
{
    const struct origin *origin = score_origin_at(dissection->song->score, token.offset);
    const bool is_time = field + 1 == dissection->segment->timeline_field;
    const enum part_kind kind = origin ? PART_STATUS : PART_DATA;
    struct text meaning =
        begin_token(dissection, token, is_time ? PART_DELTA : kind, spine_kind_name(spine));
    struct event event;

    if (origin && song_event_at(dissection->song, origin->event_offset, &event)) {
        text_add(&meaning, "  ");
        describe_event(&meaning, dissection->song, &event);
    } else if (is_time && dissection->line_kind == LINE_DATA) {
        add_time(&meaning, dissection->text, token, spine);
    }
    text_string(&meaning);
}

/* Returns where the piece ends: at `end`, or at the first token that it has no room for. */
static uint32_t add_tokens(const struct dissection *dissection, struct source_place line,
                           uint32_t offset, uint32_t end)
{
    const struct source_text *text = dissection->text;
    const struct segment *segment = dissection->segment;
    struct tokenizer tokens = {text, line, segment_separator_of(segment, text, line)};
    struct tokenizer names = {text, source_line(text, segment->header_line), segment->separator};
    struct piece *piece = dissection->piece;
    struct source_place token;
    struct source_place name;

    for (uint32_t field = 0; tokenizer_next(&tokens, &token); field++) {
        if (piece->part_count == PIECE_MAX_PARTS) {
            if (token.span.offset > offset)
                return token.span.offset;
            piece->offset = token.span.offset;
            piece->part_count = 0;
        }
        add_token(dissection, token.span, field,
                  tokenizer_next(&names, &name) ? spine_kind_of(text, name.span) : SPINE_OTHER);
    }
    return end;
}

void piece_dissect_ratioscore(const struct song *song, uint32_t offset, struct piece *piece)
{
    static const char *const titles[LINE_KIND_COUNT] = {
        [LINE_EMPTY] = "Empty line",
        [LINE_SEGMENT_NAME] = "Segment",
        [LINE_RECORD] = "Record",
        [LINE_COMMENT] = "Comment",
        [LINE_SPINE_COMMENTS] = "Comments",
        [LINE_HEADER] = "Spines",
        [LINE_INTERPRETATIONS] = "Interpretations",
        [LINE_BARLINE] = "Barline",
        [LINE_DATA] = "Data",
    };
    const struct source_text *text = &song->score->ratioscore.text;
    const struct source_place line = source_line(text, source_line_at(text, offset));
    const struct source_span whole = source_whole_line(text, line.line);
    const struct dissection dissection = {song, text,
                                          segment_of(&song->score->ratioscore.segments, line.line),
                                          line_kind_of(text, line.span), piece};
    const uint32_t header_line = dissection.segment->header_line;
    uint32_t end = whole.offset + whole.size;

    piece->offset = whole.offset;
    piece->line = line.line;
    piece->title = titles[dissection.line_kind];
    if (dissection.line_kind >= LINE_SPINE_COMMENTS && header_line != 0 && line.line >= header_line)
        end = add_tokens(&dissection, line, offset, end);
    else if (dissection.line_kind != LINE_EMPTY)
        begin_token(&dissection, line.span, PART_DATA, "text");
    piece->size = end - piece->offset;
}
