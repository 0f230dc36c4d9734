#include "describe/piece.h"

struct text piece_begin_part(struct piece *piece, enum part_kind kind, const char *label,
                             uint32_t size)
{
    struct part *part = &piece->parts[piece->part_count++];

    *part = (struct part){kind, label, piece->offset + piece->size, size, ""};
    piece->size += size;
    return (struct text){
        .bytes = part->meaning, .capacity = sizeof part->meaning, .is_fixed = true};
}

void piece_add_part(struct piece *piece, enum part_kind kind, const char *label, uint32_t size,
                    const char *format, ...)
{
    struct text meaning = piece_begin_part(piece, kind, label, size);
    va_list arguments;

    va_start(arguments, format);
    text_format_list(&meaning, format, arguments);
    va_end(arguments);
}

void piece_skip(struct piece *piece, const char *title, uint32_t start, uint32_t end)
{
    piece->offset = start;
    piece->title = title;
    piece_add_part(piece, PART_SKIPPED, "skipped", end - start, "%u byte%s, not played",
                   end - start, PLURAL(end - start));
}
