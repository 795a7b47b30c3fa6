#include "core/generators/generator.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

bool generator_begin(struct instance *instance, uint64_t vertices, uint64_t edges,
                     struct error *error) {
    if (vertices > LIMIT_VERTICES)
        return fail_input(error, "the graph would have %" PRIu64 " vertices; the limit is %d",
                          vertices, LIMIT_VERTICES);
    if (edges > LIMIT_EDGES)
        return fail_input(error, "the graph would have %" PRIu64 " edges; the limit is %d", edges,
                          LIMIT_EDGES);
    instance->vertex_count = (uint32_t)vertices;
    return RESERVE(instance->edges.items, instance->edges.capacity, edges) || fail_memory(error);
}

/* Floyd's algorithm, then a shuffle: linear time however dense the sample. */
uint64_t *generator_sample(uint64_t universe, uint64_t count, struct random *random) {
    uint64_t *sample = array_new(count, sizeof *sample);
    struct pair_map taken = {0};
    if (!sample || !pair_map_reserve(&taken, count)) {
        free(sample);
        return NULL;
    }
    for (uint64_t i = 0; i < count; i++) {
        const uint64_t top = universe - count + i;
        uint64_t number = random_below(random, top + 1);
        if (pair_map_get(&taken, (struct pair){number >> 32, (uint32_t)number}) != NO_INDEX)
            number = top;
        *pair_map_put(&taken, (struct pair){number >> 32, (uint32_t)number}) = 0;
        const uint64_t place = random_below(random, i + 1);
        sample[i] = sample[place];
        sample[place] = number;
    }
    pair_map_free(&taken);
    return sample;
}

struct pair generator_pair(uint64_t number) {
    uint64_t v = (uint64_t)sqrt(2 * (double)number);
    while (v * (v - 1) / 2 > number)
        v--;
    while (v * (v + 1) / 2 <= number)
        v++;
    return (struct pair){(uint32_t)(number - v * (v - 1) / 2), (uint32_t)v};
}

bool generator_terminals(struct instance *instance, uint64_t count, struct random *random,
                         struct error *error) {
    const uint64_t n = instance->vertex_count, directions = instance->directed ? 2 : 1;
    const uint64_t universe = n * (n - 1) / 2 * directions;
    if (count > universe)
        return fail_input(error, "pairs is %" PRIu64 ", but the graph has only %" PRIu64, count,
                          universe);
    uint64_t *sample = generator_sample(universe, count, random);
    bool ok = sample != NULL;
    instance->terminals.count = 0;
    for (uint64_t i = 0; ok && i < count; i++) {
        const struct pair pair = generator_pair(sample[i] / directions);
        ok = pairs_add(&instance->terminals,
                       sample[i] % directions ? (struct pair){pair.v, pair.u} : pair);
    }
    free(sample);
    return ok || fail_memory(error);
}
