/* What a plan needs of the files that a job names. io/ provides it. */
#ifndef EVOCOVER_PLAN_FILES_H
#define EVOCOVER_PLAN_FILES_H

#include "core/instance.h"
#include "core/parameter.h"

struct names {
    const char **items;
    size_t count;
};

/* How to read one file. */
struct request {
    const char *name;              /* as `match` gave it */
    const struct setting *setting; /* the keys beside it in the job */
    bool wants_weights, wants_costs, wants_directions;
    struct buffer *warnings; /* one to a line; may be NULL */
};

struct files {
    void *context;
    /* The files that a path or pattern names, at least one, in byte order. They stay valid for as
     * long as the context. */
    bool (*match)(void *context, const char *pattern, struct names *names, struct error *error);
    /* Fills a zeroed instance with the edges as they stand, loops and repeats included. */
    bool (*read_instance)(void *context, const struct request *request, struct instance *instance,
                          struct error *error);
    /* Fills a zeroed list with edits that can be applied to the instance one after the other. */
    bool (*read_edits)(void *context, const struct request *request, struct instance *instance,
                       struct edits *edits, struct error *error);
};

/* Adds a line to the request's warnings, unless they have it already. */
void request_warn(const struct request *request, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
