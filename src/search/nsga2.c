/* NSGA-II of Deb, Pratap, Agarwal and Meyarivan: mu offspring a generation, and survivors by their
 * level of non-domination and then their crowding distance. */
#include "search/ranking.h"

enum { MU, CROSSOVER, SELECTION };
enum { SELECTION_TOURNAMENT, SELECTION_UNIFORM, SELECTION_FAIR };

static const struct parameter parameters[] = {
    [MU] = MU_PARAMETER("100"),
    [CROSSOVER] = CROSSOVER_PARAMETER,
    [SELECTION] = {"selection", PARAMETER_WORD, .fallback = "tournament",
                   .words = (const char *const[]){"tournament", "uniform", "fair", NULL},
                   .help = "a parent is the better of two members, any member, or each in turn"},
    {0}};

/* The first of two that tie is as uniform as the second. */
static const struct point *draw_parent(struct host *host, const struct member *members, size_t mu) {
    const struct member *first = &members[random_below(host->random, mu)];
    if (host->values[SELECTION]->word != SELECTION_TOURNAMENT)
        return first->point;
    const struct member *second = &members[random_below(host->random, mu)];
    const bool is_tie = first->level == second->level && first->worth == second->worth;
    return (is_tie || member_compare(first, second) < 0 ? first : second)->point;
}

static bool breed(struct host *host, struct member *members, size_t mu) {
    const bool is_fair = host->values[SELECTION]->word == SELECTION_FAIR;
    for (size_t i = 0; i < mu; i++) {
        const bool crosses = population_draws_crossover(host, host->values[CROSSOVER]->real);
        const struct point *parent = is_fair ? members[i].point : draw_parent(host, members, mu);
        const struct point *mate = crosses ? draw_parent(host, members, mu) : NULL;
        if (!population_breed(host, members[mu + i].point, parent, mate))
            return false;
    }
    return true;
}

static void run(struct host *host) {
    const size_t mu = (size_t)host->values[MU]->integer;
    struct ranking ranking = ranking_new(host, 2 * mu);
    struct member *members = population_start(host, mu, mu);
    if (!members)
        return;
    population_draw_lots(host, members, mu);
    ranking_select(&ranking, members, mu, mu);
    while (breed(host, members, mu)) {
        population_draw_lots(host, members, 2 * mu);
        ranking_select(&ranking, members, 2 * mu, mu);
        population_drop(members + mu, mu);
    }
}

const struct search search_nsga2 = {.name = "nsga2",
                                    .help = "NSGA-II: non-dominated sorting and crowding distance",
                                    .parameters = parameters,
                                    .mutates = true,
                                    .front = FRONT_RECORDED,
                                    .run = run};
