#include "score/mistake.h"

#include "base/text.h"

void mistake_record(struct mistake_log *log, enum mistake_kind kind, struct source_place place,
                    const char *format, ...)
{
    if (log->counts[kind]++ >= MISTAKES_KEPT_PER_KIND)
        return;

    struct mistake mistake = {kind, place, ""};
    struct text message = {
        .bytes = mistake.message, .capacity = sizeof mistake.message, .is_fixed = true};
    va_list arguments;

    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    log->is_out_of_memory |= !ARRAY_PUSH(&log->kept, mistake);
}

static int compare_mistakes(const void *left, const void *right)
{
    const struct mistake *a = left;
    const struct mistake *b = right;

    if (a->place.span.offset != b->place.span.offset)
        return ORDER_OF(a->place.span.offset, b->place.span.offset);
    return a->kind != b->kind ? ORDER_OF(a->kind, b->kind) : strcmp(a->message, b->message);
}

void mistake_log_sort(struct mistake_log *log)
{
    ARRAY_SORT(&log->kept, compare_mistakes);
}
