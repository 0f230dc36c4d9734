#include "cli/commands/generate/completion.h"

#include "cli/arguments/arguments.h"
#include "cli/commands/generate/suggestions.h"

typedef void option_writer(struct text *out, const struct command *command,
                           const struct option *option);

static void write_each_option(struct text *out, const struct command *command, option_writer *write)
{
    for (const struct option *const *option = command->options; *option; option++)
        write(out, command, *option);
    for (const struct option *const *option = universal_options; *option; option++)
        write(out, command, *option);
}

/* Our own sentences, inside single quotes, where `special` characters need a backslash too. */
static void add_quoted(struct text *out, const char *sentence, const char *special)
{
    for (; *sentence != '\0'; sentence++) {
        if (*sentence == '\'')
            text_add(out, "'\\''");
        else
            text_format(out, "%s%c", strchr(special, *sentence) ? "\\" : "", *sentence);
    }
}

static void add_command_names(struct text *out, const struct command *const *commands,
                              const char *separator)
{
    for (const char *before = ""; *commands; commands++) {
        if ((*commands)->name) {
            text_format(out, "%s%s", before, (*commands)->name);
            before = separator;
        }
    }
}

/* Bash */

static void write_bash_offer(struct text *out, struct suggestions suggestions)
{
    text_format(out, "words='%s' files=%s ;;\n", text_string(&suggestions.words),
                suggestions.has_files ? "1" : "");
    text_free(&suggestions.words);
}

static void write_bash_value(struct text *out, const struct command *command,
                             const struct option *option)
{
    if (!option_takes_next_word(option))
        return;
    text_format(out, "    %s/--%s", command->name ? command->name : "", option->name);
    if (option->letter)
        text_format(out, " | %s/-%c", command->name ? command->name : "", option->letter);
    text_add(out, ") ");
    write_bash_offer(out, suggestions_for_option(option));
}

static void write_bash_name(struct text *out, const struct command *command,
                            const struct option *option)
{
    (void)command;
    text_format(out, "--%s ", option->name);
}

void write_bash_completion(struct text *out, const struct command *const *commands)
{
    text_add(out, "_midiscope() {\n"
                  "    local current=$2 previous=$3 command= word words= files=\n"
                  "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}\n"
                  "    [[ $3 == = && $previous != -* ]] && return\n"
                  "    for word in \"${COMP_WORDS[@]:1:COMP_CWORD-1}\"; do\n"
                  "        case $word in ");
    add_command_names(out, commands, "|");
    text_add(out, ") command=$word; break ;; esac\n"
                  "    done\n"
                  "    [[ $current == -* ]] && previous=-\n"
                  "    case $command/$previous in\n");
    for (const struct command *const *command = commands; *command; command++) {
        const char *name = (*command)->name ? (*command)->name : "";

        write_each_option(out, *command, write_bash_value);
        text_format(out, "    %s/-) words='", name);
        write_each_option(out, *command, write_bash_name);
        text_format(out, "' ;;\n    %s/*) ", name);
        write_bash_offer(out, suggestions_for_operands(*command, commands));
    }
    text_add(out, "    esac\n"
                  "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\"\n"
                  "        [[ $files ]] && compgen -f -- \"$current\")\n"
                  "    if [[ ${COMPREPLY[0]-} == *[=:] ]]; then\n"
                  "        compopt -o nospace\n"
                  "    elif [[ $files ]]; then\n"
                  "        compopt -o filenames\n"
                  "    fi 2>/dev/null\n"
                  "    return 0\n"
                  "}\n"
                  "complete -F _midiscope midiscope\n");
}

/* Zsh */

static void write_zsh_offer(struct text *out, struct suggestions suggestions)
{
    text_format(out, "{_midiscope_offer %d %s}'\n", suggestions.has_files,
                text_string(&suggestions.words));
    text_free(&suggestions.words);
}

static void write_zsh_option(struct text *out, const struct command *command,
                             const struct option *option)
{
    (void)command;
    for (int is_short = 0; is_short <= (option->letter != 0); is_short++) {
        if (is_short)
            text_format(out, "        '*-%c%s[", option->letter, option->value_name ? "+" : "");
        else
            text_format(out, "        '*--%s%s[", option->name,
                        option_takes_next_word(option) ? "=" : "");
        add_quoted(out, option->help, "[]");
        text_add(out, option_takes_next_word(option) ? "]:value:" : "]'\n");
        if (option_takes_next_word(option))
            write_zsh_offer(out, suggestions_for_option(option));
    }
}

void write_zsh_completion(struct text *out, const struct command *const *commands)
{
    text_add(out, "#compdef midiscope\n\n"
                  "_midiscope_offer() {\n"
                  "    local files=$1 result=1\n"
                  "    shift\n"
                  "    compadd -- ${@:#*[=:]} && result=0\n"
                  "    compadd -Q -S '' -- ${(M)@:#*[=:]} && result=0\n"
                  "    (( files )) && _files && result=0\n"
                  "    return result\n"
                  "}\n\n"
                  "local -a specifications\n"
                  "case ${${(M)words[2,CURRENT-1]:#(");
    add_command_names(out, commands, "|");
    text_add(out, ")}[1]} in\n");
    for (const struct command *const *command = commands; *command; command++) {
        text_format(out, "    '%s') specifications=(\n", (*command)->name ? (*command)->name : "");
        write_each_option(out, *command, write_zsh_option);
        text_add(out, "        '*:operand:");
        write_zsh_offer(out, suggestions_for_operands(*command, commands));
        text_add(out, "    ) ;;\n");
    }
    text_add(out, "esac\n_arguments -S $specifications\n");
}

/* Fish */

static void begin_fish_rule(struct text *out, const struct command *command)
{
    if (command->name)
        text_format(out, "complete -c midiscope -n '__fish_seen_subcommand_from %s'",
                    command->name);
    else
        text_add(out, "complete -c midiscope -n __midiscope_has_no_command");
}

static void write_fish_offer(struct text *out, struct suggestions suggestions)
{
    text_format(out, " -%c -a '%s'", suggestions.has_files ? 'F' : 'f',
                text_string(&suggestions.words));
    text_free(&suggestions.words);
}

static void write_fish_option(struct text *out, const struct command *command,
                              const struct option *option)
{
    begin_fish_rule(out, command);
    text_format(out, " -l %s", option->name);
    if (option->letter)
        text_format(out, " -s %c", option->letter);
    if (option_takes_next_word(option)) {
        text_add(out, " -r");
        write_fish_offer(out, suggestions_for_option(option));
    }
    text_add(out, " -d '");
    add_quoted(out, option->help, "\\");
    text_add(out, "'\n");
}

void write_fish_completion(struct text *out, const struct command *const *commands)
{
    text_add(out, "function __midiscope_has_no_command\n    not __fish_seen_subcommand_from ");
    add_command_names(out, commands, " ");
    text_add(out, "\nend\n");
    for (const struct command *const *command = commands; *command; command++) {
        begin_fish_rule(out, *command);
        write_fish_offer(out, suggestions_for_operands(*command, commands));
        text_add_char(out, '\n');
        write_each_option(out, *command, write_fish_option);
    }
}
