#include "base/spelling.h"
#include "cli/commands/commands.h"
#include "cli/output/finding_report.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"
#include "player/player.h"

enum {
    LEVEL_COLUMNS = 7,
    PLAYER_NAME_COLUMNS = 22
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

static void write_code(struct output *output, const char *heading, const char *lines)
{
    output_end_line(output);
    write_heading(output, heading);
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
    write_code(output, "Example", kind->example);
    finding_add_repair(&repair, code);
    write_section(output, "Repair", text_string(&repair));
}

static void list_players(struct output *output, enum player_error errs, const char *heading)
{
    output_end_line(output);
    write_heading(output, heading);
    for (size_t i = 0; i < player_count; i++) {
        if (players[i].errs == errs) {
            text_format(&output->text, "  %-*s %s", PLAYER_NAME_COLUMNS, players[i].name,
                        players[i].summary);
            output_end_line(output);
        }
    }
}

static bool mentions(const char *code, const char *word)
{
    return code && strstr(code, word);
}

static void write_terms(struct output *output, const struct player *player)
{
    static const struct {
        const char *word;
        const char *meaning;
    } terms[] = {
        {"tempo", "microseconds per quarter note"},
        {"division", "ticks per quarter note (PPQ), from the header"},
        {"delta", "ticks since the event before"},
        {"nn", "the first byte of a Time Signature"},
        {"dd", "its second byte"},
    };
    bool has_heading = false;

    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        if (!mentions(player->right, terms[i].word) && !mentions(player->wrong, terms[i].word))
            continue;
        if (!has_heading) {
            output_end_line(output);
            write_heading(output, "Terms");
        }
        has_heading = true;
        text_format(&output->text, "  %-9s %s", terms[i].word, terms[i].meaning);
        output_end_line(output);
    }
}

static void explain_player(struct output *output, const struct player *player)
{
    struct text trial = TEXT_ON_STACK(256);

    output_styled(output, STYLE_STRONG, player->name);
    text_format(&output->text, ": %s", player->summary);
    output_end_line(output);
    write_section(output, "Symptom", player->symptom);
    if (player->wrong)
        write_code(output, "The mistake", player->wrong);
    write_code(output, player->wrong ? "The cure" : "The rule", player->right);
    if (player->seen_in)
        write_section(output, "In real programs", player->seen_in);
    write_terms(output, player);
    output_end_line(output);
    text_format(&trial, "To see it at work: `midiscope notes song.mid --player %s`", player->name);
    write_paragraph(output, "", text_string(&trial));
}

static void report_unknown(const char *name)
{
    struct spelling spelling = {.typed = name};

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        spelling_offer(&spelling, finding_kinds[code].name);
    for (size_t i = 0; i < player_count; i++)
        spelling_offer(&spelling, players[i].name);
    if (spelling.closest)
        report("no finding or player '%s'; did you mean '%s'?", name, spelling.closest);
    else
        report("no finding or player '%s'; `midiscope explain` lists them", name);
}

static enum exit_status run(const struct invocation *invocation)
{
    const char *name = invocation->operands.count > 0 ? invocation->operands.items[0] : NULL;
    enum finding_code code;
    struct failure failure;

    if (!name) {
        list_findings(invocation->output);
        list_players(invocation->output, ERRS_IN_SECONDS, "Players that get seconds wrong");
        list_players(invocation->output, ERRS_IN_BARS, "Players that get bars wrong");
        list_players(invocation->output, ERRS_NEVER, "The player to compare them with");
    } else if (player_find(name)) {
        explain_player(invocation->output, player_find(name));
    } else if (finding_code_named(name, &code, &failure)) {
        explain_finding(invocation->output, code);
    } else {
        report_unknown(name);
        return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}

const struct command command_explain = {
    .name = "explain",
    .operands = "[CODE|PLAYER]",
    .most_operands = 1,
    .task = TASK_LEARN,
    .summary = "Explain a finding or a faulty player, or list them all",
    .description = "Says what a finding of `check` means and how players react to it, with an\n"
                   "example and the repair. For a faulty player of `why` or `diff`, gives its\n"
                   "symptom, its mistake and the cure. With neither, lists them all.",
    .example = "midiscope explain signature-off-bar",
    .options = (const struct option *const[]){NULL},
    .run = run,
};
