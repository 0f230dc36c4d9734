/* tmux.h - a real terminal: a shell in a private tmux server that ends with the test. */
#pragma once

#include "support/program.h"

/* tmux("send-keys", "ls", "Enter") returns what tmux printed. */
#define tmux(...) tmux_command(COMMAND(__VA_ARGS__))

/* An 80x24 window with a shell whose prompt is "ready>". */
void tmux_start(void);

const char *tmux_command(const char *const *words);

/* Waits until the window shows `part`, and returns all that it shows. */
const char *tmux_await(const char *part);
