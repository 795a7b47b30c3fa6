/* Sums up the tables of a census, whether it kept graphs or counts. */
#ifndef EVOCOVER_IO_RESULTS_CENSUS_H
#define EVOCOVER_IO_RESULTS_CENSUS_H

#include "io/results/stored.h"

enum { CENSUS_SUMS = 7, CENSUS_RATIOS = 4, CENSUS_SHOWN = 12 };

/* The columns that are summed, and the pairs of columns whose ratio is followed. */
extern const char *const census_sums[CENSUS_SUMS], *const census_ratios[CENSUS_RATIOS][2];

struct census_config {
    uint64_t graphs, unfinished; /* the second counts trials */
    double sums[CENSUS_SUMS];    /* NaN for what was not computed */
};

struct census_extreme {
    uint64_t numerator, denominator, graphs;
    const char *first; /* in graph6 */
};

struct census_statement {
    const char *name;
    uint64_t met, failed, examples;
    const char *shown[2][CENSUS_SHOWN]; /* the first examples, and the first counterexamples */
};

/* One setting of the algorithm, over all instances. */
struct census_setting {
    struct census_extreme extremes[CENSUS_RATIOS];
    struct census_statement *statements;
    size_t statement_count;
};

struct census_summary {
    struct census_config *configs;
    struct census_setting *settings; /* configuration c has number c % setting_count */
    size_t config_count, setting_count;
    struct arena arena;
};

static inline bool stored_is_census(const struct stored *stored) {
    return table_find(&stored->tables[TABLE_TRIALS], "graph6") != NO_COLUMN;
}

/* Fills a zeroed summary. The caller frees its arena whatever the outcome. */
bool census_summarize(struct census_summary *summary, struct stored *stored,
                      const struct sheet *configs, struct error *error);

#endif
