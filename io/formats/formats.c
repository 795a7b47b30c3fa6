#include "io/formats/formats.h"

#include "core/spelling.h"
#include "io/formats/detect.h"
#include "io/formats/readers.h"

#include <string.h>

struct format {
    const char *name;
    bool (*read)(struct reader *reader);
    bool (*read_edits)(struct reader *reader, struct edits *edits);
};

static const struct format formats[] = {{"dimacs", read_dimacs, read_changes},
                                        {"pace", read_dimacs, NULL},
                                        {"metis", read_metis, NULL},
                                        {"matrix-market", read_matrix_market, NULL},
                                        {"edge-list", read_edge_list, read_timed_edges},
                                        {"mwvc-matrix", read_weights_and_matrix, NULL},
                                        {"orlib-scp", read_or_library, NULL},
                                        {"graph6", read_graph6, NULL},
                                        {"sparse6", read_graph6, NULL},
                                        {"gml", read_gml, NULL},
                                        {"graphml", read_graphml, NULL},
                                        {"seq", read_sequence_graph, read_sequence}};

/* Other names of formats. Most are also the endings of their files. */
static const char *const aliases[][2] = {
    {"native", "dimacs"},      {"changes", "dimacs"},     {"col", "dimacs"},
    {"clq", "dimacs"},         {"mtx", "matrix-market"},  {"graph", "metis"},
    {"mgraph", "metis"},       {"edgelist", "edge-list"}, {"edges", "edge-list"},
    {"csv", "edge-list"},      {"snap", "edge-list"},     {"konect", "edge-list"},
    {"matrix", "mwvc-matrix"}, {"orlib", "orlib-scp"},    {"scp", "orlib-scp"},
    {"g6", "graph6"},          {"s6", "sparse6"}};

static const struct format *find_format(struct spelling *spelling) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (span_is((struct span){spelling->word, strlen(spelling->word)}, aliases[i][0]))
            spelling->word = aliases[i][1];
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (spelling_offer(spelling, formats[i].name))
            return &formats[i];
    return NULL;
}

static const struct format *format_named(const char *name) {
    return find_format(&(struct spelling){.word = name});
}

/* The format that the ending of the name suggests, or "". */
static const char *hinted_format(const char *path) {
    char ending[16] = "";
    size_t end = strlen(path);
    if (end > 3 && span_is((struct span){path + end - 3, 3}, ".gz"))
        end -= 3;
    size_t start = end;
    while (start > 0 && path[start - 1] != '.')
        start--;
    memcpy(ending, path + start, start && end - start < sizeof ending ? end - start : 0);
    const struct format *format = format_named(ending);
    return format ? format->name : "";
}

static bool read_as(struct reader *reader, const char *name) {
    const struct format *format = format_named(name);
    reader->instance->format = format->name;
    return format->read(reader);
}

static bool start_over(struct reader *reader) {
    const bool unstated_weight_is_zero = reader->instance->unstated_weight_is_zero;
    instance_free(reader->instance);
    reader->instance->unstated_weight_is_zero = unstated_weight_is_zero;
    reader->rounded = 0;
    return reader->error->kind == ERROR_INPUT && text_rewind(&reader->text);
}

/* METIS and OR-Library both begin with two counts, and a file that is not theirs hardly ever keeps
 * their rules to the end. If neither fits, the one that got further says why. */
static bool read_counted_table(struct reader *reader, const struct glance *glance) {
    if (read_as(reader, "metis"))
        return true;
    const struct error as_metis = *reader->error;
    const size_t metis_line = reader->text.line;
    const bool is_hinted = strcmp(hinted_format(reader->text.name), "metis") == 0;
    if (is_hinted || glance->head_width != 2 || !start_over(reader))
        return false;
    if (read_as(reader, "orlib-scp"))
        return true;
    if (!reader->text.failed && metis_line >= reader->text.line)
        *reader->error = as_metis;
    return false;
}

static bool is_metis_but_for_its_values(struct reader *reader) {
    const struct request *request = reader->request;
    const struct request lenient = {.name = request->name, .setting = request->setting};
    reader->request = &lenient;
    const bool fits = (request->wants_weights || request->wants_costs) && start_over(reader) &&
                      read_exact_metis(reader);
    reader->request = request;
    return fits;
}

static bool read_table(struct reader *reader, const struct glance *glance) {
    const bool is_hinted_list = strcmp(hinted_format(reader->text.name), "edge-list") == 0;
    if (!glance->is_numeric || glance->lines == 0 || reader_key(reader, "header")->given ||
        (is_hinted_list && glance->is_even))
        return read_as(reader, "edge-list");
    if (glance->head_width == 1 &&
        !(glance->is_even && glance->body_width == 2 && glance->lines > 4))
        return read_as(reader, "mwvc-matrix");
    reader->instance->format = "metis";
    if (read_exact_metis(reader))
        return true;
    if (is_metis_but_for_its_values(reader))
        return start_over(reader) && read_as(reader, "metis");
    if (strcmp(hinted_format(reader->text.name), "metis") == 0 && glance->body_width != 2)
        return start_over(reader) && read_as(reader, "metis");
    if (glance->is_even && glance->head_width == 2 && glance->body_width > 2 &&
        start_over(reader) && read_as(reader, "orlib-scp"))
        return true;
    return start_over(reader) &&
           (glance->is_even ? read_as(reader, "edge-list") : read_counted_table(reader, glance));
}

/* Leaves the format NULL if the job names none. */
static bool chosen_format(struct reader *reader, const struct format **format) {
    const struct value *name = reader_key(reader, "format");
    struct spelling spelling = {.word = name->text};
    *format = name->given ? find_format(&spelling) : NULL;
    return *format || !name->given ||
           fail_spelling(&spelling, "format", (struct place){reader->text.name, 0}, reader->error);
}

static bool read_instance(struct reader *reader) {
    const struct format *format;
    struct glance glance;
    if (!chosen_format(reader, &format))
        return false;
    if (format)
        return read_as(reader, format->name);
    if (!detect_format(reader, &glance))
        return false;
    const char *hint = hinted_format(reader->text.name);
    const bool needs_mark = *hint && !strstr("metis edge-list orlib-scp", hint);
    if (glance.format)
        return read_as(reader, glance.format);
    /* A file that lacks the mark of its ending is damaged, unless it is a sound table. */
    if (needs_mark && !(glance.lines && glance.is_numeric))
        return read_as(reader, hint);
    return read_table(reader, &glance);
}

bool formats_is_graph6(struct reader *reader, bool *is_graph6) {
    const struct format *format;
    struct glance glance;
    if (!chosen_format(reader, &format) || (!format && !detect_format(reader, &glance)))
        return false;
    if (!format)
        format = format_named(glance.format ? glance.format : hinted_format(reader->text.name));
    *is_graph6 = format && format->read == read_graph6;
    return true;
}

static bool read_edits(struct reader *reader, struct edits *edits) {
    const struct format *format;
    struct glance glance;
    if (!chosen_format(reader, &format) || (!format && !detect_format(reader, &glance)))
        return false;
    const char *hint = hinted_format(reader->text.name);
    if (!format)
        format = format_named(glance.has_edits           ? "dimacs"
                              : glance.format            ? glance.format
                              : strcmp(hint, "seq") == 0 ? hint
                                                         : "edge-list");
    if (!format->read_edits)
        return reader_fail_file(reader, "a file in the format %s holds no changes", format->name);
    if (reader_key(reader, "window")->given && format->read_edits != read_timed_edges)
        return reader_fail_file(reader, "'window' is for a list of edges with times");
    return format->read_edits(reader, edits);
}

static bool read_part(struct reader *reader) {
    switch (reader->request->part) {
    case PART_INSTANCE:
        return read_instance(reader);
    case PART_WEIGHTS:
        return read_weight_table(reader);
    case PART_PAIRS:
        return read_pair_table(reader);
    default:
        return read_edits(reader, reader->request->edits);
    }
}

bool formats_read(int file, const struct request *request, struct instance *instance,
                  struct error *error) {
    struct reader reader;
    const bool ok = reader_open(&reader, file, request, instance, error) && read_part(&reader) &&
                    reader_finish(&reader);
    reader_close(&reader);
    return ok;
}
