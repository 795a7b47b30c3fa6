/* Non-dominated sorting, and the crowding distance. Ties are broken by the members' lots. */
#ifndef EVOCOVER_SEARCH_RANKING_H
#define EVOCOVER_SEARCH_RANKING_H

#include "search/population.h"

struct ranking {
    const struct scores *scores;
    size_t objective;  /* by which the members are being sorted */
    uint32_t *latest;  /* of each level: its latest member */
    uint32_t *earlier; /* of each member: the one before it in its level, or NO_INDEX */
};

/* Sets the levels, and sorts the members by them, and within a level by their objectives. The
 * ranking's arrays have a place for each member. With two objectives it takes O(n log n). */
void ranking_sort(struct ranking *ranking, struct member *members, size_t count);

/* The members from the first that share its level. */
size_t ranking_level_size(const struct member *members, size_t count);

/* Sets the worth of the members of one level to their crowding distance, and sorts them by it. */
void ranking_crowd(struct ranking *ranking, struct member *members, size_t count);

/* NSGA-II's survivors: the first `wanted` members afterwards, each with its level and worth. */
void ranking_select(struct ranking *ranking, struct member *members, size_t count, size_t wanted);

/* For this many members. If memory runs out the trial fails. */
struct ranking ranking_new(struct host *host, size_t count);

/* By level, then worth, then lot: negative if `a` is the better. */
int member_compare(const struct member *a, const struct member *b);

#endif
