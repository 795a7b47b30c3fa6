/* Where results came from. */
#ifndef EVOCOVER_IO_PROVENANCE_H
#define EVOCOVER_IO_PROVENANCE_H

#include "core/buffer.h"
#include "core/memory.h"

extern const char evocover_version[], evocover_commit[];

/* Journals' manifests hold these in this order: append, never reorder. */
enum fact {
    FACT_VERSION,
    FACT_COMMIT,
    FACT_COMPILER,
    FACT_LIBRARIES,
    FACT_HOSTS,
    FACT_RANKS,
    FACT_SLURM_JOB_ID,
    FACT_STARTED,
    FACT_HISTORY, /* one line for each run that wrote to the output, this one included */
    FACT_COUNT
};
extern const char *const fact_names[FACT_COUNT];

/* Of the latest run. */
struct provenance {
    const char *facts[FACT_COUNT];
};

/* What only mpi/ knows. */
struct machines {
    const char *hosts, *mpi_library;
    int ranks;
};

/* Describes the run that starts now. The text lives in the arena. */
bool provenance_collect(struct provenance *provenance, const struct machines *machines,
                        const char *history, struct arena *arena, struct error *error);

/* Appends the libraries with their versions. */
void provenance_libraries(struct buffer *out);

struct timestamp {
    char text[32]; /* ISO 8601, in UTC */
};
struct timestamp timestamp_now(void);

#endif
