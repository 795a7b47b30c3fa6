/* Starting a population, and variation. */
#include "search/population.h"

struct member *population_start(struct host *host, size_t mu, size_t lambda) {
    struct member *members = host_allocate(host, mu + lambda, sizeof *members);
    for (size_t i = 0; members && i < mu + lambda; i++) {
        struct point *point = i < mu ? host_start(host, false) : host_new_point(host);
        if (!point || (i < mu && !point->is_member))
            return NULL;
        members[i].point = point;
        if (i < mu && host->front.scores)
            host_set_count(host, i + 1);
    }
    return members;
}

bool population_breed(struct host *host, struct point *child, const struct point *parent,
                      const struct point *mate) {
    if (!host_goes_on(host))
        return false;
    host_copy(host, child, parent);
    for (size_t word = 0; mate && word < bits_words(host->landscape.size); word++)
        if (child->bits[word] != mate->bits[word])
            child->bits[word] ^= (child->bits[word] ^ mate->bits[word]) & random_word(host->random);
    flips_apply(mutator_draw(&host->mutator, host->random), child->bits);
    return host_evaluate(host, child, parent);
}

void population_draw_lots(struct host *host, struct member *members, size_t count) {
    for (size_t i = 0; i < count; i++)
        members[i].lot = random_word(host->random);
}

void population_drop(struct member *members, size_t count) {
    for (size_t i = 0; i < count; i++)
        members[i].point->is_member = false;
}
