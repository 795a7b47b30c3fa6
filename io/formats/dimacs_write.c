/* Writes an instance so that the native reader gives it back unchanged. */
#include "io/formats/formats.h"

#include <inttypes.h>

static void write_pair(FILE *out, char letter, struct pair pair) {
    (void)fprintf(out, "%c %" PRIu32 " %" PRIu32, letter, pair.u + 1, pair.v + 1);
}

static void write_number(FILE *out, const struct numbers *numbers, size_t index) {
    mpz_t view;
    if (numbers && numbers->count)
        (void)gmp_fprintf(out, " %Zd", numbers_view(view, numbers, index));
}

static void write_pairs(FILE *out, char letter, const struct pairs *pairs,
                        const struct numbers *numbers) {
    for (size_t i = 0; i < pairs->count; i++) {
        write_pair(out, letter, pairs->items[i]);
        write_number(out, numbers, i);
        (void)fputc('\n', out);
    }
}

static void write_edits(FILE *out, const struct edits *edits) {
    for (size_t i = 0; i < edits->count; i++) {
        const struct edit *edit = &edits->items[i];
        if (edit->kind == EDIT_WEIGHT) {
            (void)fprintf(out, "w %" PRIu32, edit->ends.u + 1);
            write_number(out, &edits->weights, edit->ends.v);
        } else {
            write_pair(out, edit->kind == EDIT_INSERT ? '+' : '-', edit->ends);
        }
        (void)fputc('\n', out);
    }
}

void formats_write_dimacs(const struct instance *instance, FILE *out) {
    (void)fprintf(out, "p edge %" PRIu32 " %zu\n", instance->vertex_count, instance->edges.count);
    for (size_t v = 0; v < instance->weights.count; v++) {
        (void)fprintf(out, "v %zu", v + 1);
        write_number(out, &instance->weights, v);
        (void)fputc('\n', out);
    }
    write_pairs(out, instance->directed ? 'a' : 'e', &instance->edges, &instance->costs);
    write_pairs(out, 't', &instance->terminals, NULL);
    write_pairs(out, 'y', &instance->dual_edges, &instance->duals);
    write_edits(out, &instance->change);
}
