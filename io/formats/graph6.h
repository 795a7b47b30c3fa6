/* The lines of nauty's formats graph6 and sparse6. */
#ifndef EVOCOVER_IO_FORMATS_GRAPH6_H
#define EVOCOVER_IO_FORMATS_GRAPH6_H

#include "core/instance.h"
#include "io/formats/text.h"

/* Whether a line is a whole graph in either format. If it is, this sets `is_sparse`. */
bool graph6_looks_like(struct span line, bool *is_sparse);

/* Replaces the vertices and edges of an instance, loops and repeats included. The error has no
 * place. */
bool graph6_decode(struct span line, struct instance *instance, struct error *error);

/* The next line that should hold a graph, after so many others. False as for text_line. */
bool graph6_next(struct text *text, uint64_t graphs, struct span *line);

#endif
