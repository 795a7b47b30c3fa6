#include "core/instance.h"

#include "core/cell.h"
#include "core/limits.h"
#include "core/memory.h"

#include <stdlib.h>
#include <string.h>

bool pairs_add(struct pairs *pairs, struct pair pair) {
    if (!RESERVE(pairs->items, pairs->capacity, pairs->count + 1))
        return false;
    pairs->items[pairs->count++] = pair;
    return true;
}

static void get_or_one(limb *result, const struct numbers *numbers, size_t index, size_t width) {
    if (numbers->count)
        numbers_get(result, numbers, index, width);
    else
        wide_set(result, 1, width);
}

void instance_weight(limb *result, const struct instance *instance, size_t vertex, size_t width) {
    get_or_one(result, &instance->weights, vertex, width);
}

void instance_cost(limb *result, const struct instance *instance, size_t edge, size_t width) {
    get_or_one(result, &instance->costs, edge, width);
}

bool instance_check_room(size_t count, size_t bits, struct error *error) {
    if (count * wide_width(bits) * sizeof(limb) <= LIMIT_NUMBER_BYTES)
        return true;
    return fail_input(error, "%zu numbers of %zu bits would take more than the limit of %llu GiB",
                      count, bits, LIMIT_NUMBER_BYTES >> 30);
}

static struct digest digest_pairs(struct digest digest, const char *name, const struct pairs *pairs,
                                  bool ordered) {
    if (pairs->count)
        digest = digest_word(digest_string(digest, name), pairs->count);
    for (size_t i = 0; i < pairs->count; i++)
        digest = digest_word(digest,
                             pair_word(ordered ? pairs->items[i] : pair_sorted(pairs->items[i])));
    return digest;
}

/* Ones are left out, so that stating them changes nothing. */
static struct digest digest_numbers(struct digest digest, const char *name,
                                    const struct numbers *numbers) {
    const uint64_t tag = digest_new(name).low;
    for (size_t i = 0; i < numbers->count; i++)
        if (wide_bits(numbers_at(numbers, i), numbers->width) != 1)
            digest = numbers_digest(digest_word(digest, tag + i), numbers, i);
    return digest;
}

/* An empty part adds nothing, so that a later release can add parts and keep every seed. */
struct digest instance_digest(const struct instance *instance) {
    struct digest digest = digest_word(digest_new("instance"), instance->vertex_count);
    digest = digest_word(digest, instance->directed);
    digest = digest_pairs(digest, "edges", &instance->edges, true);
    digest = digest_pairs(digest, "terminals", &instance->terminals, true);
    digest = digest_pairs(digest, "dual edges", &instance->dual_edges, false);
    digest = digest_numbers(digest, "weights", &instance->weights);
    digest = digest_numbers(digest, "costs", &instance->costs);
    digest = digest_numbers(digest, "duals", &instance->duals);
    return edits_digest(digest, &instance->change);
}

struct digest instance_fingerprint(const struct instance *instance) {
    const struct digest start = digest_word(digest_new("fingerprint"), instance->vertex_count);
    struct digest sum = {0};
    for (size_t e = 0; e < instance->edges.count; e++) {
        const struct digest edge =
            digest_word(start, pair_word(pair_sorted(instance->edges.items[e])));
        sum.high += edge.high;
        sum.low += edge.low;
    }
    return digest_join(start, sum);
}

bool instance_index_edges(const struct instance *instance, struct pair_map *map) {
    if (!pair_map_reserve(map, instance->edges.count))
        return false;
    for (uint32_t e = 0; e < instance->edges.count; e++)
        *pair_map_put(map, pair_sorted(instance->edges.items[e])) = e;
    return true;
}

static struct cell vertex_cell(const struct instance *instance, uint32_t vertex) {
    (void)instance;
    return cell_integer((uint64_t)vertex + 1);
}

void put_vertex(struct buffer *out, const struct instance *instance, uint32_t vertex) {
    put_cell(out, vertex_cell(instance, vertex));
}

void put_ends(struct buffer *out, const struct instance *instance, struct pair ends) {
    put_vertex(out, instance, ends.u);
    put_vertex(out, instance, ends.v);
}

struct vertex_name instance_vertex_name(const struct instance *instance, uint32_t vertex) {
    char scratch[CELL_SCRATCH];
    const struct cell text = cell_spell(vertex_cell(instance, vertex), scratch);
    struct vertex_name name = {""};
    memcpy(name.text, text.text, MIN(text.length, sizeof name.text - 1));
    return name;
}

void instance_free(struct instance *instance) {
    free(instance->edges.items);
    free(instance->terminals.items);
    free(instance->dual_edges.items);
    numbers_free(&instance->weights);
    numbers_free(&instance->costs);
    numbers_free(&instance->duals);
    edits_free(&instance->change);
    *instance = (struct instance){0};
}
