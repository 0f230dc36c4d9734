#include "cli/commands/generate/suggestions.h"

#include <ctype.h>

#include "check/finding.h"
#include "cli/arguments/player_option.h"

static void add_word(struct text *words, const char *word)
{
    text_format(words, "%s ", word);
}

static void add_units(struct text *words)
{
    add_word(words, "tick= clock= spp= quarter= bar= time= sample= timecode= end");
}

static void add_ports(struct text *words)
{
    add_word(words, "synth: jack: alsa:");
}

static void add_types(struct text *words)
{
    for (enum event_type type = 0; type < EVENT_TYPE_COUNT; type++)
        add_word(words, event_kinds[type].name);
}

static void add_codes(struct text *words)
{
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        add_word(words, finding_kinds[code].name);
}

static void add_players(struct text *words)
{
    for (size_t i = 0; i < player_count; i++)
        add_word(words, players[i].name);
}

/* By the name that the help gives the value. */
static const struct {
    const char *name;
    bool has_files;
    void (*add_words)(struct text *words);
} values[] = {
    {"FILE", true, NULL},       {"A", true, NULL},
    {"OUT", true, NULL},        {"PORT", true, add_ports},
    {"POS", false, add_units},  {"T", false, add_types},
    {"CODE", false, add_codes}, {"PLAYER", false, add_players},
};

static bool has_word(const char *usage, const char *word)
{
    for (const char *at = usage; (at = strstr(at, word)); at++) {
        if ((at == usage || !isupper((unsigned char)at[-1])) &&
            !isupper((unsigned char)at[strlen(word)]))
            return true;
    }
    return false;
}

static struct suggestions suggestions_for(const char *usage)
{
    struct suggestions suggestions = {0};

    for (size_t i = 0; i < COUNT_OF(values); i++) {
        if (!has_word(usage, values[i].name))
            continue;
        suggestions.has_files |= values[i].has_files;
        if (values[i].add_words)
            values[i].add_words(&suggestions.words);
    }
    return suggestions;
}

struct suggestions suggestions_for_option(const struct option *option)
{
    const char *usage = option == &option_player ? "PLAYER" : option->value_name;
    struct suggestions suggestions = suggestions_for(option->choices ? "" : usage);

    for (const char *const *choice = option->choices; choice && *choice; choice++)
        add_word(&suggestions.words, *choice);
    return suggestions;
}

struct suggestions suggestions_for_operands(const struct command *command,
                                            const struct command *const *all_commands)
{
    struct suggestions suggestions = suggestions_for(command->operands);

    for (const char *const *choice = command->operand_choices; choice && *choice; choice++)
        add_word(&suggestions.words, *choice);
    if (command->name && !has_word(command->operands, "COMMAND"))
        return suggestions;
    for (; *all_commands; all_commands++) {
        if ((*all_commands)->name)
            add_word(&suggestions.words, (*all_commands)->name);
    }
    return suggestions;
}
