/* Applies the changes of a scenario to a dual solution: listed ones, or drawn ones. */
#ifndef EVOCOVER_PROBLEMS_VERTEX_COVER_CHANGE_H
#define EVOCOVER_PROBLEMS_VERTEX_COVER_CHANGE_H

#include "dynamic/maintainer.h"
#include "problems/vertex_cover/dual.h"

/* Working memory. A zeroed struct is ready for use. */
struct changer {
    struct pair_map edited;  /* the edges, and the vertices as (v, v), of the current change */
    uint32_t *candidates;    /* vertices */
    limb *numbers;           /* two of them */
    struct snapshot *mirror; /* which gets every edit too; or NULL */
    struct cover cover;      /* if it is known, effective insertions spoil it, and not the dual */
};

/* Applies change number `change`, and counts its edits: fewer than its size if the graph offers no
 * more. False when memory runs out. */
bool changer_apply(struct changer *changer, struct dual *dual, struct digest seed, uint64_t change,
                   uint64_t *edits);
void changer_free(struct changer *changer);

#endif
