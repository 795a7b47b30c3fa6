/* The optima that an experiment's exact algorithms have found, against which the others are
 * measured. */
#ifndef EVOCOVER_IO_RESULTS_OPTIMA_H
#define EVOCOVER_IO_RESULTS_OPTIMA_H

#include "io/results/stored.h"

/* A zeroed struct has none. */
struct optima {
    const struct dataframe *configs;
    struct pair_map places; /* by input and trial */
    struct cell *values;
    size_t count, capacity;
    struct arena arena;
};

/* The configs must outlive the optima. */
bool optima_find(struct optima *optima, struct stored *stored, const struct dataframe *configs,
                 struct error *error);

/* The optimum of the very instance on which a trial ended, or no value. */
struct cell optima_get(const struct optima *optima, struct stored_head trial);

void optima_free(struct optima *optima);

#endif
