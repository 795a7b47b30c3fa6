/* Updates to the vertices and edges of a scheme. */
#include "dynamic/levels/moves.h"

bool scheme_init(struct scheme *scheme, const struct outlook *outlook, uint32_t vertex_count,
                 struct loads *loads, bool counts_demands) {
    *scheme = (struct scheme){.loads = loads,
                              .counts_demands = counts_demands,
                              .vertex_count = vertex_count,
                              .free_node = NO_INDEX,
                              .free_shelf = NO_INDEX};
    if (!ladder_init(&scheme->ladder, outlook))
        return false;
    const size_t width = scheme->ladder.width;
    scheme->posts = array_new(vertex_count, sizeof *scheme->posts);
    scheme->numbers = array_new(vertex_count, POST_NUMBERS * width * sizeof(limb));
    scheme->sum = array_new(width + 1, sizeof(limb));
    scheme->scratch = array_new(3 * width, sizeof(limb));
    scheme->queue = array_new(vertex_count, sizeof *scheme->queue);
    for (uint32_t v = 0; scheme->posts && v < vertex_count; v++)
        scheme->posts[v].lowest = NO_INDEX;
    return scheme->posts && scheme->numbers && scheme->sum && scheme->scratch && scheme->queue;
}

void scheme_free(struct scheme *scheme) {
    ladder_free(&scheme->ladder);
    free(scheme->posts);
    free(scheme->numbers);
    free(scheme->sum);
    free(scheme->scratch);
    free(scheme->queue);
    free(scheme->nodes);
    free(scheme->shelves);
}

void scheme_set_vertex(struct scheme *scheme, uint32_t vertex, mpz_srcptr cost, uint64_t capacity) {
    const struct ladder *ladder = &scheme->ladder;
    const size_t width = ladder->width;
    limb *weight = post_number(scheme, vertex, POST_WEIGHT, width);
    mpz_t scaled;
    mpz_init(scaled);
    mpz_mul(scaled, cost, ladder->unit);
    wide_from_mpz(post_number(scheme, vertex, POST_COST, width), scaled, width);
    mpz_mul(scaled, scaled, mpq_denref(ladder->tau));
    mpz_cdiv_q(scaled, scaled, mpq_numref(ladder->tau));
    wide_from_mpz(post_number(scheme, vertex, POST_FLOOR, width), scaled, width);
    mpz_clear(scaled);
    scheme->posts[vertex].capacity = capacity;
    wide_set(weight, 0, width);
    for (uint32_t at = scheme->posts[vertex].lowest; at != NO_INDEX; at = scheme->shelves[at].above)
        wide_add_times(weight, level_weight(scheme, scheme->shelves[at].level, width),
                       MIN(scheme->shelves[at].count, capacity), width);
    review(scheme, vertex, width);
}

static uint32_t take_node(struct scheme *scheme) {
    const uint32_t index = scheme->free_node;
    if (index == NO_INDEX)
        return (uint32_t)scheme->node_count++;
    scheme->free_node = scheme->nodes[index].next;
    return index;
}

SPECIALIZED uint32_t insert(struct scheme *scheme, const uint32_t *members, uint32_t size,
                            uint32_t demand, size_t width) {
    uint32_t owner = 0, first = NO_INDEX, previous = NO_INDEX;
    for (uint32_t i = 1; i < size; i++)
        owner = scheme->posts[members[i]].level > scheme->posts[members[owner]].level ? i : owner;
    const uint32_t level = scheme->posts[members[owner]].level;
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t index = take_node(scheme);
        struct post *post = &scheme->posts[members[i]];
        scheme->nodes[index] =
            (struct node){members[i], previous, .demand = demand, .owns = i == owner};
        shelve(scheme, index, find_shelf(scheme, post, post->lowest, level), width);
        review(scheme, members[i], width);
        first = i ? first : index;
        previous = index;
    }
    scheme->nodes[first].sibling = previous;
    count_edge(scheme, first, level, true, width);
    loads_shift(scheme->loads, members[owner], demand);
    return first;
}

uint32_t scheme_insert(struct scheme *scheme, const uint32_t *members, uint32_t size,
                       uint32_t demand) {
    const size_t nodes = scheme->node_count + size;
    if (size == 0 || nodes >= NO_INDEX - 1 ||
        !RESERVE(scheme->nodes, scheme->node_capacity, nodes) ||
        !RESERVE(scheme->shelves, scheme->shelf_capacity, nodes + 1))
        return NO_INDEX;
    scheme->work++;
    return WITH_WIDTH(scheme->ladder.width, insert, scheme, members, size, demand);
}

SPECIALIZED void remove_edge(struct scheme *scheme, uint32_t edge, size_t width) {
    uint32_t index = edge;
    count_edge(scheme, edge, scheme_edge_level(scheme, edge), false, width);
    do {
        struct node *node = &scheme->nodes[index];
        if (node->owns)
            loads_shift(scheme->loads, node->vertex, -(int64_t)node->demand);
        unshelve(scheme, index, width);
        review(scheme, node->vertex, width);
        node->shelf = NO_INDEX;
        node->next = scheme->free_node;
        scheme->free_node = index;
        index = node->sibling;
    } while (index != edge);
}

void scheme_delete(struct scheme *scheme, uint32_t edge) {
    scheme->work++;
    WITH_WIDTH(scheme->ladder.width, remove_edge, scheme, edge);
}

void scheme_expect_vertex(const struct scheme *scheme, uint32_t vertex) {
    prefetch(&scheme->posts[vertex]);
    prefetch(post_number(scheme, vertex, POST_WEIGHT, scheme->ladder.width));
    prefetch(&scheme->loads->accounts[vertex]);
}

void scheme_expect_shelf(const struct scheme *scheme, uint32_t vertex) {
    if (scheme->posts[vertex].lowest != NO_INDEX)
        prefetch(&scheme->shelves[scheme->posts[vertex].lowest]);
}

void scheme_expect_removal(const struct scheme *scheme, uint32_t edge) {
    uint32_t index = edge;
    do {
        const struct node *node = &scheme->nodes[index];
        scheme_expect_vertex(scheme, node->vertex);
        prefetch(&scheme->shelves[node->shelf]);
        if (node->next != NO_INDEX)
            prefetch(&scheme->nodes[node->next]);
        if (node->last != NO_INDEX)
            prefetch(&scheme->nodes[node->last]);
        index = node->sibling;
    } while (index != edge);
}

uint32_t scheme_owner(const struct scheme *scheme, uint32_t edge) {
    while (!scheme->nodes[edge].owns)
        edge = scheme->nodes[edge].sibling;
    return scheme->nodes[edge].vertex;
}
