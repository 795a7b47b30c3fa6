#include "io/results/table_writer.h"

#include <stdio.h>
#include <stdlib.h>

enum { CHUNK_BYTES = 512 << 10, CHUNK_ROWS = 65536, REAL_WIDTH = 24 };

size_t table_writer_column(struct table_writer *writer, struct column column) {
    for (size_t i = 0; i < writer->count; i++)
        if (strcmp(writer->fields[i].column.name, column.name) == 0)
            return i;
    if (!RESERVE(writer->fields, writer->capacity, writer->count + 1)) {
        h5_note_memory(writer->h5);
        return 0;
    }
    writer->fields[writer->count] = (struct field){.column = column};
    return writer->count++;
}

static void measure(struct field *field, const struct cell *cell) {
    field->kinds |= 1U << cell->kind;
    if (cell->kind == CELL_INTEGER)
        field->largest = MAX(field->largest, cell->integer);
    else if (cell->kind == CELL_TEXT || cell->kind == CELL_BIG)
        field->longest = MAX(field->longest, cell->length);
}

static bool has_seen(const struct field *field, enum cell_kind kind) {
    return field->kinds >> kind & 1;
}

static enum storage choose_storage(const struct field *field) {
    if (field->column.type == COLUMN_TEXT || has_seen(field, CELL_TEXT))
        return STORE_TEXT;
    if (field->column.type == COLUMN_INTEGER && field->kinds <= 1U << CELL_INTEGER)
        return STORE_INTEGER;
    return has_seen(field, CELL_BIG) || field->largest > DOUBLE_EXACT_LIMIT ? STORE_REAL_AND_EXACT
                                                                            : STORE_REAL;
}

static size_t text_width(const struct field *field) {
    char scratch[CELL_SCRATCH];
    const size_t digits = cell_spell(cell_integer(field->largest), scratch).length;
    return MAX(MAX(field->longest, digits), has_seen(field, CELL_REAL) ? REAL_WIDTH : 1);
}

/* Takes over the type. */
static void open_strand(struct table_writer *writer, struct strand *strand, hid_t group,
                        struct column column, hid_t type, size_t width) {
    const size_t rows = MAX(MIN(MIN(CHUNK_BYTES / width, CHUNK_ROWS), writer->rows), 1);
    *strand = (struct strand){.type = type, .width = width, .chunk_rows = rows};
    strand->chunk = array_new(rows, width);
    if (!strand->chunk)
        h5_note_memory(writer->h5);
    strand->dataset = h5_make_column(writer->h5, group, column.name, type, writer->rows, rows,
                                     column.description);
}

static void open_field(struct table_writer *writer, struct field *field, hid_t group) {
    struct h5 *h5 = writer->h5;
    const size_t width = text_width(field);
    field->storage = choose_storage(field);
    if (field->storage == STORE_TEXT) {
        open_strand(writer, &field->values, group, field->column, h5_text_type(h5, width), width);
        return;
    }
    const hid_t type = field->storage == STORE_INTEGER ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
    open_strand(writer, &field->values, group, field->column, h5_try(h5, H5Tcopy(type)), 8);
    if (field->storage != STORE_REAL_AND_EXACT)
        return;
    char name[128], description[160];
    (void)snprintf(name, sizeof name, "%s" EXACT_SUFFIX, field->column.name);
    (void)snprintf(description, sizeof description, "The column %s in decimal, without rounding",
                   field->column.name);
    open_strand(writer, &field->exact, group, (struct column){name, COLUMN_TEXT, description},
                h5_text_type(h5, width), width);
}

void table_writer_create(struct table_writer *writer, hid_t parent, const char *name) {
    const hid_t group = h5_make_group(writer->h5, parent, name);
    for (size_t i = 0; i < writer->count; i++)
        open_field(writer, &writer->fields[i], group);
    h5_release(writer->h5, group);
    writer->measured = true;
}

static void flush(struct h5 *h5, struct strand *strand, bool is_text) {
    if (strand->filled && (!is_text || strand->has_text))
        h5_transfer(h5, strand->dataset, strand->type, strand->written, strand->filled,
                    strand->chunk);
    if (strand->has_text)
        memset(strand->chunk, 0, strand->filled * strand->width);
    strand->written += strand->filled;
    strand->filled = 0;
    strand->has_text = false;
}

static inline void put_word(struct h5 *h5, struct strand *strand, const void *word) {
    memcpy(strand->chunk + 8 * strand->filled, word, 8);
    if (++strand->filled == strand->chunk_rows)
        flush(h5, strand, false);
}

static void put_text(struct h5 *h5, struct strand *strand, const struct cell *cell) {
    if (cell->kind != CELL_NONE) {
        char scratch[CELL_SCRATCH];
        const struct cell text = cell_spell(*cell, scratch);
        memcpy(strand->chunk + strand->width * strand->filled, text.text,
               MIN(text.length, strand->width));
        strand->has_text = true;
    }
    if (++strand->filled == strand->chunk_rows)
        flush(h5, strand, true);
}

static inline void put(struct h5 *h5, struct field *field, const struct cell *cell) {
    if (field->storage == STORE_INTEGER) {
        put_word(h5, &field->values, &cell->integer);
    } else if (field->storage == STORE_TEXT) {
        put_text(h5, &field->values, cell);
    } else {
        const double real =
            cell->kind == CELL_INTEGER ? (double)(int64_t)cell->integer : cell_to_double(*cell);
        put_word(h5, &field->values, &real);
        if (field->storage == STORE_REAL_AND_EXACT)
            put_text(h5, &field->exact, cell);
    }
}

void table_writer_add(struct table_writer *writer, const struct cell *row) {
    if (!writer->measured) {
        for (size_t i = 0; i < writer->count; i++)
            measure(&writer->fields[i], &row[i]);
        writer->rows++;
    } else if (!writer->h5->failed) {
        for (size_t i = 0; i < writer->count; i++)
            put(writer->h5, &writer->fields[i], &row[i]);
    }
}

static void close_strand(struct h5 *h5, struct strand *strand, bool is_text) {
    flush(h5, strand, is_text);
    h5_release(h5, strand->dataset);
    h5_release(h5, strand->type);
    free(strand->chunk);
}

void table_writer_finish(struct table_writer *writer) {
    for (size_t i = 0; i < writer->count; i++) {
        struct field *field = &writer->fields[i];
        close_strand(writer->h5, &field->values, field->storage == STORE_TEXT);
        close_strand(writer->h5, &field->exact, true);
    }
    free(writer->fields);
    *writer = (struct table_writer){.h5 = writer->h5};
}

static void add_sheet(struct table_writer *writer, const struct sheet *sheet, struct cell *row) {
    for (size_t r = 0; r < sheet->row_count; r++) {
        for (size_t c = 0; c < sheet->column_count; c++)
            row[c] = sheet->cells[c][r];
        table_writer_add(writer, row);
    }
}

void table_write_sheet(struct h5 *h5, hid_t parent, const char *name, const struct sheet *sheet) {
    struct table_writer writer = {.h5 = h5};
    struct cell *row = array_new(sheet->column_count, sizeof *row);
    if (!row || sheet->failed) {
        h5_note_memory(h5);
        free(row);
        return;
    }
    for (size_t c = 0; c < sheet->column_count; c++)
        (void)table_writer_column(&writer, sheet->columns[c]);
    add_sheet(&writer, sheet, row);
    table_writer_create(&writer, parent, name);
    add_sheet(&writer, sheet, row);
    table_writer_finish(&writer);
    free(row);
}
