/* man_page.h - midiscope(1), made from the tables of commands and keys. */
#pragma once

#include "cli/arguments/command.h"

void write_man_page(struct text *out, const struct command *const *commands);
