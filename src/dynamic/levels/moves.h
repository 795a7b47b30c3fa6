/* Moves edges between levels, keeping the weights right. Private to this folder. */
#ifndef EVOCOVER_DYNAMIC_LEVELS_MOVES_H
#define EVOCOVER_DYNAMIC_LEVELS_MOVES_H

#include "dynamic/levels/scheme.h"

SPECIALIZED limb *post_number(const struct scheme *scheme, uint32_t vertex, size_t which,
                              size_t width) {
    return scheme->numbers + (vertex * (size_t)POST_NUMBERS + which) * width;
}

SPECIALIZED const limb *level_weight(const struct scheme *scheme, uint32_t level, size_t width) {
    return scheme->ladder.weights.limbs + level * width;
}

static inline uint64_t multiplicity(const struct scheme *scheme, const struct node *node) {
    return scheme->counts_demands ? node->demand : 1;
}

SPECIALIZED bool is_too_heavy(const struct scheme *scheme, uint32_t vertex, size_t width) {
    return wide_less(post_number(scheme, vertex, POST_COST, width),
                     post_number(scheme, vertex, POST_WEIGHT, width), width);
}

SPECIALIZED bool is_too_light(const struct scheme *scheme, uint32_t vertex, size_t width) {
    return (scheme->posts[vertex].level > 0) &
           wide_less(post_number(scheme, vertex, POST_WEIGHT, width),
                     post_number(scheme, vertex, POST_FLOOR, width), width);
}

/* A neighbour that rises can make a vertex heavier too, by leaving a shelf that was past capacity.
 */
SPECIALIZED void review(struct scheme *scheme, uint32_t vertex, size_t width) {
    struct post *post = &scheme->posts[vertex];
    if ((is_too_heavy(scheme, vertex, width) | is_too_light(scheme, vertex, width)) &&
        !post->is_queued) {
        post->is_queued = true;
        scheme->queue[scheme->queued++] = vertex;
    }
}

/* The vertex's shelf for a level, which is made if need be. The search starts at `near`, so it
 * takes no more steps than there are levels between them. */
static inline uint32_t find_shelf(struct scheme *scheme, struct post *post, uint32_t near,
                                  uint32_t level) {
    struct shelf *shelves = scheme->shelves;
    uint32_t below = near, above = near;
    while (below != NO_INDEX && shelves[below].level > level)
        below = shelves[above = below].below;
    while (above != NO_INDEX && shelves[above].level <= level)
        above = shelves[below = above].above;
    if (below != NO_INDEX && shelves[below].level == level)
        return below;
    const uint32_t made =
        scheme->free_shelf != NO_INDEX ? scheme->free_shelf : (uint32_t)scheme->shelf_count++;
    if (made == scheme->free_shelf)
        scheme->free_shelf = shelves[made].above;
    shelves[made] = (struct shelf){0, level, NO_INDEX, above, below};
    *(below == NO_INDEX ? &post->lowest : &shelves[below].above) = made;
    if (above != NO_INDEX)
        shelves[above].below = made;
    return made;
}

SPECIALIZED void shelve(struct scheme *scheme, uint32_t index, uint32_t place, size_t width) {
    struct node *node = &scheme->nodes[index];
    struct shelf *shelf = &scheme->shelves[place];
    const uint64_t capacity = scheme->posts[node->vertex].capacity,
                   before = MIN(shelf->count, capacity);
    shelf->count += multiplicity(scheme, node);
    wide_add_times(post_number(scheme, node->vertex, POST_WEIGHT, width),
                   level_weight(scheme, shelf->level, width), MIN(shelf->count, capacity) - before,
                   width);
    node->shelf = place;
    node->next = shelf->first;
    node->last = NO_INDEX;
    if (shelf->first != NO_INDEX)
        scheme->nodes[shelf->first].last = index;
    shelf->first = index;
}

SPECIALIZED void unshelve(struct scheme *scheme, uint32_t index, size_t width) {
    struct node *nodes = scheme->nodes, *node = &nodes[index];
    struct shelf *shelves = scheme->shelves, *shelf = &shelves[node->shelf];
    struct post *post = &scheme->posts[node->vertex];
    const uint64_t before = MIN(shelf->count, post->capacity);
    shelf->count -= multiplicity(scheme, node);
    wide_subtract_times(post_number(scheme, node->vertex, POST_WEIGHT, width),
                        level_weight(scheme, shelf->level, width),
                        before - MIN(shelf->count, post->capacity), width);
    *(node->last == NO_INDEX ? &shelf->first : &nodes[node->last].next) = node->next;
    if (node->next != NO_INDEX)
        nodes[node->next].last = node->last;
    if (shelf->first != NO_INDEX)
        return;
    *(shelf->below == NO_INDEX ? &post->lowest : &shelves[shelf->below].above) = shelf->above;
    if (shelf->above != NO_INDEX)
        shelves[shelf->above].below = shelf->below;
    shelf->above = scheme->free_shelf;
    scheme->free_shelf = node->shelf;
}

/* Adds an edge's weight on a level to the sum, or takes it away. */
SPECIALIZED void count_edge(struct scheme *scheme, uint32_t edge, uint32_t level, bool adds,
                            size_t width) {
    const limb *weight = level_weight(scheme, level, width);
    wide_set(scheme->scratch, 0, width);
    wide_add_times(scheme->scratch, weight, multiplicity(scheme, &scheme->nodes[edge]), width);
    if (adds)
        wide_total_add(scheme->sum, scheme->scratch, width);
    else
        wide_total_subtract(scheme->sum, scheme->scratch, width);
}

/* Gives an edge the level of its highest member, and such an owner. A tie keeps the owner. */
SPECIALIZED void settle_edge(struct scheme *scheme, uint32_t edge, size_t width) {
    struct node *nodes = scheme->nodes;
    uint32_t owner = edge, highest = edge, level = 0, index = edge;
    do {
        const uint32_t own = scheme->posts[nodes[index].vertex].level;
        owner = nodes[index].owns ? index : owner;
        highest = own > level ? index : highest;
        level = MAX(level, own);
    } while ((index = nodes[index].sibling) != edge);
    scheme->work++;
    if (scheme->posts[nodes[owner].vertex].level < level) {
        nodes[owner].owns = false;
        nodes[highest].owns = true;
        loads_shift(scheme->loads, nodes[owner].vertex, -(int64_t)nodes[edge].demand);
        loads_shift(scheme->loads, nodes[highest].vertex, nodes[edge].demand);
    }
    if (scheme_edge_level(scheme, edge) == level)
        return;
    count_edge(scheme, edge, scheme_edge_level(scheme, edge), false, width);
    count_edge(scheme, edge, level, true, width);
    do {
        const uint32_t vertex = nodes[index].vertex;
        const uint32_t place =
            find_shelf(scheme, &scheme->posts[vertex], nodes[index].shelf, level);
        unshelve(scheme, index, width);
        shelve(scheme, index, place, width);
        review(scheme, vertex, width);
    } while ((index = nodes[index].sibling) != edge);
}

/* Settles each edge on a shelf, which may be gone afterwards. */
SPECIALIZED void settle_shelf(struct scheme *scheme, uint32_t shelf, size_t width) {
    for (uint32_t index = scheme->shelves[shelf].first, next; index != NO_INDEX; index = next) {
        next = scheme->nodes[index].next;
        settle_edge(scheme, index, width);
    }
}

/* The shelf on the vertex's own level, or NO_INDEX. */
static inline uint32_t own_shelf(const struct scheme *scheme, const struct post *post) {
    return post->lowest != NO_INDEX && scheme->shelves[post->lowest].level == post->level
               ? post->lowest
               : NO_INDEX;
}

#endif
