/* An independent check of a cover with soft capacities. */
#ifndef EVOCOVER_DYNAMIC_COVER_CHECKER_H
#define EVOCOVER_DYNAMIC_COVER_CHECKER_H

#include "dynamic/snapshot.h"

/* Confirms that each edge belongs to a member, that the copies hold their loads, and that they cost
 * the value. Without `owners`, an edge belongs to its first member that has a copy. */
bool check_cover(const struct snapshot *snapshot, const uint64_t *copies, const uint32_t *owners,
                 mpz_srcptr value, struct error *error);

#endif
