#include "reference/guess.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each pass takes the sets that are nearly as good as the best that the pass before saw. */
static void take_greedily(const struct set_system *system, const float *rates, uint32_t *open,
                          uint64_t *is_covered, uint64_t *cover) {
    for (float enough = INFINITY; enough > 0;) {
        float best = 0;
        for (uint32_t set = 0; set < system_sets(system); set++) {
            const float worth = (float)open[set] * rates[set];
            if (worth < enough) {
                best = MAX(best, worth);
                continue;
            }
            bits_add(cover, set);
            FOR_MEMBERS (element, &system->elements, set) {
                if (bits_has(is_covered, *element))
                    continue;
                bits_add(is_covered, *element);
                FOR_MEMBERS (other, &system->covers, *element)
                    open[*other]--;
            }
        }
        enough = 0.85F * best;
    }
}

bool guess_cover(const struct set_system *system, uint64_t *cover) {
    float *rates = system_rates(system);
    uint32_t *open = array_new(system_sets(system), sizeof *open);
    uint64_t *is_covered = array_new(bits_words(system->covers.count), sizeof *is_covered);
    const bool ok = rates && open && is_covered;
    memset(cover, 0, bits_words(system_sets(system)) * sizeof *cover);
    for (uint32_t set = 0; ok && set < system_sets(system); set++)
        open[set] = (uint32_t)sets_size(&system->elements, set);
    if (ok)
        take_greedily(system, rates, open, is_covered, cover);
    free(rates);
    free(open);
    free(is_covered);
    return ok && system_prune(system, cover);
}
