/* One bit for each vertex, from scratch or under changes. */
#include "core/dynamic_graph.h"
#include "problems/vertex_cover/problem.h"
#include "solvers/bit_strings/search.h"
#include "solvers/cover_checker.h"

struct searcher {
    struct keeper keeper;
    struct dynamic_graph graph;
    size_t width;
    limb *weights;       /* and one more, for a weight that is being replaced */
    uint64_t *reference; /* the best point before the change */
    struct bit_search search;
    const struct update *update; /* that is being applied */
};

static void flip(const void *model, struct point *point, uint32_t vertex) {
    const struct searcher *self = model;
    const bool is_on = bits_has(point->bits, vertex);
    uint64_t turned = 0;
    point_charge(point, self->weights + vertex * self->width, is_on, self->width);
    FOR_INCIDENCES (at, &self->graph, vertex)
        turned += !bits_has(point->bits, at->neighbour);
    point->uncovered += is_on ? -turned : turned;
}

static bool is_open(const struct point *point, struct pair ends) {
    return !(bits_has(point->bits, ends.u) | bits_has(point->bits, ends.v));
}

static void evaluate(const void *model, struct point *point) {
    const struct searcher *self = model;
    uint64_t uncovered = 0;
    wide_set(point->cost, 0, self->width);
    FOR_BITS (vertex, point->bits, bits_words(self->graph.vertex_count))
        point_charge(point, self->weights + vertex * self->width, true, self->width);
    for (uint32_t e = 0; e < self->graph.edge_count; e++)
        uncovered += is_open(point, self->graph.ends[e]);
    point->uncovered = uncovered;
}

/* The tight vertices of the greedy dual, from which the other algorithms start too. */
static bool find_start(struct searcher *self) {
    const size_t width = self->width, n = self->graph.vertex_count;
    limb *rooms = array_new(n + 1, width * sizeof(limb));
    if (!rooms)
        return false;
    limb *raise = memcpy(rooms, self->weights, n * width * sizeof(limb));
    raise += n * width;
    for (uint32_t e = 0; e < self->graph.edge_count; e++) {
        const uint32_t ends[] = {self->graph.ends[e].u, self->graph.ends[e].v};
        wide_copy(raise, wide_min(rooms + ends[0] * width, rooms + ends[1] * width, width), width);
        for (size_t i = 0; i < 2; i++) {
            wide_subtract(rooms + ends[i] * width, rooms + ends[i] * width, raise, width);
            if (wide_is_zero(rooms + ends[i] * width, width))
                bits_add(self->reference, ends[i]);
        }
    }
    free(rooms);
    return true;
}

static bool load(struct searcher *self) {
    const struct keeper *keeper = &self->keeper;
    const uint32_t n = keeper->snapshot->vertex_count;
    mpz_t least, most;
    mpz_inits(least, most, NULL);
    scenario_weight_range(keeper->scenario, least, most);
    self->width = wide_width(mpz_sizeinbase(most, 2) + word_bits(n) + 1);
    mpz_clears(least, most, NULL);
    self->weights = array_new((size_t)n + 1, self->width * sizeof(limb));
    self->reference = array_new(bits_words(n), sizeof *self->reference);
    for (uint32_t v = 0; self->weights && v < n; v++)
        numbers_get(self->weights + v * self->width, &keeper->snapshot->weights, v, self->width);
    return self->weights && self->reference &&
           dynamic_graph_load(&self->graph, keeper->scenario->instance);
}

static void note_recourse(struct searcher *self) {
    const uint64_t *bits = bit_search_best(&self->search).bits;
    const size_t words = bits_words(self->graph.vertex_count);
    for (size_t word = 0; word < words; word++)
        self->reference[word] ^= bits[word];
    FOR_BITS (vertex, self->reference, words)
        recourse_note(&self->keeper.recourse, (uint32_t)vertex);
    memcpy(self->reference, bits, words * sizeof *bits);
}

static bool start(struct keeper *keeper, struct error *error) {
    struct searcher *self = (struct searcher *)keeper;
    const bool has_changes = keeper->scenario->changes.count;
    const double paused = trial_pause();
    if (!load(self) || (has_changes && !find_start(self)))
        return fail_memory(error);
    if (!has_changes)
        trial_resume(keeper->trial, paused);
    const struct landscape landscape = {
        self, self->graph.vertex_count, self->width, 0, flip, evaluate, self->weights};
    if (!bit_search_init(&self->search, &landscape, keeper->setting,
                         has_changes ? self->reference : NULL, keeper->trial))
        return fail_memory(error);
    note_recourse(self);
    keeper->evaluations = 1;
    return has_changes ||
           bit_search_run(&self->search, 0, keeper->trial->budget, &keeper->evaluations) ||
           fail_memory(error);
}

static struct pair inserted_ends(const struct searcher *self) {
    const uint32_t *vertices = self->keeper.snapshot->batch.vertices + self->update->place;
    return (struct pair){vertices[0], vertices[1]};
}

/* For an update that the graph has not seen yet. A new weight waits behind the others. */
static void revise(void *context, struct point *point) {
    const struct searcher *self = context;
    const uint32_t index = self->update->index;
    if (self->update->kind == UPDATE_INSERT) {
        point->uncovered += is_open(point, inserted_ends(self));
    } else if (self->update->kind == UPDATE_DELETE) {
        point->uncovered -= is_open(point, self->graph.ends[index]);
    } else if (bits_has(point->bits, index)) {
        point_charge(point, self->weights + index * self->width, false, self->width);
        point_charge(point, self->weights + self->graph.vertex_count * self->width, true,
                     self->width);
    }
}

static bool take_update(struct searcher *self) {
    const struct update *update = self->update;
    limb *weight = self->weights + self->graph.vertex_count * self->width;
    if (update->kind == UPDATE_WEIGHT)
        numbers_get(weight, &self->keeper.snapshot->batch.weights, update->place, self->width);
    bit_search_revise(&self->search, revise, self);
    if (update->kind == UPDATE_WEIGHT)
        wide_copy(self->weights + update->index * self->width, weight, self->width);
    else if (update->kind == UPDATE_DELETE)
        (void)dynamic_graph_remove(&self->graph, update->index);
    return update->kind != UPDATE_INSERT || dynamic_graph_insert(&self->graph, inserted_ends(self));
}

/* Without a target, each change gets an equal share of the budget, and the next follows in any
 * case. */
static bool apply(struct keeper *keeper, const struct update *update, struct error *error) {
    struct searcher *self = (struct searcher *)keeper;
    struct trial *trial = keeper->trial;
    const uint64_t left = trial->budget - keeper->spent,
                   share = trial->full_budget / keeper->scenario->changes.count;
    for (self->update = update; self->update->kind != UPDATE_END; self->update++)
        if (!take_update(self))
            return fail_memory(error);
    keeper->goes_on = !self->search.has_target;
    if (!bit_search_resort(&self->search) ||
        !bit_search_run(&self->search, keeper->change, keeper->goes_on ? MIN(share, left) : left,
                        &keeper->evaluations))
        return fail_memory(error);
    note_recourse(self);
    return true;
}

static void put(const struct keeper *keeper, struct buffer *row) {
    const struct searcher *self = (const struct searcher *)keeper;
    const struct point best = bit_search_best(&self->search);
    put_wide(row, best.uncovered ? NULL : best.cost, self->width);
    put_cell(row, cell_none());
}

static bool check(const struct keeper *keeper, struct error *error) {
    const struct searcher *self = (const struct searcher *)keeper;
    const struct point best = bit_search_best(&self->search);
    uint64_t *copies = array_new(self->graph.vertex_count, sizeof *copies);
    mpz_t view;
    for (uint32_t v = 0; copies && v < self->graph.vertex_count; v++)
        copies[v] = bits_has(best.bits, v);
    const bool ok = (copies || fail_memory(error)) &&
                    (best.uncovered || check_cover(keeper->snapshot, copies, NULL,
                                                   wide_view(view, best.cost, self->width), error));
    free(copies);
    return ok;
}

static void report(const struct keeper *keeper) {
    const struct searcher *self = (const struct searcher *)keeper;
    const struct point best = bit_search_best(&self->search);
    bit_search_put_front(&self->search);
    if (keeper->trial->solutions && !best.uncovered)
        FOR_BITS (vertex, best.bits, bits_words(self->graph.vertex_count))
            put_vertex(&keeper->trial->tables[TABLE_SOLUTIONS], keeper->scenario->instance,
                       (uint32_t)vertex);
}

static void release(struct keeper *keeper) {
    struct searcher *self = (struct searcher *)keeper;
    bit_search_free(&self->search);
    dynamic_graph_free(&self->graph);
    free(self->weights);
    free(self->reference);
}

static bool run(void *feed, const struct setting *setting, struct trial *trial,
                struct error *error) {
    static const struct keeper_type type = {true, start, apply, put, check, report, release, NULL};
    struct searcher self = {0};
    return keeper_run(&self.keeper, &type, feed, setting, trial, error);
}

BIT_STRING_ALGORITHMS(
    vertex_cover, &problem_vertex_cover, &vertex_cover_feed, bit_search_check,
    run, [TABLE_TRIALS] = keeper_trial_columns, [TABLE_CHANGES] = keeper_change_columns,
    [TABLE_SOLUTIONS] = vertex_cover_solution_columns);
