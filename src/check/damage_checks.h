/* damage_checks.h - the damage met while reading a file, as findings. */
#pragma once

#include "check/finding_log.h"

void check_damage(struct finding_log *log, const struct song *song);
