#include "mpi/protocol.h"

bool crew_run(const struct crew *crew, struct crew_tally *tally, struct error *error) {
    const bool leads = crew->world->rank == 0;
    struct executor executor;
    struct dispatcher dispatcher = {0};
    if (tally)
        *tally = (struct crew_tally){0};
    if (crew->tasks == 0)
        return true;
    const bool started = executor_start(&executor, crew, error);
    bool ok = world_agree(
        crew->world, started && (!leads || dispatcher_init(&dispatcher, &executor, error)), error);
    if (ok && leads)
        ok = dispatcher_run(&dispatcher, error);
    else if (ok)
        worker_run(&executor);
    if (started && !executor_finish(&executor, error))
        ok = false;
    if (tally)
        *tally = dispatcher.tally;
    dispatcher_free(&dispatcher);
    return world_agree(crew->world, ok, error);
}
