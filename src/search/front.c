/* The non-dominated points, sorted where there are two objectives. */
#include "search/front.h"

#include <stdlib.h>

static limb *score_at(const struct front *front, size_t index) {
    return front->numbers + index * front->scores->length;
}

/* The members whose first objective is at most that of the score. There must be some member. */
SPECIALIZED size_t count_up_to(const struct front *front, const limb *score, size_t width) {
    const size_t stride = front->scores->length;
    const limb *numbers = front->numbers;
    size_t first = 0;
    for (size_t count = front->count; count > 1; count -= count / 2)
        first += wide_less(score, numbers + (first + count / 2) * stride, width) ? 0 : count / 2;
    return first + !wide_less(score, numbers + first * stride, width);
}

SPECIALIZED bool is_above_stairs(const struct front *front, const limb *score, size_t width) {
    const size_t before = count_up_to(front, score, width);
    if (before == 0)
        return false;
    const limb *member = score_at(front, before - 1);
    return wide_equal(member, score, width) ? wide_less(member + width, score + width, width)
                                            : !wide_less(score + width, member + width, width);
}

/* All members are equally near to a constraint. */
static int compare_constraint(const struct front *front, const limb *score) {
    return scores_have_constraint(front->scores)
               ? score_compare_constraint(front->scores, front->numbers, score)
               : 0;
}

bool front_refuses(const struct front *front, const limb *score) {
    const int nearer = front->count ? compare_constraint(front, score) : 1;
    if (nearer != 0)
        return nearer < 0;
    if (front->scores->scoring.objectives == 2)
        return WITH_WIDTH(front->scores->width, is_above_stairs, front, score);
    for (size_t i = 0; i < front->count; i++)
        if (score_dominates(front->scores, score_at(front, i), score))
            return true;
    return false;
}

static void release(struct front *front, uint64_t *bits) {
    free(front->spare);
    front->spare = bits;
}

static void move_tail(struct front *front, size_t from, size_t to) {
    const size_t count = front->count - from;
    memmove(score_at(front, to), score_at(front, from),
            count * front->scores->length * sizeof(limb));
    memmove(front->bits + to, front->bits + from, count * sizeof *front->bits);
    front->count = to + count;
}

/* These two drop the members that a newcomer weakly dominates, and return its place. */
SPECIALIZED size_t clear_stairs(struct front *front, const limb *score, size_t width) {
    size_t place = count_up_to(front, score, width);
    place -= place && wide_equal(score_at(front, place - 1), score, width);
    size_t end = place;
    while (end < front->count && !wide_less(score_at(front, end) + width, score + width, width))
        release(front, front->bits[end++]);
    if (end != place + 1)
        move_tail(front, end, place + 1);
    return place;
}

static size_t clear_any(struct front *front, const limb *score) {
    size_t kept = 0;
    for (size_t i = 0; i < front->count; i++) {
        if (score_weakly_dominates(front->scores, score, score_at(front, i))) {
            release(front, front->bits[i]);
        } else {
            wide_copy(score_at(front, kept), score_at(front, i), front->scores->length);
            front->bits[kept++] = front->bits[i];
        }
    }
    front->count = kept + 1;
    return kept;
}

static bool make_room(struct front *front) {
    const size_t capacity = 2 * front->capacity + 16;
    if (front->count < front->capacity)
        return true;
    if (!array_resize(&front->numbers, capacity, front->scores->length * sizeof(limb)) ||
        !array_resize(&front->bits, capacity, sizeof *front->bits))
        return false;
    front->capacity = capacity;
    return true;
}

bool front_insert(struct front *front, const limb *score, uint64_t *bits) {
    if ((front->words && !bits) || !make_room(front)) {
        free(bits);
        return false;
    }
    const bool is_sorted = front->scores->scoring.objectives == 2 && front->count &&
                           compare_constraint(front, score) == 0;
    const size_t place = is_sorted ? WITH_WIDTH(front->scores->width, clear_stairs, front, score)
                                   : clear_any(front, score);
    wide_copy(score_at(front, place), score, front->scores->length);
    front->bits[place] = bits;
    return true;
}

uint64_t *front_copy_bits(struct front *front, const uint64_t *bits) {
    if (front->words == 0)
        return NULL;
    uint64_t *copy = front->spare ? front->spare : malloc(front->words * sizeof *copy);
    front->spare = NULL;
    return copy ? memcpy(copy, bits, front->words * sizeof *copy) : NULL;
}

bool front_offer(struct front *front, const struct point *point) {
    return front_refuses(front, point->score) ||
           front_insert(front, point->score, front_copy_bits(front, point->bits));
}

bool front_resort(struct front *front) {
    struct front old = *front;
    bool ok = true;
    *front = (struct front){.scores = old.scores, .words = old.words};
    for (size_t i = 0; i < old.count; i++) {
        if (front_refuses(front, score_at(&old, i)))
            free(old.bits[i]);
        else
            ok &= front_insert(front, score_at(&old, i), old.bits[i]);
    }
    old.count = 0;
    front_clear(&old);
    return ok;
}

void front_clear(struct front *front) {
    for (size_t i = 0; i < front->count; i++)
        free(front->bits[i]);
    free(front->numbers);
    free(front->bits);
    free(front->spare);
    *front = (struct front){.scores = front->scores, .words = front->words};
}
