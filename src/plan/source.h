/* Where an instance comes from: one entry of `instances`, with its sweeps expanded. */
#ifndef EVOCOVER_PLAN_SOURCE_H
#define EVOCOVER_PLAN_SOURCE_H

#include "core/algorithm.h"
#include "core/generators/generator.h"
#include "plan/document.h"
#include "plan/files.h"

/* The keys of any instance, as indices into source_parameters. */
enum source_key {
    SOURCE_FORMAT,
    SOURCE_DIRECTED,
    SOURCE_COMPLEMENT,
    SOURCE_REPEATS,
    SOURCE_WEIGHTS,
    SOURCE_WMAX,
    SOURCE_COSTS,
    SOURCE_CMAX,
    SOURCE_PAIRS,
    SOURCE_COPIES
};
extern const struct parameter source_parameters[];

struct source {
    struct place place;
    const char *file;                  /* or NULL */
    const struct generator *generator; /* or NULL */
    struct setting shape;              /* the generator's own parameters */
    struct setting setting;
    uint32_t copy; /* from 0 */
};

struct sources {
    struct source *items;
    size_t count, capacity;
};

/* Appends the sources of one entry. The caller frees the list; the rest lives in the arena. */
bool sources_expand(struct sources *sources, const struct node *entry, const struct files *files,
                    struct arena *arena, struct error *error);

/* What loading depends on, besides the source. */
struct loading {
    const struct files *files;
    const struct problem *problem; /* NULL keeps all that the file states */
    struct digest seed;            /* the job's */
    struct buffer *warnings;       /* may be NULL */
};

/* Fills a zeroed instance, which the caller frees whatever the outcome. */
bool source_load(const struct source *source, const struct loading *loading,
                 struct instance *instance, struct error *error);

/* Appends the file's name, or something like "gnm(n=10, m=20)". */
void source_label(const struct source *source, struct buffer *out);

#endif
