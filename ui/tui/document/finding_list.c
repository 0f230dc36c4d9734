#include "tui/document/finding_list.h"

#include "timeline/source.h"

enum {
    SHOWN_BEFORE_FOLDING = 3
};

static void add_rows_of(struct finding_list *list, enum finding_code code)
{
    const struct checker *checker = &list->checker;
    const uint32_t count = checker->counts[code];
    const bool folds = !list->is_unfolded[code] && count > SHOWN_BEFORE_FOLDING + 1;

    for (size_t i = 0, shown = 0; i < checker->findings.count && shown < count; i++) {
        if (checker->findings.items[i].code != code)
            continue;

        const bool is_fold = folds && shown++ == SHOWN_BEFORE_FOLDING;

        list->rows.items[list->rows.count++] = (struct finding_row){
            &checker->findings.items[i], is_fold ? count - SHOWN_BEFORE_FOLDING : 0};
        if (is_fold)
            return;
    }
}

static void list_rows(struct finding_list *list)
{
    list->rows.count = 0;
    for (enum severity severity = SEVERITY_COUNT; severity-- > 0;) {
        for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
            if (finding_kinds[code].severity == severity)
                add_rows_of(list, code);
        }
    }
}

bool finding_list_open(struct finding_list *list, const struct song *song,
                       const struct progress *progress, struct failure *failure)
{
    *list = (struct finding_list){0};
    if (!checker_run(&list->checker, song, progress, failure))
        return false;
    if (!ARRAY_RESERVE(&list->rows, list->checker.findings.count)) {
        finding_list_close(list);
        return FAIL_NO_MEMORY(failure);
    }
    list_rows(list);
    return true;
}

void finding_list_close(struct finding_list *list)
{
    ARRAY_FREE(&list->rows);
    checker_close(&list->checker);
}

void finding_list_unfold(struct finding_list *list, enum finding_code code)
{
    list->is_unfolded[code] = true;
    list_rows(list);
}

static const struct finding *graver(const struct finding *known, const struct finding *other)
{
    return !known || finding_severity(other) > finding_severity(known) ? other : known;
}

const struct finding *finding_list_in_bytes(const struct finding_list *list, uint32_t offset,
                                            uint32_t size)
{
    const struct finding *gravest = NULL;

    for (size_t i = 0; i < list->checker.findings.count; i++) {
        const struct finding *finding = &list->checker.findings.items[i];
        const uint32_t first = finding->offset - (finding->size == 0);

        if (finding->has_offset && first >= offset && first - offset < size)
            gravest = graver(gravest, finding);
    }
    return gravest;
}

const struct finding *finding_list_of_event(const struct finding_list *list, uint32_t event_offset)
{
    struct source_place place;

    if (list->checker.findings.count == 0 ||
        !song_source_of(list->checker.song, event_offset, &place))
        return NULL;
    return finding_list_in_bytes(list, place.span.offset, place.span.size);
}

bool finding_is_about_map(const struct finding *finding)
{
    const enum finding_topic topic = finding_kinds[finding->code].topic;

    return finding->has_tick && (topic == TOPIC_TEMPO || topic == TOPIC_METER);
}

const struct finding *finding_list_in_map(const struct finding_list *list, uint64_t tick,
                                          uint64_t end_tick)
{
    const struct finding *gravest = NULL;

    for (size_t i = 0; i < list->checker.findings.count; i++) {
        const struct finding *finding = &list->checker.findings.items[i];

        if (finding_is_about_map(finding) && finding->tick >= tick && finding->tick < end_tick)
            gravest = graver(gravest, finding);
    }
    return gravest;
}
