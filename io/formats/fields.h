/* Splits a line into fields at blanks, commas and semicolons. A field may stand in double quotes.
 */
#ifndef EVOCOVER_IO_FORMATS_FIELDS_H
#define EVOCOVER_IO_FORMATS_FIELDS_H

#include "io/formats/text.h"

#include <string.h>

struct fields {
    const char *next, *end;
    /* In "v 1 2,5" the comma is not what separates the fields, and must not quietly become so. */
    bool comma_joins_digits;
};

struct fields fields_of(struct span line);

static inline bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

static inline bool is_blank(char letter) {
    return (unsigned char)letter <= ' ';
}

static inline bool is_separator(char letter) {
    return is_blank(letter) || letter == ',' || letter == ';';
}

void fields_take_rare(struct fields *fields, struct span *field);

/* False at the end of the line. */
static inline bool fields_next(struct fields *fields, struct span *field) {
    const char *next = fields->next, *end = fields->end;
    while (next < end && is_separator(*next))
        next++;
    fields->next = next;
    if (next == end)
        return false;
    if (*next == '"' || fields->comma_joins_digits) {
        fields_take_rare(fields, field);
        return true;
    }
    while (next < end && !is_separator(*next))
        next++;
    *field = (struct span){fields->next, (size_t)(next - fields->next)};
    fields->next = next;
    return true;
}

size_t fields_count(struct fields fields);
bool fields_are_numbers(struct fields fields);

static inline struct span span_of(const char *string) {
    return (struct span){string, strlen(string)};
}

static inline struct span span_from(struct span span, size_t first) {
    return (struct span){span.start + first, span.length - first};
}

/* Whether the span is this word, in any letter case. */
bool span_is(struct span span, const char *word);
bool span_starts_with(struct span span, const char *prefix);
bool span_contains(struct span span, const char *word);
/* The words end with NULL. */
bool span_is_one_of(struct span span, const char *const *words);
bool span_contains_one_of(struct span span, const char *const *words);
struct span span_trim(struct span span);
/* Whether it looks like a number of any kind. */
bool span_is_number(struct span span);

/* Whether a number is 0, however it is written. */
bool span_is_zero(struct span number);

/* Reads up to 18 plain digits. */
static inline bool span_to_integer(struct span span, uint64_t *integer) {
    uint64_t sum = 0;
    for (size_t i = 0; i < span.length; i++) {
        if (!is_digit(span.start[i]))
            return false;
        sum = 10 * sum + (uint64_t)(span.start[i] - '0');
    }
    *integer = sum;
    return span.length >= 1 && span.length <= 18;
}

/* The arguments for "%.*s" that show the start of a span in a message. */
#define SPAN_SHOWN(span) (int)((span).length < 40 ? (span).length : 40), (span).start

#endif
