#include "cli/stop.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

/* Atomic, since the MPI library's threads may be the ones that catch it. */
static atomic_int caught;

static void note(int number) {
    atomic_store(&caught, number);
}

static void handle(int number, int flags) {
    struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART | flags};
    (void)sigemptyset(&action.sa_mask);
    (void)sigaction(number, &action, NULL);
}

void stop_on_warning(void) {
    handle(SIGUSR1, 0);
}

void stop_on_termination(void) {
    handle(SIGTERM, 0);
    handle(SIGINT, (int)SA_RESETHAND);
}

const char *stop_signal(void) {
    const int number = atomic_load(&caught);
    return !number             ? NULL
           : number == SIGUSR1 ? "SIGUSR1"
           : number == SIGTERM ? "SIGTERM"
                               : "SIGINT";
}
