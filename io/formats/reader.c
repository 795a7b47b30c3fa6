#include "io/formats/reader.h"

#include "core/limits.h"
#include "core/notation.h"

#include <inttypes.h>

bool reader_open(struct reader *reader, int file, const struct request *request,
                 struct instance *instance, struct error *error) {
    *reader = (struct reader){.request = request, .instance = instance, .error = error};
    mpz_init(reader->number);
    return text_open(&reader->text, file, request->name, error);
}

void reader_close(struct reader *reader) {
    text_close(&reader->text);
    mpz_clear(reader->number);
}

bool reader_any_line(struct reader *reader) {
    if (!text_line(&reader->text, &reader->line))
        return false;
    reader->fields = fields_of(reader->line);
    return true;
}

bool reader_line(struct reader *reader, struct span *first) {
    while (reader_any_line(reader))
        if (reader_optional(reader, first))
            return true;
    return false;
}

bool reader_optional(struct reader *reader, struct span *field) {
    if (fields_next(&reader->fields, field) && *field->start != '#' && *field->start != '%')
        return true;
    reader->fields.next = reader->fields.end;
    return false;
}

bool reader_field(struct reader *reader, const char *what, struct span *field) {
    return reader_optional(reader, field) ||
           reader_fail(reader, "the line ends where %s should be%s", what,
                       reader->text.unterminated ? "; is the file truncated?" : "");
}

bool reader_end_line(struct reader *reader) {
    struct span field;
    return !reader_optional(reader, &field) ||
           reader_fail(reader, "unexpected '%.*s' at the end of the line", SPAN_SHOWN(field));
}

bool reader_number(struct reader *reader, struct span field, const char *what) {
    uint64_t small;
    if (span_to_integer(field, &small)) {
        mpz_set_ui(reader->number, small);
        return true;
    }
    const enum notation notation = notation_natural(reader->number, field.start, field.length);
    return notation == NOTATION_OK ||
           reader_fail(reader, "%s '%.*s' %s", what, SPAN_SHOWN(field), notation_problem(notation));
}

bool reader_count(struct reader *reader, struct span field, const char *things, uint64_t limit,
                  uint64_t *count) {
    if (!reader_number(reader, field, "the count"))
        return false;
    *count = mpz_get_ui(reader->number);
    return mpz_cmp_ui(reader->number, limit) <= 0 ||
           reader_fail(reader, "%.*s %s are more than the limit of %" PRIu64, SPAN_SHOWN(field),
                       things, limit);
}

bool reader_next_count(struct reader *reader, const char *things, uint64_t limit, uint64_t *count) {
    struct span field;
    return reader_field(reader, "a count", &field) &&
           reader_count(reader, field, things, limit, count);
}

bool reader_vertex(struct reader *reader, struct span field, uint32_t *vertex) {
    const uint32_t count = reader->instance->vertex_count;
    uint64_t id;
    if (!span_to_integer(field, &id)) {
        if (!reader_number(reader, field, "the vertex"))
            return false;
        id = mpz_fits_ulong_p(reader->number) ? mpz_get_ui(reader->number) : 0;
    }
    *vertex = (uint32_t)(id - 1);
    return id - 1 < count ||
           reader_fail(reader, "there is no vertex %.*s; the vertices are 1 to %" PRIu32,
                       SPAN_SHOWN(field), count);
}

bool reader_next_vertex(struct reader *reader, uint32_t *vertex) {
    struct span field;
    return reader_field(reader, "a vertex", &field) && reader_vertex(reader, field, vertex);
}

bool reader_next_pair(struct reader *reader, struct pair *pair) {
    return reader_next_vertex(reader, &pair->u) && reader_next_vertex(reader, &pair->v);
}

static bool extend(struct reader *reader, struct numbers *numbers, size_t count, size_t width,
                   limb fill) {
    if (width > 1 && !instance_check_room(count, 64 * width - 1, reader->error))
        return fail_within(reader->error, text_place(&reader->text));
    return numbers_resize(numbers, count, fill) || fail_memory(reader->error);
}

bool reader_store(struct reader *reader, struct numbers *numbers, size_t index, limb fill) {
    return extend(reader, numbers, MAX(numbers->count, index + 1),
                  MAX(numbers->width, mpz_size(reader->number)), fill) &&
           (numbers_set(numbers, index, reader->number) || fail_memory(reader->error));
}

bool reader_add_edge(struct reader *reader, struct pair ends) {
    if (reader->instance->edges.count == LIMIT_EDGES)
        return reader_fail(reader, "there are more edges than the limit of %d", LIMIT_EDGES);
    return pairs_add(&reader->instance->edges, ends) || fail_memory(reader->error);
}

static bool pass_over(struct reader *reader, struct span field, const char *what) {
    return span_is_number(field) ||
           reader_fail(reader, "%s '%.*s' is not a number", what, SPAN_SHOWN(field));
}

bool reader_cost(struct reader *reader, struct span field) {
    struct instance *instance = reader->instance;
    if (!reader->request->wants_costs)
        return pass_over(reader, field, "the cost");
    return reader_number(reader, field, "the cost") &&
           reader_store(reader, &instance->costs, instance->edges.count - 1, 1);
}

bool reader_weight(struct reader *reader, struct span field, uint32_t vertex) {
    if (!reader->request->wants_weights)
        return pass_over(reader, field, "the weight");
    return reader_number(reader, field, "the weight") &&
           reader_store(reader, &reader->instance->weights, vertex, 1);
}

bool reader_check_total(struct reader *reader, const char *things, uint64_t promised,
                        uint64_t found) {
    if (found < promised)
        return reader_fail(reader,
                           "the file ends after %" PRIu64 " of the %" PRIu64
                           " %s in its header; is it truncated?",
                           found, promised, things);
    if (found > promised)
        request_warn(reader->request, "the header has %" PRIu64 " %s, but the file lists %" PRIu64,
                     promised, things, found);
    return true;
}

static bool complete(struct reader *reader, struct numbers *numbers, size_t count, limb fill) {
    return numbers->count == 0 || extend(reader, numbers, count, numbers->width, fill);
}

bool reader_finish(struct reader *reader) {
    struct instance *instance = reader->instance;
    return !reader->text.failed &&
           complete(reader, &instance->weights, instance->vertex_count, 1) &&
           complete(reader, &instance->costs, instance->edges.count, 1);
}
