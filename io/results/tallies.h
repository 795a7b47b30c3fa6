/* Sums up the tables of a problem that declares a struct tally_summary. */
#ifndef EVOCOVER_IO_RESULTS_TALLIES_H
#define EVOCOVER_IO_RESULTS_TALLIES_H

#include "io/results/stored.h"

enum { TALLY_SHOWN = 12 };

struct tallied_config {
    uint64_t graphs, unfinished; /* the second counts trials */
    double sums[TALLY_SUMS];     /* NaN for what was not computed */
};

struct tallied_extreme {
    uint64_t numerator, denominator, graphs;
    const char *first; /* in graph6 */
};

struct tallied_statement {
    const char *name;
    uint64_t met, failed, examples;
    const char *shown[2][TALLY_SHOWN]; /* the first examples, and the first counterexamples */
};

/* One setting of the algorithm, over all instances. */
struct tallied_setting {
    struct tallied_extreme extremes[TALLY_RATIOS];
    struct tallied_statement *statements;
    size_t statement_count;
};

struct tallies {
    const struct tally_summary *declared;
    struct tallied_config *configs;
    struct tallied_setting *settings; /* configuration c has number c % setting_count */
    size_t config_count, setting_count;
    struct arena arena;
};

/* Fills a zeroed summary. The caller frees its arena whatever the outcome. */
bool tallies_collect(struct tallies *summary, struct stored *stored,
                     const struct dataframe *configs, struct error *error);

#endif
