/* An independent check of a cover by levels. From the algorithm it takes only the levels, their
 * weights, the owners, the copies and the totals, and works out the rest from the snapshot with
 * GMP. */
#ifndef EVOCOVER_DYNAMIC_LEVELS_CHECKER_H
#define EVOCOVER_DYNAMIC_LEVELS_CHECKER_H

#include "dynamic/levels/levels.h"

/* Confirms the assignment and the capacities, the invariant, and that the dual is feasible and
 * gives the bound. */
bool check_levels(const struct levels *levels, mpz_srcptr bound, struct error *error);

#endif
