/* The two columns of a table that name the ends of edges or pairs. Private to this folder. */
#ifndef EVOCOVER_IO_FORMATS_TABLES_ENDS_H
#define EVOCOVER_IO_FORMATS_TABLES_ENDS_H

#include "io/formats/tables/columns.h"

/* Sets `first` and `second`, and marks them as used. */
bool ends_find(struct columns *columns);

/* What the ends have been like. A zeroed struct has seen none. */
struct ends {
    size_t numbers, names;
    bool is_respelt, is_padded; /* some number is written as 7.0, or as 007 */
    struct place first_name;
    char name[41];
};

struct cell ends_note_rare(struct ends *ends, const struct columns *columns, struct span field);

/* The label in one column of the current row. */
static inline struct cell ends_label(struct ends *ends, const struct columns *columns,
                                     size_t column) {
    const struct span field = columns_field(columns, column);
    uint64_t number;
    if (!span_to_integer(field, &number) || (*field.start == '0' && field.length > 1))
        return ends_note_rare(ends, columns, field);
    ends->numbers++;
    return cell_integer(number);
}

/* One end, as a vertex of the dictionary. The two sides of a bipartite file each count from 1, so
 * they become "left1" and "right1". */
bool ends_vertex(const struct columns *columns, bool is_second, struct cell label,
                 uint32_t *vertex);

/* After the last row: refuses labels that show that the table was misunderstood. It may go through
 * the rows again. */
bool ends_check(const struct ends *ends, struct columns *columns);

#endif
