#include "cli/output/line_excerpt.h"

#include "base/unicode.h"
#include "score/score.h"

enum {
    EXCERPT_COLUMNS = 64,
    COLUMNS_BEFORE = 36, /* at most, so that the fault is in sight on a long line */
    TAB_COLUMNS = 8,
    STRETCH_BYTES = 512
};

struct excerpt {
    struct text shown;
    size_t columns;
    bool is_full;
};

/* Tabs are spread as an editor would, so that they can be told from spaces. */
static void add_stretch(struct excerpt *excerpt, const struct source_text *text, uint32_t start,
                        uint32_t end)
{
    struct text decoded = TEXT_ON_STACK(STRETCH_BYTES);

    source_add_text(&decoded, text, (struct source_span){start, end - start});
    for (size_t next = 0; next < decoded.length && !excerpt->is_full;) {
        const size_t first = next;
        struct text character = TEXT_ON_STACK(2 * TAB_COLUMNS);

        if (unicode_read(decoded.bytes, decoded.length, &next) == '\t')
            text_add_repeated(&character, ' ', TAB_COLUMNS - excerpt->columns % TAB_COLUMNS);
        else
            unicode_add_visible(&character, decoded.bytes + first, next - first);

        const size_t columns = unicode_columns(character.bytes, character.length);

        excerpt->is_full = excerpt->columns + columns > EXCERPT_COLUMNS;
        if (!excerpt->is_full) {
            text_add_bytes(&excerpt->shown, character.bytes, character.length);
            excerpt->columns += columns;
        }
    }
}

/* The line up to the fault, less as much of its start as must go. */
static void add_lead(struct excerpt *excerpt, const struct source_text *text, uint32_t start,
                     uint32_t fault)
{
    const uint32_t line_start = start;

    while (fault - start > COLUMNS_BEFORE * 4)
        source_read(text, &start);
    for (;; source_read(text, &start)) {
        text_clear(&excerpt->shown);
        text_add(&excerpt->shown, start > line_start ? "..." : "");
        excerpt->columns = excerpt->shown.length;
        excerpt->is_full = false;
        add_stretch(excerpt, text, start, fault);
        if (excerpt->columns <= COLUMNS_BEFORE)
            return;
    }
}

void write_line_excerpt(struct output *output, const struct song *song,
                        const struct finding *finding, enum style mark_style)
{
    const struct source_text *text = &song->score->ratioscore.text;
    const struct source_span line = source_line(text, finding->line).span;
    const uint32_t fault_end = finding->offset + finding->size;
    struct excerpt excerpt = {.shown = TEXT_ON_STACK(2 * STRETCH_BYTES)};
    const size_t start = output->text.length;

    add_lead(&excerpt, text, line.offset, finding->offset);

    const size_t before = excerpt.columns;

    add_stretch(&excerpt, text, finding->offset, fault_end);

    const size_t marked = MAX(excerpt.columns - before, 1);

    add_stretch(&excerpt, text, fault_end, line.offset + line.size);
    text_format(&output->text, "  %u ", finding->line);

    const size_t gutter = output->text.length - start;

    text_format(&output->text, "| %s%s", text_string(&excerpt.shown), excerpt.is_full ? "..." : "");
    output_end_line(output);
    text_format(&output->text, "%*s| %*s", (int)gutter, "", (int)before, "");
    output_style(output, mark_style);
    text_add_repeated(&output->text, '^', marked);
    output_style(output, STYLE_PLAIN);
    output_end_line(output);
}
