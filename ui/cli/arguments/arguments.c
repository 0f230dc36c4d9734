#include "cli/arguments/arguments.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "base/number.h"
#include "base/spelling.h"
#include "cli/output/report.h"
#include "time/duration_parser.h"

const struct option option_help = {.name = "help", .letter = 'h', .help = "Show this help"};
const struct option option_version = {.name = "version", .help = "Show the version"};
const struct option option_color = {
    .name = "color",
    .value_name = "WHEN",
    .choices = CHOICE_LIST("auto", "always", "never"),
    .help = "Use colour",
};
const struct option *const universal_options[] = {&option_color, &option_help, &option_version,
                                                  NULL};

/* One word of the command line that names an option, such as "--from=bar=2" or "-oout.mid". */
struct option_word {
    char name[64];
    bool is_short;
    const char *attached_value;
};

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0';
}

static struct option_word split_option(const char *word)
{
    struct option_word split = {.is_short = word[1] != '-'};
    const char *name = word + (split.is_short ? 1 : 2);
    const size_t length = split.is_short ? 1 : strcspn(name, "=");

    memcpy(split.name, name, MIN(length, sizeof split.name - 1));
    if (name[length] != '\0')
        split.attached_value = name + length + !split.is_short;
    return split;
}

static const struct option *find_in(const struct option *const *options,
                                    const struct option_word *word)
{
    for (; *options; options++) {
        if (word->is_short ? (*options)->letter == word->name[0]
                           : strcmp((*options)->name, word->name) == 0)
            return *options;
    }
    return NULL;
}

static const struct option *find_option(const struct command *command,
                                        const struct option_word *word)
{
    const struct option *option = find_in(command->options, word);

    return option ? option : find_in(universal_options, word);
}

static const struct command *command_with_option(const struct command *const *commands,
                                                 const struct option_word *word)
{
    while (*commands && !find_option(*commands, word))
        commands++;
    return *commands;
}

/* Options may come before the command, so their values must be stepped over to find it. */
static int find_first_operand(const struct command *const *commands, int count, char *const *words)
{
    for (int i = 1; i < count && strcmp(words[i], "--") != 0; i++) {
        if (!is_option(words[i]))
            return i;

        const struct option_word word = split_option(words[i]);
        const struct command *command = command_with_option(commands, &word);

        if (command && option_takes_next_word(find_option(command, &word)) && !word.attached_value)
            i++;
    }
    return 0;
}

const struct command *find_command(const struct command *const *commands, const char *name)
{
    for (; *commands; commands++) {
        const char *known = (*commands)->name;

        if (name && known ? strcmp(known, name) == 0 : known == name)
            break;
    }
    return *commands;
}

static void report_unknown_option(const struct invocation *invocation, const char *typed)
{
    const struct command *command = invocation->command;
    const struct option_word word = split_option(typed);
    const struct command *other = command_with_option(invocation->all_commands, &word);
    struct spelling spelling = {.typed = word.is_short ? typed + 1 : word.name};

    for (const struct option *const *option = command->options; *option; option++)
        spelling_offer(&spelling, (*option)->name);
    for (const struct option *const *option = universal_options; *option; option++)
        spelling_offer(&spelling, (*option)->name);
    if (other && other->name)
        report_misuse(command, "option '%s' belongs to other commands, such as '%s'", typed,
                      other->name);
    else if (spelling.closest)
        report_misuse(command, "unknown option '%s'; did you mean '--%s'?", typed,
                      spelling.closest);
    else
        report_misuse(command, "unknown option '%s'", typed);
}

static size_t place_among(const char *const *choices, const char *value)
{
    size_t place = 0;

    while (choices[place] && strcmp(choices[place], value) != 0)
        place++;
    return place;
}

static bool check_choice(const struct command *command, const struct option *option,
                         const char *value)
{
    struct text list = TEXT_ON_STACK(256);

    if (!option->choices || option->choices[place_among(option->choices, value)])
        return true;
    for (const char *const *choice = option->choices; *choice; choice++)
        text_format(&list, "%s%s", *choice, !choice[1] ? "" : choice[2] ? ", " : " or ");
    report_misuse(command, "--%s takes %s, not '%s'", option->name, text_string(&list), value);
    return false;
}

/* Reads the option at `*index`, and moves on to its value if that is the next word. */
static bool take_option(struct invocation *invocation, int count, char *const *words, int *index)
{
    const struct command *command = invocation->command;
    const char *typed = words[*index];
    const struct option_word word = split_option(typed);
    const struct option *option = find_option(command, &word);
    const char *value = word.attached_value;

    if (!option || (word.is_short && value && !option->value_name)) {
        report_unknown_option(invocation, typed);
        return false;
    }
    if (option->is_value_optional && !value)
        value = "";
    if (option->value_name && !value && *index + 1 < count)
        value = words[++*index];
    if (option->value_name && !value) {
        report_misuse(command, "--%s needs a value, %s", option->name, option->value_name);
        return false;
    }
    if (!option->value_name && value) {
        report_misuse(command, "--%s takes no value", option->name);
        return false;
    }
    return (!value || check_choice(command, option, value)) &&
           (ARRAY_PUSH(&invocation->options, (struct given_option){option, value ? value : ""}) ||
            report_no_memory());
}

/* A word that is neither a command nor a file, but is close to a command, was meant for one. */
static bool is_mistyped_command(const struct command *const *commands, const char *word)
{
    struct spelling spelling = {.typed = word};

    if (strpbrk(word, "./") || access(word, F_OK) == 0)
        return false;
    for (; *commands; commands++) {
        if ((*commands)->name)
            spelling_offer(&spelling, (*commands)->name);
    }
    if (spelling.closest)
        report_misuse(NULL, "no command or file '%s'; did you mean '%s'?", word, spelling.closest);
    return spelling.closest != NULL;
}

bool arguments_parse(struct invocation *invocation, int count, char *const *words)
{
    const struct command *const *commands = invocation->all_commands;
    const int first = find_first_operand(commands, count, words);
    const struct command *named = first > 0 ? find_command(commands, words[first]) : NULL;
    bool options_have_ended = false;

    if (first > 0 && !named && is_mistyped_command(commands, words[first]))
        return false;
    invocation->command = named ? named : find_command(commands, NULL);
    for (int i = 1; i < count; i++) {
        if (named && i == first)
            continue;
        if (options_have_ended || !is_option(words[i])) {
            if (!ARRAY_PUSH(&invocation->operands, words[i]))
                return report_no_memory();
        } else if (strcmp(words[i], "--") == 0) {
            options_have_ended = true;
        } else if (!take_option(invocation, count, words, &i)) {
            return false;
        }
    }
    return true;
}

bool arguments_check_operands(const struct invocation *invocation)
{
    const struct command *command = invocation->command;
    const size_t count = invocation->operands.count;
    const char *const *operands = invocation->operands.items;

    if (count < command->least_operands)
        report_misuse(command, "%s needs %s", command->name ? command->name : "it",
                      command->operands);
    else if (!command->name && count > 1 && strcmp(operands[0], "-") != 0 &&
             access(operands[0], F_OK) != 0)
        report_misuse(NULL, "no command or file '%s'", operands[0]);
    else if (count <= command->most_operands)
        return true;
    else
        report_misuse(command, "unexpected '%s' after %s", operands[command->most_operands],
                      command->most_operands > 0 ? command->operands : command->name);
    return false;
}

void arguments_free(struct invocation *invocation)
{
    ARRAY_FREE(&invocation->operands);
    ARRAY_FREE(&invocation->options);
}

const char *option_value(const struct invocation *invocation, const struct option *option)
{
    for (size_t i = invocation->options.count; i-- > 0;) {
        if (invocation->options.items[i].option == option)
            return invocation->options.items[i].value;
    }
    return NULL;
}

size_t option_choice(const struct invocation *invocation, const struct option *option,
                     size_t fallback)
{
    const char *value = option_value(invocation, option);

    return value ? place_among(option->choices, value) : fallback;
}

bool option_integer(const struct invocation *invocation, const struct option *option,
                    uint64_t least, uint64_t most, uint64_t *value)
{
    const char *typed = option_value(invocation, option);
    const char *rest = typed;

    if (!typed ||
        (number_read_integer(&rest, value) && *rest == '\0' && *value >= least && *value <= most))
        return true;
    report_misuse(invocation->command,
                  "--%s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'",
                  option->name, least, most, typed);
    return false;
}

bool options_are_apart(const struct invocation *invocation, const struct option *first,
                       const struct option *second)
{
    if (!option_is_given(invocation, first) || !option_is_given(invocation, second))
        return true;
    report_misuse(invocation->command, "give --%s or --%s, not both", first->name, second->name);
    return false;
}

bool option_seconds(const struct invocation *invocation, const struct option *option,
                    struct ratio *seconds)
{
    const char *typed = option_value(invocation, option);
    struct failure failure;

    if (!typed || duration_parse(typed, seconds, &failure))
        return true;
    report_misuse(invocation->command, "--%s takes seconds, such as 0.005 or 5ms, not '%s'",
                  option->name, typed);
    return false;
}

void report_misuse(const struct command *command, const char *format, ...)
{
    const char *name = command ? command->name : NULL;
    va_list arguments;

    va_start(arguments, format);
    report_list(format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'midiscope %s%s--help'.\n", name ? name : "", name ? " " : "");
}
