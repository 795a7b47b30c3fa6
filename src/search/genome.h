/* The bits of a member of a large population: a string that it shares with its relatives, and the
 * few bits in which it differs. So a birth rarely copies a string, and the population takes less
 * memory and cache. */
#ifndef EVOCOVER_SEARCH_GENOME_H
#define EVOCOVER_SEARCH_GENOME_H

#include "search/mutator.h"

enum { GENOME_FLIPS = 13 };

struct strand {
    size_t owners;
    uint64_t bits[];
};

struct genome {
    struct strand *strand;
    uint32_t count, flips[GENOME_FLIPS]; /* a bit may occur twice */
};

/* Makes genomes of one length, and keeps some memory for the next. Set `words` and zero the rest.
 */
struct nursery {
    size_t words;
    struct genome *spare;
    struct strand *spare_strand;
};

static inline bool genome_has(const struct genome *genome, uint32_t bit) {
    bool has = bits_has(genome->strand->bits, bit);
    for (uint32_t i = 0; i < genome->count; i++)
        has ^= genome->flips[i] == bit;
    return has;
}

/* The first call makes the shared string this genome's, and the second gives it back. In between no
 * relative may be read. */
static inline uint64_t *genome_toggle(const struct genome *genome) {
    uint64_t *bits = genome->strand->bits;
    for (uint32_t i = 0; i < genome->count; i++)
        bits_flip(bits, genome->flips[i]);
    return bits;
}

/* These two return NULL when memory runs out. */
struct genome *genome_new(struct nursery *nursery, const uint64_t *bits);
struct genome *genome_bear(struct nursery *nursery, struct genome *parent,
                           const struct flips *flips);
/* It may be NULL. */
void genome_free(struct nursery *nursery, struct genome *genome);

void nursery_clear(struct nursery *nursery);

#endif
