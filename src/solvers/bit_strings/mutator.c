#include "solvers/bit_strings/mutator.h"

#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

static double mean_gap(double rate, uint32_t size) {
    return rate < size ? 1 / variate_rate(rate / size) : 0;
}

bool mutator_init(struct mutator *mutator, enum mutation kind, uint32_t size, double rate,
                  double beta) {
    const uint32_t strengths = kind == MUTATION_HEAVY_TAILED ? MAX(size / 2, 1) : 0;
    *mutator = (struct mutator){kind,
                                size,
                                mean_gap(rate, size),
                                array_new(strengths, sizeof(double)),
                                strengths,
                                ziggurat_get(),
                                .flips = array_new(size + 1, sizeof(uint32_t))};
    if (rate == 1 && size > 0 && (kind == MUTATION_STANDARD || kind == MUTATION_RESAMPLE))
        bit_mutation_resize(&mutator->usual, size);
    for (uint32_t i = 0; mutator->tail && i < strengths; i++)
        mutator->tail[i] = (i ? mutator->tail[i - 1] : 0) + variate_power(i + 1, -beta);
    return mutator->tail && mutator->flips;
}

void mutator_free(struct mutator *mutator) {
    free(mutator->tail);
    free(mutator->flips);
}

/* Galloping, since small strengths are the likeliest. */
static uint32_t draw_strength(const struct mutator *mutator, struct random *random) {
    const double drawn =
        random_fraction(random_word(random)) * mutator->tail[mutator->strengths - 1];
    uint32_t low = 0, high = 0;
    for (; high < mutator->strengths - 1 && mutator->tail[high] <= drawn;
         high = MIN(2 * high + 1, mutator->strengths - 1))
        low = high + 1;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (mutator->tail[middle] <= drawn)
            low = middle + 1;
        else
            high = middle;
    }
    return low + 1;
}

/* The gaps between flipped bits are geometric. */
static void draw_independently(struct mutator *mutator, double gap, struct random *random) {
    for (uint32_t next = 0; next < mutator->size; next++) {
        const double skipped = variate_exponential(mutator->ziggurat, random) * gap;
        if (skipped >= mutator->size - next)
            return;
        mutator->flips[mutator->count++] = next += (uint32_t)skipped;
    }
}

static void draw_at_rate(struct mutator *mutator, struct random *random) {
    if (mutator->usual.length == 0) {
        draw_independently(mutator, mutator->mean_gap, random);
        return;
    }
    struct selection selection;
    bit_mutation_draw(&mutator->usual, random, &selection);
    memcpy(mutator->flips, selection.items, 2 * sizeof *selection.items);
    for (uint32_t i = 2; i < selection.count; i++)
        mutator->flips[i] = selection.items[i];
    mutator->count = selection.count;
}

void mutator_draw(struct mutator *mutator, struct random *random) {
    mutator->count = 0;
    if (mutator->kind == MUTATION_ONE_BIT)
        mutator->flips[mutator->count++] = random_index(random, mutator->size);
    else if (mutator->kind == MUTATION_HEAVY_TAILED)
        draw_independently(mutator, mean_gap(draw_strength(mutator, random), mutator->size),
                           random);
    else
        do
            draw_at_rate(mutator, random);
        while (mutator->count == 0 && mutator->kind == MUTATION_RESAMPLE);
}
