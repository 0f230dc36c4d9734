/* damage_checks.h - the damage met while reading a file, as findings. */
#pragma once

#include "check/finding_log.h"

enum finding_code damage_finding_code(enum damage_kind kind);

void check_damage(struct finding_log *log, const struct song *song);
