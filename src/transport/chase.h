/* chase.h - the messages that bring a device from one channel state to another. */
#pragma once

#include "timeline/channel_state.h"
#include "transport/message.h"

/* Sends only what differs: bank before program, a parameter's number before its data, never a
 * channel mode message, and the default for what `device` has set and `target` has not. A
 * non-registered parameter has no default, so it stays as it is. */
void chase(const struct channel_state *device, const struct channel_state *target,
           const struct message_sink *sink);
