/* The ranks of a run, and messages between them. A process that no launcher started is a world of
 * one, and never starts MPI. Only the main thread may call these, and no wait spins. */
#ifndef EVOCOVER_MPI_WORLD_H
#define EVOCOVER_MPI_WORLD_H

#include "core/buffer.h"

#include <stdint.h>

struct world {
    int rank, size;
    bool uses_mpi;
};

/* Stop the world whatever the outcome. If this fails, `rank` still tells who should report it. */
bool world_start(struct world *world, struct error *error);
void world_stop(struct world *world);

/* All ranks must call each of the next four. */

/* Whether every rank is fine. If not, all get the error of the first that is not. */
bool world_agree(const struct world *world, bool ok, struct error *error);
/* Gives every rank the bytes of rank 0. */
bool world_share(const struct world *world, struct buffer *bytes, struct error *error);
/* Gives every rank the number of rank 0. */
int world_share_number(const struct world *world, int number);
/* Appends on rank 0 the names of the hosts, each once, separated by commas. */
bool world_hosts(const struct world *world, struct buffer *hosts, struct error *error);

/* Appends the name and version of the MPI library, if it is in use. */
void world_library(const struct world *world, struct buffer *out);

struct message {
    uint64_t words[5];
};

void world_send(const struct world *world, int rank, const struct message *message);
/* Takes a message if one has come. */
bool world_receive(const struct world *world, int *rank, struct message *message);

/* The pause before the next poll: short at first, when an answer is likeliest. */
static inline double poll_pause(double waited, double longest) {
    const double pause = 20e-6 + waited / 8;
    return pause < longest ? pause : longest;
}

#endif
