/* A segment line by line: its header, the count of each line's tokens, and its end. */
#include "base/spelling.h"
#include "import/ratioscore/reader.h"

enum {
    DEFAULT_VELOCITY = 64,
    DEFAULT_ACCENT_STEP = 10,
    DEFAULT_GRACE_US = 100000
};

static void report_separator(struct reader *reader, struct source_place line,
                             enum separator separator)
{
    static const char *const names[SEPARATOR_COUNT] = {
        [SEPARATOR_SPACES] = "spaces",
        [SEPARATOR_SPACE] = "spaces",
        [SEPARATOR_SEMICOLON] = "semicolons",
        [SEPARATOR_COMMA] = "commas",
    };

    flaw_record(reader->flaws, FLAW_NOT_TAB_SEPARATED, line,
                "%s stand between the spines, read here as tabs. Ratioscore needs tabs",
                names[separator]);
}

static void report_count(struct reader *reader, struct source_place line, uint32_t count)
{
    const uint32_t wanted = reader->segment->field_count;
    const bool has_spaces = source_count_tokens(reader->text, line, SEPARATOR_SPACE) >
                            source_count_tokens(reader->text, line, SEPARATOR_TAB);

    flaw_record(reader->flaws, FLAW_TOKEN_COUNT,
                count > wanted && wanted < MOST_SPINES ? reader->tokens[wanted] : line,
                "%u token%s for %u spine%s; they are taken from the left%s", count, PLURAL(count),
                wanted, PLURAL(wanted), has_spaces ? ". Do spaces stand for tabs?" : "");
}

static void split_line(struct reader *reader, struct source_place line)
{
    const enum separator separator = segment_separator_of(reader->segment, reader->text, line);
    struct tokenizer tokenizer = {reader->text, line, separator};
    struct source_place token;
    uint32_t count = 0;

    for (; tokenizer_next(&tokenizer, &token); count++) {
        if (count < MOST_SPINES)
            reader->tokens[count] = token;
    }
    reader->token_count = MIN(count, MOST_SPINES);
    reader->time_token = (struct source_span){0};
    if (count != reader->segment->field_count && !reader->has_changed_spines)
        report_count(reader, line, count);
    else if (separator != SEPARATOR_TAB)
        report_separator(reader, line, separator);
}

/* On any line but data, all the tokens begin alike. */
static void check_alike(struct reader *reader, const char *start)
{
    for (uint32_t i = 0; i < reader->token_count; i++) {
        const struct source_place *token = &reader->tokens[i];

        if (!source_starts_with(reader->text, token->span, start))
            flaw_record(reader->flaws, FLAW_BAD_TOKEN, *token,
                        "'%s' does not begin with %s as its line does; it is ignored",
                        source_quote(reader->text, token->span).text, start);
    }
}

/* An unknown spine is skipped by rule, so a slip in "**dtime" would change every time unseen. */
static void check_spelling(struct reader *reader, const struct spine *spine)
{
    const struct source_place *token = reader_token(reader, spine);
    const struct quotation written = source_quote(reader->text, token->span);
    struct spelling spelling = {.typed = written.text};

    if (spine->kind != SPINE_OTHER) {
        if (strcmp(written.text, spine_kind_name(spine->kind)) != 0)
            flaw_record(reader->flaws, FLAW_MISSPELLED_SPINE, *token,
                        "'%s' has capitals; it is read here as %s", written.text,
                        spine_kind_name(spine->kind));
        return;
    }
    for (enum spine_kind kind = 0; kind <= SPINE_DRUM; kind++)
        spelling_offer(&spelling, spine_kind_name(kind));
    if (spelling.closest && spelling.distance == 1 && strncmp(written.text, "**", 2) == 0)
        flaw_record(reader->flaws, FLAW_MISSPELLED_SPINE, *token,
                    "'%s' is no kind of spine that is read, so it is skipped. Did you mean %s?",
                    written.text, spelling.closest);
}

static void list_spines(struct reader *reader)
{
    const struct source_place header = source_line(reader->text, reader->segment->header_line);

    split_line(reader, header);
    check_alike(reader, "**");
    if (reader->segment->field_count > MOST_SPINES)
        flaw_record(reader->flaws, FLAW_NUMBER_TOO_LARGE, header,
                    "%u spines; only the first %d are read", reader->segment->field_count,
                    MOST_SPINES);
    for (uint32_t field = 0; field < reader->token_count; field++) {
        const struct spine spine = {
            .kind = spine_kind_of(reader->text, reader->tokens[field].span),
            .field = field,
            .reference = MIDDLE_C_KEY,
            .velocity = DEFAULT_VELOCITY,
            .accent_step = DEFAULT_ACCENT_STEP,
        };

        check_spelling(reader, &spine);
        reader->draft->is_out_of_memory |= !ARRAY_PUSH(&reader->spines, spine);
    }
}

/* The notation has room for it, so voices do not move while the segment is read. */
static void add_voice(struct reader *reader, struct spine *spine)
{
    struct notation *notation = reader->notation;
    const struct segment_list *segments = &reader->draft->score->ratioscore.segments;

    if (notation->voices.count == MOST_SPINES) {
        flaw_record(reader->flaws, FLAW_NUMBER_TOO_LARGE, *reader_token(reader, spine),
                    "a score may have %d voices; this one is not played", MOST_SPINES);
        return;
    }

    struct voice *voice = &notation->voices.items[notation->voices.count++];
    struct text name = {.bytes = voice->name, .capacity = sizeof voice->name, .is_fixed = true};

    *voice = (struct voice){.is_drum = spine->kind == SPINE_DRUM,
                            .origin = reader_add_origin(reader, spine)};
    if (reader->segment_name[0] != '\0')
        text_format(&name, "%s, ", reader->segment_name);
    else if (segments->count > 1)
        text_format(&name, "segment %td, ", reader->segment - segments->items + 1);
    text_format(&name, "spine %u", spine->field + 1);
    spine->voice = voice;
}

/* From the right, ratios before drums: so tracks and channels are those of the converter. */
static void add_voices(struct reader *reader)
{
    if (!ARRAY_RESERVE(&reader->notation->voices, reader->spines.count)) {
        reader->draft->is_out_of_memory = true;
        return;
    }
    for (enum spine_kind kind = SPINE_RATIO; kind <= SPINE_DRUM; kind++) {
        for (size_t i = reader->spines.count; i-- > 0;) {
            if (reader->spines.items[i].kind == kind)
                add_voice(reader, &reader->spines.items[i]);
        }
    }
}

static void assign_roles(struct reader *reader)
{
    struct spine *voice = NULL;

    for (size_t i = 0; i < reader->spines.count; i++) {
        struct spine *spine = &reader->spines.items[i];

        if (!reader->timeline && spine_is_timeline(spine->kind)) {
            reader->timeline = spine;
            reader->segment->timeline_field = spine->field + 1;
        }
        voice = spine->voice ? spine : voice;
        if (voice && spine->kind == SPINE_VEL)
            voice->has_velocity_spine = true;
    }
}

static void add_moment(struct reader *reader, bool lets_notes_ring)
{
    const struct moment moment = {.beat = reader->beat, .lets_notes_ring = lets_notes_ring};

    reader->draft->is_out_of_memory |= !ARRAY_PUSH(&reader->notation->moments, moment);
}

static void end_voices(struct reader *reader)
{
    for (size_t i = 0; i < reader->spines.count; i++) {
        const struct spine *spine = &reader->spines.items[i];

        if (spine->voice)
            reader_add_mark(reader, &spine->voice->marks,
                            (struct mark){.kind = MARK_END,
                                          .moment = (uint32_t)reader->notation->moments.count,
                                          .origin = reader_add_origin(reader, spine)});
    }
    add_moment(reader, reader->timeline && spine_gives_positions(reader->timeline->kind));
    reader->has_ended = true;
}

static bool ends_all_spines(const struct reader *reader)
{
    for (uint32_t i = 0; i < reader->token_count; i++) {
        if (!source_equals(reader->text, reader->tokens[i].span, "*-"))
            return false;
    }
    return true;
}

static void check_spine_changes(struct reader *reader)
{
    static const char *const changes[] = {"*^", "*v", "*x", "*+", "*-"};

    for (uint32_t i = 0; i < reader->token_count; i++) {
        for (size_t change = 0; change < COUNT_OF(changes); change++) {
            if (!source_equals(reader->text, reader->tokens[i].span, changes[change]))
                continue;
            reader->has_changed_spines = true;
            flaw_record(reader->flaws, FLAW_SPINE_CHANGE, reader->tokens[i],
                        "'%s' changes the spines, which Ratioscore does not provide for; "
                        "later tokens are still taken from the left",
                        changes[change]);
            return;
        }
    }
}

static void read_barline(struct reader *reader)
{
    const struct spine *spine = reader->timeline ? reader->timeline : reader->spines.items;

    check_alike(reader, "=");
    if (spine && reader_token(reader, spine))
        reader_add_mark(reader, &reader->notation->bars,
                        (struct mark){.kind = MARK_BARLINE,
                                      .moment = reader_next_moment(reader),
                                      .origin = reader_add_origin(reader, spine)});
}

static void read_line(struct reader *reader, struct source_place line, enum line_kind kind)
{
    split_line(reader, line);
    if (kind == LINE_DATA) {
        reader_read_data(reader);
    } else if (kind == LINE_BARLINE) {
        read_barline(reader);
    } else if (kind == LINE_SPINE_COMMENTS) {
        check_alike(reader, "!");
    } else if (ends_all_spines(reader)) {
        end_voices(reader);
    } else {
        check_alike(reader, "*");
        check_spine_changes(reader);
        reader_read_interpretations(reader);
    }
}

static void read_lines(struct reader *reader)
{
    const struct segment *segment = reader->segment;
    struct source_place last = {0};

    for (uint32_t number = segment->first_line;
         number < segment->end_line && !reader->draft->is_out_of_memory; number++) {
        const struct source_place line = source_line(reader->text, number);
        const enum line_kind kind = line_kind_of(reader->text, line.span);
        const bool is_early = number < segment->header_line || segment->header_line == 0;

        if (kind < LINE_SPINE_COMMENTS)
            continue;
        last = line;
        if (is_early || reader->has_ended)
            flaw_record(reader->flaws, FLAW_OUTSIDE_SEGMENT, line,
                        "'%s' stands %s; it is ignored. A comment begins with !!",
                        source_quote(reader->text, line.span).text,
                        is_early ? "before any ** line opens the spines"
                                 : "after *- has ended the spines");
        else if (kind != LINE_HEADER)
            read_line(reader, line, kind);
    }
    if (segment->header_line == 0 || reader->has_ended)
        return;
    flaw_record(reader->flaws, FLAW_UNENDED_SEGMENT, last,
                "no line of *- ends the spines opened on line %u; they end here. Is the score "
                "cut short?",
                segment->header_line);
    reader->token_count = 0;
    end_voices(reader);
}

void notation_read_segment(struct notation *notation, struct draft *draft, struct segment *segment)
{
    struct reader reader = {
        .notation = notation,
        .draft = draft,
        .segment = segment,
        .text = &draft->score->ratioscore.text,
        .flaws = &draft->score->flaws,
        .first_moment = (uint32_t)notation->moments.count,
        .beat = ratio_whole(0),
        .grace_us = DEFAULT_GRACE_US,
    };

    if (segment->header_line != 0)
        list_spines(&reader);
    reader_read_records(&reader);
    add_voices(&reader);
    assign_roles(&reader);
    add_moment(&reader, false);
    read_lines(&reader);
    ARRAY_FREE(&reader.spines);
    ARRAY_FREE(&reader.names);
    text_free(&reader.name_text);
}
