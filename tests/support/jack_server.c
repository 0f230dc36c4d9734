#include "support/jack_server.h"

#include <unistd.h>

const char *name_private_server(void)
{
    const char *name = test_format("midiscope-test-%d", getpid());

    setenv("JACK_DEFAULT_SERVER", name, true);
    setenv("JACK_NO_START_SERVER", "1", true);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", true);
    return name;
}

/* A machine has room for eight servers, and one that dies while shutting down keeps its place until
 * another of its name has come and gone. */
static const char tidy_supervisor[] =
    "trap 'kill $server' TERM\n"
    "\"$@\" & server=$!\n"
    "while wait $server; status=$?; kill -0 $server 2>/dev/null; do :; done\n"
    "if [ $status != 0 ]; then\n"
    "    \"$@\" & server=$!\n"
    "    jack_wait -w -t 20; kill $server; wait $server\n"
    "fi\n"
    "rm -f /dev/shm/jack_sem.*_\"$JACK_DEFAULT_SERVER\"_*\n";

/* Synchronous, the server waits seconds for a slow client and skips no cycle. */
struct background *start_server(void)
{
    struct background *server =
        background("sh", "-c", tidy_supervisor, "sh", "jackd", "-n", name_private_server(),
                   "--no-realtime", "-S", "-d", "dummy", "-r", "48000", "-p", "1024");

    AWAIT(run_command(&(struct launch){0}, COMMAND("jack_lsp")).status == 0);
    return server;
}

void await_port(const char *name)
{
    AWAIT(strstr(run_command(&(struct launch){0}, COMMAND("jack_lsp")).out, name));
}
