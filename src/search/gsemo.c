/* GSEMO: the offspring of a uniform member joins the population unless a member dominates it, and
 * drives out those that it weakly dominates. */
#include "search/in_place.h"
#include "search/searches.h"

void gsemo_run(struct host *host) {
    struct point *first = host_start(host, false);
    if (first)
        first->is_member = false; /* the population has a copy */
    while (host_goes_on(host)) {
        const struct flips *flips = mutator_draw(&host->mutator, host->random);
        if (flips->count == 0)
            host_pass(host);
        else
            host_offer_offspring(host, random_below(host->random, host->population->count), flips);
    }
}

const struct search search_gsemo = {.name = "gsemo",
                                    .help = "keeps every trade-off between the objectives",
                                    .mutates = true,
                                    .front = FRONT_POPULATION,
                                    .run = gsemo_run};
