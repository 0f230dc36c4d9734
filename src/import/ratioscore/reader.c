#include "import/ratioscore/reader.h"

#include <ctype.h>

#include "smf/midi.h"

const struct source_place *reader_token(const struct reader *reader, const struct spine *spine)
{
    return spine->field < reader->token_count ? &reader->tokens[spine->field] : NULL;
}

const struct source_place *reader_datum(const struct reader *reader, const struct spine *spine)
{
    const struct source_place *token = reader_token(reader, spine);

    return token && !source_equals(reader->text, token->span, ".") ? token : NULL;
}

static const struct name *name_at(const struct reader *reader, enum spine_kind kind,
                                  const char *start, size_t length)
{
    for (size_t i = 0; i < reader->names.count; i++) {
        const struct name *name = &reader->names.items[i];
        const char *spelling = reader->name_text.bytes + name->offset;

        if (name->kind == kind && name->length <= length && *spelling == *start &&
            memcmp(spelling, start, name->length) == 0)
            return name;
    }
    return NULL;
}

void reader_spell(const struct reader *reader, const struct source_place *token,
                  enum spine_kind kind, struct word *word)
{
    struct text written = TEXT_ON_STACK(sizeof word->text);
    struct text spelled = {.bytes = word->text, .capacity = sizeof word->text, .is_fixed = true};

    source_add_text(&written, reader->text, token->span);
    for (size_t i = 0; i < written.length;) {
        const struct name *name = name_at(reader, kind, written.bytes + i, written.length - i);

        if (name)
            text_add_bytes(&spelled, reader->name_text.bytes + name->value_offset,
                           name->value_length);
        else
            text_add_char(&spelled, written.bytes[i]);
        i += name ? name->length : 1;
    }
    text_string(&spelled);
    word->is_cut = written.is_cut || spelled.is_cut;
    word->had_decimal_comma = false;
    for (char *next = word->text; next < word->text + spelled.length; next++) {
        if (*next == ',' && next > word->text && isdigit((unsigned char)next[-1]) &&
            isdigit((unsigned char)next[1])) {
            *next = '.';
            word->had_decimal_comma = true;
        } else if (*next == '\0') {
            *next = '?'; /* so that what follows is not overlooked */
        }
    }
}

bool reader_accepts(struct reader *reader, const struct source_place *token,
                    const struct word *word, enum reading reading, const char *wanted,
                    const char *happens)
{
    if (reading == READING_GOOD && !word->is_cut && !word->had_decimal_comma)
        return true;

    const struct quotation quoted = source_quote(reader->text, token->span);
    struct flaw_log *log = reader->flaws;

    if (reading == READING_TOO_DEEP)
        flaw_record(log, FLAW_NESTED_TOO_DEEP, *token,
                    "'%s' nests brackets and powers more than %d deep; %s", quoted.text,
                    DEEPEST_NESTING, happens);
    else if (reading == READING_TOO_LARGE)
        flaw_record(log, FLAW_NUMBER_TOO_LARGE, *token, "'%s' is too large for %s; %s", quoted.text,
                    wanted, happens);
    else if (word->is_cut)
        flaw_record(log, FLAW_BAD_TOKEN, *token, "'%s' is over %d bytes long; %s", quoted.text,
                    LONGEST_TOKEN, happens);
    else if (reading == READING_ZERO_DENOMINATOR)
        flaw_record(log, FLAW_ZERO_DENOMINATOR, *token, "'%s' divides by zero; %s", quoted.text,
                    happens);
    else if (reading != READING_GOOD)
        flaw_record(log, FLAW_BAD_TOKEN, *token, "'%s' is not %s; %s", quoted.text, wanted,
                    happens);
    else
        flaw_record(log, FLAW_DECIMAL_COMMA, *token,
                    "'%s' has a comma, read here as a decimal point", quoted.text);
    return reading == READING_GOOD && !word->is_cut;
}

bool reader_take_reference(struct reader *reader, const struct source_place *token,
                           const struct word *word, const char *value, double *reference)
{
    double pitch = 0;

    if (!reader_accepts(reader, token, word, value_read_reference(value, &pitch),
                        "a reference such as D4, Bb2+30c or 110z", "it is ignored"))
        return false;
    *reference = pitch;
    return true;
}

bool reader_take_data_byte(struct reader *reader, const struct source_place *token,
                           const struct word *word, const char *value, int *byte)
{
    struct ratio number = ratio_whole(0);
    enum reading reading = value_read_number(value, &number);

    if (reading == READING_GOOD && ratio_round(number) > MIDI_DATA_MAX)
        reading = READING_TOO_LARGE;
    if (!reader_accepts(reader, token, word, reading, "a value from 0 to 127", "it is ignored"))
        return false;
    *byte = (int)ratio_round(number);
    return true;
}

uint32_t reader_add_origin(struct reader *reader, const struct spine *spine)
{
    const struct source_place *token = reader_token(reader, spine);

    if (!token)
        return NO_ORIGIN;
    return draft_add_origin(reader->draft, (struct origin){.place = *token,
                                                           .time_token = reader->time_token,
                                                           .spine = spine->field + 1});
}

void reader_add_mark(struct reader *reader, struct mark_list *marks, struct mark mark)
{
    mark.grace_us = reader->grace_us;
    reader->draft->is_out_of_memory |= !ARRAY_PUSH(marks, mark);
}

uint32_t reader_next_moment(const struct reader *reader)
{
    const uint32_t next = (uint32_t)reader->notation->moments.count;

    return next == reader->first_moment + 1 ? reader->first_moment : next;
}
