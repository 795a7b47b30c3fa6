#include "reference/shrinking.h"

#include <stdlib.h>

enum { WORK_PER_MEMBER = 40, LEAST_WORK = 1 << 20, SWEEPS = 12 };

bool shrinking_init(struct shrinking *self, size_t items, size_t members) {
    *self = (struct shrinking){.items = array_new(items, sizeof *self->items),
                               .capacity = (uint32_t)items,
                               .pool = array_new(members, sizeof *self->pool),
                               .queue = array_new(items, sizeof *self->queue),
                               .allowance = WORK_PER_MEMBER * (members + items) + LEAST_WORK};
    return items < NO_INDEX && self->items && self->pool && self->queue;
}

void shrinking_free(struct shrinking *self) {
    free(self->items);
    free(self->pool);
    free(self->queue);
}

const uint32_t *shrinking_open(struct shrinking *self, uint32_t item) {
    struct item *state = &self->items[item];
    uint32_t *list = self->pool + state->first;
    self->work += 1 + state->length;
    for (uint32_t i = 0, kept = 0; state->length > state->size && i < state->length; i++)
        if (!self->items[list[i]].is_gone)
            list[kept++] = list[i];
    state->length = state->size;
    return list;
}

static void enqueue(struct shrinking *self, uint32_t item) {
    struct item *state = &self->items[item];
    if (state->is_gone || state->is_queued)
        return;
    const size_t place = (size_t)self->head + self->waiting++;
    state->is_queued = true;
    self->queue[place < self->capacity ? place : place - self->capacity] = item;
}

void shrinking_wake(struct shrinking *self, uint32_t item) {
    const struct item *state = &self->items[item];
    if (state->size < 32 || state->size <= state->examined - state->examined / 16)
        enqueue(self, item);
}

void shrinking_delete(struct shrinking *self, uint32_t item) {
    const uint32_t *members = shrinking_open(self, item);
    self->items[item].is_gone = self->has_changed = true;
    for (uint32_t i = 0; i < self->items[item].size; i++) {
        self->items[members[i]].size--;
        shrinking_wake(self, members[i]);
    }
}

bool shrinking_holds(struct shrinking *self, uint32_t item, const uint32_t *members,
                     uint32_t count) {
    const uint32_t *list = self->pool + self->items[item].first;
    const uint32_t *end = list + self->items[item].length;
    for (uint32_t i = 0; i < count; i++) {
        if (members[i] == item)
            continue;
        self->work++;
        for (size_t length = (size_t)(end - list); length > 1; length -= length / 2)
            list += list[length / 2] <= members[i] ? length / 2 : 0;
        if (list == end || *list++ != members[i])
            return false;
    }
    return true;
}

void shrinking_run(struct shrinking *self, void (*examine)(void *context, uint32_t item),
                   void *context) {
    self->has_changed = true;
    for (int sweep = 0; sweep < SWEEPS && self->has_changed; sweep++) {
        self->has_changed = false;
        for (uint32_t item = 0; item < self->count; item++)
            enqueue(self, item);
        while (self->waiting && self->work < self->allowance) {
            const uint32_t item = self->queue[self->head];
            self->head = self->head + 1 < self->capacity ? self->head + 1 : 0;
            self->waiting--;
            self->items[item].is_queued = false;
            self->items[item].examined = self->items[item].size;
            if (!self->items[item].is_gone)
                examine(context, item);
        }
    }
}
