/* A table in text, as collections and spreadsheets write it: it finds the delimiter, passes over
 * titles, and reads any header row and any counts in comments. */
#ifndef EVOCOVER_IO_FORMATS_COLUMNS_H
#define EVOCOVER_IO_FORMATS_COLUMNS_H

#include "io/formats/reader.h"

enum { COLUMNS_LIMIT = 32, NO_FIELD = COLUMNS_LIMIT };

/* What the comments of SNAP and KONECT say. */
struct remarks {
    bool is_directed, is_bipartite, is_weighted, is_unweighted, is_signed, is_konect;
    uint64_t lines, vertices; /* 0 if unknown */
};

struct columns {
    struct reader *reader;
    char delimiter;       /* 0 for blanks */
    size_t width;         /* of the data */
    size_t first, second; /* the columns of the two ends, or of the key and the value */
    bool is_doubtful;     /* the first row may be a header */
    size_t guessed_line;  /* a row that was taken for a title or header by its shape alone, or 0 */
    char guessed[2][32];  /* its first fields; the second only if it has the width */
    char names[COLUMNS_LIMIT][32]; /* from the header row */
    struct remarks remarks;

    struct span fields[COLUMNS_LIMIT + 1]; /* of the current row; the last is always empty */
    size_t count;
    struct buffer unquoted;
    bool failed;
};

/* Close the columns whatever the outcome. */
bool columns_open(struct columns *columns, struct reader *reader);
/* False at the end, and if `failed`. Every row has the width, unless `is_ragged`. */
bool columns_next(struct columns *columns, bool is_ragged);
void columns_close(struct columns *columns);

/* The first column whose name has one of the words in it, or NO_FIELD. */
size_t columns_named(const struct columns *columns, const char *const *words);
/* The column that a key of the job gives by name or number. Leaves it as it is without the key. */
bool columns_chosen(const struct columns *columns, const char *key, size_t *column);

/* The words by which a header names a column of times, and one of penalties. */
extern const char *const time_words[], *const penalty_words[];

/* One end of an edge, as a vertex of the dictionary. The two sides of a bipartite file each count
 * from 1, so they become "left1" and "right1". */
bool columns_end(struct columns *columns, bool is_second, struct cell label, uint32_t *vertex);

#endif
