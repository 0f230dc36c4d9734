#include "check/finding_log.h"

void finding_log_add(struct finding_log *log, struct finding finding)
{
    __typeof__(log->kept[0]) *kept = &log->kept[finding.code];

    log->counts[finding.code]++;
    if (log->keeps_all[finding.code]) {
        log->is_out_of_memory |= !ARRAY_PUSH(kept, finding);
        return;
    }
    if (kept->count == FINDINGS_KEPT_PER_CODE) {
        if (finding_compare(&finding, ARRAY_LAST(kept)) >= 0)
            return;
        kept->count--;
    }
    if (!ARRAY_RESERVE(kept, 1)) {
        log->is_out_of_memory = true;
        return;
    }

    size_t place = kept->count++;

    for (; place > 0 && finding_compare(&finding, &kept->items[place - 1]) < 0; place--)
        kept->items[place] = kept->items[place - 1];
    kept->items[place] = finding;
}

void finding_log_free(struct finding_log *log)
{
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        ARRAY_FREE(&log->kept[code]);
    *log = (struct finding_log){0};
}
