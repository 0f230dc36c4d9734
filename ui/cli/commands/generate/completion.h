/* completion.h - shell completions, made from the commands' own definitions. */
#pragma once

#include "cli/arguments/command.h"

void write_bash_completion(struct text *out, const struct command *const *commands);
void write_zsh_completion(struct text *out, const struct command *const *commands);
void write_fish_completion(struct text *out, const struct command *const *commands);
