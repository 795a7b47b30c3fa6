/* The non-dominated points, sorted where there are two objectives. */
#include "search/front.h"

#include <stdlib.h>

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
    const limb *member = front_score(front, before - 1);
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
        if (score_dominates(front->scores, front_score(front, i), score))
            return true;
    return false;
}

static void move_members(struct front *front, size_t from, size_t count, ptrdiff_t by) {
    limb *numbers = front_score(front, from);
    const size_t length = front->scores->length;
    memmove(numbers + by * (ptrdiff_t)length, numbers, count * length * sizeof(limb));
    memmove(front->genomes + from + by, front->genomes + from, count * sizeof(void *));
}

static void move_start(struct front *front, ptrdiff_t by) {
    front->numbers += by * (ptrdiff_t)front->scores->length;
    front->genomes += by;
    front->before += (size_t)by;
}

/* Leaves one place for the members from `place` to `end`, by moving the shorter side. */
static void resize_gap(struct front *front, size_t place, size_t end) {
    const ptrdiff_t excess = (ptrdiff_t)(end - place) - 1;
    if (place < front->count - end) {
        move_members(front, 0, place, excess);
        move_start(front, excess);
    } else {
        move_members(front, end, front->count - end, -excess);
    }
    front->count -= (size_t)excess;
}

/* These two drop the members that a newcomer weakly dominates, and return its place. */
SPECIALIZED size_t clear_stairs(struct front *front, const limb *score, size_t width) {
    size_t place = count_up_to(front, score, width);
    place -= place && wide_equal(front_score(front, place - 1), score, width);
    size_t end = place;
    while (end < front->count && !wide_less(front_score(front, end) + width, score + width, width))
        genome_free(&front->nursery, front->genomes[end++]);
    if (end != place + 1)
        resize_gap(front, place, end);
    return place;
}

static size_t clear_any(struct front *front, const limb *score) {
    size_t kept = 0;
    for (size_t i = 0; i < front->count; i++) {
        if (score_weakly_dominates(front->scores, score, front_score(front, i))) {
            genome_free(&front->nursery, front->genomes[i]);
        } else {
            wide_copy(front_score(front, kept), front_score(front, i), front->scores->length);
            front->genomes[kept++] = front->genomes[i];
        }
    }
    front->count = kept + 1;
    return kept;
}

static void free_arrays(struct front *front) {
    if (front->capacity == 0)
        return;
    move_start(front, -(ptrdiff_t)front->before);
    free(front->numbers);
    free(front->genomes);
}

/* Sees to a free place at either end. */
static bool make_room(struct front *front) {
    if (front->before > 0 && front->before + front->count < front->capacity)
        return true;
    const size_t margin = front->count / 2 + 8, capacity = front->count + 2 * margin;
    const size_t length = front->scores->length;
    limb *numbers = array_new(capacity, length * sizeof(limb));
    struct genome **genomes = array_new(capacity, sizeof(void *));
    if (!numbers || !genomes) {
        free(numbers);
        free(genomes);
        return false;
    }
    if (front->count) {
        memcpy(numbers + margin * length, front->numbers, front->count * length * sizeof(limb));
        memcpy(genomes + margin, front->genomes, front->count * sizeof(void *));
    }
    free_arrays(front);
    front->numbers = numbers + margin * length;
    front->genomes = genomes + margin;
    front->before = margin;
    front->capacity = capacity;
    return true;
}

bool front_insert(struct front *front, const limb *score, struct genome *genome) {
    if ((front->nursery.words && !genome) || !make_room(front)) {
        genome_free(&front->nursery, genome);
        return false;
    }
    const bool is_sorted = front->scores->scoring.objectives == 2 && front->count &&
                           compare_constraint(front, score) == 0;
    const size_t place = is_sorted ? WITH_WIDTH(front->scores->width, clear_stairs, front, score)
                                   : clear_any(front, score);
    wide_copy(front_score(front, place), score, front->scores->length);
    front->genomes[place] = genome;
    return true;
}

bool front_insert_copy(struct front *front, const struct point *point) {
    return front_insert(front, point->score,
                        front->nursery.words ? genome_new(&front->nursery, point->bits) : NULL);
}

bool front_offer(struct front *front, const struct point *point) {
    return front_refuses(front, point->score) || front_insert_copy(front, point);
}

bool front_resort(struct front *front) {
    struct front old = *front;
    bool ok = true;
    *front = (struct front){.scores = old.scores, .nursery = old.nursery};
    for (size_t i = 0; i < old.count; i++) {
        if (front_refuses(front, front_score(&old, i)))
            genome_free(&front->nursery, old.genomes[i]);
        else
            ok &= front_insert(front, front_score(&old, i), old.genomes[i]);
    }
    free_arrays(&old);
    return ok;
}

static void save_members(struct front *front, struct saver *saver) {
    const size_t words = front->nursery.words;
    for (size_t i = 0; i < front->count; i++) {
        KEEP_ITEMS(saver, front_score(front, i), front->scores->length);
        if (words) {
            keep_bytes(saver, front_open(front, i).bits, words * sizeof(uint64_t));
            front_close(front, i);
        }
    }
}

static void load_members(struct front *front, size_t count, struct saver *saver) {
    const size_t length = front->scores->length, words = front->nursery.words;
    limb *memory = array_new(length + words, sizeof *memory);
    saver->failed |= !memory;
    for (size_t i = 0; i < count && !saver->failed; i++) {
        KEEP_ITEMS(saver, memory, length + words);
        saver->failed = saver->failed || !make_room(front);
        if (saver->failed)
            break;
        wide_copy(front_score(front, i), memory, length);
        front->genomes[front->count++] =
            words ? genome_new(&front->nursery, memory + length) : NULL;
        saver->failed = words && !front->genomes[i];
    }
    free(memory);
}

void front_keep(struct front *front, struct saver *saver) {
    size_t count = front->count;
    KEEP(saver, count);
    if (count > 0 && saver->is_loading)
        load_members(front, count, saver);
    else
        save_members(front, saver);
}

void front_clear(struct front *front) {
    for (size_t i = 0; i < front->count; i++)
        genome_free(&front->nursery, front->genomes[i]);
    nursery_clear(&front->nursery);
    free_arrays(front);
    *front = (struct front){.scores = front->scores, .nursery = front->nursery};
}
