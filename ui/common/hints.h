/* hints.h - the option or command that cures a failure. */
#pragma once

#include "base/failure.h"

/* Ends the message with the cure, if its cause has one, and returns it. */
const char *with_hint(struct failure *failure);
