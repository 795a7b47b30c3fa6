/* The rows that a census records of its graphs. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_TALLY_H
#define EVOCOVER_PROBLEMS_CENSUS_TALLY_H

#include "core/algorithm.h"
#include "problems/census/statements.h"

#define TABLE_COUNTS TABLE_OWN
#define TABLE_STATEMENTS (TABLE_OWN + 1)
#define TABLE_FINDINGS (TABLE_OWN + 2)

extern const struct column *const census_tables[TABLE_COUNT];

/* What has been seen in one trial. A zeroed struct is empty. */
struct tally {
    uint64_t graphs;
    uint64_t met[STATEMENT_LIMIT], failed[STATEMENT_LIMIT];
    struct pair_map places; /* of the classes, by order, invariants and criticality */
    struct graph_class *classes;
    size_t class_count, capacity;
};

void tally_clear(struct tally *tally);

/* Counts a graph in its class. False when memory runs out. */
bool tally_graph(struct tally *tally, const struct profile *profile);
void tally_judgement(struct tally *tally, const struct profile *profile, size_t statement,
                     struct judgement judgement, struct trial *trial);

/* Fills the tables. `single` is the graph of a trial that keeps one, or NULL. */
void tally_report(const struct tally *tally, const struct profile *single, struct trial *trial);

/* The rows of the certificate. The instance names the vertices. */
void put_witnesses(struct buffer *rows, const struct profile *profile,
                   const struct instance *instance);

#endif
