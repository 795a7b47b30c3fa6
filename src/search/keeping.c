/* The checkpoints of a search. The host restores all that is its own before the search is called,
 * and holds the search's part until that asks for it. */
#include "search/host.h"

static void keep_point(struct host *host, struct point *point, struct saver *saver) {
    bool has_counts = point->counts != NULL;
    KEEP(saver, has_counts);
    KEEP(saver, point->is_member);
    if (has_counts && saver_loads(saver))
        saver->failed = !(point->counts = host_allocate(host, host->landscape.count_count,
                                                        sizeof *point->counts));
    KEEP_ITEMS(saver, point->bits, bits_words(host->landscape.size));
    KEEP_ITEMS(saver, point->score, host->scores.length);
    KEEP_ITEMS(saver, point->counts, has_counts ? host->landscape.count_count : 0);
}

static bool append(void *buffer, const void *bytes, size_t size) {
    buffer_append(buffer, bytes, size);
    return !((struct buffer *)buffer)->failed;
}

/* The generator is there again, since a search may draw before it resumes. */
static void keep_own_part(struct host *host, struct saver *saver) {
    KEEP(saver, *host->random);
    host->keep_search(host->search_state, saver);
}

static void keep_search(struct host *host, struct saver *saver) {
    size_t count = host->points.count;
    KEEP(saver, count);
    for (size_t i = 0; i < count && !saver->failed; i++) {
        struct point *point = saver->is_loading ? host_new_point(host) : host->points.items[i];
        saver->failed = !point;
        if (point)
            keep_point(host, point, saver);
    }
    if (!saver->is_loading)
        keep_own_part(host, &(struct saver){.write = append, .sink = &host->stored_search});
    keep_buffer(saver, &host->stored_search);
    if (!saver->is_loading)
        buffer_clear(&host->stored_search);
}

static void keep(void *state, struct saver *saver) {
    struct host *host = state;
    const size_t words = bits_words(host->landscape.size);
    uint64_t *const counters[] = {&host->change,   &host->evaluations, &host->budget,
                                  &host->spent,    &host->restart_at,  &host->edits,
                                  &host->recourse, &host->best_since,  &host->count};
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        KEEP(saver, *counters[i]);
    KEEP(saver, host->is_in_stage);
    KEEP(saver, host->is_fresh);
    tracer_keep(&host->tracer, saver);
    KEEP_ITEMS(saver, host->best.bits, words);
    KEEP_ITEMS(saver, host->best.score, host->scores.length);
    KEEP_ITEMS(saver, host->best_before, words);
    if (host->change > 0)
        host->landscape.keep(host->landscape.model, host, saver);
    front_keep(&host->front, saver);
    front_keep(&host->since_restart, saver);
    if (!host->is_fresh)
        keep_search(host, saver);
}

static void describe(const void *state, struct buffer *cells) {
    const struct host *host = state;
    put_integer(cells, host->change - (host->change > 0));
    put_integer(cells, host->spent + host->evaluations);
    host_put_value(host, cells);
}

bool host_restore(struct host *host) {
    host->has_best = true;
    return trial_restore(host->trial, (struct foothold){host, keep, describe}) ||
           fail_memory(host->error);
}

bool host_resume(struct host *host, void (*keep_state)(void *, struct saver *), void *state) {
    struct saver saver = {.is_loading = true, .bytes = cells_of(&host->stored_search)};
    host->keep_search = keep_state;
    host->search_state = state;
    if (host->stored_search.size == 0)
        return false;
    saver.failed = host->has_failed;
    keep_own_part(host, &saver);
    buffer_clear(&host->stored_search);
    if (saver.failed)
        (void)host_lack_memory(host);
    return true;
}

void host_keep_no_more(void *state, struct saver *saver) {
    (void)state, (void)saver;
}

void host_keep_point(struct host *host, struct point **point, struct saver *saver) {
    uint32_t number = *point ? (*point)->number : NO_INDEX;
    KEEP(saver, number);
    *point = number == NO_INDEX ? NULL : host->points.items[number];
}

/* A search that chooses its moments goes on until the next, even if the trial is abandoned. */
bool host_must_stop(struct host *host) {
    const struct foothold watched = {host, .describe = describe};
    if (host->keep_search && !host->chooses_moments)
        return trial_stops_at(host->trial, (struct foothold){host, keep, describe});
    const bool stops = trial_stops_at(host->trial, watched);
    if (!host->keep_search || host->is_fresh || !host->is_in_stage)
        return stops;
    host->owes_save = trial_wants_saving(host->trial);
    return stops && (!host->owes_save || trial_is_overdue(host->trial));
}

void host_save(struct host *host) {
    host->owes_save = false;
    host->horizon = 0;
    if (!host->is_over && trial_stops_at(host->trial, (struct foothold){host, keep, describe}))
        host->keep_search = NULL;
}
