#include "cli/output/finding_report.h"

#include <inttypes.h>

#include "cli/output/line_excerpt.h"
#include "cli/output/paragraph.h"
#include "cli/output/position_cells.h"
#include "common/edit_options.h"
#include "repair/cures.h"
#include "timeline/source.h"

enum {
    LONGEST_MESSAGE = 1024,
    EXCERPT_BYTES = 20,
    CONTEXT_BYTES = 4
};

static const struct column file = {.name = "file"};
static const struct column code = {.name = "code"};
static const struct column severity = {.name = "severity"};
static const struct column message = {.name = "message"};
static const struct column help = {.name = "help"};
static const struct column count = {.name = "count"};
static const struct column size = {.name = "size"};
static const struct column record = {.name = "record"};
static const struct column fix = {.name = "fix"};
static const struct column line = {.name = "line"};
static const struct column line_column = {.name = "column"};

enum style severity_style(enum severity level)
{
    static const enum style styles[SEVERITY_COUNT] = {STYLE_NOTE, STYLE_TIMING, STYLE_WARNING,
                                                      STYLE_ERROR};

    return styles[level];
}

void finding_report_count(const struct finding_report *report, const char *path,
                          const struct checker *checker, struct finding_totals *totals)
{
    for (enum finding_code each = 0; each < FINDING_CODE_COUNT; each++) {
        if (report->is_ignored[each] || checker->counts[each] == 0)
            continue;
        totals->counts[finding_kinds[each].severity] += checker->counts[each];
        if (totals->files[each]++ == 0)
            totals->first_paths[each] = path;
    }
}

void write_note_tally(struct output *output, const struct finding_totals *totals)
{
    if (totals->counts[SEVERITY_NOTE] == 0)
        return;
    output_styled(output, STYLE_NOTE, "Notes");
    text_add(&output->text, ", which are legal and common (--all shows each):");
    output_end_line(output);
    for (enum finding_code each = 0; each < FINDING_CODE_COUNT; each++) {
        if (finding_kinds[each].severity != SEVERITY_NOTE || totals->files[each] == 0)
            continue;
        text_format(&output->text, "  %-*s  ", FINDING_NAME_COLUMNS, finding_kinds[each].name);
        output_styled(output, STYLE_PLAIN, totals->first_paths[each]);
        if (totals->files[each] > 1)
            text_format(&output->text, " and %zu more", totals->files[each] - 1);
        output_end_line(output);
    }
    output_end_line(output);
}

void write_finding_totals(struct output *output, const struct finding_totals *totals)
{
    const char *separator = "";

    for (enum severity level = SEVERITY_COUNT; level-- > 0;) {
        if (totals->counts[level] == 0)
            continue;
        text_add(&output->text, separator);
        output_style(output, severity_style(level));
        text_format(&output->text, "%" PRIu64 " %s%s", totals->counts[level], severity_name(level),
                    PLURAL(totals->counts[level]));
        output_style(output, STYLE_PLAIN);
        separator = ", ";
    }
    if (separator[0] == '\0')
        output_styled(output, STYLE_GOOD, "no findings");
}

/* Text */

static void write_headline(struct output *output, const char *path, const struct song *song,
                           const struct finding *finding)
{
    const struct finding_kind *kind = &finding_kinds[finding->code];
    struct text place = TEXT_ON_STACK(256);

    output_styled(output, STYLE_STRONG, path);
    text_add(&output->text, ": ");
    output_style(output, severity_style(kind->severity));
    text_format(&output->text, "%s[%s]", severity_name(kind->severity), kind->name);
    output_style(output, STYLE_PLAIN);
    finding_add_place(&place, song, finding);
    if (place.length > 0)
        text_format(&output->text, ": %s", text_string(&place));
    output_end_line(output);
}

/* The bytes around the fault, and marks under it. A single mark shows where bytes are missing. */
static void write_excerpt(struct output *output, const struct song *song,
                          const struct finding *finding)
{
    const uint32_t first = finding->offset - MIN(finding->offset, CONTEXT_BYTES);
    const uint32_t before = finding->offset - first;
    const uint32_t marked = MIN(finding->size, EXCERPT_BYTES - before);
    const uint32_t shown =
        MIN(MIN(before + marked + CONTEXT_BYTES, EXCERPT_BYTES), song_source(song)->size - first);
    const size_t start = output->text.length;

    text_format(&output->text, "  %u ", first);

    const size_t gutter = output->text.length - start;

    text_add(&output->text, "| ");
    text_add_hex(&output->text, song_source(song)->bytes + first, shown);
    if (marked < finding->size)
        text_add(&output->text, " ...");
    output_end_line(output);
    text_format(&output->text, "%*s| %*s", (int)gutter, "", (int)before * 3, "");
    output_style(output, severity_style(finding_severity(finding)));
    text_add_repeated(&output->text, '^', marked > 0 ? marked * 3 - 1 : 1);
    output_style(output, STYLE_PLAIN);
    output_end_line(output);
}

static void write_message(struct output *output, const struct song *song,
                          const struct finding *finding, uint32_t folded)
{
    struct text words = TEXT_ON_STACK(LONGEST_MESSAGE);

    finding_add_message(&words, song, finding);
    if (folded > 0)
        text_format(&words, " (And %u more.)", folded);
    write_paragraph(output, "  ", text_string(&words));
}

/* One command cures every instance that was kept. It has a line to itself, to be copied. */
static void write_help(struct output *output, const char *path, const struct checker *checker,
                       enum finding_code about)
{
    struct text words = TEXT_ON_STACK(LONGEST_MESSAGE);
    struct edit_list edits = {0};
    bool has_cure = false;

    finding_add_repair(&words, about);
    write_paragraph(output, "  help: ", text_string(&words));
    for (size_t i = 0; i < checker->findings.count; i++) {
        if (checker->findings.items[i].code == about)
            has_cure |= cure_add(&edits, checker->song, &checker->findings.items[i]);
    }
    if (has_cure) {
        text_add(&output->text, "  run:  ");
        output_style(output, STYLE_GOOD);
        add_fix_command(&output->text, path, &edits);
        output_style(output, STYLE_PLAIN);
        output_end_line(output);
    }
    edit_list_free(&edits);
}

/* The instances of a code stay together, so that its count and its repair are given once. */
static void write_group(struct output *output, const char *path, const struct checker *checker,
                        size_t first, uint32_t most, bool is_full)
{
    const struct finding *findings = checker->findings.items;
    const enum finding_code about = findings[first].code;
    uint32_t kept = 0;
    uint32_t shown = 0;

    for (size_t i = first; i < checker->findings.count; i++)
        kept += findings[i].code == about;
    most = MIN(most, kept);
    for (size_t i = first; shown < most; i++) {
        if (findings[i].code != about)
            continue;
        write_headline(output, path, checker->song, &findings[i]);
        write_message(output, checker->song, &findings[i],
                      ++shown == most ? checker->counts[about] - most : 0);
        if (is_full && findings[i].has_offset && findings[i].line != 0)
            write_line_excerpt(output, checker->song, &findings[i],
                               severity_style(finding_severity(&findings[i])));
        else if (is_full && findings[i].has_offset)
            write_excerpt(output, checker->song, &findings[i]);
    }
    if (is_full) {
        write_help(output, path, checker, about);
        output_end_line(output);
    }
}

void write_findings(struct output *output, const struct finding_report *report, const char *path,
                    const struct checker *checker)
{
    bool is_told[FINDING_CODE_COUNT];

    memcpy(is_told, report->is_ignored, sizeof is_told);
    for (enum severity level = SEVERITY_COUNT; level-- > 0;) {
        const bool is_full = level != SEVERITY_NOTE || report->notes == NOTES_FULL;

        if (!is_full && report->notes == NOTES_LEFT_OUT)
            break;
        for (size_t i = 0; i < checker->findings.count; i++) {
            const struct finding *finding = &checker->findings.items[i];

            if (finding_severity(finding) != level || is_told[finding->code])
                continue;
            is_told[finding->code] = true;
            write_group(output, path, checker, i, is_full ? report->most_per_code : 1, is_full);
        }
    }
}

/* Rows */

void add_finding_columns(struct table *table)
{
    table_add_columns(table,
                      COLUMN_LIST(&file, &code, &severity, &message, &help, &count, &column_track,
                                  &column_offset, &size, &line, &line_column, &record));
    add_position_columns(table, POSITION_FULL);
    table_add_columns(table, COLUMN_LIST(&fix));
}

static void write_place(struct table *table, const struct song *song, const struct finding *finding)
{
    if (finding->track_number != 0)
        table_integer(table, &column_track, finding->track_number);
    if (finding->has_offset) {
        table_integer(table, &column_offset, finding->offset);
        table_integer(table, &size, finding->size);
    }
    if (finding->line != 0) {
        table_integer(table, &line, finding->line);
        table_integer(table, &line_column, finding->column);
    }
    if (finding->record != 0)
        table_integer(table, &record, finding->record);
    if (finding->has_tick) {
        const struct position position = position_at_tick(&song->time, finding->tick);

        write_position(table, &position);
    }
}

/* CSV has the arguments as words, after the command's own name: a cell that starts with a dash
 * would be taken for a formula, and an empty one means that there is no cure. */
static void write_cure(struct table *table, const struct edit_list *edits)
{
    struct text words = {0};

    if (table->format == FORMAT_CSV) {
        text_add(&words, "fix");
        edit_list_add_words(&words, edits);
        table_text(table, &fix, &words);
        text_free(&words);
        return;
    }
    table_begin_list(table, &fix);
    for (size_t i = 0; i < edits->count; i++) {
        text_clear(&words);
        text_format(&words, "--%s", edit_options[edits->items[i].kind].name);
        table_text(table, NULL, &words);
        text_clear(&words);
        edit_add_value(&words, &edits->items[i]);
        if (words.length > 0)
            table_text(table, NULL, &words);
    }
    table_end_list(table);
    text_free(&words);
}

static void write_row(struct table *table, const char *path, const struct checker *checker,
                      const struct finding *finding)
{
    struct edit_list edits = {0};
    const bool has_cure = cure_add(&edits, checker->song, finding);
    struct text words = {0};

    table_string(table, &file, path);
    table_word(table, &code, finding_kinds[finding->code].name);
    table_word(table, &severity, severity_name(finding_severity(finding)));
    finding_add_message(&words, checker->song, finding);
    table_text(table, &message, &words);
    text_clear(&words);
    finding_add_repair(&words, finding->code);
    if (has_cure) {
        text_add(&words, " Here: ");
        add_fix_command(&words, path, &edits);
    }
    table_text(table, &help, &words);
    table_integer(table, &count, checker->counts[finding->code]);
    write_place(table, checker->song, finding);
    if (has_cure)
        write_cure(table, &edits);
    else
        table_null(table, &fix);
    table_end_row(table);
    text_free(&words);
    edit_list_free(&edits);
}

void write_finding_rows(struct table *table, const struct finding_report *report, const char *path,
                        const struct checker *checker)
{
    uint32_t shown[FINDING_CODE_COUNT] = {0};

    for (size_t i = 0; i < checker->findings.count; i++) {
        const struct finding *finding = &checker->findings.items[i];

        if (!report->is_ignored[finding->code] && shown[finding->code]++ < report->most_per_code)
            write_row(table, path, checker, finding);
    }
}
