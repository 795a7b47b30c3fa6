/* The rows of a table, split at one separator. A field in double quotes may hold anything, line
 * breaks too. One in brackets, such as "(0, 1)", may hold the separator. */
#ifndef EVOCOVER_IO_FORMATS_TABLES_RECORDS_H
#define EVOCOVER_IO_FORMATS_TABLES_RECORDS_H

#include "io/formats/reader.h"

/* In the order of the key `separator`. */
enum separator { BY_BLANKS, BY_TABS, BY_SEMICOLONS, BY_COMMAS, BY_BARS, SEPARATOR_COUNT };

static inline char separator_letter(enum separator separator) {
    return " \t;,|"[separator];
}

/* Zero all but the first two. */
struct records {
    struct reader *reader;
    enum separator separator;
    bool parts_times; /* between blanks, a date and the time after it are two fields */
    bool takes_tight; /* a line such as "#ai,#ml" does not count as marked */
    /* The current row. */
    ARRAY_OF(struct span) fields;
    size_t filled;    /* the fields up to the last that is not empty */
    size_t line;      /* where it begins */
    bool is_marked;   /* it begins with '#', '%' or "//", and has not been split */
    bool is_quoted;   /* its first field is */
    bool follows_gap; /* an empty line */
    struct buffer unquoted, joined;
    bool failed;
};

/* Goes to the next line that is not empty. False at the end, and if `failed`. */
bool records_next(struct records *records);
/* The same past any marked lines. */
bool records_next_plain(struct records *records);
/* Splits a single line, such as a marked one. */
bool records_split(struct records *records, struct span line);
bool records_rewind(struct records *records);
void records_free(struct records *records);

static inline struct span records_field(const struct records *records, size_t index) {
    return index < records->filled ? records->fields.items[index] : (struct span){"", 0};
}

/* As in "#ai", and unlike "# a comment" or "####". */
static inline bool span_is_tightly_marked(struct span span) {
    return span.length > 1 && (*span.start == '#' || *span.start == '%') &&
           !is_blank(span.start[1]) && span.start[1] != '#' && span.start[1] != '%';
}

/* As NetworkX ends a line. */
static inline bool span_is_dictionary(struct span span) {
    return span.length > 1 && *span.start == '{' && strchr("}'\"", span.start[1]);
}

/* Whether it is a date such as 2021-03-01, 1/3/2021 or 1.3.2021, with or without a time. */
bool span_is_date(struct span span);

/* Sets the separator from the job or from the file, and `width` to the usual number of fields. It
 * leaves the records at the top. */
bool separator_choose(struct records *records, size_t *width);

#endif
