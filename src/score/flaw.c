#include "score/flaw.h"

#include "base/text.h"

void flaw_record(struct flaw_log *log, enum flaw_kind kind, struct source_place place,
                 const char *format, ...)
{
    if (log->counts[kind]++ >= FLAWS_KEPT_PER_KIND)
        return;

    struct flaw flaw = {kind, place, ""};
    struct text message = {
        .bytes = flaw.message, .capacity = sizeof flaw.message, .is_fixed = true};
    va_list arguments;

    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    log->is_out_of_memory |= !ARRAY_PUSH(&log->kept, flaw);
}

static int compare_flaws(const void *left, const void *right)
{
    const struct flaw *a = left;
    const struct flaw *b = right;

    if (a->place.span.offset != b->place.span.offset)
        return ORDER_OF(a->place.span.offset, b->place.span.offset);
    return a->kind != b->kind ? ORDER_OF(a->kind, b->kind) : strcmp(a->message, b->message);
}

void flaw_log_sort(struct flaw_log *log)
{
    ARRAY_SORT(&log->kept, compare_flaws);
}
