#include "check/score_checks.h"

#include "score/score.h"
#include "timeline/source.h"

enum finding_code flaw_finding_code(enum flaw_kind kind)
{
    static const enum finding_code codes[FLAW_KIND_COUNT] = {
        [FLAW_CUT_RECORD] = FINDING_CUT_RECORD,
        [FLAW_BAD_FIELD] = FINDING_BAD_FIELD,
        [FLAW_AFTER_LAST_RECORD] = FINDING_AFTER_LAST_RECORD,
        [FLAW_NUMBER_TOO_LARGE] = FINDING_NUMBER_TOO_LARGE,
        [FLAW_TIME_BACKWARDS] = FINDING_TIME_BACKWARDS,
        [FLAW_KEY_OUT_OF_RANGE] = FINDING_KEY_OUT_OF_RANGE,
        [FLAW_TOKEN_COUNT] = FINDING_TOKEN_COUNT,
        [FLAW_NOT_TAB_SEPARATED] = FINDING_NOT_TAB_SEPARATED,
        [FLAW_BAD_TOKEN] = FINDING_BAD_TOKEN,
        [FLAW_DECIMAL_COMMA] = FINDING_DECIMAL_COMMA,
        [FLAW_ZERO_DENOMINATOR] = FINDING_ZERO_DENOMINATOR,
        [FLAW_NESTED_TOO_DEEP] = FINDING_NESTED_TOO_DEEP,
        [FLAW_TEMPO_IN_TWO_SEGMENTS] = FINDING_TEMPO_IN_TWO_SEGMENTS,
        [FLAW_MISPLACED_TEMPO] = FINDING_MISPLACED_TEMPO,
        [FLAW_TWO_GRACES] = FINDING_TWO_GRACES,
        [FLAW_UNAPPLIED_FILTER] = FINDING_UNAPPLIED_FILTER,
        [FLAW_MISSPELLED_SPINE] = FINDING_MISSPELLED_SPINE,
        [FLAW_SPINE_CHANGE] = FINDING_SPINE_CHANGE,
        [FLAW_OUTSIDE_SEGMENT] = FINDING_OUTSIDE_SEGMENT,
        [FLAW_UNENDED_SEGMENT] = FINDING_UNENDED_SEGMENT,
        [FLAW_BAD_PACKING] = FINDING_BAD_PACKING,
        [FLAW_SECOND_SONG] = FINDING_SECOND_SONG,
        [FLAW_BAD_RECORD] = FINDING_BAD_RECORD,
        [FLAW_MISPLACED_RECORD] = FINDING_MISPLACED_RECORD,
        [FLAW_MIDI_2_ONLY] = FINDING_MIDI_2_ONLY,
    };

    return codes[kind];
}

/* details: an index into the song's flaws. */
static void word_flaw(struct text *out, const struct song *song, const struct finding *finding)
{
    const char *message = song_flaw(song, finding->details[0])->message;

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
    for (size_t i = 0; i < song_flaw_count(song); i++) {
        const struct flaw *flaw = song_flaw(song, i);
        struct finding finding = {.code = flaw_finding_code(flaw->kind),
                                  .has_offset = i >= song->packing.flaws.kept.count,
                                  .wording = word_flaw,
                                  .details = {i}};
        struct event event;

        set_place(&finding, &flaw->place);
        finding.has_tick = finding.has_offset && song_event_at_source(song, finding.offset, &event);
        finding.tick = finding.has_tick ? event.tick : 0;
        finding_log_add(log, finding);
    }
    for (enum flaw_kind kind = 0; kind < FLAW_KIND_COUNT; kind++)
        log->counts[flaw_finding_code(kind)] = song_flaw_total(song, kind);
}

bool finding_suits_score(enum finding_code code)
{
    return finding_kinds[code].topic == TOPIC_SCORES ||
           finding_kinds[code].topic == TOPIC_PACKING || code == FINDING_OVERLAPPING_NOTE ||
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
