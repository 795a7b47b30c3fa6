#include "search/genome.h"

#include <stdlib.h>
#include <string.h>

/* Up to this length a copy is quicker than a list of differences. */
enum { SHORT_WORDS = 128 };

static struct strand *strand_new(struct nursery *nursery, const uint64_t *bits) {
    const size_t size = nursery->words * sizeof *bits;
    struct strand *strand =
        nursery->spare_strand ? nursery->spare_strand : malloc(sizeof *strand + size);
    nursery->spare_strand = NULL;
    if (strand) {
        strand->owners = 1;
        memcpy(strand->bits, bits, size);
    }
    return strand;
}

static void strand_drop(struct nursery *nursery, struct strand *strand) {
    if (--strand->owners == 0) {
        free(nursery->spare_strand);
        nursery->spare_strand = strand;
    }
}

static struct genome *take_spare(struct nursery *nursery) {
    struct genome *genome = nursery->spare ? nursery->spare : malloc(sizeof *genome);
    nursery->spare = NULL;
    return genome;
}

struct genome *genome_new(struct nursery *nursery, const uint64_t *bits) {
    struct genome *genome = take_spare(nursery);
    if (!genome || !(genome->strand = strand_new(nursery, bits))) {
        free(genome);
        return NULL;
    }
    genome->count = 0;
    return genome;
}

/* Gives it a string of its own, which its later offspring then share. */
static bool detach(struct nursery *nursery, struct genome *genome) {
    if (genome->strand->owners > 1) {
        struct strand *own = strand_new(nursery, genome->strand->bits);
        if (!own)
            return false;
        strand_drop(nursery, genome->strand);
        genome->strand = own;
    }
    (void)genome_toggle(genome);
    genome->count = 0;
    return true;
}

struct genome *genome_bear(struct nursery *nursery, struct genome *parent,
                           const struct flips *flips) {
    if (parent->count && parent->count + flips->count > GENOME_FLIPS && !detach(nursery, parent))
        return NULL;
    const bool shares = nursery->words > SHORT_WORDS && flips->count <= GENOME_FLIPS;
    struct genome *child = shares ? take_spare(nursery) : genome_new(nursery, parent->strand->bits);
    if (child && shares) {
        *child = *parent;
        child->strand->owners++;
        memcpy(child->flips + child->count, flips->bits, flips->count * sizeof *flips->bits);
        child->count += flips->count;
    } else if (child) {
        flips_apply(flips, child->strand->bits);
    }
    return child;
}

void genome_free(struct nursery *nursery, struct genome *genome) {
    if (!genome)
        return;
    strand_drop(nursery, genome->strand);
    free(nursery->spare);
    nursery->spare = genome;
}

void nursery_clear(struct nursery *nursery) {
    free(nursery->spare);
    free(nursery->spare_strand);
    *nursery = (struct nursery){.words = nursery->words};
}
