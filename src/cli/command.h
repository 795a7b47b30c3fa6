/* What the commands share. Only this folder prints and exits. */
#ifndef EVOCOVER_CLI_COMMAND_H
#define EVOCOVER_CLI_COMMAND_H

#include "plan/files.h"

#include <stdint.h>
#include <stdio.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_RESUMABLE = 75 };
enum { FLAG_LIMIT = 8, PLUGIN_FLAG_LIMIT = 64 };

struct flag {
    const char *name;  /* without the dashes */
    char letter;       /* or 0 */
    const char *value; /* its name in the help, or NULL if it takes none */
    const char *help;
};

// clang-format off
#define PLUGIN_FLAG {"plugin", 'p', "FILE", "load this plug-in; give it once for each"}
// clang-format on

struct arguments {
    struct names plugins; /* each --plugin, which alone may be repeated */
    const char *plugin_files[PLUGIN_FLAG_LIMIT];
    char **operands;
    size_t operand_count;
    const char *flags[FLAG_LIMIT]; /* NULL if absent; "" for a flag without a value */
};

struct command {
    const char *name, *operands, *summary, *details;
    size_t least, most; /* operands */
    struct flag flags[FLAG_LIMIT];
    int (*main)(const struct arguments *arguments);
};

extern const struct command command_run, command_plan, command_status, command_summary,
    command_export, command_merge, command_replay, command_verify, command_inspect,
    command_generate, command_list;

/* `argv` starts with the command's name. Sets `help` if that was asked for. */
bool command_parse(const struct command *command, int argc, char **argv,
                   struct arguments *arguments, bool *help, struct error *error);
void command_help(const struct command *command);

/* An integer flag, which keeps its value if the text is NULL. */
bool flag_integer(const char *name, const char *text, uint64_t least, uint64_t *integer,
                  struct error *error);
/* Seconds from "90", "15m", "2h", "1d", "MM:SS", "HH:MM:SS" or "D-HH:MM:SS". */
bool flag_duration(const char *name, const char *text, double *seconds, struct error *error);

/* A line on standard error, after the program's name. */
void say(const char *format, ...) PRINTF_LIKE(1, 2);
void say_warnings(struct buffer *warnings);

static inline int error_status(const struct error *error) {
    return error->kind == ERROR_INPUT ? EXIT_BAD_INPUT : EXIT_FAILED;
}

/* The exit status of an outcome. It prints the error, if there is one. */
int conclude(bool ok, const struct error *error);

/* "s" unless the count is 1. */
static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
