/* MAP-Elites with one cell for each number of ones. */
#include "search/population.h"

static size_t count_ones(const struct host *host, const struct point *point) {
    size_t ones = 0;
    for (size_t word = 0; word < bits_words(host->landscape.size); word++)
        ones += word_count(point->bits[word]);
    return ones;
}

static void run(struct host *host) {
    struct member *cells = host_allocate(host, (size_t)host->landscape.size + 1, sizeof *cells);
    size_t *filled = host_allocate(host, (size_t)host->landscape.size + 1, sizeof *filled);
    size_t filled_count = 0;
    struct point *newcomer = cells && filled ? host_start(host, false) : NULL;
    while (newcomer && newcomer->is_member) {
        const size_t cell = count_ones(host, newcomer);
        struct point *loser = cells[cell].point;
        if (!loser) {
            filled[filled_count++] = cell;
            host_set_count(host, filled_count);
            cells[cell].point = newcomer;
            loser = host_new_point(host);
        } else if (score_compare(&host->scores, newcomer->score, loser->score) <= 0) {
            cells[cell].point = newcomer;
        } else {
            loser = newcomer;
        }
        if ((newcomer = loser)) {
            const size_t parent = filled[random_below(host->random, filled_count)];
            newcomer->is_member = false;
            (void)population_breed(host, newcomer, cells[parent].point, NULL);
        }
    }
}

const struct search search_map_elites = {
    .name = "map-elites",
    .help = "keeps the best point for each number of ones",
    .mutates = true,
    .count_column = (const struct column[]){{"cells", COLUMN_INTEGER, "Filled cells"}, {0}},
    .run = run};
