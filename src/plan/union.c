/* All of this recurses no deeper than a job may nest. */
// NOLINTBEGIN(misc-no-recursion)
#include "plan/union.h"

#include <stdlib.h>

typedef const struct node *uniter(const struct node *a, const struct node *b, struct arena *arena);

static const struct node unknown = {NODE_SCALAR, .text = ""};

bool node_equal(const struct node *a, const struct node *b) {
    if (a->kind != b->kind || a->kind == NODE_SCALAR)
        return a->kind == b->kind && strcmp(a->text, b->text) == 0;
    bool is_equal = a->count == b->count;
    for (size_t i = 0; is_equal && i < a->count; i++) {
        const struct node *other =
            a->kind == NODE_MAP ? node_get(b, a->keys[i]->text) : b->items[i];
        is_equal = other && node_equal(a->items[i], other);
    }
    return is_equal;
}

static bool is_one_of(const char *key, const char *const *keys) {
    while (*keys && strcmp(*keys, key) != 0)
        keys++;
    return *keys;
}

/* As a list or a map, with room for more. */
static struct node *copy_of(const struct node *node, enum node_kind kind, size_t room,
                            struct arena *arena) {
    const size_t count = node->kind == kind ? node->count : 1;
    struct node *copy = arena_array(arena, 1, sizeof *copy);
    const struct node **items = arena_array(arena, 2 * (count + room), sizeof(void *));
    if (!copy || !items)
        return NULL;
    *copy = (struct node){kind, .count = count, .items = items, .keys = items + count + room};
    for (size_t i = 0; i < count; i++) {
        copy->items[i] = node->kind == kind ? node->items[i] : node;
        copy->keys[i] = kind == NODE_MAP ? node->keys[i] : NULL;
    }
    return copy;
}

static const struct node *with_key(const struct node *map, const struct node *key,
                                   const struct node *value, struct arena *arena) {
    struct node *copy = map && value ? copy_of(map, NODE_MAP, 1, arena) : NULL;
    size_t place = 0;
    while (copy && place < copy->count && strcmp(copy->keys[place]->text, key->text) != 0)
        place++;
    if (copy) {
        copy->count += place == copy->count;
        copy->keys[place] = key;
        copy->items[place] = value;
    }
    return copy;
}

/* `join` gives an item that stands for two, or `unknown` if there is none. */
static const struct node *unite_lists(const struct node *a, const struct node *b, uniter *join,
                                      struct arena *arena) {
    struct node *list = copy_of(a, NODE_LIST, node_length(b), arena);
    for (size_t k = 0; list && k < node_length(b); k++) {
        const struct node *item = node_item(b, k), *both = &unknown;
        size_t place = 0;
        while (place < list->count && !node_equal(list->items[place], item))
            place++;
        if (place < list->count)
            continue;
        for (place = 0; join && place < list->count && both == &unknown; place++)
            both = join(list->items[place], item, arena);
        if (!both)
            return NULL;
        list->items[both == &unknown ? list->count++ : place - 1] = both == &unknown ? item : both;
    }
    return list && a->kind != NODE_LIST && list->count == 1 ? list->items[0] : list;
}

/* An expression with names cannot be compared, and counts as small. */
static double size_of(const struct node *node, struct arena *arena) {
    struct value value;
    struct error ignored;
    return node->kind == NODE_SCALAR &&
                   formula_read(&limit_parameters[LIMITED_TRIALS], node->text, node->place, arena,
                                &value, &ignored) &&
                   !value.is_open
               ? (double)value.integer
               : 0;
}

static const struct node *larger(const struct node *a, const struct node *b, struct arena *arena) {
    return !a || size_of(b, arena) > size_of(a, arena) ? b : a;
}

/* Two entries that differ in one key become a sweep of it. */
static const struct node *join_entries(const struct node *a, const struct node *b,
                                       struct arena *arena) {
    static const char *const counts[] = {"trials", "copies", NULL};
    const struct node *joined = a;
    size_t differences = 0;
    if (a->kind != NODE_MAP || b->kind != NODE_MAP || a->count != b->count)
        return &unknown;
    for (size_t i = 0; joined && i < b->count; i++) {
        const char *key = b->keys[i]->text;
        const struct node *own = node_get(a, key);
        if (!own || (!node_equal(own, b->items[i]) && ++differences > 1))
            return &unknown;
        if (!node_equal(own, b->items[i]) && strcmp(key, "label") != 0)
            joined = with_key(joined, b->keys[i],
                              is_one_of(key, counts) ? larger(own, b->items[i], arena)
                                                     : unite_lists(own, b->items[i], NULL, arena),
                              arena);
    }
    return joined;
}

static const char *name_of(const struct node *experiment) {
    const struct node *name = node_get(experiment, "name");
    return (name ? name : node_get(experiment, "problem"))->text;
}

static const struct node *join_experiments(const struct node *a, const struct node *b,
                                           struct arena *arena) {
    static const char *const sweeps[] = {"instances", "changes", "algorithms", "budget", NULL};
    const struct node *joined = a;
    if (strcmp(name_of(a), name_of(b)) != 0)
        return &unknown;
    for (size_t i = 0; joined && i < b->count; i++) {
        const char *key = b->keys[i]->text;
        const struct node *own = node_get(a, key);
        if (strcmp(key, "trials") == 0)
            joined = with_key(joined, b->keys[i], larger(own, b->items[i], arena), arena);
        else if (own && is_one_of(key, sweeps))
            joined = with_key(joined, b->keys[i],
                              unite_lists(own, b->items[i],
                                          strcmp(key, "budget") == 0 ? NULL : join_entries, arena),
                              arena);
    }
    /* The checker has seen every state only if it has in both. */
    static const struct node check = {NODE_SCALAR, .text = "check"},
                             sample = {NODE_SCALAR, .text = "sample"};
    const struct node *first = node_get(a, "check"), *second = node_get(b, "check");
    return first && !(second && node_equal(first, second))
               ? with_key(joined, &check, &sample, arena)
               : joined;
}

/* The experiments of the second job keep their seed. */
static const struct node *experiments_under(const struct node *job, const struct node *other,
                                            struct arena *arena) {
    static const struct node key = {NODE_SCALAR, .text = "seed"},
                             usual = {NODE_SCALAR, .text = "1"};
    const struct node *seed = node_get(job, "seed"), *theirs = node_get(other, "seed");
    struct node *list = copy_of(node_get(job, "experiments"), NODE_LIST, 0, arena);
    seed = seed ? seed : &usual;
    for (size_t i = 0; list && !node_equal(seed, theirs ? theirs : &usual) && i < list->count; i++)
        if (!node_get(list->items[i], "seed") &&
            !(list->items[i] = with_key(list->items[i], &key, seed, arena)))
            return NULL;
    return list;
}

const struct node *union_of_jobs(const struct node *a, const struct node *b, struct arena *arena) {
    static const struct node experiments = {NODE_SCALAR, .text = "experiments"},
                             plugins = {NODE_SCALAR, .text = "plugins"};
    const struct node *added = experiments_under(b, a, arena), *own = node_get(a, "plugins"),
                      *more = node_get(b, "plugins");
    const struct node *joined =
        added ? with_key(a, &experiments,
                         unite_lists(node_get(a, "experiments"), added, join_experiments, arena),
                         arena)
              : NULL;
    if (more)
        joined =
            with_key(joined, &plugins, own ? unite_lists(own, more, NULL, arena) : more, arena);
    return !joined ? NULL : node_equal(joined, a) ? a : node_equal(joined, b) ? b : joined;
}

static void write_text(const char *text, struct buffer *out) {
    const bool is_plain =
        *text && *text != '-' && strcmp(text, "null") != 0 &&
        !text[strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./^")];
    if (is_plain)
        buffer_printf(out, "%s", text);
    else
        buffer_quote(out, text);
}

/* The first three levels are the job, its experiments and their keys, which get a line each. */
static void write_node(const struct node *node, int depth, struct buffer *out) {
    if (node->kind == NODE_SCALAR) {
        write_text(node->text, out);
        return;
    }
    buffer_printf(out, "%s", node->kind == NODE_MAP ? "{" : "[");
    for (size_t i = 0; i < node->count; i++) {
        buffer_printf(out, "%s%s%*s", i ? "," : "",
                      depth < 3 ? "\n"
                      : i       ? " "
                                : "",
                      depth < 3 ? 2 * depth + 2 : 0, "");
        if (node->kind == NODE_MAP) {
            write_text(node->keys[i]->text, out);
            buffer_printf(out, ": ");
        }
        write_node(node->items[i], depth + 1, out);
    }
    buffer_printf(out, "%s", node->kind == NODE_MAP ? "}" : "]");
}

void node_write(const struct node *node, struct buffer *out) {
    write_node(node, 0, out);
    buffer_printf(out, "\n");
}
// NOLINTEND(misc-no-recursion)
