#include "problems/census/tally.h"

#include <stdlib.h>

// clang-format off
#define GRAPH_COLUMNS(graphs, graph6)                                                              \
    {"graphs", COLUMN_INTEGER, graphs},                                                            \
    {"graph6", COLUMN_TEXT, graph6},                                                               \
    {"order", COLUMN_INTEGER, "Number of vertices"},                                               \
    {"tau", COLUMN_INTEGER, "Size of a smallest vertex cover"},                                    \
    {"tau_connected", COLUMN_INTEGER, "The same, in one piece for each component"},                \
    {"gamma", COLUMN_INTEGER, "Size of a smallest dominating set"},                                \
    {"gamma_connected", COLUMN_INTEGER, "The same, in one piece for each component"},              \
    {"gamma_independent", COLUMN_INTEGER, "Size of a smallest independent dominating set"},        \
    {"tau_price", COLUMN_NUMBER, "tau_connected / tau; 1 without edges"},                          \
    {"gamma_price", COLUMN_NUMBER, "gamma_connected / gamma"},                                     \
    {"tau_critical", COLUMN_INTEGER, "1 if tau_price passes 1 and that of every induced subgraph"},\
    {"gamma_critical", COLUMN_INTEGER, "The same for gamma_price"}
// clang-format on

static const struct column trial_columns[] = {
    TRIAL_COLUMNS,
    GRAPH_COLUMNS("Graphs in the trial", "The graph, unless only counts are kept"),
    {0}};
static const struct column count_columns[] = {
    GRAPH_COLUMNS("Graphs of the trial that have these values", "The first of them"), {0}};
static const struct column statement_columns[] = {
    {"statement", COLUMN_TEXT, "A statement whose premise some graph of the trial met"},
    {"met", COLUMN_INTEGER, "Graphs that met the premise"},
    {"failed", COLUMN_INTEGER, "Counterexamples among them"},
    {0}};
static const struct column finding_columns[] = {
    {"statement", COLUMN_TEXT, "The statement"},
    {"finding", COLUMN_TEXT, "counterexample, or example of a rare premise"},
    {"graph6", COLUMN_TEXT, "The graph"},
    {"k", COLUMN_INTEGER, "The first k at which a bound on eigenvalues fails"},
    {0}};
static const struct column witness_columns[] = {
    {"invariant", COLUMN_TEXT, "The invariant"},
    {"vertex", COLUMN_INTEGER, "A vertex of a smallest set"},
    {0}};
enum { TAU_COLUMN = 3 };

const struct column *const census_tables[TABLE_COUNT] = {[TABLE_TRIALS] = trial_columns,
                                                         [TABLE_CERTIFICATE] = witness_columns,
                                                         [TABLE_COUNTS] = count_columns,
                                                         [TABLE_STATEMENTS] = statement_columns,
                                                         [TABLE_FINDINGS] = finding_columns};

struct graph_class {
    uint64_t graphs;
    struct buffer cells; /* of its first graph */
};

void tally_clear(struct tally *tally) {
    for (size_t i = 0; i < tally->class_count; i++)
        buffer_free(&tally->classes[i].cells);
    free(tally->classes);
    pair_map_free(&tally->places);
    *tally = (struct tally){0};
}

static void put_graph6(struct buffer *row, const struct profile *profile) {
    char code[GRAPH6_SIZE];
    small_graph_encode(&profile->study.graph, code);
    put_string(row, code);
}

static void put_profile(struct buffer *row, const struct profile *profile) {
    put_graph6(row, profile);
    put_integer(row, profile->study.graph.order);
    for (enum invariant i = TAU; i < INVARIANT_COUNT; i++)
        put_integer(row, profile->values[i]);
    for (enum invariant kind = TAU; kind <= GAMMA; kind += GAMMA) {
        const struct price price = profile_price(profile, kind);
        put_cell(row, cell_real((double)price.connected / price.plain));
    }
    for (enum invariant kind = TAU; kind <= GAMMA; kind += GAMMA)
        put_cell(row, profile->critical[kind] == ANSWER_UNKNOWN
                          ? cell_none()
                          : cell_integer(profile->critical[kind]));
}

bool tally_graph(struct tally *tally, const struct profile *profile) {
    uint64_t key =
        profile->study.graph.order << 4 | profile->critical[TAU] << 2 | profile->critical[GAMMA];
    for (enum invariant i = TAU; i < INVARIANT_COUNT; i++)
        key = key << 8 | profile->values[i];
    uint32_t *place = pair_map_put(&tally->places, (struct pair){key >> 32, (uint32_t)key});
    if (!place)
        return false;
    if (*place == NO_INDEX) {
        if (!RESERVE(tally->classes, tally->capacity, tally->class_count + 1))
            return false;
        *place = (uint32_t)tally->class_count++;
        tally->classes[*place] = (struct graph_class){0};
        put_profile(&tally->classes[*place].cells, profile);
    }
    tally->classes[*place].graphs++;
    return !tally->classes[*place].cells.failed;
}

void tally_judgement(struct tally *tally, const struct profile *profile, size_t statement,
                     struct judgement judgement, struct trial *trial) {
    struct buffer *row = &trial->tables[TABLE_FINDINGS];
    const bool fails = judgement.verdict == VERDICT_FAILS;
    tally->met[statement] += judgement.verdict != VERDICT_VACUOUS;
    tally->failed[statement] += fails;
    if (!fails && judgement.verdict != VERDICT_EXAMPLE)
        return;
    put_string(row, statement_names[statement]);
    put_string(row, fails ? "counterexample" : "example");
    put_graph6(row, profile);
    put_cell(row, judgement.k ? cell_integer(judgement.k) : cell_none());
}

void put_witnesses(struct buffer *rows, const struct profile *profile,
                   const struct instance *instance) {
    for (enum invariant i = TAU; i < INVARIANT_COUNT; i++) {
        FOR_VERTICES (vertex, profile->witnesses[i]) {
            put_string(rows, count_columns[TAU_COLUMN + i].name);
            put_vertex(rows, instance, (uint32_t)vertex);
        }
    }
}

void tally_report(const struct tally *tally, const struct profile *single, struct trial *trial) {
    struct buffer *tables = trial->tables, *row = &tables[TABLE_TRIALS];
    put_integer(row, 0);
    put_cell(row, cell_none());
    put_cell(row, cell_none());
    put_integer(row, tally->graphs);
    if (single)
        put_profile(row, single);
    for (size_t c = 1; !single && count_columns[c].name; c++)
        put_cell(row, cell_none());

    for (size_t i = 0; i < tally->class_count; i++) {
        put_integer(&tables[TABLE_COUNTS], tally->classes[i].graphs);
        buffer_append(&tables[TABLE_COUNTS], tally->classes[i].cells.data,
                      tally->classes[i].cells.size);
    }
    for (size_t i = 0; statement_names[i]; i++) {
        if (tally->met[i] == 0)
            continue;
        put_string(&tables[TABLE_STATEMENTS], statement_names[i]);
        put_integer(&tables[TABLE_STATEMENTS], tally->met[i]);
        put_integer(&tables[TABLE_STATEMENTS], tally->failed[i]);
    }
}
