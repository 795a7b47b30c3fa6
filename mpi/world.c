/* MPI's default error handler ends the whole run, which is right: the journals lose nothing. So no
 * call here can return a failure. */
#include "mpi/world.h"

#include "core/clock.h"
#include "core/memory.h"

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LONGEST_PAUSE 0.01
enum { HOST_SIZE = 256, MESSAGE_WORDS = sizeof(struct message) / sizeof(uint64_t) };

static long environment_number(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

static bool is_launched(void) {
    static const char *const signs[] = {
        "OMPI_COMM_WORLD_SIZE", "PMIX_RANK",   "PMI_RANK",   "PMI_ID",
        "MV2_COMM_WORLD_SIZE",  "ALPS_APP_PE", "PALS_RANKID"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (getenv(signs[i]))
            return true;
    return false;
}

/* Under mpirun the step's tasks are the launcher's daemons, not the ranks. */
static bool check_step(struct world *world, struct error *error) {
    const long tasks = environment_number("SLURM_STEP_NUM_TASKS");
    if (world->size > 1 || tasks <= 1 || getenv("OMPI_COMM_WORLD_SIZE"))
        return true;
    world->rank = (int)environment_number("SLURM_PROCID");
    return fail_input(error,
                      "srun started %ld separate copies, not one MPI job; use 'srun --mpi=pmix' "
                      "('srun --mpi=list' shows what this cluster has), or mpirun",
                      tasks);
}

bool world_start(struct world *world, struct error *error) {
    *world = (struct world){.size = 1};
    if (!is_launched())
        return check_step(world, error);
    int provided;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS)
        return fail(error, "cannot start MPI");
    world->uses_mpi = true;
    MPI_Comm_rank(MPI_COMM_WORLD, &world->rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world->size);
    if (provided < MPI_THREAD_FUNNELED)
        return fail(error, "this MPI library does not allow a second thread");
    return check_step(world, error);
}

void world_stop(struct world *world) {
    if (world->uses_mpi)
        MPI_Finalize();
    world->uses_mpi = false;
}

/* MPI_Wait would spin. Each test moves a collective on by only one step, so they come in bursts. */
static void sleep_until_done(MPI_Request *request) {
    enum { BURST = 8 };
    for (const double start = clock_now();;
         clock_sleep(poll_pause(clock_now() - start, LONGEST_PAUSE))) {
        for (int i = 0, done; i < BURST; i++) {
            MPI_Test(request, &done, MPI_STATUS_IGNORE);
            if (done)
                return;
        }
    }
}

static void broadcast(void *bytes, size_t size, int root) {
    for (size_t done = 0; done < size; done += INT_MAX) {
        MPI_Request request;
        MPI_Ibcast((char *)bytes + done, (int)MIN(size - done, INT_MAX), MPI_BYTE, root,
                   MPI_COMM_WORLD, &request);
        sleep_until_done(&request);
    }
}

bool world_agree(const struct world *world, bool ok, struct error *error) {
    if (world->size == 1)
        return ok;
    const int mine = ok ? world->size : world->rank;
    int first = 0;
    MPI_Request request;
    MPI_Iallreduce(&mine, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD, &request);
    sleep_until_done(&request);
    if (first < world->size)
        broadcast(error, sizeof *error, first);
    return ok && first == world->size;
}

int world_share_number(const struct world *world, int number) {
    if (world->size > 1)
        broadcast(&number, sizeof number, 0);
    return number;
}

bool world_share(const struct world *world, struct buffer *bytes, struct error *error) {
    uint64_t size = bytes->size;
    if (world->size > 1)
        broadcast(&size, sizeof size, 0);
    if (world->rank > 0 && buffer_reserve(bytes, size))
        bytes->size = size;
    if (!world_agree(world, buffer_check(bytes, error), error))
        return false;
    if (world->size > 1)
        broadcast(bytes->data, size, 0);
    return true;
}

static int compare_hosts(const void *a, const void *b) {
    return strcmp(a, b);
}

static void list_hosts(char (*names)[HOST_SIZE], size_t count, struct buffer *hosts) {
    qsort(names, count, HOST_SIZE, compare_hosts);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || strcmp(names[i], names[i - 1]) != 0)
            buffer_printf(hosts, "%s%s", i ? "," : "", names[i]);
}

bool world_hosts(const struct world *world, struct buffer *hosts, struct error *error) {
    char mine[HOST_SIZE] = "";
    (void)gethostname(mine, sizeof mine - 1);
    const size_t count = world->rank == 0 ? (size_t)world->size : 0;
    char(*names)[HOST_SIZE] = array_new(count, HOST_SIZE);
    const bool ok = world_agree(world, names || fail_memory(error), error) && names;
    if (ok && world->size > 1) {
        MPI_Request request;
        MPI_Igather(mine, HOST_SIZE, MPI_CHAR, names, HOST_SIZE, MPI_CHAR, 0, MPI_COMM_WORLD,
                    &request);
        sleep_until_done(&request);
    } else if (ok) {
        memcpy(names[0], mine, HOST_SIZE);
    }
    if (ok)
        list_hosts(names, count, hosts);
    free(names);
    return ok;
}

void world_library(const struct world *world, struct buffer *out) {
    char text[MPI_MAX_LIBRARY_VERSION_STRING];
    int length;
    if (world->uses_mpi && MPI_Get_library_version(text, &length) == MPI_SUCCESS)
        buffer_printf(out, "%.*s", (int)strcspn(text, ",\n"), text);
}

void world_send(const struct world *world, int rank, const struct message *message) {
    MPI_Request request;
    (void)world;
    MPI_Isend(message->words, MESSAGE_WORDS, MPI_UINT64_T, rank, 0, MPI_COMM_WORLD, &request);
    sleep_until_done(&request);
}

bool world_receive(const struct world *world, int *rank, struct message *message) {
    MPI_Status status;
    int arrived = 0;
    /* A probe that finds nothing fetches what has come, for the next one to find. */
    for (int tries = 0; world->size > 1 && !arrived && tries < 2; tries++)
        MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (!arrived)
        return false;
    *rank = status.MPI_SOURCE;
    MPI_Recv(message->words, MESSAGE_WORDS, MPI_UINT64_T, *rank, 0, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    return true;
}
