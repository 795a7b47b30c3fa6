/* The events of a point of a covering landscape. An event is "these few bits all flip", and every
 * mutation that changes the point and is no worse contains one. docs/searches.md has the argument.
 *
 * Each event belongs to one of its bits. A demand is private to a chosen bit that alone meets it.
 */
#ifndef EVOCOVER_SEARCH_EVENTS_H
#define EVOCOVER_SEARCH_EVENTS_H

#include "search/host.h"

enum { EVENT_BITS = 3 }; /* at most */

enum event_kind {
    EVENT_ALONE,     /* the bit may flip by itself */
    EVENT_SWAP,      /* its partner costs no more, and meets all its private demands */
    EVENT_TWO_ENTER, /* the partner misses one of those, which a third bit meets */
    EVENT_TWO_LEAVE  /* the partner meets a private demand of a third bit too */
};

/* Events that differ only in their third bit. Some may be void: no mutation contains those. */
struct event_group {
    enum event_kind kind;
    uint32_t partner;
    struct slice thirds; /* bits that enter, or demands whose owners leave */
};

struct events {
    const struct landscape *landscape;
    const struct point *point;
    bool flips_one; /* so only events of one bit matter */
    struct event_group *groups;
    size_t group_count;
    uint32_t *partners;  /* scratch */
    uint64_t *is_marked; /* scratch; all 0 between uses */
};

/* The memory is the host's. False when it runs out. Then set the point. */
bool events_init(struct events *events, struct host *host);

/* The chosen bits that meet a demand. */
uint32_t events_depth(const struct events *events, uint32_t demand);

/* Counts the events that belong to a bit, of 1, 2 and 3 bits. */
void events_count(struct events *events, uint32_t bit, uint64_t counts[EVENT_BITS]);

/* Fills in the bits of one of those that have `size` bits. False if it is void. */
bool events_pick(struct events *events, uint32_t bit, uint32_t size, uint64_t rank,
                 uint32_t bits[EVENT_BITS]);

/* The events that a mutation contains. `is_flipped` has a bit for each of its flips. */
uint64_t events_within(struct events *events, const struct flips *flips,
                       const uint64_t *is_flipped);

#endif
