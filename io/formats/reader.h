/* What the readers of all formats share: lines, fields, numbers and messages. */
#ifndef EVOCOVER_IO_FORMATS_READER_H
#define EVOCOVER_IO_FORMATS_READER_H

#include "io/formats/dictionary.h"
#include "plan/files.h"

/* Lines of free text that may stand above a file's data. */
enum { TITLE_LINES = 5 };

/* How well a file without a mark fits the format in which it is being read. */
enum fit {
    FIT_USUAL,
    FIT_DOUBTFUL,   /* the failure is that this very format can be read in two ways */
    FIT_RECOGNIZED, /* so much has been right that a failure means a damaged file of this format */
    FIT_PROVED /* a file in another format would hardly ever keep the rules that this one has */
};

struct reader {
    struct text text;
    struct span line;     /* the current one */
    struct fields fields; /* what is left of it */
    const struct request *request;
    struct instance *instance;
    struct error *error;
    mpz_t number;                 /* the latest that was read */
    mpq_t scale;                  /* of weights and costs; 0 if the job gives none */
    size_t rounded;               /* values that scaling changed otherwise than by its factor */
    struct dictionary dictionary; /* if it is not empty, vertices are looked up in it */
    enum fit fit;
    bool has_bad_value; /* the failure is that of a number, which another job might not need */
    bool is_guessing;   /* neither the job nor the file's ending has named the format */
};

/* Takes over an open file. Close the reader whatever the outcome. */
bool reader_open(struct reader *reader, int file, const struct request *request,
                 struct instance *instance, struct error *error);
void reader_close(struct reader *reader);

/* The value of a key beside the file in the job. It is not `given` if there is no such key. */
const struct value *reader_key(const struct reader *reader, const char *name);

/* The ending of the file's name, or of its name in an archive, without any for packing. */
struct span reader_ending(const struct reader *reader);

/* Each of these is false at the end of the file, and if `text.failed`. */
bool reader_any_line(struct reader *reader);
/* Skips empty lines and those that begin with '#' or '%', and takes the first field. */
bool reader_line(struct reader *reader, struct span *first);

/* Goes to the first line that begins with a number, past any title, and takes no field. */
bool reader_skip_title(struct reader *reader, const char *expected);

#define reader_fail(reader, ...) fail_at((reader)->error, text_place(&(reader)->text), __VA_ARGS__)
#define reader_fail_file(reader, ...)                                                              \
    fail_at((reader)->error, (struct place){(reader)->text.name, 0}, __VA_ARGS__)

/* A failure that says how to choose between two readings. */
#define reader_doubt(reader, line, ...)                                                            \
    ((reader)->fit = FIT_DOUBTFUL,                                                                 \
     fail_at((reader)->error, (struct place){(reader)->text.name, line}, __VA_ARGS__))

/* `what` names the field for messages, as in "a weight". */
bool reader_field(struct reader *reader, const char *what, struct span *field);
/* The same in a format whose fields run on over the ends of lines. */
bool reader_token(struct reader *reader, const char *what, struct span *field);
/* The next field, unless the line ends or a '#' or '%' comment begins. */
bool reader_optional(struct reader *reader, struct span *field);
bool reader_end_line(struct reader *reader);
bool reader_end_file(struct reader *reader);

/* Reads a field into `number`: an integer of any size that is not negative. */
bool reader_number(struct reader *reader, struct span field, const char *what);
/* The same after scaling. `escape` is the key that would make the value needless, or NULL. */
bool reader_value(struct reader *reader, struct span field, const char *what, const char *escape);
/* Reads a number or "inf" as one of an array of limits. */
bool reader_limit(struct reader *reader, struct span field, const char *what);
/* A number of things, such as "vertices". */
bool reader_count(struct reader *reader, struct span field, const char *things, uint64_t limit,
                  uint64_t *count);
bool reader_next_count(struct reader *reader, const char *things, uint64_t limit, uint64_t *count);

/* A vertex that the instance has. */
bool reader_vertex(struct reader *reader, struct span field, uint32_t *vertex);
bool reader_next_vertex(struct reader *reader, uint32_t *vertex);
bool reader_next_pair(struct reader *reader, struct pair *pair);
/* A vertex of the dictionary, which gains it if it is new. */
bool reader_name(struct reader *reader, struct cell label, uint32_t *vertex);

/* Puts `number` at an index. Places before it that were never set hold `fill`. */
bool reader_store(struct reader *reader, struct numbers *numbers, size_t index, limb fill);

bool reader_add_pair(struct reader *reader, struct pairs *pairs, struct pair pair);
bool reader_add_member(struct reader *reader, uint32_t vertex);
/* Ends the hyperedge whose vertices have been added. */
bool reader_close_hyperedge(struct reader *reader);
/* These pass over a number that the problem does not use, whatever it is. */
bool reader_cost(struct reader *reader, struct span field); /* of the latest edge */
bool reader_weight(struct reader *reader, struct span field, uint32_t vertex);
/* Sets the number of vertices, and reads a weight for each, on any lines. */
bool reader_all_weights(struct reader *reader, uint64_t count);
/* These also pass over an empty field, which leaves the limit infinite. */
bool reader_capacity(struct reader *reader, struct span field, uint32_t vertex);
bool reader_penalty(struct reader *reader, struct span field, struct numbers *penalties,
                    size_t index);

/* Compares what a header promised with what came. Fewer is a truncated file, and more a warning. */
bool reader_check_total(struct reader *reader, const char *things, uint64_t promised,
                        uint64_t found);

/* Gives the numbers that were not stated their defaults. */
bool reader_finish(struct reader *reader);

#endif
