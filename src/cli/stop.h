/* Signals that ask a run to stop and keep what it has. */
#ifndef EVOCOVER_CLI_STOP_H
#define EVOCOVER_CLI_STOP_H

/* SIGUSR1, the warning of a batch system, which must never kill. */
void stop_on_warning(void);
/* SIGTERM and SIGINT too. A second SIGINT kills. */
void stop_on_termination(void);

/* The name of the signal that came, or NULL. */
const char *stop_signal(void);

#endif
