/* Items with sorted lists of other items, from which the reductions delete; and the queue of those
 * that are worth another look. A list keeps deleted members until it is next opened. */
#ifndef EVOCOVER_REFERENCE_SHRINKING_H
#define EVOCOVER_REFERENCE_SHRINKING_H

#include "reference/system.h"

struct item {
    size_t first;      /* of its list in the pool */
    uint32_t length;   /* of the list */
    uint32_t size;     /* the members that are left */
    uint32_t examined; /* the size when it was last looked at */
    bool is_gone, is_queued;
};

struct shrinking {
    struct item *items;
    uint32_t count, capacity;
    uint32_t *pool;
    size_t pool_size;
    uint32_t *queue; /* a ring */
    uint32_t head, waiting;
    uint64_t work, allowance;
    bool has_changed;
};

/* Room for so many items and members. False when memory runs out; free it in any case. */
bool shrinking_init(struct shrinking *self, size_t items, size_t members);
void shrinking_free(struct shrinking *self);

/* Its `size` members, valid until it is opened again. */
const uint32_t *shrinking_open(struct shrinking *self, uint32_t item);

/* Queues an item, unless it is long and has lost only a small share since it was looked at. */
void shrinking_wake(struct shrinking *self, uint32_t item);
/* Deletes an item, also from the lists of its members. */
void shrinking_delete(struct shrinking *self, uint32_t item);

/* Whether an item's list has all of some members, apart from the item itself. */
bool shrinking_holds(struct shrinking *self, uint32_t item, const uint32_t *members,
                     uint32_t count);

/* Examines items until nothing changes, or the work is used up. */
void shrinking_run(struct shrinking *self, void (*examine)(void *context, uint32_t item),
                   void *context);

#endif
