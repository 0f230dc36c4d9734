#include "port/list.h"

#include "base/spelling.h"
#include "port/driver.h"

static const struct port_driver *const drivers[PORT_KIND_COUNT] = {
    [PORT_JACK] = &jack_driver,
    [PORT_ALSA] = &alsa_driver,
    [PORT_RAW] = &raw_driver,
    [PORT_SYNTH] = &synth_driver,
};

const char *port_kind_name(enum port_kind kind)
{
    return drivers[kind]->name;
}

/* A bare "jack" is taken for "jack:", rather than for a file to be made. */
const struct port_driver *port_driver_for(const char *name, const char **address)
{
    const size_t length = strcspn(name, ":");

    for (enum port_kind kind = 0; kind < PORT_KIND_COUNT; kind++) {
        if (kind != PORT_RAW && length == strlen(drivers[kind]->name) &&
            strncasecmp(name, drivers[kind]->name, length) == 0) {
            *address = name + length + (name[length] == ':');
            return drivers[kind];
        }
    }
    *address = name;
    return drivers[PORT_RAW];
}

bool port_name_is_synth(const char *name)
{
    const char *address;

    return port_driver_for(name, &address) == &synth_driver;
}

bool port_driver_is_built(const struct port_driver *driver, struct failure *failure)
{
    return driver->open || FAIL(failure, "this build has no %s ports; install %s and build again",
                                driver->name, driver->package);
}

bool port_list_add(struct port_list *list, enum port_kind kind, struct failure *failure)
{
    return port_driver_is_built(drivers[kind], failure) && drivers[kind]->list(list, failure);
}

bool port_fail_for_direction(struct port *port)
{
    port->state = PORT_FAILED;
    if (port->direction == PORT_IN)
        return FAIL_FOR(&port->failure, CAUSE_PORT_ONLY_TAKES,
                        "that port takes MIDI and sends none");
    return FAIL_FOR(&port->failure, CAUSE_PORT_ONLY_SENDS, "that port sends MIDI and takes none");
}

bool port_fail_to_find(struct port *port, const struct port_list *list)
{
    struct spelling spelling = {.typed = port->name};
    struct failure *failure = &port->failure;

    port->state = PORT_FAILED;
    for (size_t i = 0; i < list->count; i++) {
        const struct port_entry *entry = &list->items[i];

        if (entry->serves[port->direction])
            spelling_offer(&spelling, entry->name);
        else if (strcmp(entry->name, port->name) == 0)
            return port_fail_for_direction(port);
    }
    if (spelling.closest)
        return FAIL(failure, "no such MIDI port; did you mean '%s'?", spelling.closest);
    return FAIL_FOR(failure, CAUSE_UNKNOWN_PORT, "no such MIDI port");
}
