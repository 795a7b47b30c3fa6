/* SEMO: GSEMO with exactly one flip. */
#include "search/searches.h"

const struct search search_semo = {.name = "semo",
                                   .help = "gsemo with exactly one flip",
                                   .front = FRONT_POPULATION,
                                   .run = gsemo_run};
