#include "cli/commands.h"
#include "cli/finding_report.h"
#include "cli/paragraph.h"
#include "cli/report.h"

enum {
    LEVEL_COLUMNS = 7
};

static void write_heading(struct output *output, const char *heading)
{
    output_styled(output, STYLE_STRONG, heading);
    output_end_line(output);
}

static void list_findings(struct output *output)
{
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        const struct finding_kind *kind = &finding_kinds[code];

        if (code == 0 || kind->topic != kind[-1].topic) {
            if (code > 0)
                output_end_line(output);
            write_heading(output, finding_topic_titles[kind->topic]);
        }
        text_format(&output->text, "  %-*s ", FINDING_NAME_COLUMNS, kind->name);
        output_style(output, severity_style(kind->severity));
        text_format(&output->text, "%-*s", LEVEL_COLUMNS, severity_name(kind->severity));
        output_style(output, STYLE_PLAIN);
        text_format(&output->text, " %s", kind->title);
        output_end_line(output);
    }
}

static void write_section(struct output *output, const char *heading, const char *words)
{
    output_end_line(output);
    write_heading(output, heading);
    write_paragraph(output, "  ", words);
}

static void write_example(struct output *output, const char *lines)
{
    output_end_line(output);
    write_heading(output, "Example");
    do {
        const size_t length = strcspn(lines, "\n");

        text_format(&output->text, "  %.*s", (int)length, lines);
        output_end_line(output);
        lines += length;
    } while (*lines++ == '\n');
}

static void explain_finding(struct output *output, enum finding_code code)
{
    const struct finding_kind *kind = &finding_kinds[code];
    struct text repair = TEXT_ON_STACK(1024);

    output_styled(output, STYLE_STRONG, kind->name);
    text_add(&output->text, " (");
    output_styled(output, severity_style(kind->severity), severity_name(kind->severity));
    text_format(&output->text, "): %s", kind->title);
    output_end_line(output);
    write_section(output, "What it means", kind->meaning);
    write_section(output, "What players do", kind->reaction);
    write_example(output, kind->example);
    finding_add_repair(&repair, code);
    write_section(output, "Repair", text_string(&repair));
}

static enum exit_status run(const struct invocation *invocation)
{
    enum finding_code code;
    struct failure failure;

    if (invocation->operands.count == 0) {
        list_findings(invocation->output);
        return EXIT_DONE;
    }
    if (!finding_code_named(invocation->operands.items[0], &code, &failure)) {
        report("%s", failure.message);
        return EXIT_TROUBLE;
    }
    explain_finding(invocation->output, code);
    return EXIT_DONE;
}

const struct command command_explain = {
    .name = "explain",
    .operands = "[CODE]",
    .most_operands = 1,
    .summary = "Explain a finding, or list them all",
    .description = "Says what a finding of `check` means and how players react to it, with an\n"
                   "example and the repair. With no CODE, lists them all.",
    .example = "midiscope explain signature-off-bar",
    .options = (const struct option *const[]){NULL},
    .run = run,
};
