/* What the readers of all formats share: lines, fields, numbers and messages. */
#ifndef EVOCOVER_IO_FORMATS_READER_H
#define EVOCOVER_IO_FORMATS_READER_H

#include "io/formats/fields.h"
#include "plan/files.h"

struct reader {
    struct text text;
    struct span line;     /* the current one */
    struct fields fields; /* what is left of it */
    const struct request *request;
    struct instance *instance;
    struct error *error;
    mpz_t number; /* the latest that reader_number read */
};

/* Takes over an open file. Close the reader whatever the outcome. */
bool reader_open(struct reader *reader, int file, const struct request *request,
                 struct instance *instance, struct error *error);
void reader_close(struct reader *reader);

/* Each of these is false at the end of the file, and if `text.failed`. */
bool reader_any_line(struct reader *reader);
/* Skips empty lines and those that begin with '#' or '%', and takes the first field. */
bool reader_line(struct reader *reader, struct span *first);

#define reader_fail(reader, ...) fail_at((reader)->error, text_place(&(reader)->text), __VA_ARGS__)
#define reader_fail_file(reader, ...)                                                              \
    fail_at((reader)->error, (struct place){(reader)->text.name, 0}, __VA_ARGS__)

/* `what` names the field for messages, as in "a weight". */
bool reader_field(struct reader *reader, const char *what, struct span *field);
/* The next field, unless the line ends or a '#' or '%' comment begins. */
bool reader_optional(struct reader *reader, struct span *field);
bool reader_end_line(struct reader *reader);

/* Reads a field into `number`: an integer of any size that is not negative. */
bool reader_number(struct reader *reader, struct span field, const char *what);
/* A number of things, such as "vertices". */
bool reader_count(struct reader *reader, struct span field, const char *things, uint64_t limit,
                  uint64_t *count);
bool reader_next_count(struct reader *reader, const char *things, uint64_t limit, uint64_t *count);

/* A vertex of the instance. */
bool reader_vertex(struct reader *reader, struct span field, uint32_t *vertex);
bool reader_next_vertex(struct reader *reader, uint32_t *vertex);
bool reader_next_pair(struct reader *reader, struct pair *pair);

/* Puts `number` at an index. Places before it that were never set hold `fill`. */
bool reader_store(struct reader *reader, struct numbers *numbers, size_t index, limb fill);

bool reader_add_edge(struct reader *reader, struct pair ends);
/* These pass over a number that the problem does not use, whatever it is. */
bool reader_cost(struct reader *reader, struct span field); /* of the latest edge */
bool reader_weight(struct reader *reader, struct span field, uint32_t vertex);

/* Compares what a header promised with what came. Fewer is a truncated file, and more a warning. */
bool reader_check_total(struct reader *reader, const char *things, uint64_t promised,
                        uint64_t found);

/* Gives the unstated weights and costs their defaults. */
bool reader_finish(struct reader *reader);

#endif
