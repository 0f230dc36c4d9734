/* commands.h - every command, each defined in the file of its name. */
#pragma once

#include "cli/arguments/command.h"

extern const struct command command_inspect;
extern const struct command command_info;
extern const struct command command_events;
extern const struct command command_notes;
extern const struct command command_tempo;
extern const struct command command_at;
extern const struct command command_step;
extern const struct command command_beats;
extern const struct command command_check;
extern const struct command command_explain;
extern const struct command command_fix;
extern const struct command command_probe;
extern const struct command command_why;
extern const struct command command_diff;
extern const struct command command_play;
extern const struct command command_render;
extern const struct command command_follow;
extern const struct command command_record;
extern const struct command command_ports;
extern const struct command command_midicsv;
extern const struct command command_generate;
extern const struct command command_help;
