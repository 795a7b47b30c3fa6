/* An instance as plain data, whatever the problem. Vertices count from 0. */
#ifndef EVOCOVER_CORE_INSTANCE_H
#define EVOCOVER_CORE_INSTANCE_H

#include "core/buffer.h"
#include "core/edits.h"

struct pairs {
    struct pair *items;
    size_t count, capacity;
};

/* False when memory runs out. */
bool pairs_add(struct pairs *pairs, struct pair pair);

/* A zeroed struct is an empty instance. */
struct instance {
    const char *format; /* of the file that it came from, or NULL */
    uint32_t vertex_count;
    bool directed;
    struct pairs edges;      /* in the order of the file */
    struct pairs terminals;  /* pairs to separate */
    struct numbers weights;  /* of the vertices, or empty if none is stated */
    struct numbers costs;    /* of the edges, or empty if none is stated */
    struct pairs dual_edges; /* edges with a starting dual value */
    struct numbers duals;    /* those values */
    struct edits change;     /* a change that comes with the instance */
    size_t self_loops;       /* dropped by instance_simplify */
    size_t duplicates;       /* merged by instance_simplify */
};

/* Copy a weight or cost into `width` words. One that is not stated is 1. */
void instance_weight(limb *result, const struct instance *instance, size_t vertex, size_t width);
void instance_cost(limb *result, const struct instance *instance, size_t edge, size_t width);

/* Refuses `count` numbers of this many bits, if that passes LIMIT_NUMBER_BYTES. */
bool instance_check_room(size_t count, size_t bits, struct error *error);

/* A hash of all that a trial can see, the order of the edges included. */
struct digest instance_digest(const struct instance *instance);
/* A hash of the undirected graph alone, whatever the order of its edges. */
struct digest instance_fingerprint(const struct instance *instance);

/* Maps the sorted ends of each edge to its index. False when memory runs out. */
bool instance_index_edges(const struct instance *instance, struct pair_map *map);

/* Records a vertex by the name that the user's file gave it. */
void put_vertex(struct buffer *out, const struct instance *instance, uint32_t vertex);
void put_ends(struct buffer *out, const struct instance *instance, struct pair ends);

/* The start of that name, for a message. */
struct vertex_name {
    char text[64];
};
struct vertex_name instance_vertex_name(const struct instance *instance, uint32_t vertex);

void instance_free(struct instance *instance);

#endif
