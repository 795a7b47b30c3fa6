/* Performs numbered tasks on all ranks together.
 *
 * On every rank a second thread performs tasks, while the main thread sees to messages and
 * signals, and sleeps. So rank 0 computes too, and any rank can be stopped within a long task. */
#ifndef EVOCOVER_MPI_CREW_H
#define EVOCOVER_MPI_CREW_H

#include "mpi/world.h"

#include <stdatomic.h>

enum task_outcome {
    TASK_DONE,
    TASK_FLAGGED,   /* done, and worth counting: a failed trial, say */
    TASK_ABANDONED, /* not done, because `abandon` was set */
    TASK_FATAL      /* not done, and all ranks must stop */
};

struct crew_tally {
    uint64_t done, flagged; /* the first includes the second */
    uint64_t ranges;        /* that were handed out */
};

struct crew {
    const struct world *world;
    uint64_t tasks;
    void *context;
    /* On the second thread. It should return soon once `abandon` is set. */
    enum task_outcome (*perform)(void *context, uint64_t task, const atomic_bool *abandon,
                                 struct error *error);
    /* On the main thread, often: whether this rank wants all to stop. */
    bool (*wants_stop)(void *context);
    /* Optional, on the main thread: called once if the work is stopped, before any waiting. */
    void (*on_stop)(void *context);
    /* Optional, on the main thread of rank 0, often. */
    void (*on_progress)(void *context, const struct crew_tally *tally);
};

/* All ranks must call this. They all fail alike, and rank 0 gets the tally. */
bool crew_run(const struct crew *crew, struct crew_tally *tally, struct error *error);

#endif
