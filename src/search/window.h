/* The sliding window of Neumann and Witt, "Fast Pareto Optimization Using Sliding Window
 * Selection". */
#ifndef EVOCOVER_SEARCH_WINDOW_H
#define EVOCOVER_SEARCH_WINDOW_H

#include "search/host.h"

/* At evaluation t of T, with c = t / T times the limit: a uniform member whose cost is c rounded
 * down or up, or any member if there is none. Without a limit, c runs over what is covered.
 * `scratch` holds WINDOW_SCRATCH scores. */
enum { WINDOW_SCRATCH = 2 };
size_t window_draw(struct host *host, limb *scratch);

#endif
