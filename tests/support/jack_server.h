/* jack_server.h - a JACK server of the test's own, with no audio device behind it. */
#pragma once

#include "support/wire.h"

/* Every program that the test then runs looks for this server, and for no other. */
const char *name_private_server(void);

/* At 48,000 samples a second. It ends with the test. */
struct background *start_server(void);

void await_port(const char *name);
