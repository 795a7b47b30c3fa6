/* The changes are made on a dual solution, as for the heuristics, and passed on from there. */
#include "problems/vertex_cover/change.h"
#include "problems/vertex_cover/problem.h"

struct model {
    struct feed feed;
    struct dual dual;
    struct changer changer;
};

static void relieve(struct dual *dual, uint32_t vertex, limb *excess) {
    const size_t width = dual->width;
    FOR_INCIDENCES (at, &dual->graph, vertex) {
        wide_subtract(excess, dual->zero, dual_room(dual, vertex, width), width);
        if (!wide_is_positive(excess, width))
            return;
        dual_lower(dual, at->edge, excess, width);
        dual_disturb(dual, at->neighbour);
    }
}

static void fill(struct dual *dual, uint32_t vertex, limb *room) {
    const size_t width = dual->width;
    FOR_INCIDENCES (at, &dual->graph, vertex) {
        wide_copy(room, dual_room(dual, vertex, width), width);
        wide_reduce(room, dual_room(dual, at->neighbour, width), width);
        dual_raise(dual, at->edge, room, width);
    }
}

/* Effective edits are judged against a maximal solution. */
static void repair(struct dual *dual, limb *scratch) {
    dual_forget(dual);
    for (uint32_t i = 0; i < dual->disturbed_count; i++)
        relieve(dual, dual->disturbed[i], scratch);
    for (uint32_t i = 0; i < dual->disturbed_count; i++)
        fill(dual, dual->disturbed[i], scratch);
}

static bool make_change(struct feed *feed, struct digest seed, uint64_t change) {
    struct model *model = (struct model *)feed;
    uint64_t edits;
    if (change == 0)
        dual_rewind(&model->dual);
    model->changer.cover = feed->cover;
    if (!changer_apply(&model->changer, &model->dual, seed, change, &edits))
        return false;
    if (feed->scenario->changes.effective)
        repair(&model->dual, model->changer.numbers);
    dual_calm(&model->dual);
    return true;
}

void vertex_cover_feed_keep(struct feed *feed, struct saver *saver) {
    snapshot_keep(&feed->snapshot, saver);
    dual_keep(&((struct model *)feed)->dual, saver);
}

static bool model_init(void *opaque, const struct scenario *scenario, struct error *error) {
    struct model *model = opaque;
    model->feed = (struct feed){scenario, .change = make_change};
    model->changer.mirror = &model->feed.snapshot;
    return scenario->changes.count == 0 || dual_init(&model->dual, scenario, error);
}

static void model_free(void *opaque) {
    struct model *model = opaque;
    snapshot_free(&model->feed.snapshot);
    dual_free(&model->dual);
    changer_free(&model->changer);
}

const struct model_type vertex_cover_feed = {sizeof(struct model), model_init, model_free};
