/* Randomized local search: the (1+1) EA with exactly one flip. */
#include "search/searches.h"

const struct search search_rls = {
    .name = "rls", .help = "local search on bit strings", .can_skip = true, .run = ea_run};
