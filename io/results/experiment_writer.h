/* Writes the tables of one experiment. Private to this folder. */
#ifndef EVOCOVER_IO_RESULTS_EXPERIMENT_WRITER_H
#define EVOCOVER_IO_RESULTS_EXPERIMENT_WRITER_H

#include "io/results/h5.h"
#include "io/results/writer.h"

bool experiment_write(struct h5 *h5, hid_t parent, const struct experiment *experiment,
                      const struct contents *contents, struct error *error);

#endif
