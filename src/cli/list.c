#include "cli/command.h"
#include "plan/job.h"
#include "plan/registry.h"

#include <inttypes.h>

static void show_parameters(const struct parameter *parameters, int indentation) {
    for (; parameters && parameters->name; parameters++) {
        struct buffer accepted = {0};
        parameter_describe(parameters, &accepted);
        if (parameters->required)
            buffer_printf(&accepted, "; required");
        if (parameters->fallback)
            buffer_printf(&accepted, "; default %s", parameters->fallback);
        printf("%*s%-*s %s\n%*s(%s)\n", indentation, "", 19 - indentation, parameters->name,
               parameters->help, 20, "", buffer_string(&accepted));
        buffer_free(&accepted);
    }
}

static void show_problem(const struct problem *problem) {
    printf("%s: %s\n", problem->name, problem->help);
    for (const struct algorithm *const *entry = registry_algorithms; *entry; entry++) {
        if ((*entry)->problem != problem)
            continue;
        printf("  %-17s %s\n", (*entry)->name, (*entry)->help);
        show_parameters((*entry)->parameters, 4);
        if ((*entry)->default_budget && (*entry)->default_budget != problem->default_budget)
            printf("    Its own default budget is %" PRIu64 ".\n", (*entry)->default_budget);
    }
    if (!problem->takes_collections)
        printf("  The default budget is %" PRIu64 " evaluations.\n", problem->default_budget);
    putchar('\n');
}

static void show_all(void) {
    for (const struct problem *problem = NULL; (problem = registry_next_problem(problem));)
        show_problem(problem);
    printf("Generators\n");
    for (const struct generator *const *entry = registry_generators; *entry; entry++) {
        printf("  %-17s %s\n", (*entry)->name, (*entry)->help);
        show_parameters((*entry)->parameters, 4);
    }
    printf("\nKeys of an instance, beside 'file' or 'generator'\n");
    show_parameters(source_parameters, 2);
    printf("\nKeys of changes, beside 'file'\n");
    show_parameters(dynamics_parameters, 2);
    printf("\nKeys of an experiment, beside 'problem', 'instances', 'changes' and 'algorithms'\n");
    show_parameters(experiment_parameters, 2);
}

static int list_main(const struct arguments *arguments) {
    struct error error;
    if (arguments->operand_count == 0) {
        show_all();
        return EXIT_DONE;
    }
    const struct problem *problem =
        registry_problem(arguments->operands[0], (struct place){0}, &error);
    if (problem)
        show_problem(problem);
    return conclude(problem, &error);
}

const struct command command_list = {"list",
                                     "[PROBLEM]",
                                     "List problems, algorithms, generators and their parameters",
                                     "With a problem's name, it lists only that one's algorithms.",
                                     .most = 1,
                                     .main = list_main};
