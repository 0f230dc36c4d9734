/* The lines that begin with "!!!", which hold for the whole of their segment. */
#include "base/number.h"
#include "import/ratioscore/reader.h"

enum {
    LONGEST_RECORD = 4096,
    MOST_REPEATED_SPINES = 16
};

static const char *skip_blanks(const char *next)
{
    return next + strspn(next, " \t");
}

/* Moves past `word` and the blanks after it, if that is what comes next. */
static bool take(const char **next, const char *word)
{
    if (strncmp(*next, word, strlen(word)) != 0)
        return false;
    *next = skip_blanks(*next + strlen(word));
    return true;
}

static bool take_spine_number(const char **next, size_t last, uint64_t *number)
{
    *number = last;
    if (!take(next, "$") && !number_read_integer(next, number))
        return false;
    *next = skip_blanks(*next);
    return true;
}

/* Appends the spines that a list such as "1,3-$" names. Returns what is wrong with it, or NULL. */
static const char *append_listed(struct reader *reader, const char **next, size_t count)
{
    const size_t most = MIN(reader->segment->field_count + MOST_REPEATED_SPINES, MOST_SPINES);

    do {
        uint64_t number;
        uint64_t last;

        if (!take_spine_number(next, count, &number))
            return "its list is not of numbers, ranges and $";
        last = number;
        if (take(next, "-") && !take_spine_number(next, count, &last))
            return "its list is not of numbers, ranges and $";
        if (MIN(number, last) == 0 || MAX(number, last) > count)
            return "it names a spine that the segment does not have";
        for (bool is_done = false; !is_done; number = number < last ? number + 1 : number - 1) {
            const struct spine spine = reader->spines.items[number - 1];

            if (reader->spines.count - count == most)
                return "it repeats spines too often";
            reader->draft->is_out_of_memory |= !ARRAY_PUSH(&reader->spines, spine);
            is_done = number == last;
        }
    } while (take(next, ","));
    return NULL;
}

/* Returns why the filter was not applied, or NULL. */
static const char *apply_filter(struct reader *reader, const char *next)
{
    static const char *const unknown = "only 'extract -s LIST' is known";
    const size_t count = reader->spines.count;

    if (!take(&next, "extract") || !take(&next, "-s"))
        return unknown;

    char quote[2] = "";

    if (*next == '"' || *next == '\'')
        quote[0] = *next++;

    const char *fault = append_listed(reader, &next, count);

    if (!fault && (!take(&next, quote) || *next != '\0'))
        fault = unknown;
    if (fault) {
        reader->spines.count = count;
        return fault;
    }
    reader->spines.count -= count;
    memmove(reader->spines.items, reader->spines.items + count,
            reader->spines.count * sizeof *reader->spines.items);
    return NULL;
}

static void report_filter(struct reader *reader, struct source_place line, const char *fault)
{
    if (fault)
        flaw_record(reader->flaws, FLAW_UNAPPLIED_FILTER, line,
                    "'%s' is not applied: %s. The score is shown as written",
                    source_quote(reader->text, line.span).text, fault);
}

/* A ratio keeps together where it is used; brackets would part a value from its unit. */
static bool needs_brackets(enum spine_kind kind, const char *value)
{
    return kind == SPINE_RATIO && strpbrk(value, "/:*^") && !strpbrk(value, "czm");
}

/* Other RDF records only explain a sign in words, so one without "=" is no flaw. */
static void define_name(struct reader *reader, struct source_place line, enum spine_kind kind,
                        const char *definition)
{
    struct text *text = &reader->name_text;
    const char *value = strchr(definition, '=');
    struct name name = {.kind = kind, .offset = text->length};

    if (!value || value == definition)
        return;
    if (reader->names.count == MOST_NAMES) {
        flaw_record(reader->flaws, FLAW_NUMBER_TOO_LARGE, line,
                    "a segment may define %d names; this one is ignored", MOST_NAMES);
        return;
    }
    for (name.length = (size_t)(value - definition); strchr(" \t", definition[name.length - 1]);)
        name.length--;
    value = skip_blanks(value + 1);
    text_add_bytes(text, definition, name.length);
    name.value_offset = text->length;
    text_format(text, needs_brackets(kind, value) ? "(%s)" : "%s", value);
    name.value_length = text->length - name.value_offset;
    reader->draft->is_out_of_memory |= text->is_cut || !ARRAY_PUSH(&reader->names, name);
}

static void read_record(struct reader *reader, struct source_place line)
{
    struct text record = TEXT_ON_STACK(LONGEST_RECORD);

    source_add_text(&record, reader->text, line.span);

    const char *next = text_string(&record);

    if (take(&next, "!!!filter:")) {
        report_filter(reader, line, record.is_cut ? "it is too long" : apply_filter(reader, next));
    } else if (take(&next, "!!!!filter:")) {
        report_filter(reader, line, "a filter of all the segments is not known");
    } else if (take(&next, "!!!RDF**ratio:")) {
        define_name(reader, line, SPINE_RATIO, next);
    } else if (take(&next, "!!!RDF**drum:")) {
        define_name(reader, line, SPINE_DRUM, next);
    } else if (take(&next, "!!!!SEGMENT") && take(&next, ":")) {
        struct text name = {.bytes = reader->segment_name,
                            .capacity = sizeof reader->segment_name,
                            .is_fixed = true};

        text_add(&name, next);
        text_string(&name);
    }
}

/* Of two definitions of one name the later holds. */
static int compare_names(const void *left, const void *right)
{
    const struct name *a = left;
    const struct name *b = right;

    return a->length != b->length ? ORDER_OF(b->length, a->length) : ORDER_OF(b->offset, a->offset);
}

void reader_read_records(struct reader *reader)
{
    const struct segment *segment = reader->segment;

    for (uint32_t number = segment->first_line; number < segment->end_line; number++) {
        const struct source_place line = source_line(reader->text, number);

        if (source_starts_with(reader->text, line.span, "!!!"))
            read_record(reader, line);
    }
    ARRAY_SORT(&reader->names, compare_names);
}
