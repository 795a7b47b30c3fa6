/* DIMACS with more kinds of line: the native format. docs/formats.md describes it. */
#include "core/limits.h"
#include "io/formats/readers.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

/* Lines of free text that may stand above the header. */
enum { TITLE_LINES = 5 };

struct dimacs {
    struct reader *reader;
    struct instance *instance;
    uint64_t promised_edges;
    bool has_edges, has_arcs;
    struct pair flow_ends;  /* from the lines "n ID s" and "n ID t" */
    struct pair_map stated; /* the edges with a y line, and as (v, v) the vertices with a weight */
    size_t weighted;        /* vertices */
};

static bool is_comment(struct span first) {
    return tolower((unsigned char)*first.start) == 'c';
}

static bool find_header(struct reader *reader) {
    struct span first, second;
    for (size_t titles = 0; reader_line(reader, &first);) {
        if (span_is(first, "p"))
            return true;
        const bool is_data =
            first.length == 1 && fields_next(&reader->fields, &second) && span_is_number(second);
        if (!is_comment(first) && (is_data || ++titles > TITLE_LINES))
            return reader_fail(reader, "the header 'p edge VERTICES EDGES' must come first");
    }
    return !reader->text.failed &&
           reader_fail_file(reader, "there is no header 'p edge VERTICES EDGES'");
}

static bool read_header(struct dimacs *dimacs) {
    struct reader *reader = dimacs->reader;
    struct span word;
    uint64_t vertices;
    if (!find_header(reader) || !reader_field(reader, "a word such as 'edge'", &word) ||
        (!span_is_number(word) && !reader_field(reader, "the number of vertices", &word)) ||
        !reader_count(reader, word, "vertices", LIMIT_VERTICES, &vertices) ||
        !reader_next_count(reader, "edges", 2ULL * LIMIT_EDGES, &dimacs->promised_edges))
        return false;
    dimacs->instance->vertex_count = (uint32_t)vertices;
    return reader_end_line(reader);
}

static bool read_edge(struct dimacs *dimacs, bool is_arc) {
    struct reader *reader = dimacs->reader;
    struct pair ends;
    struct span field;
    *(is_arc ? &dimacs->has_arcs : &dimacs->has_edges) = true;
    if (dimacs->has_arcs && dimacs->has_edges)
        return reader_fail(reader, "a graph has either edges ('e') or arcs ('a'), not both");
    dimacs->instance->directed = is_arc;
    return reader_next_pair(reader, &ends) && reader_add_edge(reader, ends) &&
           (!reader_optional(reader, &field) || reader_cost(reader, field));
}

static bool state_once(struct dimacs *dimacs, struct pair pair, const char *what) {
    uint32_t *line = pair_map_put(&dimacs->stated, pair_sorted(pair));
    if (!line)
        return fail_memory(dimacs->reader->error);
    if (*line != NO_INDEX)
        return reader_fail(dimacs->reader, "this %s already, from line %" PRIu32, what, *line);
    *line = (uint32_t)dimacs->reader->text.line;
    return true;
}

static bool read_flow_end(struct dimacs *dimacs, uint32_t vertex, bool is_source) {
    uint32_t *end = is_source ? &dimacs->flow_ends.u : &dimacs->flow_ends.v;
    if (*end != NO_INDEX)
        return reader_fail(dimacs->reader, "a second %s; use lines 't S T' for several pairs",
                           is_source ? "source" : "sink");
    *end = vertex;
    if (dimacs->flow_ends.u == dimacs->flow_ends.v)
        return reader_fail(dimacs->reader, "the source is the sink too");
    return pair_has(dimacs->flow_ends, NO_INDEX) ||
           pairs_add(&dimacs->instance->terminals, dimacs->flow_ends) ||
           fail_memory(dimacs->reader->error);
}

static bool read_vertex(struct dimacs *dimacs) {
    struct reader *reader = dimacs->reader;
    struct span field;
    uint32_t vertex;
    if (!reader_next_vertex(reader, &vertex) || !reader_field(reader, "a weight", &field))
        return false;
    if (span_is(field, "s") || span_is(field, "t"))
        return read_flow_end(dimacs, vertex, span_is(field, "s"));
    dimacs->weighted++;
    return state_once(dimacs, (struct pair){vertex, vertex}, "vertex has a weight") &&
           reader_weight(reader, field, vertex);
}

static bool read_terminals(struct dimacs *dimacs) {
    struct reader *reader = dimacs->reader;
    struct pair pair;
    if (!reader_next_pair(reader, &pair))
        return false;
    if (dimacs->instance->terminals.count == LIMIT_PAIRS)
        return reader_fail(reader, "there are more pairs than the limit of %d", LIMIT_PAIRS);
    return pairs_add(&dimacs->instance->terminals, pair) || fail_memory(reader->error);
}

static bool read_dual(struct dimacs *dimacs) {
    struct reader *reader = dimacs->reader;
    struct instance *instance = dimacs->instance;
    struct pair ends;
    struct span field;
    if (!reader_next_pair(reader, &ends))
        return false;
    if (ends.u == ends.v)
        return reader_fail(reader, "a loop can have no dual value");
    return state_once(dimacs, ends, "edge has a dual value") &&
           reader_field(reader, "a dual value", &field) &&
           reader_number(reader, field, "the dual value") &&
           reader_store(reader, &instance->duals, instance->duals.count, 0) &&
           (pairs_add(&instance->dual_edges, ends) || fail_memory(reader->error));
}

static bool read_line(struct dimacs *dimacs, struct span first) {
    struct reader *reader = dimacs->reader;
    const char letter = (char)(first.length == 1 ? tolower((unsigned char)*first.start) : 0);
    switch (letter) {
    case 'e':
    case 'a':
        return read_edge(dimacs, letter == 'a');
    case 'v':
    case 'n':
        return read_vertex(dimacs);
    case 't':
        return read_terminals(dimacs);
    case 'y':
        return read_dual(dimacs);
    case '+':
    case '-':
    case 'w':
        return read_edit(reader, letter, &dimacs->instance->change);
    case 'p':
        return reader_fail(reader, "a second header; a file holds one instance");
    default:
        return reader_fail(reader, "a line cannot begin with '%.*s'", SPAN_SHOWN(first));
    }
}

static bool finish(struct dimacs *dimacs) {
    struct reader *reader = dimacs->reader;
    const struct instance *instance = dimacs->instance;
    if (reader->text.failed ||
        !reader_check_total(reader, "edges", dimacs->promised_edges, instance->edges.count))
        return false;
    if ((dimacs->flow_ends.u == NO_INDEX) != (dimacs->flow_ends.v == NO_INDEX))
        return reader_fail_file(reader, "there is a source or a sink, but not both");
    if (instance->weights.count && dimacs->weighted < instance->vertex_count)
        request_warn(reader->request, "only %zu of the %" PRIu32 " vertices have a weight",
                     dimacs->weighted, instance->vertex_count);
    return check_edits(reader, &instance->change);
}

bool read_dimacs(struct reader *reader) {
    struct dimacs dimacs = {reader, reader->instance, .flow_ends = {NO_INDEX, NO_INDEX}};
    bool ok = read_header(&dimacs);
    for (struct span first; ok && reader_line(reader, &first);)
        ok = is_comment(first) || (read_line(&dimacs, first) && reader_end_line(reader));
    ok = ok && finish(&dimacs);
    pair_map_free(&dimacs.stated);
    return ok;
}
