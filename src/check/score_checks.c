#include "check/score_checks.h"

#include "score/score.h"
#include "timeline/source.h"

enum finding_code mistake_finding_code(enum mistake_kind kind)
{
    static const enum finding_code codes[MISTAKE_KIND_COUNT] = {
        [MISTAKE_CUT_RECORD] = FINDING_CUT_RECORD,
        [MISTAKE_BAD_FIELD] = FINDING_BAD_FIELD,
        [MISTAKE_AFTER_LAST_RECORD] = FINDING_AFTER_LAST_RECORD,
        [MISTAKE_NUMBER_TOO_LARGE] = FINDING_NUMBER_TOO_LARGE,
        [MISTAKE_TIME_BACKWARDS] = FINDING_TIME_BACKWARDS,
        [MISTAKE_KEY_OUT_OF_RANGE] = FINDING_KEY_OUT_OF_RANGE,
        [MISTAKE_TOKEN_COUNT] = FINDING_TOKEN_COUNT,
        [MISTAKE_NOT_TAB_SEPARATED] = FINDING_NOT_TAB_SEPARATED,
        [MISTAKE_BAD_TOKEN] = FINDING_BAD_TOKEN,
        [MISTAKE_DECIMAL_COMMA] = FINDING_DECIMAL_COMMA,
        [MISTAKE_ZERO_DENOMINATOR] = FINDING_ZERO_DENOMINATOR,
        [MISTAKE_NESTED_TOO_DEEP] = FINDING_NESTED_TOO_DEEP,
        [MISTAKE_TEMPO_IN_TWO_SEGMENTS] = FINDING_TEMPO_IN_TWO_SEGMENTS,
        [MISTAKE_MISPLACED_TEMPO] = FINDING_MISPLACED_TEMPO,
        [MISTAKE_TWO_GRACES] = FINDING_TWO_GRACES,
        [MISTAKE_UNAPPLIED_FILTER] = FINDING_UNAPPLIED_FILTER,
        [MISTAKE_MISSPELLED_SPINE] = FINDING_MISSPELLED_SPINE,
        [MISTAKE_SPINE_CHANGE] = FINDING_SPINE_CHANGE,
        [MISTAKE_OUTSIDE_SEGMENT] = FINDING_OUTSIDE_SEGMENT,
        [MISTAKE_UNENDED_SEGMENT] = FINDING_UNENDED_SEGMENT,
    };

    return codes[kind];
}

/* details: an index into the song's mistakes. */
static void word_mistake(struct text *out, const struct song *song, const struct finding *finding)
{
    const char *message = song_mistake(song, finding->details[0])->message;

    text_add(out, message);
    if (message[strlen(message) - 1] != '?')
        text_add_char(out, '.');
}

static void set_place(struct finding *finding, const struct source_place *place)
{
    finding->record = place->record;
    finding->line = place->line;
    finding->column = place->column;
    finding->offset = place->span.offset;
    finding->size = place->span.size;
}

void check_score(struct finding_log *log, const struct song *song)
{
    for (size_t i = 0; i < song_mistake_count(song); i++) {
        const struct mistake *mistake = song_mistake(song, i);
        struct finding finding = {.code = mistake_finding_code(mistake->kind),
                                  .has_offset = true,
                                  .wording = word_mistake,
                                  .details = {i}};
        struct event event;

        set_place(&finding, &mistake->place);
        finding.has_tick = song_event_at_source(song, finding.offset, &event);
        finding.tick = finding.has_tick ? event.tick : 0;
        finding_log_add(log, finding);
    }
    for (enum mistake_kind kind = 0; song_is_score(song) && kind < MISTAKE_KIND_COUNT; kind++)
        log->counts[mistake_finding_code(kind)] = song->score->mistakes.counts[kind];
}

bool finding_suits_score(enum finding_code code)
{
    return finding_kinds[code].topic == TOPIC_SCORES || code == FINDING_OVERLAPPING_NOTE ||
           code == FINDING_BEYOND_SPP;
}

void finding_move_to_source(struct finding *finding, const struct song *song)
{
    struct source_place place = {0};

    if (!finding->has_offset || finding_kinds[finding->code].topic == TOPIC_SCORES)
        return;
    finding->has_offset = song_source_of(song, finding->offset, &place);
    set_place(finding, &place);
}
