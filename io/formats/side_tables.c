/* Second files that go with a graph: tables of weights, and of terminal pairs. */
#include "io/formats/columns.h"
#include "io/formats/readers.h"

#include <inttypes.h>
#include <stdlib.h>

static bool is_vertex(struct reader *reader, struct span field) {
    uint32_t vertex;
    return reader_vertex(reader, field, &vertex);
}

/* A first row that names no vertex of the graph names the columns. */
static bool next_row(struct columns *columns) {
    const bool is_doubtful = columns->is_doubtful;
    columns->is_doubtful = false;
    if (!columns_next(columns, false))
        return false;
    const bool is_header = is_doubtful && !is_vertex(columns->reader, columns->fields[0]) &&
                           !is_vertex(columns->reader, columns->fields[1]) &&
                           !span_is_number(columns->fields[1]);
    return !is_header || columns_next(columns, false);
}

static const char *const weight_words[] = {"weight", "cost", NULL};
static const char *const capacity_words[] = {"capacit", NULL};

static bool read_weight_row(struct columns *columns, size_t column, size_t capacity,
                            bool *is_stated) {
    struct reader *reader = columns->reader;
    uint32_t vertex;
    if (!reader_vertex(reader, columns->fields[columns->first], &vertex))
        return false;
    if (is_stated[vertex])
        return reader_fail(reader, "this vertex has a weight already");
    is_stated[vertex] = true;
    return reader_weight(reader, columns->fields[column], vertex) &&
           reader_capacity(reader, columns->fields[capacity], vertex);
}

/* A header may put the two in any columns. */
static bool find_weight_column(struct columns *columns, size_t *column) {
    const size_t first = columns->first, second = columns->second;
    columns->first = columns->second = NO_FIELD;
    const size_t named = columns_named(columns, weight_words);
    *column = named == NO_FIELD ? second : named;
    if (!columns_chosen(columns, "weight_field", column))
        return false;
    columns->second = *column;
    const size_t key = columns_named(columns, (const char *const[]){"vertex", "node", NULL});
    columns->first = key != NO_FIELD ? key : *column == first ? second : first;
    const bool is_clear = columns->width <= second + 1 ||
                          reader_key(columns->reader, "weight_field")->given ||
                          (named != NO_FIELD && columns_named(columns, weight_words) == NO_FIELD);
    return is_clear ||
           reader_fail_file(columns->reader,
                            "there are more than two columns; say which holds the weights "
                            "with 'weight_field'");
}

bool read_weight_table(struct reader *reader) {
    const uint32_t count = reader->instance->vertex_count;
    struct columns columns;
    bool *is_stated = array_new(count, sizeof *is_stated);
    bool ok = columns_open(&columns, reader) && (is_stated || fail_memory(reader->error));
    size_t column = 0, rows = 0;
    ok = ok && find_weight_column(&columns, &column);
    const size_t capacity = ok ? columns_named(&columns, capacity_words) : NO_FIELD;
    for (; ok && next_row(&columns); rows++)
        ok = read_weight_row(&columns, column, capacity, is_stated);
    ok = ok && !columns.failed && (rows || reader_fail_file(reader, "the table has no rows"));
    if (ok && rows < count)
        request_warn(reader->request, "only %zu of the %" PRIu32 " vertices have a weight", rows,
                     count);
    columns_close(&columns);
    free(is_stated);
    return ok;
}

bool read_pair_table(struct reader *reader) {
    struct instance *instance = reader->instance;
    struct columns columns;
    bool ok = columns_open(&columns, reader);
    const size_t penalty = ok ? columns_named(&columns, penalty_words) : NO_FIELD,
                 third = columns.second + 1;
    if (ok && reader->request->wants_penalties && penalty == NO_FIELD && third < columns.width &&
        !*columns.names[third])
        ok = reader_fail_file(reader,
                              "column %zu may be the penalty; name the columns in a first line, "
                              "such as 'source,target,penalty'",
                              third + 1);
    instance->terminals.count = 0;
    numbers_free(&instance->pair_penalties);
    for (struct pair pair; ok && next_row(&columns);)
        ok = reader_vertex(reader, columns.fields[columns.first], &pair.u) &&
             reader_vertex(reader, columns.fields[columns.second], &pair.v) &&
             reader_add_pair(reader, &instance->terminals, pair) &&
             reader_penalty(reader, columns.fields[penalty], &instance->pair_penalties,
                            instance->terminals.count - 1);
    ok = ok && !columns.failed;
    columns_close(&columns);
    return ok;
}
