/* The published statements that a census can check. docs/census.md gives their sources. */
#ifndef EVOCOVER_PROBLEMS_CENSUS_STATEMENTS_H
#define EVOCOVER_PROBLEMS_CENSUS_STATEMENTS_H

#include "problems/census/profile.h"

enum verdict {
    VERDICT_VACUOUS, /* the graph does not meet the premise */
    VERDICT_HOLDS,
    VERDICT_EXAMPLE, /* it holds, and such graphs are rare enough to be listed */
    VERDICT_FAILS,
    VERDICT_ERROR
};

struct judgement {
    enum verdict verdict;
    uint32_t k; /* the first at which a bound on eigenvalues fails, or 0 */
};

enum { STATEMENT_LIMIT = 63 };

/* NULL-terminated, in the order of the functions. */
extern const char *const statement_names[];
extern struct judgement (*const statement_judges[])(struct profile *profile);

#endif
