#include "cli/verdict.h"

#include "base/number.h"
#include "cli/paragraph.h"
#include "cli/report.h"

bool option_seconds(const struct invocation *invocation, const struct option *option,
                    struct ratio *seconds)
{
    const char *typed = option_value(invocation, option);
    const char *rest = typed;

    if (!typed || (number_read_duration(&rest, seconds) && *rest == '\0'))
        return true;
    report_misuse(invocation->command, "--%s takes seconds, such as 0.005, not '%s'", option->name,
                  typed);
    return false;
}

void say(struct output *output, enum style style, struct text *sentences)
{
    const char *words = text_string(sentences);

    output->text.is_cut |= sentences->is_cut;
    if (sentences->length > 0) {
        if (style != STYLE_PLAIN)
            output_style(output, style);
        write_paragraph(output, "", words + strspn(words, " "));
        if (style != STYLE_PLAIN)
            output_style(output, STYLE_PLAIN);
    }
    text_free(sentences);
    *sentences = (struct text){0};
}

void say_next(struct output *output, enum style style, struct text *sentences)
{
    if (sentences->length > 0)
        output_end_line(output);
    say(output, style, sentences);
}

void add_player_that(struct text *text, const struct player *player)
{
    text_format(text, "A player that %s", player->summary);
}

void add_pointer_to_cure(struct text *text, const struct player *player)
{
    text_format(text, "`midiscope explain %s` gives the cure.", player->name);
}

const char *list_separator(size_t index, size_t count)
{
    if (index == 0)
        return "";
    return index + 1 == count ? " and " : ", ";
}
