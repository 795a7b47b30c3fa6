/* Reads instances and changes in any format that we know, and writes the native one. */
#ifndef EVOCOVER_IO_FORMATS_FORMATS_H
#define EVOCOVER_IO_FORMATS_FORMATS_H

#include "plan/files.h"

#include <stdio.h>

/* Takes over an open file, and otherwise is the `read` of struct files. */
bool formats_read(int file, const struct request *request, struct instance *instance,
                  struct error *error);

struct reader;
/* Whether a file that was just opened is graph6 or sparse6. The reader stays at its top. */
bool formats_is_graph6(struct reader *reader, bool *is_graph6);

/* The caller checks the stream for errors. */
void formats_write_dimacs(const struct instance *instance, FILE *out);

#endif
