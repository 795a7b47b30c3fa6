#include "solvers/keeper.h"

/* Updates between two looks at the clock. */
enum { BATCH_UPDATES = 1024 };
/* Even, as single updates alternate with UPDATE_END. */
#define LOOKAHEAD ((size_t)6)

const struct column keeper_trial_columns[] = {TRIAL_COLUMNS, EFFORT_COLUMNS, {0}};
const struct column keeper_change_columns[] = {CHANGE_COLUMNS, EDITS_COLUMN, EFFORT_COLUMNS, {0}};

const struct column keeper_assignment_columns[] = {
    {"edge", COLUMN_TEXT, "The members of an edge"},
    {"demand", COLUMN_INTEGER, "Its demand"},
    {"vertex", COLUMN_INTEGER, "The member that it is assigned to"},
    {0}};

void keeper_put_assignment(const struct keeper *keeper, uint32_t edge, uint32_t owner) {
    struct buffer *out = &keeper->trial->tables[TABLE_ASSIGNMENT];
    const struct instance *instance = keeper->scenario->instance;
    put_members(out, instance, snapshot_members(keeper->snapshot, edge),
                snapshot_size(keeper->snapshot, edge));
    put_integer(out, keeper->snapshot->demands[edge]);
    put_vertex(out, instance, owner);
}

struct totals {
    uint64_t recourse, work;
};

static bool check(const struct keeper *keeper, struct error *error) {
    const double paused = trial_pause();
    const bool ok = keeper->type->check(keeper, error);
    trial_resume(keeper->trial, paused);
    return ok;
}

static bool fill_batch(struct keeper *keeper, struct feed *feed, struct error *error) {
    struct trial *trial = keeper->trial;
    struct batch *batch = &feed->snapshot.batch;
    const bool is_stepwise = keeper->type->is_stepwise || trial->check == CHECK_EVERY_CHANGE;
    const double paused = trial_pause();
    uint64_t change = keeper->change;
    batch_clear(batch);
    do {
        if (!feed->change(feed, trial->change_seed, change++))
            return fail_memory(error);
        snapshot_end_change(&feed->snapshot);
    } while (!is_stepwise && change < feed->scenario->changes.count &&
             batch->count < BATCH_UPDATES);
    trial_resume(trial, paused);
    return !batch->failed || fail_memory(error);
}

static void put_change(struct keeper *keeper, uint64_t edits, struct totals *totals) {
    struct buffer *row = &keeper->trial->tables[TABLE_CHANGES];
    const uint64_t recourse = recourse_take(&keeper->recourse);
    put_integer(row, keeper->change++);
    put_status(row, keeper->trial->status);
    put_integer(row, keeper->evaluations);
    keeper->type->put(keeper, row);
    put_integer(row, edits);
    if (keeper->lacks_start && keeper->change == 1)
        put_cell(row, cell_none());
    else
        put_integer(row, recourse);
    put_integer(row, keeper->work);
    keeper->spent += keeper->evaluations;
    totals->recourse += recourse;
    totals->work += keeper->work;
    keeper->evaluations = keeper->work = 0;
}

static bool follow_batch(struct keeper *keeper, struct totals *totals, struct error *error) {
    const struct batch *batch = &keeper->snapshot->batch;
    for (size_t first = 0, end = 0; first < batch->count && keeper->trial->status != STATUS_TIMEOUT;
         first = ++end) {
        while (batch->updates[end].kind != UPDATE_END)
            end++;
        if (keeper->type->expect && end + 2 * LOOKAHEAD < batch->count)
            keeper->type->expect(keeper, &batch->updates[first + 2 * LOOKAHEAD],
                                 &batch->updates[first + LOOKAHEAD]);
        if (!keeper->type->apply(keeper, &batch->updates[first], error))
            return false;
        put_change(keeper, end - first, totals);
    }
    return buffer_check(&keeper->trial->tables[TABLE_CHANGES], error) &&
           (keeper->trial->check != CHECK_EVERY_CHANGE || check(keeper, error));
}

/* The solution from which the changes start is not counted. */
static bool follow_changes(struct keeper *keeper, struct feed *feed, struct totals *totals,
                           struct error *error) {
    struct trial *trial = keeper->trial;
    (void)recourse_take(&keeper->recourse);
    keeper->evaluations = keeper->work = 0;
    while (
        keeper->change < feed->scenario->changes.count &&
        (trial->status == STATUS_SOLVED || (trial->status == STATUS_BUDGET && keeper->goes_on))) {
        if (keeper->change == trial->change_limit || (keeper->change > 0 && trial_must_stop(trial)))
            trial->status = STATUS_TIMEOUT;
        else if (!fill_batch(keeper, feed, error) || !follow_batch(keeper, totals, error))
            return false;
    }
    return true;
}

static bool perform(struct keeper *keeper, struct feed *feed, struct error *error) {
    struct trial *trial = keeper->trial;
    struct buffer *row = &trial->tables[TABLE_TRIALS];
    const bool has_changes = feed->scenario->changes.count > 0;
    struct totals totals = {0};
    double paused = trial_pause();
    if (!snapshot_load(&feed->snapshot, feed->scenario->instance, feed->reading) ||
        !recourse_init(&keeper->recourse, feed->snapshot.vertex_count))
        return fail_memory(error);
    trial_resume(trial, paused);
    paused = trial_pause();
    trial->status = STATUS_SOLVED;
    if (!keeper->type->start(keeper, error))
        return false;
    if (has_changes)
        trial_resume(trial, paused);
    if (has_changes && !follow_changes(keeper, feed, &totals, error))
        return false;
    put_integer(row, keeper->spent + keeper->evaluations);
    keeper->type->put(keeper, row);
    put_cell(row,
             has_changes && !keeper->lacks_start ? cell_integer(totals.recourse) : cell_none());
    put_integer(row, totals.work + keeper->work);
    keeper->type->report(keeper);
    /* Taking in the instance has cost as much as a check does. */
    return check(keeper, error);
}

bool keeper_run(struct keeper *keeper, const struct keeper_type *type, struct feed *feed,
                const struct setting *setting, struct trial *trial, struct error *error) {
    *keeper = (struct keeper){type, feed->scenario, &feed->snapshot, setting, .trial = trial};
    const bool ok = perform(keeper, feed, error);
    type->free(keeper);
    recourse_free(&keeper->recourse);
    return ok;
}
