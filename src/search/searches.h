/* The loops that two searches share, which differ only in their mutation. */
#ifndef EVOCOVER_SEARCH_SEARCHES_H
#define EVOCOVER_SEARCH_SEARCHES_H

#include "search/search.h"

void ea_run(struct host *host);
void skip_run(struct host *host);
void gsemo_evolve(struct host *host, bool has_window);

#endif
