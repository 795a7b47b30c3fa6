#include "io/merge/tasks.h"

#include <stdlib.h>
#include <unistd.h>

static const struct config *config_of(const struct merge_worker *worker, const struct span *span) {
    return &worker->blueprint->bundle->job.configs[span->config];
}

static bool read_trial(struct merge_worker *worker, const struct span *span, uint64_t index,
                       struct record *record, struct trial_place *place, struct error *error) {
    const struct config *config = config_of(worker, span);
    *place = (struct trial_place){span->config - config->experiment->first_config,
                                  span->entry.first + index, span->row + index};
    return trial_reader_read(worker->reader, &span->entry, index, config->method->algorithm, record,
                             error);
}

static uint64_t measure_rows(struct row_cursor *cursor, struct measure *measures) {
    const size_t count = cursor->table->count;
    uint64_t rows = 0;
    for (; row_cursor_next(cursor); rows++)
        for (size_t c = 0; c < count; c++)
            measure_cell(&measures[c], &cursor->row[c]);
    return rows;
}

static bool measure_span(struct merge_worker *worker, const struct schema *schema,
                         const struct span *span, uint64_t *rows, struct error *error) {
    for (size_t t = 0; t < TABLE_COUNT; t++)
        if (!row_cursor_prepare(&worker->cursors[t], schema, (enum table)t,
                                config_of(worker, span)->method->algorithm))
            return fail_memory(error);
    for (uint64_t i = 0; i < span->entry.count; i++) {
        struct record record;
        struct trial_place place;
        if (!read_trial(worker, span, i, &record, &place, error))
            return false;
        for (size_t t = 0; t < TABLE_COUNT; t++) {
            if (t != TABLE_TRIALS && rows_are_empty(&record.tables[t]))
                continue;
            row_cursor_start(&worker->cursors[t], &record, place);
            rows[t] +=
                measure_rows(&worker->cursors[t], worker->measures.items + schema->tables[t].first);
        }
    }
    return true;
}

bool measure_piece(struct merge_worker *worker, size_t index, struct buffer *out,
                   struct error *error) {
    const struct blueprint *blueprint = worker->blueprint;
    const struct piece *piece = &blueprint->pieces.items[index];
    const struct schema *schema = &blueprint->schemas[piece->experiment];
    const size_t size = schema->column_count * sizeof(struct measure);
    uint64_t rows[TABLE_COUNT] = {0};
    if (!RESERVE(worker->measures.items, worker->measures.capacity, schema->column_count))
        return fail_memory(error);
    memset(worker->measures.items, 0, size);
    for (size_t s = piece->first_span; s < piece->end_span; s++)
        if (!measure_span(worker, schema, &blueprint->spans.items[s], rows, error))
            return false;
    put_varint(out, index);
    buffer_append(out, rows, sizeof rows);
    buffer_append(out, worker->measures.items, size);
    return true;
}

static bool is_copied(const struct format *format, uint64_t end_row) {
    const struct layout *exact = &format->layouts[LAYOUT_EXACT];
    return format->layouts[LAYOUT_VALUES].copied >= end_row &&
           (!exact->storage || exact->copied >= end_row);
}

static bool pack_kept_rows(struct merge_worker *worker, const struct table_shape *table,
                           const struct band *band, uint64_t end, struct error *error) {
    struct results *earlier = worker->blueprint->earlier;
    struct cell *row = array_new(table->count, sizeof *row);
    size_t *columns = array_new(table->count, sizeof *columns);
    struct table_reader old;
    table_open_path(&old, earlier, table->path.text);
    const bool ok = (row && columns) || fail_memory(error);
    for (size_t c = 0; ok && c < table->count; c++)
        columns[c] = is_copied(&table->formats[c], band->end_row)
                         ? NO_COLUMN
                         : table_find(&old, table->columns[c].name);
    for (uint64_t at = band->first_row; ok && at < end; at++) {
        for (size_t c = 0; c < table->count; c++)
            row[c] = table_cell(&old, columns[c], at);
        packer_add(&worker->packer, row);
    }
    table_close(&old);
    free(columns);
    free(row);
    return ok && results_check(earlier, error);
}

/* `row` is that of the table at which the span begins, and moves on. */
static bool pack_span(struct merge_worker *worker, const struct band *band, const struct span *span,
                      uint64_t *row, struct error *error) {
    struct row_cursor *cursor = &worker->cursors[band->table];
    if (!row_cursor_prepare(cursor, &worker->blueprint->schemas[band->owner], band->table,
                            config_of(worker, span)->method->algorithm))
        return fail_memory(error);
    for (uint64_t i = 0; i < span->entry.count && *row < band->end_row; i++) {
        struct record record;
        struct trial_place place;
        if (!read_trial(worker, span, i, &record, &place, error))
            return false;
        row_cursor_start(cursor, &record, place);
        for (; *row < band->end_row && row_cursor_next(cursor); ++*row)
            if (*row >= band->first_row)
                packer_add(&worker->packer, cursor->row);
    }
    return true;
}

static bool pack_pieces(struct merge_worker *worker, const struct band *band, struct error *error) {
    const struct blueprint *blueprint = worker->blueprint;
    const size_t end = blueprint->sections.items[band->owner].end_piece;
    uint64_t row = band->piece_row;
    for (size_t p = band->piece; p < end && row < band->end_row; p++) {
        const struct piece *piece = &blueprint->pieces.items[p];
        for (size_t s = piece->first_span; piece->rows[band->table] && s < piece->end_span; s++)
            if (!pack_span(worker, band, &blueprint->spans.items[s], &row, error))
                return false;
    }
    return row >= band->end_row || fail(error, "the trials changed while they were being merged");
}

static bool pack_table(struct merge_worker *worker, const struct band *band, struct buffer *out,
                       struct error *error) {
    const uint64_t kept = worker->blueprint->sections.items[band->owner].kept[band->table];
    struct table_shape table;
    return blueprint_table(worker->blueprint, band->owner, band->table, &table, error) &&
           packer_begin(&worker->packer, &table, band->first_row, out, error) &&
           (band->first_row >= kept ||
            pack_kept_rows(worker, &table, band, MIN(kept, band->end_row), error)) &&
           pack_pieces(worker, band, error);
}

/* Only a file shorter than one block has a shorter chunk. */
static bool pack_input(struct merge_worker *worker, const struct band *band, struct buffer *out,
                       struct error *error) {
    const struct bundle *bundle = worker->blueprint->bundle;
    const struct input *input = &bundle->inputs[band->owner];
    const size_t size = band->end_row - band->first_row,
                 chunk = band->first_row ? FILE_BLOCK : size;
    struct path path;
    size_t count;
    if (!path_format(&path, error, INPUT_FILES "/%s", input->hash))
        return false;
    if (!buffer_reserve(&worker->block, chunk))
        return fail_memory(error);
    const int file = bundle_open_input(bundle, input, error);
    if (file < 0)
        return false;
    char *block = worker->block.data;
    const bool ok = file_read_at(file, input->name, band->first_row, block, size, &count, error) &&
                    (count == size || fail(error, "the copy of %s has changed", input->name));
    (void)close(file);
    memset(block + size, 0, chunk - size);
    if (ok)
        chunk_encode(&worker->packer.encoder, path.text, band->first_row, block, chunk, 1, out);
    return ok;
}

bool pack_band(struct merge_worker *worker, size_t index, struct buffer *out, struct error *error) {
    const struct band *band = &worker->blueprint->bands.items[index];
    return (band->is_input ? pack_input : pack_table)(worker, band, out, error);
}

void merge_worker_free(struct merge_worker *worker) {
    for (size_t t = 0; t < TABLE_COUNT; t++)
        row_cursor_free(&worker->cursors[t]);
    free(worker->measures.items);
    packer_free(&worker->packer);
    buffer_free(&worker->block);
}
