/* A population under two objectives, both minimised, sorted by the first.
 *
 * A newcomer is refused if a member's box dominates its own, or if it shares a member's box and the
 * sum of its objectives is larger. Otherwise it replaces every member whose box it dominates or
 * shares. That is DEMO; where each integer is its own box, it is GSEMO. */
#ifndef EVOCOVER_PROBLEMS_MULTICUT_ARCHIVE_H
#define EVOCOVER_PROBLEMS_MULTICUT_ARCHIVE_H

#include "problems/multicut/boxes.h"

/* Set the first four fields and zero the rest. The width must also hold the sum of two objectives.
 */
struct archive {
    size_t width;
    const struct boxes *boxes;
    void (*release)(void *context, void *member);
    void *context;

    size_t count, capacity;
    limb *corners; /* the floor of each member's box in the first objective */
    limb *points;  /* both objectives of each member */
    void **members;
};

SPECIALIZED const limb *archive_first(const struct archive *archive, size_t index, size_t width) {
    return archive->points + 2 * index * width;
}

SPECIALIZED const limb *archive_second(const struct archive *archive, size_t index, size_t width) {
    return archive->points + (2 * index + 1) * width;
}

/* Finds the least second objective at which a newcomer with this first one is refused. False if it
 * is never refused. A lower bound that reaches the threshold thus saves an evaluation. */
SPECIALIZED bool archive_threshold(const struct archive *archive, const limb *first,
                                   limb *threshold, size_t width) {
    const limb *corner = boxes_floor(archive->boxes, first, width);
    const size_t rank =
        archive->count ? wide_rank(archive->corners, archive->count, width, corner, width) : 0;
    if (rank == 0)
        return false;
    const limb *second = archive_second(archive, rank - 1, width);
    const limb *floor = boxes_floor(archive->boxes, second, width);
    if (wide_less(archive->corners + (rank - 1) * width, corner, width)) {
        wide_copy(threshold, floor, width);
        return true;
    }
    wide_set(threshold, 1, width);
    wide_add(threshold, threshold, second, width);
    wide_add(threshold, threshold, archive_first(archive, rank - 1, width), width);
    wide_subtract(threshold, threshold, first, width);
    if (wide_is_negative(threshold, width) || wide_less(threshold, floor, width))
        wide_copy(threshold, floor, width);
    else if (floor != second && wide_less(floor + width, threshold, width))
        wide_copy(threshold, floor + width, width);
    return true;
}

/* Takes in a newcomer that is below the threshold. Its objectives must not point into the archive.
 * False when memory runs out, and then the newcomer is released. */
bool archive_insert(struct archive *archive, const limb *first, const limb *second, void *member);

/* The area that the members dominate up to one more than these objectives. */
void archive_hypervolume(const struct archive *archive, const limb *most_first,
                         const limb *most_second, mpz_ptr volume);

/* Releases every member. */
void archive_release(struct archive *archive);

#endif
