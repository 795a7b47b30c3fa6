/* The fast engine: the same distribution as the literal one, performing only the iterations that
 * select a live edge ("events").
 *
 * Selecting each edge with probability 1/m is the same as letting a Poisson process of rate
 * -ln(1 - 1/m) strike each edge, and selecting those struck within one unit of time. So one
 * exponential variate gives the wait for the next strike on a live edge, whether that falls in the
 * same iteration or millions later. Strikes on the other edges are drawn only for events. */
#include "problems/vertex_cover/iteration.h"
#include "problems/vertex_cover/region.h"

/* A large region does not fit the cache, so the words that pick live edges are drawn some events
 * ahead, and what those events will probably touch is fetched meanwhile. */
enum { CACHED_EDGES = 4096 };

SPECIALIZED void set_rate(struct strikes *strikes, uint32_t live_count, bool one_edge) {
    strikes->live_count = live_count;
    if (one_edge && live_count == strikes->m) {
        strikes->mean_wait = 0;
        return;
    }
    strikes->rate =
        one_edge ? variate_rate((double)live_count / strikes->m) : live_count * strikes->edge_rate;
    strikes->mean_wait = 1 / strikes->rate;
}

static inline uint32_t draw_live(const struct region *region, struct random *random) {
    return region->live[random_index(random, region->live_count)];
}

static inline const uint32_t *peek_live(const struct strikes *strikes, const struct region *region,
                                        uint32_t ahead) {
    const uint64_t word = strikes->words[(strikes->event + ahead) % LOOKAHEAD];
    return &region->live[random_scale(word, region->live_count)];
}

SPECIALIZED void fetch_ahead(const struct strikes *strikes, const struct dual_search *search,
                             const struct region *region, size_t width) {
    const struct dual *dual = search->dual;
    const uint32_t later = *peek_live(strikes, region, LOOKAHEAD / 2);
    const struct pair sooner = dual->graph.ends[*peek_live(strikes, region, LOOKAHEAD / 4)];
    prefetch(peek_live(strikes, region, LOOKAHEAD));
    prefetch(&dual->graph.ends[later]);
    prefetch(&search->edges[later]);
    prefetch(dual_y(dual, later, width));
    prefetch(dual_room(dual, sooner.u, width));
    prefetch(dual_room(dual, sooner.v, width));
}

/* The live edge whose strike makes this event. */
SPECIALIZED uint32_t strike_first(struct strikes *strikes, const struct dual_search *search,
                                  const struct region *region, struct random *random,
                                  size_t width) {
    uint64_t *slot = &strikes->words[strikes->event % LOOKAHEAD];
    const uint32_t edge = region->live[random_below_from(random, *slot, region->live_count)];
    *slot = random_word(random);
    if (region->member_count > CACHED_EDGES)
        fetch_ahead(strikes, search, region, width);
    return edge;
}

/* Adds the further live edges that are struck in what is left of the iteration. */
static inline void strike_live(struct strikes *strikes, const struct region *region,
                               double time_left, struct random *random,
                               struct selection *selected) {
    double exposure = time_left * strikes->rate;
    while (__builtin_expect(strikes->credit < exposure, 0)) {
        selection_add(selected, draw_live(region, random));
        exposure -= strikes->credit;
        strikes->credit = variate_exponential(strikes->ziggurat, random);
    }
    strikes->credit -= exposure;
}

/* Adds the edges that are struck although they are not live. */
SPECIALIZED void strike_others(const struct strikes *strikes, const struct dual_search *search,
                               struct random *random, struct selection *selected, size_t width) {
    for (uint32_t count = small_count_draw(&strikes->all, random); count > 0; count--) {
        const uint32_t edge = random_index(random, strikes->m);
        prefetch(dual_y(search->dual, edge, width));
        prefetch(&search->dual->graph.ends[edge]);
        if (search->edges[edge].slot < SLOT_LIVE)
            selection_add(selected, edge);
    }
}

/* Whether the first selected edge shares no end with another. */
static inline bool lies_apart(const struct dual *dual, const struct selection *selected) {
    const struct pair *ends = dual->graph.ends, first = ends[selected->items[0]];
    bool apart = true;
    for (uint32_t i = 1; i < selected->count; i++)
        apart &= !pair_has(ends[selected->items[i]], first.u) &
                 !pair_has(ends[selected->items[i]], first.v);
    return apart;
}

/* The commonest event, without unpredictable branches: Y is feasible, one live edge is selected,
 * and a move down would be rejected. Any other selected edge lies apart from it and is not slack,
 * so all that it does is to block the move. False, with nothing done, unless the edge is slack
 * and is sure to stay so. */
SPECIALIZED bool iterate_alone(struct dual_search *search, uint32_t edge, bool up, bool blocked,
                               size_t width) {
    struct dual *dual = search->dual;
    const struct pair ends = dual->graph.ends[edge];
    const uint32_t exponent = search->edges[edge].exponent;
    const limb *step = steps_size(search->steps, exponent, width);
    limb *room_u = dual_room(dual, ends.u, width), *room_v = dual_room(dual, ends.v, width);
    const limb least_word = MIN(*room_u, *room_v);
    const limb *room = width == 1 ? &least_word : wide_min(room_u, room_v, width);
    if (__builtin_expect(wide_is_zero(room, width) || wide_equal(room, step, width), 0))
        return false;
    const bool fits = wide_less(step, room, width), accepted = up & fits & !blocked;
    const bool shrinks = (up & !fits) | (!search->rules.conservative & !accepted);
    const limb mask = -(limb)accepted, amount_word = *step & mask;
    const limb *amount = width == 1 ? &amount_word : accepted ? step : dual->zero;
    search->edges[edge].exponent = exponent - (shrinks & (exponent > 0)) +
                                   ((exponent_grown(search, exponent) - exponent) & (uint32_t)mask);
    wide_subtract(room_u, room_u, amount, width);
    wide_subtract(room_v, room_v, amount, width);
    wide_total_add(dual->now.sum, amount, width);
    wide_add(dual_y(dual, edge, width), dual_y(dual, edge, width), amount, width);
    return true;
}

SPECIALIZED void iterate_in_full(struct dual_search *search, struct region *region,
                                 const struct selection *selected, bool up, size_t width) {
    iterate(search, selected, up, width);
    for (uint32_t i = 0; i < selected->count; i++)
        region_refresh(region, search, selected->items[i], width);
    if (region->repairing && dual_is_feasible(search->dual))
        region_review(region, search);
}

SPECIALIZED void perform_event(struct dual_search *search, struct region *region,
                               struct strikes *strikes, double time_left, struct random *random,
                               bool one_edge, size_t width) {
    const bool up = direction_is_up(search, random);
    bool alone = !region->repairing && (!search->rules.noop_succeeds || up);
    struct selection selected;
    selected.count = 1;
    selected.items[0] = strike_first(strikes, search, region, random, width);
    strikes->credit = variate_exponential(strikes->ziggurat, random);
    if (!one_edge) {
        strike_live(strikes, region, time_left, random, &selected);
        alone &= selected.count == 1;
        strike_others(strikes, search, random, &selected, width);
        alone = alone && lies_apart(search->dual, &selected);
    }
    if (!alone || !iterate_alone(search, selected.items[0], up, selected.count > 1, width))
        iterate_in_full(search, region, &selected, up, width);
}

static void begin_strikes(struct strikes *strikes, uint32_t m, bool one_edge,
                          struct random *random) {
    *strikes = (struct strikes){.m = m, .event = 1};
    if (!one_edge) {
        strikes->edge_rate = variate_rate(1.0 / m);
        small_count_poisson(&strikes->all, m * strikes->edge_rate);
    }
    strikes->credit = variate_exponential(ziggurat_get(), random);
    for (size_t i = 0; i < LOOKAHEAD; i++)
        strikes->words[i] = random_word(random);
}

/* The two are copies, so that they can stay in registers. */
SPECIALIZED bool must_stop(struct dual_search *search, struct region *region,
                           const struct strikes *strikes, const struct random *random) {
    region->strikes = *strikes;
    search->trial->random = *random;
    return trial_stops_at(search->trial, search->foothold);
}

SPECIALIZED enum status run(struct dual_search *search, struct region *region, bool one_edge,
                            size_t width) {
    struct random random = search->trial->random;
    struct strikes strikes = region->strikes;
    enum status status = STATUS_SOLVED;
    for (strikes.ziggurat = ziggurat_get(); !dual_is_maximal(search->dual); strikes.event++) {
        if (strikes.live_count != region->live_count)
            set_rate(&strikes, region->live_count, one_edge);
        const double time = strikes.credit * strikes.mean_wait;
        const int64_t wait = (int64_t)time + 1;
        if ((uint64_t)wait > search->budget - search->evaluations) {
            search->evaluations = search->budget;
            status = STATUS_BUDGET;
            break;
        }
        if (strikes.event % SEARCH_BATCH == 0 && must_stop(search, region, &strikes, &random)) {
            status = STATUS_TIMEOUT;
            break;
        }
        search->evaluations += (uint64_t)wait;
        tracer_before(&search->tracer, search->evaluations);
        perform_event(search, region, &strikes, (double)wait - time, &random, one_edge, width);
    }
    search->trial->random = random;
    return status;
}

enum status search_fast(struct dual_search *search, struct region *region) {
    const size_t width = search->dual->width;
    /* With a single edge the EA is RLS, and the rate of strikes would be infinite. */
    const bool one_edge = search->rules.one_edge || search->dual->graph.edge_count == 1;
    if (!region->is_open) {
        region_open(region, search);
        begin_strikes(&region->strikes, search->dual->graph.edge_count, one_edge,
                      &search->trial->random);
    }
    const enum status status = one_edge ? WITH_WIDTH(width, run, search, region, true)
                                        : WITH_WIDTH(width, run, search, region, false);
    region_close(region, search);
    return status;
}
