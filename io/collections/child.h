/* Another program, started without a shell, whose output and messages are read as lines. */
#ifndef EVOCOVER_IO_COLLECTIONS_CHILD_H
#define EVOCOVER_IO_COLLECTIONS_CHILD_H

#include "io/formats/text.h"

#include <sys/types.h>

/* A zeroed struct is not running. */
struct child {
    pid_t id;
    int pipe;
    int waits;        /* before its death by a signal is reported */
    size_t next, end; /* the unread bytes */
    char bytes[1 << 16];
};

/* Looks for the program in PATH. Returns 0, or a value of errno. */
int child_start(struct child *child, char *const *words);

enum child_event { CHILD_LINE, CHILD_QUIET, CHILD_DONE, CHILD_FAILED };

/* Waits a tenth of a second at most. The line is valid until the next call. `name` is for
 * messages. */
enum child_event child_line(struct child *child, const char *name, struct span *line,
                            struct error *error);

/* Kills it, if it is running. */
void child_stop(struct child *child);

#endif
