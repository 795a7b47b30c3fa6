/* How an instance changes during a trial: one entry of `changes`, with its sweeps expanded. */
#ifndef EVOCOVER_PLAN_DYNAMICS_H
#define EVOCOVER_PLAN_DYNAMICS_H

#include "plan/source.h"

/* The keys of `changes`, as indices into dynamics_parameters. */
enum dynamics_key { DYNAMICS_KIND, DYNAMICS_SIZE, DYNAMICS_COUNT, DYNAMICS_EFFECTIVE };
extern const struct parameter dynamics_parameters[];

struct dynamics {
    struct place place;
    const char *file;       /* NULL if the changes are drawn */
    struct setting setting; /* without values if there are no changes */
};

struct dynamics_list {
    struct dynamics *items;
    size_t count, capacity;
};

/* Appends the settings of one entry. The caller frees the list; the rest lives in the arena. */
bool dynamics_expand(struct dynamics_list *list, const struct node *entry,
                     const struct files *files, struct arena *arena, struct error *error);

/* Works out the changes to an instance. They may point to `edits`, which starts zeroed and which
 * the caller frees whatever the outcome. */
bool dynamics_load(const struct dynamics *dynamics, const struct loading *loading,
                   struct instance *instance, struct edits *edits, struct changes *changes,
                   struct error *error);

/* Adds all that a trial can see of the changes. */
struct digest changes_digest(struct digest digest, const struct changes *changes);

#endif
