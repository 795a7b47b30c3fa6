/* Reads instances and changes in any format that we know, and writes the native one. */
#ifndef EVOCOVER_IO_FORMATS_FORMATS_H
#define EVOCOVER_IO_FORMATS_FORMATS_H

#include "plan/files.h"

#include <stdio.h>

/* Takes over an open file, and otherwise is the `read` of struct files. */
bool formats_read(int file, const struct request *request, struct instance *instance,
                  struct error *error);

/* The caller checks the stream for errors. */
void formats_write_dimacs(const struct instance *instance, FILE *out);

#endif
