#include "port/driver.h"

#ifdef HAVE_ALSA

#include "base/library.h"
#include "base/number.h"
#include "port/alsa_library.h"

#define ALSA_ENTRY(name) {"snd_" #name, offsetof(struct libasound, name)},

static const struct library_function functions[] = {ALSA_FUNCTIONS(ALSA_ENTRY)};

bool alsa_library_open(struct alsa_library *alsa, struct failure *failure)
{
    alsa->coder = NULL;
    if (!library_load("libasound.so.2", functions, COUNT_OF(functions), &alsa->lib, failure))
        return false;
    alsa->lib.lib_error_set_handler(library_ignore_alsa_report);
    if (alsa->lib.midi_event_new(ALSA_LONGEST_DECODED, &alsa->coder) < 0)
        return FAIL_NO_MEMORY(failure);
    alsa->lib.midi_event_no_status(alsa->coder, true);
    return true;
}

void alsa_library_close(struct alsa_library *alsa)
{
    if (alsa->coder)
        alsa->lib.midi_event_free(alsa->coder);
}

size_t alsa_encode(struct alsa_library *alsa, const uint8_t *bytes, size_t size,
                   snd_seq_event_t *event)
{
    const size_t taken = MIN(size, sizeof alsa->piece);

    snd_seq_ev_clear(event);
    if (bytes[0] == STATUS_SYSEX || wire_continues_sysex(bytes[0])) {
        memcpy(alsa->piece, bytes, taken);
        event->type = SND_SEQ_EVENT_SYSEX;
        event->flags = SND_SEQ_EVENT_LENGTH_VARIABLE;
        event->data.ext.len = (unsigned)taken;
        event->data.ext.ptr = alsa->piece;
        return taken;
    }
    alsa->lib.midi_event_reset_encode(alsa->coder);
    alsa->lib.midi_event_encode(alsa->coder, bytes, (long)size, event);
    return size;
}

struct port_chunk alsa_decode(struct alsa_library *alsa, const snd_seq_event_t *event)
{
    if (event->type == SND_SEQ_EVENT_SYSEX && snd_seq_ev_is_variable(event))
        return (struct port_chunk){.bytes = event->data.ext.ptr, .size = event->data.ext.len};

    const long size =
        alsa->lib.midi_event_decode(alsa->coder, alsa->decoded, sizeof alsa->decoded, event);

    return (struct port_chunk){.bytes = alsa->decoded, .size = (size_t)MAX(size, 0)};
}

static bool can(const struct alsa_port *port, unsigned capabilities)
{
    return (port->capabilities & (capabilities | SND_SEQ_PORT_CAP_NO_EXPORT)) == capabilities &&
           port->client != SND_SEQ_CLIENT_SYSTEM;
}

struct port_entry alsa_entry(const struct alsa_port *port)
{
    struct port_entry entry = {
        .serves = {[PORT_IN] = can(port, SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ),
                   [PORT_OUT] = can(port, SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE)}};

    snprintf(entry.name, sizeof entry.name, "alsa:%d:%d", port->client, port->port);
    snprintf(entry.description, sizeof entry.description, "%s:%s", port->client_name,
             port->port_name);
    return entry;
}

static bool part_names(const char *part, size_t length, int number, const char *name)
{
    const char *rest = part;
    uint64_t typed = 0;

    if (number_read_integer(&rest, &typed) && rest == part + length)
        return typed == (uint64_t)number;
    return strncasecmp(part, name, length) == 0;
}

bool alsa_address_names(const char *address, const struct alsa_port *port)
{
    const size_t length = strcspn(address, ":");
    const char *second = address + length + (address[length] == ':');

    return length > 0 && part_names(address, length, port->client, port->client_name) &&
           part_names(second, strlen(second), port->port, port->port_name);
}

#endif
