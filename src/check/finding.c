#include "check/finding.h"

#include "base/number.h"
#include "base/spelling.h"
#include "score/score.h"

const char *severity_name(enum severity severity)
{
    static const char *const names[SEVERITY_COUNT] = {"note", "suspect", "warning", "error"};

    return names[severity];
}

bool finding_code_named(const char *name, enum finding_code *code, struct failure *failure)
{
    struct spelling spelling = {.typed = name};

    for (*code = 0; *code < FINDING_CODE_COUNT; ++*code) {
        if (strcmp(name, finding_kinds[*code].name) == 0)
            return true;
        spelling_offer(&spelling, finding_kinds[*code].name);
    }
    if (spelling.closest)
        return FAIL(failure, "no finding '%s'; did you mean '%s'?", name, spelling.closest);
    return FAIL_FOR(failure, CAUSE_UNKNOWN_FINDING, "no finding '%s'", name);
}

bool finding_codes_named(const char *list, bool is_named[FINDING_CODE_COUNT],
                         struct failure *failure)
{
    do {
        const size_t length = strcspn(list, ",");
        struct text name = TEXT_ON_STACK(128);
        enum finding_code code;

        text_add_bytes(&name, list, length);
        if (!finding_code_named(text_string(&name), &code, failure))
            return false;
        is_named[code] = true;
        list += length;
    } while (*list++ == ',');
    return true;
}

void finding_add_repair(struct text *out, enum finding_code code)
{
    const struct finding_kind *kind = &finding_kinds[code];

    if (kind->mend)
        text_format(out, "Run `midiscope fix` to %s.%s", kind->mend, kind->advice ? " " : "");
    if (kind->request)
        text_format(out, "Run `midiscope fix --mend %s` to %s.%s", kind->name, kind->request,
                    kind->advice ? " " : "");
    if (kind->advice)
        text_add(out, kind->advice);
}

int finding_compare(const void *first, const void *second)
{
    const struct finding *a = first;
    const struct finding *b = second;
    const uint64_t keys[][2] = {
        {a->line, b->line},         {a->column, b->column}, {a->record, b->record},
        {a->has_tick, b->has_tick}, {a->tick, b->tick},     {a->offset, b->offset},
        {a->code, b->code},
    };

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return ORDER_OF(keys[i][0], keys[i][1]);
    }
    return 0;
}

void finding_add_message(struct text *out, const struct song *song, const struct finding *finding)
{
    finding->wording(out, song, finding);
}

static void begin_part(struct text *out, size_t start)
{
    if (out->length > start)
        text_add(out, ", ");
}

void finding_add_place(struct text *out, const struct song *song, const struct finding *finding)
{
    const size_t start = out->length;

    if (finding->line != 0 || finding->record != 0 ||
        finding_kinds[finding->code].topic == TOPIC_PACKING) {
        score_add_place(out, &(struct source_place){{finding->offset, finding->size},
                                                    finding->record,
                                                    finding->line,
                                                    finding->column});
        return;
    }
    if (finding->track_number != 0)
        text_format(out, "track %u", finding->track_number);
    if (finding->has_tick) {
        const struct position position = position_at_tick(&song->time, finding->tick);

        begin_part(out, start);
        text_add(out, "bar ");
        position_add_bar_beat(out, &position, 3);
        text_add(out, ", ");
        number_add_fixed(out, position.seconds, 3);
        text_add(out, " s");
    }
    if (finding->has_offset) {
        begin_part(out, start);
        text_format(out, "byte %u", finding->offset);
    }
}
