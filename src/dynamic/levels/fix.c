/* Restores the invariant. FIX may take its steps in any order, so a vertex takes as many in a row
 * as it can foresee, and its edges move only once for them. */
#include "dynamic/levels/moves.h"

/* The least level in low .. high - 1 at which `rest` and so many edges weigh less than the limit,
 * or, if it is inclusive, no more. `high` if there is none. */
SPECIALIZED uint32_t first_level_below(struct scheme *scheme, const limb *rest, uint64_t edges,
                                       const limb *limit, bool is_inclusive, uint32_t low,
                                       uint32_t high, size_t width) {
    limb *weight = scheme->scratch + 2 * width;
    while (low < high) {
        const uint32_t middle = (low + high) / 2;
        wide_copy(weight, rest, width);
        wide_add_times(weight, level_weight(scheme, middle, width), edges, width);
        const bool is_below =
            is_inclusive ? !wide_less(limit, weight, width) : wide_less(weight, limit, width);
        low = is_below ? low : middle + 1;
        high = is_below ? middle : high;
    }
    return low;
}

/* On its way up, a vertex gathers its shelves into one. */
SPECIALIZED uint32_t level_to_rise_to(struct scheme *scheme, uint32_t vertex, size_t width) {
    const struct post *post = &scheme->posts[vertex];
    limb *rest = scheme->scratch + width;
    uint64_t gathered = 0;
    wide_copy(rest, post_number(scheme, vertex, POST_WEIGHT, width), width);
    for (uint32_t at = post->lowest;; at = scheme->shelves[at].above) {
        const struct shelf *shelf = &scheme->shelves[at];
        const uint32_t end =
            shelf->above == NO_INDEX ? scheme->ladder.top + 1 : scheme->shelves[shelf->above].level;
        wide_subtract_times(rest, level_weight(scheme, shelf->level, width),
                            MIN(shelf->count, post->capacity), width);
        gathered += shelf->count;
        const uint32_t level = first_level_below(scheme, rest, MIN(gathered, post->capacity),
                                                 post_number(scheme, vertex, POST_COST, width),
                                                 true, shelf->level, end, width);
        if (level < end)
            return level;
    }
}

SPECIALIZED void rise(struct scheme *scheme, uint32_t vertex, size_t width) {
    struct post *post = &scheme->posts[vertex];
    post->level = level_to_rise_to(scheme, vertex, width);
    while (scheme->shelves[post->lowest].level < post->level)
        settle_shelf(scheme, post->lowest, width);
}

static uint32_t highest_other(const struct scheme *scheme, uint32_t index) {
    uint32_t level = 0;
    for (uint32_t at = scheme->nodes[index].sibling; at != index; at = scheme->nodes[at].sibling)
        level = MAX(level, scheme->posts[scheme->nodes[at].vertex].level);
    return level;
}

/* The edges that no other member holds up sink with the vertex, as far as the next such member. */
SPECIALIZED uint32_t level_to_sink_to(struct scheme *scheme, uint32_t vertex, uint32_t own,
                                      size_t width) {
    const struct post *post = &scheme->posts[vertex];
    const struct shelf *shelf = &scheme->shelves[own];
    limb *rest = scheme->scratch + width;
    uint64_t sinking = 0;
    uint32_t lowest = 0;
    for (uint32_t at = shelf->first; at != NO_INDEX; at = scheme->nodes[at].next) {
        const uint32_t other = highest_other(scheme, at);
        sinking += other < post->level ? multiplicity(scheme, &scheme->nodes[at]) : 0;
        lowest = other < post->level ? MAX(lowest, other) : lowest;
    }
    wide_copy(rest, post_number(scheme, vertex, POST_WEIGHT, width), width);
    wide_subtract_times(
        rest, level_weight(scheme, post->level, width),
        MIN(shelf->count, post->capacity) - MIN(shelf->count - sinking, post->capacity), width);
    return first_level_below(scheme, rest, MIN(sinking, post->capacity),
                             post_number(scheme, vertex, POST_FLOOR, width), false, lowest + 1,
                             post->level, width) -
           1;
}

SPECIALIZED void sink(struct scheme *scheme, uint32_t vertex, size_t width) {
    struct post *post = &scheme->posts[vertex];
    const uint32_t own = own_shelf(scheme, post);
    post->level = own == NO_INDEX ? 0 : level_to_sink_to(scheme, vertex, own, width);
    if (own != NO_INDEX)
        settle_shelf(scheme, own, width);
}

SPECIALIZED bool fix(struct scheme *scheme, const struct trial *trial, size_t width) {
    while (scheme->queued) {
        const uint32_t vertex = scheme->queue[--scheme->queued];
        for (;; scheme->work++) {
            if (pacer_must_stop(&scheme->pacer, trial))
                return false;
            if (is_too_heavy(scheme, vertex, width))
                rise(scheme, vertex, width);
            else if (is_too_light(scheme, vertex, width))
                sink(scheme, vertex, width);
            else
                break;
        }
        scheme->posts[vertex].is_queued = false;
    }
    return true;
}

bool scheme_fix(struct scheme *scheme, const struct trial *trial) {
    return WITH_WIDTH(scheme->ladder.width, fix, scheme, trial);
}

/* The paper lowers one vertex at a time, which lets a cheap one leave a dear neighbour as the
 * owner. Here all that are too light sink together, and a vertex that is heavy enough stays for
 * good. The queue holds those that still sink; marking every vertex as queued keeps others out of
 * it. */
SPECIALIZED bool rebuild(struct scheme *scheme, const struct trial *trial, size_t width) {
    const uint32_t top = scheme->ladder.top;
    scheme->queued = 0;
    for (uint32_t v = 0; v < scheme->vertex_count; v++) {
        scheme->posts[v].level = top;
        scheme->posts[v].is_queued = true;
        scheme->queue[scheme->queued++] = v;
    }
    for (uint32_t index = 0; index < scheme->node_count; index++)
        if (scheme->nodes[index].shelf != NO_INDEX && scheme->nodes[index].owns)
            settle_edge(scheme, index, width);
    for (uint32_t level = top; level > 0; level--) {
        uint32_t kept = 0;
        if (pacer_must_stop(&scheme->pacer, trial))
            return false;
        for (uint32_t i = 0; i < scheme->queued; i++)
            if (is_too_light(scheme, scheme->queue[i], width))
                scheme->posts[scheme->queue[kept++] = scheme->queue[i]].level--;
        scheme->work += scheme->queued = kept;
        for (uint32_t i = 0; i < kept; i++) {
            uint32_t shelf = scheme->posts[scheme->queue[i]].lowest;
            while (shelf != NO_INDEX && scheme->shelves[shelf].level < level)
                shelf = scheme->shelves[shelf].above;
            if (shelf != NO_INDEX && scheme->shelves[shelf].level == level)
                settle_shelf(scheme, shelf, width);
        }
    }
    return true;
}

bool scheme_rebuild(struct scheme *scheme, const struct trial *trial) {
    return WITH_WIDTH(scheme->ladder.width, rebuild, scheme, trial);
}
