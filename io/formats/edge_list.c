/* Lists of edges from SNAP, KONECT, Network Repository, NetworkX and spreadsheets. */
#include "core/limits.h"
#include "io/formats/columns.h"
#include "io/formats/readers.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { BATCH = 256 };

static const char *const cost_words[] = {"weight", "cost", "capacity", "demand", NULL};

struct edge_list {
    struct columns columns;
    size_t cost, penalty; /* their columns, or NO_FIELD */
    uint64_t head[3];     /* the numbers of the first row, if it may be counts */
    size_t head_width, head_line;
    uint64_t largest;      /* number of a vertex after that row */
    size_t numbers, names; /* among the ends */
    size_t settled; /* edges whose ends are vertices; the later ones hold the file's numbers */
    struct place first_name;
    bool first_row_recurs;
    bool has_diagonal[2]; /* a row has other than 0 in the column of its number, or in the next */
};

static bool choose_cost(struct edge_list *list) {
    const struct columns *columns = &list->columns;
    struct reader *reader = columns->reader;
    const size_t third = MAX(columns->first, columns->second) + 1;
    list->cost = NO_FIELD;
    list->penalty = columns_named(columns, penalty_words);
    if (!reader->request->wants_costs || !columns_chosen(columns, "cost_field", &list->cost))
        return !reader->request->wants_costs;
    if (list->cost == NO_FIELD)
        list->cost = columns_named(columns, cost_words);
    if (list->cost != NO_FIELD || third >= columns->width || columns->remarks.is_unweighted ||
        columns_named(columns, time_words) == third || list->penalty == third)
        return true;
    list->cost = third;
    return columns->remarks.is_weighted || reader_key(reader, "costs")->given ||
           span_starts_with(columns->fields[third], "{") ||
           reader_fail(reader,
                       "column %zu may be a cost or a time; say 'cost_field: %zu' if it is "
                       "the cost, or 'costs: unit'",
                       third + 1, third + 1);
}

static bool read_penalty(struct reader *reader, struct span field) {
    return reader_penalty(reader, field, &reader->instance->edge_penalties,
                          reader->instance->edges.count - 1);
}

/* NetworkX writes {'weight': 3}, or {} for none. */
static bool read_cost(struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    struct span field = list->columns.fields[list->cost];
    if (!span_starts_with(field, "{"))
        return reader_cost(reader, field);
    struct fields fields = {field.start + 1, field.start + field.length - (field.length > 1),
                            false};
    bool ok = true, has_cost = false;
    for (struct span key; ok && fields_next(&fields, &key);) {
        const bool is_cost = span_is(key, "'weight':") || span_is(key, "'capacity':") ||
                             span_is(key, "'cost':") || span_is(key, "'demand':");
        if (is_cost && !has_cost && fields_next(&fields, &field))
            ok = has_cost = reader_cost(reader, field);
        else if (span_is(key, "'penalty':") && fields_next(&fields, &field))
            ok = read_penalty(reader, field);
    }
    return ok;
}

static struct cell read_label(struct edge_list *list, size_t column) {
    const struct reader *reader = list->columns.reader;
    const struct cell label = label_of(list->columns.fields[column]);
    if (label.kind == CELL_INTEGER) {
        list->numbers++;
        list->largest = MAX(list->largest, reader->instance->edges.count ? label.integer : 0);
    } else if (list->names++ == 0) {
        list->first_name = text_place(&reader->text);
    }
    return label;
}

static bool settle_next(struct edge_list *list, struct cell u, struct cell v) {
    struct pair *ends = &list->columns.reader->instance->edges.items[list->settled];
    if (!columns_end(&list->columns, false, u, &ends->u) ||
        !columns_end(&list->columns, true, v, &ends->v))
        return false;
    list->first_row_recurs |= list->settled++ > 0 && MIN(ends->u, ends->v) < 2;
    return true;
}

static bool settle_numbers(struct edge_list *list) {
    const struct reader *reader = list->columns.reader;
    const struct pairs *edges = &reader->instance->edges;
    bool ok = true;
    for (size_t e = list->settled; e < edges->count; e++)
        dictionary_prefetch(&reader->dictionary, edges->items[e]);
    while (ok && list->settled < edges->count) {
        const struct pair numbers = edges->items[list->settled];
        ok = settle_next(list, cell_integer(numbers.u), cell_integer(numbers.v));
    }
    return ok;
}

/* Numbers wait in the edge and are looked up in batches, so that the cache misses overlap. */
static bool read_ends(struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    struct pairs *edges = &reader->instance->edges;
    const struct cell u = read_label(list, list->columns.first);
    const struct cell v = read_label(list, list->columns.second);
    if (u.kind == CELL_INTEGER && v.kind == CELL_INTEGER &&
        MAX(u.integer, v.integer) <= UINT32_MAX && edges->count - list->settled < BATCH)
        return reader_add_pair(reader, edges,
                               (struct pair){(uint32_t)u.integer, (uint32_t)v.integer});
    return settle_numbers(list) && reader_add_pair(reader, edges, (struct pair){0}) &&
           settle_next(list, u, v);
}

static bool read_row(struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    const size_t row = reader->instance->edges.count;
    for (size_t shift = 0; shift < 2 && row + shift < list->columns.count; shift++)
        list->has_diagonal[shift] |= !span_is(list->columns.fields[row + shift], "0") &&
                                     !span_is(list->columns.fields[row + shift], "0.0");
    return read_ends(list) && (list->cost == NO_FIELD || read_cost(list)) &&
           read_penalty(reader, list->columns.fields[list->penalty]);
}

/* "VERTICES", "VERTICES EDGES" or "VERTICES VERTICES EDGES" */
static void note_head(struct edge_list *list) {
    const struct columns *columns = &list->columns;
    for (size_t i = 0; i < columns->count; i++)
        if (i == 3 || !span_to_integer(columns->fields[i], &list->head[i]))
            return;
    if (columns->count < 3 || list->head[0] == list->head[1])
        list->head_width = columns->count;
    list->head_line = columns->reader->text.line;
}

static bool read_first_row(struct edge_list *list) {
    struct columns *columns = &list->columns;
    struct reader *reader = columns->reader;
    const struct value *header = reader_key(reader, "header");
    if (!columns_next(columns, true))
        return !columns->failed;
    if (!*columns->names[1] && !columns->remarks.is_konect && (!header->given || header->integer))
        note_head(list);
    if (list->head_width && (header->given || list->head_width != columns->width)) {
        columns->remarks.vertices = list->head[0];
        columns->remarks.lines = list->head_width > 1 ? list->head[list->head_width - 1] : 0;
        list->head_width = 0;
        if (columns->remarks.vertices > LIMIT_VERTICES)
            return reader_fail(reader, "the header has more vertices than the limit of %d",
                               LIMIT_VERTICES);
        if (!columns_next(columns, false))
            return !columns->failed;
    }
    if (columns->count < 2)
        return reader_fail(reader,
                           "this is in no format that evocover knows; an edge has two ends");
    return choose_cost(list) && read_row(list);
}

static bool check_first_row(const struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    const uint64_t rest = reader->instance->edges.count - 1;
    const uint64_t edges = list->head_width ? list->head[list->head_width - 1] : 0;
    const bool counts_truncated = edges > rest && edges > list->head[0] && list->head[0] >= 10;
    if (list->columns.is_doubtful && !list->first_row_recurs && rest > 0)
        request_warn(reader->request,
                     "the first line was read as an edge; if it names the columns, "
                     "say 'header: true'");
    if (!list->head_width || rest == 0 || list->largest > list->head[0] ||
        !(edges == rest || counts_truncated))
        return true;
    return fail_at(reader->error, (struct place){reader->text.name, list->head_line},
                   "'%" PRIu64 " %" PRIu64
                   "' may be an edge, or a header that counts the vertices and "
                   "the edges; say 'header: true' or 'header: false'",
                   list->head[0], edges);
}

static bool check_guess(const struct columns *columns) {
    struct reader *reader = columns->reader;
    for (size_t i = 0; i < COUNT_OF(columns->guessed); i++) {
        const struct span name = {columns->guessed[i], strlen(columns->guessed[i])};
        if (name.length && dictionary_find(&reader->dictionary, label_of(name)) != NO_INDEX)
            return fail_at(
                reader->error, (struct place){reader->text.name, columns->guessed_line},
                "this line is unlike the others, but names the vertex '%s'; say 'header: "
                "true' or 'header: false'",
                name.start);
    }
    return true;
}

/* Names that differ only in letter case stay apart, but may be slips. */
static bool warn_of_twins(struct reader *reader) {
    struct dictionary folded = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < reader->dictionary.count && folded.count == i; i++) {
        char text[LIMIT_NAME_BYTES];
        struct cell label = reader->dictionary.labels[i];
        const char *name = label.text;
        for (size_t k = 0; label.kind == CELL_TEXT && k < label.length; k++)
            text[k] = (char)tolower((unsigned char)name[k]);
        label.text = text;
        ok = dictionary_add(&folded, label) != NO_INDEX;
        if (ok && folded.count == i)
            request_warn(reader->request,
                         "the vertex '%.40s' differs from another only in letter case", name);
    }
    dictionary_free(&folded);
    return ok || fail_memory(reader->error);
}

/* A count of vertices lets those without edges be there too, if the ids fit it. */
static bool add_isolated(struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    const struct remarks *remarks = &list->columns.remarks;
    const uint64_t first = dictionary_find(&reader->dictionary, cell_integer(0)) == NO_INDEX;
    bool fits = !list->names && !remarks->is_bipartite && remarks->vertices <= LIMIT_VERTICES &&
                remarks->vertices / 1000 <= reader->dictionary.count + 100;
    for (size_t i = 0; fits && i < reader->dictionary.count; i++)
        fits = reader->dictionary.labels[i].integer < first + remarks->vertices;
    for (uint32_t vertex, i = 0; fits && i < remarks->vertices; i++)
        if (!reader_name(reader, cell_integer(first + i), &vertex))
            return false;
    return true;
}

/* Any first column holds the names of the rows. */
static bool is_adjacency_matrix(const struct edge_list *list) {
    const size_t rows = list->columns.reader->instance->edges.count,
                 shift = list->columns.width - rows;
    return rows >= 3 && shift < 2 && !list->has_diagonal[shift] &&
           !reader_key(list->columns.reader, "format")->given;
}

static bool finish(struct edge_list *list) {
    struct reader *reader = list->columns.reader;
    const struct remarks *remarks = &list->columns.remarks;
    const size_t found = reader->instance->edges.count;
    if (is_adjacency_matrix(list))
        return reader_fail_file(reader, "this looks like an adjacency matrix; list one edge to a "
                                        "line, or say 'format: edge-list' if it does");
    if (list->names && list->names < list->numbers && !reader_key(reader, "names")->integer)
        return fail_at(reader->error, list->first_name,
                       "a vertex here is not a whole number, as most others are; if that is meant, "
                       "say 'names: true'");
    if (remarks->vertices && !remarks->is_bipartite && reader->dictionary.count > remarks->vertices)
        request_warn(reader->request, "the header has %" PRIu64 " vertices, but the edges name %zu",
                     remarks->vertices, reader->dictionary.count);
    reader->instance->directed = remarks->is_directed;
    if (found == 0 && remarks->vertices == 0)
        return reader_fail_file(reader, "the file holds no data");
    return (found == 0 || check_first_row(list)) && check_guess(&list->columns) &&
           (remarks->lines == 0 || reader_check_total(reader, "edges", remarks->lines, found)) &&
           add_isolated(list) && (!list->names || warn_of_twins(reader)) &&
           (dictionary_sort_into(&reader->dictionary, reader->instance) ||
            fail_memory(reader->error));
}

bool read_edge_list(struct reader *reader) {
    struct edge_list list = {.cost = NO_FIELD};
    bool ok = columns_open(&list.columns, reader) && read_first_row(&list);
    while (ok && columns_next(&list.columns, false))
        ok = read_row(&list);
    ok = ok && !list.columns.failed && settle_numbers(&list) && finish(&list);
    columns_close(&list.columns);
    return ok;
}
