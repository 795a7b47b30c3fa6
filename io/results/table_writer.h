/* Writes one table in two passes over its rows, in little memory. The first pass only measures,
 * so that each column gets the type and width that its data needs. */
#ifndef EVOCOVER_IO_RESULTS_TABLE_WRITER_H
#define EVOCOVER_IO_RESULTS_TABLE_WRITER_H

#include "io/results/h5.h"
#include "plan/sheet.h"

/* One dataset, and its current chunk. */
struct strand {
    hid_t dataset, type;
    char *chunk;
    size_t width, chunk_rows, filled;
    uint64_t written;
    bool has_text; /* a chunk of empty strings need not be stored */
};

enum storage { STORE_INTEGER, STORE_REAL, STORE_REAL_AND_EXACT, STORE_TEXT };

struct field {
    struct column column;
    unsigned kinds;   /* seen so far: one bit for each enum cell_kind */
    uint64_t largest; /* integer */
    size_t longest;   /* text */
    enum storage storage;
    struct strand values, exact;
};

/* Zero all but `h5`. */
struct table_writer {
    struct h5 *h5;
    struct field *fields;
    size_t count, capacity;
    uint64_t rows; /* measured */
    bool measured;
};

/* Returns the index of the column with this name, adding it if it is new. */
size_t table_writer_column(struct table_writer *writer, struct column column);

/* Takes one cell for each column, in either pass. */
void table_writer_add(struct table_writer *writer, const struct cell *row);

/* Ends the first pass. */
void table_writer_create(struct table_writer *writer, hid_t parent, const char *name);
/* Ends the second, and frees the writer. */
void table_writer_finish(struct table_writer *writer);

void table_write_sheet(struct h5 *h5, hid_t parent, const char *name, const struct sheet *sheet);

#endif
